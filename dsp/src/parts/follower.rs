//! An envelope follower.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Channel, Span};
use crate::glide::Glides;
use crate::parts::math::flushed;

/// Follows the louder channel, at one pace upward and another downward.
#[derive(Clone, Copy, Debug)]
pub struct Follower {
    /// What the envelope keeps of itself in a frame, rising and falling.
    retentions: Glides<2>,
    envelope: f32,
}

impl Follower {
    pub fn new(retentions: [f32; 2]) -> Self {
        Self {
            retentions: Glides::new(retentions),
            envelope: 0.0,
        }
    }

    pub fn set(&mut self, retentions: [f32; 2]) {
        self.retentions.set(retentions);
    }

    /// The envelope at each frame.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, block: &Block, span: Span) -> Channel {
        let mut levels = block.levels::<S::Wide>(span);
        let [attack, release] = *self.retentions;
        // In a vector register the choice is a blend, and not a branch that the signal decides.
        let (mut envelope, one) = (S::Upto4::splat(self.envelope), S::Upto4::splat(1.0));
        for frame in 0..span.len() {
            let level = S::Upto4::splat(levels[frame]);
            let (attack, release) = (attack.one::<S, _>(frame), release.one::<S, _>(frame));
            let rising = envelope.mul_add(attack, level * (one - attack));
            let falling = envelope.mul_add(release, level * (one - release));
            envelope = envelope.if_less(level, rising, falling);
            levels[frame] = envelope.first();
        }
        self.envelope = if span.ends_step() {
            flushed(envelope)
        } else {
            envelope
        }
        .first();
        self.retentions.advance(span);
        levels
    }
}
