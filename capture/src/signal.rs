//! The signal to play through the gear: mostly synthetic guitar and bass at every level, since a
//! small network is best at what it has heard, with noise and sweeps to fill the gaps.

use std::f32::consts::TAU;

use fastrand::Rng;
use libm::{cosf, expf, powf, sinf};

use crate::{RATE, SECOND};

const PHRASE: usize = SECOND * 3 / 4;
const OPEN_STRINGS: [f32; 6] = [40.0, 45.0, 50.0, 55.0, 59.0, 64.0];

/// `seconds` of it, after a quarter of a second of silence. It peaks at −1 dBFS.
pub fn signal(seconds: usize, seed: u64) -> Vec<f32> {
    let (mut rng, mut samples) = (Rng::with_seed(seed), vec![0.0; SECOND / 4]);
    for number in 0..(seconds * SECOND).div_ceil(PHRASE) {
        let mut phrase = match number % 16 {
            3 | 11 => noise(&mut rng),
            7 => sweep(&mut rng),
            _ => playing(&mut rng),
        };
        let peak = phrase
            .iter()
            .fold(f32::MIN_POSITIVE, |peak, sample| sample.abs().max(peak));
        let decibels = match number % 7 {
            0 => among(&mut rng, -12.0, -1.0),
            3 => among(&mut rng, -50.0, -28.0),
            _ => among(&mut rng, -30.0, -8.0),
        };
        let (gain, hiss) = (
            powf(10.0, decibels / 20.0) / peak,
            powf(10.0, among(&mut rng, -5.5, -3.5)),
        );
        for (frame, sample) in phrase.iter_mut().enumerate() {
            let fade = ((PHRASE - frame) as f32 / 960.0).min(1.0);
            *sample = *sample * gain * fade + hiss * (rng.f32() - 0.5);
        }
        samples.extend(phrase);
        if number % 12 == 5 {
            samples.extend(vec![0.0; PHRASE / 3]);
        }
    }
    samples.truncate(seconds * SECOND);
    samples
}

fn among(rng: &mut Rng, lowest: f32, highest: f32) -> f32 {
    lowest + (highest - lowest) * rng.f32()
}

fn ratio_among(rng: &mut Rng, lowest: f32, highest: f32) -> f32 {
    lowest * powf(highest / lowest, rng.f32())
}

/// A chord, a line, muted chugs or a bass note, through a pickup.
fn playing(rng: &mut Rng) -> Vec<f32> {
    let (mut phrase, fret) = (vec![0.0; PHRASE], rng.u8(0..12) as f32);
    match rng.u8(0..8) {
        0..=2 => {
            let (lowest, gap) = (rng.u32(0..4) as usize, rng.u32(50..1_500) as usize);
            for (place, open) in OPEN_STRINGS[lowest..]
                .iter()
                .take(rng.u32(2..7) as usize)
                .enumerate()
            {
                let (note, seconds) = (open + fret + rng.u8(0..3) as f32, among(rng, 0.3, 2.0));
                pluck(&mut phrase[place * gap..], note, seconds, rng);
            }
        }
        3..=5 => {
            for notes in phrase.chunks_mut(PHRASE / rng.u32(1..5) as usize) {
                let (note, seconds) = (among(rng, 40.0, 84.0), ratio_among(rng, 0.1, 2.0));
                pluck(notes, note, seconds, rng);
            }
        }
        6 => {
            for chug in phrase.chunks_mut(PHRASE / 4) {
                [0.0, 7.0]
                    .into_iter()
                    .for_each(|step| pluck(chug, 38.0 + fret + step, 0.05, rng));
            }
        }
        _ => pluck(&mut phrase, 28.0 + fret, 1.0, rng),
    }
    let (resonance, sharpness) = (ratio_among(rng, 1_500.0, 6_000.0), among(rng, 0.6, 3.0));
    low_pass(&mut phrase, resonance, sharpness);
    phrase
}

/// Adds a string's partials, as a pick and a pickup at random places along it weigh them.
fn pluck(samples: &mut [f32], note: f32, seconds: f32, rng: &mut Rng) {
    let hertz = 440.0 * powf(2.0, (note - 69.0 + among(rng, -0.1, 0.1)) / 12.0);
    let (pick, pickup) = (among(rng, 0.08, 0.3), among(rng, 0.05, 0.26));
    let (tilt, damping) = (among(rng, 0.7, 1.6), ratio_among(rng, 0.001, 0.02));
    let (force, stiffness) = (
        among(rng, 0.4, 1.0) * if rng.bool() { 1.0 } else { -1.0 },
        ratio_among(rng, 5e-6, 1e-4),
    );
    let scatter = among(rng, 0.0, 0.5);
    for partial in (1..=64).map(|partial| partial as f32) {
        let hertz = hertz * partial * (1.0 + stiffness * partial * partial);
        if hertz > 12_000.0 {
            break;
        }
        let node = |place: f32| sinf(TAU / 2.0 * partial * place);
        let size = force * node(pick) * node(pickup) / powf(partial, tilt);
        let (angle, keep) = (
            TAU * hertz / RATE as f32,
            expf(-(1.0 / seconds + damping * hertz) / RATE as f32),
        );
        let (turn, phase) = (
            (keep * cosf(angle), keep * sinf(angle)),
            scatter * among(rng, -3.0, 3.0),
        );
        let mut point = (size * cosf(phase), size * sinf(phase));
        let heard = (14.0 / (1.0 - keep)) as usize;
        for sample in samples.iter_mut().take(heard) {
            *sample += point.1;
            point = (
                point.0 * turn.0 - point.1 * turn.1,
                point.0 * turn.1 + point.1 * turn.0,
            );
        }
    }
    let (scrape, length) = (ratio_among(rng, 0.003, 0.1), samples.len());
    for (frame, sample) in samples.iter_mut().enumerate() {
        let edge = (frame.min(length - 1 - frame) as f32 / 48.0).min(1.0);
        let noise = if frame < 2_000 {
            scrape * expf(frame as f32 / -300.0) * (rng.f32() - 0.5)
        } else {
            0.0
        };
        *sample = (*sample + noise) * edge;
    }
}

fn noise(rng: &mut Rng) -> Vec<f32> {
    let decay = ratio_among(rng, 1.0, 8.0) / PHRASE as f32;
    let mut phrase: Vec<_> = (0..PHRASE)
        .map(|frame| (rng.f32() - 0.5) * expf(-decay * frame as f32))
        .collect();
    low_pass(&mut phrase, ratio_among(rng, 200.0, 12_000.0), 0.4);
    phrase
}

fn sweep(rng: &mut Rng) -> Vec<f32> {
    let (from, to, mut phase) = (
        ratio_among(rng, 30.0, 300.0),
        ratio_among(rng, 1_000.0, 10_000.0),
        0.0,
    );
    let sample = |frame: usize| {
        let hertz = from * powf(to / from, frame as f32 / PHRASE as f32);
        phase = (phase + hertz / RATE as f32) % 1.0;
        sinf(TAU * phase) / (1.0 + hertz / 500.0)
    };
    (0..PHRASE).map(sample).collect()
}

/// A state-variable filter.
fn low_pass(samples: &mut [f32], hertz: f32, sharpness: f32) {
    let gain = libm::tanf(TAU / 2.0 * hertz / RATE as f32);
    let (scale, mut band, mut low) = (1.0 / (1.0 + gain * (gain + 1.0 / sharpness)), 0.0, 0.0);
    for sample in samples {
        let next_band = scale * (band + gain * (*sample - low));
        *sample = low + gain * next_band;
        // The offset keeps a dying note clear of subnormal numbers.
        (band, low) = (2.0 * next_band - band + 1e-20, 2.0 * *sample - low);
    }
}
