//! A capture as a file that NAM or AIDA-X loads.

use std::path::Path;

use serde_json::{Value, json};
use stomprack_files::{Result, disk, model};

use crate::{Capture, RATE};

enum Format {
    Nam,
    AidaX,
    Stored,
}

fn format(path: &Path) -> Result<Format> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    match extension.to_lowercase().as_str() {
        "nam" => Ok(Format::Nam),
        "json" | "aidax" => Ok(Format::AidaX),
        "sram" => Ok(Format::Stored),
        _ => Err(disk::unwritable(
            path,
            "a model must end in .nam for NAM, .aidax or .json for AIDA-X, or .sram",
        )),
    }
}

/// Refuses a path that [`Capture::save`] would. Ask before training, to fail early.
pub fn check_name(path: &Path) -> Result<()> {
    format(path)?;
    disk::Draft::new(path).map(drop)
}

impl Capture {
    /// Writes the format that the extension names, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<()> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let json = match format(path)? {
            Format::Nam => self.nam(&name),
            Format::AidaX => self.aida_x(&name),
            Format::Stored => return model::write(path, self.model()),
        };
        disk::write(path, json.to_string().as_bytes())
    }

    fn nam(&self, name: &str) -> Value {
        let (lstm, units) = (&self.lstm, self.lstm.units);
        let matrix = lstm
            .rows()
            .flat_map(|row| [&row[units..=units], &row[..units]].concat());
        let state = vec![0.0; 2 * units];
        let weights = [
            matrix.collect(),
            lstm.column(units + 1),
            state,
            lstm.head.clone(),
        ]
        .concat();
        json!({
            "version": "0.5.4",
            "architecture": "LSTM",
            "config": { "input_size": 1, "hidden_size": units, "num_layers": 1 },
            "sample_rate": RATE,
            "metadata": { "name": name, "training": { "validation_esr": self.esr() } },
            "weights": weights,
        })
    }

    fn aida_x(&self, name: &str) -> Value {
        let (lstm, units) = (&self.lstm, self.lstm.units);
        let hidden: Vec<_> = (0..units).map(|unit| lstm.column(unit)).collect();
        let head: Vec<_> = lstm.head[..units].chunks(1).collect();
        json!({
            "in_shape": [null, null, 1],
            "in_skip": 0,
            "samplerate": RATE.to_string(),
            "name": name,
            "esr": self.esr(),
            "layers": [
                {
                    "type": "lstm", "activation": "", "shape": [null, null, units],
                    "weights": [[lstm.column(units)], hidden, lstm.column(units + 1)],
                },
                {
                    "type": "dense", "activation": "", "shape": [null, null, 1],
                    "weights": [head, [lstm.head[units]]],
                },
            ],
        })
    }
}
