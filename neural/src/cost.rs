//! What a network costs the pedal. The figures are fitted to counts in an emulator, in tenths of
//! an instruction a frame.

use stomprack_simd::Width;

use crate::activation::Quick;
use crate::graph::Node;
use crate::player::{Buffer, SCALAR_BLOCK, group_size, is_common, is_narrow};
use crate::{Activation, Cell, Conv, Layer, Network, Recurrent, Signal};

/// Taking samples in and handing them out.
const FRAME: usize = 400;
/// Starting a step, shared by the frames of a block.
const STEP: usize = 50;

impl Network {
    /// An estimate of Cortex-M7 instructions a frame, in blocks of 32.
    pub fn pedal_cost(&self) -> u32 {
        let channels = |signal: &Signal| self.graph.signals[signal.0].channels;
        let node = |node: &Node| match node {
            Node::Conv(_, conv) => conv_cost(conv),
            Node::Activate(input, activation) => activation_cost(activation) * channels(input),
            Node::Combine(input, ..) => 80 * channels(input),
            Node::Select { count, .. } => 40 * count,
            Node::Stack(stack, quick) => stack
                .layers
                .iter()
                .map(|layer| layer_cost(layer, *quick))
                .sum(),
            Node::Recurrent(_, layer) => recurrent_cost(layer),
        };
        let steps: usize = self.graph.nodes.iter().map(|one| STEP + node(one)).sum();
        (FRAME + steps).div_ceil(10) as u32
    }

    /// At most how many bytes of heap its [`Player`](crate::Player) takes on the pedal.
    pub fn pedal_memory(&self) -> usize {
        /// A buffer, the two steps that may write it, and what the allocator adds to each.
        const BOOKKEEPING: usize = 256;
        let buffer = |(channels, history)| {
            // Each channel also has a few values of state, or of padding among the weights.
            4 * (Buffer::samples(channels, history, SCALAR_BLOCK) + 6 * channels) + BOOKKEEPING
        };
        let first_state = |node: &Node| match node {
            Node::Recurrent(_, layer) => 4 * layer.cell.states() * layer.units,
            _ => 0,
        };
        let buffers: usize = self.graph.buffers().map(buffer).sum();
        let first_states: usize = self.graph.nodes.iter().map(first_state).sum();
        4 * self.weights + buffers + first_states
    }
}

fn conv_cost(conv: &Conv) -> usize {
    let (mut left, mut cost) = (conv.outputs(), 0);
    while left > 0 {
        let (group, tap, input) = match group_size(left) {
            8 => (400, 160, 200),
            4 => (300, 110, 85),
            _ => (100, 42, 24),
        };
        cost += group + conv.kernel * (tap + input * conv.inputs());
        left -= group_size(left);
    }
    cost
}

fn activation_cost(activation: &Activation) -> usize {
    match activation {
        Activation::Elu => 480,
        Activation::Tanh | Activation::RoughTanh | Activation::Sigmoid | Activation::Silu => 360,
        _ => 240,
    }
}

fn layer_cost(layer: &Layer, activation: Quick) -> usize {
    let channels = layer.mixin.len();
    let tanh = if activation == Quick::Tanh {
        300 * channels
    } else {
        0
    };
    let products = layer.conv.weights.len() + layer.residual.weights.len();
    tanh + match is_narrow(channels, Width::SCALAR) {
        true => 100 + 120 * channels + 27 * products / 2,
        false => 2 * STEP + 140 * channels + conv_cost(&layer.conv) + conv_cost(&layer.residual),
    }
}

fn recurrent_cost(layer: &Recurrent) -> usize {
    let (unit, hidden, input) = match (layer.cell, is_common(layer)) {
        (Cell::Gru, true) => (740, 39, 39),
        (Cell::Gru, false) => (1_290, 64, 120),
        (Cell::Lstm, true) => (1_020, 82, 82),
        (Cell::Lstm, false) => (1_870, 63, 160),
    };
    1_650 + layer.units * (unit + hidden * layer.units + input * layer.inputs())
}
