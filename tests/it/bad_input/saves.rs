//! A full disk or a kill during any save leaves the old file whole.
//!
//! A limit on the size of files gives both: the write fails if the signal is ignored, and otherwise
//! the process dies in it, with no chance to tidy up.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::thread;
use std::time::Duration;

use stomprack_devices::ms2000::Memory;
use stomprack_pedal::Patch;
use stomprack_sysex::ms2000::Program;

use super::{MODEL, limited, plug_in, record, words};
use crate::support::Folder;

const OLD: &[u8] = b"what was there before";
/// In blocks of 512 bytes, of which every file here has more.
const ONE_BLOCK: &str = "ulimit -f 1";
const SIGXFSZ: i32 = 25;

fn contents(folder: &Folder) -> BTreeMap<OsString, Vec<u8>> {
    let entries = fs::read_dir(folder.path("")).unwrap().map(Result::unwrap);
    let file = |it: fs::DirEntry| (it.file_name(), fs::read(it.path()).unwrap());
    entries.map(file).collect()
}

/// Cuts `line` off in both ways, and then lets it replace `name`.
#[track_caller]
fn keeps(folder: &Folder, name: &str, line: &str) {
    if !folder.path(name).exists() {
        folder.write(name, OLD);
    }
    let (before, old) = (contents(folder), folder.read(name));
    let full = limited(folder, &format!("trap '' XFSZ && {ONE_BLOCK}"), line);
    let err = String::from_utf8_lossy(&full.stderr);
    assert_eq!(full.status.code(), Some(1), "{line}: {err}");
    assert!(err.contains(": cannot be written: File too large"), "{err}");
    assert!(contents(folder) == before, "{line} left a trace");

    let killed = limited(folder, ONE_BLOCK, line);
    assert_eq!(killed.status.signal(), Some(SIGXFSZ), "{line}");
    assert!(folder.read(name) == old, "{line}");

    folder.run(&words(line));
    assert!(folder.read(name) != old, "{line}");
}

/// As [`keeps`], for the file that is the last word.
#[track_caller]
fn keeps_last(folder: &Folder, lines: &[&str]) {
    for line in lines {
        keeps(folder, line.rsplit(' ').next().unwrap(), line);
    }
}

#[test]
fn patches_and_messages_survive() {
    let folder = Folder::new();
    let tap = "{\"device\": \"pedal\", \"message\": \"tap\"}\n";
    folder.write("in.jsonl", tap.repeat(300));
    keeps_last(
        &folder,
        &[
            "convert Four-Scenes a.toml",
            "convert Four-Scenes b.syx",
            "encode in.jsonl c.mid",
            "encode in.jsonl d.hex",
            "vmidi encode d.hex e.wav",
            "vmidi decode e.wav f.syx",
            "stegosaurus for Slapback Four-Scenes --out g.toml",
        ],
    );
}

#[test]
fn banks_survive() {
    let folder = Folder::new();
    let program = Memory::single(0, Program::default());
    Memory::save_all(&folder.path("in.syx"), &[program]).unwrap();
    keeps_last(
        &folder,
        &[
            "ms2000 merge in.syx --out bank.syx",
            "ms2000 extract bank.syx A01 A02 --out two.syx",
        ],
    );
    keeps(&folder, "bank.syx", "ms2000 rename bank.syx A01 Other");
}

#[test]
fn audio_survives_even_as_its_own_input() {
    let folder = Folder::new();
    record(&folder, "in.wav", &[0.25; 500]);
    folder.write("amp.nam", MODEL);
    folder.write("rack.toml", "[[module]]\ntype = 'lfo'");
    keeps_last(
        &folder,
        &[
            "amp amp.nam in.wav a.wav",
            "cab 1x12-open in.wav b.wav",
            "run rack.toml --seconds 0.01 --out c.wav",
            "render --tail 0 Slapback in.wav in.wav",
        ],
    );
}

#[test]
fn a_capture_survives() {
    let folder = Folder::new();
    folder.write("amp.nam", MODEL);
    let line = "capture --model amp.nam --units 8 --steps 1 --time 5 --out out.nam";
    keeps_last(&folder, &[line]);
}

#[test]
fn what_was_pulled_from_a_pedal_survives() {
    let (folder, (_pedal, flags)) = (Folder::new(), plug_in(Patch::power_on()));
    keeps(&folder, "a.syx", &format!("pedal backup a.syx {flags}"));
    keeps(&folder, "b.hex", &format!("pedal pull b.hex {flags}"));
}

#[test]
fn a_recorder_on_a_full_disk_says_so_and_spares_the_last_take() {
    let folder = Folder::new();
    folder.write("rack.toml", "[[module]]\ntype = 'recorder'\nrecord = true");
    folder.write("take.wav", OLD);
    folder.write("in.mid", b"MThd\0\0\0\x06\0\0\0\x01\0\x01MTrk\0\0\0\0");
    let before = contents(&folder);
    // At 8 kHz the render fits, and the take at 48 kHz does not.
    folder.run(&words("vmidi encode in.mid in.wav --rate 8000"));
    let line = "run rack.toml --in in.wav --seconds 0.1 --out /dev/null";
    let full = limited(&folder, "trap '' XFSZ && ulimit -f 32", line);
    let err = String::from_utf8_lossy(&full.stderr);
    assert!(err.contains("take-2.wav: cannot be written"), "{err}");
    assert_eq!(full.status.code(), Some(1));
    fs::remove_file(folder.path("in.wav")).unwrap();
    fs::remove_file(folder.path("take-2.wav")).expect("what was recorded is kept");
    assert!(contents(&folder) == before);
}

#[test]
fn sigkill_in_a_long_render_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("rack.toml", "[[module]]\ntype = 'lfo'");
    folder.write("out.wav", OLD);
    let line = words("run rack.toml --seconds 3600 --out out.wav");
    let mut child = folder.command(&line).spawn().unwrap();
    let is_long = |it: fs::DirEntry| it.metadata().is_ok_and(|it| it.len() > 1 << 16);
    while !fs::read_dir(folder.path(""))
        .unwrap()
        .flatten()
        .any(is_long)
    {
        assert_eq!(child.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.read("out.wav"), OLD);
}
