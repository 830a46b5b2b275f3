//! `stomprack capture`.

use std::process::Command;
use std::time::Duration;

use stomprack_capture::simulation::AMPS;
use stomprack_capture::{esr, signal};
use stomprack_files::audio::Writer;
use stomprack_files::model;
use stomprack_neural::{Player, Shape, random};

use crate::cab::write_wav;
use crate::support::{Folder, Printed};

fn record(folder: &Folder, name: &str, samples: &[f32]) {
    let mut writer = Writer::create(&folder.path(name), 48_000, 1).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap();
}

const FROM_RECORDING: [&str; 7] = [
    "capture", "--dry", "dry.wav", "--wet", "wet.wav", "--units", "8",
];

fn capture(folder: &Folder, out: &str, steps: &str) -> Printed {
    folder.run(
        &[
            &FROM_RECORDING[..],
            &["--out", out, "--steps", steps, "--time", "86400"],
        ]
        .concat(),
    )
}

fn play(folder: &Folder, name: &str, dry: &[f32]) -> Vec<f32> {
    let (model, mut samples) = (model::read(&folder.path(name)).unwrap().model, dry.to_vec());
    Player::new(model.largest(), 48_000).process(&mut samples);
    samples
}

fn overdriven(dry: &[f32]) -> Vec<f32> {
    dry.iter()
        .map(|sample| 0.5 * (8.0 * sample).tanh())
        .collect()
}

#[test]
fn each_recording_can_be_one_channel_of_a_stereo_file() {
    let folder = Folder::new();
    let dry = signal(16, 0);
    let wet = [vec![0.0; 321], overdriven(&dry)].concat();
    let frames = dry.iter().zip(&wet).flat_map(|(dry, wet)| [*dry, *wet]);
    write_wav(&folder, "both.wav", 48_000, 2, &Vec::from_iter(frames));
    record(&folder, "dry.wav", &dry);
    for sources in [
        "--dry both.wav --wet both.wav --wet-channel 2",
        "--dry dry.wav --wet both.wav --channel 2",
    ] {
        let line = format!("capture {sources} --out amp.nam --units 8 --steps 1 --time 86400");
        let printed = folder.run(&Vec::from_iter(line.split(' ')));
        assert!(printed.out.contains("delay 321 frames"), "{printed:?}");
    }
}

#[test]
fn it_learns_an_amp_from_a_late_and_inverted_recording() {
    let (folder, dry, unheard) = (Folder::new(), signal(16, 0), signal(3, 1));
    let gear = |dry: &[f32]| {
        overdriven(dry)
            .iter()
            .map(|sample| -sample)
            .collect::<Vec<_>>()
    };
    record(&folder, "dry.wav", &dry);
    record(&folder, "wet.wav", &[vec![0.0; 1_234], gear(&dry)].concat());
    let Printed { out, err } = capture(&folder, "amp.nam", "400");
    assert!(
        out.contains("delay 1234 frames") && out.contains("inverted") && err.is_empty(),
        "{out}{err}"
    );
    // The model is left a few frames in which a response could rise.
    let (wanted, given) = (gear(&unheard), play(&folder, "amp.nam", &unheard));
    let error = (0..5)
        .map(|lag| esr(&wanted, &given[lag..]))
        .fold(1.0, f64::min);
    assert!(error < 0.02, "{error}");
    assert_eq!(
        String::from_utf8(folder.read("amp.svg"))
            .unwrap()
            .matches("<polyline")
            .count(),
        6
    );
}

#[test]
fn a_seed_repeats_and_every_format_holds_the_same_model() {
    let (folder, dry) = (Folder::new(), signal(4, 0));
    record(&folder, "dry.wav", &dry);
    record(&folder, "wet.wav", &AMPS[2].play(&dry));
    let sounds = ["a.nam", "b.aidax", "c.sram"].map(|name| {
        capture(&folder, name, "12");
        play(&folder, name, &dry[12_000..16_000])
    });
    assert!(sounds[0] == sounds[1] && sounds[1] == sounds[2]);
    folder.run(
        &[
            &FROM_RECORDING[..],
            &["--out", "d.nam", "--steps", "12", "--seed", "2"],
        ]
        .concat(),
    );
    assert!(play(&folder, "d.nam", &dry[12_000..16_000]) != sounds[0]);
}

#[test]
fn it_warns_of_what_spoils_a_recording() {
    let (folder, dry) = (Folder::new(), signal(8, 0));
    record(&folder, "dry.wav", &dry);
    let wet = overdriven(&dry);
    let clipped = dry
        .iter()
        .map(|sample| (20.0 * sample).clamp(-1.0, 1.0))
        .collect();
    let mut dropped = wet.clone();
    dropped[12_000..30_000].fill(0.0);
    let slow = (0..wet.len())
        .map(|frame| wet[frame - frame / 20_000])
        .collect();
    for (wet, warning) in [
        (clipped, "clips"),
        (dropped, "is silent at"),
        (slow, "drifts"),
        (signal(8, 1), "does not seem to be"),
    ] {
        record(&folder, "wet.wav", &wet);
        let printed = capture(&folder, "amp.nam", "1").err;
        assert!(
            printed.contains(&format!("wet.wav: {warning}")),
            "{warning}: {printed}"
        );
    }
    record(&folder, "wet.wav", &[0.0; 48_000]);
    assert!(
        folder
            .refuse(&[&FROM_RECORDING[..], &["--out", "x.nam"]].concat())
            .contains("wet.wav: is silent")
    );
    assert!(
        folder
            .refuse(&[&FROM_RECORDING[..], &["--out", "x.txt"]].concat())
            .contains(".nam")
    );
}

#[test]
fn a_shrunken_model_fits_the_pedal_when_the_time_runs_out() {
    let folder = Folder::new();
    folder.write("large.sram", random(Shape::Feather, 1).to_bytes());
    let printed = folder.run(&[
        "capture",
        "--model",
        "large.sram",
        "--out",
        "small.nam",
        "--time",
        "1",
        "--steps",
        "1000000000",
    ]);
    assert!(
        printed.out.contains("ESR") && printed.err.contains("would not repeat"),
        "{printed:?}"
    );
    folder.write(
        "p.toml",
        "[[slot]]\neffect = 'neural_amp'\nmodel = 'small.nam'\n[[slot]]\neffect = 'cabinet_ir'",
    );
    assert!(
        folder
            .run(&["info", "p.toml"])
            .out
            .contains("fits pedal: yes")
    );
}

#[cfg(unix)]
#[test]
fn when_it_is_stopped_it_keeps_the_best() {
    let (folder, dry) = (Folder::new(), signal(4, 0));
    record(&folder, "dry.wav", &dry);
    record(&folder, "wet.wav", &overdriven(&dry));
    let mut command = folder.command(
        &[
            &FROM_RECORDING[..],
            &["--out", "amp.nam", "--steps", "5000"],
        ]
        .concat(),
    );
    let mut child = command.spawn().unwrap();
    while !folder.path("amp.nam").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    Command::new("kill")
        .args(["-INT", &child.id().to_string()])
        .status()
        .unwrap();
    assert!(child.wait().unwrap().success() && folder.path("amp.svg").exists());
    let (wanted, given) = (overdriven(&dry), play(&folder, "amp.nam", &dry));
    assert!(esr(&wanted[170_000..], &given[170_000..]) < 0.1);
}

#[test]
fn each_factory_amp_sounds_like_its_simulation_on_audio_that_it_never_heard() {
    let (folder, unheard) = (Folder::new(), signal(3, 1));
    let models = stomprack_pedal::assets::factory()
        .filter(|(kind, ..)| *kind == stomprack_dsp::AssetKind::Model);
    let models: Vec<_> = models.collect();
    assert_eq!(models.len(), AMPS.len());
    for (amp, (_, name, stored)) in AMPS.iter().zip(models) {
        folder.write("amp.sram", stored);
        let error = esr(&amp.play(&unheard), &play(&folder, "amp.sram", &unheard));
        assert!(name == amp.name && error < 0.01, "{name}: {error}");
    }
}
