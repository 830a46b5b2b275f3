//! Amp model files: NAM, AIDA-X and RTNeural, GuitarML, and Stomprack's own binary form.

mod json;
mod keras;
mod nam;
mod smart_amp;
mod smart_amp_pro;
#[cfg(test)]
mod tests;
mod torch;

use std::path::Path;

use serde_json::{Map, Value, json};
use stomprack_neural::{Model, Network};

use self::json::Node;
use crate::{Error, Result, disk, text};

/// The extensions that model files have. A file is told by its content all the same.
pub const EXTENSIONS: &[&str] = &["nam", "json", "aidax", "sram"];

/// The longest file that is read, in bytes.
const MAX_BYTES: u64 = 64 << 20;

/// A model, and what its file says about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The model, with all of its sizes.
    pub model: Model,
    /// `NAM`, `RTNeural`, `GuitarML`, `SmartAmp`, `SmartAmpPro` or `Stomprack`.
    pub format: &'static str,
    /// Such of `name`, `author`, `make`, `gear`, `kind` and `tone` as the file gives.
    pub details: Vec<(&'static str, String)>,
    /// That the letters of those had to be guessed. Show this with them.
    pub warning: Option<Error>,
}

/// Reads a model file.
pub fn read(path: &Path) -> Result<Loaded> {
    parse(&disk::read(path, MAX_BYTES)?, path)
}

/// Reads the content of a model file. `path` is for errors.
pub fn parse(bytes: &[u8], path: &Path) -> Result<Loaded> {
    match Model::from_bytes(bytes) {
        Ok(model) => Ok(Loaded {
            model,
            format: "Stomprack",
            details: vec![],
            warning: None,
        }),
        Err(stomprack_neural::Error::Foreign) if bytes.starts_with(b"PK\x03\x04") => {
            Err(Error::new(
                path,
                "is a ZIP archive; unpack it, and use a model from inside",
            ))
        }
        Err(stomprack_neural::Error::Foreign) => {
            let parse = |text: &str| parse_json(text, bytes.len()).map_err(|it| it.in_file(path));
            let (loaded, warning) = text::parse_with(bytes, path, parse)?;
            Ok(Loaded { warning, ..loaded })
        }
        Err(error) => Err(Error::new(path, error)),
    }
}

/// Writes the binary form, whole or not at all.
pub fn write(path: &Path, model: &Model) -> Result<()> {
    disk::write(path, &model.to_bytes())
}

fn parse_json(text: &str, length: usize) -> json::Result<Loaded> {
    let value = json::parse(text, length)?;
    let root = Node::root(&value);
    let (format, model) = if root.has("architecture") {
        ("NAM", nam::read(&root)?)
    } else if root.has("in_shape") {
        ("RTNeural", keras::read(&root)?)
    } else if root.has("state_dict") {
        ("GuitarML", torch::read(&root)?)
    } else if root.has("residual_channels") {
        ("SmartAmp", smart_amp::read(&root)?)
    } else if root.has("conv1d") {
        ("SmartAmpPro", smart_amp_pro::read(&root)?)
    } else {
        return Err(root.fault("is JSON, but not a NAM, AIDA-X, RTNeural or GuitarML amp model"));
    };
    Ok(Loaded {
        model,
        format,
        details: details(&value),
        warning: None,
    })
}

fn details(root: &Value) -> Vec<(&'static str, String)> {
    const KEYS: [(&str, &[&str]); 6] = [
        ("name", &["name"]),
        ("author", &["modeled_by", "author"]),
        ("make", &["gear_make"]),
        ("gear", &["gear_model", "based"]),
        ("kind", &["gear_type"]),
        ("tone", &["tone_type", "style"]),
    ];
    let detail = |(name, keys): (_, &[&str])| {
        let values = keys
            .iter()
            .flat_map(|key| [&root["metadata"][key], &root[key]]);
        let text = values
            .filter_map(Value::as_str)
            .map(str::trim)
            .find(|text| !text.is_empty())?;
        Some((name, text.to_owned()))
    };
    KEYS.into_iter().filter_map(detail).collect()
}

impl Loaded {
    /// What there is to tell about the model, as named values.
    pub fn summary(&self) -> Map<String, Value> {
        let mut fields = Map::new();
        let mut add = |name: &str, value| fields.insert(name.to_owned(), value);
        add("format", json!(self.format));
        for (name, text) in &self.details {
            add(name, json!(text));
        }
        add("rate", json!(self.model.rate()));
        add("knobs", json!(self.model.controls()));
        add("checksum", json!(format!("{:08x}", self.model.checksum())));
        add(
            "sizes",
            self.model.sizes().iter().map(size_summary).collect(),
        );
        fields
    }
}

fn size_summary(network: &Network) -> Value {
    json!({
        "architecture": network.architecture().to_string(),
        "weights": network.weights(),
        "receptive_field": network.receptive_field(),
        "levelling_db": (200.0 * f64::from(network.level()).log10()).round() / 10.0,
        "pedal_instructions": network.pedal_cost(),
        "pedal_bytes": network.pedal_memory(),
    })
}
