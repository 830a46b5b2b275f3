//! GuitarML's models: a PyTorch state dictionary of recurrent layers and a linear head.

use stomprack_neural::{Cell, Conv, Model, Recurrent, limits};

use super::json::{Node, Result};
use super::keras::stated_rate;

const DEFAULT_RATE: u32 = 44_100;

pub fn read(root: &Node) -> Result<Model> {
    let (shape, state) = (root.get("model_data"), root.get("state_dict"));
    let kind = shape.get("unit_type");
    let cell = match kind.word(&["LSTM", "GRU"])? {
        "LSTM" => Cell::Lstm,
        "GRU" => Cell::Gru,
        other => return Err(kind.fault(format!("is `{other}`; it must be LSTM or GRU"))),
    };
    let units = shape.get("hidden_size").whole(1..=limits::UNITS)?;
    let inputs = shape.get("input_size").whole(1..=1 + limits::CONTROLS)?;
    let rows = cell.gates() * units;
    let bias = |name: &str, count| match state.get(name).given() {
        Some(bias) => bias.weights(count),
        None => Ok(vec![0.0; count]),
    };
    let layer = |index| {
        let matrix = |name, columns| {
            state
                .get(&format!("rec.{name}_l{index}"))
                .weights(rows * columns)
        };
        Ok(Recurrent {
            cell,
            units,
            input_weights: matrix("weight_ih", if index == 0 { inputs } else { units })?,
            hidden_weights: matrix("weight_hh", units)?,
            input_bias: bias(&format!("rec.bias_ih_l{index}"), rows)?,
            hidden_bias: bias(&format!("rec.bias_hh_l{index}"), rows)?,
            state: vec![],
        })
    };
    let layers = (0..shape.get("num_layers").channels_or(1)?)
        .map(layer)
        .collect::<Result<_>>()?;
    let head = Conv::dense(
        state.get("lin.weight").weights(units)?,
        bias("lin.bias", 1)?,
    );
    let rate = stated_rate(&[shape.clone(), root.get("metadata"), root.clone()])?;
    let adds_input = shape.get("skip").flag_or(true)?;
    Ok(Model::recurrent(
        rate.unwrap_or(DEFAULT_RATE),
        layers,
        head,
        adds_input,
    )?)
}
