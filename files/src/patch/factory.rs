//! The presets that come with Stomprack.

use std::path::Path;
use std::sync::LazyLock;

use stomprack_pedal::{PRESETS, Patch};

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

/// They name only factory content, which has the same place in every library.
static ALL: LazyLock<Vec<Loaded>> = LazyLock::new(|| {
    // No file can lie beside this path, so none can stand in for a factory model.
    let (nowhere, library) = (Path::new("\0/preset"), Library::new());
    let read = |text: &&str| from_toml(text, nowhere, &library).expect("tests read every preset");
    FILES.iter().map(read).collect()
});

/// The factory presets, by Program Change number. They are the same for any library.
pub fn factory(_library: &Library) -> Vec<Preset> {
    let preset = |loaded: Loaded| Preset {
        patch: loaded.patch,
        about: loaded.about,
        category: loaded.category,
    };
    ALL.iter().cloned().map(preset).collect()
}

/// The [`PRESETS`] places of a new pedal: the factory presets, and then empty ones.
pub fn factory_bank() -> Vec<Option<Patch>> {
    let preset = |number| ALL.get(number).map(|loaded: &Loaded| loaded.patch);
    (0..PRESETS).map(preset).collect()
}

pub(super) fn find(name: &Path) -> Result<Loaded> {
    let typed = name.to_string_lossy();
    let is_named = |loaded: &&Loaded| same_name(loaded.patch.name.as_str(), &typed);
    ALL.iter().find(is_named).cloned().ok_or_else(|| {
        let names = ALL.iter().map(|loaded| loaded.patch.name.as_str());
        Error::new(name, unknown("file or factory preset", &typed, names))
    })
}
