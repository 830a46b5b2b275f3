//! NAM WaveNets, by the equations of NeuralAmpModelerCore.

use super::*;

const FILMS: [&str; 8] = [
    "conv_pre_film",
    "conv_post_film",
    "input_mixin_pre_film",
    "input_mixin_post_film",
    "activation_pre_film",
    "activation_post_film",
    "layer1x1_post_film",
    "head1x1_post_film",
];

fn number(value: &Value, default: usize) -> usize {
    value.as_u64().map_or(default, |number| number as usize)
}

fn activate(name: &Value, signal: &[Vec<f64>]) -> Signal {
    let function = |channel: usize, x: f64| match name.as_str().or(name["type"].as_str()) {
        Some("Tanh") => x.tanh(),
        Some("ReLU") => x.max(0.0),
        Some("Hardtanh") => x.clamp(-1.0, 1.0),
        Some("Softsign") => x / (1.0 + x.abs()),
        Some("LeakyReLU") => x.max(0.01 * x),
        Some("PReLU") => {
            x.max(0.0) + x.min(0.0) * name["negative_slopes"][channel].as_f64().unwrap()
        }
        _ => sigmoid(x),
    };
    let row =
        |(channel, row): (usize, &Vec<f64>)| row.iter().map(|x| function(channel, *x)).collect();
    signal.iter().enumerate().map(row).collect()
}

/// Gives the layer's output and its term of the skip sum.
fn layer(
    dice: &mut Dice,
    array: &Value,
    index: usize,
    x: &Signal,
    condition: &Signal,
) -> (Signal, Signal) {
    let setting = |key: &str| array[key].get(index).unwrap_or(&array[key]);
    let mode = setting("gating_mode")
        .as_str()
        .unwrap_or(if array["gated"] == true {
            "gated"
        } else {
            "none"
        });
    let (channels, heard) = (x.len(), condition.len());
    let narrow = number(&array["bottleneck"], channels);
    let wide = if mode == "none" { narrow } else { 2 * narrow };
    let kernel = number(setting("kernel_sizes"), number(&array["kernel_size"], 0));
    let dilation = number(setting("dilations"), 0);
    let conv = dice.conv(
        [
            channels,
            wide,
            kernel,
            dilation,
            number(&array["groups_input"], 1),
        ],
        true,
    );
    let mixin = dice.conv(
        [heard, wide, 1, 1, number(&array["groups_input_mixin"], 1)],
        false,
    );
    let mut mix = |key: &str, outputs| {
        dice.conv(
            [narrow, outputs, 1, 1, number(&array[key]["groups"], 1)],
            true,
        )
    };
    let residual = (array["layer1x1"]["active"] != false).then(|| mix("layer1x1", channels));
    let skips = number(&array["head1x1"]["out_channels"], narrow);
    let skip = (array["head1x1"]["active"] == true).then(|| mix("head1x1", skips));
    let sizes = [channels, wide, heard, wide, wide, narrow, channels, skips];
    let draw = |(key, size): (&str, usize)| {
        let outputs = if array[key]["shift"] == false {
            size
        } else {
            2 * size
        };
        (array[key]["active"] == true)
            .then(|| dice.conv([heard, outputs, 1, 1, 1], true)(condition))
    };
    let films: Vec<_> = FILMS.into_iter().zip(sizes).map(draw).collect();
    let film = |which: usize, signal: Signal| match &films[which] {
        None => signal,
        Some(mix) if mix.len() == signal.len() => zip(&signal, mix, |x, scale| x * scale),
        Some(mix) => zip(
            &zip(&signal, mix, |x, scale| x * scale),
            &mix[signal.len()..],
            |x, shift| x + shift,
        ),
    };

    let (past, present) = (
        conv(&film(0, x.clone())),
        mixin(&film(2, condition.clone())),
    );
    let sums = film(4, zip(&film(1, past), &film(3, present), |a, b| a + b));
    let (dry, gate) = sums.split_at(narrow);
    let (wet, gate) = (
        activate(setting("activation"), dry),
        activate(setting("secondary_activation"), gate),
    );
    let z = film(
        5,
        match mode {
            "none" => wet,
            "gated" => zip(&wet, &gate, |a, b| a * b),
            _ => zip(
                &zip(&wet, &gate, |a, g| a * g),
                &zip(dry, &gate, |a, g| a * (1.0 - g)),
                |a, b| a + b,
            ),
        },
    );
    let change = residual.map(|conv| {
        if mode == "blended" {
            film(6, conv(&z))
        } else {
            conv(&z)
        }
    });
    let output = change.map_or(x.clone(), |change| zip(x, &change, |a, b| a + b));
    (output, skip.map_or(z.clone(), |conv| film(7, conv(&z))))
}

/// The file, and its output.
fn wavenet(mut config: Value) -> (Value, Signal) {
    let (mut dice, mut x) = (
        Dice::default(),
        input(number(&config["in_channels"], 1) - 1),
    );
    let mut condition = x.clone();
    if config["condition_dsp"].is_object() {
        (config["condition_dsp"], condition) = wavenet(config["condition_dsp"].take());
    }
    let mut sum: Option<Signal> = None;
    for array in config["layers"].as_array_mut().unwrap() {
        (array["input_size"], array["condition_size"]) = (json!(x.len()), json!(condition.len()));
        x = dice.conv([x.len(), number(&array["channels"], 0), 1, 1, 1], false)(&x);
        for index in 0..array["dilations"].as_array().unwrap().len() {
            let term;
            (x, term) = layer(&mut dice, array, index, &x, &condition);
            sum = Some(sum.map_or(term.clone(), |sum| zip(&sum, &term, |a, b| a + b)));
        }
        let head = &array["head"];
        let outputs = number(&head["out_channels"], number(&array["head_size"], 0));
        let (kernel, dilation) = (
            number(&head["kernel_size"], 1),
            number(&head["head_dilation"], 1),
        );
        let has_bias = head["bias"] == true || array["head_bias"] == true;
        sum = sum.map(|sum| dice.conv([sum.len(), outputs, kernel, dilation, 1], has_bias)(&sum));
    }
    let (mut output, head) = (map(&sum.unwrap(), |x| 0.75 * x), &config["head"]);
    for (index, key) in ["channels", "out_channels"]
        .into_iter()
        .enumerate()
        .filter(|_| head.is_object())
    {
        let shape = [
            output.len(),
            number(&head[key], 0),
            number(&head["kernel_sizes"][index], 0),
            1,
            1,
        ];
        output = dice.conv(shape, true)(&activate(&head["activation"], &output));
    }
    dice.drawn.push(0.75);
    (nam("WaveNet", config, &dice.drawn), output)
}

#[track_caller]
fn check(config: Value) {
    let (file, output) = wavenet(config);
    assert_plays(load(&file).largest(), &output[0]);
}

fn array(channels: usize, head_size: usize) -> Value {
    json!({
        "channels": channels, "head_size": head_size, "head_bias": head_size == 1,
        "kernel_size": 3, "dilations": [1, 2, 7], "activation": "Tanh", "gated": false,
    })
}

fn with(mut array: Value, options: Value) -> Value {
    array
        .as_object_mut()
        .unwrap()
        .extend(options.as_object().unwrap().clone());
    array
}

#[test]
fn a1_plays_at_any_width_gated_or_not() {
    for channels in [1, 2, 3, 4, 5, 6, 8, 13] {
        for gated in [false, true] {
            check(
                json!({"layers": [with(array(channels, 2), json!({"gated": gated})), array(2, 1)]}),
            );
        }
    }
}

#[test]
fn a2_plays_with_its_own_kernels_and_head() {
    let head = json!({"out_channels": 1, "kernel_size": 5, "head_dilation": 2, "bias": true});
    let activation = vec![json!({"type": "LeakyReLU", "negative_slope": 0.01}); 3];
    let array = json!({"channels": 3, "head": head, "kernel_sizes": [6, 1, 15], "dilations": [1, 3, 7], "activation": activation});
    check(json!({"layers": [array], "head": null}));
}

#[test]
fn each_option_of_a_layer_plays() {
    let slopes = json!({"type": "PReLU", "negative_slopes": [0.1, 0.2, -0.3, 2.0]});
    let skip = json!({"active": true, "out_channels": 6, "groups": 2});
    let options = [
        json!({"bottleneck": 2}),
        json!({"groups_input": 2, "layer1x1": {"active": true, "groups": 4}}),
        json!({"layer1x1": {"active": false, "groups": 1}}),
        json!({"head1x1": skip}),
        json!({"activation": [slopes, "Hardtanh", "ReLU"]}),
        json!({"gating_mode": ["blended", "none", "gated"], "secondary_activation": ["Sigmoid", null, "Softsign"]}),
    ];
    let films = FILMS
        .into_iter()
        .flat_map(|key| [true, false].map(|shift| (key, shift)));
    let films = films.map(|(key, shift)| {
        json!({key: {"active": true, "shift": shift}, "head1x1": skip, "gating_mode": ["blended", "gated", "none"]})
    });
    for options in options.into_iter().chain(films) {
        check(json!({"layers": [with(array(4, 1), options)]}));
    }
}

#[test]
fn a_condition_network_a_final_head_and_knobs_play() {
    let grouped = with(array(4, 1), json!({"groups_input_mixin": 2}));
    check(json!({"condition_dsp": {"layers": [array(3, 2)]}, "layers": [grouped]}));
    let head =
        json!({"channels": 4, "out_channels": 1, "kernel_sizes": [2, 3], "activation": "Tanh"});
    check(json!({"layers": [array(4, 3)], "head": head}));
    check(json!({"layers": [array(4, 1)], "in_channels": 3}));
}

#[test]
fn a_slim_size_plays_the_first_channels_alone() {
    let slimmable =
        json!({"method": "slice_channels_uniform", "kwargs": {"allowed_channels": [1, 2]}});
    let options = json!({"dilations": [1], "kernel_size": 1, "slimmable": slimmable});
    let (file, output) = wavenet(json!({"layers": [with(array(2, 1), options)]}));
    let model = load(&file);
    assert_eq!(model.sizes().len(), 2);
    assert_plays(model.largest(), &output[0]);
    // Two weights widen, then come 4 + 2 of the layer, 2 of the condition, 4 + 2 and 2 + 1.
    let w = |index: usize| file["weights"][index].as_f64().unwrap();
    let slim = |x: f64| 0.75 * (w(16) * (w(2) * w(0) * x + w(6) + w(8) * x).tanh() + w(18));
    assert_plays(&model.sizes()[0], &map(&input(0), slim)[0]);
}
