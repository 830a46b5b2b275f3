//! `decode`, `encode` and `vmidi`.

use crate::support::Folder;

/// A SET_PARAM, a Device Inquiry and another maker's message, which has a zero word.
const DUMP: &[u8] =
    b"\xF0\x7D\x03\x20\x01\x02\x40\xF7\xF0\x7E\x7F\x06\x01\xF7\xF0\x43\x01\0\0\0\xF7";
const TIMED: &str = concat!(
    r#"{"device":"midi","message":"note_on","channel":1,"key":60,"velocity":99,"time":0.25}"#,
    "\n",
    r#"{"device":"midi","message":"clock","time":0.5}"#,
    "\n",
);

#[test]
fn a_dump_is_explained_and_its_json_gives_the_same_bytes() {
    let folder = Folder::new();
    folder.write("in.syx", DUMP);
    assert_eq!(
        folder
            .run(&["decode", "in.syx"])
            .out
            .lines()
            .collect::<Vec<_>>(),
        [
            "pedal set_param: sender 3, slot 1, id 2, value 64",
            "universal device_inquiry: device_id 127",
            "unknown sysex: 7 bytes, F0 43 01 00 00 00 F7",
        ]
    );
    folder.write("in.jsonl", folder.run(&["decode", "in.syx", "--json"]).out);
    folder.run(&["encode", "in.jsonl", "out.syx"]);
    assert_eq!(folder.read("out.syx"), DUMP);
}

#[test]
fn a_midi_file_keeps_its_times() {
    let folder = Folder::new();
    folder.write("in.jsonl", TIMED);
    folder.run(&["encode", "in.jsonl", "out.mid"]);
    assert_eq!(folder.run(&["decode", "out.mid", "--json"]).out, TIMED);
}

#[test]
fn damage_is_a_warning_unless_nothing_else_is_left() {
    let folder = Folder::new();
    let short = b"\xF0\x7D\x03\x20\x01\xF7";
    folder.write("some.syx", [DUMP, short, b"\xF0\x01"].concat());
    let printed = folder.run(&["decode", "some.syx"]);
    assert_eq!(printed.out.lines().count(), 3);
    assert!(
        printed.err.contains("some.syx: byte 27") && printed.err.contains("some.syx: message 4")
    );
    folder.write("all.syx", short);
    assert!(
        folder
            .refuse(&["decode", "all.syx"])
            .contains("all.syx: message 1: the message is cut short")
    );
}

#[test]
fn bad_or_empty_json_leaves_the_output_alone() {
    let folder = Folder::new();
    folder.write("out.syx", DUMP);
    for (text, words) in [
        (format!("{TIMED}{{}}"), "in.jsonl: line 3: `device`"),
        (String::new(), "no messages"),
    ] {
        folder.write("in.jsonl", text);
        assert!(
            folder
                .refuse(&["encode", "in.jsonl", "out.syx"])
                .contains(words)
        );
        assert_eq!(folder.read("out.syx"), DUMP);
    }
}
