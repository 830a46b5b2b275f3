//! One-pole low-pass filters, several at a time so that none waits for its own last output.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Channel, Span, flush};
use crate::glide::Glide;

/// `y += k·(x − y)` on each of `N` channels.
#[derive(Clone, Copy, Debug)]
pub struct OnePoles<const N: usize>([f32; N]);

impl<const N: usize> OnePoles<N> {
    pub const SILENT: Self = Self([0.0; N]);

    /// Replaces each channel with its lows.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, mut channels: [&mut Channel; N], k: Glide, span: Span) {
        let mut keep = Channel::SILENT;
        for frame in span.vectors::<S::Wide>() {
            let k = k.at::<S::Wide>(frame);
            (S::Wide::splat(1.0) - k).store(&mut keep[frame..]);
            for channel in &mut channels {
                (S::Wide::load(&channel[frame..]) * k).store(&mut channel[frame..]);
            }
        }
        let mut states = self.0;
        for frame in 0..span.len() {
            for (state, channel) in states.iter_mut().zip(&mut channels) {
                *state = S::fma(*state, keep[frame], channel[frame]);
                channel[frame] = *state;
            }
        }
        self.0 = if span.ends_step() {
            states.map(flush)
        } else {
            states
        };
    }
}

impl OnePoles<2> {
    /// Takes the lows out of `block`.
    #[inline(always)]
    pub fn cut<S: Simd>(&mut self, block: &mut Block, k: Glide, span: Span) {
        let mut lows = *block;
        self.process::<S>(lows.channels(), k, span);
        for frame in span.vectors::<S::Wide>() {
            let (all, lows) = (block.load::<S::Wide>(frame), lows.load::<S::Wide>(frame));
            block.store(frame, all.0 - lows.0, all.1 - lows.1);
        }
    }
}
