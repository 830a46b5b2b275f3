//! The player against a plain `f64` reading of the graph, and the promises of the binary form.

extern crate std;

use std::vec::Vec;
use std::{format, vec};

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use stomprack_simd::Width;

use crate::graph::Node;
use crate::*;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

/// Channels of frames.
type Plain = Vec<Vec<f64>>;

fn notes(frames: usize, rate: u32) -> Vec<f32> {
    let sample = |frame| {
        let turn = core::f64::consts::TAU * frame as f64 / f64::from(rate);
        (0.3 * (110.0 * turn).sin() + 0.1 * (1_234.0 * turn).sin()) as f32
    };
    (0..frames).map(sample).collect()
}

fn play(mut player: Player, input: &[f32], blocks: &[usize]) -> Vec<f32> {
    let mut samples = input.to_vec();
    let mut rest = &mut samples[..];
    for size in blocks.iter().cycle() {
        let block;
        (block, rest) = rest.split_at_mut(rest.len().min(*size));
        player.process(block);
        if rest.is_empty() {
            break;
        }
    }
    samples
}

fn bits(samples: &[f32]) -> Vec<u32> {
    samples.iter().map(|sample| sample.to_bits()).collect()
}

fn null_decibels(found: &[f32], wanted: &[f64]) -> f64 {
    let pairs = found.iter().zip(wanted);
    let error: f64 = pairs.map(|(a, b)| (f64::from(*a) - b).powi(2)).sum();
    10.0 * (error / wanted.iter().map(|b| b * b).sum::<f64>()).log10()
}

fn convolve(conv: &Conv, input: &Plain) -> Plain {
    let mut output: Plain = conv
        .bias
        .iter()
        .map(|bias| vec![f64::from(*bias); input[0].len()])
        .collect();
    for (index, weight) in conv.weights.iter().enumerate() {
        let (row, tap) = (index / conv.kernel, index % conv.kernel);
        let late = output[row / input.len()]
            .iter_mut()
            .skip((conv.kernel - 1 - tap) * conv.dilation);
        for (sum, sample) in late.zip(&input[row % input.len()]) {
            *sum += f64::from(*weight) * sample;
        }
    }
    output
}

fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

fn activate(activation: &Activation, x: f64) -> f64 {
    match activation {
        Activation::Tanh | Activation::RoughTanh => x.tanh(),
        Activation::Sigmoid => sigmoid(x),
        Activation::Silu => x * sigmoid(x),
        Activation::Softsign => x / (1.0 + x.abs()),
        Activation::Hardswish => x * (x + 3.0).clamp(0.0, 6.0) / 6.0,
        Activation::Elu if x < 0.0 => x.exp_m1(),
        Activation::Leaky(slopes) if x < 0.0 => x * f64::from(slopes[0]),
        Activation::Clip { knees, slopes } => {
            let clipped = x.clamp(knees[0].into(), knees[1].into());
            clipped + (x - clipped) * f64::from(slopes[usize::from(x > clipped)])
        }
        _ => x,
    }
}

fn zip(left: &Plain, right: &Plain, with: impl Fn(usize, f64, f64) -> f64) -> Plain {
    let row = |channel: usize| {
        let pairs = left[channel].iter().zip(&right[channel % right.len()]);
        pairs.map(|(a, b)| with(channel, *a, *b)).collect()
    };
    (0..left.len()).map(row).collect()
}

fn recur(layer: &Recurrent, input: &Plain) -> Plain {
    let units = layer.units;
    let mut state: Vec<f64> = layer.state.iter().map(|value| f64::from(*value)).collect();
    let mut output = vec![vec![]; units];
    let affine = |weights: &[f32], bias: &[f32], values: &[f64]| -> Vec<f64> {
        let dot = |row: &[f32]| {
            row.iter()
                .zip(values)
                .map(|(w, x)| f64::from(*w) * x)
                .sum::<f64>()
        };
        weights
            .chunks(values.len())
            .zip(bias)
            .map(|(row, bias)| dot(row) + f64::from(*bias))
            .collect()
    };
    for frame in 0..input[0].len() {
        let values: Vec<f64> = input.iter().map(|row| row[frame]).collect();
        let x = affine(&layer.input_weights, &layer.input_bias, &values);
        let h = affine(&layer.hidden_weights, &layer.hidden_bias, &state[..units]);
        for unit in 0..units {
            let gate = |gate: usize| x[gate * units + unit] + h[gate * units + unit];
            state[unit] = if layer.cell == Cell::Lstm {
                let cell =
                    sigmoid(gate(1)) * state[units + unit] + sigmoid(gate(0)) * gate(2).tanh();
                state[units + unit] = cell;
                sigmoid(gate(3)) * cell.tanh()
            } else {
                let candidate =
                    (x[2 * units + unit] + sigmoid(gate(0)) * h[2 * units + unit]).tanh();
                (1.0 - sigmoid(gate(1))) * candidate + sigmoid(gate(1)) * state[unit]
            };
            output[unit].push(state[unit]);
        }
    }
    output
}

fn plain(network: &Network, input: &[f32], knobs: [f64; 2]) -> Vec<f64> {
    let lead = network.receptive_field().unwrap_or(0) as usize;
    let mut audio = vec![0.0; lead];
    audio.extend(input.iter().map(|sample| f64::from(*sample)));
    let knobs = knobs[..network.controls()]
        .iter()
        .map(|knob| vec![*knob; lead + input.len()]);
    let mut signals: Vec<Plain> = vec![[audio].into_iter().chain(knobs).collect()];
    for node in &network.graph.nodes {
        let of = |signal: &Signal| signals[signal.0].clone();
        let made = match node {
            Node::Conv(input, conv) => convolve(conv, &of(input)),
            Node::Activate(input, function) => {
                zip(&of(input), &of(input), |_, x, _| activate(function, x))
            }
            Node::Combine(left, operator, right) => {
                zip(&of(left), &of(right), |_, a, b| match operator {
                    Operator::Add => a + b,
                    Operator::Subtract => a - b,
                    Operator::Multiply => a * b,
                })
            }
            Node::Select {
                input,
                first,
                count,
            } => of(input)[*first..][..*count].to_vec(),
            Node::Recurrent(input, layer) => recur(layer, &of(input)),
            Node::Stack(stack, _) => {
                let (mut x, condition) = (of(&stack.input), of(&stack.condition));
                let mut skip = stack.skip.as_ref().map_or(zip(&x, &x, |_, _, _| 0.0), of);
                for layer in &stack.layers {
                    let z = zip(
                        &convolve(&layer.conv, &x),
                        &condition,
                        |channel, sum, heard| {
                            activate(
                                &stack.activation,
                                sum + f64::from(layer.mixin[channel]) * heard,
                            )
                        },
                    );
                    skip = zip(&skip, &z, |_, a, b| a + b);
                    x = zip(&x, &convolve(&layer.residual, &z), |_, a, b| a + b);
                }
                signals.push(x);
                skip
            }
        };
        signals.push(made);
    }
    signals[network.output.0][0].split_off(lead)
}

fn common() -> impl Iterator<Item = (std::string::String, Network)> {
    let shapes = Shape::ALL.iter().filter(|shape| **shape != Shape::A2);
    shapes.map(|shape| (format!("{shape:?}"), random(*shape, 7).largest().clone()))
}

/// The common shapes, and recurrent ones of awkward sizes with knobs.
fn networks() -> impl Iterator<Item = (std::string::String, Network)> {
    let sizes = [
        (1, 1),
        (3, 2),
        (8, 1),
        (12, 1),
        (12, 3),
        (16, 1),
        (20, 1),
        (24, 2),
        (40, 1),
        (70, 1),
    ];
    let kinds = [Cell::Lstm, Cell::Gru]
        .into_iter()
        .flat_map(move |cell| sizes.map(|size| (cell, size)));
    common().chain(kinds.map(|(cell, (units, inputs))| {
        let mut dice = crate::random::Dice(3);
        let layers = vec![dice.recurrent(cell, inputs, units)];
        let model = Model::recurrent(8_000, layers, dice.conv(units, 1, 1, 1, 1.0), false);
        (
            format!("{cell:?} {units}"),
            model.unwrap().largest().clone(),
        )
    }))
}

#[test]
fn every_shape_matches_plain_arithmetic() {
    let input = notes(2_500, 48_000);
    for (name, network) in networks() {
        let mut player = Player::new(&network, network.rate());
        player.set_controls([0.25, 1.0]);
        let null = null_decibels(
            &play(player, &input, &[64]),
            &plain(&network, &input, [0.25, 1.0]),
        );
        assert!(null < -85.0, "{name}: {null} dB");
    }
}

#[test]
fn every_width_and_block_size_gives_the_same_bits() {
    let input = notes(3_000, 48_000);
    for (name, network) in networks() {
        for rate in [network.rate(), network.rate() * 5 / 4] {
            if network.playing_rate(rate) != rate {
                continue;
            }
            let wanted = bits(&play(Player::new(&network, rate), &input, &[64]));
            for width in Width::available() {
                let player = Player::with_width(&network, rate, width);
                let found = play(
                    player,
                    &input,
                    &[0, 1, 48, 63, 16, 7, 200, 32, 33, 2, 64, 64],
                );
                assert!(
                    bits(&found) == wanted,
                    "{name} on {} at {rate}",
                    width.name()
                );
            }
        }
    }
}

#[test]
fn a_recurrent_model_keeps_its_tone_at_a_higher_rate() {
    // For small signals this GRU is the low-pass y = 0.9 y' + 0.1 x.
    let layer = Recurrent {
        cell: Cell::Gru,
        units: 1,
        input_weights: vec![0.0, 0.0, 1.0],
        hidden_weights: vec![0.0; 3],
        input_bias: vec![0.0, 9f32.ln(), 0.0],
        hidden_bias: vec![0.0; 3],
        state: vec![],
    };
    let model = Model::recurrent(
        44_100,
        vec![layer],
        Conv::dense(vec![1.0], vec![0.0]),
        false,
    )
    .unwrap();
    for hertz in [200.0, 1_000.0, 3_000.0, 6_000.0] {
        let turn = core::f64::consts::TAU * hertz;
        let input: Vec<_> = (0..960)
            .map(|frame| 0.01 * (turn * f64::from(frame) / 48_000.0).sin() as f32)
            .collect();
        let output = play(Player::new(model.largest(), 48_000), &input, &[64]);
        let power = |samples: &[f32]| f64::from(samples[480..].iter().map(|x| x * x).sum::<f32>());
        let wanted = 0.01 / (1.81 - 1.8 * (turn / 44_100.0).cos());
        let error = 10.0 * (power(&output) / power(&input) / wanted).log10();
        assert!(error.abs() < 0.1, "{hertz} Hz is off by {error} dB");
    }
}

#[test]
fn every_activation_is_accurate() {
    use Activation::*;
    let clip = Clip {
        knees: [-0.5, 1.0],
        slopes: [0.1, 0.2],
    };
    let input: Vec<f32> = (-2_000..2_000).map(|step| step as f32 / 170.0).collect();
    for function in [
        Tanh,
        RoughTanh,
        Sigmoid,
        Silu,
        Softsign,
        Hardswish,
        Elu,
        Leaky(vec![-2.0]),
        clip,
    ] {
        let mut builder = Builder::new(Architecture::ConvNet, 48_000, 0).unwrap();
        let output = builder.activate(builder.input(), function.clone()).unwrap();
        let network = builder.finish(output, None).unwrap();
        let found = play(Player::new(&network, 48_000), &input, &[64]);
        let tolerance = if function == RoughTanh { 1e-2 } else { 1e-5 };
        for (x, found) in input.iter().zip(found) {
            let error = f64::from(found) - activate(&function, f64::from(*x));
            assert!(
                error.abs() < tolerance,
                "{function:?} of {x} is off by {error}"
            );
        }
    }
}

#[test]
fn a_player_starts_settled_and_never_allocates() {
    for (name, network) in common() {
        let mut player = Player::new(&network, 48_000);
        let mut silence = [0.0; 1_000];
        assert_no_alloc(|| {
            player.set_controls([0.5; 2]);
            player.process(&mut silence);
        });
        assert_eq!(violation_count(), 0, "{name}");
        assert!(
            silence
                .iter()
                .all(|sample| (sample - player.idle()).abs() < 1e-6),
            "{name}"
        );
    }
}

#[test]
fn wild_input_gives_finite_output_and_is_forgotten() {
    for (name, network) in common() {
        let mut input = vec![f32::NAN, f32::INFINITY, f32::MIN, 1e-40];
        input.resize(4 + network.tail() as usize + 1, 0.0);
        let player = Player::new(&network, 48_000);
        let (idle, output) = (player.idle(), play(player, &input, &[64]));
        assert!(output.iter().all(|sample| sample.is_finite()), "{name}");
        assert!((output[output.len() - 1] - idle).abs() < 1e-5, "{name}");
    }
}

#[test]
fn a_container_survives_its_binary_form() {
    for shape in [Shape::A2, Shape::Nano, Shape::Lstm, Shape::Gru] {
        let model = random(shape, 1);
        let mut bytes = model.to_bytes();
        assert_eq!(Model::stored_len(&bytes[..9]), Ok(bytes.len()));
        bytes.extend([0xFF; 3]);
        assert!(Model::from_bytes(&bytes).unwrap() == model, "{shape:?}");
    }
}

#[test]
fn damaged_bytes_are_refused_or_play_safely() {
    for shape in [Shape::Nano, Shape::Gru] {
        let bytes = random(shape, 1).to_bytes();
        for place in 0..bytes.len().min(700) {
            assert!(Model::from_bytes(&bytes[..place]).is_err());
            let mut damaged = bytes.clone();
            damaged[place] ^= 0x41;
            if let Ok(model) = Model::from_bytes(&damaged) {
                let output = play(Player::new(model.largest(), 48_000), &[0.5; 8], &[8]);
                assert!(output.iter().all(|sample| sample.is_finite()));
            }
        }
    }
}

#[test]
fn a_newer_version_is_refused() {
    let mut bytes = random(Shape::Gru, 1).to_bytes();
    bytes[4] = 2;
    assert_eq!(Model::from_bytes(&bytes), Err(Error::Newer(2)));
}

#[test]
fn version_1_is_read() {
    // Written from the format's description: 0.5 · x[n − 3] + 2 · x[n] + 0.25, then ReLU.
    let floats = |values: &[f32]| -> Vec<u8> {
        let bytes = values.iter().flat_map(|value| value.to_le_bytes());
        [values.len() as u8].into_iter().chain(bytes).collect()
    };
    let head = b"SRAM\x01\x30\0\0\0\x80\xF7\x02\x00\x01\x03\0\0\x80\x3F\x02\x02";
    let conv = [vec![0, 0, 2, 3], floats(&[0.5, 2.0]), floats(&[0.25])].concat();
    let mut bytes = [head.to_vec(), conv, vec![1, 1, 7], floats(&[0.0])].concat();

    bytes[5] = bytes.len() as u8;
    let model = Model::from_bytes(&bytes).unwrap();
    assert_eq!(
        (model.rate(), model.largest().receptive_field()),
        (48_000, Some(4))
    );
    let output = play(
        Player::new(model.largest(), 48_000),
        &[1.0, -1.0, 0.0, 0.0],
        &[4],
    );
    assert_eq!(output, [2.25, 0.0, 0.25, 0.75]);
    assert_eq!(model.to_bytes(), bytes);
}

#[test]
fn levelling_undoes_a_change_of_gain() {
    let level = |gain: f32, loudness| {
        let mut builder = Builder::new(Architecture::Linear, 48_000, 0).unwrap();
        let output = builder
            .conv(builder.input(), Conv::dense(vec![gain], vec![0.3]))
            .unwrap();
        builder.finish(output, loudness).unwrap().level()
    };
    assert!((level(0.5, None) / level(4.0, None) - 8.0).abs() < 1e-3);
    assert!((level(1.0, Some(-38.0)) - 10.0).abs() < 1e-4);
}
