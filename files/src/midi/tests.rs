use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

const INQUIRY: [u8; 6] = [0xF0, 0x7E, 0x7F, 6, 1, 0xF7];
/// 96 ticks in a quarter note.
const METRICAL: [u8; 2] = [0, 96];

fn parsed(bytes: &[u8]) -> Result<MidiFile> {
    parse(Path::new("f"), bytes)
}

fn warnings(file: &MidiFile) -> Vec<String> {
    file.warnings.iter().map(Error::to_string).collect()
}

fn frames(file: &MidiFile) -> Vec<(u64, &[u8])> {
    file.events
        .iter()
        .map(|event| (event.time.frame(48_000), event.bytes()))
        .collect()
}

fn smf(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [
        &b"MThd\0\0\0\x06\0"[..],
        &[format, 0, tracks.len() as u8],
        &division,
    ]
    .concat();
    for track in tracks {
        bytes.extend([&b"MTrk"[..], &(track.len() as u32).to_be_bytes(), track].concat());
    }
    bytes
}

#[test]
fn junk_and_damage_in_a_dump_are_skipped_with_their_offsets() {
    let bytes = [
        &[1, 2][..],
        &INQUIRY,
        &[0xF0, 1, 0x90, 2, 0xF7],
        &INQUIRY,
        &[0xF0, 1],
    ]
    .concat();
    let file = parsed(&bytes).unwrap();
    assert_eq!(frames(&file), [(0, &INQUIRY[..]); 2]);
    assert_eq!(
        warnings(&file),
        [
            "f: byte 0: skipped 2 bytes outside F0…F7",
            "f: byte 10: 90 is not a data byte, so the SysEx that starts at byte 8 is damaged",
            "f: byte 19: the SysEx is cut short: it has no F7",
        ]
    );
    assert!(file.is_damaged);
}

#[test]
fn a_clock_byte_captured_within_a_dump_does_not_damage_it() {
    let file = parsed(&[0xF0, 0x7E, 0x7F, 0xF8, 6, 1, 0xF7]).unwrap();
    assert_eq!(
        (frames(&file), file.is_damaged),
        (vec![(0, &INQUIRY[..])], false)
    );
}

#[test]
fn a_file_with_nothing_to_read_is_an_error_unless_it_is_empty() {
    let error = |bytes| parsed(bytes).unwrap_err().to_string();
    assert_eq!(
        error(&[0xF0, 1]),
        "f: byte 0: the SysEx is cut short: it has no F7"
    );
    assert_eq!(
        error(b"<html>Not found</html>"),
        "f: holds no SysEx, and is not a MIDI file"
    );
    assert!(error(b"F0 7E\n7G F7").starts_with("f: line 2: `7G` is not hexadecimal"));
    assert!(error(b"RIFF....WAVE\xF0\x01\xF7").contains("audio"));
    assert!(parsed(&[]).unwrap().events.is_empty());
}

#[test]
fn hex_text_is_read_as_people_write_it() {
    let utf16: Vec<u8> = "\u{FEFF}F0 7E 7F\r\n06 01 F7\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let texts: [&[u8]; 8] = [
        b"00000000  f0 7e 7f  06 01  |.~...|\n00000005  f7  |.|",
        b"00000000: f07e 7f06 01  .~...\n00000005: f7   .",
        b"0000: F0 7E 7F\n0003: 06 01 F7",
        b"f07e7f\n0601f7",
        "# 🎸\n{0xF0, 0x7E, 0x7F, 0x6, 0x1, 0xF7}; // inquiry".as_bytes(),
        b"F0h 7Eh 7Fh 06h 01h F7h ; caf\xE9",
        b"$F0-$7E-$7F-$06-$01-$F7",
        &utf16,
    ];
    for text in texts {
        let file = parsed(text).unwrap();
        assert_eq!(
            (frames(&file), warnings(&file)),
            (vec![(0, &INQUIRY[..])], vec![])
        );
    }
}

#[test]
fn one_tracks_tempo_changes_time_the_others() {
    // A beat at 120 BPM, then beats of a quarter of a second.
    let conductor = [96, 0xFF, 0x51, 3, 0x03, 0xD0, 0x90];
    let file = parsed(&smf(1, METRICAL, &[&conductor, &[48, 0xC0, 1, 96, 2]])).unwrap();
    assert_eq!(
        frames(&file),
        [(12_000, &[0xC0, 1][..]), (24_000 + 6000, &[0xC0, 2])]
    );
}

#[test]
fn format_2_plays_its_tracks_in_turn_each_at_its_own_tempo() {
    let first = [0, 0xFF, 0x51, 3, 0x03, 0xD0, 0x90, 96, 0xFF, 0x2F, 0];
    let file = parsed(&smf(2, METRICAL, &[&first, &[96, 0xC0, 1]])).unwrap();
    assert_eq!(frames(&file)[0].0, 12_000 + 24_000);
}

#[test]
fn smpte_time_ignores_the_tempo() {
    let track = [0, 0xFF, 0x51, 3, 1, 0, 0, 120, 0xC0, 1];
    let frame = |rate: i8, ticks| {
        frames(&parsed(&smf(0, [rate.cast_unsigned(), ticks], &[&track])).unwrap())[0].0
    };
    assert_eq!(frame(-25, 40), 120 * 48);
    assert_eq!(frame(-29, 4), 48_048);
}

#[test]
fn a_split_sysex_is_joined_and_running_status_outlives_it() {
    let track = [
        0, 0xC0, 1, 0, 0xF0, 2, 0x7E, 0x7F, 1, 0xF7, 3, 6, 1, 0xF7, 0, 0xFF, 1, 0, 0, 2,
    ];
    let file = parsed(&smf(0, METRICAL, &[&track])).unwrap();
    assert_eq!(
        frames(&file),
        [(0, &[0xC0, 1][..]), (250, &INQUIRY), (250, &[0xC0, 2])]
    );
    assert!(file.warnings.is_empty());
}

#[test]
fn a_cut_midi_file_keeps_what_came_before() {
    let bytes = smf(0, METRICAL, &[&[0, 0xC0, 1, 0, 0x90, 60, 1]]);
    let file = parsed(&bytes[..bytes.len() - 1]).unwrap();
    assert_eq!(frames(&file), [(0, &[0xC0, 1][..])]);
    assert!(warnings(&file)[1].starts_with("f: byte 25: an event is cut short"));
    assert!(parsed(&smf(0, METRICAL, &[&[0, 0xF0, 1, 1]])).is_err());
    assert!(parsed(&smf(0, [0, 0], &[])).is_err());
}

/// A program and then three notes, a beat apart, with the End of Track a beat after the last.
const TUNE: [u8; 17] = [
    0, 0xC0, 5, 0, 0x90, 60, 100, 96, 62, 100, 96, 64, 100, 96, 0xFF, 0x2F, 0,
];

/// Checks that `bytes` give the same as two tracks of the tune, with a warning.
#[track_caller]
fn assert_mended(bytes: &[u8], warning: &str) {
    let clean = parsed(&smf(1, METRICAL, &[&TUNE, &TUNE])).unwrap();
    assert_eq!((clean.events.len(), warnings(&clean)), (8, vec![]));
    let file = parsed(bytes).unwrap();
    assert_eq!((&file.events, file.length), (&clean.events, clean.length));
    let found = warnings(&file).join("\n");
    assert!(found.contains(warning) && !file.is_damaged, "{found}");
}

#[test]
fn a_value_over_127_is_clipped_and_the_rest_of_the_track_is_read() {
    let track = [&[0, 0xB0, 7, 0xFF][..], &TUNE].concat();
    let file = parsed(&smf(0, METRICAL, &[&track])).unwrap();
    assert_eq!(
        (file.events.len(), file.events[0].bytes()),
        (5, &[0xB0, 7, 127][..])
    );
    assert_eq!(
        warnings(&file),
        ["f: byte 22: a value over 127 is read as 127"]
    );
}

#[test]
fn a_wrong_length_in_any_chunk_costs_no_notes() {
    let clean = smf(1, METRICAL, &[&TUNE, &TUNE]);
    let second_track = 22 + TUNE.len();
    let over_both = (2 * TUNE.len() + 8) as u32;
    for (field, right) in [(4, 6), (18, 17), (second_track + 4, 17)] {
        for length in [0, 1, 5, 7, 13, 16, 18, 21, 25, over_both, 1_000, u32::MAX] {
            assert_ne!(length, right);
            let mut bytes = clean.clone();
            bytes[field..field + 4].copy_from_slice(&length.to_be_bytes());
            assert_mended(&bytes, "length is wrong");
        }
    }
}

#[test]
fn stray_bytes_round_the_chunks_cost_no_notes() {
    let clean = smf(1, METRICAL, &[&TUNE, &TUNE]);
    for at in [0, 14, 22 + TUNE.len(), clean.len()] {
        for stray in [
            &b"\0"[..],
            b"\r\n",
            b"\x1A\x1A\x1A",
            b"made with a sequencer",
        ] {
            assert_mended(
                &[&clean[..at], stray, &clean[at..]].concat(),
                "outside the tracks",
            );
        }
    }
    let led_by_data = [&[0, 1, 2][..], &TUNE].concat();
    assert_mended(&smf(1, METRICAL, &[&led_by_data, &TUNE]), "stray bytes");
    assert_mended(
        &smf(1, METRICAL, &[&TUNE[..16], &TUNE]),
        "lacks its last byte",
    );
}

#[test]
fn a_stray_byte_between_events_costs_no_note_and_invents_none() {
    let notes: [&[u8]; 5] = [
        &[0, 0x90, 60, 100],
        &[16, 0x80, 60, 0],
        &[0x81, 0x40, 0x90, 62, 100],
        &[16, 0x80, 62, 0],
        &[0, 0xFF, 0x2F, 0],
    ];
    let clean = parsed(&smf(0, METRICAL, &[&notes.concat()])).unwrap();
    for at in [0, 1, 3] {
        let track = [notes[..at].concat(), vec![0], notes[at..].concat()].concat();
        let file = parsed(&smf(0, METRICAL, &[&track])).unwrap();
        assert_eq!(file.events, clean.events, "{at}");
        assert!(warnings(&file)[0].ends_with("skipped stray bytes before an event"));
    }
}

#[test]
fn a_status_byte_within_a_sysex_becomes_no_message() {
    for data in [[0x43, 0x10, 0xFF, 0, 0xF7], [0x43, 0x90, 60, 64, 0xF7]] {
        let track = [&[0, 0xF0, 5][..], &data, &TUNE].concat();
        let file = parsed(&smf(0, METRICAL, &[&track])).unwrap();
        assert_eq!(
            file.events,
            parsed(&smf(0, METRICAL, &[&TUNE])).unwrap().events
        );
        assert!(file.is_damaged && warnings(&file)[0].contains("a byte over 127"));
    }
}

#[test]
fn other_chunks_and_text_that_spells_a_track_are_no_damage() {
    let named = [&b"\0\xFF\x03\x04MTrk"[..], &TUNE].concat();
    let clean = smf(1, METRICAL, &[&named, &TUNE]);
    let other = b"XFIH\0\0\0\x02ab";
    let file = parsed(&[&clean[..14], other, &clean[14..], other].concat()).unwrap();
    assert_eq!((file.events.len(), warnings(&file)), (8, vec![]));
}

#[test]
fn a_file_lasts_until_its_last_end_of_track() {
    let file = parsed(&smf(1, METRICAL, &[&TUNE, &[0, 0xFF, 0x2F, 0]])).unwrap();
    assert_eq!(file.length.seconds(), 1.5);
}

#[test]
fn a_midi_file_is_found_within_riff_and_macbinary() {
    let inner = smf(0, METRICAL, &[&[0, 0xC0, 1]]);
    let riff = [
        &b"RIFF\0\0\0\0RMIDDISP\x01\0\0\0x\0data"[..],
        &(inner.len() as u32).to_le_bytes(),
        &inner,
    ]
    .concat();
    for bytes in [riff, [&[0; 128], &inner[..]].concat()] {
        assert_eq!(frames(&parsed(&bytes).unwrap()), [(0, &[0xC0, 1][..])]);
    }
}

#[test]
fn a_written_midi_file_keeps_every_frame_and_message() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.MID");
    for rate in [11_025, 44_100, 48_000, 192_000] {
        let messages: [(u64, &[u8]); 4] = [
            (0, &[0xFF]),
            (1, &INQUIRY),
            (16_385, &[0xB0, 1, 2]),
            (1 << 30, &[0xF2, 1, 2]),
        ];
        let events = messages.map(|(frame, bytes)| {
            Event::new(
                Time::from_frame(frame, rate),
                Message::parse(bytes).unwrap(),
            )
            .unwrap()
        });
        assert_eq!(write(&path, &events, rate), Ok(None));
        assert_eq!(read(&path).unwrap().events, events);
    }
}

#[test]
fn a_written_dump_warns_of_what_it_cannot_hold() {
    let folder = tempfile::tempdir().unwrap();
    let events = [Message::SysEx(&INQUIRY), vmidi::Short::Clock.into()]
        .map(|message| Event::new(Time::ZERO, message).unwrap());
    for name in ["out.syx", "out.hex"] {
        let path = folder.path().join(name);
        assert!(
            write(&path, &events, 48_000)
                .unwrap()
                .unwrap()
                .cause()
                .contains("lacks 1 of")
        );
        assert_eq!(read(&path).unwrap().events, events[..1]);
    }
    assert!(write(&folder.path().join("out.wav"), &events, 48_000).is_err());
}

proptest! {
    #[test]
    fn any_bytes_give_well_formed_messages_or_an_error(format in 0..3u8, division: [u8; 2], noise in vec(any::<u8>(), 0..60)) {
        let wrapped = [b"MThd", &noise[..]].concat();
        for bytes in [smf(format, division, &[&noise, &noise]), wrapped, noise] {
            let events = parsed(&bytes).map(|file| file.events).unwrap_or_default();
            prop_assert!(events.iter().all(|event| Message::parse(event.bytes()) == Some(event.message())));
            prop_assert!(events.is_sorted_by_key(|event| event.time.frame(48_000)));
        }
    }
}
