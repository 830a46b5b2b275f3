//! A checked model, and each of its sizes.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::error::{exactly, within};
use crate::graph::Graph;
use crate::{Builder, Cell, Conv, Error, Operator, Recurrent, Result, Signal, limits};

/// The family of a network. It is a label, and does not affect the sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Architecture {
    /// Dilated convolutions with residual and skip connections.
    WaveNet,
    /// Long short-term memory.
    Lstm,
    /// Gated recurrent units.
    Gru,
    /// Plain convolutions and activations.
    ConvNet,
    /// An impulse response.
    Linear,
}

impl fmt::Display for Architecture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::WaveNet => "WaveNet",
            Self::Lstm => "LSTM",
            Self::Gru => "GRU",
            Self::ConvNet => "ConvNet",
            Self::Linear => "Linear",
        })
    }
}

/// One size of a [`Model`], ready for a [`Player`](crate::Player).
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    pub(crate) architecture: Architecture,
    pub(crate) rate: u32,
    pub(crate) graph: Graph,
    pub(crate) output: Signal,
    pub(crate) weights: usize,
    pub(crate) level: f32,
}

impl Network {
    /// Its family.
    pub fn architecture(&self) -> Architecture {
        self.architecture
    }

    /// The sample rate that it was made for, in hertz.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The rate that it plays at when `wanted` is asked for.
    ///
    /// A recurrent network plays at up to twice its own rate, by feeding back its state from
    /// between two frames. Otherwise it keeps its own, and the caller must resample.
    pub fn playing_rate(&self, wanted: u32) -> u32 {
        let is_stateless_otherwise = self.reach() == 0;
        match is_stateless_otherwise && (self.rate..=2 * self.rate).contains(&wanted) {
            true => wanted,
            false => self.rate,
        }
    }

    /// How many knob inputs it has.
    pub fn controls(&self) -> usize {
        self.graph.signals[0].channels - 1
    }

    /// How many weights it plays with, biases included.
    pub fn weights(&self) -> usize {
        self.weights
    }

    /// The gain that makes it as loud as other models. A player does not apply it.
    pub fn level(&self) -> f32 {
        self.level
    }

    /// How many frames of input an output frame depends on, or `None` if it is recurrent.
    pub fn receptive_field(&self) -> Option<u32> {
        (!self.graph.is_recurrent()).then(|| self.reach() + 1)
    }

    /// For how many frames, at its own rate, the output moves after the input stops. Recurrent
    /// state is given half a second.
    pub fn tail(&self) -> u32 {
        self.reach() + u32::from(self.graph.is_recurrent()) * (self.rate / 2)
    }

    fn reach(&self) -> u32 {
        self.graph.signals[self.output.0].reach as u32
    }
}

/// An amp model: one or more sizes, with the same rate and knobs.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    sizes: Vec<Network>,
}

impl Model {
    /// A model of these sizes, the smallest first.
    pub fn new(sizes: Vec<Network>) -> Result<Self> {
        within("sizes", sizes.len(), 1, limits::SIZES)?;
        let weights = sizes.iter().map(Network::weights).sum();
        within("weights", weights, 0, limits::WEIGHTS)?;
        for size in &sizes {
            exactly(
                "samples a second",
                size.rate as usize,
                sizes[0].rate as usize,
            )?;
            exactly("knob inputs", size.controls(), sizes[0].controls())?;
        }
        Ok(Self { sizes })
    }

    /// Recurrent `layers` in series, then `head`, plus the audio input if `add_input`.
    /// Any inputs of the first layer beyond the audio are knobs.
    pub fn recurrent(
        rate: u32,
        layers: Vec<Recurrent>,
        head: Conv,
        add_input: bool,
    ) -> Result<Self> {
        let first = layers.first().ok_or(Error::Damaged("it has no layers"))?;
        let architecture = match first.cell {
            Cell::Lstm => Architecture::Lstm,
            Cell::Gru => Architecture::Gru,
        };
        let rows = first.cell.gates().saturating_mul(first.units).max(1);
        let controls = (first.input_weights.len() / rows).saturating_sub(1);
        let mut builder = Builder::new(architecture, rate, controls)?;
        let mut signal = builder.input();
        for layer in layers {
            signal = builder.recurrent(signal, layer)?;
        }
        signal = builder.conv(signal, head)?;
        if add_input {
            let audio = builder.select(builder.input(), 0, 1)?;
            signal = builder.combine(signal, Operator::Add, audio)?;
        }
        Ok(builder.finish(signal, None)?.into())
    }

    /// Its sizes, the smallest first. There is at least one.
    pub fn sizes(&self) -> &[Network] {
        &self.sizes
    }

    /// The last of its sizes.
    pub fn largest(&self) -> &Network {
        &self.sizes[self.sizes.len() - 1]
    }

    /// A model of that one size, if there is such a size.
    pub fn only(&self, index: usize) -> Option<Self> {
        self.sizes.get(index).cloned().map(Self::from)
    }

    /// The sample rate that it was made for, in hertz.
    pub fn rate(&self) -> u32 {
        self.largest().rate
    }

    /// How many knob inputs it has.
    pub fn controls(&self) -> usize {
        self.largest().controls()
    }
}

impl From<Network> for Model {
    fn from(network: Network) -> Self {
        Self {
            sizes: vec![network],
        }
    }
}
