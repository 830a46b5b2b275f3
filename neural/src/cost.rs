//! What a network costs the pedal.

use crate::graph::Node;
use crate::player::{Buffer, SCALAR_BLOCK};
use crate::{Conv, Network};

impl Network {
    /// An estimate of Cortex-M7 instructions a frame, in blocks of 32.
    pub fn pedal_cost(&self) -> u32 {
        let channels = |signal: &crate::Signal| self.graph.signals[signal.0].channels;
        let node = |node: &Node| match node {
            Node::Conv(_, conv) => conv_cost(conv),
            Node::Activate(input, _) => 10 + 40 * channels(input),
            Node::Combine(input, ..) => 10 + 12 * channels(input),
            Node::Select { count, .. } => 10 + 6 * count,
            Node::Stack(stack, _) => stack
                .layers
                .iter()
                .map(|layer| 2 * layer.conv.weights.len())
                .sum(),
            Node::Recurrent(_, layer) => 4 * layer.hidden_weights.len(),
        };
        self.graph.nodes.iter().map(node).sum::<usize>() as u32
    }

    /// At most how many bytes of heap its [`Player`](crate::Player) takes on the pedal.
    pub fn pedal_memory(&self) -> usize {
        /// A buffer, the two steps that may write it, and what the allocator adds to each.
        const BOOKKEEPING: usize = 256;
        let buffer = |(channels, history)| {
            // Each channel also has a few values of state, or of padding among the weights.
            4 * (Buffer::samples(channels, history, SCALAR_BLOCK) + 6 * channels) + BOOKKEEPING
        };
        4 * self.weights + self.graph.buffers().map(buffer).sum::<usize>()
    }
}

fn conv_cost(conv: &Conv) -> usize {
    10 + 3 * conv.weights.len()
}
