//! The piece of stereo signal that an effect works on.

use core::ops::{Deref, DerefMut};

use stomprack_simd::{Lanes, Simd, Stereo};

use crate::glide::Glide;
use crate::parts::math::{TINY, between, flushed};
pub use crate::span::{STEP, Span};

/// `value`, or zero if it is on its way to becoming a denormal.
#[inline(always)]
pub fn flush(value: f32) -> f32 {
    if value.abs() < TINY { 0.0 } else { value }
}

/// Room for one step of one signal. Vectors may read and write past the block's length.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Channel([f32; STEP]);

impl Channel {
    pub const SILENT: Self = Self([0.0; STEP]);
}

impl Deref for Channel {
    type Target = [f32; STEP];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Channel {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Up to one step of stereo signal, from index 0. What lies past the span's length means nothing.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub left: Channel,
    pub right: Channel,
}

impl Block {
    pub const SILENT: Self = Self {
        left: Channel::SILENT,
        right: Channel::SILENT,
    };

    /// The left and the right vector from `frame` on.
    #[inline(always)]
    pub fn load<L: Lanes>(&self, frame: usize) -> (L, L) {
        (L::load(&self.left[frame..]), L::load(&self.right[frame..]))
    }

    /// The reverse of [`load`](Self::load).
    #[inline(always)]
    pub fn store<L: Lanes>(&mut self, frame: usize, left: L, right: L) {
        left.store(&mut self.left[frame..]);
        right.store(&mut self.right[frame..]);
    }

    /// The mean of the two channels from `frame` on.
    #[inline(always)]
    pub fn mono<L: Lanes>(&self, frame: usize) -> L {
        let (left, right) = self.load::<L>(frame);
        (left + right) * L::splat(0.5)
    }

    /// One frame.
    #[inline(always)]
    pub fn pair<S: Simd>(&self, frame: usize) -> S::Pair {
        S::Pair::new(self.left[frame], self.right[frame])
    }

    /// The reverse of [`pair`](Self::pair).
    #[inline(always)]
    pub fn set_pair(&mut self, frame: usize, pair: impl Stereo) {
        (self.left[frame], self.right[frame]) = pair.get();
    }

    /// Multiplies both channels from `frame` on.
    #[inline(always)]
    pub fn scale<L: Lanes>(&mut self, frame: usize, gain: L) {
        let (left, right) = self.load::<L>(frame);
        self.store(frame, left * gain, right * gain);
    }

    /// Multiplies the whole block.
    #[inline(always)]
    pub fn amplify<L: Lanes>(&mut self, gain: Glide, span: Span) {
        for frame in span.vectors::<L>() {
            self.scale::<L>(frame, gain.at(frame));
        }
    }

    /// A block with the mean of the two channels on its left, and silence on its right.
    #[inline(always)]
    pub fn summed<L: Lanes>(&self, span: Span) -> Self {
        let mut sum = Self::SILENT;
        for frame in span.vectors::<L>() {
            self.mono::<L>(frame).store(&mut sum.left[frame..]);
        }
        sum
    }

    /// The size of the louder channel at each frame.
    #[inline(always)]
    pub fn levels<L: Lanes>(&self, span: Span) -> Channel {
        let mut levels = Channel::SILENT;
        for frame in span.vectors::<L>() {
            let (left, right) = self.load::<L>(frame);
            left.abs().max(right.abs()).store(&mut levels[frame..]);
        }
        levels
    }

    /// Becomes `self·(1 − mix) + wet·mix`.
    #[inline(always)]
    pub fn mix<L: Lanes>(&mut self, wet: &Self, mix: Glide, span: Span) {
        for frame in span.vectors::<L>() {
            let (dry, wet, mix) = (self.load::<L>(frame), wet.load::<L>(frame), mix.at(frame));
            self.store(
                frame,
                between(dry.0, wet.0, mix),
                between(dry.1, wet.1, mix),
            );
        }
    }

    #[inline(always)]
    pub fn channels(&mut self) -> [&mut Channel; 2] {
        [&mut self.left, &mut self.right]
    }
}

/// A vector from `frame` on of each channel.
#[inline(always)]
pub fn load_each<L: Lanes, const N: usize>(channels: &[Channel; N], frame: usize) -> [L; N] {
    let mut vectors = [L::splat(0.0); N];
    for (vector, channel) in vectors.iter_mut().zip(channels) {
        *vector = L::load(&channel[frame..]);
    }
    vectors
}

/// A filter's left and right states, as vectors.
#[inline(always)]
pub fn restore<L: Lanes, const N: usize>(kept: &[[f32; 2]; N]) -> [L; N] {
    let mut states = [L::splat(0.0); N];
    for (state, kept) in states.iter_mut().zip(kept) {
        *state = L::load(kept);
    }
    states
}

/// The reverse of [`restore`]. At the end of a step, what is nearly zero becomes zero.
#[inline(always)]
pub fn save<L: Lanes>(states: &[L], kept: &mut [[f32; 2]], span: Span) {
    for (&state, kept) in states.iter().zip(kept) {
        if span.ends_step() {
            flushed(state)
        } else {
            state
        }
        .store(kept);
    }
}

/// The bits of `sample` with its sign shifted out, which sort as sizes do. On the Cortex-M7 the shift
/// is part of the next instruction, and a mask would be one of its own.
#[inline(always)]
pub fn size_bits(sample: f32) -> u32 {
    sample.to_bits() << 1
}

/// The largest size of any sample.
#[inline(always)]
pub fn peak(left: &[f32], right: &[f32]) -> f32 {
    // Integer maxima vectorise.
    let mut peak = 0_u32;
    for (left, right) in left.iter().zip(right) {
        peak = peak.max(size_bits(*left)).max(size_bits(*right));
    }
    f32::from_bits(peak >> 1)
}
