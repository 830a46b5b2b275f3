//! MIDI 1.0 and its recommended practices: pedals, channel mode messages, RPN 0 and End of Track.

use tempfile::TempDir;

use stomprack_rack::Edit;

use crate::support::{Rig, SECOND, assert_near, cable, rises};

const NOTE_ON: [u8; 3] = [0x90, 60, 100];
const NOTE_OFF: [u8; 3] = [0x80, 60, 0];
const SUSTAIN_DOWN: [u8; 3] = [0xB0, 64, 127];
const SUSTAIN_UP: [u8; 3] = [0xB0, 64, 0];
const ALL_SOUND_OFF: [u8; 3] = [0xB0, 120, 0];
const RESET_CONTROLLERS: [u8; 3] = [0xB0, 121, 0];
const ALL_NOTES_OFF: [u8; 3] = [0xB0, 123, 0];
const BEND_DOWN: [u8; 3] = [0xE0, 0, 0];
const NO_BEND: [u8; 3] = [0xE0, 0, 64];

/// MIDI to CV, with one of its outputs on the left.
fn voice(output: &str, knobs: &str) -> Rig {
    let modules =
        format!("type = 'midi_in'\ntype = 'audio_out'\nid = 'it', type = 'midi_to_cv', {knobs}");
    Rig::new(
        &modules,
        &format!("midi_in.vmidi > it.vmidi, it.{output} > audio_out.left"),
    )
}

/// The volts after `messages`.
fn after(rig: &mut Rig, messages: &[[u8; 3]]) -> f32 {
    for message in messages {
        rig.send(message);
    }
    *rig.play(64).left.last().unwrap()
}

fn is_open_after(messages: &[[u8; 3]]) -> bool {
    after(&mut voice("gate", ""), messages) > 5.0
}

#[test]
fn all_notes_off_and_the_mode_changes_give_way_to_the_sustain_pedal() {
    for controller in 123..=127 {
        let off = [0xB0, controller, 0];
        assert!(!is_open_after(&[NOTE_ON, off]));
        assert!(is_open_after(&[NOTE_ON, SUSTAIN_DOWN, off]));
        assert!(!is_open_after(&[NOTE_ON, SUSTAIN_DOWN, off, SUSTAIN_UP]));
        assert!(
            is_open_after(&[NOTE_ON, [0xB1, controller, 0]]),
            "another channel's"
        );
    }
    assert!(is_open_after(&[NOTE_ON, [0xB0, 122, 0]]), "Local Control");
}

#[test]
fn all_sound_off_ends_a_sustained_note_and_leaves_the_pedal_down() {
    assert!(!is_open_after(&[NOTE_ON, SUSTAIN_DOWN, ALL_SOUND_OFF]));
    assert!(is_open_after(&[
        SUSTAIN_DOWN,
        ALL_SOUND_OFF,
        NOTE_ON,
        NOTE_OFF
    ]));
}

#[test]
fn sostenuto_holds_only_the_note_that_was_down() {
    let down = [0xB0, 66, 127];
    assert!(is_open_after(&[NOTE_ON, down, NOTE_OFF]));
    assert!(!is_open_after(&[NOTE_ON, down, NOTE_OFF, [0xB0, 66, 0]]));
    assert!(!is_open_after(&[down, NOTE_ON, NOTE_OFF]));
}

#[test]
fn reset_all_controllers_does_what_rp_015_lists() {
    assert!(is_open_after(&[NOTE_ON, RESET_CONTROLLERS]));
    assert!(!is_open_after(&[
        NOTE_ON,
        SUSTAIN_DOWN,
        NOTE_OFF,
        RESET_CONTROLLERS
    ]));
    for (output, knobs, message, volts) in [
        ("pitch", "", BEND_DOWN, 0.0),
        ("pressure", "", [0xD0, 127, 0], 0.0),
        ("cc_1", "cc_1 = 1", [0xB0, 1, 127], 0.0),
        ("cc_1", "cc_1 = 11", [0xB0, 11, 0], 10.0),
        ("cc_1", "cc_1 = 7", [0xB0, 7, 127], 10.0),
        ("cc_1", "cc_1 = 74", [0xB0, 74, 127], 10.0),
    ] {
        assert_eq!(
            after(&mut voice(output, knobs), &[message, RESET_CONTROLLERS]),
            volts
        );
    }
}

#[test]
fn a_reset_or_a_bend_range_on_another_channel_changes_nothing() {
    let reset = [0xB1, 121, 0];
    assert!(is_open_after(&[NOTE_ON, SUSTAIN_DOWN, NOTE_OFF, reset]));
    let messages = [
        BEND_DOWN,
        [0xB1, 101, 0],
        [0xB1, 100, 0],
        [0xB1, 6, 12],
        reset,
    ];
    assert_near(12.0 * after(&mut voice("pitch", ""), &messages), -2.0, 1e-4);
}

#[test]
fn system_reset_ends_everything() {
    assert!(!is_open_after(&[NOTE_ON, SUSTAIN_DOWN, [0xFF, 0, 0]]));
}

#[test]
fn rpn_0_sets_the_bend_range_until_the_knob_is_turned() {
    let mut rig = voice("pitch", "");
    let mut semitones = |messages: &[[u8; 3]]| 12.0 * after(&mut rig, messages);
    assert_near(semitones(&[BEND_DOWN]), -2.0, 1e-4);
    assert_near(
        semitones(&[[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12]]),
        -12.0,
        1e-4,
    );
    assert_near(semitones(&[[0xB0, 38, 50]]), -12.5, 1e-4);
    assert_near(semitones(&[[0xB0, 96, 0]]), -12.51, 1e-4);
    // The reset keeps the range, and selects no parameter.
    assert_near(
        semitones(&[RESET_CONTROLLERS, [0xB0, 6, 1], BEND_DOWN]),
        -12.51,
        1e-4,
    );
    rig.turn("it", "bend", 7.0);
    assert_near(12.0 * after(&mut rig, &[]), -7.0, 1e-4);
}

#[test]
fn a_cable_that_is_pulled_out_lifts_its_sustain_pedal() {
    let mut rig = voice("gate", "");
    assert_eq!(after(&mut rig, &[NOTE_ON, SUSTAIN_DOWN]), 10.0);
    rig.edit([Edit::Disconnect(cable("midi_in.vmidi > it.vmidi"))]);
    assert_eq!(after(&mut rig, &[]), 0.0);
}

#[test]
fn the_repeater_forgets_what_a_reset_has_undone() {
    let volume = [0xB0, 7, 9];
    let mut rig = Rig::through("repeater", "");
    rig.send(&SUSTAIN_DOWN)
        .send(&volume)
        .send(&RESET_CONTROLLERS)
        .messages();
    assert_eq!(rig.play(SECOND / 2).messages(), [volume]);
    assert_eq!(rig.send(&[0xFF]).play(SECOND).messages(), [[0xFF]]);

    let mut rig = Rig::through("repeater", "mode = 'thin'");
    let sent = [
        SUSTAIN_DOWN,
        RESET_CONTROLLERS,
        SUSTAIN_DOWN,
        ALL_NOTES_OFF,
        ALL_NOTES_OFF,
    ];
    for message in sent {
        rig.send(&message);
    }
    assert_eq!(rig.messages(), sent);
}

#[test]
fn no_module_swallows_a_channel_mode_message() {
    let mut rig = Rig::through("cc_to_note", "controller = 80, count = 128");
    rig.send(&[0xB0, 80, 127])
        .send(&[0xB0, 122, 127])
        .send(&RESET_CONTROLLERS);
    assert_eq!(
        rig.messages(),
        [NOTE_ON, [0xB0, 122, 127], NOTE_OFF, RESET_CONTROLLERS]
    );
    let mut rig = Rig::through("cc_mapper", "from_1 = 123");
    assert_eq!(
        rig.send(&ALL_NOTES_OFF).messages(),
        [[0xB0, 1, 0], ALL_NOTES_OFF]
    );
}

#[test]
fn channel_ends_pedals_and_notes_on_the_channel_where_they_began() {
    let mut rig = Rig::through("channel", "");
    rig.send(&NOTE_ON).send(&SUSTAIN_DOWN).messages();
    rig.turn("it", "to_channel", 2.0)
        .send(&SUSTAIN_UP)
        .send(&ALL_NOTES_OFF);
    assert_eq!(
        rig.messages(),
        [SUSTAIN_UP, [0xB1, 64, 0], NOTE_OFF, [0xB1, 123, 0]]
    );
}

/// A MIDI Player with a clip of half a second, which plays `messages` at its start.
fn player(folder: &TempDir, knobs: &str, messages: &[[u8; 3]]) -> Rig {
    let mut track = Vec::new();
    for message in messages {
        track.extend([&[0], &message[..]].concat());
    }
    track.extend([96, 0xFF, 0x2F, 0]);
    let header = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0";
    let path = folder.path().join("clip.mid");
    std::fs::write(&path, [header, &[track.len() as u8][..], &track].concat()).unwrap();
    let file = path.display();
    let modules = format!(
        "type = 'midi_out'\ntype = 'audio_out'\nid = 'it', type = 'midi_player', file = '{file}', {knobs}"
    );
    Rig::new(
        &modules,
        "it.vmidi > midi_out.vmidi, it.end > audio_out.left",
    )
}

#[test]
fn a_clip_loops_at_its_end_of_track() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = player(&folder, "loop = true", &[NOTE_ON, NOTE_OFF]);
    rig.play(SECOND + 100);
    let starts = rig.sent.iter().filter(|(_, bytes)| *bytes == NOTE_ON);
    assert!(starts.map(|(frame, _)| *frame).eq([0, SECOND / 2, SECOND]));
    assert_eq!(rises(&rig.left, 1.0), [SECOND / 2, SECOND]);
}

#[test]
fn a_player_leaves_nothing_set_when_it_pauses_loops_or_ends() {
    let folder = tempfile::tempdir().unwrap();
    let gestures = [
        [0xB0, 1, 90],
        [0xB0, 11, 20],
        [0xB0, 16, 5],
        SUSTAIN_DOWN,
        BEND_DOWN,
    ];
    let clip = [&gestures[..], &[[0xB0, 7, 80], NOTE_ON]].concat();
    let rests = [
        [0xB0, 1, 0],
        [0xB0, 11, 127],
        SUSTAIN_UP,
        NO_BEND,
        RESET_CONTROLLERS,
    ];
    let ending = [&[NOTE_OFF], &rests[..]].concat();

    let mut rig = player(&folder, "", &clip);
    assert_eq!(rig.messages(), clip);
    assert_eq!(rig.turn("it", "play", 0.0).messages(), ending);
    assert_eq!(rig.turn("it", "play", 1.0).messages(), gestures);
    assert_eq!(rig.play(SECOND).messages(), rests);

    let mut rig = player(&folder, "loop = true", &clip);
    assert_eq!(
        rig.play(SECOND / 2).messages(),
        [&clip[..], &ending, &clip].concat()
    );
}

#[test]
fn a_player_leaves_the_pedals_snapshot_and_knobs_as_its_file_set_them() {
    let folder = tempfile::tempdir().unwrap();
    let cues = [[0xB0, 69, 1], [0xB0, 70, 99]];
    assert_eq!(player(&folder, "", &cues).play(SECOND).messages(), cues);
}
