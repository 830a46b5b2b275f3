//! Audio files, resampling and streaming.

mod formats;
mod ir;
mod resampler;
mod stream;
mod wav;

use std::f64::consts::TAU;
use std::path::Path;

use stomprack_files::audio::{Reader, Writer};

/// White noise from −0.5 to 0.5, the same each time.
fn noise(count: usize) -> Vec<f32> {
    let mut state = 1u32;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) as f32 / (1 << 24) as f32 - 0.5
    };
    (0..count).map(|_| next()).collect()
}

fn sine(hertz: f64, rate: u32, count: usize) -> Vec<f32> {
    let sample = |frame| (TAU * hertz * frame as f64 / f64::from(rate)).sin() as f32;
    (0..count).map(sample).collect()
}

/// The gain of an impulse response at one frequency, in dB.
fn gain_at(response: &[f32], hertz: f64, rate: u32) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (frame, tap) in response.iter().enumerate() {
        let (sin, cos) = (TAU * hertz * frame as f64 / f64::from(rate)).sin_cos();
        real += cos * f64::from(*tap);
        imaginary += sin * f64::from(*tap);
    }
    20.0 * real.hypot(imaginary).log10()
}

fn worst_difference(ours: &[f32], theirs: &[f32]) -> f32 {
    assert_eq!(ours.len(), theirs.len());
    let differences = ours.iter().zip(theirs).map(|(a, b)| (a - b).abs());
    differences.max_by(f32::total_cmp).unwrap()
}

fn bits(samples: &[f32]) -> Vec<u32> {
    samples.iter().map(|sample| sample.to_bits()).collect()
}

fn write(path: &Path, rate: u32, channels: usize, samples: &[f32]) {
    let mut writer = Writer::create(path, rate, channels).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap();
}

/// A file's interleaved samples, and its reader at the end.
fn read(path: &Path) -> (Vec<f32>, Reader) {
    let (mut samples, mut reader) = (Vec::new(), Reader::open(path).unwrap());
    while let Some(block) = reader.next_block().unwrap() {
        samples.extend_from_slice(block);
    }
    (samples, reader)
}
