//! A waveshaper without aliases: four times oversampled, and averaged between samples.
//!
//! The rate changes by polyphase half-band all-pass filters (Valenzuela and Constantinides, 1983),
//! which pass 20 kHz. The outer pair rejects 96 dB, and the inner 71. The curve's mean from each sample to the next is first-order
//! antiderivative anti-aliasing (Parker, Zavalishin and Le Bivic, 2016).

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, STEP, Span, restore, save};

/// The delay, to the nearest frame, once a tone filter has added its own.
pub const LAG: usize = 4;

/// The all-pass sections of the two paths between 48 and 96 kHz, and between 96 and 192 kHz.
const OUTER: [[f32; 3]; 2] = [
    [0.044_181_91, 0.330_744_2, 0.702_052_8],
    [0.164_188_86, 0.515_086_9, 0.894_889_6],
];
const INNER: [[f32; 1]; 2] = [[0.126_620_44], [0.565_795_7]];

/// Samples in an oversampled stereo frame.
const STRIDE: usize = 8;

/// A waveshaper's curve.
pub trait Curve {
    /// The mean of the curve between two inputs, which may be equal.
    fn mean<L: Lanes>(from: L, to: L) -> L;
}

/// The last input of a path, and the last output of each of its sections: outer, then inner.
type States = [[f32; 2]; 12];

#[derive(Clone, Copy, Debug)]
pub struct Oversampler {
    up: States,
    down: States,
    last: [f32; 2],
}

impl Oversampler {
    pub const SILENT: Self = Self {
        up: [[0.0; 2]; 12],
        down: [[0.0; 2]; 12],
        last: [0.0; 2],
    };

    /// Passes `block` through the curve.
    #[inline(always)]
    pub fn process<S: Simd, C: Curve>(&mut self, block: &mut Block, span: Span) {
        let mut fast = [0.0; STRIDE * STEP + 2];
        fast[..2].copy_from_slice(&self.last);
        let mut states = restore::<S::Pair, _>(&self.up);
        for frame in 0..span.len() {
            let input = block.pair::<S>(frame);
            let halves = [
                path(input, OUTER[0], &mut states[0..4]),
                path(input, OUTER[1], &mut states[4..8]),
            ];
            for (half, input) in halves.into_iter().enumerate() {
                let place = 2 + STRIDE * frame + 4 * half;
                path(input, INNER[0], &mut states[8..10]).store(&mut fast[place..]);
                path(input, INNER[1], &mut states[10..12]).store(&mut fast[place + 2..]);
            }
        }
        save(&states, &mut self.up, span);
        self.last.copy_from_slice(&fast[STRIDE * span.len()..][..2]);

        for vector in 0..(STRIDE * span.len()).div_ceil(S::Wide::LEN) {
            let place = vector * S::Wide::LEN;
            let (from, to) = (
                S::Wide::load(&fast[place..]),
                S::Wide::load(&fast[place + 2..]),
            );
            C::mean(from, to).store(&mut fast[place..]);
        }

        let mut states = restore::<S::Pair, _>(&self.down);
        for frame in 0..span.len() {
            let mut halves = [S::Pair::splat(0.0); 2];
            for (half, sum) in halves.iter_mut().enumerate() {
                let place = STRIDE * frame + 4 * half;
                *sum = path(
                    S::Pair::load(&fast[place + 2..]),
                    INNER[0],
                    &mut states[8..10],
                ) + path(S::Pair::load(&fast[place..]), INNER[1], &mut states[10..12]);
            }
            let sum = path(halves[1], OUTER[0], &mut states[0..4])
                + path(halves[0], OUTER[1], &mut states[4..8]);
            block.set_pair(frame, sum * Lanes::splat(0.25));
        }
        save(&states, &mut self.down, span);
    }
}

/// First-order all-passes in series: `y = a·(x − y₁) + x₁`.
#[inline(always)]
fn path<L: Lanes, const N: usize>(mut signal: L, sections: [f32; N], states: &mut [L]) -> L {
    for (index, a) in sections.into_iter().enumerate() {
        let fed = signal.mul_add(L::splat(a), states[index]);
        states[index] = signal;
        signal = states[index + 1].mul_add(L::splat(-a), fed);
    }
    states[N] = signal;
    signal
}

/// `u / √(1 + u²)`: a soft clipper, like a pair of diodes.
pub struct Soft;

impl Curve for Soft {
    #[inline(always)]
    fn mean<L: Lanes>(from: L, to: L) -> L {
        let one = L::splat(1.0);
        (from + to) / (from.mul_add(from, one).sqrt() + to.mul_add(to, one).sqrt())
    }
}
