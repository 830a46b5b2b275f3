//! The step that plays all of a narrow stack, with each layer's activations kept in registers.
//! Its sums are those of the separate convolutions that play a wide one.

use alloc::vec::Vec;

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::conv::arrange;
use super::tile::{self, Tiled};
use super::{BLOCK, Buffer};
use crate::Stack;
use crate::activation::Quick;

/// Whether a stack of so many channels is played by this step. The pedal has code only for those
/// that it is fast enough for.
pub fn is_narrow(channels: usize, width: Width) -> bool {
    match channels {
        2..=4 => true,
        6 => width != Width::SCALAR,
        8 => width != Width::SCALAR && tile::most_outputs(width) == 8,
        _ => false,
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    /// For each layer its convolution, then its residual's biases, then those weights by output.
    weights: Vec<f32>,
    layers: Vec<Layer>,
    activation: Quick,
    condition: usize,
    /// Where the skip sum starts from, and where it goes.
    skip: (Option<usize>, usize),
}

#[derive(Clone, Debug)]
struct Layer {
    kernel: usize,
    dilation: usize,
    /// The source and the target.
    buffers: [usize; 2],
}

impl Step {
    /// The skip sum's buffer follows `output`, and those between the layers start at `inner`.
    pub fn new(stack: &Stack, activation: Quick, output: usize, inner: usize) -> Self {
        let (mut weights, count) = (Vec::new(), stack.layers.len());
        let layer = |(index, layer): (usize, &crate::Layer)| {
            arrange(
                &mut weights,
                &layer.conv,
                &layer.mixin,
                0..layer.mixin.len(),
            );
            weights.extend(layer.residual.bias.iter().chain(&layer.residual.weights));
            let source = if index == 0 {
                stack.input.0
            } else {
                inner + index - 1
            };
            let target = if index + 1 == count {
                output
            } else {
                inner + index
            };
            Layer {
                kernel: layer.conv.kernel,
                dilation: layer.conv.dilation,
                buffers: [source, target],
            }
        };
        let layers = stack.layers.iter().enumerate().map(layer).collect();
        weights.shrink_to_fit();
        let skip = (stack.skip.map(|start| start.0), output + 1);
        Self {
            weights,
            layers,
            activation,
            condition: stack.condition.0,
            skip,
        }
    }

    pub fn run(&self, width: Width, buffers: &mut [Buffer], frames: usize, is_settling: bool) {
        let channels = buffers[self.skip.1].channels;
        let block = Block {
            step: self,
            buffers,
            frames,
            is_settling,
        };
        match channels {
            2 => width.run(Layers::<2>(block)),
            3 => width.run(Layers::<3>(block)),
            4 => width.run(Layers::<4>(block)),
            6 => width.run(Layers::<6>(block)),
            _ => width.run(Layers::<8>(block)),
        }
    }
}

struct Block<'a> {
    step: &'a Step,
    buffers: &'a mut [Buffer],
    frames: usize,
    is_settling: bool,
}

/// What every layer uses. Rows of a fixed length need no bounds checks.
#[repr(C, align(64))]
struct Shared<const O: usize> {
    condition: [f32; BLOCK],
    skip: [[f32; BLOCK]; O],
}

struct Layers<'a, const O: usize>(Block<'a>);

impl<const O: usize> Kernel for Layers<'_, O> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        if const { O > 4 && S::Wide::LEN == 1 || O == 8 && tile::is_cramped::<S>() } {
            unreachable!("this stack is not narrow at this width");
        }
        let Block {
            step,
            buffers,
            frames,
            is_settling,
        } = self.0;
        let mut shared = Shared {
            condition: [0.0; BLOCK],
            skip: [[0.0; BLOCK]; O],
        };
        copy::<S::Wide>(
            buffers[step.condition].row(0),
            &mut shared.condition,
            frames,
        );
        if let Some(start) = step.skip.0 {
            for (channel, row) in shared.skip.iter_mut().enumerate() {
                copy::<S::Wide>(buffers[start].row(channel), row, frames);
            }
        }
        let mut weights = &step.weights[..];
        for layer in &step.layers {
            let Ok([source, target]) = buffers.get_disjoint_mut(layer.buffers) else {
                unreachable!("a layer has two buffers");
            };
            source.seal::<S::Wide>(frames, is_settling);
            let (bias, taps, tail);
            (bias, weights) = weights.split_first_chunk().expect("each layer has biases");
            (taps, weights) = weights.split_at(layer.kernel * O * O);
            (tail, weights) = weights.split_at(O * (2 + O));
            let mut pass = Pass {
                bias,
                taps,
                tail,
                dilation: layer.dilation,
                oldest: source
                    .position
                    .wrapping_sub((layer.kernel - 1) * layer.dilation),
                activation: step.activation,
                ring: source.ring,
                position: source.position,
                source: (&source.samples.get()[..O * source.stride], source.stride),
                target_position: target.position,
                target: (
                    &mut target.samples.get_mut()[..O * target.stride],
                    target.stride,
                ),
                shared: &mut shared,
            };
            pass.cover::<S>(frames);
        }
        for (channel, row) in shared.skip.iter().enumerate() {
            copy::<S::Wide>(row, buffers[step.skip.1].row_mut(channel), frames);
        }
    }
}

#[inline(always)]
fn copy<V: Lanes>(from: &[f32], to: &mut [f32], frames: usize) {
    let run = V::LEN.max(4);
    let from = from[..frames.next_multiple_of(run)].chunks_exact(run);
    for (from, to) in from.zip(to.chunks_exact_mut(run)) {
        to.copy_from_slice(from);
    }
}

/// One block of one layer.
struct Pass<'a, const O: usize> {
    bias: &'a [f32; O],
    taps: &'a [f32],
    /// The weights of the condition and the residual.
    tail: &'a [f32],
    dilation: usize,
    /// Where the oldest tap of the block's first frame is, before wrapping.
    oldest: usize,
    activation: Quick,
    ring: usize,
    position: usize,
    /// All rows, and their length.
    source: (&'a [f32], usize),
    target_position: usize,
    target: (&'a mut [f32], usize),
    shared: &'a mut Shared<O>,
}

impl<const O: usize> Tiled<O> for Pass<'_, O> {
    #[inline(always)]
    fn tile<V: Lanes, const T: usize>(&mut self, frame: usize) {
        let (span, (source, stride)) = (T * V::LEN, self.source);
        // Tiles start at multiples of their length, so this only tells the compiler.
        let frame = frame & (BLOCK - span);
        // With rows of one length, one comparison covers a read from each.
        let mut rows = [source; O];
        unroll!(o in O => rows[o] = &source[o * stride..][..stride]);

        let mut sums = tile::start::<V, O, T>(self.bias);
        let mut unwrapped = self.oldest.wrapping_add(frame);
        let mut weights = self.taps;
        while weights.len() >= O * O {
            let start = tile::wrap(unwrapped, self.ring);
            unroll!(o in O => tile::accumulate(&mut sums, &mut weights, &rows[o][start..start + span]));
            unwrapped = unwrapped.wrapping_add(self.dilation);
        }
        let mut weights = &self.tail[..O * (2 + O)];
        tile::accumulate(
            &mut sums,
            &mut weights,
            &self.shared.condition[frame..][..span],
        );
        tile::activate(&mut sums, self.activation);
        unroll!(o in O => tile::add_to(&mut self.shared.skip[o][frame..], &sums[o]));

        let (bias, mut weights) = weights.split_at(O);
        let (start, to) = (
            tile::wrap(self.position + frame, self.ring),
            self.target_position + frame,
        );
        unroll!(output in O => {
            let (bias, row) = (V::splat(bias[output]), tile::take_weights::<V, O>(&mut weights));
            let to = tile::wrap(output * self.target.1 + to, 0);
            let target = &mut self.target.0[to..to + span];
            let source = &rows[output][start..start + span];
            unroll!(t in T => {
                let mut sum = V::load(&source[t * V::LEN..]) + bias;
                unroll!(o in O => sum = row[o].mul_add(sums[o][t], sum));
                sum.now().store(&mut target[t * V::LEN..]);
            });
        });
    }
}
