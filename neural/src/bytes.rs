//! The binary form, which `docs/reference/amp-models.md` specifies.

use alloc::vec::Vec;

use crate::error::within;
use crate::graph::Node;
use crate::{
    Activation, Architecture, Builder, Cell, Conv, Error, Layer, Model, Network, Operator,
    Recurrent, Result, Signal, Stack, limits,
};

const MAGIC: [u8; 4] = *b"SRAM";
const VERSION: u8 = 1;
const HEADER: usize = 9;

// A value's code is its place in these lists, so they only ever grow at the end.
const ARCHITECTURES: [Architecture; 5] = {
    use Architecture::*;
    [WaveNet, Lstm, Gru, ConvNet, Linear]
};
const CELLS: [Cell; 2] = [Cell::Lstm, Cell::Gru];
const OPERATORS: [Operator; 3] = [Operator::Add, Operator::Subtract, Operator::Multiply];

impl Model {
    /// The binary form, for flash, uploads and saved state.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer(MAGIC.into());
        out.0.extend([VERSION, 0, 0, 0, 0]);
        out.numbers([self.rate() as usize, self.controls(), self.sizes().len()]);
        self.sizes().iter().for_each(|size| out.network(size));
        let length = out.0.len() as u32;
        out.0[HEADER - 4..HEADER].copy_from_slice(&length.to_le_bytes());
        out.0
    }

    /// The CRC-32 of the binary form, which identifies the model.
    pub fn checksum(&self) -> u32 {
        crc32fast::hash(&self.to_bytes())
    }

    /// The length of the binary form that starts with `head`, of which nine bytes are enough.
    pub fn stored_len(head: &[u8]) -> Result<usize> {
        let mut reader = Reader(head.strip_prefix(&MAGIC).ok_or(Error::Foreign)?);
        match reader.array()? {
            [0] => Err(Error::Damaged("its version is 0")),
            [VERSION] => Ok(u32::from_le_bytes(reader.array()?) as usize),
            [newer] => Err(Error::Newer(newer)),
        }
    }

    /// Reads the binary form. Bytes after its end are ignored.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let body = bytes.get(HEADER..Self::stored_len(bytes)?);
        let mut reader = Reader(body.ok_or(Error::CutShort)?);
        let [rate, controls, count] = reader.numbers()?;
        within("sizes", count, 1, limits::SIZES)?;
        let mut sizes = Vec::with_capacity(count);
        for _ in 0..count {
            sizes.push(reader.network(rate as u32, controls)?);
        }
        match reader.0 {
            [] => Self::new(sizes),
            _ => Err(Error::Damaged("bytes are left over")),
        }
    }
}

struct Writer(Vec<u8>);

impl Writer {
    /// Seven bits a byte, the lowest first, with the top bit set on all but the last.
    fn numbers<const N: usize>(&mut self, numbers: [usize; N]) {
        for mut number in numbers {
            while number >= 0x80 {
                self.0.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.0.push(number as u8);
        }
    }

    fn code<T: PartialEq>(&mut self, list: &[T], value: T) {
        self.numbers([list.iter().take_while(|other| **other != value).count()]);
    }

    fn floats(&mut self, floats: &[f32]) {
        self.numbers([floats.len()]);
        self.0
            .extend(floats.iter().flat_map(|float| float.to_le_bytes()));
    }

    fn network(&mut self, network: &Network) {
        self.code(&ARCHITECTURES, network.architecture);
        self.0.extend(network.level.to_le_bytes());
        self.numbers([network.output.0, network.graph.nodes.len()]);
        network.graph.nodes.iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Conv(input, conv) => {
                self.numbers([0, input.0]);
                self.conv(conv);
            }
            Node::Activate(input, activation) => {
                self.numbers([1, input.0]);
                self.activation(activation);
            }
            Node::Combine(left, operator, right) => {
                self.numbers([2, left.0]);
                self.code(&OPERATORS, *operator);
                self.numbers([right.0]);
            }
            Node::Select {
                input,
                first,
                count,
            } => self.numbers([3, input.0, *first, *count]),
            Node::Stack(stack, _) => {
                let skip = stack.skip.map_or(0, |skip| skip.0 + 1);
                self.numbers([
                    4,
                    stack.input.0,
                    stack.condition.0,
                    skip,
                    stack.layers.len(),
                ]);
                self.activation(&stack.activation);
                for layer in &stack.layers {
                    self.conv(&layer.conv);
                    self.floats(&layer.mixin);
                    self.conv(&layer.residual);
                }
            }
            Node::Recurrent(input, layer) => {
                self.numbers([5, input.0]);
                self.code(&CELLS, layer.cell);
                self.numbers([layer.units]);
                self.floats(&layer.input_weights);
                self.floats(&layer.hidden_weights);
                self.floats(&layer.input_bias);
                self.floats(&layer.hidden_bias);
                self.floats(&layer.state);
            }
        }
    }

    fn conv(&mut self, conv: &Conv) {
        self.numbers([conv.kernel, conv.dilation]);
        self.floats(&conv.weights);
        self.floats(&conv.bias);
    }

    fn activation(&mut self, activation: &Activation) {
        let (code, values): (_, &[f32]) = match activation {
            Activation::Tanh => (0, &[]),
            Activation::RoughTanh => (1, &[]),
            Activation::Sigmoid => (2, &[]),
            Activation::Silu => (3, &[]),
            Activation::Softsign => (4, &[]),
            Activation::Hardswish => (5, &[]),
            Activation::Elu => (6, &[]),
            Activation::Leaky(slopes) => (7, slopes),
            Activation::Clip { knees, slopes } => (8, &[knees[0], knees[1], slopes[0], slopes[1]]),
        };
        self.numbers([code]);
        self.floats(values);
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    const UNKNOWN: Error = Error::Damaged("it has an unknown code");

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(Error::CutShort)?;
        self.0 = rest;
        Ok(*bytes)
    }

    fn number(&mut self) -> Result<usize> {
        let mut number = 0;
        for shift in [0, 7, 14, 21] {
            let [byte] = self.array()?;
            number |= usize::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Error::Damaged("a number is too long"))
    }

    fn numbers<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = self.number()?;
        }
        Ok(numbers)
    }

    fn code<T: Copy>(&mut self, list: &[T]) -> Result<T> {
        list.get(self.number()?).copied().ok_or(Self::UNKNOWN)
    }

    fn floats(&mut self) -> Result<Vec<f32>> {
        let length = 4 * self.number()?;
        let (bytes, rest) = self.0.split_at_checked(length).ok_or(Error::CutShort)?;
        self.0 = rest;
        Ok(bytes
            .as_chunks()
            .0
            .iter()
            .map(|float| f32::from_le_bytes(*float))
            .collect())
    }

    fn network(&mut self, rate: u32, controls: usize) -> Result<Network> {
        let mut builder = Builder::new(self.code(&ARCHITECTURES)?, rate, controls)?;
        let level = f32::from_le_bytes(self.array()?);
        if !(1e-3..=1e3).contains(&level) {
            return Err(Error::Damaged("its level is out of range"));
        }
        let [output, nodes] = self.numbers()?;
        for _ in 0..nodes {
            self.node(&mut builder)?;
        }
        builder.finish_settled(Signal(output), level)
    }

    fn node(&mut self, builder: &mut Builder) -> Result<Signal> {
        let (code, input) = (self.number()?, Signal(self.number()?));
        match code {
            0 => builder.conv(input, self.conv()?),
            1 => builder.activate(input, self.activation()?),
            2 => builder.combine(input, self.code(&OPERATORS)?, Signal(self.number()?)),
            3 => builder.select(input, self.number()?, self.number()?),
            4 => Ok(builder.stack(self.stack(input)?)?.0),
            5 => builder.recurrent(input, self.recurrent()?),
            _ => Err(Self::UNKNOWN),
        }
    }

    fn conv(&mut self) -> Result<Conv> {
        let [kernel, dilation] = self.numbers()?;
        Ok(Conv {
            kernel,
            dilation,
            weights: self.floats()?,
            bias: self.floats()?,
        })
    }

    fn stack(&mut self, input: Signal) -> Result<Stack> {
        let [condition, skip, count] = self.numbers()?;
        within("layers", count, 1, limits::OPERATIONS)?;
        let activation = self.activation()?;
        let mut layers = Vec::new();
        for _ in 0..count {
            layers.push(Layer {
                conv: self.conv()?,
                mixin: self.floats()?,
                residual: self.conv()?,
            });
        }
        let (condition, skip) = (Signal(condition), skip.checked_sub(1).map(Signal));
        Ok(Stack {
            input,
            condition,
            skip,
            activation,
            layers,
        })
    }

    fn recurrent(&mut self) -> Result<Recurrent> {
        Ok(Recurrent {
            cell: self.code(&CELLS)?,
            units: self.number()?,
            input_weights: self.floats()?,
            hidden_weights: self.floats()?,
            input_bias: self.floats()?,
            hidden_bias: self.floats()?,
            state: self.floats()?,
        })
    }

    fn activation(&mut self) -> Result<Activation> {
        let (code, values) = (self.number()?, self.floats()?);
        Ok(match (code, &values[..]) {
            (0, []) => Activation::Tanh,
            (1, []) => Activation::RoughTanh,
            (2, []) => Activation::Sigmoid,
            (3, []) => Activation::Silu,
            (4, []) => Activation::Softsign,
            (5, []) => Activation::Hardswish,
            (6, []) => Activation::Elu,
            (7, _) => Activation::Leaky(values),
            (8, &[low, high, below, above]) => Activation::Clip {
                knees: [low, high],
                slopes: [below, above],
            },
            _ => return Err(Self::UNKNOWN),
        })
    }
}
