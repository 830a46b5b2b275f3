//! The latency and the memory of a pedal, in `render` and in the rack.

use stomprack_rack::{Context, Rack, start};
use vmidi::Message;

use super::channels;
use crate::cab::write_wav;
use crate::support::Folder;

const CLICK: usize = 4_800;

/// A folder with a click, and a patch whose model is a plain wire made for 44.1 kHz.
fn folder_with_a_late_model() -> Folder {
    let folder = Folder::new();
    let model = r#"{"version": "0.5.4", "architecture": "Linear", "sample_rate": 44100,
        "config": {"receptive_field": 3, "bias": false}, "weights": [1.0, 0.0, 0.0]}"#;
    folder.write("wire.nam", model);
    let patch = "[[slot]]\neffect = 'neural_amp'\nmodel = 'wire.nam'\nown_level = true";
    folder.write("patch.toml", patch);
    let mut click = [0.0; 2 * CLICK];
    click[CLICK] = 0.5;
    write_wav(&folder, "click.wav", 48_000, 1, &click);
    folder
}

/// `module` on the left, and a plain cable beside it on the right.
fn beside_a_cable(module: &str) -> String {
    format!(
        "module = [
            {{ type = 'audio_in' }}, {{ type = 'midi_in' }}, {{ id = 'late', {module} }}, {{ type = 'audio_out' }},
        ]
        cable = [
            {{ from = 'audio_in.left', to = ['late.left', 'audio_out.right'] }},
            {{ from = 'midi_in.vmidi', to = 'late.vmidi' }},
            {{ from = 'late.left', to = 'audio_out.left' }},
        ]"
    )
}

fn loudest_frame(samples: &[f32]) -> usize {
    let by_size = |a: &usize, b: &usize| samples[*a].abs().total_cmp(&samples[*b].abs());
    (0..samples.len()).max_by(by_size).unwrap()
}

#[test]
fn a_model_for_another_rate_is_on_time_in_every_command() {
    let folder = folder_with_a_late_model();
    folder.run(&["amp", "wire.nam", "click.wav", "out.wav"]);
    let reader = hound::WavReader::open(folder.path("out.wav")).unwrap();
    let mono: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    assert_eq!(loudest_frame(&mono), CLICK, "amp");

    let clicks = || channels(&folder, "out.wav").map(|side| loudest_frame(&side));
    folder.run(&["render", "patch.toml", "click.wav", "out.wav"]);
    assert_eq!(clicks(), [CLICK; 2], "render");
    for module in [
        "type = 'pedal', patch = 'patch.toml'",
        "type = 'effect', effect = 'neural_amp', file = 'wire.nam'",
    ] {
        folder.write("rack.toml", beside_a_cable(module));
        folder.run(&["run", "rack.toml", "--in", "click.wav", "--out", "out.wav"]);
        assert_eq!(clicks(), [CLICK; 2], "{module}");
    }
}

#[test]
fn the_cables_beside_a_pedal_follow_a_change_of_its_latency() {
    let folder = folder_with_a_late_model();
    let text = beside_a_cable("type = 'pedal', patch = 'patch.toml'");
    let rack = Rack::parse(&folder.path("rack.toml"), &text).unwrap();
    let (mut engine, mut handle) = start(&rack, Context::offline());
    engine.set_has_input(true);
    let remove_the_amp = [0xF0, 0x7D, 3, 0x22, 0, 0, 0xF7];
    for (command, latency) in [(None, 88), (Some(&remove_the_amp), 0)] {
        if let Some(command) = command {
            engine.receive(Message::SysEx(command));
        }
        for _ in 0..3 {
            engine.process(&mut [0.0; 4_800], &mut [0.0; 4_800], &mut |_, _| {});
            handle.poll();
        }
        let mut left = [0.0; 256];
        left[0] = 0.5;
        let mut right = left;
        engine.process(&mut left, &mut right, &mut |_, _| {});
        assert_eq!([loudest_frame(&left), loudest_frame(&right)], [latency; 2]);
        assert_eq!(handle.latency() as usize, latency);
    }
}

#[test]
fn a_twelfth_looper_is_warned_of() {
    let folder = folder_with_a_late_model();
    folder.write(
        "rack.toml",
        beside_a_cable("type = 'pedal', patch = 'patch.toml'"),
    );
    let render = [
        "render",
        "patch.toml",
        "click.wav",
        "out.wav",
        "--tail",
        "0",
    ];
    let run = ["run", "rack.toml", "--out", "out.wav", "--seconds", "0.1"];
    for loopers in [11, 12] {
        folder.write(
            "patch.toml",
            "[[slot]]\neffect = 'looper'\n".repeat(loopers),
        );
        for command in [render, run] {
            let warnings = folder.run(&command).err;
            let count = warnings.matches("is not heard, since no memory").count();
            assert_eq!(count, loopers - 11, "{command:?}: {warnings}");
            assert_eq!(warnings.contains("slot 12"), loopers == 12);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ten_empty_pedals_and_fifty_loopers_render_in_2_gib_of_address_space() {
    let folder = Folder::new();
    for (count, module) in [
        (10, "type = 'pedal'"),
        (50, "type = 'effect', effect = 'looper'"),
    ] {
        let table = |number| format!("{{ id = 'm{number}', {module} }}");
        let tables: Vec<_> = (0..count).map(table).collect();
        folder.write("rack.toml", format!("module = [{}]", tables.join(", ")));
        let script = r#"ulimit -v 2097152 && exec "$0" run rack.toml --out out.wav --seconds 0.1"#;
        let output = std::process::Command::new("sh")
            .args(["-c", script, env!("CARGO_BIN_EXE_stomprack")])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let warnings = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{warnings}");
        assert!(!warnings.contains("memory"), "{warnings}");
    }
}
