//! `stomprack amp`, and amp models in a patch.

use std::f64::consts::TAU;

use serde_json::{Value, json};
use stomprack_neural::{Shape, random};

use crate::cab::write_wav;
use crate::support::Folder;

fn output(folder: &Folder) -> Vec<f32> {
    let reader = hound::WavReader::open(folder.path("out.wav")).unwrap();
    reader.into_samples().map(Result::unwrap).collect()
}

fn amp(folder: &Folder, model: &str, flags: &[&str]) -> Vec<f32> {
    folder.run(&[&["amp", model, "in.wav", "out.wav"], flags].concat());
    output(folder)
}

/// The left channel of `in.wav` through a slot that has this model.
fn render(folder: &Folder, model: &str) -> Vec<f32> {
    folder.write(
        "patch.toml",
        format!("[[slot]]\neffect = \"neural_amp\"\nmodel = \"{model}\"\n"),
    );
    folder.run(&["render", "patch.toml", "in.wav", "out.wav", "--tail", "0"]);
    output(folder).into_iter().step_by(2).collect()
}

/// A NAM model that is these taps and an offset.
fn linear(taps: &[f32], offset: f32, rate: u32) -> Value {
    json!({
        "version": "0.5.4", "architecture": "Linear", "sample_rate": rate, "metadata": {"loudness": -18},
        "config": {"receptive_field": taps.len(), "bias": true}, "weights": ([taps, &[offset]].concat()),
    })
}

const TONES: [f64; 4] = [500.0, 3_000.0, 9_000.0, 18_000.0];

/// A fifth of a second of every tone, each at 0.1.
fn write_tones(folder: &Folder, rate: u32) {
    let sample =
        |frame| TONES.map(|hz| 0.1 * (TAU * hz * f64::from(frame) / f64::from(rate)).sin());
    let samples: Vec<_> = (0..rate / 5)
        .map(|frame| sample(frame).iter().sum::<f64>() as f32)
        .collect();
    write_wav(folder, "in.wav", rate, 1, &samples);
}

/// The gain of a tone in dB, in the third quarter of `samples`.
fn gain(samples: &[f32], hz: f64, rate: u32) -> f64 {
    let part = &samples[samples.len() / 2..][..rate as usize / 20];
    let along = |wave: fn(f64) -> f64| -> f64 {
        let term = |(frame, x): (usize, &f32)| {
            f64::from(*x) * wave(TAU * hz * frame as f64 / f64::from(rate))
        };
        part.iter().enumerate().map(term).sum()
    };
    20.0 * (20.0 * along(f64::sin).hypot(along(f64::cos)) / part.len() as f64).log10()
}

#[test]
fn the_output_is_the_model_s_own_from_a_folder_with_any_name() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("Heß é 音")).unwrap();
    folder.write(
        "Heß é 音/amp.nam",
        linear(&[2.0, 0.0, -1.0], 0.25, 48_000).to_string(),
    );
    write_wav(&folder, "in.wav", 48_000, 1, &[0.0, 0.5]);
    assert_eq!(
        amp(&folder, "Heß é 音/amp.nam", &[]),
        [0.25, 1.25, 0.25, -0.25]
    );
    assert_eq!(
        amp(&folder, "Heß é 音/amp.nam", &["--tail", "0"]),
        [0.25, 1.25]
    );
    assert!(render(&folder, "Heß é 音/amp.nam")[1] > 0.5);
}

#[test]
fn a_size_and_the_knobs_can_be_chosen() {
    let folder = Folder::new();
    write_wav(&folder, "in.wav", 48_000, 1, &[1.0]);
    let sizes = [(0.5, 2.0), (1.0, 3.0)]
        .map(|(top, gain)| json!({"max_value": top, "model": linear(&[gain], 0.0, 48_000)}));
    let container = json!({"version": "0.7.0", "architecture": "SlimmableContainer", "config": {"submodels": sizes}});
    folder.write("sizes.nam", container.to_string());
    assert_eq!(amp(&folder, "sizes.nam", &[]), [3.0]);
    assert_eq!(amp(&folder, "sizes.nam", &["--size", "1"]), [2.0]);
    let refuse =
        |flag, value| folder.refuse(&["amp", "sizes.nam", "in.wav", "out.wav", flag, value]);
    assert!(refuse("--size", "3").contains("has no size 3; it has 2"));
    assert!(refuse("--knob", "1").contains("has no knob 1; it has 0"));

    let mix = json!({"type": "dense", "shape": [1], "weights": [[[1], [2], [8]], [0]]});
    folder.write(
        "knobs.aidax",
        json!({"in_shape": [null, null, 3], "layers": [mix]}).to_string(),
    );
    assert_eq!(amp(&folder, "knobs.aidax", &[]), [6.0]);
    assert_eq!(
        amp(&folder, "knobs.aidax", &["--knob", "0", "--knob", "0,25"]),
        [3.0]
    );
}

#[test]
fn the_tone_is_the_same_at_every_rate_of_file_and_model() {
    let folder = Folder::new();
    for (model_rate, rate) in [
        (48_000, 44_100),
        (44_100, 48_000),
        (48_000, 96_000),
        (96_000, 192_000),
    ] {
        folder.write(
            "amp.nam",
            linear(&[0.6, 0.0, 0.4], 0.0, model_rate).to_string(),
        );
        write_tones(&folder, rate);
        for samples in [
            amp(&folder, "amp.nam", &["--tail", "0"]),
            render(&folder, "amp.nam"),
        ] {
            let errors = TONES.map(|hz| {
                let (sin, cos) = (2.0 * TAU * hz / f64::from(model_rate)).sin_cos();
                gain(&samples, hz, rate) - 20.0 * (0.6 + 0.4 * cos).hypot(0.4 * sin).log10()
            });
            // A slot's gain knobs rest 0.2 dB above their middle.
            let is_flat = errors.iter().all(|error| (error - errors[0]).abs() < 0.25);
            assert!(
                is_flat && errors[0].abs() < 0.75,
                "{model_rate} at {rate}: {errors:?}"
            );
        }
    }
}

#[test]
fn a_slot_is_silent_in_silence_though_its_model_rests_at_an_offset() {
    let folder = Folder::new();
    write_wav(&folder, "in.wav", 48_000, 1, &[0.0; 2_000]);
    let other_rate = linear(&[1.0, 1.0], 0.5, 44_100).to_string().into_bytes();
    for bytes in [
        random(Shape::A2Lite, 1).to_bytes(),
        random(Shape::Lstm, 1).to_bytes(),
        other_rate,
    ] {
        folder.write("amp.nam", bytes);
        assert!(amp(&folder, "amp.nam", &[])[0].abs() > 2e-3);
        assert!(
            render(&folder, "amp.nam")
                .iter()
                .all(|sample| sample.abs() < 1e-3)
        );
    }
}

#[test]
fn a_broken_model_is_named_and_the_old_output_stays() {
    let folder = Folder::new();
    write_wav(&folder, "in.wav", 48_000, 1, &[1.0]);
    folder.write("out.wav", "old");
    folder.write("amp.nam", &linear(&[1.0], 0.0, 48_000).to_string()[..60]);
    let error = folder.refuse(&["amp", "amp.nam", "in.wav", "out.wav"]);
    assert_eq!(error, "error: amp.nam: byte 60: is cut short\n");
    assert_eq!(folder.read("out.wav"), b"old");
}

#[test]
fn the_channel_to_play_can_be_chosen() {
    let folder = Folder::new();
    folder.write("wire.nam", linear(&[1.0], 0.0, 48_000).to_string());
    write_wav(&folder, "in.wav", 48_000, 2, &[0.0, 0.5, 0.0, -0.25]);
    assert_eq!(
        amp(&folder, "wire.nam", &["--channel", "2", "--tail", "0"]),
        [0.5, -0.25]
    );
    let refusal = folder.refuse(&["amp", "wire.nam", "in.wav", "out.wav", "--channel", "3"]);
    assert!(
        refusal.contains("in.wav: has no channel 3; it has 2"),
        "{refusal}"
    );
}

#[test]
fn a_render_whose_latency_changes_on_the_way_says_so() {
    let folder = Folder::new();
    write_tones(&folder, 48_000);
    folder.write("slow.nam", linear(&[1.0, 0.0], 0.0, 44_100).to_string());
    folder.write(
        "amp.toml",
        "[[slot]]\neffect = 'neural_amp'\nmodel = 'slow.nam'",
    );
    folder.write(
        "later.jsonl",
        r#"{"device":"midi","message":"program_change","channel":1,"program":0,"time":0.1}"#,
    );
    folder.run(&["encode", "later.jsonl", "later.mid"]);
    let line = ["render", "amp.toml", "in.wav", "out.wav", "--tail", "0.5"];
    assert_eq!(folder.run(&line).err, "");
    let said = folder
        .run(&[&line[..], &["--midi", "later.mid"]].concat())
        .err;
    assert!(said.contains("out.wav: ends 1.8 ms early"), "{said}");
}
