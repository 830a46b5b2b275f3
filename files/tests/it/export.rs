//! Exports of a patch, and what their reader refuses.

use std::fs;
use std::path::Path;

use stomprack_files::export::{self, Content, Export, MAX_FILES};
use stomprack_files::library::{Library, Store};
use stomprack_files::patch;

use crate::sounds::{Computer, files_in, model};

fn chunk(tag: &[u8; 4], content: &[u8]) -> Vec<u8> {
    [tag, &(content.len() as u32).to_le_bytes(), content].concat()
}

fn part(tag: &[u8; 4], name: &str, bytes: &[u8]) -> Vec<u8> {
    chunk(tag, &[&[name.len() as u8], name.as_bytes(), bytes].concat())
}

fn file_of(chunks: &[Vec<u8>]) -> Vec<u8> {
    let body = chunks.concat();
    let numbers = [1, body.len() as u32, crc32fast::hash(&body)].map(u32::to_le_bytes);
    [b"SRXP", numbers.as_flattened(), &body].concat()
}

#[track_caller]
fn refusal(bytes: &[u8]) -> String {
    let refused = Export::parse(bytes, Path::new("x.stomprack"));
    refused.unwrap_err().to_string()
}

#[test]
fn an_exported_patch_plays_on_another_computer_and_stays_there_without_the_export() {
    let home = Computer::with_sound();
    let expected = home.save_as("sound.stomprack");
    let bytes = fs::read(home.path("sound.stomprack")).unwrap();
    assert!(!export::holds_rack(&home.path("sound.stomprack")));
    assert!(!String::from_utf8_lossy(&bytes).contains("amps/"));

    let away = Computer::empty();
    // It is told by its content, whatever a mail program has done to its name and its end.
    away.write("mail/sound.bin", [bytes, vec![0; 7]].concat());
    assert_eq!(
        away.play("mail/sound.bin"),
        (expected.clone(), String::new())
    );
    let (loaded, library) = away.open("mail/sound.bin");
    assert_eq!(loaded.patch.slots[0].asset.unwrap().name.as_str(), "Crème");
    patch::save(&away.path("mine.toml"), &loaded.patch, &library).unwrap();
    away.remove("mail");
    assert_eq!(away.play("mine.toml"), (expected, String::new()));
}

#[test]
fn a_patch_with_a_missing_file_is_not_exported() {
    let computer = Computer::with_sound();
    computer.remove("cabs");
    let (loaded, library) = computer.open("typed.toml");
    let path = computer.path("sound.stomprack");
    let error = patch::save_export(&path, &loaded.patch, &library).unwrap_err();
    assert_eq!(error.cause(), "cannot be written: `Room.wav` is missing");
    assert!(!path.exists());
}

#[test]
fn a_path_in_an_exported_patch_is_not_followed() {
    let computer = Computer::with_sound();
    let model = computer.path("amps/Crème.sram");
    let text = format!(
        "[[slot]]\neffect = 'neural_amp'\nmodel = '{}'",
        model.display()
    );
    computer.write("x.stomprack", file_of(&[chunk(b"ptch", text.as_bytes())]));
    let (loaded, library) = computer.open("x.stomprack");
    let missing = library.missing([&loaded.patch]);
    assert!(missing.len() == 1 && missing[0].path.is_none() && loaded.warnings.len() == 1);
}

#[test]
fn any_cut_or_changed_byte_is_refused() {
    let whole = file_of(&[chunk(b"rack", b"name = 'x'"), part(b"file", "a.mid", b"12")]);
    assert_eq!(
        Export::parse(&whole, "x".as_ref()).unwrap().to_bytes(),
        whole
    );
    for at in 0..whole.len() {
        refusal(&whole[..at]);
        let mut changed = whole.clone();
        changed[at] ^= 0x10;
        refusal(&changed);
    }
    let mut newer = whole;
    newer[4] = 2;
    assert!(refusal(&newer).contains("is version 2 and needs a newer Stomprack"));
}

#[test]
fn a_name_that_leads_elsewhere_or_is_a_programs_is_refused() {
    for name in [
        "../up.wav",
        "..\\up.wav",
        "/root.wav",
        "C:stream.wav",
        ".hidden.wav",
        "nul.wav",
        "a\0.wav",
        "",
        "..",
        "code.clap",
        "code.so",
    ] {
        let bytes = file_of(&[chunk(b"rack", b""), part(b"file", name, b"12")]);
        assert!(refusal(&bytes).contains("name is not allowed"), "{name}");
    }
}

#[test]
fn sizes_that_are_false_or_over_the_limits_are_refused() {
    let rack = chunk(b"rack", b"");
    let endless = [b"file".to_vec(), u32::MAX.to_le_bytes().to_vec()].concat();
    assert!(refusal(&file_of(&[rack.clone(), endless])).contains("makes no sense"));
    let cut_model = part(b"modl", "Amp", &model(1)[..50]);
    assert!(refusal(&file_of(&[rack.clone(), cut_model])).starts_with("x.stomprack: Amp: "));

    let files = |count| file_of(&[rack.clone(), part(b"file", "a.mid", b"").repeat(count)]);
    assert!(Export::parse(&files(MAX_FILES), "x".as_ref()).is_ok());
    assert!(refusal(&files(MAX_FILES + 1)).contains("over the limit of 4096 files"));

    let computer = Computer::empty();
    let path = computer.path("huge.stomprack");
    let huge = fs::File::create(&path).unwrap();
    huge.set_len(export::MAX_BYTES + 1).unwrap();
    let error = patch::open(&path, &Library::new()).unwrap_err();
    assert_eq!(error.cause(), "is over the limit of 1024 MiB");
}

#[test]
fn only_audio_midi_and_set_ups_go_in_as_files() {
    let computer = Computer::with_sound();
    computer.write("secret", "no audio");
    fs::copy(computer.path("cabs/Room.wav"), computer.path("Room.dat")).unwrap();
    let mut export = Export::new(Content::Rack);
    assert!(export.add_file(&computer.path("secret")).is_err());
    for name in ["Room.dat", "cabs/Room.wav"] {
        assert_eq!(export.add_file(&computer.path(name)).unwrap(), "1/Room.wav");
    }
}

#[test]
fn unpacking_stays_in_the_store_happens_once_and_replaces_nothing() {
    let computer = Computer::empty();
    let bytes = file_of(&[
        chunk(b"rack", b""),
        part(b"modl", "../AC/DC", &model(1)),
        part(b"file", "a.mid", b"12"),
    ]);
    let export = Export::parse(&bytes, "x".as_ref()).unwrap();
    let store = Store::at(computer.path("store"));
    let folder = export.unpack(&store).unwrap().folder;
    assert!(folder.starts_with(store.folder()));
    assert_eq!(files_in(&folder.join("1")), ["_AC_DC.sram"]);
    assert_eq!(export.unpack(&store).unwrap().folder, folder);

    fs::write(folder.join("2/a.mid"), "edited").unwrap();
    let second = export.unpack(&store).unwrap().folder;
    assert_eq!(fs::read(second.join("2/a.mid")).unwrap(), b"12");
    assert_eq!(fs::read(folder.join("2/a.mid")).unwrap(), b"edited");
}

#[test]
fn with_no_room_in_the_store_the_files_go_to_a_temporary_folder() {
    let computer = Computer::empty();
    computer.write("store", "a file where the folder should be");
    let bytes = file_of(&[chunk(b"rack", b""), part(b"file", "a.mid", b"12")]);
    let export = Export::parse(&bytes, "x".as_ref()).unwrap();
    let unpacked = export.unpack(&Store::at(computer.path("store"))).unwrap();
    assert_eq!(fs::read(unpacked.folder.join("1/a.mid")).unwrap(), b"12");
    assert!(
        unpacked
            .warning
            .unwrap()
            .cause()
            .contains("temporary folder")
    );
    fs::remove_dir_all(unpacked.folder).unwrap();
}
