//! A response's gain at each frequency.

use std::f64::consts::TAU;
use std::ops::Sub;

use stomprack_dsp::RATE;
use stomprack_dsp::convolver::Ir;

use crate::fft::Fft;

const LOWEST: f64 = 20.0;
const HIGHEST: f64 = 20_000.0;
/// Bins are then at most 1.5 Hz apart.
const LEAST_TRANSFORM: usize = 1 << 15;
/// Each point is the mean power of a twelfth of an octave: this factor to either side.
const SMOOTHING: f64 = 1.0293;

/// The levelled gain as `(Hz, dB)` at `points` frequencies from 20 Hz to 20 kHz, for drawing.
pub fn response(ir: &Ir, points: usize) -> Vec<(f32, f32)> {
    let size = ir.taps().len().next_power_of_two().max(LEAST_TRANSFORM);
    let levelled = ir.taps().iter().map(|tap| tap * ir.levelling_gain());
    let bins = Fft::new(size).spectrum(levelled.collect());
    let bin = |hertz: f64| (hertz * size as f64 / f64::from(RATE)).round() as usize;
    let point = |hertz: f64| {
        let band = &bins[bin(hertz / SMOOTHING)..=bin(hertz * SMOOTHING)];
        let power = band.iter().map(|bin| bin.norm_sqr()).sum::<f32>() / band.len() as f32;
        (hertz as f32, 10.0 * (power + 1e-20).log10())
    };
    log_spaced(LOWEST, HIGHEST, points).map(point).collect()
}

pub(super) fn log_spaced(low: f64, high: f64, count: usize) -> impl Iterator<Item = f64> {
    let steps = count.saturating_sub(1).max(1) as f64;
    (0..count).map(move |step| low * libm::pow(high / low, step as f64 / steps))
}

/// One value of a spectrum. Unlike an FFT's, its bits are the same on every computer.
#[derive(Clone, Copy)]
pub(super) struct Complex(f64, f64);

impl Complex {
    pub fn size(self) -> f64 {
        libm::hypot(self.0, self.1)
    }
}

impl Sub for Complex {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

/// By Horner's rule.
pub(super) fn spectrum_at(taps: &[f32], hertz: f64, rate: u32) -> Complex {
    let (sin, cos) = libm::sincos(-TAU * hertz / f64::from(rate));
    taps.iter().rfold(Complex(0.0, 0.0), |Complex(x, y), tap| {
        Complex(x * cos - y * sin + f64::from(*tap), x * sin + y * cos)
    })
}
