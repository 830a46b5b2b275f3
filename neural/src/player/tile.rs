//! What the convolution kernels share. Lanes are frames, and a tile of `O` outputs by `T` vectors
//! stays in registers.
//!
//! Every output sample is summed in one order, whatever the tile: the bias, the addend, the taps
//! from the oldest with the inputs in turn, and the condition.

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::BLOCK;
use crate::activation::{Quick, tanh};

pub const MOST_VECTORS: usize = 8;
/// The vectors in a tile of four outputs, where registers are [scarce](is_cramped).
const LONG: usize = 3;

pub type Tile<V, const O: usize, const T: usize> = [[V; T]; O];

/// Work on `O` outputs that can be cut into tiles of any length.
pub trait Tiled<const O: usize> {
    /// Computes `T` vectors, starting at `frame` of the block.
    fn tile<V: Lanes, const T: usize>(&mut self, frame: usize);

    /// Covers the block's `frames`.
    #[inline(always)]
    fn cover<S: Simd>(&mut self, frames: usize) {
        if const { fits::<S>(O, MOST_VECTORS) } {
            self.cover_with::<S::Wide, MOST_VECTORS>(frames);
        } else if const { fits::<S>(O, 4) } {
            self.cover_with::<S::Wide, 4>(frames);
        } else if const { fits::<S>(O, 2) } {
            self.cover_with::<S::Wide, 2>(frames);
        } else {
            self.cover_with::<S::Wide, 1>(frames);
        }
    }

    /// As [`cover`](Self::cover), in tiles of [`LONG`] vectors where they fit.
    #[inline(always)]
    fn cover_with_long<V: Lanes>(&mut self, frames: usize) {
        let (mut frame, frames) = (0, frames.min(BLOCK));
        while frame < frames {
            let vectors = match (frames - frame).div_ceil(V::LEN) {
                4 => 2,
                left => left.min(LONG),
            };
            match vectors {
                1 => self.tile::<V, 1>(frame),
                2 => self.tile::<V, 2>(frame),
                _ => self.tile::<V, LONG>(frame),
            }
            frame += vectors * V::LEN;
        }
    }

    #[inline(always)]
    fn cover_with<V: Lanes, const T: usize>(&mut self, frames: usize) {
        let mut frame = 0;
        while frame < frames.min(BLOCK) {
            // Without vectors the last tile is padded, which saves the pedal a copy of the code.
            let left = frames - frame;
            if const { T > 2 && V::LEN > 1 } && left > V::LEN && left <= T / 2 * V::LEN {
                self.tile::<V, 2>(frame);
                frame += 2 * V::LEN;
            } else if const { T > 1 && V::LEN > 1 } && left <= T / 2 * V::LEN {
                self.tile::<V, 1>(frame);
                frame += V::LEN;
            } else {
                self.tile::<V, T>(frame);
                frame += T * V::LEN;
            }
        }
    }
}

/// Whether a tile is within a block, and leaves a quarter of the registers free.
const fn fits<S: Simd>(outputs: usize, vectors: usize) -> bool {
    vectors * S::Wide::LEN <= BLOCK && 4 * vectors * outputs <= 3 * S::REGISTERS
}

/// Whether there are too few vector registers for eight outputs by two vectors, as with AVX2. Eight
/// by one has more loads than multiplications, so four by three is faster there.
pub const fn is_cramped<S: Simd>() -> bool {
    S::Wide::LEN > 1 && !fits::<S>(8, 2)
}

/// The most outputs that a tile should have.
pub fn most_outputs(width: Width) -> usize {
    struct MostOutputs;

    impl Kernel for MostOutputs {
        type Output = usize;

        #[inline(always)]
        fn run<S: Simd>(self) -> usize {
            if is_cramped::<S>() { 4 } else { 8 }
        }
    }
    width.run(MostOutputs)
}

/// Where a ring keeps the frame at `unwrapped`, which may have wrapped below zero.
#[inline(always)]
pub fn wrap(unwrapped: usize, ring: usize) -> usize {
    let is_before = unwrapped.cast_signed() < 0;
    // The mask changes nothing, but spares each read a check for overflow.
    unwrapped.wrapping_add(if is_before { ring } else { 0 }) & (usize::MAX >> 4)
}

/// Takes `N` weights, each in every lane.
#[inline(always)]
pub fn take_weights<V: Lanes, const N: usize>(weights: &mut &[f32]) -> [V; N] {
    if V::LEN == 1 {
        return V::take(weights);
    }
    let (taken, mut vectors): (&[f32], _);
    (taken, *weights) = weights.split_at(N);
    vectors = [V::splat(0.0); N];
    unroll!(n in N => vectors[n] = V::splat(taken[n]));
    vectors
}

/// Runs `$body` on each of the first `$count` vectors of `$samples`. The Cortex-M7 loads four
/// at a time.
macro_rules! each_vector {
    ($t:ident, $vector:ident in $samples:expr, $count:ident => $body:expr) => {{
        let mut rest: &[f32] = &$samples[..$count * V::LEN];
        if const { V::LEN == 1 && $count.is_multiple_of(4) } {
            unroll!(run in $count.div_ceil(4) => {
                let vectors = V::take::<4>(&mut rest);
                unroll!(step in 4 => {
                    let ($t, $vector) = ((4 * run + step) % $count, vectors[step]);
                    $body
                });
            });
        } else {
            unroll!($t in $count => {
                let $vector = V::load(&rest[$t * V::LEN..]);
                $body
            });
        }
    }};
}
pub(super) use each_vector;

#[inline(always)]
pub fn start<V: Lanes, const O: usize, const T: usize>(bias: &[f32]) -> Tile<V, O, T> {
    let mut sums = [[V::splat(0.0); T]; O];
    unroll!(o in O => sums[o] = [V::splat(bias[o]); T]);
    sums
}

/// Takes a weight for each output, and adds it times `samples`. The smaller side is held in
/// registers.
#[inline(always)]
pub fn accumulate<V: Lanes, const O: usize, const T: usize>(
    sums: &mut Tile<V, O, T>,
    weights: &mut &[f32],
    samples: &[f32],
) {
    if const { O > T } {
        let (vectors, row) = (V::take::<T>(&mut &*samples), &weights[..O]);
        unroll!(o in O => {
            if const { T == LONG } {
                // One register is free, so a weight that is loaded early would push a sum out.
                core::hint::black_box(());
            }
            let weight = V::splat(row[o]);
            unroll!(t in T => sums[o][t] = weight.mul_add(vectors[t], sums[o][t]).now());
        });
        *weights = &weights[O..];
    } else if const { O == 4 } {
        // Weights and samples would want the same four registers of the Cortex-M7.
        let row = take_weights::<V, O>(weights);
        unroll!(t in T => {
            let vector = V::load(&samples[t * V::LEN..]);
            unroll!(o in O => sums[o][t] = row[o].mul_add(vector, sums[o][t]).now());
        });
    } else {
        let row = take_weights::<V, O>(weights);
        each_vector!(t, vector in samples, T => {
            unroll!(o in O => sums[o][t] = row[o].mul_add(vector, sums[o][t]).now())
        });
    }
}

#[inline(always)]
pub fn activate<V: Lanes, const O: usize, const T: usize>(
    sums: &mut Tile<V, O, T>,
    activation: Quick,
) {
    match activation {
        // A loop over a copy keeps the pedal's code short, and its registers free for the other arm.
        Quick::Tanh if V::LEN == 1 => {
            let mut copy = *sums;
            for sum in core::hint::black_box(copy.as_flattened_mut()) {
                *sum = tanh(*sum);
            }
            *sums = copy;
        }
        Quick::Tanh => unroll!(o in O => unroll!(t in T => sums[o][t] = tanh(sums[o][t]))),
        Quick::Leaky(slope) => unroll!(o in O => unroll!(t in T => {
            sums[o][t] = sums[o][t].at_least(sums[o][t] * V::splat(slope)).now();
        })),
    }
}

/// Adds `vectors` to the start of `row`.
#[inline(always)]
pub fn add_to<V: Lanes, const T: usize>(row: &mut [f32], vectors: &[V; T]) {
    let row = &mut row[..T * V::LEN];
    if const { V::LEN == 1 && T.is_multiple_of(4) } {
        unroll!(run in T.div_ceil(4) => {
            let old = V::take::<4>(&mut &row[4 * run..]);
            unroll!(step in 4 => (old[step] + vectors[(4 * run + step) % T]).store(&mut row[4 * run + step..]));
        });
    } else {
        unroll!(t in T => (V::load(&row[t * V::LEN..]) + vectors[t]).store(&mut row[t * V::LEN..]));
    }
}
