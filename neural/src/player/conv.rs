//! The step that convolves. Two of them play a layer of a wide stack.

use alloc::vec::Vec;
use core::mem;

use stomprack_simd::{Kernel, Lanes, Simd, Width};

use super::Buffer;
use super::tile::{self, Tiled, each_vector};
use crate::activation::Quick;
use crate::{Conv, Layer};

/// What a WaveNet layer does after its convolution.
#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub condition: usize,
    pub skip: usize,
    pub activation: Quick,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// Each group of outputs in turn, as [`arrange`] leaves it.
    weights: Vec<f32>,
    /// The most outputs in a group.
    most: usize,
    kernel: usize,
    dilation: usize,
    source: usize,
    target: usize,
    addend: Option<usize>,
    gate: Option<Gate>,
}

impl Step {
    /// `target = conv(source) + addend`.
    pub fn plain(
        conv: &Conv,
        source: usize,
        addend: Option<usize>,
        target: usize,
        width: Width,
    ) -> Self {
        let Conv {
            kernel, dilation, ..
        } = *conv;
        let most = tile::most_outputs(width);
        Self {
            weights: groups(conv, &[], most),
            most,
            kernel,
            dilation,
            source,
            target,
            addend,
            gate: None,
        }
    }

    /// Leaves the layer's activations in `target`, and adds them to the skip sum.
    pub fn layer(layer: &Layer, gate: Gate, source: usize, target: usize, width: Width) -> Self {
        let most = tile::most_outputs(width);
        Self {
            weights: groups(&layer.conv, &layer.mixin, most),
            most,
            kernel: layer.conv.kernel,
            dilation: layer.conv.dilation,
            source,
            target,
            addend: None,
            gate: Some(gate),
        }
    }

    pub fn run(&self, width: Width, buffers: &mut [Buffer], frames: usize, is_settling: bool) {
        if self.kernel > 1 {
            width.run(Seal {
                buffer: &mut buffers[self.source],
                frames,
                is_settling,
            });
        }
        let mut target = mem::take(&mut buffers[self.target].samples);
        let mut skip = self
            .gate
            .map(|gate| mem::take(&mut buffers[gate.skip].samples));
        let outputs = buffers[self.target].channels;
        let mut pass = Pass {
            weights: &self.weights,
            kernel: self.kernel,
            dilation: self.dilation,
            frames,
            first: 0,
            outputs,
            source: &buffers[self.source],
            addend: self.addend.map(|addend| &buffers[addend]),
            gate: self
                .gate
                .map(|gate| (&buffers[gate.condition], gate.activation)),
            target: rows(target.get_mut(), &buffers[self.target]),
            skip: match (self.gate, &mut skip) {
                (Some(gate), Some(skip)) => rows(skip.get_mut(), &buffers[gate.skip]),
                _ => (&mut [], 0),
            },
        };
        while pass.first < outputs {
            match group_size(outputs - pass.first).min(self.most) {
                8 => width.run(Groups::<8>(&mut pass)),
                4 => width.run(Groups::<4>(&mut pass)),
                _ => width.run(Groups::<1>(&mut pass)),
            }
        }
        buffers[self.target].samples = target;
        if let (Some(gate), Some(skip)) = (self.gate, skip) {
            buffers[gate.skip].samples = skip;
        }
    }
}

/// How many of the outputs that are `left` to compute together.
pub fn group_size(left: usize) -> usize {
    match left {
        8.. => 8,
        4.. => 4,
        _ => 1,
    }
}

fn groups(conv: &Conv, mixin: &[f32], most: usize) -> Vec<f32> {
    let mut weights = Vec::with_capacity(conv.weights.len() + 2 * conv.outputs());
    let mut first = 0;
    while first < conv.outputs() {
        let end = first + group_size(conv.outputs() - first).min(most);
        arrange(&mut weights, conv, mixin, first..end);
        first = end;
    }
    weights
}

/// Adds rows with a value for each of `outputs`: the bias, the weights by tap and then input, and
/// the condition's weight.
pub fn arrange(
    weights: &mut Vec<f32>,
    conv: &Conv,
    mixin: &[f32],
    outputs: core::ops::Range<usize>,
) {
    let (inputs, kernel) = (conv.inputs(), conv.kernel);
    weights.extend(&conv.bias[outputs.clone()]);
    for tap in 0..kernel {
        for input in 0..inputs {
            let weight = |output| conv.weights[(output * inputs + input) * kernel + tap];
            weights.extend(outputs.clone().map(weight));
        }
    }
    weights.extend(outputs.map(|output| mixin.get(output).unwrap_or(&0.0)));
}

struct Seal<'a> {
    buffer: &'a mut Buffer,
    frames: usize,
    is_settling: bool,
}

impl Kernel for Seal<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        self.buffer.seal::<S::Wide>(self.frames, self.is_settling);
    }
}

/// A buffer's samples from the start of the block, and its stride.
type Rows<'a> = (&'a mut [f32], usize);

fn rows<'a>(samples: &'a mut [f32], buffer: &Buffer) -> Rows<'a> {
    (&mut samples[buffer.position..], buffer.stride)
}

/// One block of one group of outputs.
struct Pass<'a> {
    /// From the group's own on.
    weights: &'a [f32],
    kernel: usize,
    dilation: usize,
    frames: usize,
    /// The group's first output channel.
    first: usize,
    /// Those of all groups.
    outputs: usize,
    source: &'a Buffer,
    addend: Option<&'a Buffer>,
    /// The condition and activation of a WaveNet layer.
    gate: Option<(&'a Buffer, Quick)>,
    target: Rows<'a>,
    skip: Rows<'a>,
}

/// Computes as many groups of `O` outputs as are left.
struct Groups<'a, 'b, const O: usize>(&'a mut Pass<'b>);

impl<const O: usize> Kernel for Groups<'_, '_, O> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let (frames, pass) = (self.0.frames, self.0);
        while pass.first + O <= pass.outputs {
            if const { O == 4 && tile::is_cramped::<S>() } {
                Tiled::<O>::cover_with_long::<S::Wide>(pass, frames);
            } else {
                Tiled::<O>::cover::<S>(pass, frames);
            }
            pass.weights = &pass.weights[O * (2 + pass.kernel * pass.source.channels)..];
            pass.first += O;
        }
    }
}

impl<const O: usize> Tiled<O> for Pass<'_> {
    #[inline(always)]
    fn tile<V: Lanes, const T: usize>(&mut self, frame: usize) {
        let Buffer {
            stride,
            ring,
            position,
            channels,
            ..
        } = *self.source;
        let (samples, span, first) = (self.source.samples.get(), T * V::LEN, self.first);
        let (bias, mut weights) = self.weights.split_at(O);
        let mut sums = tile::start::<V, O, T>(bias);
        if let Some(addend) = self.addend {
            unroll!(o in O => each_vector!(t, vector in addend.row(first + o)[frame..], T => {
                sums[o][t] = (vector + sums[o][t]).now()
            }));
        }
        let mut unwrapped = (position + frame).wrapping_sub((self.kernel - 1) * self.dilation);
        // One comparison with this covers both ends of a read.
        let last = samples
            .len()
            .checked_sub(span)
            .expect("a buffer holds a tile");
        for _ in 0..self.kernel {
            let (mut start, tap) = (tile::wrap(unwrapped, ring), &weights[..O * channels]);
            for mut row in tap.chunks_exact(O) {
                assert!(start <= last);
                tile::accumulate(&mut sums, &mut row, &samples[start..start + span]);
                start += stride;
            }
            weights = &weights[O * channels..];
            unwrapped = unwrapped.wrapping_add(self.dilation);
        }
        if let Some((condition, activation)) = self.gate {
            tile::accumulate(&mut sums, &mut weights, &condition.row(0)[frame..][..span]);
            tile::activate(&mut sums, activation);
            unroll!(o in O => tile::add_to(&mut self.skip.0[(first + o) * self.skip.1 + frame..], &sums[o]));
        }
        unroll!(o in O => {
            let target = &mut self.target.0[(first + o) * self.target.1 + frame..][..span];
            unroll!(t in T => sums[o][t].store(&mut target[t * V::LEN..]));
        });
    }
}
