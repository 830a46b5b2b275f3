//! Cables, feedback, and edits while playing.

use stomprack_rack::{Context, Edit, ModuleSpec, STEP, Solo};

use crate::support::{Rig, SECOND, assert_near, cable, dump, peak};

const THROUGH: &str = "type = 'audio_in'\ntype = 'audio_out'";

#[test]
fn cables_into_one_input_are_summed_and_a_right_input_follows_the_left() {
    let mut rig = Rig::new(
        THROUGH,
        "audio_in.left > audio_out.left, audio_in.right > audio_out.left",
    );
    rig.feed(&[0.25, -0.5, f32::NAN]);
    assert_eq!(rig.left, [2.5, -5.0, 0.0]);
    assert_eq!(rig.right, rig.left);
}

#[test]
fn a_feedback_cable_delays_by_one_step_at_any_block_size() {
    for block in [1, 48, 64, 1000] {
        let modules = format!("{THROUGH}\nid = 'half', type = 'attenuverter', gain = 50");
        let mut rig = Rig::new(
            &modules,
            "audio_in.left > half.in, half.out > half.in, half.out > audio_out.left",
        );
        rig.block = block;
        rig.feed(&[0.0, 1.0]).play(3 * STEP - 2);
        let heard: Vec<_> = rig
            .left
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, volts)| *volts != 0.0)
            .collect();
        assert_eq!(heard, [(1, 2.5), (1 + STEP, 1.25), (1 + 2 * STEP, 0.625)]);
    }
}

#[test]
fn a_runaway_loop_stays_finite() {
    let modules = "type = 'audio_out'\nid = 'up', type = 'attenuverter', gain = 200, offset = 1";
    let mut rig = Rig::new(modules, "up.out > up.in, up.out > audio_out.left");
    assert_eq!(peak(&rig.play(SECOND).left), 1000.0);
}

#[test]
fn a_message_circles_a_vmidi_loop_once_a_step() {
    let mut rig = Rig::through("channel", "transpose = 1");
    rig.edit([Edit::Connect(cable("it.vmidi > it.vmidi"))])
        .play(10);
    rig.send(&[0x80, 124, 0]).play(SECOND / 10);
    let wanted = [0, 1, 2].map(|lap| (10 + lap * STEP, vec![0x80, 125 + lap as u8, 0]));
    assert_eq!(rig.sent, wanted);
}

#[test]
fn modules_and_cables_come_and_go_without_a_click() {
    let tone = |id: &str| {
        let mut tone = ModuleSpec::new(id, "oscillator").unwrap();
        tone.set_knob("frequency", 110.0).unwrap();
        [
            Edit::Add(tone),
            Edit::Connect(cable(&format!("{id}.sine > audio_out.left"))),
        ]
    };
    let mut rig = Rig::new("type = 'audio_out'", "");
    rig.play(100).edit(tone("a")).play(2011);
    assert_near(peak(&rig.left), 5.0, 0.01);
    rig.edit(tone("b"))
        .play(77)
        .edit([Edit::Remove("a".into())])
        .play(1500);
    rig.turn("audio_out", "level", -20.0).play(900);
    rig.edit([Edit::Remove("audio_out".into())]).play(2000);
    assert_eq!(peak(&rig.left[rig.left.len() - 1000..]), 0.0);
    rig.document.undo();
    rig.handle.sync(rig.document.rack());
    rig.play(2000);
    assert_near(peak(&rig.left[rig.left.len() - 1000..]), 0.5, 0.01);
    // The tone itself bends by 0.001 V a frame squared, and a cut would by up to 5 V.
    let bends: Vec<_> = rig
        .left
        .windows(3)
        .map(|three| three[0] - 2.0 * three[1] + three[2])
        .collect();
    assert!(peak(&bends) < 0.02, "{}", peak(&bends));
}

#[test]
fn an_edit_leaves_the_other_modules_untouched() {
    let start = || {
        Rig::new(
            "type = 'oscillator'\ntype = 'audio_out'",
            "oscillator.saw > audio_out.left",
        )
    };
    let (mut edited, mut still) = (start(), start());
    edited
        .play(1000)
        .edit([Edit::Add(ModuleSpec::new("new", "pedal").unwrap())]);
    edited
        .edit([Edit::Connect(cable("oscillator.saw > new.left"))])
        .play(1000);
    edited.edit([Edit::Remove("new".into())]).play(2000);
    assert_eq!(edited.left, still.play(4000).left);
}

#[test]
fn pulling_a_vmidi_cable_releases_its_notes() {
    let mut rig = Rig::through("monitor", "");
    rig.send(&[0x92, 60, 100])
        .send(&[0x92, 62, 100])
        .send(&[0x82, 60, 0])
        .messages();
    rig.edit([Edit::Disconnect(cable("midi_in.vmidi > it.vmidi"))]);
    assert_eq!(rig.messages(), [[0x82, 62, 0]]);
}

#[test]
fn a_long_dump_crosses_five_modules_whole_among_notes_and_clock() {
    let modules = "type = 'midi_in'\ntype = 'clock'\ntype = 'cv_to_midi'\ntype = 'midi_out'
        type = 'merger'\ntype = 'channel', transpose = 12\ntype = 'cc_mapper'\ntype = 'repeater'\ntype = 'monitor'";
    let cables = "clock.pulse > cv_to_midi.gate, midi_in.vmidi > merger.in_1, cv_to_midi.vmidi > merger.in_2,
        merger.vmidi > channel.vmidi, clock.vmidi > channel.vmidi, channel.vmidi > cc_mapper.vmidi,
        cc_mapper.vmidi > repeater.vmidi, repeater.vmidi > monitor.vmidi, monitor.vmidi > midi_out.vmidi";
    for length in [37_163, 100_000] {
        let mut rig = Rig::new(modules, cables);
        rig.play(500).send(&dump(length)).play(6 * SECOND - 500);
        let with = |status| rig.sent.iter().filter(move |(_, bytes)| bytes[0] == status);
        assert!(with(0xF0).map(|(_, bytes)| bytes).eq([&dump(length)]));
        // Eighth notes and 24 ticks a beat, at 120 BPM.
        assert_eq!(
            [0x90, 0x80, 0xF8].map(|status| with(status).count()),
            [24, 24, 288]
        );
        assert!(with(0x90).all(|(_, bytes)| bytes[1] == 72));
        assert!(
            with(0xF8)
                .enumerate()
                .all(|(tick, (frame, _))| frame - tick * 1000 < 100)
        );
        assert_eq!(rig.notices, []);
    }
}

#[test]
fn a_flood_drops_whole_messages_and_says_so() {
    let mut rig = Rig::through("monitor", "");
    (0..4).for_each(|_| _ = rig.send(&dump(200_000)));
    rig.play(6 * SECOND);
    assert_eq!(rig.messages(), [dump(200_000), dump(200_000)]);
    assert_eq!(rig.handle.lights("midi_in").unwrap().dropped(), 2);
    assert!(
        rig.notices[0]
            .to_string()
            .starts_with("module `midi_in`: dropped")
    );
}

#[test]
fn a_module_plays_alone_a_frame_at_a_time_as_it_does_in_a_rack() {
    let mut rig = Rig::new(
        "type = 'lfo', rate = 30\ntype = 'audio_out'",
        "lfo.out > audio_out.left",
    );
    let spec = rig.document.rack().module("lfo").unwrap().clone();
    let (mut solo, ..) = Solo::new(&spec, "".as_ref(), &Context::offline()).unwrap();
    for &wanted in &rig.play(2000).left {
        let mut out = [0.0];
        solo.process(1, &[], &mut [&mut out], &mut |_, _| {});
        assert_eq!(out[0] / 5.0 * 5.0, wanted);
    }
}
