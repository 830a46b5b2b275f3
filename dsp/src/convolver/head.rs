//! The first taps, played directly so that there is no latency.

use stomprack_simd::{Kernel, Lanes, Simd};

use super::{TICK, flush};

/// Quieter input (−240 dB) is silence, so that nothing in the convolver is ever subnormal.
const LEAST_INPUT: f32 = 1e-12;
/// Louder input is a fault, and is silenced before it can overflow.
const MOST_INPUT: f32 = 1e12;
const LEAST_TAP: f32 = 1e-15;
const LEAST_OUTPUT: f32 = 1e-20;
/// The vectors of output, and the taps, that are worked on together.
const TILE: usize = 8;

/// A direct filter of [`TICK`] taps, added to what the stages have made ready.
#[derive(Clone)]
pub struct Head {
    /// The last tap first.
    taps: [f32; TICK],
    /// The previous tick's input, and this one's.
    input: [[f32; TICK]; 2],
    /// The stages' share of this tick's output.
    pub rest: [f32; TICK],
    filled: usize,
}

impl Head {
    /// A silent filter for the first of `taps`, times `gain`.
    pub fn new(taps: &[f32], gain: f32) -> Self {
        let tap = |index| taps.get(TICK - 1 - index).map_or(0.0, |tap| tap * gain);
        Self {
            taps: core::array::from_fn(|index| flush(tap(index), LEAST_TAP)),
            input: [[0.0; TICK]; 2],
            rest: [0.0; TICK],
            filled: 0,
        }
    }

    /// Forgets all input.
    pub fn reset(&mut self) {
        self.input = [[0.0; TICK]; 2];
        self.rest = [0.0; TICK];
        self.filled = 0;
    }

    /// The frames left in this tick.
    pub fn room(&self) -> usize {
        TICK - self.filled
    }

    /// Starts the next tick, and gives the input of the one that has ended.
    pub fn turn(&mut self) -> [f32; TICK] {
        (self.input[0], self.rest, self.filled) = (self.input[1], [0.0; TICK], 0);
        self.input[0]
    }
}

/// Plays samples that fit in the head's [`room`](Head::room).
pub struct Play<'a>(pub &'a mut Head, pub &'a mut [f32]);

impl Kernel for Play<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self(head, samples) = self;
        let (start, end) = (head.filled, head.filled + samples.len());
        for (kept, sample) in head.input[1][start..end].iter_mut().zip(samples.iter()) {
            let is_sound =
                (LEAST_INPUT.to_bits()..MOST_INPUT.to_bits()).contains(&sample.abs().to_bits());
            *kept = if is_sound { *sample } else { 0.0 };
        }
        // Whole groups are computed. Frames outside `start..end` are thrown away.
        let mut output = [0.0; TICK];
        let group = TICK.min(TILE * S::Wide::LEN);
        for first in (start / group * group..end).step_by(group) {
            filter::<S::Wide>(head, first, &mut output[first..][..group]);
        }
        samples.copy_from_slice(&output[start..end]);
        head.filled = end;
    }
}

#[inline(always)]
fn filter<V: Lanes>(head: &Head, first: usize, output: &mut [f32]) {
    let vectors = TILE.min(TICK / V::LEN);
    let mut sums = [V::splat(0.0); TILE];
    for (index, taps) in head.taps.as_chunks::<TILE>().0.iter().enumerate() {
        let oldest = first + 1 + index * TILE;
        let input = &head.input.as_flattened()[oldest..][..TILE - 1 + vectors * V::LEN];
        unrolled!(for offset in 0..TILE => {
            let tap = V::splat(taps[offset]);
            for (vector, sum) in sums[..vectors].iter_mut().enumerate() {
                *sum = V::load(&input[offset + vector * V::LEN..]).mul_add(tap, *sum);
            }
        });
    }
    let rest = &head.rest[first..][..vectors * V::LEN];
    for (vector, sum) in sums[..vectors].iter().enumerate() {
        let sum = *sum + V::load(&rest[vector * V::LEN..]);
        let flushed = sum
            .abs()
            .if_less(V::splat(LEAST_OUTPUT), V::splat(0.0), sum);
        flushed.store(&mut output[vector * V::LEN..]);
    }
}
