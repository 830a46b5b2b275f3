//! A user's own amp model and impulse response. The tests of the rack's window use this file too.

use std::path::{Path, PathBuf};

use stomprack_files::audio::Writer;
use stomprack_files::model;
use stomprack_neural::{Shape, random};

/// Writes `Plexi.sram` and `Greenback.wav` into a new `folder`.
pub fn write_amp_and_cabinet(folder: &Path) -> [PathBuf; 2] {
    std::fs::create_dir(folder).unwrap();
    let amp = folder.join("Plexi.sram");
    model::write(&amp, &random(Shape::Gru, 1)).unwrap();
    let cabinet = folder.join("Greenback.wav");
    let taps: Vec<_> = (0..64).map(|tap| 0.8_f32.powi(tap)).collect();
    let mut writer = Writer::create(&cabinet, 48_000, 1).unwrap();
    writer.write(&taps).unwrap();
    writer.finish().unwrap();
    [amp, cabinet]
}
