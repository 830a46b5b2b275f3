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
    let short = b"\xF0\x7E\x00\x06\x02\xF7";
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
fn another_programs_message_that_starts_like_the_pedals_passes_whole() {
    let folder = Folder::new();
    let dump = [b"\xF0\x7D\x03\x20\x01\xF7\xF0\x7D\x03verse two\0\xF7", DUMP].concat();
    folder.write("cues.syx", &dump);
    let printed = folder.run(&["decode", "cues.syx", "--json"]);
    assert!(
        printed
            .err
            .contains("cues.syx: message 1: is another program's")
    );
    folder.write("cues.jsonl", printed.out);
    folder.run(&["encode", "cues.jsonl", "again.syx"]);
    assert_eq!(folder.read("again.syx"), dump);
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

fn samples(folder: &Folder, name: &str) -> Vec<f32> {
    let reader = hound::WavReader::open(folder.path(name)).unwrap();
    reader.into_samples().map(Result::unwrap).collect()
}

#[test]
fn a_dump_crosses_a_cable_raw_or_scaled() {
    let folder = Folder::new();
    folder.write("in.syx", DUMP);
    folder.run(&["vmidi", "encode", "in.syx", "raw.wav"]);
    let words = [
        0xF0_7D03, 0x20_0102, 0x40_F700, 0xF0_7E7F, 0x06_01F7, 0xF0_4301,
    ]
    .map(|word| -word as f32);
    assert_eq!(
        samples(&folder, "raw.wav"),
        [&words[..], &[-0.25, -0xF7_0000 as f32, 0.0]].concat()
    );
    folder.run(&["vmidi", "decode", "raw.wav", "raw.syx"]);

    folder.run(&["vmidi", "encode", "in.syx", "scaled.wav", "--scaled"]);
    assert!(
        samples(&folder, "scaled.wav")
            .iter()
            .all(|sample| sample.abs() < 1.0)
    );
    folder.run(&["vmidi", "decode", "scaled.wav", "scaled.syx", "--scaled"]);
    assert_eq!(
        [folder.read("raw.syx"), folder.read("scaled.syx")],
        [DUMP; 2]
    );
    assert!(
        folder
            .run(&["vmidi", "decode", "scaled.wav", "none.syx"])
            .err
            .contains("--scaled")
    );
}

#[test]
fn a_midi_file_crosses_a_cable_on_time() {
    let folder = Folder::new();
    folder.write("in.jsonl", TIMED);
    folder.run(&["encode", "in.jsonl", "in.mid"]);
    folder.run(&["vmidi", "encode", "in.mid", "cable.wav", "--rate", "44100"]);
    assert_eq!(samples(&folder, "cable.wav")[11_025], -0x90_3C63 as f32);
    folder.run(&["vmidi", "decode", "cable.wav", "out.mid"]);
    assert_eq!(folder.run(&["decode", "out.mid", "--json"]).out, TIMED);
}

#[test]
fn one_channel_of_a_recording_is_read_and_its_damage_is_reported() {
    let folder = Folder::new();
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: 48_000,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(folder.path("in.wav"), spec).unwrap();
    for word in [0xF0_7D03, 0xF0_43F7, 0xF0_0102] {
        writer.write_sample(0.5_f32).unwrap();
        writer.write_sample(-word as f32).unwrap();
    }
    writer.finalize().unwrap();
    let printed = folder.run(&["vmidi", "decode", "in.wav", "out.syx", "--channel", "2"]);
    assert!(
        printed
            .err
            .contains("in.wav: frame 1: skipped a damaged message, and 2 in all")
    );
    assert_eq!(folder.read("out.syx"), [0xF0, 0x43, 0xF7]);
    assert!(
        folder
            .refuse(&["vmidi", "decode", "in.wav", "out.syx", "--channel", "3"])
            .contains("no channel 3")
    );
}

#[test]
fn a_cable_is_not_written_over_a_dump_or_for_days() {
    let folder = Folder::new();
    folder.write("in.syx", DUMP);
    assert!(
        folder
            .refuse(&["vmidi", "encode", "in.syx", "in.syx"])
            .contains(".wav")
    );
    assert_eq!(folder.read("in.syx"), DUMP);
    folder.write(
        "in.jsonl",
        r#"{"device":"midi","message":"stop","time":200000}"#,
    );
    folder.run(&["encode", "in.jsonl", "in.mid"]);
    assert!(
        folder
            .refuse(&["vmidi", "encode", "in.mid", "out.wav"])
            .contains("limit")
    );
}
