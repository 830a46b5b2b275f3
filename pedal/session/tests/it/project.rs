//! A project keeps all that its sounds need.

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, effects};
use stomprack_files::library::{Library, Store};
use stomprack_files::{audio, ir};
use stomprack_fixtures as fixtures;
use stomprack_pedal::{AssetRef, Catalogue, Message, Name, PRESETS, Patch, Slot};
use stomprack_session::{Command, Project};
use stomprack_sysex::pedal::Bundle;

use crate::support::*;

/// The stored form of an impulse response that differs with `number`.
fn stored_ir(number: usize) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ir.wav");
    let mut writer = audio::Writer::create(&path, 48_000, 1).unwrap();
    writer
        .write(&[0.5, 0.001 * (number + 1) as f32, -0.25])
        .unwrap();
    writer.finish().unwrap();
    ir::load(&path).unwrap().ir.to_bytes()
}

fn add_ir(library: &Library, number: usize) -> AssetRef {
    let name = format!("cab {number}");
    library
        .add_stored(AssetKind::Ir, &name, &stored_ir(number))
        .unwrap()
}

fn cabinet(asset: Option<AssetRef>) -> Patch {
    let mut patch = Patch::default();
    patch.slots[0] = Slot::new(SlotIndex::default(), effects::by_key("cabinet_ir").unwrap());
    patch.slots[0].asset = asset;
    patch
}

fn write_preset(bench: &mut Bench, number: u16, patch: &Patch) {
    let room = &mut [0; Bundle::MAX_BYTES];
    let bundle = patch.to_bundle(room).unwrap();
    bench
        .receive(&sysex(&Message::WritePreset { number, bundle }))
        .play();
    bench.remote.update();
}

fn reopen(bench: &Bench, library: Library) -> Bench {
    let bytes = bench.remote.save().to_bytes();
    let mut reopened = Bench::playing(&Patch::default(), library);
    reopened
        .remote
        .restore(&Project::read(&bytes[..]).unwrap())
        .unwrap();
    reopened.play().remote.update();
    reopened
}

/// The checksum of what the pedal plays in its first slot.
fn playing(bench: &Bench) -> Option<u32> {
    let pedal = bench.session.pedal();
    Some(pedal.patch().slots[0].entry(pedal.catalogue())?.checksum)
}

#[test]
fn a_state_of_version_1_is_written_back_byte_for_byte() {
    let bytes = fixtures::read("plugin.state");
    assert_eq!(Project::read(&bytes[..]).unwrap().to_bytes(), bytes);
}

#[test]
fn a_stored_presets_file_and_the_preset_number_survive_however_many_files_came_since() {
    let library = Library::new();
    let mine = add_ir(&library, 0);
    let mut bench = Bench::playing(&Patch::default(), library.clone());
    write_preset(&mut bench, 80, &cabinet(Some(mine)));
    bench.receive(&[0xC0, 7]).play();
    for number in 1..2 * Catalogue::CAPACITY {
        add_ir(&library, number);
    }

    let mut reopened = reopen(&bench, Library::new());
    assert_eq!(reopened.remote.preset(), Some(7));
    assert_eq!(playing(reopened.receive(&[0xC0, 80])), Some(mine.checksum));
    assert_eq!(reopened.remote.take_warnings(), [""; 0]);
}

#[test]
fn a_preset_that_chooses_its_file_by_place_keeps_that_file() {
    let library = Library::new();
    add_ir(&library, 0);
    let mine = add_ir(&library, 1);
    let place = library.catalogue().find(AssetKind::Ir, &mine).unwrap();
    let mut preset = cabinet(None);
    preset.slots[0].set_knob(0, stomprack_dsp::knob::Position::from_wire(place as u8));
    let mut bench = Bench::playing(&Patch::default(), library);
    write_preset(&mut bench, 80, &preset);

    let mut reopened = reopen(&bench, Library::new());
    assert_eq!(playing(reopened.receive(&[0xC0, 80])), Some(mine.checksum));
}

#[test]
fn a_missing_file_is_named_once_and_its_reference_survives_every_save() {
    let lost = AssetRef {
        checksum: 0x1234_5678,
        name: Name::truncated("Lost 4x12"),
    };
    let first = Bench::playing(&cabinet(Some(lost)), Library::new());
    let mut second = reopen(&first, Library::new());
    assert_eq!(
        second.remote.take_warnings(),
        ["`Lost 4x12` is missing, so its slot plays dry"]
    );
    second
        .receive(&sysex(&Message::StorePreset { number: 80 }))
        .play()
        .remote
        .update();
    assert_eq!(second.remote.take_warnings(), [""; 0]);

    let third = reopen(&second, Library::new()).remote;
    assert_eq!(third.state().patch.slots[0].asset, Some(lost));
    assert_eq!(third.presets()[80].unwrap().slots[0].asset, Some(lost));
}

#[test]
fn a_namesake_that_plays_for_a_missing_file_is_told_of() {
    let library = Library::new();
    let lost = AssetRef {
        checksum: 0x1234_5678,
        ..add_ir(&library, 1)
    };
    let first = Bench::playing(&cabinet(Some(lost)), Library::new());
    assert_eq!(
        reopen(&first, library).remote.take_warnings(),
        ["`cab 1` is missing, so another of that name plays"]
    );
}

#[test]
fn the_files_of_a_reopened_project_reach_the_store_where_other_pedals_find_them() {
    let library = Library::new();
    let mine = add_ir(&library, 0);
    let patch = cabinet(Some(mine));
    let folder = tempfile::tempdir().unwrap();
    let with_store = || Library::with_store(Store::at(folder.path()));
    drop(reopen(&Bench::playing(&patch, library), with_store()));

    let mut by_editor = Bench::playing(&Patch::default(), with_store());
    by_editor.remote.send(Command::Load(Box::new(patch)));
    assert_eq!(playing(by_editor.play()), Some(mine.checksum));

    let mut by_sysex = Bench::playing(&Patch::default(), with_store());
    write_preset(&mut by_sysex, 80, &patch);
    assert_eq!(
        playing(by_sysex.play().receive(&[0xC0, 80])),
        Some(mine.checksum)
    );
}

#[test]
fn more_files_of_one_name_than_a_catalogue_lists_are_all_kept_and_the_right_one_plays() {
    let library = Library::new();
    let files: Vec<_> = (0..=PRESETS).map(stored_ir).collect();
    let add = |stored| library.add_stored(AssetKind::Ir, "cab", stored).unwrap();
    let first = add(&files[0]);
    let mut bench = Bench::playing(&cabinet(Some(first)), library.clone());
    for (number, stored) in (0..).zip(&files[1..]) {
        write_preset(&mut bench, number, &cabinet(Some(add(stored))));
    }

    let reopened = reopen(&bench, Library::new());
    assert_eq!(playing(&reopened), Some(first.checksum));
    let again = reopen(&reopened, Library::new());
    let patches = [
        &[Some(again.remote.state().patch)],
        &again.remote.presets()[..],
    ]
    .concat();
    for (patch, stored) in patches.iter().zip(&files) {
        let checksum = patch.unwrap().slots[0].asset.unwrap().checksum;
        let kept = again.remote.library().stored(AssetKind::Ir, checksum);
        assert_eq!(kept.as_deref(), Some(&stored[..]));
    }
}

#[test]
fn a_save_straight_after_a_sysex_takes_its_file_from_the_store() {
    let folder = tempfile::tempdir().unwrap();
    let with_store = || Library::with_store(Store::at(folder.path()));
    let mine = add_ir(&with_store(), 0);
    let mut bench = Bench::playing(&Patch::default(), with_store());
    let command = cabinet(Some(mine))
        .to_bundle(&mut [0; Bundle::MAX_BYTES])
        .map(|bundle| sysex(&Message::LoadFullPatch { bundle }));
    bench.receive(&command.unwrap()).play();
    assert_eq!(
        playing(&reopen(&bench, Library::new())),
        Some(mine.checksum)
    );
}

#[test]
fn finding_a_missing_file_is_a_change_and_adding_another_is_not() {
    let mine = add_ir(&Library::new(), 0);
    let library = Library::new();
    let mut bench = Bench::playing(&cabinet(Some(mine)), library.clone());
    for (number, changes) in [(1, 0), (0, 1)] {
        add_ir(&library, number);
        bench.remote.send(Command::LibraryChanged);
        assert_eq!(bench.play().remote.changes(), changes);
    }
    assert_eq!(playing(&bench), Some(mine.checksum));
}
