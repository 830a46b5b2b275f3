//! The arguments, the demo and the errors.

use super::{SECOND, amplitude, channels, example, peak, sine};
use crate::cab::write_wav;
use crate::support::Folder;

#[test]
fn with_no_arguments_and_no_display_the_demo_is_rendered() {
    let folder = Folder::new();
    let output = folder
        .command(&[])
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .ends_with("stomprack-demo.wav"),
        "{output:?}"
    );
    let [left, _] = channels(&folder, "stomprack-demo.wav");
    assert_eq!(left.len(), 10 * SECOND);
    assert!(
        left.chunks(SECOND)
            .all(|second| (0.1..1.0).contains(&peak(second))),
        "{}",
        peak(&left)
    );
}

#[test]
fn a_recording_takes_the_place_of_the_demos_string() {
    let folder = Folder::new();
    write_wav(&folder, "silence.wav", 44_100, 1, &[0.0; 4410]);
    folder.run(&[
        "--in",
        "silence.wav",
        "--out",
        "out.wav",
        "--midi-out",
        "sent.syx",
    ]);
    let [left, _] = channels(&folder, "out.wav");
    assert_eq!((left.len(), peak(&left)), (4410 + 2 * 44_100, 0.0));
    assert!(
        folder
            .run(&["decode", "sent.syx"])
            .out
            .to_lowercase()
            .contains("set_param")
    );
}

#[test]
fn seconds_cuts_a_recording_and_another_rate_keeps_its_pitch() {
    let folder = Folder::new();
    folder.write("rack.toml", "module = [{ type = 'audio_in' }, { type = 'audio_out' }]\ncable = [{ from = 'audio_in.left', to = 'audio_out.left' }]");
    write_wav(
        &folder,
        "in.wav",
        96_000,
        1,
        &(0..96_000)
            .map(|frame| sine(500.0, frame))
            .collect::<Vec<_>>(),
    );
    folder.run(&[
        "run",
        "rack.toml",
        "--in",
        "in.wav",
        "--out",
        "out.wav",
        "--seconds",
        "0,5",
    ]);
    let [left, _] = channels(&folder, "out.wav");
    assert_eq!(left.len(), 48_000);
    assert!((amplitude(&left, 500.0) - 1.0).abs() < 0.001);
}

#[test]
fn bad_input_names_its_cause_and_leaves_no_output() {
    let folder = Folder::new();
    let cases = [
        ("", "rack.toml: is empty"),
        (
            "[[module]]\ntype = 'lfo'\nshap = 'saw'",
            "rack.toml: line 3: there is no knob or setting `shap`; the nearest is `shape`",
        ),
        (
            "[[module]]\ntype = 'player'\nfile = 'gone.wav'",
            "module `player`: gone.wav",
        ),
        (
            "[[module]]\ntype = 'pedal'\nstate = '''\n[[slot]]\neffect = 'dealy'\n'''",
            "module `pedal`: state: line 2: there is no effect `dealy`",
        ),
        ("[[slot]]\neffect = 'delay'", "is a pedal patch, not a rack"),
    ];
    for (text, message) in cases {
        folder.write("rack.toml", text);
        let error = folder.refuse(&["run", "rack.toml", "--out", "out.wav"]);
        assert!(
            error.contains(message) && !folder.path("out.wav").exists(),
            "{error}"
        );
    }
    assert!(
        folder
            .refuse(&["run", "--in", "in.wav"])
            .contains("add --out")
    );
    assert!(
        folder
            .refuse(&["run", "--output", "no such card"])
            .contains("there is no audio output `no such card`")
    );
}

#[test]
fn a_monitor_prints_and_info_describes_a_rack() {
    let folder = Folder::new();
    folder.write("rack.toml", "module = [{ type = 'clock' }, { type = 'monitor' }]\ncable = [{ from = 'clock.vmidi', to = 'monitor.vmidi' }]");
    let printed = folder
        .run(&["run", "rack.toml", "--out", "out.wav", "--seconds", "1"])
        .out
        .to_lowercase();
    assert!(
        printed.lines().count() == 1 && printed.contains("start"),
        "{printed}"
    );
    let facts: serde_json::Value =
        serde_json::from_str(&folder.run(&["info", &example("midi-synth"), "--json"]).out).unwrap();
    assert_eq!(
        (facts["kind"].as_str(), facts["cables"].as_u64()),
        (Some("rack"), Some(11))
    );
}
