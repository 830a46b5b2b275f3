//! GuitarML's SmartAmp and SmartPedal models: the WaveNets that PedalNetRT trains.
//!
//! `level_adjust` is not read. It evens out the models' loudness, as a slot does for any model.

use stomprack_neural::{Activation, Architecture, Builder, Conv, Model, Operator, Signal, limits};

use super::json::{Node, Result};
use super::keras::stated_rate;

const DEFAULT_RATE: u32 = 44_100;
const ACTIVATIONS: [&str; 7] = [
    "gated",
    "softgated",
    "tanh",
    "sigmoid",
    "relu",
    "softsign",
    "linear",
];
/// The `layer_idx` of the convolution before the first layer.
const INPUT_LAYER: i64 = -1;

pub fn read(root: &Node) -> Result<Model> {
    root.get("input_channels").whole(1..=1)?;
    root.get("output_channels").whole(1..=1)?;
    let channels = root.get("residual_channels").channels()?;
    let kernel = root.get("filter_width").frames()?;
    let dilations = root.get("dilations").items(limits::OPERATIONS)?;
    let nonlinearity = Nonlinearity::read(&root.get("activation"))?;
    let variables = Variables::read(root.get("variables"))?;
    let rate = stated_rate(std::slice::from_ref(root))?.unwrap_or(DEFAULT_RATE);

    let mut builder = Builder::new(Architecture::WaveNet, rate, 0)?;
    let widen = variables.conv(INPUT_LAYER, "", [1, 1, channels])?;
    let mut signal = builder.conv(builder.input(), widen)?;
    // The head hears every layer's activations, so it is a sum with a term for each.
    let head = variables.conv(
        dilations.len() as i64,
        "",
        [1, channels * dilations.len(), 1],
    )?;
    let mut output = None;
    for (index, dilation) in dilations.iter().enumerate() {
        let shape = [kernel, channels, nonlinearity.inputs_for(channels)];
        let mut conv = variables.conv(index as i64, "_conv", shape)?;
        conv.dilation = dilation.frames()?;
        let sums = builder.conv(signal, conv)?;
        let activations = nonlinearity.apply(&mut builder, sums)?;

        let weights = head.weights[index * channels..][..channels].to_vec();
        let bias = if index == 0 { head.bias[0] } else { 0.0 };
        let term = builder.conv(activations, Conv::dense(weights, vec![bias]))?;
        output = Some(match output {
            Some(sum) => builder.combine(sum, Operator::Add, term)?,
            None => term,
        });
        // Nothing hears the last layer's residual.
        if index + 1 < dilations.len() {
            let mix = variables.conv(index as i64, "_out", [1, channels, channels])?;
            let change = builder.conv(activations, mix)?;
            signal = builder.combine(signal, Operator::Add, change)?;
        }
    }
    Ok(builder.finish(output.unwrap_or(signal), None)?.into())
}

enum Nonlinearity {
    Linear,
    Plain(Activation),
    /// The first half of the channels, times the second.
    Gated(Activation, Activation),
}

impl Nonlinearity {
    fn read(name: &Node) -> Result<Self> {
        Ok(match name.word(&ACTIVATIONS)? {
            "gated" => Self::Gated(Activation::Tanh, Activation::Sigmoid),
            "softgated" => Self::Gated(Activation::Softsign, Activation::Softsign),
            "tanh" => Self::Plain(Activation::Tanh),
            "sigmoid" => Self::Plain(Activation::Sigmoid),
            "relu" => Self::Plain(Activation::Leaky(vec![0.0])),
            "softsign" => Self::Plain(Activation::Softsign),
            "linear" => Self::Linear,
            other => return Err(name.fault(format!("`{other}` is an unknown activation"))),
        })
    }

    fn inputs_for(&self, outputs: usize) -> usize {
        match self {
            Self::Gated(..) => 2 * outputs,
            _ => outputs,
        }
    }

    fn apply(&self, builder: &mut Builder, sums: Signal) -> Result<Signal> {
        Ok(match self {
            Self::Linear => sums,
            Self::Plain(activation) => builder.activate(sums, activation.clone())?,
            Self::Gated(first, second) => {
                let half = builder.channels(sums)? / 2;
                let value = builder.select(sums, 0, half)?;
                let value = builder.activate(value, first.clone())?;
                let gate = builder.select(sums, half, half)?;
                let gate = builder.activate(gate, second.clone())?;
                builder.combine(value, Operator::Multiply, gate)?
            }
        })
    }
}

/// The file's lists of weights, each with its layer and name.
struct Variables<'a> {
    list: Node<'a>,
    items: Vec<(i64, &'a str, Node<'a>)>,
}

impl<'a> Variables<'a> {
    fn read(list: Node<'a>) -> Result<Self> {
        let mut items = Vec::new();
        for item in list.items(limits::OPERATIONS)? {
            let layer = item.get("layer_idx").number()? as i64;
            items.push((layer, item.get("name").text()?, item.get("data")));
        }
        Ok(Self { list, items })
    }

    /// The convolution whose weights and bias are called `W` and `b`, followed by `suffix`.
    fn conv(&self, layer: i64, suffix: &str, shape: [usize; 3]) -> Result<Conv> {
        let weights = self.data(layer, &format!("W{suffix}"))?;
        let bias = self.data(layer, &format!("b{suffix}"))?;
        tensorflow_conv(weights, bias, shape)
    }

    fn data(&self, layer: i64, name: &str) -> Result<&Node<'a>> {
        let mut items = self.items.iter();
        let found = items.find(|(index, key, _)| *index == layer && *key == name);
        let missing = || {
            self.list
                .fault(format!("has no `{name}` for layer {layer}"))
        };
        found.map(|(_, _, data)| data).ok_or_else(missing)
    }
}

/// A convolution that is stored by tap, then input, then output, as TensorFlow has it.
pub fn tensorflow_conv(
    weights: &Node,
    bias: &Node,
    [kernel, inputs, outputs]: [usize; 3],
) -> Result<Conv> {
    let stored = weights.weights(kernel.saturating_mul(inputs).saturating_mul(outputs))?;
    let mut weights = Vec::with_capacity(stored.len());
    for output in 0..outputs {
        for input in 0..inputs {
            let taps = (0..kernel).map(|tap| stored[(tap * inputs + input) * outputs + output]);
            weights.extend(taps);
        }
    }
    Ok(Conv {
        kernel,
        dilation: 1,
        weights,
        bias: bias.weights(outputs)?,
    })
}
