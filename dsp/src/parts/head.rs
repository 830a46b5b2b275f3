//! A read head that moves along a ring, as on tape.

use stomprack_simd::Lanes;

use crate::block::{Channel, STEP, Span, load_each};
use crate::glide::LANE_INDEX;
use crate::parts::math::cubic;

/// A delay that changes at a steady pace through each step.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    /// The delay at the start of this step, in whole frames and a fraction.
    whole: usize,
    fraction: f32,
    /// By how much the delay grows in a frame. The pitch is multiplied by 1 less this.
    pub drift: f32,
}

impl Head {
    pub fn new(delay: f64) -> Self {
        let whole = delay as usize;
        Self {
            whole,
            fraction: (delay - whole as f64) as f32,
            drift: 0.0,
        }
    }

    /// The delay at the start of this step.
    pub fn delay(&self) -> f64 {
        self.whole as f64 + f64::from(self.fraction)
    }

    /// The delay at the start of the next.
    pub fn next_delay(&self) -> f64 {
        self.delay() + f64::from(self.drift) * STEP as f64
    }

    /// Reads `ring`, in which the block's first frame has the index `now`, with cubic interpolation.
    /// `N` is a power of two.
    #[inline(always)]
    pub fn read<L: Lanes, const N: usize>(
        &self,
        ring: &[f32; N],
        now: usize,
        span: Span,
    ) -> Channel {
        // Leaves a whole number, of either sign, in the low bits of the sum.
        let to_bits = L::splat(12_582_912.0);
        let (mut wholes, mut out) = (Channel::SILENT, Channel::SILENT);
        for frame in span.vectors::<L>() {
            let frames = L::load(&LANE_INDEX[frame..]) + L::splat(span.offset() as f32);
            let extra = frames.mul_add(L::splat(self.drift), L::splat(self.fraction));
            let whole = extra - L::splat(0.5) + to_bits;
            whole.store(&mut wholes[frame..]);
            (extra - (whole - to_bits)).store(&mut out[frame..]);
        }
        let mut taps = [Channel::SILENT; 4];
        for frame in 0..span.len() {
            let place =
                (now + frame + 1).wrapping_sub(self.whole + wholes[frame].to_bits() as usize);
            for (back, tap) in taps.iter_mut().enumerate() {
                tap[frame] = ring[place.wrapping_sub(back) % N];
            }
        }
        for frame in span.vectors::<L>() {
            cubic(load_each(&taps, frame), L::load(&out[frame..])).store(&mut out[frame..]);
        }
        out
    }
}
