//! Patches as TOML and as SysEx dumps, and the factory presets.

mod asset;
mod dump;
mod factory;
mod read;
mod write;

use std::path::Path;

pub use dump::{from_messages, to_sysex};
pub use factory::{Preset, factory};
pub use read::from_toml;
use stomprack_pedal::{Patch, Policy};
pub use write::to_toml;

use crate::library::Library;
use crate::midi::{self, Event, Time};
use crate::{Error, Kind, Result, disk, text};

/// The version of the TOML form that is written, and the newest that is read.
pub const VERSION: u32 = 1;
/// The longest TOML file that is read.
pub const MAX_BYTES: u64 = 1 << 20;

const POLICIES: [(Policy, &str); 3] = [
    (Policy::Auto, "auto"),
    (Policy::Mono, "mono"),
    (Policy::Stereo, "stereo"),
];
const SNAPSHOT_KEYS: [&str; stomprack_pedal::SNAPSHOTS] =
    ["snapshot_1", "snapshot_2", "snapshot_3", "snapshot_4"];

/// A patch that has been read. Its models and impulse responses are now in the library.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The patch.
    pub patch: Patch,
    /// What its file says of it.
    pub about: String,
    /// The group that its file lists it under.
    pub category: String,
    /// Faults that did not stop the reading. Show these to the user.
    pub warnings: Vec<String>,
}

impl Loaded {
    fn new(patch: Patch) -> Self {
        Self {
            patch,
            about: String::new(),
            category: String::new(),
            warnings: Vec::new(),
        }
    }
}

/// Reads a TOML file or a dump, or if there is no such file, the factory preset of that name.
pub fn open(name: &Path, library: &Library) -> Result<Loaded> {
    if !name.exists() && name.extension().is_none() {
        return factory::find(name, library);
    }
    match Kind::of(name)? {
        Kind::Messages => from_messages(&midi::read(name)?, name, library),
        Kind::Toml | Kind::Unknown => {
            let bytes = disk::read(name, MAX_BYTES)?;
            let mut loaded = from_toml(&text::decode(&bytes), name, library)?;
            if text::is_legacy(&bytes) {
                let cause = "is not Unicode, so it is read as Windows-1252; if a name looks wrong, save it as UTF-8";
                loaded.warnings.push(Error::new(name, cause).to_string());
            }
            Ok(loaded)
        }
        other => Err(Error::new(name, format_args!("is {other}, not a patch"))),
    }
}

/// Writes a dump if `path` ends in .syx, .mid or .hex, and otherwise TOML, whole or not at all.
pub fn save(path: &Path, patch: &Patch, library: &Library) -> Result<()> {
    if path.extension().is_none() || midi::Format::for_output(path).is_err() {
        return disk::write(path, to_toml(patch, path, library).as_bytes());
    }
    let messages = to_sysex(patch);
    let event = |bytes: &Vec<u8>| Event::new(Time::ZERO, vmidi::Message::SysEx(bytes));
    let events: Vec<_> = messages.iter().filter_map(event).collect();
    midi::write(path, &events, stomprack_dsp::RATE).map(drop)
}

/// Refuses a patch, read from `path`, that names a model or impulse response which is not at hand.
pub fn check_assets(patch: &Patch, path: &Path, library: &Library) -> Result<()> {
    let catalogue = library.catalogue();
    for (number, slot) in (1..).zip(&patch.slots) {
        if let Some(asset) = slot.asset.filter(|_| slot.entry(&catalogue).is_none()) {
            let advice = "`stomprack convert` gives a .toml, in which you can name its file";
            let cause = format_args!("{}; {advice}", asset::missing(&asset));
            return Err(Error::new(path, cause).at(format_args!("slot {number}")));
        }
    }
    Ok(())
}
