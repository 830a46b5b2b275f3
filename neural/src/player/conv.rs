//! The step that convolves, and that plays a WaveNet layer around a convolution.

use alloc::vec::Vec;
use core::mem;

use stomprack_simd::Width;

use super::Buffer;
use super::tile::{Pass, Tiles, longest_tile};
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
    /// For each group of outputs, rows with a value for each: the bias, the condition's weight,
    /// and the weights by tap and then input. A fused layer then has the bias of its residual,
    /// and that convolution's weights by output.
    weights: Vec<f32>,
    kernel: usize,
    dilation: usize,
    source: usize,
    target: usize,
    addend: Option<usize>,
    gate: Option<Gate>,
    is_fused: bool,
}

/// Whether a layer this narrow is played in one step, with its activations kept in registers.
/// The sums are the same either way. The pedal fuses only what it is fast enough for, to save code.
pub fn can_fuse(channels: usize, width: Width) -> bool {
    matches!(channels, 2 | 3) || width != Width::SCALAR && matches!(channels, 4 | 6 | 8)
}

impl Step {
    /// `target = conv(source) + addend`.
    pub fn plain(conv: &Conv, source: usize, addend: Option<usize>, target: usize) -> Self {
        Self {
            weights: arrange(conv, &[], None),
            kernel: conv.kernel,
            dilation: conv.dilation,
            source,
            target,
            addend,
            gate: None,
            is_fused: false,
        }
    }

    /// Leaves the layer's output in `target` if `is_fused`, and otherwise its activations.
    pub fn layer(layer: &Layer, gate: Gate, source: usize, target: usize, is_fused: bool) -> Self {
        Self {
            weights: arrange(
                &layer.conv,
                &layer.mixin,
                is_fused.then_some(&layer.residual),
            ),
            kernel: layer.conv.kernel,
            dilation: layer.conv.dilation,
            source,
            target,
            addend: None,
            gate: Some(gate),
            is_fused,
        }
    }

    pub fn run(&self, width: Width, buffers: &mut [Buffer], frames: usize, is_settling: bool) {
        if self.kernel > 1 {
            match is_settling {
                true => buffers[self.source].fill(),
                false => buffers[self.source].seal(frames, longest_tile(width)),
            }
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
            source: &buffers[self.source],
            addend: self.addend.map(|addend| &buffers[addend]),
            gate: self
                .gate
                .map(|gate| (&buffers[gate.condition], gate.activation)),
            target: (
                &mut target.get_mut()[buffers[self.target].position..],
                buffers[self.target].stride,
            ),
            skip: match (self.gate, &mut skip) {
                (Some(gate), Some(skip)) => (
                    &mut skip.get_mut()[buffers[gate.skip].position..],
                    buffers[gate.skip].stride,
                ),
                _ => (&mut [], 0),
            },
        };
        while pass.first < outputs {
            let group = if self.is_fused {
                outputs
            } else {
                group_size(outputs - pass.first)
            };
            match (self.is_fused, group) {
                (true, 2) => width.run(Tiles::<2, true>(&mut pass)),
                (true, 3) => width.run(Tiles::<3, true>(&mut pass)),
                (true, 4) => width.run(Tiles::<4, true>(&mut pass)),
                (true, 6) => width.run(Tiles::<6, true>(&mut pass)),
                (true, _) => width.run(Tiles::<8, true>(&mut pass)),
                (false, 8) => width.run(Tiles::<8, false>(&mut pass)),
                (false, 4) => width.run(Tiles::<4, false>(&mut pass)),
                (false, _) => width.run(Tiles::<1, false>(&mut pass)),
            }
            pass.weights = &pass.weights[group * (2 + self.kernel * pass.source.channels)..];
            pass.first += group;
        }
        buffers[self.target].samples = target;
        if let (Some(gate), Some(skip)) = (self.gate, skip) {
            buffers[gate.skip].samples = skip;
        }
    }
}

/// How many of the outputs that are `left` to compute together.
fn group_size(left: usize) -> usize {
    match left {
        8.. => 8,
        4.. => 4,
        _ => 1,
    }
}

fn arrange(conv: &Conv, mixin: &[f32], residual: Option<&Conv>) -> Vec<f32> {
    let (inputs, outputs, kernel) = (conv.inputs(), conv.outputs(), conv.kernel);
    let residual_rows = residual.map_or(0, |_| 1 + outputs);
    let mut weights = Vec::with_capacity(outputs * (2 + inputs * kernel + residual_rows));
    let mut first = 0;
    while first < outputs {
        let end = residual.map_or(first + group_size(outputs - first), |_| outputs);
        weights.extend(&conv.bias[first..end]);
        weights.extend((first..end).map(|output| mixin.get(output).unwrap_or(&0.0)));
        for tap in 0..kernel {
            for input in 0..inputs {
                let weight = |output| conv.weights[(output * inputs + input) * kernel + tap];
                weights.extend((first..end).map(weight));
            }
        }
        first = end;
    }
    if let Some(residual) = residual {
        weights.extend(&residual.bias);
        weights.extend(&residual.weights);
    }
    weights
}
