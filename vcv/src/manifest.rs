//! What Rack and the adapter are told of the modules.

use serde_json::{Value, json};

use crate::model::MODELS;
use crate::panel::Panel;

/// Rack wants its own major version first, so Stomprack 1.3.4 is 2.103.4.
fn version() -> String {
    let [major, minor] = [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
    ]
    .map(|part| part.parse().unwrap_or(0_u32));
    format!(
        "2.{}.{}",
        100 * major + minor,
        env!("CARGO_PKG_VERSION_PATCH")
    )
}

/// The text of `plugin.json`.
pub fn manifest() -> String {
    let modules = MODELS.iter().map(|model| {
        json!({
            "slug": model.slug,
            "name": model.kind.name,
            "description": model.kind.about.replace('`', "").trim_end_matches('.'),
            "tags": model.tags,
        })
    });
    let manifest = json!({
        "slug": "Stomprack",
        "name": "Stomprack",
        "version": version(),
        "minRackVersion": "2.4.0",
        "license": env!("CARGO_PKG_LICENSE"),
        "brand": "Stomprack",
        "author": "Stomprack",
        "description": "A 12-slot effects pedal, and vMIDI modules that carry SysEx",
        "modules": modules.collect::<Value>(),
    });
    format!("{manifest:#}\n")
}

/// Each model with its panel, for `stomprack_models`.
pub(crate) fn models() -> Value {
    let describe = |model| json!({ "model": model, "panel": Panel::of(model) });
    MODELS.iter().map(describe).collect()
}
