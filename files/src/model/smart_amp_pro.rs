//! GuitarML's SmartAmpPro models.
//!
//! Each output sample is made afresh from a window of the input: two strided convolutions bring the
//! window down to one step, an LSTM takes that one step from rest, and a dense layer ends it.

use stomprack_neural::{Activation, Architecture, Builder, Conv, Model, Operator, limits};

use super::json::{Fault, Node, Result};
use super::keras::stated_rate;
use super::smart_amp::tensorflow_conv;

const DEFAULT_RATE: u32 = 44_100;
/// The trainer's window is 120 frames.
const MAX_WINDOW: usize = 4_096;
/// The trainer's convolutions have 4 to 16.
const MAX_FILTERS: usize = 128;

pub fn read(root: &Node) -> Result<Model> {
    let window = root.get("input_size").whole(1..=MAX_WINDOW)?;
    let first = Strided::read(root, "conv1d", 1, window)?;
    let second = Strided::read(root, "conv1d_1", first.conv.bias.len(), first.steps)?;
    if second.steps != 1 {
        return Err(Fault::new(
            "is a SmartAmpPro model whose convolutions leave more than one step for the LSTM",
        ));
    }
    let filters = second.conv.bias.len();
    let units = root
        .get("dense")
        .get("kernel:0")
        .items(limits::UNITS)?
        .len();
    let gates = layer(&root.get("lstm"), [1, filters, 4 * units])?;
    let head = layer(&root.get("dense"), [1, units, 1])?;
    let rate = stated_rate(std::slice::from_ref(root))?.unwrap_or(DEFAULT_RATE);

    let mut builder = Builder::new(Architecture::ConvNet, rate, 0)?;
    let filtered = builder.conv(builder.input(), join(&first, &second, window))?;
    // Keras orders the gates as input, forget, cell and output. From rest there is nothing to forget.
    let mut gate = |index: usize, activation| {
        let weights = gates.weights[index * units * filters..][..units * filters].to_vec();
        let bias = gates.bias[index * units..][..units].to_vec();
        let sums = builder.conv(filtered, Conv::dense(weights, bias))?;
        builder.activate(sums, activation)
    };
    let input_gate = gate(0, Activation::Sigmoid)?;
    let candidate = gate(2, Activation::Tanh)?;
    let output_gate = gate(3, Activation::Sigmoid)?;
    let cell = builder.combine(input_gate, Operator::Multiply, candidate)?;
    let cell = builder.activate(cell, Activation::Tanh)?;
    let hidden = builder.combine(output_gate, Operator::Multiply, cell)?;
    let output = builder.conv(hidden, head)?;
    Ok(builder.finish(output, None)?.into())
}

fn layer(node: &Node, shape: [usize; 3]) -> Result<Conv> {
    tensorflow_conv(&node.get("kernel:0"), &node.get("bias:0"), shape)
}

/// A convolution with a stride, and Keras's `same` padding.
struct Strided {
    conv: Conv,
    stride: usize,
    /// The steps that it hears, and those that it gives.
    input_steps: usize,
    steps: usize,
    /// How many zeros come before its input.
    padding: usize,
}

impl Strided {
    fn read(root: &Node, name: &str, inputs: usize, input_steps: usize) -> Result<Self> {
        let node = root.get(name);
        let kernel = node.get("kernel:0").items(MAX_WINDOW)?.len();
        let outputs = node.get("bias:0").items(MAX_FILTERS)?.len();
        let stride = root.get(&format!("{name}_stride")).whole(1..=MAX_WINDOW)?;
        let steps = input_steps.div_ceil(stride);
        let padded_steps = (steps - 1) * stride + kernel;
        Ok(Self {
            conv: layer(&node, [kernel, inputs, outputs])?,
            stride,
            input_steps,
            steps,
            padding: padded_steps.saturating_sub(input_steps) / 2,
        })
    }

    /// Each step of the input that output `step` hears, with its weight from `row` of the kernel.
    fn taps(&self, step: usize, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let weights = &self.conv.weights[row * self.conv.kernel..][..self.conv.kernel];
        weights.iter().enumerate().filter_map(move |(tap, weight)| {
            let heard = (step * self.stride + tap).checked_sub(self.padding)?;
            (heard < self.input_steps).then_some((heard, f64::from(*weight)))
        })
    }
}

/// Nothing nonlinear lies between the two convolutions, so they are one filter over the window.
fn join(first: &Strided, second: &Strided, window: usize) -> Conv {
    let middle_channels = first.conv.bias.len();
    let mut weights = Vec::new();
    let mut bias = Vec::new();
    for (output, own_bias) in second.conv.bias.iter().enumerate() {
        let mut filter = vec![0.0; window];
        let mut offset = f64::from(*own_bias);
        for (middle, middle_bias) in first.conv.bias.iter().enumerate() {
            for (step, outer) in second.taps(0, output * middle_channels + middle) {
                offset += outer * f64::from(*middle_bias);
                for (frame, inner) in first.taps(step, middle) {
                    filter[frame] += outer * inner;
                }
            }
        }
        weights.extend(filter.iter().map(|weight| *weight as f32));
        bias.push(offset as f32);
    }
    Conv {
        kernel: window,
        dilation: 1,
        weights,
        bias,
    }
}
