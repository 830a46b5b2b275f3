//! `stomprack export`, and the commands that open what it writes.

use std::fs;

use serde_json::{Value, json};
use stomprack_fixtures as fixtures;

use crate::cab::write_wav;
use crate::support::Folder;

const PATCH: &str = "[[slot]]\neffect = 'neural_amp'\nmodel = 'amp.sram'\n\
    [[slot]]\neffect = 'cabinet_ir'\ncabinet = 'cab.ir'";
const RACK: &str = "module = [{ type = 'player', file = 'in.wav' }, { type = 'audio_out' },
        { type = 'pedal', patch = 'patch.toml' }]
    cable = [{ from = 'player.left', to = 'pedal.left' },
        { from = 'pedal.left', to = 'audio_out.left' }]";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn with_input() -> Folder {
    let folder = Folder::new();
    let saw: Vec<_> = (0..2_400)
        .map(|frame| (frame % 50) as f32 / 200.0)
        .collect();
    write_wav(&folder, "in.wav", 48_000, 1, &saw);
    folder
}

fn with_sound() -> Folder {
    let folder = with_input();
    for name in ["amp.sram", "cab.ir"] {
        folder.write(name, fixtures::read(name));
    }
    folder.write("patch.toml", PATCH);
    folder.write("rack.toml", RACK);
    folder
}

/// The output of a command that must give no warning.
fn played(folder: &Folder, line: &str) -> Vec<u8> {
    assert_eq!(folder.run(&words(line)).err, "");
    folder.read("out.wav")
}

fn info(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.run(&["info", name, "--json"]).out).unwrap()
}

#[test]
fn an_exported_patch_renders_the_same_on_another_computer() {
    let home = with_sound();
    let expected = played(&home, "render patch.toml in.wav out.wav --tail 0");
    home.run(&words("export patch.toml"));

    let away = with_input();
    away.write("sent.stomprack", home.read("patch.stomprack"));
    let facts = info(&away, "sent.stomprack");
    assert_eq!(facts["kind"], "patch");
    assert_eq!(facts["exported_files"], json!(["amp", "cab"]));
    assert!(played(&away, "render sent.stomprack in.wav out.wav --tail 0") == expected);
    let error = away.refuse(&words("run sent.stomprack --out out.wav"));
    assert!(error.contains("is a pedal patch, not a rack"), "{error}");
}

#[test]
fn an_exported_rack_runs_the_same_on_another_computer_and_can_be_exported_again() {
    let home = with_sound();
    let expected = played(&home, "run rack.toml --out out.wav --seconds 0.05");
    home.run(&words("export rack.toml sent"));

    let away = Folder::new();
    away.write("sent.stomprack", home.read("sent.stomprack"));
    let facts = info(&away, "sent.stomprack");
    assert_eq!(facts["kind"], "rack");
    assert_eq!(facts["exported_files"], json!(["in.wav", "amp", "cab"]));
    assert!(played(&away, "run sent.stomprack --out out.wav --seconds 0.05") == expected);
    away.run(&words("export sent.stomprack again.stomprack"));
    assert!(away.read("again.stomprack") == away.read("sent.stomprack"));
    let error = away.refuse(&words("convert sent.stomprack"));
    assert!(error.contains("is a rack, not a patch"), "{error}");
}

#[test]
fn an_export_replaces_none_of_its_sources_and_is_not_written_without_one() {
    let folder = with_sound();
    for out in ["patch.toml", "amp.sram"] {
        let before = folder.read(out);
        let error = folder.refuse(&["export", "patch.toml", out]);
        assert!(error.contains("ends in .stomprack") && folder.read(out) == before);
    }
    fs::remove_file(folder.path("cab.ir")).unwrap();
    for source in ["patch.toml", "rack.toml"] {
        let error = folder.refuse(&["export", source, "out.stomprack"]);
        assert!(error.contains("cab.ir: is missing"), "{error}");
        assert!(!folder.path("out.stomprack").exists());
    }
}

#[test]
fn a_converted_patch_renders_from_the_store_and_one_that_was_never_loaded_is_refused() {
    let folder = with_sound();
    let expected = played(&folder, "render patch.toml in.wav out.wav --tail 0");
    folder.run(&words("convert patch.toml saved.toml"));
    fs::remove_file(folder.path("amp.sram")).unwrap();
    assert!(played(&folder, "render saved.toml in.wav out.wav --tail 0") == expected);

    let other = with_input();
    other.write("saved.toml", folder.read("saved.toml"));
    let error = other.refuse(&words("render saved.toml in.wav out.wav"));
    assert!(error.contains("slot 1: ") && error.contains("amp.sram: is missing"));
}

#[test]
fn a_patch_with_a_missing_file_converts_to_toml_but_becomes_no_dump_and_reaches_no_pedal() {
    let folder = with_sound();
    fs::remove_file(folder.path("amp.sram")).unwrap();
    let printed = folder.run(&words("convert patch.toml"));
    assert!(printed.out.contains("model = \"amp.sram\""), "{printed:?}");
    assert!(printed.err.contains("amp.sram: is missing"), "{printed:?}");

    let error = folder.refuse(&words("convert patch.toml patch.syx"));
    assert!(error.contains("`amp.sram` is missing") && !folder.path("patch.syx").exists());
    let error = folder.refuse(&words("pedal push patch.toml --port nowhere"));
    assert!(error.starts_with("error: patch.toml: slot 1: "), "{error}");
}
