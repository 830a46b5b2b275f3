//! The modules for vMIDI cables.

use stomprack_files::midi::{self, Event, Time};
use stomprack_rack::modules::{self, MonitorView};
use vmidi::Message;

use crate::support::{Rig, SECOND, assert_near, dump, rises};

#[test]
fn every_module_that_passes_messages_passes_a_64_kb_sysex() {
    for kind in ["channel", "cc_mapper", "cc_to_note", "repeater", "monitor"] {
        let mut rig = Rig::through(kind, "");
        rig.send(&dump(65_536)).play(SECOND);
        assert!(rig.messages() == [dump(65_536)], "{kind}");
    }
}

#[test]
fn channel_filters_moves_splits_and_ends_a_note_where_it_began() {
    let mut rig = Rig::through(
        "channel",
        "channel = 2, to_channel = 5, transpose = 7, split = 48",
    );
    rig.send(&[0x90, 60, 1])
        .send(&[0x91, 47, 2])
        .send(&[0x91, 60, 3])
        .send(&[0x91, 125, 4])
        .send(&[0xB1, 1, 5]);
    assert_eq!(rig.messages(), [[0x94, 67, 3], [0xB4, 1, 5]]);
    rig.turn("it", "transpose", 0.0)
        .turn("it", "channel", 9.0)
        .send(&[0x81, 60, 0]);
    assert_eq!(rig.messages(), [[0x84, 67, 0]]);
}

#[test]
fn the_merger_sorts_by_kind() {
    for (output, wanted) in [
        ("channel", &[0xC0, 1][..]),
        ("system", &[0xF8]),
        ("sysex", &[0xF0, 1, 0xF7]),
    ] {
        let cables = format!("midi_in.vmidi > merger.in_3, merger.{output} > midi_out.vmidi");
        let mut rig = Rig::new(
            "type = 'midi_in'\ntype = 'merger'\ntype = 'midi_out'",
            &cables,
        );
        assert_eq!(
            rig.send(&[0xC0, 1])
                .send(&[0xF8])
                .send(&[0xF0, 1, 0xF7])
                .messages(),
            [wanted]
        );
    }
}

#[test]
fn the_cc_mapper_renumbers_scales_and_fans_out() {
    let mut rig = Rig::through(
        "cc_mapper",
        "from_1 = 11, to_1 = 70, from_2 = 11, to_2 = 71, low_2 = 100, high_2 = 20",
    );
    rig.send(&[0xB3, 11, 127]).send(&[0xB3, 12, 9]);
    assert_eq!(
        rig.messages(),
        [[0xB3, 70, 127], [0xB3, 71, 20], [0xB3, 12, 9]]
    );
}

#[test]
fn each_press_of_either_kind_of_footswitch_is_a_note() {
    let mut rig = Rig::through("cc_to_note", "count = 2");
    rig.send(&[0xB0, 81, 127])
        .send(&[0xB0, 81, 0])
        .send(&[0xB0, 80, 127])
        .send(&[0xB0, 80, 127])
        .send(&[0xB0, 82, 127]);
    let wanted = [
        [0x90, 61, 100],
        [0x80, 61, 0],
        [0x90, 60, 100],
        [0x80, 60, 0],
        [0x90, 60, 100],
        [0xB0, 82, 127],
    ];
    assert_eq!(rig.messages(), wanted);
}

#[test]
fn the_repeater_repeats_or_thins_controllers_but_not_data_entry() {
    let mut rig = Rig::through("repeater", "");
    rig.send(&[0xB0, 7, 9]).send(&[0xB0, 6, 1]).play(SECOND);
    assert_eq!(
        rig.messages(),
        [[0xB0, 7, 9], [0xB0, 6, 1], [0xB0, 7, 9], [0xB0, 7, 9]]
    );
    rig.turn("it", "mode", 1.0)
        .send(&[0xB0, 7, 9])
        .send(&[0xB0, 6, 1])
        .send(&[0xB0, 7, 8])
        .play(SECOND);
    assert_eq!(rig.messages(), [[0xB0, 6, 1], [0xB0, 7, 8]]);
}

#[test]
fn midi_to_cv_plays_the_newest_key_with_bend_and_sustain() {
    let cables = "midi_in.vmidi > it.vmidi, it.pitch > audio_out.left, it.gate > audio_out.right";
    let mut rig = Rig::new(
        "type = 'midi_in'\nid = 'it', type = 'midi_to_cv'\ntype = 'audio_out'",
        cables,
    );
    let steps = [
        ([0x90, 72, 9], 12.0, 10.0),
        ([0x90, 48, 9], -12.0, 10.0),
        ([0x90, 48, 0], 12.0, 10.0),
        ([0xE0, 0, 0], 10.0, 10.0),
        ([0xB0, 64, 127], 10.0, 10.0),
        ([0x80, 72, 0], 10.0, 10.0),
        ([0xB0, 64, 0], 10.0, 0.0),
    ];
    for (frame, (message, semitones, gate)) in steps.into_iter().enumerate() {
        rig.send(&message).play(1);
        assert_near(rig.left[frame] * 12.0, semitones, 1e-4);
        assert_eq!(rig.right[frame], gate);
    }
}

#[test]
fn voltages_become_a_controller_an_nrpn_and_notes_and_come_back() {
    let modules = "type = 'audio_in'\nid = 'it', type = 'cv_to_midi', channel = 2, nrpn = 130\ntype = 'midi_out'
        id = 'back', type = 'midi_to_cv', nrpn = 130\ntype = 'audio_out'";
    let cables = "audio_in.left > it.cc, audio_in.left > it.nrpn, audio_in.left > it.pitch, audio_in.left > it.gate,
        it.vmidi > midi_out.vmidi, it.vmidi > back.vmidi, back.nrpn > audio_out.left, back.cc_1 > audio_out.right";
    let mut rig = Rig::new(modules, cables);
    rig.feed(&[0.4; 1000]);
    // 2 V is a fifth of the range, which is 25 of 127 and 3,277 of 16,383, and two octaves up.
    let wanted = [
        [0xB1, 1, 25],
        [0xB1, 99, 1],
        [0xB1, 98, 2],
        [0xB1, 6, 25],
        [0xB1, 38, 77],
        [0x91, 84, 102],
        [0x81, 84, 0],
    ];
    assert_eq!(rig.messages(), wanted);
    assert_near(rig.left[999], 2.0, 0.001);
    assert_near(rig.right[999], 2.0, 0.04);
}

#[test]
fn cv_becomes_set_param_only_when_it_changes() {
    let cables = "audio_in.left > it.cv, it.vmidi > midi_out.vmidi";
    let mut rig = Rig::new(
        "type = 'audio_in'\nid = 'it', type = 'cv_to_sysex', slot = 3, knob = 2\ntype = 'midi_out'",
        cables,
    );
    rig.feed(&[1.0; 4800])
        .feed(&[9.0; 4800])
        .turn("it", "fine", 1.0)
        .feed(&[0.5; 100]);
    let wanted: [&[u8]; 3] = [
        &[0xF0, 0x7D, 3, 0x20, 2, 1, 64, 0xF7],
        &[0xF0, 0x7D, 3, 0x20, 2, 1, 127, 0xF7],
        &[0xF0, 0x7D, 3, 0x60, 2, 1, 0, 32, 0xF7],
    ];
    assert_eq!(rig.messages(), wanted);
}

#[test]
fn the_monitor_explains_messages_and_hides_the_clock() {
    let mut rig = Rig::through("monitor", "");
    rig.play(SECOND / 2)
        .send(&[0xF8])
        .send(&[0xF0, 0x7D, 3, 0x20, 2, 1, 64, 0xF7])
        .play(100);
    let lines = rig.handle.companion::<MonitorView>("it").unwrap().lines();
    assert_eq!(lines.len(), 1);
    assert!(
        lines[0].starts_with("0.500 s") && lines[0].to_lowercase().contains("set_param"),
        "{lines:?}"
    );
}

#[test]
fn the_midi_player_is_on_time_loops_and_releases_its_notes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Heß é 音.mid");
    let event = |(frame, bytes): (u64, [u8; 3])| {
        Event::new(
            Time::from_frame(frame, 48_000),
            Message::parse(&bytes).unwrap(),
        )
        .unwrap()
    };
    midi::write(
        &path,
        &[(100, [0x90, 60, 9]), (9000, [0x80, 60, 5])].map(event),
        48_000,
    )
    .unwrap();
    let modules = format!(
        "id = 'it', type = 'midi_player', loop = true, file = '{}'\ntype = 'midi_out'\ntype = 'audio_out'",
        path.display()
    );
    let mut rig = Rig::new(
        &modules,
        "it.vmidi > midi_out.vmidi, it.end > audio_out.left",
    );
    rig.play(10_000).turn("it", "play", 0.0).play(SECOND);
    let wanted = [
        (100, [0x90, 60, 9]),
        (9000, [0x80, 60, 5]),
        (9100, [0x90, 60, 9]),
        (10_000, [0x80, 60, 0]),
    ];
    assert_eq!(
        rig.sent,
        wanted.map(|(frame, bytes)| (frame, bytes.to_vec()))
    );
    assert_eq!(rises(&rig.left, 1.0), [9000]);
}

#[test]
fn every_module_takes_any_message_at_every_input() {
    for kind in modules::ALL {
        for input in kind.inputs.iter().filter(|port| port.is_vmidi()) {
            let modules = format!(
                "id = 'source', type = 'midi_in'\nid = 'it', type = '{}'",
                kind.key
            );
            let mut rig = Rig::new(&modules, &format!("source.vmidi > it.{}", input.key));
            for status in (0x80..=0xFF).filter(|status| ![0xF0, 0xF7].contains(status)) {
                rig.send(&[status, 0, 0]).send(&[status, 127, 127]);
            }
            rig.send(&[0xF0, 0xF7]).send(&dump(5000)).play(4096);
            assert_eq!(
                rig.handle.lights("it").unwrap().dropped(),
                0,
                "{}",
                kind.key
            );
        }
    }
}
