//! Overdrive, Screamer and Fuzz.

use std::f64::consts::TAU;

use crate::measure::{
    SECOND, assert_near, decibels, distance, impulse, noise, response, rms, sine, spectrum,
};
use crate::rig::{Rig, play, series, stock};

/// All that is audible and no harmonic, against the fundamental, in decibels.
fn aliases(output: &[f32], hertz: usize) -> f64 {
    let spectrum = spectrum(output);
    let power: f64 = (20..20_000)
        .filter(|bin| bin % hertz != 0)
        .map(|bin| spectrum[bin].powi(2))
        .sum();
    decibels(power.sqrt() / spectrum[hertz])
}

#[test]
fn the_stock_overdrive_follows_its_formula() {
    let (input, gain) = (noise(1, 0.8, 2_000), 30.0);
    let (mut bass, mut treble, mut blocked) = (0.0, 0.0, 0.0);
    let formula = |&sample: &f32| {
        bass += TAU * 80.0 / 48e3 * (f64::from(sample) - bass);
        let u = ((f64::from(sample) - bass) * gain).clamp(-6.0, 6.0);
        let rise = TAU * 3_000.0 / 48e3
            * (u * (27.0 + u * u) / (27.0 + 9.0 * u * u) * 4.0 / (1.0 + gain) - treble);
        (treble, blocked) = (treble + rise, rise + 0.995 * blocked);
        blocked as f32
    };
    let expected: Vec<f32> = input.iter().map(formula).collect();
    assert!(
        distance(
            &Rig::new(&stock(&["overdrive drive=100, tone=0"])).play(&input),
            &expected
        ) < 1e-5
    );
}

#[test]
fn the_studio_overdrive_has_the_stock_harmonics() {
    for effect in ["overdrive drive=20", "overdrive drive=100"] {
        let tone = sine(440.0, 0.5, 60_000);
        let [studio, stock] = [series(&[effect]), stock(&[effect])]
            .map(|plan| spectrum(&Rig::new(&plan).play(&tone)));
        for harmonic in [440, 1_320, 2_200] {
            assert_near(decibels(studio[harmonic] / stock[harmonic]), 0.0, 0.1);
        }
    }
}

#[test]
fn aliases_stay_far_below_the_tone() {
    let mut faults = Vec::new();
    for (effect, limit) in [
        ("overdrive drive=100, tone=100", -70.0),
        ("screamer drive=100, tone=100", -60.0),
        ("fuzz fuzz=100, tone=100", -60.0),
    ] {
        for hertz in [659, 1_319, 2_093, 2_637, 3_136, 3_520, 3_951, 4_186] {
            let aliases = aliases(&play(effect, &sine(hertz as f64, 0.5, 2 * SECOND)), hertz);
            if aliases > limit {
                faults.push((effect, hertz, aliases));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
    let plain =
        Rig::new(&stock(&["overdrive drive=100, tone=100"])).play(&sine(4_186.0, 0.5, 2 * SECOND));
    assert_near(aliases(&plain, 4_186), -15.0, 3.0);
}

#[test]
fn the_dry_blend_of_an_oversampled_drive_does_not_comb() {
    let mut plan = series(&["overdrive drive=0, tone=100"]);
    (plan.slots[0].dry, plan.slots[0].wet) = (0.5, 0.25);
    let output = Rig::new(&plan).play(&impulse(0.01, 4_800));
    for hertz in (1..=20).map(|step| 500.0 * f64::from(step)) {
        assert_near(response(&output, hertz), -40.0, 1.0);
    }
}

#[test]
fn the_screamer_has_a_hump_in_the_middle() {
    let output = play("screamer tone=0", &impulse(1e-4, 9_600));
    let [low, middle, high] = [80.0, 720.0, 6_000.0].map(|hertz| response(&output, hertz));
    assert!(
        middle > low + 10.0 && middle > high + 10.0,
        "{low} {middle} {high}"
    );
}

#[test]
fn the_screamer_adds_odd_harmonics_and_the_fuzz_even_ones_too() {
    let harmonics = |effect, level| {
        let spectrum = spectrum(&play(effect, &sine(220.0, level, 60_000)));
        [440, 660].map(|harmonic| decibels(spectrum[harmonic] / spectrum[220]))
    };
    let ([second, third], [fuzz_second, _]) =
        (harmonics("screamer", 0.1), harmonics("fuzz fuzz=20", 0.1));
    assert!(
        second < -80.0 && third > -25.0 && fuzz_second > -30.0,
        "{second} {third} {fuzz_second}"
    );
}

#[test]
fn the_fuzz_sustains() {
    let level = |input| rms(&play("fuzz fuzz=100", &sine(220.0, input, 9_600))[4_800..]);
    assert!(decibels(level(0.5) / level(0.016)) < 2.0);
}
