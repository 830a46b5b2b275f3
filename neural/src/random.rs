//! Models of the common shapes with seeded random weights, for tests and benchmarks.

use alloc::vec;
use alloc::vec::Vec;

use crate::{
    Activation, Architecture, Builder, Cell, Conv, Layer, Model, Network, Recurrent, Result, Stack,
};

const RATE: u32 = 48_000;

const OCTAVES: [usize; 10] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512];
const A2_DILATIONS: [usize; 7] = [1, 3, 7, 17, 41, 101, 239];

/// The shapes that most real models have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// NAM A1 standard: 16 and 8 channels.
    Standard,
    /// NAM A1 lite: 12 and 6 channels.
    Lite,
    /// NAM A1 feather: 8 and 4 channels.
    Feather,
    /// NAM A1 nano: 4 and 2 channels.
    Nano,
    /// NAM A2-Full: 8 channels.
    A2Full,
    /// NAM A2-Lite: 3 channels.
    A2Lite,
    /// A container of A2-Lite and A2-Full.
    A2,
    /// Two LSTM layers of 8 units.
    Lstm,
    /// A GRU of 9 units, added to its input.
    Gru,
}

impl Shape {
    /// Every shape.
    pub const ALL: &[Self] = {
        use Shape::*;
        &[Standard, Lite, Feather, Nano, A2Full, A2Lite, A2, Lstm, Gru]
    };
}

/// A model for 48 kHz that is the same for the same `seed`, on every processor.
pub fn random(shape: Shape, seed: u32) -> Model {
    Dice(seed).model(shape).expect("the shapes are valid")
}

pub struct Dice(pub u32);

impl Dice {
    fn model(&mut self, shape: Shape) -> Result<Model> {
        match shape {
            Shape::Standard => self.a1(16, 10),
            Shape::Lite => self.a1(12, 7),
            Shape::Feather => self.a1(8, 7),
            Shape::Nano => self.a1(4, 7),
            Shape::A2Full => Ok(self.a2(8)?.into()),
            Shape::A2Lite => Ok(self.a2(3)?.into()),
            Shape::A2 => Model::new(vec![self.a2(3)?, self.a2(8)?]),
            Shape::Lstm => {
                let layers = [1, 8].map(|inputs| self.recurrent(Cell::Lstm, inputs, 8));
                Model::recurrent(RATE, layers.into(), self.conv(8, 1, 1, 1, 1.0), false)
            }
            Shape::Gru => {
                let layers = vec![self.recurrent(Cell::Gru, 1, 9)];
                Model::recurrent(RATE, layers, self.conv(9, 1, 1, 1, 0.5), true)
            }
        }
    }

    /// Twenty layers, of which the first stack has `split` and the narrower second the rest.
    fn a1(&mut self, channels: usize, split: usize) -> Result<Model> {
        let taps = [OCTAVES; 2]
            .concat()
            .into_iter()
            .map(|dilation| (3, dilation));
        let taps: Vec<_> = taps.collect();
        let mut builder = Builder::new(Architecture::WaveNet, RATE, 0)?;
        let (condition, mut input, mut skip) = (builder.input(), builder.input(), None);
        for (width, next, taps, gain) in [
            (channels, channels / 2, &taps[..split], 1.0),
            (channels / 2, 1, &taps[split..], 0.1),
        ] {
            input = builder.conv(input, self.conv(builder.channels(input)?, width, 1, 1, 2.0))?;
            let (activation, layers) = (Activation::Tanh, self.layers(width, taps));
            let (output, sum) = builder.stack(Stack {
                input,
                condition,
                skip,
                activation,
                layers,
            })?;
            (input, skip) = (
                output,
                Some(builder.conv(sum, self.conv(width, next, 1, 1, gain))?),
            );
        }
        Ok(builder.finish(skip.unwrap_or(input), None)?.into())
    }

    fn a2(&mut self, channels: usize) -> Result<Network> {
        let run = A2_DILATIONS.map(|dilation| (6, dilation));
        let taps = [&run[..], &run, &[(15, 1), (15, 13)], &run].concat();
        let mut builder = Builder::new(Architecture::WaveNet, RATE, 0)?;
        let condition = builder.input();
        let input = builder.conv(condition, self.conv(1, channels, 1, 1, 2.0))?;
        let (activation, layers) = (Activation::Leaky(vec![0.01]), self.layers(channels, &taps));
        let (_, sum) = builder.stack(Stack {
            input,
            condition,
            skip: None,
            activation,
            layers,
        })?;
        let output = builder.conv(sum, self.conv(channels, 1, 16, 1, 0.1))?;
        builder.finish(output, None)
    }

    fn layers(&mut self, channels: usize, taps: &[(usize, usize)]) -> Vec<Layer> {
        let layer = |&(kernel, dilation): &_| Layer {
            conv: self.conv(channels, channels, kernel, dilation, 1.0),
            mixin: self.values(channels, 1.0),
            residual: self.conv(channels, channels, 1, 1, 0.7),
        };
        taps.iter().map(layer).collect()
    }

    pub fn conv(
        &mut self,
        inputs: usize,
        outputs: usize,
        kernel: usize,
        dilation: usize,
        gain: f32,
    ) -> Conv {
        let size = gain / libm::sqrtf((inputs * kernel) as f32);
        let weights = self.values(outputs * inputs * kernel, size);
        Conv {
            kernel,
            dilation,
            weights,
            bias: self.values(outputs, 0.05 * gain),
        }
    }

    pub fn recurrent(&mut self, cell: Cell, inputs: usize, units: usize) -> Recurrent {
        let rows = cell.gates() * units;
        Recurrent {
            cell,
            units,
            input_weights: self.values(rows * inputs, 4.0 / inputs as f32),
            hidden_weights: self.values(rows * units, 0.9 / libm::sqrtf(units as f32)),
            input_bias: self.values(rows, 0.2),
            hidden_bias: self.values(rows, 0.2),
            state: vec![],
        }
    }

    /// Values spread evenly within ±`size`.
    fn values(&mut self, count: usize, size: f32) -> Vec<f32> {
        let value = |_| {
            self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            size * (self.0 as i32 >> 8) as f32 / 8_388_608.0
        };
        (0..count).map(value).collect()
    }
}
