//! Compressor, Noise Gate, Limiter, Mixer, and Volume and Pan.

use crate::measure::{SECOND, assert_near, decibels, noise, peak, rms, sine, spectrum};
use crate::rig::{Rig, play, series, stock};

/// A square wave at half the sample rate: its size is constant, so an envelope has no ripple.
fn steady(decibels: f32, frames: usize) -> Vec<f32> {
    (0..frames)
        .map(|frame| 10_f32.powf(decibels / 20.0) * [1.0, -1.0][frame % 2])
        .collect()
}

/// The size of a [`steady`] signal at `frame`, in decibels.
fn level_at(output: &[f32], frame: usize) -> f64 {
    decibels(f64::from(output[frame] - output[frame + 1]).abs() / 2.0)
}

#[test]
fn the_compressor_follows_its_curve_and_shows_its_reduction() {
    for (input, reduction) in [
        (-30.0, 0.0),
        (-23.0, 0.0),
        (-20.0, 0.75 * 0.75),
        (-17.0, 0.75 * 3.0),
        (0.0, 15.0),
    ] {
        let mut rig = Rig::new(&series(&["compressor threshold=-20, ratio=4, makeup=6"]));
        let output = rig.play(&steady(input, 9_600));
        assert_near(
            level_at(&output, 9_500),
            f64::from(input) - reduction + 6.0,
            0.02,
        );
        assert_near(rig.readouts()[0].into(), reduction, 0.02);
    }
}

#[test]
fn attack_and_release_follow_their_knobs_only_in_studio_voicing() {
    let effect = ["compressor threshold=-40, ratio=2, attack=20, release=100"];
    let input = [steady(0.0, SECOND / 2), steady(-60.0, SECOND / 2)].concat();
    for (plan, attack, release) in [(series(&effect), 960, 4_800), (stock(&effect), 34, 34)] {
        // After one time constant the envelope has gone 63 % of its way. The gain is its root.
        let mut rig = Rig::new(&plan);
        rig.play(&input[..attack]);
        assert_near(
            rig.readouts()[0].into(),
            (40.0 + decibels(0.632)) / 2.0,
            0.1,
        );
        rig.play(&input[attack..SECOND / 2 + release]);
        assert_near(
            rig.readouts()[0].into(),
            (40.0 + decibels(0.368)) / 2.0,
            0.1,
        );
    }
}

/// The stock firmware's `fastExp` gives 1 − (0.0573 + log₂e / 4.8) / 2 = 0.821 for 0.1 ms.
#[test]
fn the_shortest_stock_attack_is_the_stock_firmwares() {
    let risen = 1.0 - 0.821_f64.powi(5);
    let mut compressor = Rig::new(&stock(&["compressor threshold=-40, ratio=2, attack=0.1"]));
    compressor.play(&steady(0.0, 5));
    let reduction = (40.0 + decibels(risen)) / 2.0;
    assert_near(compressor.readouts()[0].into(), reduction, 0.02);

    let mut gate = Rig::new(&stock(&["noise_gate attack=0.1"]));
    gate.play(&steady(0.0, 5));
    assert_near(gate.readouts()[0].into(), -decibels(risen), 0.02);
}

#[test]
fn the_gate_opens_holds_and_closes_to_its_range() {
    let input = [
        steady(-50.0, 4_800),
        steady(-30.0, 4_800),
        steady(-50.0, SECOND),
    ]
    .concat();
    let mut rig = Rig::new(&series(&[
        "noise_gate threshold=-40, attack=10, hold=100, release=50, range=10",
    ]));
    let output = rig.play(&input);
    let opened = |share: f64| decibels(0.1 + 0.9 * share);
    assert_near(level_at(&output, 4_000), -70.0, 0.1);
    assert_near(level_at(&output, 4_800 + 480), -30.0 + opened(0.632), 0.1);
    assert_near(level_at(&output, 9_600 + 4_700), -50.0, 0.1);
    assert_near(
        level_at(&output, 9_600 + 4_800 + 2_400),
        -50.0 + opened(0.368),
        0.1,
    );
    assert_near(rig.readouts()[0].into(), 20.0, 0.1);
}

#[test]
fn the_limiter_holds_its_ceiling_from_the_first_frame() {
    for input in [
        noise(1, 1.0, 9_600),
        sine(82.0, 1.0, 9_600),
        steady(20.0, 9_600),
    ] {
        let output = play("limiter gain=12, ceiling=-6", &input);
        // The slot's DC blocker comes after it, and tilts a flat top a little.
        assert_near(decibels(peak(&output)), -6.0, 0.5);
    }
}

#[test]
fn the_limiter_neither_distorts_a_low_note_nor_touches_a_quiet_one() {
    let mut rig = Rig::new(&series(&["limiter ceiling=-12, release=10"]));
    let spectrum = spectrum(&rig.play(&sine(41.0, 1.0, 2 * SECOND)));
    assert!(decibels(spectrum[123] / spectrum[41]) < -80.0);
    assert_near(rig.readouts()[0].into(), 12.0, 0.05);
    assert_near(
        peak(&rig.play(&sine(1_000.0, 0.1, SECOND))[24_000..]),
        0.1,
        1e-4,
    );
}

#[track_caller]
fn assert_gives(effect: &str, input: [f32; 2], expected: [f64; 2]) {
    let output = Rig::new(&series(&[effect])).stereo(&input[..1], &input[1..]);
    output
        .iter()
        .zip(expected)
        .for_each(|(side, expected)| assert_near(rms(side), expected, 1e-3));
}

#[test]
fn the_mixer_crosses_its_sides_and_keeps_them_within_one() {
    assert_gives(
        "mixer mix_a=100, mix_b=50, cross=25",
        [0.8, 0.4],
        [0.65, 0.35],
    );
    assert_gives("mixer mix_a=100, mix_b=100", [4.0, 1.0], [1.0, 0.25]);
}

#[test]
fn volume_has_a_square_law_and_pan_turns_the_far_side_down() {
    assert_gives("volume_and_pan", [0.5, 0.5], [0.5, 0.5]);
    assert_gives(
        "volume_and_pan volume=50, boost=6.02",
        [0.5, 0.5],
        [0.25, 0.25],
    );
    assert_gives("volume_and_pan pan=-100", [0.5, 0.5], [0.5, 0.0]);
    assert_gives("volume_and_pan pan=50", [0.5, 0.5], [0.3536, 0.5]);
}
