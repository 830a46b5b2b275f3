//! Chorus, Flanger, Phaser and Tremolo, each against its formula in double precision.

use std::f64::consts::{PI, TAU};

use stomprack_dsp::knob::Position;

use crate::measure::{SECOND, distance, sine};
use crate::rig::{Rig, series, stock};

fn input() -> Vec<f32> {
    sine(196.0, 0.3, SECOND)
        .iter()
        .zip(sine(1_319.0, 0.1, SECOND))
        .map(|(low, high)| low + high)
        .collect()
}

/// Checks both sides of `effect`. `formula` is made for a side, and then gets each time and sample.
#[track_caller]
fn assert_follows<F: FnMut(f64, f64) -> f64>(effect: &str, formula: impl Fn(f64) -> F) {
    let outputs = Rig::new(&stock(&[effect])).stereo(&input(), &input());
    for (side, output) in [0.0, 1.0].into_iter().zip(outputs) {
        let (mut formula, mut last, mut blocked) = (formula(side), 0.0, 0.0);
        let next = |(frame, sample): (u32, f32)| {
            let value = formula(f64::from(frame) / 48e3, sample.into());
            (last, blocked) = (value, value - last + 0.995 * blocked);
            blocked as f32
        };
        let expected: Vec<f32> = (1..).zip(input()).map(next).collect();
        assert!(
            distance(&output, &expected) < 5e-4,
            "{effect}: {}",
            distance(&output, &expected)
        );
    }
}

/// A fully wet delay with feedback, read at `delay` frames for each time.
fn swept(feedback: f64, delay: impl Fn(f64) -> f64) -> impl FnMut(f64, f64) -> f64 {
    let mut line = vec![0.0; 2_000];
    move |time, sample| {
        let place = line.len() as f64 - delay(time);
        let echo =
            line[place as usize] * (1.0 - place.fract()) + line[place as usize + 1] * place.fract();
        line.push(sample + feedback * echo);
        echo
    }
}

#[test]
fn the_chorus_follows_its_formula() {
    assert_follows(
        "chorus rate=2, depth=100, feedback=100, delay=5, mix=100",
        |side| {
            swept(0.7, move |time| {
                240.0 + 144.0 * (TAU * (2.0 * time + side / 4.0)).sin()
            })
        },
    );
}

#[test]
fn the_flanger_follows_its_formula() {
    // From 0 up to 0.5 and down to −1, at 20 a second.
    let triangle = |time: f64| 0.5 - ((20.0 * time + 1.0) % 3.0 - 1.5).abs();
    for (milliseconds, base) in [(0.1, 4.8), (7.0, 336.0)] {
        assert_follows(
            &format!("flanger rate=5, depth=100, feedback=-100, delay={milliseconds}, mix=100"),
            |side| {
                swept(-0.95, move |time| {
                    (1.0 + base * (1.0 + 0.93 * (triangle(time) + side / 2.0))).min(478.0)
                })
            },
        );
    }
}

#[test]
fn the_phaser_follows_its_formula() {
    for centre in [400.0, 1_600.0] {
        assert_follows(
            &format!("phaser rate=5, depth=100, feedback=100, freq={centre}, mix=100"),
            |side| {
                let mut stages = [(0.0, 0.0); 4];
                move |time, sample| {
                    let hertz =
                        (centre * (1.0 + 0.8 * (TAU * (5.0 * time + side / 4.0)).sin())).max(100.0);
                    let tangent = (PI * hertz / 48e3).tan();
                    let (a, mut signal) = (
                        (tangent - 1.0) / (tangent + 1.0),
                        sample + 0.7 * stages[3].1,
                    );
                    for stage in &mut stages {
                        *stage = (signal, a * signal + stage.0 - a * stage.1);
                        signal = stage.1;
                    }
                    0.7 * (sample + signal)
                }
            },
        );
    }
}

type Shape = fn(f64) -> f64;

#[test]
fn the_tremolo_follows_its_formula() {
    let shapes: [(&str, Shape); 3] = [
        ("sine", |phase| 0.5 - 0.5 * (TAU * phase).cos()),
        ("triangle", |phase| 1.0 - (2.0 * phase - 1.0).abs()),
        ("square", f64::round),
    ];
    // A rate that the knob holds exactly, and at which no edge falls on a frame.
    let rate = 0.5 + 14.5 * 30.0 / 127.0;
    for (name, shape) in shapes {
        assert_follows(
            &format!("tremolo rate={rate}, depth=100, shape={name}, stereo=on"),
            |side| move |time, sample| sample * (1.0 - shape((rate * time + side / 2.0).fract())),
        );
    }
}

#[test]
fn the_tremolos_lists_take_an_index_or_a_band() {
    let table = series(&["tremolo"]).slots[0].effect.unwrap().knobs;
    let choices = |id: usize| {
        [0, 1, 2, 3, 41, 42, 63, 64, 85, 86].map(|wire| table[id].choice(Position::from_wire(wire)))
    };
    assert_eq!(choices(2), [0, 1, 2, 0, 0, 1, 1, 1, 1, 2]);
    assert_eq!(choices(3), [0, 1, 1, 0, 0, 0, 0, 1, 1, 1]);
}
