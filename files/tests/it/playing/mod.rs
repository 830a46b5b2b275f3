//! A pedal with the library's loaders: its threads and memory, its reset, its latency and its presets.

mod latency;
mod memory;
mod presets;
mod reset;
#[cfg(target_os = "linux")]
mod threads;

use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{Patch, Pedal};

/// Reads a patch. Beside it lie models that are plain wires, such as `44100.nam` for 44.1 kHz.
fn read(text: &str, library: &Library) -> Patch {
    let folder = tempfile::tempdir().unwrap();
    for rate in [8_000, 44_100, 48_000, 96_000] {
        let model = format!(
            r#"{{"version": "0.5.4", "architecture": "Linear", "sample_rate": {rate},
                "config": {{"receptive_field": 3, "bias": false}}, "weights": [1.0, 0.0, 0.0]}}"#
        );
        std::fs::write(folder.path().join(format!("{rate}.nam")), model).unwrap();
    }
    let path = folder.path().join("patch.toml");
    patch::from_toml(text, &path, library).unwrap().patch
}

/// A chord of two tones.
fn chord(frames: usize) -> Vec<f32> {
    let sample = |time: f32| 0.2 * (time / 20.0).sin() + 0.1 * (time / 7.0).sin();
    (0..frames).map(|frame| sample(frame as f32)).collect()
}

/// The left and the right output for a mono input.
fn play(pedal: &mut Pedal, input: &[f32]) -> [Vec<f32>; 2] {
    let (mut left, mut right) = (input.to_vec(), input.to_vec());
    pedal.process(&mut left, &mut right, &mut ());
    [left, right]
}

/// Says whether this process runs the test `name` and no other. If not, it runs such a process, in
/// 2 GiB of address space, and fails if that does.
#[cfg(target_os = "linux")]
fn is_alone(name: &str) -> bool {
    const MARK: &str = "STOMPRACK_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 2097152 && exec "$0" --exact "$1""#])
        .arg(std::env::current_exe().unwrap())
        .arg(name)
        .env(MARK, "1")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(printed.contains("ok. 1 passed"), "{printed}{errors}");
    false
}
