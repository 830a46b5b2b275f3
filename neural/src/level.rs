//! Evens out loudness between models.

use core::f32::consts::TAU;

use crate::{Network, Player};

/// The loudness that NAM's own plugin brings models to, in dB.
const TARGET: f32 = -18.0;
/// The most that levelling changes, in dB.
const RANGE: f32 = 40.0;

/// Plucked notes, as hertz and amplitude: hard and soft, low and high.
const PLUCKS: [(f32, f32); 4] = [(82.4, 0.2), (196.0, 0.1), (110.0, 0.05), (329.6, 0.15)];
const PLUCKS_A_SECOND: u32 = 12;
const HARMONICS: u8 = 4;

/// The gain that brings `loudness` dB to the target.
pub fn gain(loudness: f32) -> f32 {
    libm::powf(10.0, (TARGET - loudness).clamp(-RANGE, RANGE) / 20.0)
}

/// The RMS level in dB, without DC, of the network's answer to a few plucked notes.
pub fn measure(network: &Network) -> f32 {
    let mut player = Player::new(network, network.rate);
    let frames = network.rate / PLUCKS_A_SECOND;
    let (mut sum, mut squares, mut count) = (0.0, 0.0, 0.0);
    for (hertz, amplitude) in PLUCKS {
        for start in (0..frames).step_by(64) {
            let seconds = |frame| (start + frame as u32) as f32 / network.rate as f32;
            let mut block: [f32; 64] =
                core::array::from_fn(|frame| amplitude * pluck(hertz, seconds(frame)));
            player.process(&mut block);
            for sample in block.map(f64::from) {
                (sum, squares, count) = (sum + sample, squares + sample * sample, count + 1.0);
            }
        }
    }
    let power = squares / count - (sum / count) * (sum / count);
    10.0 * libm::log10f((power as f32).max(1e-20))
}

fn pluck(hertz: f32, seconds: f32) -> f32 {
    let harmonic = |number| libm::sinf(TAU * hertz * number * seconds) / number;
    let tone: f32 = (1..=HARMONICS).map(f32::from).map(harmonic).sum();
    tone / (1.0 + 20.0 * seconds)
}
