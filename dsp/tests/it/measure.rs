//! Test signals, and the measurements made on them.

use std::f64::consts::{PI, TAU};

pub const SECOND: usize = 48_000;

pub fn sine(hertz: f64, level: f64, frames: usize) -> Vec<f32> {
    (0..frames)
        .map(|frame| (level * (TAU * hertz * frame as f64 / SECOND as f64).sin()) as f32)
        .collect()
}

pub fn silence(frames: usize) -> Vec<f32> {
    vec![0.0; frames]
}

pub fn impulse(level: f32, frames: usize) -> Vec<f32> {
    [vec![level], silence(frames - 1)].concat()
}

/// White, from `-level` to `level`.
pub fn noise(seed: u32, level: f32, frames: usize) -> Vec<f32> {
    let mut state = seed.wrapping_mul(0x9E37_79B9) | 1;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        state as i32 as f32 / i32::MAX as f32 * level
    };
    (0..frames).map(|_| next()).collect()
}

pub fn decibels(gain: f64) -> f64 {
    20.0 * (gain + 1e-30).log10()
}

pub fn peak(signal: &[f32]) -> f64 {
    signal
        .iter()
        .map(|sample| f64::from(sample.abs()))
        .fold(0.0, f64::max)
}

pub fn rms(signal: &[f32]) -> f64 {
    (signal
        .iter()
        .map(|&sample| f64::from(sample).powi(2))
        .sum::<f64>()
        / signal.len() as f64)
        .sqrt()
}

/// The largest difference between two signals.
pub fn distance(first: &[f32], second: &[f32]) -> f64 {
    assert_eq!(first.len(), second.len());
    peak(
        &first
            .iter()
            .zip(second)
            .map(|(a, b)| a - b)
            .collect::<Vec<_>>(),
    )
}

/// The gain at `hertz` of what gave this impulse response, in decibels.
pub fn response(impulse_response: &[f32], hertz: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (frame, &sample) in impulse_response.iter().enumerate() {
        let (sin, cos) = (TAU * hertz * frame as f64 / SECOND as f64).sin_cos();
        (real, imaginary) = (
            real + cos * f64::from(sample),
            imaginary + sin * f64::from(sample),
        );
    }
    decibels(real.hypot(imaginary))
}

/// The amplitude at each whole frequency in the last second, with no window.
pub fn spectrum(signal: &[f32]) -> Vec<f64> {
    let turns: Vec<_> = (0..SECOND)
        .map(|step| (TAU * step as f64 / SECOND as f64).sin_cos())
        .collect();
    let bins = transform(&signal[signal.len() - SECOND..], 1, &turns);
    bins.iter()
        .map(|bin| bin.0.hypot(bin.1) * 2.0 / SECOND as f64)
        .collect()
}

/// Cooley and Tukey's transform of every `stride`th sample. A planned FFT takes minutes to compile.
fn transform(signal: &[f32], stride: usize, turns: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let len = SECOND / stride;
    let Some(radix) = (2..=5).find(|&radix| len.is_multiple_of(radix)) else {
        return vec![(signal[0].into(), 0.0)];
    };
    let mut bins = vec![(0.0, 0.0); len];
    for part in 0..radix {
        let inner = transform(&signal[part * stride..], stride * radix, turns);
        for (index, (bin, (real, imaginary))) in
            bins.iter_mut().zip(inner.iter().cycle()).enumerate()
        {
            let (sin, cos) = turns[index * part * stride % SECOND];
            *bin = (
                bin.0 + real * cos + imaginary * sin,
                bin.1 + imaginary * cos - real * sin,
            );
        }
    }
    bins
}

/// The mean frequency of a tone, from its upward zero crossings.
pub fn frequency(signal: &[f32]) -> f64 {
    let rises = signal
        .windows(2)
        .enumerate()
        .filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<f64> = rises
        .map(|(frame, pair)| frame as f64 + f64::from(pair[0] / (pair[0] - pair[1])))
        .collect();
    (times.len() - 1) as f64 * SECOND as f64 / (times[times.len() - 1] - times[0])
}

pub fn cents(hertz: f64, reference: f64) -> f64 {
    1200.0 * (hertz / reference).log2()
}

/// One of the Audio EQ Cookbook's filters, in double precision.
pub fn biquad(signal: &[f32], b: [f64; 3], a: [f64; 3]) -> Vec<f32> {
    let (mut first, mut second) = (0.0, 0.0);
    let filter = |&sample: &f32| {
        let input = f64::from(sample);
        let output = (b[0] * input + first) / a[0];
        (first, second) = (
            b[1] * input - a[1] * output + second,
            b[2] * input - a[2] * output,
        );
        output as f32
    };
    signal.iter().map(filter).collect()
}

/// The cosine and the α of a cookbook filter.
pub fn cookbook(hertz: f64, q: f64) -> (f64, f64) {
    let (sin, cos) = (TAU * hertz / SECOND as f64).sin_cos();
    (cos, sin / (2.0 * q))
}

/// About an octave around `hertz`.
pub fn band(signal: &[f32], hertz: f64) -> Vec<f32> {
    let (cos, alpha) = cookbook(hertz, 1.4);
    let once = |signal: &[f32]| {
        biquad(
            signal,
            [alpha, 0.0, -alpha],
            [1.0 + alpha, -2.0 * cos, 1.0 - alpha],
        )
    };
    once(&once(signal))
}

/// The peak above 4 kHz from `frame` on, in dBFS. Under a low tone, that is a click.
pub fn click(signal: &[f32], frame: usize) -> f64 {
    let highs = (0..4).fold(signal.to_vec(), |signal, section| {
        let (cos, alpha) = cookbook(4000.0, 0.5 / (PI * f64::from(2 * section + 1) / 16.0).cos());
        let b = (1.0 + cos) / 2.0;
        biquad(
            &signal,
            [b, -2.0 * b, b],
            [1.0 + alpha, -2.0 * cos, 1.0 - alpha],
        )
    });
    decibels(peak(&highs[frame..]))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}
