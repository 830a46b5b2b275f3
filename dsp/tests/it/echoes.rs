//! The delays and the reverbs.

use crate::measure::{
    SECOND, assert_near, band, cents, decibels, frequency, impulse, noise, peak, response, rms,
    silence, sine,
};
use crate::rig::{Rig, play, series};

/// The frames that stand out.
fn hits(output: &[f32]) -> Vec<usize> {
    (0..output.len())
        .filter(|&frame| output[frame].abs() > 0.02)
        .collect()
}

/// The time to fall by 60 dB around `hertz`, from −5 to −35 dB of the backward integral (ISO 3382).
fn decay_time(output: &[f32], hertz: f64) -> f64 {
    let mut left = 0.0;
    let energies: Vec<f64> = band(output, hertz)
        .iter()
        .rev()
        .map(|&sample| {
            left += f64::from(sample).powi(2);
            left
        })
        .collect();
    let frames_below = |decibels: f64| {
        energies.partition_point(|&energy| energy < left * 10_f64.powf(decibels / 10.0))
    };
    2.0 * (frames_below(-5.0) - frames_below(-35.0)) as f64 / SECOND as f64
}

#[test]
fn each_echo_is_the_last_times_the_feedback() {
    let output = play("delay time=10, feedback=50, mix=100", &impulse(1.0, 2_000));
    assert_eq!(hits(&output), [480, 960, 1_440, 1_920]);
    assert_near((output[960] / output[480]).into(), 0.475, 1e-3);
    assert_eq!(
        hits(&play(
            "delay time=4000, feedback=0, mix=100",
            &impulse(1.0, 200_000)
        )),
        [191_999]
    );
}

#[test]
fn a_synced_delay_takes_its_division_of_the_beat() {
    for (knobs, expected) in [
        ("division=1", 24_000),
        ("division=3/8", 9_000),
        ("division=1/3", 8_000),
        ("synced=off", 480),
    ] {
        for effect in ["delay", "sweep_delay pan_depth=0,"] {
            let mut rig = Rig::new(&series(&[&format!(
                "{effect} time=10, feedback=0, mix=100, {knobs}"
            )]));
            rig.graph.set_tempo(Some(120.0));
            assert_eq!(hits(&rig.play(&impulse(1.0, 25_000))), [expected]);
        }
    }
}

#[test]
fn the_sweep_delay_swings_its_echoes_right_and_then_left() {
    let tone = sine(1_000.0, 0.5, 9_600);
    let [left, right] = Rig::new(&series(&[
        "sweep_delay time=10, feedback=0, mix=100, pan_rate=5",
    ]))
    .stereo(&tone, &tone);
    for (frame, expected) in [
        (2_400, [0.0, 0.5]),
        (4_800, [0.25, 0.25]),
        (7_200, [0.5, 0.0]),
    ] {
        assert_near(peak(&left[frame - 24..frame + 24]), expected[0], 0.01);
        assert_near(peak(&right[frame - 24..frame + 24]), expected[1], 0.01);
    }
}

#[test]
fn tape_echoes_come_on_time_and_darken() {
    let mut rig = Rig::new(&series(&[
        "tape_delay synced=on, division=1/4, wow=0, feedback=100, tone=3000, mix=100",
    ]));
    rig.graph.set_tempo(Some(120.0));
    let output = rig.play(&impulse(0.2, 24_000));
    assert_eq!(output.iter().position(|&sample| sample != 0.0), Some(6_000));
    let loss =
        |hertz| response(&output[6_000..12_000], hertz) - response(&output[12_000..18_000], hertz);
    assert!(
        loss(500.0) < 0.6 && loss(6_000.0) > 10.0,
        "{} {}",
        loss(500.0),
        loss(6_000.0)
    );
}

#[test]
fn tape_wavers_with_wow_and_bends_when_its_time_changes() {
    let tone = sine(1_000.0, 0.1, 2 * SECOND);
    let furthest = |output: &[f32]| {
        output[24_000..]
            .chunks(960)
            .map(|piece| cents(frequency(piece), 1_000.0).abs())
            .fold(0.0, f64::max)
    };
    let effect = "tape_delay time=100, feedback=0, mix=100";
    assert!(furthest(&play(&format!("{effect}, wow=0"), &tone)) < 0.01);
    assert_near(
        furthest(&play(&format!("{effect}, wow=100"), &tone)),
        16.0,
        3.0,
    );
    let slowed =
        Rig::new(&series(&[effect])).play_with(&tone, 24_000, |rig| rig.turn("time=400, wow=0"));
    assert_near(frequency(&slowed[36_000..40_000]), 650.0, 10.0);
    assert_near(frequency(&slowed[90_000..]), 1_000.0, 1.0);
}

#[test]
fn tape_saturates() {
    let gain = |level| {
        rms(&play(
            "tape_delay time=30, feedback=0, saturation=100, mix=100",
            &sine(440.0, level, 9_600),
        )[4_800..])
            / level
    };
    assert!(decibels(gain(0.01) / gain(0.8)) > 9.0);
}

#[test]
fn the_reverbs_first_comb_answers_after_the_pre_delay() {
    for (knobs, first) in [
        ("size=0, pre_delay=0", 1 + 713),
        ("size=100, pre_delay=200", 9_600 + 2_851),
    ] {
        let click = impulse(1.0, 14_000);
        let sides =
            Rig::new(&series(&[&format!("reverb mix=100, {knobs}")])).stereo(&click, &click);
        for (side, first) in sides.iter().zip([first, first + 23]) {
            assert_eq!(hits(side)[0], first);
            assert_near(side[first].into(), 0.25 * 0.7 * 0.7, 1e-4);
        }
    }
}

#[test]
fn a_reverb_rings_on_when_a_knob_moves() {
    let input = [noise(1, 0.3, 2_400), silence(30_000)].concat();
    for effect in [
        "reverb mix=100, decay=90, damping=90",
        "hall mix=100",
        "plate mix=100",
    ] {
        let moved =
            Rig::new(&series(&[effect])).play_with(&input, 12_000, |rig| rig.turn("size=60"));
        assert_near(
            decibels(rms(&moved[14_000..]) / rms(&play(effect, &input)[14_000..])),
            0.0,
            3.0,
        );
    }
}

#[test]
fn hall_and_plate_decay_within_a_tenth_of_the_knob() {
    let mut faults = Vec::new();
    for (effect, times) in [("hall", [0.5, 2.5, 20.0]), ("plate", [0.4, 2.0, 10.0])] {
        for seconds in times {
            for knobs in [
                "",
                "size=0, damping=100, modulation=100",
                "size=100, damping=0, modulation=0",
                "size=100, damping=100",
            ] {
                let input = impulse(1.0, (seconds * SECOND as f64) as usize + 9_600);
                let measured = decay_time(
                    &play(
                        &format!("{effect} mix=100, decay={seconds}, {knobs}"),
                        &input,
                    ),
                    700.0,
                );
                if (measured / seconds - 1.0).abs() > 0.1 {
                    faults.push((effect, seconds, knobs, measured));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn damping_shortens_the_treble_of_hall_and_plate() {
    for effect in ["hall", "plate"] {
        let treble = |damping| {
            decay_time(
                &play(
                    &format!("{effect} mix=100, decay=3, damping={damping}"),
                    &impulse(1.0, 3 * SECOND),
                ),
                5_000.0,
            )
        };
        assert!(
            treble(0) > 2.6 && treble(100) < 1.3,
            "{} {}",
            treble(0),
            treble(100)
        );
    }
}

#[test]
fn the_tails_of_hall_and_plate_are_dense_wide_and_as_loud_as_their_input() {
    for effect in ["hall mix=100", "plate mix=100"] {
        let click = impulse(1.0, 24_000);
        let [left, right] = Rig::new(&series(&[effect]))
            .stereo(&click, &click)
            .map(|side| side[12_000..].to_vec());
        // In Gaussian noise 32 % of the samples lie beyond one standard deviation.
        let (piece, deviation) = (&left[..2_000], rms(&left[..2_000]));
        assert_near(
            piece
                .iter()
                .filter(|sample| f64::from(sample.abs()) > deviation)
                .count() as f64
                / 2_000.0,
            0.32,
            0.04,
        );
        let product: f32 = left
            .iter()
            .zip(&right)
            .map(|(left, right)| left * right)
            .sum();
        assert_near(
            f64::from(product) / 12_000.0 / rms(&left) / rms(&right),
            0.0,
            0.15,
        );
        let held = band(&noise(1, 0.5, 3 * SECOND), 700.0);
        assert_near(
            decibels(rms(&play(effect, &held)[SECOND..]) / rms(&held)),
            0.0,
            2.0,
        );
    }
}
