//! The short, modulated delay of a chorus or a flanger.

use stomprack_simd::{Lanes, Simd};

use super::math::flushed;
use crate::block::{Block, Span};
use crate::glide::Glide;

/// Adding this to a whole number below 2²³ leaves it in the low bits of the sum.
const TO_BITS: f32 = 8_388_608.0;

/// Delays as whole frames and fractions, which is how a line is read between two samples.
pub struct Reach {
    whole: Block,
    fraction: Block,
}

impl Reach {
    pub const NONE: Self = Self {
        whole: Block::SILENT,
        fraction: Block::SILENT,
    };

    /// Sets the delays from `frame` on, each more than 1.
    #[inline(always)]
    pub fn store<L: Lanes>(&mut self, frame: usize, left: L, right: L) {
        let (half, to_bits) = (L::splat(0.5), L::splat(TO_BITS));
        let whole = (left - half + to_bits, right - half + to_bits);
        self.whole.store(frame, whole.0, whole.1);
        self.fraction.store(
            frame,
            left - (whole.0 - to_bits),
            right - (whole.1 - to_bits),
        );
    }
}

/// A ring of `N` frames for each channel, read with linear interpolation. `N` is a power of two.
pub struct SweptLines<const N: usize> {
    /// `None` until the memory is cleared.
    head: Option<usize>,
}

impl<const N: usize> SweptLines<N> {
    pub const MEMORY: usize = 2 * N;
    pub const NEW: Self = Self { head: None };

    /// Gives the delayed signal, and stores `input` plus `feedback` times that.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        memory: &mut [f32],
        input: &Block,
        (reach, feedback): (&Reach, Glide),
        span: Span,
    ) -> Block {
        let (left, right) = memory[..2 * N].split_at_mut(N);
        let head = self.head.unwrap_or_else(|| {
            left.fill(0.0);
            right.fill(0.0);
            0
        });
        let mut delayed = Block::SILENT;
        for frame in 0..span.len() {
            let (now, feedback) = (head + frame, feedback.one::<S, S::Upto4>(frame));
            let echo = Self::tap::<S>(
                left,
                now,
                reach.whole.left[frame],
                reach.fraction.left[frame],
            );
            delayed.left[frame] = echo.first();
            left[now % N] =
                flushed(echo.mul_add(feedback, Lanes::splat(input.left[frame]))).first();
            let echo = Self::tap::<S>(
                right,
                now,
                reach.whole.right[frame],
                reach.fraction.right[frame],
            );
            delayed.right[frame] = echo.first();
            right[now % N] =
                flushed(echo.mul_add(feedback, Lanes::splat(input.right[frame]))).first();
        }
        self.head = Some((head + span.len()) % N);
        delayed
    }

    #[inline(always)]
    fn tap<S: Simd>(ring: &[f32], now: usize, whole: f32, fraction: f32) -> S::Upto4 {
        let place = now.wrapping_sub(whole.to_bits() as usize);
        let near = S::Upto4::splat(ring[place % N]);
        let far = S::Upto4::splat(ring[place.wrapping_sub(1) % N]);
        (far - near).mul_add(Lanes::splat(fraction), near)
    }
}
