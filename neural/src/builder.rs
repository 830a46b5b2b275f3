//! Puts a network together, checking each part as it comes.

use alloc::vec;

use crate::error::{exactly, within};
use crate::graph::{Extent, Graph, Node};
use crate::{
    Activation, Architecture, Conv, Error, Network, Operator, Recurrent, Result, Signal, Stack,
    level, limits, player,
};

/// Smaller weights become zero, since their products could be denormal.
const LEAST_WEIGHT: f32 = 1e-15;

/// A [`Network`] in the making. Each method adds an operation and gives its output.
#[derive(Clone, Debug)]
pub struct Builder {
    architecture: Architecture,
    rate: u32,
    graph: Graph,
    weights: usize,
    operations: usize,
}

impl Builder {
    /// Starts a network for `rate` hertz that has `controls` knob inputs.
    pub fn new(architecture: Architecture, rate: u32, controls: usize) -> Result<Self> {
        let [least, most] = [limits::RATES.start(), limits::RATES.end()].map(|hz| *hz as usize);
        within("samples a second", rate as usize, least, most)?;
        within("knob inputs", controls, 0, limits::CONTROLS)?;
        let input = Extent {
            channels: 1 + controls,
            history: 0,
            reach: 0,
        };
        let graph = Graph {
            nodes: vec![],
            signals: vec![input],
        };
        Ok(Self {
            architecture,
            rate,
            graph,
            weights: 0,
            operations: 0,
        })
    }

    /// The audio, and then a channel for each knob.
    pub fn input(&self) -> Signal {
        Signal(0)
    }

    /// How many channels `signal` has.
    pub fn channels(&self, signal: Signal) -> Result<usize> {
        Ok(self.extent(signal)?.channels)
    }

    /// Convolves `input`.
    pub fn conv(&mut self, input: Signal, mut conv: Conv) -> Result<Signal> {
        let source = self.extent(input)?;
        self.admit_conv(&mut conv, source.channels)?;
        self.keep_history(input, conv.reach());
        let (channels, reach) = (conv.outputs(), source.reach + conv.reach());
        self.push(Node::Conv(input, conv), channels, reach)
    }

    /// Applies `activation` to every channel.
    pub fn activate(&mut self, input: Signal, mut activation: Activation) -> Result<Signal> {
        let source = self.extent(input)?;
        match &mut activation {
            Activation::Leaky(slopes) => {
                within("slopes", slopes.len(), 1, limits::CHANNELS)?;
                clean(slopes)?;
            }
            Activation::Clip { knees, slopes } => clean(knees).and(clean(slopes))?,
            _ => {}
        }
        self.push(
            Node::Activate(input, activation),
            source.channels,
            source.reach,
        )
    }

    /// Combines two signals that have the same number of channels.
    pub fn combine(&mut self, left: Signal, operator: Operator, right: Signal) -> Result<Signal> {
        let (first, second) = (self.extent(left)?, self.extent(right)?);
        exactly("channels", second.channels, first.channels)?;
        let reach = first.reach.max(second.reach);
        self.push(Node::Combine(left, operator, right), first.channels, reach)
    }

    /// Takes `count` channels, starting at `first`.
    pub fn select(&mut self, input: Signal, first: usize, count: usize) -> Result<Signal> {
        let source = self.extent(input)?;
        within("channels", count, 1, source.channels.saturating_sub(first))?;
        if count == source.channels {
            return Ok(input);
        }
        self.push(
            Node::Select {
                input,
                first,
                count,
            },
            count,
            source.reach,
        )
    }

    /// Adds a stack, and gives its last layer's output and its skip sum.
    pub fn stack(&mut self, mut stack: Stack) -> Result<(Signal, Signal)> {
        let (source, condition) = (self.extent(stack.input)?, self.extent(stack.condition)?);
        let skip = self.extent(stack.skip.unwrap_or(stack.input))?;
        let channels = source.channels;
        exactly("condition channels", condition.channels, 1)?;
        exactly("skip channels", skip.channels, channels)?;
        within("layers", stack.layers.len(), 1, limits::OPERATIONS)?;
        let quick = stack.activation.quick();
        let quick = quick.ok_or(Error::Damaged(
            "a stack has an activation that it cannot play",
        ))?;
        let mut reach = source.reach.max(condition.reach).max(skip.reach);
        for layer in &mut stack.layers {
            for conv in [&mut layer.conv, &mut layer.residual] {
                self.admit_conv(conv, channels)?;
                exactly("output channels", conv.outputs(), channels)?;
            }
            exactly("residual taps", layer.residual.kernel, 1)?;
            self.admit(&mut layer.mixin, channels)?;
            reach += layer.conv.reach();
        }
        self.keep_history(stack.input, stack.layers[0].conv.reach());
        self.operations += stack.layers.len() - 1;
        let output = self.push(Node::Stack(stack, quick), channels, reach)?;
        self.graph.signals.push(self.graph.signals[output.0]);
        Ok((output, Signal(output.0 + 1)))
    }

    /// Adds an LSTM or GRU layer.
    pub fn recurrent(&mut self, input: Signal, mut layer: Recurrent) -> Result<Signal> {
        let (source, units) = (self.extent(input)?, layer.units);
        within("recurrent units", units, 1, limits::UNITS)?;
        let (rows, states) = (layer.cell.gates() * units, layer.cell.states() * units);
        self.admit(&mut layer.input_weights, rows * source.channels)?;
        self.admit(&mut layer.hidden_weights, rows * units)?;
        self.admit(&mut layer.input_bias, rows)?;
        self.admit(&mut layer.hidden_bias, rows)?;
        if layer.state.is_empty() {
            layer.state.resize(states, 0.0);
        }
        exactly("state values", layer.state.len(), states)?;
        clean(&mut layer.state)?;
        self.push(Node::Recurrent(input, layer), units, source.reach)
    }

    /// Ends the network at the one channel of `output`, and settles it on silence.
    ///
    /// `loudness` is the figure in a NAM file's metadata, in dB. Without one, it is measured.
    pub fn finish(self, output: Signal, loudness: Option<f32>) -> Result<Network> {
        let mut network = self.finish_settled(output, 1.0)?;
        player::settle_states(&mut network);
        for node in &mut network.graph.nodes {
            if let Node::Recurrent(_, layer) = node {
                clean(&mut layer.state)?;
            }
        }
        let stated = loudness.filter(|decibels| decibels.is_finite());
        network.level = level::gain(stated.unwrap_or_else(|| level::measure(&network)));
        Ok(network)
    }

    /// Ends a network that has been settled and measured before.
    pub(crate) fn finish_settled(self, output: Signal, level: f32) -> Result<Network> {
        exactly("output channels", self.channels(output)?, 1)?;
        let sizes = self
            .graph
            .buffers()
            .map(|(channels, history)| channels * history);
        let history = sizes.fold(0, usize::saturating_add);
        within("samples of history", history, 0, limits::HISTORY)?;
        let Self {
            architecture,
            rate,
            graph,
            weights,
            ..
        } = self;
        Ok(Network {
            architecture,
            rate,
            graph,
            output,
            weights,
            level,
        })
    }

    fn extent(&self, signal: Signal) -> Result<Extent> {
        let extent = self.graph.signals.get(signal.0).copied();
        extent.ok_or(Error::Damaged("a signal is used before it is made"))
    }

    fn keep_history(&mut self, signal: Signal, frames: usize) {
        let history = &mut self.graph.signals[signal.0].history;
        *history = frames.max(*history);
    }

    fn push(&mut self, node: Node, channels: usize, reach: usize) -> Result<Signal> {
        self.operations += 1;
        within("operations", self.operations, 0, limits::OPERATIONS)?;
        within("frames of receptive field", reach, 0, limits::REACH)?;
        self.graph.nodes.push(node);
        self.graph.signals.push(Extent {
            channels,
            history: 0,
            reach,
        });
        Ok(Signal(self.graph.signals.len() - 1))
    }

    fn admit_conv(&mut self, conv: &mut Conv, inputs: usize) -> Result<()> {
        let outputs = conv.outputs();
        within("channels", outputs, 1, limits::CHANNELS)?;
        within("taps", conv.kernel, 1, limits::REACH)?;
        within("frames of dilation", conv.dilation, 1, limits::REACH)?;
        within("frames of receptive field", conv.reach(), 0, limits::REACH)?;
        self.admit(
            &mut conv.weights,
            (outputs * inputs).saturating_mul(conv.kernel),
        )?;
        self.admit(&mut conv.bias, outputs)
    }

    fn admit(&mut self, weights: &mut [f32], needed: usize) -> Result<()> {
        exactly("weights", weights.len(), needed)?;
        self.weights = self.weights.saturating_add(needed);
        within("weights", self.weights, 0, limits::WEIGHTS)?;
        clean(weights)
    }
}

fn clean(weights: &mut [f32]) -> Result<()> {
    for weight in weights {
        if !weight.is_finite() {
            return Err(Error::NotFinite);
        }
        if weight.abs() < LEAST_WEIGHT {
            *weight = 0.0;
        }
    }
    Ok(())
}
