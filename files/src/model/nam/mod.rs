//! Neural Amp Modeler's files, read as NeuralAmpModelerCore reads them.

mod activation;
mod array;
mod plain;
mod wavenet;
mod weights;

use stomprack_neural::{Architecture, Builder, Model, Network, Signal, limits};

use self::weights::Weights;
use super::json::{Node, Result};

const DEFAULT_RATE: u32 = 48_000;
const CONTAINER: &str = "SlimmableContainer";
const ARCHITECTURES: [&str; 5] = ["WaveNet", "LSTM", "ConvNet", "Linear", CONTAINER];

/// What a model in a container takes from it, unless it has its own.
#[derive(Clone, Copy)]
struct Inherited {
    rate: u32,
    loudness: Option<f32>,
}

pub fn read(root: &Node) -> Result<Model> {
    let mut sizes = vec![];
    add_sizes(
        &mut sizes,
        root,
        Inherited {
            rate: DEFAULT_RATE,
            loudness: None,
        },
    )?;
    Ok(Model::new(sizes)?)
}

fn add_sizes(sizes: &mut Vec<Network>, model: &Node, outer: Inherited) -> Result<()> {
    check_version(&model.get("version"))?;
    let rate = model.get("sample_rate").rate()?.unwrap_or(outer.rate);
    let loudness = model.get("metadata").get("loudness").number().ok();
    let loudness = loudness.map(|decibels| decibels as f32).or(outer.loudness);
    let config = model.get("config");
    if model.get("architecture").word(&ARCHITECTURES)? == CONTAINER {
        let mut entries = config.get("submodels").items(limits::SIZES)?;
        let top = |entry: &Node| entry.value["max_value"].as_f64().unwrap_or(1.0);
        entries.sort_by(|a, b| top(a).total_cmp(&top(b)));
        let add =
            |entry: &Node| add_sizes(sizes, &entry.get("model"), Inherited { rate, loudness });
        return entries.iter().try_for_each(add);
    }
    let architecture = architecture(model)?;
    let inputs = config.get(if architecture == Architecture::Lstm {
        "input_size"
    } else {
        "in_channels"
    });
    let inputs = inputs
        .given()
        .map_or(Ok(1), |inputs| inputs.whole(1..=1 + limits::CONTROLS))?;
    for widths in wavenet::slimmings(&config)? {
        let network = model.within(|| {
            let mut builder = Builder::new(architecture, rate, inputs - 1)?;
            let output = build(&mut builder, model, &widths)?;
            let output = builder.select(output, 0, 1)?;
            Ok(builder.finish(output, loudness)?)
        })?;
        sizes.push(network);
        let weights: usize = sizes.iter().map(Network::weights).sum();
        if sizes.len() > limits::SIZES || weights > limits::WEIGHTS {
            let (count, most) = (limits::SIZES, limits::WEIGHTS);
            return Err(model.fault(format!(
                "is over the limit of {count} sizes or {most} weights in all"
            )));
        }
    }
    Ok(())
}

/// Adds `model`, which hears the builder's input. `widths` slims a WaveNet's arrays.
fn build(builder: &mut Builder, model: &Node, widths: &[usize]) -> Result<Signal> {
    let (config, mut weights) = (model.get("config"), Weights::new(model.get("weights"))?);
    let output = match architecture(model)? {
        Architecture::WaveNet => wavenet::build(builder, &config, &mut weights, widths),
        Architecture::Lstm => plain::lstm(builder, &config, &mut weights),
        Architecture::ConvNet => plain::conv_net(builder, &config, &mut weights),
        _ => plain::linear(builder, &config, &mut weights),
    }?;
    weights.finish()?;
    Ok(output)
}

fn architecture(model: &Node) -> Result<Architecture> {
    let name = model.get("architecture");
    match name.word(&ARCHITECTURES)? {
        "WaveNet" => Ok(Architecture::WaveNet),
        "LSTM" => Ok(Architecture::Lstm),
        "ConvNet" => Ok(Architecture::ConvNet),
        "Linear" => Ok(Architecture::Linear),
        CONTAINER => Err(name.fault("a container cannot be a condition")),
        other => Err(name.fault(format!(
            "`{other}` is an unknown architecture; the known ones are WaveNet, LSTM, ConvNet, Linear and {CONTAINER}"
        ))),
    }
}

fn check_version(version: &Node) -> Result<()> {
    let text = version.text()?;
    let mut numbers = text.split('.').map(|number| number.parse::<u32>().ok());
    let advice = match (numbers.next().flatten(), numbers.next().flatten()) {
        (Some(0), Some(5..=7)) => return Ok(()),
        (Some(0), Some(..5)) => "export the model again with a newer trainer",
        (Some(_), Some(_)) => "this one needs a newer Stomprack",
        _ => "this is not a version number",
    };
    Err(version.fault(format!(
        "is {text}, and NAM versions 0.5 to 0.7 are read; {advice}"
    )))
}
