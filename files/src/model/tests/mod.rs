//! Each format against plain `f64` arithmetic. The plain side draws weights as it needs them, and
//! the file is then made of those.

mod faults;
mod recurrent;
mod smart_amp;
mod wavenet;

use std::path::Path;

use serde_json::{Value, json};
use stomprack_neural::{Model, Network, Player};

/// Channels of frames.
type Signal = Vec<Vec<f64>>;

/// Frames of silence before the notes, in which the plain side settles.
const LEAD: usize = 300;

/// Seeded weights, and all that have been drawn.
#[derive(Default)]
struct Dice {
    state: u32,
    drawn: Vec<f64>,
}

impl Dice {
    fn draw(&mut self, count: usize) -> Vec<f64> {
        let value = |_| {
            self.state = self
                .state
                .wrapping_mul(1_664_525)
                .wrapping_add(1_013_904_223);
            f64::from(self.state as i32 >> 20) / 4_096.0
        };
        let values: Vec<_> = (0..count).map(value).collect();
        self.drawn.extend(&values);
        values
    }

    /// Draws a convolution in PyTorch's order.
    fn conv(
        &mut self,
        [inputs, outputs, kernel, dilation, groups]: [usize; 5],
        has_bias: bool,
    ) -> impl Fn(&Signal) -> Signal + use<> {
        let heard = inputs / groups;
        let weights = self.draw(outputs * heard * kernel);
        let bias = if has_bias {
            self.draw(outputs)
        } else {
            vec![0.0; outputs]
        };
        move |input| {
            let mut output: Signal = bias
                .iter()
                .map(|bias| vec![*bias; input[0].len()])
                .collect();
            for (index, weight) in weights.iter().enumerate() {
                let (to, from, tap) = (
                    index / kernel / heard,
                    index / kernel % heard,
                    index % kernel,
                );
                let late = output[to].iter_mut().skip((kernel - 1 - tap) * dilation);
                for (sum, sample) in late.zip(&input[to / (outputs / groups) * heard + from]) {
                    *sum += weight * sample;
                }
            }
            output
        }
    }
}

fn zip(left: &[Vec<f64>], right: &[Vec<f64>], with: impl Fn(f64, f64) -> f64) -> Signal {
    let row = |(a, b): (&Vec<f64>, &Vec<f64>)| a.iter().zip(b).map(|(a, b)| with(*a, *b)).collect();
    left.iter().zip(right).map(row).collect()
}

fn map(signal: &[Vec<f64>], with: impl Fn(f64) -> f64) -> Signal {
    zip(signal, signal, |sample, _| with(sample))
}

fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

/// Silence and then notes, and so many knobs at 0.5.
fn input(knobs: usize) -> Signal {
    let note = |frame: usize| 0.6 * (0.07 * frame as f64).sin() + 0.2 * (1.3 * frame as f64).sin();
    let audio: Vec<_> = [0.0; LEAD].into_iter().chain((0..400).map(note)).collect();
    let knobs = vec![vec![0.5; audio.len()]; knobs];
    [vec![audio], knobs].concat()
}

fn nam(architecture: &str, config: Value, weights: &[f64]) -> Value {
    json!({"version": "0.7.0", "architecture": architecture, "config": config, "weights": weights})
}

fn load(file: &Value) -> Model {
    let loaded = super::parse(file.to_string().as_bytes(), Path::new("test"));
    let model = loaded.unwrap_or_else(|error| panic!("{error}")).model;
    assert!(Model::from_bytes(&model.to_bytes()).unwrap() == model);
    model
}

/// Compares without the DC, which could hide a small signal.
#[track_caller]
fn assert_plays(network: &Network, wanted: &[f64]) {
    let mut samples: Vec<_> = input(0)[0][LEAD..]
        .iter()
        .map(|sample| *sample as f32)
        .collect();
    Player::new(network, network.rate()).process(&mut samples);
    let (idle, wanted) = (wanted[LEAD - 1], &wanted[LEAD..]);
    let error: f64 = samples
        .iter()
        .zip(wanted)
        .map(|(a, b)| (f64::from(*a) - b).powi(2))
        .sum();
    let null = 10.0 * (error / wanted.iter().map(|b| (b - idle).powi(2)).sum::<f64>()).log10();
    assert!(null < -80.0, "the null is {null} dB");
}

#[test]
fn a_linear_model_is_an_impulse_response() {
    let file = nam(
        "Linear",
        json!({"receptive_field": 3, "bias": true}),
        &[0.5, -1.0, 2.0, 0.25],
    );
    let mut samples = [1.0, 0.0, 0.0, 0.0];
    Player::new(load(&file).largest(), 48_000).process(&mut samples);
    assert_eq!(samples, [0.75, -0.75, 2.25, 0.25]);
}

#[test]
fn a_conv_net_plays_with_and_without_batch_norm() {
    for has_norm in [false, true] {
        let (mut dice, mut signal) = (Dice::default(), input(0));
        for dilation in [1, 4] {
            signal = dice.conv([signal.len(), 5, 2, dilation, 1], !has_norm)(&signal);
            if has_norm {
                let mean = dice.draw(5);
                let variance = [0.5, 0.25, 1.0, 2.0, 0.125];
                dice.drawn.extend(variance);
                let (gain, shift) = (dice.draw(5), dice.draw(5));
                dice.drawn.push(0.01);
                for (c, row) in signal.iter_mut().enumerate() {
                    row.iter_mut().for_each(|x| {
                        *x = (*x - mean[c]) / (variance[c] + 0.01).sqrt() * gain[c] + shift[c]
                    });
                }
            }
            signal = map(&signal, f64::tanh);
        }
        let output = dice.conv([5, 1, 1, 1, 1], true)(&signal);
        let config = json!({"channels": 5, "dilations": [1, 4], "batchnorm": has_norm, "activation": "Tanh"});
        assert_plays(
            load(&nam("ConvNet", config, &dice.drawn)).largest(),
            &output[0],
        );
    }
}

#[test]
fn a_container_keeps_its_sizes_and_lends_them_its_rate_and_loudness() {
    let gain = |gain| {
        nam(
            "Linear",
            json!({"receptive_field": 1, "bias": false}),
            &[gain],
        )
    };
    let mut large = gain(3.0);
    large["metadata"] = json!({"loudness": -38.0});
    let sizes = json!([{"max_value": 0.5, "model": gain(2.0)}, {"max_value": 1.0, "model": large}]);
    let mut file = nam("SlimmableContainer", json!({"submodels": sizes}), &[]);
    file["sample_rate"] = json!(44_100.0);
    file["metadata"] = json!({"loudness": 2.0});
    let model = load(&file);
    assert_eq!((model.rate(), model.sizes().len()), (44_100, 2));
    for (size, (gain, level)) in model.sizes().iter().zip([(2.0, 0.1), (3.0, 10.0)]) {
        assert_plays(size, &map(&input(0), |x| gain * x)[0]);
        assert!((size.level() / level - 1.0).abs() < 1e-5);
    }
}
