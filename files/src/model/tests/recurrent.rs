//! LSTMs and GRUs in the three layouts.

use super::*;

/// One layer in PyTorch's layout, and its output.
struct Layer {
    from_input: Vec<Vec<f64>>,
    from_hidden: Vec<Vec<f64>>,
    bias: [Vec<f64>; 2],
    output: Signal,
}

fn layer(dice: &mut Dice, gates: usize, units: usize, input: &Signal) -> Layer {
    let mut matrix =
        |columns| -> Vec<_> { (0..gates * units).map(|_| dice.draw(columns)).collect() };
    let (from_input, from_hidden) = (matrix(input.len()), matrix(units));
    let bias = [dice.draw(gates * units), dice.draw(gates * units)];
    let (mut hidden, mut cell, mut output) =
        (vec![0.0; units], vec![0.0; units], vec![vec![]; units]);
    for frame in 0..input[0].len() {
        let before = hidden.clone();
        for unit in 0..units {
            let x = |gate: usize| {
                let row = gate * units + unit;
                bias[0][row]
                    + from_input[row]
                        .iter()
                        .zip(input)
                        .map(|(w, x)| w * x[frame])
                        .sum::<f64>()
            };
            let h = |gate: usize| {
                let row = gate * units + unit;
                bias[1][row]
                    + from_hidden[row]
                        .iter()
                        .zip(&before)
                        .map(|(w, h)| w * h)
                        .sum::<f64>()
            };
            let gate = |gate| sigmoid(x(gate) + h(gate));
            hidden[unit] = if gates == 4 {
                cell[unit] = gate(1) * cell[unit] + gate(0) * (x(2) + h(2)).tanh();
                gate(3) * cell[unit].tanh()
            } else {
                (1.0 - gate(1)) * (x(2) + gate(0) * h(2)).tanh() + gate(1) * before[unit]
            };
            output[unit].push(hidden[unit]);
        }
    }
    Layer {
        from_input,
        from_hidden,
        bias,
        output,
    }
}

impl Layer {
    fn summed_bias(&self) -> Vec<f64> {
        zip(&self.bias[..1], &self.bias[1..], |a, b| a + b).remove(0)
    }

    fn keras(&self) -> Value {
        let units = self.output.len();
        let is_gru = self.bias[0].len() == 3 * units;
        let order: &[usize] = if is_gru { &[1, 0, 2] } else { &[0, 1, 2, 3] };
        let rows = || {
            order
                .iter()
                .flat_map(|gate| gate * units..(gate + 1) * units)
        };
        let turn = |matrix: &Signal| -> Signal {
            (0..matrix[0].len())
                .map(|column| rows().map(|row| matrix[row][column]).collect())
                .collect()
        };
        let (kind, bias) = match is_gru {
            true => (
                "gru",
                json!(
                    self.bias
                        .each_ref()
                        .map(|bias| rows().map(|row| bias[row]).collect::<Vec<_>>())
                ),
            ),
            false => ("lstm", json!(self.summed_bias())),
        };
        let weights = json!([turn(&self.from_input), turn(&self.from_hidden), bias]);
        json!({"type": kind, "activation": "tanh", "shape": [null, null, units], "weights": weights})
    }
}

/// The weights and bias of a head, and its output.
fn head(input: &Signal) -> (Vec<f64>, f64, Signal) {
    let mut dice = Dice::default();
    let output = dice.conv([input.len(), 1, 1, 1, 1], true)(input);
    let bias = dice.drawn.pop().unwrap();
    (dice.drawn, bias, output)
}

#[test]
fn a_nam_lstm_plays_with_two_layers() {
    let (mut dice, mut signal, mut weights) = (Dice::default(), input(0), vec![]);
    for _ in 0..2 {
        let layer = layer(&mut dice, 4, 5, &signal);
        let rows = layer.from_input.iter().zip(&layer.from_hidden);
        weights.extend(rows.flat_map(|(a, b)| a.iter().chain(b)));
        weights.extend(layer.summed_bias().into_iter().chain([0.1; 10]));
        signal = layer.output;
    }
    let (head, bias, output) = head(&signal);
    weights.extend(head.into_iter().chain([bias]));
    let model = load(&nam(
        "LSTM",
        json!({"input_size": 1, "hidden_size": 5, "num_layers": 2}),
        &weights,
    ));
    assert_eq!(model.rate(), 48_000);
    assert_plays(model.largest(), &output[0]);
}

#[test]
fn aida_x_plays_with_gains_a_skip_and_knobs() {
    for (gates, knobs, skip) in [(4, 0, 1.0), (3, 2, 1.0), (3, 0, 0.0), (4, 1, 0.0)] {
        let mut heard = input(knobs);
        heard[0].iter_mut().for_each(|x| *x *= 0.1);
        let layer = layer(&mut Dice::default(), gates, 6, &heard);
        let (head, bias, output) = head(&layer.output);
        let column: Vec<_> = head.iter().map(|weight| [weight]).collect();
        let dense = json!({"type": "dense", "activation": "", "shape": [null, null, 1], "weights": [column, [bias]]});
        let model = load(&json!({
            "in_shape": [null, null, 1 + knobs], "in_skip": skip, "in_gain": -20, "out_gain": 40.0,
            "layers": [layer.keras(), dense], "metadata": {"samplerate": "44100"},
        }));
        assert_eq!((model.rate(), model.controls()), (44_100, knobs));
        assert_plays(
            model.largest(),
            &zip(&output, &heard, |y, x| 100.0 * (y + skip * x))[0],
        );
    }
}

#[test]
fn keras_keeps_a_convolution_by_tap_then_input_then_output() {
    let widen = json!({"type": "dense", "activation": "relu", "shape": [2], "weights": [[[1, -1]], [0, 0]]});
    let taps = json!([[[0.5], [0.25]], [[2], [3]]]);
    let conv = json!({"type": "conv1d", "shape": [1], "kernel_size": [2], "dilation": [2], "weights": [taps, [1]]});
    let norm = json!({"type": "batchnorm", "epsilon": 1, "weights": [[4], [5], [1], [3]]});
    let model = load(&json!({"in_shape": [null, null, 1], "layers": [widen, conv, norm]}));
    let mut samples = [1.0, -1.0, 0.0, 0.0];
    Player::new(model.largest(), 48_000).process(&mut samples);
    assert_eq!((model.rate(), samples), (48_000, [9.0, 11.0, 6.0, 5.5]));
}

#[test]
fn guitarml_plays_and_is_for_44_1_khz() {
    for (kind, gates, knobs, skip) in [("LSTM", 4, 0, 1.0), ("LSTM", 4, 2, 1.0), ("GRU", 3, 1, 0.0)]
    {
        let layer = layer(&mut Dice::default(), gates, 7, &input(knobs));
        let (head, bias, output) = head(&layer.output);
        let model = load(&json!({
            "model_data": {"unit_type": kind, "input_size": 1 + knobs, "hidden_size": 7, "num_layers": 1, "skip": skip},
            "state_dict": {
                "rec.weight_ih_l0": layer.from_input, "rec.weight_hh_l0": layer.from_hidden,
                "rec.bias_ih_l0": layer.bias[0], "rec.bias_hh_l0": layer.bias[1],
                "lin.weight": [head], "lin.bias": [bias],
            },
        }));
        assert_eq!(model.rate(), 44_100);
        assert_plays(
            model.largest(),
            &zip(&output, &input(0), |y, x| y + skip * x)[0],
        );
    }
}
