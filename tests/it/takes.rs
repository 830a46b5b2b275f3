//! A Recorder's take outlives a full disk, a crash and another Recorder.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::cab::write_wav;
use crate::support::Folder;

/// A rack that records a tone to each of `files`.
fn write_rack(folder: &Folder, files: &[&str], is_recording: bool) {
    let mut text = "[[module]]\ntype = 'oscillator'\n[[module]]\ntype = 'audio_in'\n".to_owned();
    for (number, file) in files.iter().enumerate() {
        text += &format!(
            "[[module]]\nid = 'r{number}'\ntype = 'recorder'\nrecord = {is_recording}\nfile = '{file}'\n\
            [[cable]]\nfrom = 'oscillator.saw'\nto = 'r{number}.left'\n"
        );
    }
    folder.write("rack.toml", text);
}

fn frames(folder: &Folder, name: &str) -> u64 {
    let info: Value = serde_json::from_str(&folder.run(&["info", name, "--json"]).out).unwrap();
    assert!(info["peak"].as_f64().unwrap() > 0.9, "{info}");
    info["frames"].as_u64().unwrap()
}

#[test]
fn recorders_with_one_name_each_get_a_file() {
    let folder = Folder::new();
    write_rack(
        &folder,
        &["take.wav", "take.wav", "take.flac", "take.flac"],
        true,
    );
    folder.run(&["run", "rack.toml", "--out", "out.wav", "--seconds", "0.25"]);
    for name in ["take.wav", "take-2.wav", "take.flac", "take-2.flac"] {
        assert_eq!(frames(&folder, name), 12_000, "{name}");
    }
    assert_eq!(&folder.read("take-2.flac")[..4], b"fLaC");
}

#[test]
fn a_full_disk_costs_only_the_rest_of_a_take() {
    for name in ["take.wav", "take.flac"] {
        let folder = Folder::new();
        write_rack(&folder, &[name], true);
        // At 8 kHz the rack's own output stays under the limit, which stands for the full disk.
        write_wav(&folder, "in.wav", 8_000, 1, &[0.0]);
        let line = "trap '' XFSZ; ulimit -f 256; exec \"$0\" run rack.toml --in in.wav --out out.wav --seconds 3";
        let mut command = Command::new("bash");
        command.args(["-c", line, env!("CARGO_BIN_EXE_stomprack")]);
        let output = command.current_dir(folder.path("")).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(
            !output.status.success() && said.contains(name) && said.contains("are kept"),
            "{said}"
        );
        assert!(
            (24_000..3 * 48_000).contains(&frames(&folder, name)),
            "{name}"
        );
        assert!(!folder.path("take-2.wav").exists() && !folder.path("take-2.flac").exists());
    }
}

#[test]
fn a_take_that_a_crash_cut_short_plays_and_is_named_once() {
    for name in ["take.wav", "take.flac"] {
        let folder = Folder::new();
        write_rack(&folder, &[name], true);
        let mut command =
            folder.command(&["run", "rack.toml", "--out", "out.wav", "--seconds", "3600"]);
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let started = Instant::now();
        while fs::metadata(folder.path(name)).map_or(0, |file| file.len()) < 100_000 {
            assert!(
                started.elapsed() < Duration::from_secs(300),
                "no take was begun"
            );
            std::thread::sleep(Duration::from_millis(5));
        }
        write_rack(&folder, &[name], false);
        let open_rack = || {
            folder
                .run(&["run", "rack.toml", "--out", "other.wav", "--seconds", "0"])
                .err
        };
        let while_recording = open_rack();
        child.kill().unwrap();
        child.wait().unwrap();

        assert_eq!(while_recording, "");
        assert!(frames(&folder, name) > 10_000);
        assert!(open_rack().contains(&format!("{name} was still being recorded")));
        assert_eq!(open_rack(), "");
        if name == "take.wav" {
            // A reader that believes the header finds the audio too.
            assert!(
                hound::WavReader::open(folder.path(name))
                    .unwrap()
                    .duration()
                    > 10_000
            );
        }
    }
}
