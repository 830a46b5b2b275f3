//! The store, what a library keeps, and files that are missing.

use std::fs;

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, effects};
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{AssetRef, Catalogue, Name, Patch, Slot};

use crate::sounds::{Computer, PATCH, files_in, model, sound, stored_ir};

fn cabinet(number: usize) -> Patch {
    let mut patch = Patch::default();
    patch.slots[0] = Slot::new(SlotIndex::default(), effects::by_key("cabinet_ir").unwrap());
    patch.slots[0].asset = Some(AssetRef {
        checksum: crc32fast::hash(&stored_ir(number)),
        name: Name::truncated(&number.to_string()),
    });
    patch
}

fn add_cabinet(library: &Library, number: usize) {
    let added = library.add_stored(AssetKind::Ir, &number.to_string(), &stored_ir(number));
    added.unwrap();
}

fn is_listed(number: usize, library: &Library) -> bool {
    cabinet(number).slots[0]
        .entry(&library.catalogue())
        .is_some()
}

fn copy_of_model() -> String {
    format!("store/{:08X}.sram", crc32fast::hash(&model(1)))
}

#[test]
fn a_saved_patch_or_dump_plays_the_same_when_its_originals_are_gone() {
    for name in ["saved.toml", "saved.syx"] {
        let computer = Computer::with_sound();
        let expected = computer.save_as(name);
        computer.remove("amps");
        computer.remove("cabs");
        assert_eq!(computer.play(name), (expected, String::new()), "{name}");
    }
}

#[test]
fn a_reference_keeps_its_path_and_checksum_while_the_copy_plays() {
    let computer = Computer::with_sound();
    computer.save_as("saved.toml");
    let text = computer.text("saved.toml");
    let checksum = crc32fast::hash(&model(1));
    let reference = format!("model = \"amps/Crème.sram\"\nfile_checksum = \"{checksum:08X}\"\n");
    assert!(text.starts_with("version = 2\n") && text.contains(&reference));

    computer.remove("amps");
    let (loaded, library) = computer.open("saved.toml");
    patch::save(&computer.path("again.toml"), &loaded.patch, &library).unwrap();
    assert_eq!(computer.text("again.toml"), text);
}

#[test]
fn an_original_that_has_changed_plays_only_where_no_checksum_or_no_copy_stands_against_it() {
    let computer = Computer::with_sound();
    let old = computer.save_as("saved.toml");
    computer.write("amps/Crème.sram", model(2));

    let (new, warnings) = computer.play("typed.toml");
    assert!(new != old && warnings.is_empty());
    let (heard, warnings) = computer.play("saved.toml");
    assert!(heard == old && warnings.contains("the copy that was saved plays"));

    computer.write("amps/Crème.sram", "damaged");
    assert!(computer.play("saved.toml").0 == old);

    computer.write("amps/Crème.sram", model(2));
    computer.remove("store");
    let (heard, warnings) = computer.play("saved.toml");
    assert!(heard == new && warnings.contains("Crème.sram: has changed since it was saved"));
}

#[test]
fn a_patch_with_no_checksum_plays_what_its_file_last_held() {
    let computer = Computer::with_sound();
    let (expected, _) = computer.play("typed.toml");
    computer.remove("amps");
    let (heard, warnings) = computer.play("typed.toml");
    assert!(heard == expected && warnings.contains("Crème.sram: is gone"));
}

#[test]
fn what_arrives_with_no_file_is_kept_too_and_the_factorys_is_not() {
    let computer = Computer::empty();
    let library = computer.library();
    add_cabinet(&library, 7);
    let (kind, name, stored) = stomprack_pedal::assets::factory().next().unwrap();
    library.add_stored(kind, name, stored).unwrap();
    patch::save(&computer.path("saved.toml"), &cabinet(7), &library).unwrap();

    let expected = sound(&cabinet(7), &library);
    assert!(expected != sound(&cabinet(7), &Library::new()));
    assert_eq!(computer.play("saved.toml"), (expected, String::new()));
    let copy = format!("{:08X}.ir", crc32fast::hash(&stored_ir(7)));
    assert_eq!(files_in(&computer.path("store")), [copy]);
}

#[test]
fn a_damaged_copy_is_named_and_never_played_and_its_original_mends_it() {
    let mut flipped = model(1);
    *flipped.last_mut().unwrap() ^= 1;
    for damaged in [Vec::new(), model(1)[..50].into(), flipped, model(2)] {
        let computer = Computer::with_sound();
        let expected = computer.save_as("saved.toml");
        computer.remove("amps");
        computer.write(&copy_of_model(), damaged);
        let (loaded, library) = computer.open("saved.toml");
        assert!(loaded.warnings.join("\n").contains("this copy is damaged"));
        assert_eq!(library.missing([&loaded.patch]).len(), 1);

        computer.write("amps/Crème.sram", model(1));
        computer.open("saved.toml");
        computer.remove("amps");
        assert_eq!(computer.play("saved.toml"), (expected, String::new()));
    }
}

#[test]
fn a_store_that_cannot_be_written_is_told_of_once_and_tried_again_by_a_save() {
    let computer = Computer::with_sound();
    // Permissions would not stop the root user.
    computer.write("store", "a file where the folder should be");
    let (loaded, library) = computer.open("typed.toml");
    assert_eq!(library.missing([&loaded.patch]), []);
    assert_eq!(loaded.warnings.len(), 2);
    assert!(loaded.warnings[0].contains("store: cannot be written"));
    assert!(loaded.warnings[0].contains("no copy of `Crème` is kept"));
    patch::save(&computer.path("saved.toml"), &loaded.patch, &library).unwrap();
    assert_eq!(library.take_warnings(), []);

    fs::remove_file(computer.path("store")).unwrap();
    patch::save(&computer.path("saved.toml"), &loaded.patch, &library).unwrap();
    computer.remove("amps");
    computer.remove("cabs");
    let expected = sound(&loaded.patch, &library);
    assert_eq!(computer.play("saved.toml"), (expected, String::new()));
}

#[test]
fn each_save_that_has_neither_an_original_nor_a_copy_says_so() {
    let computer = Computer::empty();
    computer.write("store", "a file where the folder should be");
    let library = computer.library();
    add_cabinet(&library, 7);
    assert_eq!(library.take_warnings().len(), 1);
    for _ in 0..2 {
        patch::save(&computer.path("saved.toml"), &cabinet(7), &library).unwrap();
        let warnings = library.take_warnings();
        assert!(warnings[0].cause().starts_with("is saved without `7`"));
    }
}

#[test]
fn a_namesake_that_plays_for_a_missing_checksum_is_told_of() {
    let computer = Computer::empty();
    computer.write(
        "p.toml",
        "[[slot]]\neffect = 'neural_amp'\nmodel = 'Clean'\nchecksum = '1'",
    );
    let (_, warnings) = computer.play("p.toml");
    assert!(warnings.ends_with("line 3: `Clean` is missing, so another of that name plays"));
}

#[test]
fn nothing_is_dropped_while_everything_is_held() {
    let library = Library::new();
    let _hold = library.hold_everything();
    for number in 0..200 {
        add_cabinet(&library, number);
    }
    assert_eq!(library.missing([&cabinet(0)]), []);
}

#[test]
fn many_writers_and_readers_share_one_store_and_none_sees_half_a_copy() {
    let computer = Computer::empty();
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| {
                let library = computer.library();
                for number in 0..20 {
                    let _hold = library.hold([&cabinet(number + 1)]);
                    add_cabinet(&library, number);
                }
                assert_eq!(library.take_warnings(), []);
            });
        }
    });
    assert_eq!(files_in(&computer.path("store")).len(), 20);
    let library = computer.library();
    let patches: Vec<_> = (0..20).map(cabinet).collect();
    let _hold = library.hold(&patches);
    assert_eq!(library.missing(&patches), []);
}

#[test]
fn what_is_held_outlasts_any_number_of_others_and_then_may_go() {
    let library = Library::new();
    add_cabinet(&library, 0);
    let hold = library.hold([&cabinet(0), &cabinet(1)]);
    for number in 1..300 {
        add_cabinet(&library, number);
    }
    assert!(is_listed(0, &library) && is_listed(1, &library) && !is_listed(2, &library));
    drop(hold);
    add_cabinet(&library, 300);
    add_cabinet(&library, 301);
    assert!(!is_listed(0, &library) && !is_listed(1, &library));
}

#[test]
fn adding_the_oldest_again_saves_it_from_the_next() {
    let library = Library::new();
    let room = Catalogue::CAPACITY - library.catalogue().entries(AssetKind::Ir).len();
    for number in (0..room).chain([0, room]) {
        add_cabinet(&library, number);
    }
    assert!(is_listed(0, &library) && is_listed(room, &library) && !is_listed(1, &library));
}

#[test]
fn with_more_in_use_than_a_catalogue_lists_all_are_saved_and_the_playing_one_is_listed() {
    let library = Library::new();
    let presets: Vec<_> = (0..200).map(cabinet).collect();
    let _hold = library.hold(&presets);
    for number in 0..200 {
        add_cabinet(&library, number);
    }
    assert_eq!(library.used(&presets).len(), 200);
    assert!(!is_listed(5, &library));

    let revision = library.revision();
    let _hold = library.hold([&presets[5]].into_iter().chain(&presets));
    assert!(is_listed(5, &library) && library.revision() != revision);
}

#[test]
fn a_missing_file_is_named_stops_nothing_else_and_survives_a_save_elsewhere() {
    let computer = Computer::with_sound();
    computer.remove("amps");
    let (loaded, library) = computer.open("typed.toml");
    let path = computer.path("amps/Crème.sram");
    let warning = format!("typed.toml: line 3: {}: is missing", path.display());
    assert!(loaded.warnings.len() == 1 && loaded.warnings[0].ends_with(&warning));
    let missing = library.missing([&loaded.patch]);
    assert_eq!(missing.len(), 1);
    assert_eq!(missing[0].to_string(), "Crème.sram");
    assert_eq!(missing[0].path.as_ref(), Some(&path));

    let with_no_cabinet = sound(&loaded.patch, &Library::new());
    assert!(sound(&loaded.patch, &library) != with_no_cabinet);

    computer.write("other/saved.toml", "");
    patch::save(&computer.path("other/saved.toml"), &loaded.patch, &library).unwrap();
    computer.write("amps/Crème.sram", model(1));
    assert_eq!(
        computer.play("other/saved.toml"),
        computer.play("typed.toml")
    );
}

#[test]
fn a_missing_file_does_not_play_as_a_factory_amp_of_its_name() {
    let computer = Computer::empty();
    computer.write(
        "p.toml",
        "[[slot]]\neffect = 'neural_amp'\nmodel = 'Clean.nam'",
    );
    let (loaded, library) = computer.open("p.toml");
    assert_eq!(loaded.patch.slots[0].entry(&library.catalogue()), None);
}

#[test]
fn locating_one_file_finds_those_that_moved_with_it() {
    let home = Computer::with_sound();
    let expected = home.save_as("saved.toml");
    let ir = fs::read(home.path("cabs/Room.wav")).unwrap();
    home.save_as("saved.syx");
    for (name, ir_place) in [
        ("saved.toml", "pack/cabs/Room.wav"),
        ("saved.toml", "pack/amps/Room.wav"),
        ("typed.toml", "pack/cabs/Room.wav"),
        ("saved.syx", "pack/amps/Room.wav"),
    ] {
        let computer = Computer::empty();
        computer.write(name, fs::read(home.path(name)).unwrap());
        computer.write("pack/amps/Renamed.sram", model(1));
        computer.write(ir_place, &ir);
        let (mut loaded, library) = computer.open(name);
        let missing = library.missing([&loaded.patch]);
        let chosen = computer.path("pack/amps/Renamed.sram");
        let found = library.locate(&missing[0], &chosen, &missing).unwrap();
        assert_eq!(found.len(), 2, "{name}");
        for found in found {
            found.apply(&mut loaded.patch);
        }
        assert_eq!(sound(&loaded.patch, &library), expected, "{name}");
        let text = patch::to_toml(&loaded.patch, &computer.path(name), &library);
        assert!(text.contains(ir_place), "{text}");
    }
}

#[test]
fn a_neighbour_with_the_right_name_and_the_wrong_content_is_not_taken() {
    let computer = Computer::with_sound();
    computer.save_as("saved.toml");
    for folder in ["amps", "cabs", "store"] {
        computer.remove(folder);
    }
    computer.write("new/Crème.sram", model(1));
    computer.write_ir("new/Room.wav", &[0.1, 0.9]);
    let (loaded, library) = computer.open("saved.toml");
    let missing = library.missing([&loaded.patch]);
    let chosen = computer.path("new/Crème.sram");
    library.locate(&missing[0], &chosen, &missing).unwrap();
    assert_eq!(library.missing([&loaded.patch]), missing[1..]);
}

#[test]
fn a_library_without_files_moves_references_and_reads_none() {
    let computer = Computer::with_sound();
    computer.write("amps/Crème.sram", "not a model");
    let library = Library::new().without_files();
    let typed = format!("{PATCH}file_checksum = 'abc'");
    let loaded = patch::from_toml(&typed, &computer.path("p.toml"), &library).unwrap();
    let text = patch::to_toml(&loaded.patch, &computer.path("amps/p.toml"), &library);
    assert!(text.contains("model = \"Crème.sram\"\n") && text.matches("checksum").count() == 1);
    assert!(text.contains("cabinet = \"../cabs/Room.wav\"\nfile_checksum = \"00000ABC\"\n"));
}
