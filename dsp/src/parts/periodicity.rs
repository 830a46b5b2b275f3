//! How unlike a signal is to itself at each lag: the difference function of YIN (de Cheveigné and
//! Kawahara, 2002). It is kept up as the samples come, under an exponential window, so every half
//! step costs the same.

use stomprack_simd::Lanes;

use crate::block::{Channel, STEP, Span};
use crate::parts::math::retention;

/// The history is a ring of this length, stored twice so that no read wraps.
const RING: usize = 512;

/// Compares lags from 1 to `LAGS`, a multiple of 16, after keeping one frame in 32 / `BATCH`.
pub struct Periodicity<const LAGS: usize, const BATCH: usize> {
    /// What the differences keep at each batch.
    keep: f32,
    /// Where the next sample goes, or `None` until the memory is cleared.
    head: Option<usize>,
}

impl<const LAGS: usize, const BATCH: usize> Periodicity<LAGS, BATCH> {
    pub const MEMORY: usize = 2 * RING + LAGS;
    /// Frames to a lag.
    pub const DECIMATION: usize = STEP / 2 / BATCH;

    /// With a window whose time constant is `milliseconds`.
    pub fn new(milliseconds: f32) -> Self {
        Self {
            keep: retention(milliseconds / (STEP / 2) as f32),
            head: None,
        }
    }

    /// Takes in a block that is already low-passed.
    #[inline(always)]
    pub fn listen<L: Lanes>(&mut self, memory: &mut [f32], signal: &Channel, span: Span) {
        let memory = &mut memory[..Self::MEMORY];
        let mut head = self.head.unwrap_or_else(|| {
            memory.fill(0.0);
            0
        });
        let (history, differences) = memory.split_at_mut(2 * RING);
        let first = span.offset().next_multiple_of(Self::DECIMATION) - span.offset();
        for frame in (first..span.len()).step_by(Self::DECIMATION) {
            // Anything smaller could have a denormal square.
            let sample = if signal[frame].abs() > 1e-9 {
                signal[frame]
            } else {
                0.0
            };
            (history[head], history[RING + head]) = (sample, sample);
            head += 1;
            if head.is_multiple_of(BATCH) {
                self.compare::<L>(
                    &history[RING + head - BATCH - LAGS..][..LAGS + BATCH],
                    differences,
                );
            }
            head %= RING;
        }
        self.head = Some(head);
    }

    /// Adds the last batch of `recent` to `differences`, which run from the longest lag down.
    #[inline(always)]
    fn compare<L: Lanes>(&self, recent: &[f32], differences: &mut [f32]) {
        let mut batch = [L::splat(0.0); BATCH];
        for (lanes, sample) in batch.iter_mut().zip(&recent[LAGS..]) {
            *lanes = L::splat(*sample);
        }
        for place in (0..LAGS / L::LEN).map(|vector| vector * L::LEN) {
            let mut sum =
                L::load(&differences[place..]).mul_add(L::splat(self.keep), L::splat(1e-20));
            for (index, sample) in batch.into_iter().enumerate() {
                let difference = sample - L::load(&recent[place + index..]);
                sum = difference.mul_add(difference, sum);
            }
            sum.store(&mut differences[place..]);
        }
    }

    /// The difference at `lag`.
    #[inline(always)]
    pub fn at(memory: &[f32], lag: usize) -> f32 {
        memory[Self::MEMORY - lag]
    }

    /// The place and the height of the parabola's vertex, if the difference dips at `lag`.
    #[inline(always)]
    pub fn dip(memory: &[f32], lag: usize) -> Option<(f32, f32)> {
        let [before, here, after] = [lag - 1, lag, lag + 1].map(|lag| Self::at(memory, lag));
        (here < before && here <= after).then(|| {
            let shift = 0.5 * (before - after) / ((before - here) + (after - here));
            (
                lag as f32 + shift,
                (here - 0.25 * (before - after) * shift).max(0.0),
            )
        })
    }
}
