//! One-pole low-pass filters, several at a time so that none waits for its own last output.

use stomprack_simd::{Lanes, Simd, Stereo};

use crate::block::{Block, Channel, Span, restore, save};
use crate::glide::Glide;

/// `y += k·(x − y)` on each channel of `PAIRS` pairs.
#[derive(Clone, Copy, Debug)]
pub struct OnePoles<const PAIRS: usize>([[f32; 2]; PAIRS]);

impl<const PAIRS: usize> OnePoles<PAIRS> {
    pub const SILENT: Self = Self([[0.0; 2]; PAIRS]);

    /// Replaces each channel with its lows.
    #[inline(always)]
    pub fn process<S: Simd, const N: usize>(
        &mut self,
        mut channels: [&mut Channel; N],
        k: Glide,
        span: Span,
    ) {
        const { assert!(N == 2 * PAIRS) };
        let mut keep = Channel::SILENT;
        for frame in span.vectors::<S::Wide>() {
            let k = k.at::<S::Wide>(frame);
            (S::Wide::splat(1.0) - k).store(&mut keep[frame..]);
            for channel in &mut channels {
                (S::Wide::load(&channel[frame..]) * k).store(&mut channel[frame..]);
            }
        }
        // Left to itself, the compiler makes a slow gather of eight channels.
        let mut states = restore::<S::Pair, PAIRS>(&self.0);
        for frame in 0..span.len() {
            let keep = S::Pair::splat(keep[frame]);
            for (state, [left, right]) in states.iter_mut().zip(channels.as_chunks_mut().0) {
                *state = state.mul_add(keep, S::Pair::new(left[frame], right[frame]));
                (left[frame], right[frame]) = state.get();
            }
        }
        save(&states, &mut self.0, span);
    }
}

impl OnePoles<1> {
    /// Takes the lows out of `block`.
    #[inline(always)]
    pub fn cut<S: Simd>(&mut self, block: &mut Block, k: Glide, span: Span) {
        let mut lows = *block;
        self.process::<S, _>(lows.channels(), k, span);
        for frame in span.vectors::<S::Wide>() {
            let (all, lows) = (block.load::<S::Wide>(frame), lows.load::<S::Wide>(frame));
            block.store(frame, all.0 - lows.0, all.1 - lows.1);
        }
    }
}
