//! The presets that come with Stomprack.

use std::path::Path;

use stomprack_pedal::Patch;

use super::{Loaded, from_toml};
use crate::library::Library;
use crate::text::{same_name, unknown};
use crate::{Error, Result};

macro_rules! presets {
    ($($file:literal)*) => {
        &[$(include_str!(concat!("../../presets/", $file, ".toml"))),*]
    };
}

/// A preset's place is its Program Change number, so new ones go at the end.
const FILES: &[&str] = presets![
    "studio-clean" "edge-of-breakup" "blues-club" "classic-crunch" "tight-rhythm" "singing-lead"
    "four-scenes" "slapback" "surf-tremolo" "glass-chorus" "dotted-eighths" "funk-filter"
    "wah-solo" "fuzz-wall" "octave-fuzz" "slow-phase" "jet-flanger" "ambient-swells"
    "practice-looper" "bass-studio" "bass-grit" "bass-octave" "dub-echo" "shimmer-cloud"
    "filter-sweep" "wide-ensemble" "drum-smash"
];

/// A factory preset.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// The patch, which has the name.
    pub patch: Patch,
    /// One line on how it sounds.
    pub about: String,
    /// The group that it is listed under.
    pub category: String,
}

/// The factory presets, by Program Change number.
pub fn factory(library: &Library) -> Vec<Preset> {
    let preset = |loaded: Loaded| Preset {
        patch: loaded.patch,
        about: loaded.about,
        category: loaded.category,
    };
    all(library).map(preset).collect()
}

fn all(library: &Library) -> impl Iterator<Item = Loaded> {
    // No file can lie beside this path, so none can stand in for a factory model.
    let nowhere = Path::new("\0/preset");
    let read =
        move |text: &&str| from_toml(text, nowhere, library).expect("tests read every preset");
    FILES.iter().map(read)
}

pub(super) fn find(name: &Path, library: &Library) -> Result<Loaded> {
    let typed = name.to_string_lossy();
    let found = all(library).find(|loaded| same_name(loaded.patch.name.as_str(), &typed));
    found.ok_or_else(|| {
        let names = all(library).map(|loaded| loaded.patch.name.to_string());
        Error::new(name, unknown("file or factory preset", &typed, names))
    })
}
