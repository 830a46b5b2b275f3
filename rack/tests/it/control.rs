//! The modules that make control voltages.

use stomprack_rack::Edit;

use crate::support::{Rig, SECOND, assert_near, cable, peak, rises};

fn rig(modules: &str, cables: &str) -> Rig {
    Rig::new(
        &format!(
            "type = 'audio_in'\ntype = 'audio_out'\ntype = 'midi_in'\ntype = 'midi_out'\n{modules}"
        ),
        cables,
    )
}

#[test]
fn the_lfo_is_a_sine_from_0_to_10_volts_and_doubles_its_rate_at_1_volt() {
    let mut rig = rig(
        "type = 'lfo', rate = 2",
        "audio_in.left > lfo.rate, lfo.out > audio_out.left",
    );
    for (frame, volts) in rig.feed(&[0.2; SECOND / 2]).left.iter().enumerate() {
        let phase = 4.0 * frame as f64 / SECOND as f64;
        assert_near(
            *volts,
            5.0 + 5.0 * (phase * std::f64::consts::TAU).sin() as f32,
            1e-4,
        );
    }
}

#[test]
fn the_envelope_keeps_its_times() {
    let envelope = "type = 'envelope', attack = 10, decay = 100, sustain = 40, release = 50";
    let mut rig = rig(
        envelope,
        "audio_in.left > envelope.gate, envelope.out > audio_out.left",
    );
    rig.feed(&[1.0; SECOND / 2]).play(SECOND / 10);
    for (frame, volts) in [
        (239, 5.0),
        (479, 10.0),
        (480 + 4800, 4.06),
        (23_999, 4.0),
        (24_000 + 2400, 0.04),
    ] {
        assert_near(rig.left[frame], volts, 0.005);
    }
}

#[test]
fn the_follower_rises_to_the_level_and_falls_with_its_time_constant() {
    let cables = "audio_in.left > it.in, it.out > audio_out.left, it.gate > audio_out.right";
    let mut rig = rig(
        "id = 'it', type = 'envelope_follower', release = 100",
        cables,
    );
    rig.feed(&[-0.5; 4800]).play(SECOND / 2);
    assert_near(rig.left[4799], 5.0, 0.01);
    assert_near(rig.left[9599], 5.0 / std::f32::consts::E, 0.01);
    assert_eq!(
        [rig.right[100], rig.right[14_000], rig.right[17_000]],
        [10.0, 10.0, 0.0]
    );
}

#[test]
fn sample_and_hold_changes_only_on_a_trigger() {
    let cables = "audio_in.left > it.in, clock.beat > it.trigger, it.out > audio_out.left";
    let mut rig = rig(
        "type = 'clock'\nid = 'it', type = 'sample_and_hold'",
        cables,
    );
    let ramp: Vec<_> = (0..SECOND)
        .map(|frame| frame as f32 / SECOND as f32)
        .collect();
    rig.feed(&ramp).left.dedup();
    assert_eq!(rig.left, [0.0, 2.5]);
}

#[test]
fn the_clock_does_not_drift() {
    let mut rig = rig("type = 'clock', tempo = 133", "clock.beat > audio_out.left");
    let beats = rises(&rig.play(10 * SECOND).left, 1.0);
    assert_eq!(
        beats,
        (0..23)
            .map(|beat| (beat * 60 * SECOND).div_ceil(133))
            .collect::<Vec<_>>()
    );
}

#[test]
fn the_clock_sends_and_follows_midi_clock() {
    let modules = "id = 'lead', type = 'clock', tempo = 240\nid = 'follow', type = 'clock', division = '1/16'";
    let mut rig = rig(
        modules,
        "lead.vmidi > follow.vmidi, follow.vmidi > midi_out.vmidi, follow.pulse > audio_out.left",
    );
    rig.play(SECOND / 4)
        .turn("lead", "run", 0.0)
        .play(SECOND / 4);
    // The first tick follows the Start.
    assert_eq!(rises(&rig.left, 1.0), [1, 3000, 6000, 9000]);
    assert_eq!(
        rig.messages().concat(),
        [&[0xFA][..], &[0xF8; 24], &[0xFC]].concat()
    );
    rig.edit([Edit::Disconnect(cable("lead.vmidi > follow.vmidi"))])
        .play(SECOND / 4);
    assert_eq!(peak(&rig.left[SECOND / 2..]), 10.0);
}

#[test]
fn the_sequencer_steps_in_each_direction_and_rests() {
    for (direction, notes) in [
        ("forward", [1, 2, 2, 4, 1, 2]),
        ("backward", [4, 4, 2, 1, 4, 4]),
        ("pendulum", [1, 2, 2, 4, 4, 2]),
    ] {
        let steps = "length = 4, note_1 = 1, note_2 = 2, note_3 = 3, note_4 = 4, gate_3 = false";
        let modules = format!(
            "type = 'clock', division = '1/32'\nid = 'it', type = 'sequencer', direction = '{direction}', {steps}"
        );
        let mut rig = rig(
            &modules,
            "clock.pulse > it.clock, it.pitch > audio_out.left, it.gate > audio_out.right",
        );
        let played: Vec<_> = rig
            .play(18_000)
            .left
            .iter()
            .step_by(3000)
            .map(|volts| (volts * 12.0).round() as i32)
            .collect();
        assert_eq!(played, notes, "{direction}");
        assert_eq!(
            rises(&rig.right, 1.0).len(),
            if direction == "forward" { 5 } else { 4 }
        );
    }
}
