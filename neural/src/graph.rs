//! The parts that a network is made of. Weights are in PyTorch's order.

use alloc::vec::Vec;

use crate::Activation;
use crate::activation::Quick;

/// A signal of one or more channels, in the [`Builder`](crate::Builder) that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(pub(crate) usize);

/// A causal convolution. It has as many outputs as it has biases.
#[derive(Clone, Debug, PartialEq)]
pub struct Conv {
    /// The number of taps.
    pub kernel: usize,
    /// Frames between taps.
    pub dilation: usize,
    /// By output, then input, then tap, the oldest first.
    pub weights: Vec<f32>,
    /// One for each output.
    pub bias: Vec<f32>,
}

impl Conv {
    /// A convolution of one tap, which only mixes channels.
    pub fn dense(weights: Vec<f32>, bias: Vec<f32>) -> Self {
        Self {
            kernel: 1,
            dilation: 1,
            weights,
            bias,
        }
    }

    pub(crate) fn outputs(&self) -> usize {
        self.bias.len()
    }

    pub(crate) fn inputs(&self) -> usize {
        self.weights.len() / (self.outputs() * self.kernel)
    }

    /// How many frames it looks back.
    pub(crate) fn reach(&self) -> usize {
        (self.kernel - 1).saturating_mul(self.dilation)
    }
}

/// One layer of a [`Stack`]: `z = activation(conv(x) + mixin · condition)`, and then
/// `x += residual(z)` and `skip += z`.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// From the stack's channels to as many.
    pub conv: Conv,
    /// The condition's weight in each channel.
    pub mixin: Vec<f32>,
    /// One tap, from the stack's channels to as many.
    pub residual: Conv,
}

/// The layers of a plain WaveNet, which play faster together than as separate operations.
#[derive(Clone, Debug, PartialEq)]
pub struct Stack {
    /// What the first layer takes.
    pub input: Signal,
    /// One channel that every layer hears.
    pub condition: Signal,
    /// What the sum of the layers' activations starts from, if not zero.
    pub skip: Option<Signal>,
    /// One that [suits a stack](Activation::suits_a_stack).
    pub activation: Activation,
    /// In the order that the signal meets them.
    pub layers: Vec<Layer>,
}

/// The kind of a [`Recurrent`] layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// Its gates are input, forget, candidate and output.
    Lstm,
    /// Its gates are reset, update and candidate. The reset gate scales the candidate's hidden sum.
    Gru,
}

impl Cell {
    /// How many rows of weights a unit has.
    pub fn gates(self) -> usize {
        match self {
            Self::Lstm => 4,
            Self::Gru => 3,
        }
    }

    /// How many values a unit remembers.
    pub fn states(self) -> usize {
        match self {
            Self::Lstm => 2,
            Self::Gru => 1,
        }
    }
}

/// An LSTM or GRU layer, whose output is its hidden state.
#[derive(Clone, Debug, PartialEq)]
pub struct Recurrent {
    /// Which of the two it is.
    pub cell: Cell,
    /// The number of units.
    pub units: usize,
    /// By gate, then unit, then input.
    pub input_weights: Vec<f32>,
    /// By gate, then unit, then the unit that is heard.
    pub hidden_weights: Vec<f32>,
    /// By gate, then unit.
    pub input_bias: Vec<f32>,
    /// By gate, then unit.
    pub hidden_bias: Vec<f32>,
    /// The hidden state to settle from, followed by an LSTM's cell state. Empty means zero.
    pub state: Vec<f32>,
}

impl Recurrent {
    pub(crate) fn inputs(&self) -> usize {
        self.input_weights.len() / self.input_bias.len()
    }
}

/// How two signals combine, sample by sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// The sum.
    Add,
    /// The first less the second.
    Subtract,
    /// The product.
    Multiply,
}

/// An operation. Each makes the next signal, and a stack the next two. Signal 0 is the input.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Conv(Signal, Conv),
    Activate(Signal, Activation),
    Combine(Signal, Operator, Signal),
    Select {
        input: Signal,
        first: usize,
        count: usize,
    },
    Stack(Stack, Quick),
    Recurrent(Signal, Recurrent),
}

/// What a player must keep of a signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub channels: usize,
    /// How far back its readers look.
    pub history: usize,
    /// How far back into the input it depends, but for recurrent state.
    pub reach: usize,
}

/// Operations, in order, and the signals between them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub signals: Vec<Extent>,
}

impl Graph {
    pub fn is_recurrent(&self) -> bool {
        self.nodes
            .iter()
            .any(|node| matches!(node, Node::Recurrent(..)))
    }

    /// The channels and history of every buffer that a player needs.
    pub fn buffers(&self) -> impl Iterator<Item = (usize, usize)> {
        let stacks = self.nodes.iter().filter_map(|node| match node {
            Node::Stack(stack, _) => Some(stack),
            _ => None,
        });
        // A stack has a buffer between each two layers, and one for its activations.
        let inner = stacks.flat_map(|stack| {
            let channels = self.signals[stack.input.0].channels;
            let between = stack.layers[1..].iter().map(|layer| layer.conv.reach());
            between.chain([0]).map(move |history| (channels, history))
        });
        let outer = self
            .signals
            .iter()
            .map(|signal| (signal.channels, signal.history));
        outer.chain(inner)
    }
}
