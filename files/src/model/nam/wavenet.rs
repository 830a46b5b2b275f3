//! A WaveNet: an optional network that makes its condition, arrays of layers, and a head.

use stomprack_neural::{Builder, Signal, limits};

use super::activation;
use super::array::Array;
use super::weights::{Stored, Weights, crop};
use crate::model::json::{Node, Result};

const MAX_ARRAYS: usize = 64;
const SLIMMING: &str = "slice_channels_uniform";

/// For each size, the smallest first, the channels of each array. A model of one size gives one
/// empty list.
pub fn slimmings(config: &Node) -> Result<Vec<Vec<usize>>> {
    let arrays = config.get("layers").items(MAX_ARRAYS).unwrap_or_default();
    if !arrays
        .iter()
        .any(|array| array.get("slimmable").has("method"))
    {
        return Ok(vec![vec![]]);
    }
    let allowed = arrays
        .iter()
        .map(allowed_channels)
        .collect::<Result<Vec<_>>>()?;
    // One control from 0 to 1 steps every array through its list. Each step of any is a size.
    let steps = allowed
        .iter()
        .flat_map(|list| (0..list.len()).map(|step| (step, list.len())));
    let widths = |(step, of)| {
        allowed
            .iter()
            .map(|list| list[step * list.len() / of])
            .collect()
    };
    let mut sizes: Vec<Vec<usize>> = steps.map(widths).collect();
    sizes.sort();
    sizes.dedup();
    let count = sizes.len().min(limits::SIZES);
    Ok((1..=count)
        .map(|size| sizes[size * sizes.len() / count - 1].clone())
        .collect())
}

fn allowed_channels(array: &Node) -> Result<Vec<usize>> {
    let (channels, slimmable) = (array.get("channels").channels()?, array.get("slimmable"));
    let Some(method) = slimmable.get("method").given() else {
        return Ok(vec![channels]);
    };
    if method.text()? != SLIMMING {
        return Err(method.fault(format!(
            "is an unknown way to slim; the known one is `{SLIMMING}`"
        )));
    }
    let Some(list) = slimmable.get("kwargs").get("allowed_channels").given() else {
        return Ok((1..=channels).collect());
    };
    let widths = list
        .items(channels)?
        .into_iter()
        .map(|width| width.whole(1..=channels));
    let widths = widths.collect::<Result<Vec<_>>>()?;
    match widths.is_sorted() && widths.last() == Some(&channels) {
        true => Ok(widths),
        false => Err(list.fault(format!("must rise to the array's {channels} channels"))),
    }
}

pub fn build(
    builder: &mut Builder,
    config: &Node,
    weights: &mut Weights,
    widths: &[usize],
) -> Result<Signal> {
    let condition = match config.get("condition_dsp").given() {
        Some(model) => model.within(|| super::build(builder, &model, &[]))?,
        None => builder.input(),
    };
    let arrays = config.get("layers").items(MAX_ARRAYS)?;
    let (mut signal, mut skip) = (builder.input(), None);
    let mut inputs = builder.channels(signal)?;
    for (index, node) in arrays.iter().enumerate() {
        node.within(|| {
            let array = Array::new(node, widths.get(index).copied())?;
            node.get("input_size").whole(inputs..=inputs)?;
            let sum;
            (signal, sum) = array.build(builder, weights, inputs, [signal, condition], skip)?;
            inputs = array.channels.stored;

            let stored = skip_head(node, array.skip_channels().stored)?;
            let outputs = widths.get(index + 1).copied().unwrap_or(stored.outputs);
            let mut head = crop(weights.conv(stored)?, builder.channels(sum)?, outputs);
            if index + 1 == arrays.len() {
                // The scale that counts is the last weight, not `head_scale`.
                let scale = weights.last();
                head.weights
                    .iter_mut()
                    .chain(&mut head.bias)
                    .for_each(|weight| *weight *= scale);
            }
            skip = Some(builder.conv(sum, head)?);
            Ok(())
        })?;
    }
    let mut output = skip.unwrap_or(signal);
    if let Some(head) = config.get("head").given() {
        output = head.within(|| final_head(builder, output, &head, weights))?;
    }
    weights.take(1)?;
    Ok(output)
}

/// The convolution that ends an array's skip sum.
fn skip_head(array: &Node, inputs: usize) -> Result<Stored> {
    let Some(head) = array.get("head").given() else {
        let stored = Stored::dense(inputs, array.get("head_size").channels()?);
        return Ok(Stored {
            has_bias: array.get("head_bias").flag_or(false)?,
            ..stored
        });
    };
    Ok(Stored {
        kernel: head.get("kernel_size").frames()?,
        dilation: head
            .get("head_dilation")
            .given()
            .map_or(Ok(1), |dilation| dilation.frames())?,
        has_bias: head.get("bias").flag_or(false)?,
        ..Stored::dense(inputs, head.get("out_channels").channels()?)
    })
}

fn final_head(
    builder: &mut Builder,
    mut signal: Signal,
    head: &Node,
    weights: &mut Weights,
) -> Result<Signal> {
    let activation = activation::read(&head.get("activation"))?;
    let kernels = head.get("kernel_sizes").items(limits::OPERATIONS)?;
    for (index, kernel) in kernels.iter().enumerate() {
        let outputs = head.get(if index + 1 == kernels.len() {
            "out_channels"
        } else {
            "channels"
        });
        let stored = Stored::dense(builder.channels(signal)?, outputs.channels()?);
        signal = builder.activate(signal, activation.clone())?;
        signal = builder.conv(
            signal,
            weights.conv(Stored {
                kernel: kernel.frames()?,
                ..stored
            })?,
        )?;
    }
    Ok(signal)
}
