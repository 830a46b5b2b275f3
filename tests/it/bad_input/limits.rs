//! Past a limit the refusal names it, and takes little memory and time.

use std::fs::File;

use stomprack_rack::{MAX_CABLES, MAX_MODULES};

use super::{MODEL, limited, record};
use crate::cab::write_wav;
use crate::support::Folder;

/// 512 MiB of address space, and processor time that is ample for a debug build.
const CAPS: &str = "ulimit -v 524288 && ulimit -t 20";
const TEBIBYTE: u64 = 1 << 40;

#[track_caller]
fn says(folder: &Folder, line: &str, status: i32, cause: &str) {
    let output = limited(folder, CAPS, line);
    let err = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{line}: {err}");
    assert!(err.contains(cause) && err.len() < 2_000, "{line}: {err}");
}

/// `line` must refuse `content`, in the file that is its first word with a dot.
#[track_caller]
fn refuses(line: &str, content: impl AsRef<[u8]>, cause: &str) {
    refuses_padded(line, content.as_ref(), content.as_ref().len() as u64, cause);
}

/// The same, with zeros that take no room after `content`.
#[track_caller]
fn refuses_padded(line: &str, content: &[u8], length: u64, cause: &str) {
    let name = line.split(' ').find(|word| word.contains('.')).unwrap();
    let folder = Folder::new();
    folder.write(name, content);
    let file = File::options().write(true).open(folder.path(name));
    file.unwrap().set_len(length).unwrap();
    says(&folder, line, 1, cause);
}

#[test]
fn a_players_file_that_is_too_long_is_refused_unread() {
    let folder = Folder::new();
    folder.write(
        "rack.toml",
        "[[module]]\ntype = 'player'\nfile = 'long.wav'",
    );
    write_wav(&folder, "long.wav", 48_000, 1, &[]);
    let mut header = folder.read("long.wav");
    let data_size = header.len() - 4;
    header[data_size..].fill(0xFF);
    folder.write("long.wav", header);
    let file = File::options().write(true).open(folder.path("long.wav"));
    file.unwrap().set_len(1 << 30).unwrap();
    says(
        &folder,
        "run rack.toml --out out.wav",
        1,
        "limit of 20 minutes",
    );
}

#[test]
fn a_huge_file_is_refused_unread() {
    for (line, head, limit) in [
        ("convert it.toml", &b""[..], 1),
        ("run it.toml --out out.wav", b"", 64),
        ("info it.toml", b"", 64),
        ("stegosaurus show it.toml", b"", 4),
        ("info it.nam", b"{", 64),
        ("info it.sram", b"SRAM", 64),
        ("info it.ir", b"SRIR", 2),
        ("decode it.syx", b"\xF0", 32),
        ("decode it.mid", b"MThd", 32),
        ("ms2000 list it.syx", b"\xF0", 32),
        ("pedal restore it.syx", b"\xF0", 32),
        ("encode it.jsonl out.syx", b"{", 256),
    ] {
        let cause = format!("is over the limit of {limit} MiB");
        refuses_padded(line, head, TEBIBYTE, &cause);
    }
    refuses_padded("info it.mp3", b"", TEBIBYTE, "has no audio where");
}

#[test]
fn an_endless_stream_is_refused() {
    for line in ["convert /dev/zero", "decode /dev/zero", "amp /dev/zero a b"] {
        says(&Folder::new(), line, 1, "is over the limit of");
    }
}

#[test]
fn an_impulse_response_over_30_s_is_refused_unread() {
    let folder = Folder::new();
    record(&folder, "it.wav", &[]);
    let mut header = folder.read("it.wav");
    let format = header.windows(4).position(|it| it == b"fmt ").unwrap() + 8;
    header[format + 2..][..2].copy_from_slice(&256_u16.to_le_bytes());
    header[format + 4..][..4].copy_from_slice(&768_000_u32.to_le_bytes());
    refuses_padded("cab it.wav a b", &header, TEBIBYTE, "is over 30 s long");
}

#[test]
fn a_size_that_is_only_claimed_takes_no_memory() {
    let ir = b"SRIR\x01\0\0\0\xFF\xFF\xFF\x7F\0\0\x80\x3F";
    refuses("info it.ir", ir, "taps");
    refuses("info it.sram", b"SRAM\x01\xFF\xFF\xFF\xFF", "cut short");
    let track = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\xFF\xFF\xFF\xFF\0\xF0\xFF\xFF\xFF\x7F";
    refuses("decode it.mid", track, "the file ends before this track");

    // A FLAC file whose maker's name is said to take 4 GiB.
    let flac = include_bytes!("../../../fuzz/seeds/click.flac");
    let tag = b"\x04\0\0\x08\xFF\xFF\xFF\xFF\0\0\0\0";
    let folder = Folder::new();
    folder.write("it.flac", [&flac[..42], tag, &flac[42..]].concat());
    says(&folder, "info it.flac", 0, "");
}

#[test]
fn a_model_past_a_limit_is_refused() {
    let changed = |old: &str, new: &str| MODEL.replace(old, new);
    let wide = |count: u32| changed("\"channels\": 2", &format!("\"channels\": {count}"));
    let zeros = |count| format!("[{}0]", "0,".repeat(count));
    let slopes = format!(
        "{{\"type\":\"PReLU\",\"negative_slopes\":{}}}",
        zeros(1_024)
    );
    for (text, cause) in [
        (wide(1_025), "from 1 to 1024"),
        (wide(1_024), "the limit of 2097152 weights"),
        (changed("[1, 2]", "[131072, 1]"), "receptive field"),
        (changed("[1, 2]", &zeros(4_096)), "1 to 4096 items"),
        (changed("\"Tanh\"", &slopes), "over the limit of 1024"),
        (changed("48000", &zeros(5 << 20)), "over 4194304 values"),
    ] {
        refuses("info it.nam", text, cause);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let deep = |text: &str| text.repeat(50_000);
    for line in ["convert it.toml", "run it.toml", "stegosaurus show it.toml"] {
        for text in [
            format!("a = {}", deep("[")),
            format!("a = {}", deep("{ a = ")),
            format!("{}a = 1", deep("a.")),
            format!("[{}a]", deep("a.")),
        ] {
            refuses(line, text, "line 1: is nested over the limit of 32 levels");
        }
    }
    let cause = "is nested over the limit of 64 levels";
    let model = r#"{"architecture": "WaveNet", "config": {"condition_dsp": "#;
    refuses("info it.nam", deep(model), cause);
    let list = format!("{}{}", deep("["), deep("]"));
    refuses("encode it.jsonl out.syx", list, cause);

    let bundle = b"\xF0\x7D\x03\x73\x01\x02\x00\x70\x01\xF7";
    refuses("convert it.syx", bundle, "bundle within a bundle");
}

#[test]
fn a_rack_cannot_hold_itself() {
    let folder = Folder::new();
    folder.write("it.toml", "[[module]]\ntype = 'pedal'\npatch = 'it.toml'");
    says(&folder, "run it.toml --out a", 1, "is a rack, not a patch");
}

#[test]
fn a_rack_past_a_limit_is_refused() {
    let module = |number| format!("[[module]]\ntype = 'vca'\nid = 'm{number}'\n");
    let modules: String = (0..=MAX_MODULES).map(module).collect();
    refuses("info it.toml", modules, "at most 2048 modules");

    let cable = |it| {
        format!(
            "[[cable]]\nfrom = 'm{}.out'\nto = 'm{}.in'\n",
            it / 91,
            it % 91
        )
    };
    let cables = (0..91).map(module).chain((0..=MAX_CABLES).map(cable));
    refuses(
        "run it.toml",
        String::from_iter(cables),
        "at most 8192 cables",
    );

    let list = format!("a = [{}]", "0,".repeat(8 << 20));
    refuses("run it.toml", list, "over the limit of 2000000 words");
}

#[test]
fn messages_past_a_limit_are_refused() {
    let object = format!("{{\"a\": [{}0]}}", "0,".repeat(1 << 20));
    refuses("encode it.jsonl out.syx", object, "over 1000000 values");
    let cut_dumps = b"\xF0\x42\x30\x58\x4C".repeat(2_000);
    refuses("ms2000 list it.syx", cut_dumps, "1000 damaged dumps");
    let long = [&b"\xF0\x7D\x03\x73\x01"[..], &[0; 4_096], b"\xF7"].concat();
    refuses("convert it.syx", long, "the message is too long");

    // A note after 8 years, at a tick a second.
    let folder = Folder::new();
    let track = b"MThd\0\0\0\x06\0\0\0\x01\0\x01MTrk\0\0\0\x07\xFF\xFF\xFF\x7F\x90\x3C\x40";
    folder.write("it.mid", track);
    let line = "run --midi it.mid --out /dev/null";
    says(&folder, line, 1, "past the limit of 86400 s");
}

#[test]
fn a_refusal_does_not_repeat_a_huge_name() {
    let text = format!("[[slot]]\neffect = '{}'", "delay".repeat(20_000));
    refuses("convert it.toml", text, "the nearest is `delay`");
}
