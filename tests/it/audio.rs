//! Audio files on the command line.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::cab::write_wav;
use crate::support::Folder;

const RENDER: [&str; 4] = ["render", "patch.toml", "in.wav", "out.wav"];

/// A folder with a patch, and a ramp that 16 bits hold exactly.
fn folder() -> Folder {
    let folder = Folder::new();
    let ramp: Vec<_> = (-500..500i16)
        .map(|step| f32::from(step) / 1_024.0)
        .collect();
    write_wav(&folder, "in.wav", 44_100, 1, &ramp);
    folder.write("patch.toml", "[[slot]]\neffect = \"tremolo\"\n");
    folder
}

#[test]
fn every_lossless_format_is_described_and_rendered_alike() {
    let folder = folder();
    folder.run(&RENDER);
    for (name, format) in [("16.wav", "WAV"), ("16.aiff", "AIFF"), ("16.flac", "FLAC")] {
        let mut sox = Command::new("sox");
        sox.args(["--no-dither", "in.wav", "-b", "16", name]);
        assert!(sox.current_dir(folder.path("")).status().unwrap().success());
        let facts: serde_json::Value =
            serde_json::from_str(&folder.run(&["info", name, "--json"]).out).unwrap();
        assert!(
            facts["format"] == format && facts["rate"] == 44_100 && facts["frames"] == 1_000,
            "{facts}"
        );
        assert_eq!(facts["peak"], 500.0 / 1_024.0);
        folder.run(&["render", "patch.toml", name, "other.wav"]);
        assert!(folder.read("other.wav") == folder.read("out.wav"), "{name}");
    }
}

#[test]
fn the_output_may_replace_the_input() {
    let folder = folder();
    folder.run(&RENDER);
    folder.run(&["render", "patch.toml", "in.wav", "in.wav"]);
    assert!(folder.read("in.wav") == folder.read("out.wav"));
}

#[cfg(unix)]
#[test]
fn pipes_give_the_same_bytes_as_files() {
    let folder = folder();
    folder.run(&RENDER);
    let mut command = folder.command(&["render", "patch.toml", "/dev/stdin", "/dev/stdout"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(&folder.read("in.wav"))
        .unwrap();
    assert!(child.wait_with_output().unwrap().stdout == folder.read("out.wav"));
}

#[test]
fn a_recording_that_is_cut_short_plays_with_a_warning() {
    let folder = folder();
    folder.write("in.wav", &folder.read("in.wav")[..2_000]);
    let printed = folder.run(&RENDER);
    assert!(printed.out.is_empty() && printed.err.contains("in.wav: is cut short"));
}
