//! What a command may write over, and what its output's name decides.

use std::fs;

use serde_json::json;

use crate::cab::write_wav;
use crate::support::Folder;

const PATCH: &str = "[[slot]]\neffect = 'cabinet_ir'\ncabinet = 'cab.wav'\n";
const RACK: &str = "[[module]]\ntype = 'pedal'\npatch = 'patch.toml'\n\
    [[module]]\ntype = 'player'\nfile = 'backing.wav'\n";

/// A folder with one file of each kind that a command reads.
fn studio() -> Folder {
    let folder = Folder::new();
    for name in ["in.wav", "cab.wav", "backing.wav"] {
        write_wav(&folder, name, 48_000, 1, &[0.5, 0.25, -0.25]);
    }
    let model = json!({
        "version": "0.5.4", "architecture": "Linear",
        "config": {"receptive_field": 1, "bias": false}, "weights": [1.0],
    });
    for name in ["amp.nam", "amp.model"] {
        folder.write(name, model.to_string());
    }
    for name in ["patch.toml", "patch.txt", "other.toml"] {
        folder.write(name, PATCH);
    }
    folder.write("rack.txt", RACK);
    folder.run(&["convert", "Slapback", "dump.syx"]);
    folder.write(
        "dump.jsonl",
        folder.run(&["decode", "dump.syx", "--json"]).out,
    );
    folder
}

/// Checks that the command refuses to write the file that is its last word, and leaves it alone.
#[track_caller]
fn assert_spares(folder: &Folder, line: &str, cause: &str) {
    let words: Vec<_> = line.split(' ').collect();
    let name = words[words.len() - 1];
    let before = folder.read(name);
    let error = folder.refuse(&words);
    assert!(
        error.contains(name) && error.contains(cause),
        "{line}: {error}"
    );
    assert_eq!(folder.read(name), before, "{line}");
}

#[test]
fn no_command_replaces_a_read_only_file() {
    let folder = studio();
    for name in ["kept.wav", "kept.syx", "kept.toml", "kept.nam"] {
        folder.write(name, "precious");
        let mut permissions = fs::metadata(folder.path(name)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(folder.path(name), permissions).unwrap();
    }
    for line in [
        "render patch.toml in.wav kept.wav",
        "render patch.toml in.wav out.wav --midi-out kept.syx",
        "amp amp.nam in.wav kept.wav",
        "cab cab.wav in.wav kept.wav",
        "run rack.txt --seconds 0.1 --out kept.wav",
        "convert Slapback kept.toml",
        "encode dump.jsonl kept.syx",
        "vmidi encode dump.syx kept.wav",
        "capture --model amp.nam --out kept.nam",
    ] {
        assert_spares(&folder, line, "read-only");
    }
}

#[test]
fn no_command_writes_over_a_file_that_it_was_given() {
    let folder = studio();
    for line in [
        "render patch.txt in.wav ./patch.txt",
        "render patch.toml in.wav cab.wav",
        "render dump.syx in.wav out.wav --midi-out dump.syx",
        "render --midi dump.syx Slapback in.wav dump.syx",
        "convert patch.toml cab.wav",
        "amp amp.model in.wav amp.model",
        "cab cab.wav in.wav cab.wav",
        "run rack.txt --seconds 0.1 --out rack.txt",
        "run rack.txt --seconds 0.1 --out backing.wav",
        "run rack.txt --seconds 0.1 --out cab.wav",
        "capture --model amp.nam --out amp.nam",
    ] {
        assert_spares(&folder, line, "one of the files that are read");
    }
}

#[test]
fn a_render_spares_the_files_of_a_pedals_state_and_a_recorders_takes() {
    let folder = studio();
    let pedal = format!("[[module]]\ntype = 'pedal'\nstate = \'\'\'\n{PATCH}\'\'\'\n");
    folder.write(
        "rack.txt",
        pedal + "[[module]]\ntype = 'recorder'\nrecord = true\n",
    );
    write_wav(&folder, "take-2.wav", 48_000, 1, &[0.5]);
    assert_spares(
        &folder,
        "run rack.txt --out cab.wav",
        "one of the files that are read",
    );
    assert_spares(&folder, "run rack.txt --out ./take-2.wav", "records there");
    assert!(
        folder
            .refuse(&["run", "rack.txt", "--out", "take.wav"])
            .contains("records there")
    );
}

#[test]
fn audio_never_replaces_a_patch_a_model_or_a_dump() {
    let folder = studio();
    for name in ["other.toml", "amp.nam", "dump.syx"] {
        let line = format!("render Slapback in.wav {name}");
        assert_spares(&folder, &line, "which audio must not replace");
    }
}

#[test]
fn a_flac_name_gets_flac_and_another_formats_name_gets_a_warning() {
    let folder = studio();
    for command in [
        "render patch.toml in.wav",
        "amp amp.nam in.wav",
        "cab cab.wav in.wav",
        "run rack.txt --seconds 0.1 --out",
        "run rack.txt --in in.wav --out",
    ] {
        let run = |name| {
            folder
                .run(&Vec::from_iter(command.split(' ').chain([name])))
                .err
        };
        run("out.flac");
        assert_eq!(&folder.read("out.flac")[..4], b"fLaC", "{command}");
        assert!(!run("out.wav").contains("out.wav"), "{command}");
        for name in ["out.mp3", "out.AIFF", "out.ogg"] {
            assert!(
                run(name).contains(&format!("{name}: holds WAV")),
                "{command}"
            );
        }
    }
    let refusal = folder.refuse(&["vmidi", "encode", "dump.syx", "words.flac"]);
    assert!(refusal.contains("FLAC cannot hold vMIDI words"));
}

#[test]
fn a_missing_folder_is_named() {
    let refusal = studio().refuse(&["render", "Slapback", "in.wav", "takes/out.wav"]);
    assert!(
        refusal.contains("the folder takes does not exist"),
        "{refusal}"
    );
}
