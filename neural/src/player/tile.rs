//! The convolution kernel. Lanes are frames, and a tile of outputs by vectors stays in registers.
//!
//! Every output sample is summed in one order, whatever the tile: the bias, the addend, the taps
//! from the oldest with the inputs in turn, and the condition.

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::{BLOCK, Buffer};
use crate::activation::{Quick, tanh};

const MOST_VECTORS: usize = 8;

/// The most frames that one tile reads.
#[inline(always)]
pub fn longest_tile(width: Width) -> usize {
    match width == Width::SCALAR {
        true => MOST_VECTORS,
        false => BLOCK,
    }
}

/// A buffer's samples from the start of the block, and its stride.
type Rows<'a> = (&'a mut [f32], usize);

/// One block of one group of outputs.
pub struct Pass<'a> {
    /// From the group's own on.
    pub weights: &'a [f32],
    pub kernel: usize,
    pub dilation: usize,
    pub frames: usize,
    /// The group's first output channel.
    pub first: usize,
    pub source: &'a Buffer,
    pub addend: Option<&'a Buffer>,
    /// The condition and activation of a WaveNet layer.
    pub gate: Option<(&'a Buffer, Quick)>,
    pub target: Rows<'a>,
    pub skip: Rows<'a>,
}

/// Computes `O` outputs. If `FUSED` they are a whole layer's, and its residual is applied too.
pub struct Tiles<'a, 'b, const O: usize, const FUSED: bool>(pub &'a mut Pass<'b>);

impl<const O: usize, const FUSED: bool> Kernel for Tiles<'_, '_, O, FUSED> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        if const { FUSED && O > 3 && S::Wide::LEN == 1 } {
            unreachable!("wide layers are not fused without vectors");
        }
        match const { vectors(O, S::Wide::LEN, S::REGISTERS) } {
            8 => self.0.tiles::<S::Wide, O, 8, FUSED>(),
            4 => self.0.tiles::<S::Wide, O, 4, FUSED>(),
            2 => self.0.tiles::<S::Wide, O, 2, FUSED>(),
            _ => self.0.tiles::<S::Wide, O, 1, FUSED>(),
        }
    }
}

/// The most vectors of frames whose sums leave a quarter of the registers free.
const fn vectors(outputs: usize, lanes: usize, registers: usize) -> usize {
    let mut vectors = MOST_VECTORS;
    while vectors * lanes > BLOCK || 4 * vectors * outputs > 3 * registers {
        vectors /= 2;
    }
    vectors
}

impl Pass<'_> {
    #[inline(always)]
    fn tiles<V: Lanes, const O: usize, const T: usize, const FUSED: bool>(&mut self) {
        let mut frame = 0;
        while frame < self.frames {
            // Without vectors the last tile is padded, which saves the pedal a copy of the code.
            if const { T > 1 && V::LEN > 1 } && self.frames - frame <= T / 2 * V::LEN {
                self.tile::<V, O, 1, FUSED>(frame);
                frame += V::LEN;
            } else {
                self.tile::<V, O, T, FUSED>(frame);
                frame += T * V::LEN;
            }
        }
    }

    #[inline(always)]
    fn tile<V: Lanes, const O: usize, const T: usize, const FUSED: bool>(&mut self, frame: usize) {
        let span = T * V::LEN;
        let first = if FUSED { 0 } else { self.first };
        let [bias, mixin, rows @ ..] = self.weights.as_chunks::<O>().0 else {
            unreachable!("every group has these rows");
        };
        let mut sums = [[V::splat(0.0); T]; O];
        unroll!(o in O => sums[o] = [V::splat(bias[o]); T]);
        if !FUSED && let Some(addend) = self.addend {
            unroll!(o in O => {
                let row = load::<V, T>(&addend.row(first + o)[frame..]);
                unroll!(t in T => sums[o][t] = row[t] + sums[o][t]);
            });
        }
        let rows = self.convolve::<V, O, T, FUSED>(&mut sums, rows, frame);

        if let Some((condition, activation)) = self.gate {
            accumulate(&mut sums, mixin, &condition.row(0)[frame..][..span]);
            match activation {
                Quick::Tanh => unroll!(o in O => unroll!(t in T => sums[o][t] = tanh(sums[o][t]))),
                Quick::Leaky(slope) => unroll!(o in O => unroll!(t in T => {
                    sums[o][t] = sums[o][t].at_least(sums[o][t] * V::splat(slope));
                })),
            }
            unroll!(o in O => {
                let skip = &mut self.skip.0[(first + o) * self.skip.1 + frame..][..span];
                unroll!(t in T => {
                    let skip = &mut skip[t * V::LEN..];
                    (V::load(skip) + sums[o][t]).store(skip);
                });
            });
        }
        if FUSED {
            self.add_residual(&sums, rows, frame);
        } else {
            unroll!(o in O => {
                let target = &mut self.target.0[(first + o) * self.target.1 + frame..][..span];
                unroll!(t in T => sums[o][t].store(&mut target[t * V::LEN..]));
            });
        }
    }

    /// Adds every tap to `sums`, and gives the rows of weights that follow.
    #[inline(always)]
    fn convolve<'w, V: Lanes, const O: usize, const T: usize, const FUSED: bool>(
        &self,
        sums: &mut [[V; T]; O],
        mut rows: &'w [[f32; O]],
        frame: usize,
    ) -> &'w [[f32; O]] {
        let Buffer {
            stride,
            ring,
            position,
            channels,
            ..
        } = *self.source;
        let (samples, span) = (self.source.samples.get(), T * V::LEN);
        // Rows of one length need only one bounds check between them.
        let mut inputs = [samples; O];
        if FUSED {
            unroll!(o in O => inputs[o] = &samples[o * stride..][..stride]);
        }
        let mut unwrapped = (position + frame).wrapping_sub((self.kernel - 1) * self.dilation);
        for _ in 0..self.kernel {
            let mut start = unwrapped.min(unwrapped.wrapping_add(ring));
            let tap;
            (tap, rows) = rows.split_at(if FUSED { O } else { channels });
            if FUSED {
                unroll!(o in O => accumulate(sums, &tap[o], &inputs[o][start..start + span]));
            } else {
                for weights in tap {
                    accumulate(sums, weights, &samples[start..start + span]);
                    start += stride;
                }
            }
            unwrapped = unwrapped.wrapping_add(self.dilation);
        }
        rows
    }

    #[inline(always)]
    fn add_residual<V: Lanes, const O: usize, const T: usize>(
        &mut self,
        activations: &[[V; T]; O],
        rows: &[[f32; O]],
        frame: usize,
    ) {
        let (span, rows) = (T * V::LEN, &rows[..=O]);
        for output in 0..O {
            let (bias, weights) = (V::splat(rows[0][output]), rows[1 + output]);
            let source = &self.source.row(output)[frame..][..span];
            let target = &mut self.target.0[output * self.target.1 + frame..][..span];
            unroll!(t in T => {
                let mut sum = V::load(&source[t * V::LEN..]) + bias;
                unroll!(o in O => sum = V::splat(weights[o]).mul_add(activations[o][t], sum));
                sum.store(&mut target[t * V::LEN..]);
            });
        }
    }
}

#[inline(always)]
fn load<V: Lanes, const T: usize>(from: &[f32]) -> [V; T] {
    let (from, mut vectors) = (&from[..T * V::LEN], [V::splat(0.0); T]);
    unroll!(t in T => vectors[t] = V::load(&from[t * V::LEN..]));
    vectors
}

/// Adds each weight times `samples` to its output. The smaller side is held in registers.
#[inline(always)]
fn accumulate<V: Lanes, const O: usize, const T: usize>(
    sums: &mut [[V; T]; O],
    weights: &[f32; O],
    samples: &[f32],
) {
    if const { O > T } {
        let samples = load::<V, T>(samples);
        unroll!(o in O => {
            let weight = V::splat(weights[o]);
            unroll!(t in T => sums[o][t] = weight.mul_add(samples[t], sums[o][t]));
        });
    } else {
        let weights = *weights;
        unroll!(t in T => {
            let sample = V::load(&samples[t * V::LEN..]);
            unroll!(o in O => sums[o][t] = V::splat(weights[o]).mul_add(sample, sums[o][t]));
        });
    }
}
