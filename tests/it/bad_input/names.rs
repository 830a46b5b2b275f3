//! A name from a file or a device stays text.

use std::fs;

use serde_json::{Value, json};
use stomprack_devices::ms2000::Memory;
use stomprack_devices::pedal::Asset;
use stomprack_dsp::AssetKind;
use stomprack_files::library::Library;
use stomprack_files::{messages, midi, patch};
use stomprack_pedal::{Name, Patch};
use stomprack_sysex::ms2000::Program;

use super::{MODEL, plug_in, record, words};
use crate::support::Folder;

/// Clears the screen in two ways, reverses the line and starts another. `÷` and `ð` are F7 and F0.
const NAME: &str = "A\x1B[2J\u{9B}2J\x07\x7F\r\u{202E}÷ð\nerror: B";

/// Runs a command, which must print something, and no control code or line of `NAME`'s making.
#[track_caller]
fn run_safely(folder: &Folder, arguments: &[&str]) -> String {
    let output = folder.command(arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    let all = format!("{out}{err}");
    let is_code = |it: char| it != '\n' && it.is_control() || it == '\u{202E}';
    assert!(matches!(output.status.code(), Some(0 | 1)), "{all:?}");
    assert!(!all.is_empty() && !all.contains(is_code), "{all:?}");
    assert!(!all.contains("\nerror: B"), "{arguments:?}: {all:?}");
    out
}

fn named(name: &str) -> Patch {
    let mut patch = Patch::default();
    patch.name = Name::new(name).unwrap();
    patch
}

/// A string of JSON, which is also one of TOML.
fn quoted(text: &str) -> String {
    json!(text).to_string().replace('\x7F', "\\u007F")
}

#[test]
fn no_name_in_a_file_reaches_the_terminal() {
    let (folder, name) = (Folder::new(), quoted(NAME));
    let slot = format!("[[slot]]\neffect = 'neural_amp'\nmodel = {name}\nchecksum = '1'");
    let player = format!("[[module]]\ntype = 'player'\nfile = {name}");
    let metadata = format!("{{\"metadata\": {{\"name\": {name}}},");
    folder.write("patch.toml", format!("name = {name}\n{slot}"));
    folder.write("key.toml", format!("{name} = 1"));
    folder.write("rack.toml", format!("about = {name}\n{player}"));
    folder.write("feet.toml", format!("[[preset]]\nname = {name}"));
    folder.write("amp.nam", MODEL.replacen('{', &metadata, 1));
    folder.write("odd.nam", MODEL.replace("\"Tanh\"", &name));
    folder.write("odd.jsonl", format!("{{\"device\": {name}}}"));
    let mut program = Program::default();
    program.0[..12].copy_from_slice(b"\x1B[2J\x9B\xF7\r\nA/..");
    Memory::save_all(&folder.path("korg.syx"), &[Memory::single(0, program)]).unwrap();
    record(&folder, "in.wav", &[0.0]);
    for line in [
        "convert patch.toml patch.syx",
        "convert patch.syx",
        "render patch.syx in.wav out.wav",
        "stegosaurus for patch.toml",
        "stegosaurus show feet.toml",
        "run rack.toml --out out.wav",
        "encode odd.jsonl out.syx",
        "ms2000 list korg.syx",
        "ms2000 show korg.syx",
        "ms2000 show korg.syx other",
        "ms2000 to-patch korg.syx",
    ] {
        run_safely(&folder, &words(line));
    }
    for file in [
        "patch.toml",
        "patch.syx",
        "key.toml",
        "rack.toml",
        "amp.nam",
        "odd.nam",
    ] {
        run_safely(&folder, &["info", file]);
        run_safely(&folder, &["info", file, "--json"]);
    }
    for file in ["patch.syx", "korg.syx"] {
        run_safely(&folder, &["decode", file]);
        run_safely(&folder, &["decode", file, "--json"]);
    }
    let facts = run_safely(&folder, &words("info patch.syx --json"));
    let facts: Value = serde_json::from_str(&facts).unwrap();
    assert_eq!(facts["patch"]["name"], NAME);
}

#[test]
fn no_name_of_a_file_reaches_the_terminal() {
    let (folder, audio) = (Folder::new(), format!("{NAME}.wav"));
    record(&folder, &audio, &[0.5]);
    folder.write("rack.toml", "[[module]]\ntype = 'lfo'");
    for line in [
        "info NAME",
        "info a NAME",
        "effects NAME",
        "cab NAME a b",
        "render Slapback NAME NAME folder",
        "pedal upload NAME.wav NAME.wav",
        "run rack.toml --in NAME.wav --out out.wav --seconds 0",
    ] {
        let arguments = words(line).into_iter().map(|it| it.replace("NAME", NAME));
        let arguments: Vec<_> = arguments.collect();
        run_safely(&folder, &Vec::from_iter(arguments.iter().map(|it| &**it)));
    }
}

#[test]
fn no_name_from_a_pedal_reaches_the_terminal() {
    let (folder, (_pedal, flags)) = (Folder::new(), plug_in(named(NAME)));
    let run = |line| run_safely(&folder, &words(&format!("pedal {line} {flags}")));
    run("presets");
    let listed: Value = serde_json::from_str(&run("presets --json")).unwrap();
    assert_eq!(listed["name"], NAME);
    let pulled = patch::from_toml(&run("pull"), "it".as_ref(), &Library::new());
    assert_eq!(pulled.unwrap().patch.name.as_str(), NAME);
}

#[test]
fn any_name_comes_back_from_a_dump_whole() {
    let dump = patch::to_sysex(&named(NAME));
    let file = midi::parse("it".as_ref(), &dump.concat()).unwrap();
    assert_eq!((file.events.len(), file.warnings.len()), (dump.len(), 0));
    let read = patch::from_messages(&file, "it".as_ref(), &Library::new());
    assert_eq!(read.unwrap().patch, named(NAME));

    // Where a protocol has only ASCII, any other name is refused.
    let object =
        json!({"device": "gmboop", "message": "descriptor", "total": 1, "index": 0, "text": NAME});
    let refusal = messages::from_json(object.as_object().unwrap()).unwrap_err();
    assert!(refusal.contains("ASCII"), "{refusal}");
    assert!(Program::default().set_name("÷").is_err());
}

#[test]
fn a_name_cannot_pass_for_a_table_of_a_pedals_state() {
    let text = patch::to_toml(&named("\n[device]\n"), "it".as_ref(), &Library::new());
    let folder = Folder::new();
    let module = format!("[[module]]\ntype = 'pedal'\nstate = {}", quoted(&text));
    folder.write("rack.toml", module);
    folder.run(&words("run rack.toml --out out.wav --seconds 0"));
}

#[test]
fn an_upload_is_saved_within_its_folder_whatever_its_name() {
    let folder = Folder::new();
    let inner = folder.path("inner");
    fs::create_dir(&inner).unwrap();
    for (name, file) in [
        ("../up", "_up.ir"),
        ("..\\..\\up too", "_.._up too.ir"),
        ("/root", "_root.ir"),
        ("C:stream", "C_stream.ir"),
        (".hidden", "hidden.ir"),
        ("Aux", "_Aux.ir"),
        ("", "Untitled.ir"),
        ("a\0\x1B\n", "a___.ir"),
    ] {
        let asset = Asset {
            kind: AssetKind::Ir,
            name: Name::new(name).unwrap(),
            stored: [1].into(),
        };
        assert_eq!(asset.save_in(&inner).unwrap(), inner.join(file));
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn an_assets_name_in_a_dump_is_not_followed_as_a_path() {
    let folder = Folder::new();
    folder.write("amp.nam", MODEL);
    let slot = "[[slot]]\neffect = 'neural_amp'\nmodel = 'amp.nam'\nchecksum = '1'";
    folder.write("first.toml", slot);
    for line in [
        "convert first.toml it.syx",
        "convert it.syx it.toml",
        "info it.toml",
    ] {
        let err = folder.run(&words(line)).err;
        assert!(err.contains("`amp.nam` is not in the library"), "{err}");
    }
}
