//! What is known of a plugin.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// One plugin in a .clap file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PluginInfo {
    /// What a rack file should call it.
    pub id: String,
    /// As shown to people.
    pub name: String,
    /// Who made it.
    pub vendor: String,
    /// Its file.
    pub path: PathBuf,
}

/// One of a plugin's parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parameter {
    /// The plugin's number for it.
    pub id: u32,
    /// As shown to people.
    pub name: String,
    /// The lowest and the highest value.
    pub range: (f64, f64),
    /// Where it stands in a new plugin.
    pub default: f64,
    /// Whether it takes only whole numbers.
    pub is_stepped: bool,
}

impl Parameter {
    /// The value in its range that is nearest to `value`.
    pub(crate) fn nearest(&self, value: f64) -> f64 {
        // `clamp` would panic on a plugin's range that runs backwards.
        let (lowest, highest) = self.range;
        value.max(lowest).min(highest)
    }
}

/// What a plugin says once it is loaded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Details {
    /// The name and the number of channels of each audio input.
    pub inputs: Vec<(String, usize)>,
    /// Likewise for the outputs.
    pub outputs: Vec<(String, usize)>,
    /// Those that can be set.
    pub parameters: Vec<Parameter>,
}
