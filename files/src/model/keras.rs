//! RTNeural's export of Keras models, and the gains and skip that AIDA-X adds to it.

use stomprack_neural::{
    Activation, Architecture, Builder, Cell, Conv, Model, Operator, Recurrent, Signal, limits,
};

use super::json::{Node, Result};

const DEFAULT_RATE: u32 = 48_000;
const LAYERS: [&str; 8] = [
    "lstm",
    "gru",
    "dense",
    "time-distributed-dense",
    "conv1d",
    "batchnorm",
    "prelu",
    "activation",
];
const ACTIVATIONS: [&str; 5] = ["linear", "tanh", "relu", "sigmoid", "elu"];

pub fn read(root: &Node) -> Result<Model> {
    let layers = root.get("layers").items(limits::OPERATIONS)?;
    let inputs = root
        .get("in_shape")
        .last()
        .whole(1..=1 + limits::CONTROLS)?;
    let rate = stated_rate(&[root.get("metadata"), root.clone()])?;
    let has = |kind: &str| {
        layers
            .iter()
            .any(|it| it.get("type").word(&LAYERS).ok() == Some(kind))
    };
    let architecture = match (has("lstm"), has("gru")) {
        (true, _) => Architecture::Lstm,
        (_, true) => Architecture::Gru,
        _ => Architecture::ConvNet,
    };
    let mut builder = Builder::new(architecture, rate.unwrap_or(DEFAULT_RATE), inputs - 1)?;
    let input = builder.input();
    let input = amplify(&mut builder, input, &root.get("in_gain"))?;
    let mut signal = input;
    for layer in &layers {
        signal = layer.within(|| add_layer(&mut builder, signal, layer))?;
    }
    signal = builder.select(signal, 0, 1)?;
    if root.get("in_skip").flag_or(false)? {
        let audio = builder.select(input, 0, 1)?;
        signal = builder.combine(signal, Operator::Add, audio)?;
    }
    signal = amplify(&mut builder, signal, &root.get("out_gain"))?;
    Ok(builder.finish(signal, None)?.into())
}

/// The first rate that one of these objects gives, under either spelling.
pub fn stated_rate(objects: &[Node]) -> Result<Option<u32>> {
    let keys = objects
        .iter()
        .flat_map(|object| ["samplerate", "sample_rate"].map(|key| object.get(key)));
    let mut given = keys.filter(|rate| rate.value != "").filter_map(Node::given);
    given.next().map_or(Ok(None), |rate| rate.rate())
}

/// Applies a gain in dB to the audio channel, and leaves the knobs' alone.
fn amplify(builder: &mut Builder, input: Signal, decibels: &Node) -> Result<Signal> {
    let gain = libm::pow(10.0, decibels.number_or(0.0)? / 20.0) as f32;
    if gain == 1.0 {
        return Ok(input);
    }
    let mut gains = vec![1.0; builder.channels(input)?];
    gains[0] = gain;
    let conv = diagonal(&gains, vec![0.0; gains.len()]);
    decibels.within(|| Ok(builder.conv(input, conv)?))
}

fn diagonal(gains: &[f32], bias: Vec<f32>) -> Conv {
    let mut weights = vec![0.0; gains.len() * gains.len()];
    for (weight, gain) in weights.iter_mut().step_by(gains.len() + 1).zip(gains) {
        *weight = *gain;
    }
    Conv::dense(weights, bias)
}

fn add_layer(builder: &mut Builder, input: Signal, layer: &Node) -> Result<Signal> {
    let (inputs, kind, weights) = (
        builder.channels(input)?,
        layer.get("type"),
        layer.get("weights"),
    );
    let signal = match kind.word(&LAYERS)? {
        // A recurrent layer's `activation` names the one inside its cell.
        "lstm" => return Ok(builder.recurrent(input, recurrent(layer, Cell::Lstm, inputs)?)?),
        "gru" => return Ok(builder.recurrent(input, recurrent(layer, Cell::Gru, inputs)?)?),
        "dense" | "time-distributed-dense" => builder.conv(input, conv(layer, inputs, 1, 1)?)?,
        "conv1d" => {
            let kernel = layer.get("kernel_size").last().frames()?;
            let dilation = layer.get("dilation").last().frames()?;
            builder.conv(input, conv(layer, inputs, kernel, dilation)?)?
        }
        "batchnorm" => builder.conv(input, batch_norm(layer, inputs)?)?,
        "prelu" => builder.activate(input, Activation::Leaky(weights.floats()?))?,
        "activation" => input,
        // The exporter's name for Keras's input layer.
        "unknown" if weights.at(0).given().is_none() => input,
        other => {
            return Err(kind.fault(format!(
                "is `{other}`, a kind of layer that is not supported"
            )));
        }
    };
    let name = layer.get("activation");
    let activation = match name.word(&ACTIVATIONS).unwrap_or_default() {
        "" | "linear" => return Ok(signal),
        "tanh" => Activation::Tanh,
        "relu" => Activation::Leaky(vec![0.0]),
        "sigmoid" => Activation::Sigmoid,
        "elu" => Activation::Elu,
        other => {
            return Err(name.fault(format!("is `{other}`, an activation that is not supported")));
        }
    };
    Ok(builder.activate(signal, activation)?)
}

/// Keras keeps weights by tap, then input, then output.
fn conv(layer: &Node, inputs: usize, kernel: usize, dilation: usize) -> Result<Conv> {
    let (outputs, stored) = (layer.get("shape").last().channels()?, layer.get("weights"));
    let by_tap = stored.at(0).weights(kernel * inputs * outputs)?;
    let weight = |index: usize| {
        let (row, tap) = (index / kernel, index % kernel);
        by_tap[(tap * inputs + row % inputs) * outputs + row / inputs]
    };
    let bias = stored
        .at(1)
        .given()
        .map_or(Ok(vec![0.0; outputs]), |bias| bias.weights(outputs))?;
    Ok(Conv {
        kernel,
        dilation,
        weights: (0..by_tap.len()).map(weight).collect(),
        bias,
    })
}

fn batch_norm(layer: &Node, channels: usize) -> Result<Conv> {
    let (stored, epsilon) = (
        layer.get("weights"),
        layer.get("epsilon").number_or(1e-3)? as f32,
    );
    let mut values = stored.floats()?;
    if values.len() == 2 * channels {
        values = [vec![1.0; channels], vec![0.0; channels], values].concat();
    } else {
        values = stored.weights(4 * channels)?;
    }
    let [gain, shift, mean, variance] =
        [0, 1, 2, 3].map(|run| &values[run * channels..][..channels]);
    let gains: Vec<_> = (0..channels)
        .map(|c| gain[c] / (variance[c] + epsilon).sqrt())
        .collect();
    Ok(diagonal(
        &gains,
        (0..channels)
            .map(|c| shift[c] - gains[c] * mean[c])
            .collect(),
    ))
}

fn recurrent(layer: &Node, cell: Cell, inputs: usize) -> Result<Recurrent> {
    let (units, stored) = (
        layer.get("shape").last().whole(1..=limits::UNITS)?,
        layer.get("weights"),
    );
    let rows = cell.gates() * units;
    // Keras keeps the transpose, and a GRU's update gate before its reset gate.
    let arrange = |values: &[f32]| -> Vec<f32> {
        let row = |row: usize| {
            let is_swapped = cell == Cell::Gru && row < 2 * units;
            let column = if is_swapped {
                (row + units) % (2 * units)
            } else {
                row
            };
            values.iter().skip(column).step_by(rows).copied()
        };
        (0..rows).flat_map(row).collect()
    };
    let biases = if cell == Cell::Gru { 2 * rows } else { rows };
    let mut bias = stored
        .at(2)
        .given()
        .map_or(Ok(vec![]), |bias| bias.weights(biases))?;
    bias.resize(2 * rows, 0.0);
    Ok(Recurrent {
        cell,
        units,
        input_weights: arrange(&stored.at(0).weights(inputs * rows)?),
        hidden_weights: arrange(&stored.at(1).weights(units * rows)?),
        input_bias: arrange(&bias[..rows]),
        hidden_bias: arrange(&bias[rows..]),
        state: vec![],
    })
}
