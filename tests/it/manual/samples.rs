//! The files that the manual takes its reader to have.

use std::fs;
use std::path::Path;

use stomprack_capture::signal;
use stomprack_files::audio::Writer;
use stomprack_neural::{Shape, random};

use super::pages::{files_under, root};
use crate::support::Folder;

/// Pairs of a name in the manual and the project's file that stands for it.
const COPIES: [(&str, &str); 6] = [
    ("plexi.nam", "plugin/tests/data/amp.nam"),
    ("large.nam", "plugin/tests/data/amp.nam"),
    ("hall.flac", "fuzz/seeds/click.flac"),
    ("patch.syx", "tests/fixtures/version-1/patch.syx"),
    ("clean.toml", "examples/stegosaurus/clean.toml"),
    ("crunch.toml", "examples/stegosaurus/crunch.toml"),
];

/// An AIDA-X model whose inputs are the audio and two knobs.
const MODEL_WITH_KNOBS: &str = r#"{"in_shape": [null, null, 3], "layers": [
    {"type": "dense", "shape": [null, null, 1], "weights": [[[1], [0.1], [0.1]], [0]]}
]}"#;

const LEAD: &str = "name = 'Lead'
[[slot]]
effect = 'neural_amp'
model = 'plexi.nam'
[[slot]]
effect = 'cabinet_ir'
cabinet = 'my cab.wav'
";

/// A new folder with those files, and with the project's `examples`.
pub fn folder() -> Folder {
    let folder = Folder::new();
    for path in files_under(&root().join("examples")) {
        let copy = folder.path("").join(path.strip_prefix(root()).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(path, copy).unwrap();
    }
    for (name, source) in COPIES {
        fs::copy(root().join(source), folder.path(name)).unwrap();
    }
    write_mono(&folder.path("guitar.wav"), &signal(1, 0));
    write_mono(&folder.path("my cab.wav"), &[0.5, 0.25, -0.125, 0.0625]);
    // A model is known by its content, so the stored form serves under any name.
    folder.write("a2.nam", random(Shape::A2, 1).to_bytes());
    folder.write("ts9.json", MODEL_WITH_KNOBS);
    folder.write("lead.toml", LEAD);
    folder
}

/// Does the reader's part of a capture: plays `signal.wav` through an overdrive, into `recorded.wav`.
pub fn record_the_signal(folder: &Folder) {
    let reader = hound::WavReader::open(folder.path("signal.wav")).unwrap();
    let dry = reader.into_samples::<f32>().map(Result::unwrap);
    let wet: Vec<_> = dry.map(|sample| 0.5 * (4.0 * sample).tanh()).collect();
    write_mono(&folder.path("recorded.wav"), &wet);
}

fn write_mono(path: &Path, samples: &[f32]) {
    let mut writer = Writer::create(path, 48_000, 1).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap();
}
