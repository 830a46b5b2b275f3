//! Tuner and Pitch.

use crate::measure::{
    SECOND, assert_near, cents, decibels, frequency, noise, rms, silence, sine, spectrum,
};
use crate::rig::{Rig, play, series};

/// A note whose harmonics have these levels.
fn note(hertz: f64, harmonics: &[f64], frames: usize) -> Vec<f32> {
    let mut sum = silence(frames);
    for (number, level) in (1..).zip(harmonics) {
        sum.iter_mut()
            .zip(sine(hertz * f64::from(number), *level, frames))
            .for_each(|(sum, sample)| *sum += sample);
    }
    sum
}

#[test]
fn the_tuner_reads_within_a_cent_from_30_to_1400_hertz() {
    let timbres: [&[f64]; 4] = [
        &[0.3],
        &[0.002],
        &[0.2, 0.1, 0.07, 0.05, 0.04, 0.03, 0.03, 0.02],
        &[0.04, 0.2, 0.05, 0.1],
    ];
    for hertz in (0..=60).map(|step| 30.0 * (1_400.0_f64 / 30.0).powf(f64::from(step) / 60.0)) {
        for timbre in timbres {
            let mut rig = Rig::new(&series(&["tuner"]));
            rig.play(&note(hertz, timbre, 24_000));
            let [name, offset] = rig.readouts().map(f64::from);
            let error = (100.0 * name + offset - cents(hertz, 440.0) - 900.0 + 600.0)
                .rem_euclid(1_200.0)
                - 600.0;
            assert!(
                name >= 0.0 && error.abs() < 1.0,
                "{hertz} Hz with {timbre:?} reads {name} {offset}, off by {error}"
            );
        }
    }
}

#[test]
fn the_tuner_follows_a_new_note_and_shows_none_for_noise_or_silence() {
    let mut rig = Rig::new(&series(&["tuner"]));
    let mut reads = |input: Vec<f32>| {
        rig.play(&input);
        rig.readouts()[0]
    };
    assert_eq!(reads(silence(9_600)), -1.0);
    assert_eq!(reads(sine(82.41, 0.3, 12_000)), 4.0);
    assert_eq!(reads(sine(110.0, 0.3, 12_000)), 9.0);
    assert_eq!(reads(silence(SECOND)), -1.0);
    assert_eq!(reads(noise(1, 0.3, SECOND)), -1.0);
}

#[test]
fn pitch_moves_a_note_by_its_interval_at_a_steady_level() {
    for shift in [-24, -12, -5, 0, 7, 12, 19, 24] {
        for hertz in [41.2, 82.4, 196.0, 659.3] {
            let output = play(
                &format!("pitch shift={shift}, mix=100"),
                &sine(hertz, 0.3, 60_000),
            );
            let (output, expected) = (&output[12_000..], hertz * (f64::from(shift) / 12.0).exp2());
            assert!(
                cents(frequency(output), expected).abs() < 2.0,
                "{shift} from {hertz} Hz: {}",
                frequency(output)
            );
            assert_near(decibels(rms(output) / 0.212), 0.0, 0.5);
        }
    }
}

#[test]
fn pitch_splices_a_rich_note_cleanly() {
    for (shift, fundamental) in [(12, 220), (-12, 55)] {
        let input = note(110.0, &[0.2, 0.1, 0.07, 0.05, 0.04, 0.03], 60_000);
        let spectrum = spectrum(&play(&format!("pitch shift={shift}, mix=100"), &input));
        let power = |harmonic: bool| {
            (1..20_000)
                .filter(|bin| (bin % fundamental == 0) == harmonic)
                .map(|bin| spectrum[bin].powi(2))
                .sum::<f64>()
        };
        assert!(
            decibels((power(false) / power(true)).sqrt()) < -30.0,
            "{}",
            decibels((power(false) / power(true)).sqrt())
        );
    }
}

#[test]
fn detune_parts_the_sides_bend_scales_the_interval_and_sub_adds_an_octave_below() {
    let tone = sine(440.0, 0.3, 2 * SECOND);
    let sides =
        Rig::new(&series(&["pitch shift=12, bend=25, detune=10, mix=100"])).stereo(&tone, &tone);
    assert_near(cents(frequency(&sides[0][12_000..]), 440.0), 290.0, 0.5);
    assert_near(cents(frequency(&sides[1][12_000..]), 440.0), 310.0, 0.5);
    let spectrum = spectrum(&play("pitch shift=12, sub=50, mix=100", &tone));
    assert_near(spectrum[220], 0.15, 0.01);
    assert_near(spectrum[880], 0.3, 0.01);
}
