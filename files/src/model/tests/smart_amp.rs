//! SmartAmp and SmartAmpPro, worked out sample by sample in the files' own order of weights.

use super::*;

/// `weights` are by tap, then input, then output. `input` gives a channel's value at a tap.
fn weigh(
    weights: &[f64],
    bias: &[f64],
    inputs: usize,
    input: impl Fn(usize, usize) -> f64,
) -> Vec<f64> {
    let mut sums = bias.to_vec();
    for (index, weight) in weights.iter().enumerate() {
        let row = index / bias.len();
        sums[index % bias.len()] += weight * input(row / inputs, row % inputs);
    }
    sums
}

fn activate(name: &str, sums: &[f64]) -> Vec<f64> {
    let softsign = |x: f64| x / (1.0 + x.abs());
    let (values, gates) = sums.split_at(sums.len() / 2);
    let pairs = values.iter().zip(gates);
    match name {
        "gated" => pairs.map(|(x, gate)| x.tanh() * sigmoid(*gate)).collect(),
        "softgated" => pairs
            .map(|(x, gate)| softsign(*x) * softsign(*gate))
            .collect(),
        "relu" => sums.iter().map(|x| x.max(0.0)).collect(),
        _ => sums.iter().map(|x| x.tanh()).collect(),
    }
}

/// A SmartAmp file, and what it makes of the test's input.
fn smart_amp(activation: &str) -> (Value, Vec<f64>) {
    const CHANNELS: usize = 3;
    const DILATIONS: [usize; 3] = [1, 4, 2];
    let mut dice = Dice::default();
    let mut variables = Vec::new();
    let mut draw = |layer: i64, name: &str, count| {
        let data = dice.draw(count);
        let texts: Vec<_> = data.iter().map(f64::to_string).collect();
        variables.push(json!({"layer_idx": layer, "name": name, "data": texts}));
        data
    };
    let (weights, bias) = (draw(-1, "W", CHANNELS), draw(-1, "b", CHANNELS));
    let widen = |sample: &f64| weigh(&weights, &bias, 1, |_, _| *sample);
    let mut frames: Vec<_> = input(0)[0].iter().map(widen).collect();
    let mut skips = vec![Vec::new(); frames.len()];
    let sums = if activation.ends_with("gated") {
        2 * CHANNELS
    } else {
        CHANNELS
    };
    for (layer, dilation) in (0..).zip(DILATIONS) {
        let conv = (
            draw(layer, "W_conv", 3 * CHANNELS * sums),
            draw(layer, "b_conv", sums),
        );
        let mix = (
            draw(layer, "W_out", CHANNELS * CHANNELS),
            draw(layer, "b_out", CHANNELS),
        );
        let before = frames.clone();
        for (now, frame) in frames.iter_mut().enumerate() {
            let past = |tap: usize, channel: usize| {
                before[now.saturating_sub((2 - tap) * dilation)][channel]
            };
            let active = activate(activation, &weigh(&conv.0, &conv.1, CHANNELS, past));
            let change = weigh(&mix.0, &mix.1, CHANNELS, |_, channel| active[channel]);
            for (sample, change) in frame.iter_mut().zip(change) {
                *sample += change;
            }
            skips[now].extend(active);
        }
    }
    let (weights, bias) = (draw(3, "W", 3 * CHANNELS), draw(3, "b", 1));
    let head = |skip: &Vec<f64>| weigh(&weights, &bias, skip.len(), |_, channel| skip[channel])[0];
    let file = json!({
        "activation": activation, "input_channels": 1, "output_channels": 1, "filter_width": 3,
        "residual_channels": CHANNELS, "dilations": DILATIONS, "variables": variables,
    });
    (file, skips.iter().map(head).collect())
}

#[test]
fn a_smart_amp_model_plays_with_each_kind_of_activation() {
    for activation in ["gated", "softgated", "tanh", "relu"] {
        let (file, wanted) = smart_amp(activation);
        let model = load(&file);
        assert_eq!(model.rate(), 44_100);
        assert_plays(model.largest(), &wanted);
    }
}

#[test]
fn a_smart_amp_model_that_lacks_weights_says_which() {
    let (mut file, _) = smart_amp("gated");
    file["variables"].as_array_mut().unwrap().remove(6);
    let error =
        crate::model::parse(file.to_string().as_bytes(), Path::new("amp.json")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "amp.json: variables: has no `W_conv` for layer 1"
    );
}

#[test]
fn a_smart_amp_pro_model_plays_its_padded_window() {
    const UNITS: usize = 5;
    // As the trainer has it: ten steps of 12 frames, with one step of zeros at each end.
    let mut dice = Dice::default();
    let first = (dice.draw(12 * 2), dice.draw(2));
    let second = (dice.draw(12 * 2 * 3), dice.draw(3));
    let lstm = (dice.draw(3 * 4 * UNITS), dice.draw(4 * UNITS));
    let dense = (dice.draw(UNITS), dice.draw(1));
    let audio = &input(0)[0];
    let play = |now: usize| {
        let window = |frame: usize| (now + frame).checked_sub(119).map_or(0.0, |at| audio[at]);
        let mut steps = vec![vec![0.0; 2]; 12];
        for step in 0..10 {
            steps[step + 1] = weigh(&first.0, &first.1, 1, |tap, _| window(12 * step + tap));
        }
        let filtered = weigh(&second.0, &second.1, 2, |tap, channel| steps[tap][channel]);
        let gates = weigh(&lstm.0, &lstm.1, 3, |_, channel| filtered[channel]);
        let hidden = |_, unit: usize| {
            let cell = sigmoid(gates[unit]) * gates[2 * UNITS + unit].tanh();
            sigmoid(gates[3 * UNITS + unit]) * cell.tanh()
        };
        weigh(&dense.0, &dense.1, UNITS, hidden)[0]
    };
    let wanted: Vec<_> = (0..audio.len()).map(play).collect();

    let layer = |(weights, bias): &(Vec<f64>, Vec<f64>), rows: usize| {
        let kernel: Vec<_> = weights.chunks(weights.len() / rows).collect();
        json!({"kernel:0": kernel, "bias:0": bias})
    };
    let file = json!({
        "conv1d": layer(&first, 12), "conv1d_1": layer(&second, 12),
        "lstm": layer(&lstm, 3), "dense": layer(&dense, UNITS),
        "input_size": 120, "conv1d_stride": 12, "conv1d_1_stride": 12,
    });
    assert_plays(load(&file).largest(), &wanted);
}
