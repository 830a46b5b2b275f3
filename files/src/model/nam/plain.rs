//! The architectures that are a plain chain: LSTM, ConvNet and Linear.

use stomprack_neural::{Builder, Cell, Conv, Recurrent, Signal, limits};

use super::activation;
use super::weights::{Stored, Weights};
use crate::model::json::{Node, Result};

pub fn lstm(builder: &mut Builder, config: &Node, weights: &mut Weights) -> Result<Signal> {
    let units = config.get("hidden_size").whole(1..=limits::UNITS)?;
    let mut signal = builder.input();
    for _ in 0..config.get("num_layers").whole(1..=limits::OPERATIONS)? {
        let inputs = builder.channels(signal)?;
        let matrix = weights.take(4 * units * (inputs + units))?;
        let rows = matrix.chunks(inputs + units);
        let layer = Recurrent {
            cell: Cell::Lstm,
            units,
            input_weights: rows
                .clone()
                .flat_map(|row| &row[..inputs])
                .copied()
                .collect(),
            hidden_weights: rows.flat_map(|row| &row[inputs..]).copied().collect(),
            input_bias: weights.take(4 * units)?,
            hidden_bias: vec![0.0; 4 * units],
            state: weights.take(2 * units)?,
        };
        signal = builder.recurrent(signal, layer)?;
    }
    head(builder, signal, config, weights)
}

pub fn conv_net(builder: &mut Builder, config: &Node, weights: &mut Weights) -> Result<Signal> {
    let (channels, groups) = (
        config.get("channels").channels()?,
        config.get("groups").channels_or(1)?,
    );
    let has_batch_norm = config.get("batchnorm").flag_or(false)?;
    let activation = activation::read(&config.get("activation"))?;
    let mut signal = builder.input();
    for dilation in config.get("dilations").items(limits::OPERATIONS)? {
        let mut conv = weights.conv(Stored {
            kernel: 2,
            dilation: dilation.frames()?,
            groups,
            has_bias: !has_batch_norm,
            ..Stored::dense(builder.channels(signal)?, channels)
        })?;
        if has_batch_norm {
            fold_batch_norm(&mut conv, &weights.take(4 * channels + 1)?);
        }
        signal = builder.conv(signal, conv)?;
        signal = builder.activate(signal, activation.clone())?;
    }
    head(builder, signal, config, weights)
}

fn fold_batch_norm(conv: &mut Conv, values: &[f32]) {
    let channels = conv.bias.len();
    let [mean, variance, gain, shift] = [0, 1, 2, 3].map(|run| &values[run * channels..]);
    let (epsilon, row) = (values[4 * channels], conv.weights.len() / channels);
    for (channel, row) in conv.weights.chunks_mut(row).enumerate() {
        // The floor only matters for the zeros that follow a list that is too short.
        let scale = gain[channel] / (variance[channel] + epsilon).max(f32::MIN_POSITIVE).sqrt();
        row.iter_mut().for_each(|weight| *weight *= scale);
        conv.bias[channel] = shift[channel] - scale * mean[channel];
    }
}

pub fn linear(builder: &mut Builder, config: &Node, weights: &mut Weights) -> Result<Signal> {
    let (kernel, has_bias) = (
        config.get("receptive_field").frames()?,
        config.get("bias").flag_or(false)?,
    );
    let mut conv = weights.conv(Stored {
        kernel,
        has_bias,
        ..Stored::dense(1, 1)
    })?;
    // It is stored as an impulse response, with the newest tap first.
    conv.weights.reverse();
    let audio = builder.select(builder.input(), 0, 1)?;
    Ok(builder.conv(audio, conv)?)
}

fn head(
    builder: &mut Builder,
    input: Signal,
    config: &Node,
    weights: &mut Weights,
) -> Result<Signal> {
    let stored = Stored::dense(
        builder.channels(input)?,
        config.get("out_channels").channels_or(1)?,
    );
    Ok(builder.conv(input, weights.conv(stored)?)?)
}
