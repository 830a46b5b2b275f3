//! Patches as TOML and as SysEx dumps, and the factory presets.

mod asset;
mod dump;
mod exported;
mod factory;
mod read;
mod write;

use std::path::{Path, PathBuf};

pub use asset::{list_files, read_files};
pub use dump::{from_messages, to_sysex};
pub use exported::{from_export, save_export};
pub use factory::{Preset, factory, factory_bank};
pub use read::from_toml;
use stomprack_pedal::{Patch, Policy};
pub use write::to_toml;

use crate::export::{self, Export};
use crate::library::{Key, Library, references};
use crate::{Error, Kind, Result, disk, midi, text};

/// The newest version of the TOML form. Version 2 adds `file_checksum`.
pub const VERSION: u32 = 2;
/// The extensions of the files that [`open`] reads.
pub const EXTENSIONS: &[&str] = &[
    "toml",
    export::EXTENSION,
    "syx",
    "sysex",
    "hex",
    "mid",
    "midi",
    "smf",
];
/// The longest TOML file that is read.
pub const MAX_BYTES: u64 = 1 << 20;

const IS_A_RACK: &str = "is a rack, not a patch; play it with `stomprack run`";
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

    fn warn_of_store(&mut self, library: &Library) {
        let faults = library.take_warnings();
        self.warnings.extend(faults.iter().map(Error::to_string));
    }

    /// For a patch that names its files by checksum alone.
    fn warn_of_missing(&mut self, path: &Path, library: &Library) {
        self.warn_of_store(library);
        for (_, fault) in asset::all_missing(&self.patch, path, library) {
            self.warnings.push(fault.to_string());
        }
        for cause in library.stand_ins(&self.patch) {
            self.warnings.push(Error::new(path, cause).to_string());
        }
    }
}

/// Reads a TOML file, a dump or an export, or if there is no such file, the factory preset of that
/// name. A model or impulse response that is missing gives only a warning.
pub fn open(name: &Path, library: &Library) -> Result<Loaded> {
    if !name.exists() && name.extension().is_none() {
        return factory::find(name);
    }
    match Kind::of(name)? {
        Kind::Messages => from_messages(&midi::read(name)?, name, library),
        Kind::Export => from_export(&Export::read(name)?, name, library),
        Kind::Toml | Kind::Unknown => {
            let parse = |text: &str| from_toml(text, name, library);
            let (mut loaded, doubt) = text::read(name, MAX_BYTES, parse)?;
            loaded.warnings.extend(doubt.iter().map(Error::to_string));
            Ok(loaded)
        }
        other => Err(Error::new(name, format_args!("is {other}, not a patch"))),
    }
}

/// The files that the models and impulse responses of `patch` were read from, or are missing at.
pub fn files_of(patch: &Patch, library: &Library) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for (kind, asset) in references([patch]) {
        let origin = library.origin(Key::new(kind, asset.checksum));
        files.extend(origin.map(|origin| origin.path));
    }
    files
}

/// Whether [`save`] writes a dump to `path`, as it does if that ends in .syx, .mid or .hex.
pub fn is_dump_name(path: &Path) -> bool {
    path.extension().is_some() && midi::Format::for_output(path).is_ok()
}

/// Writes a dump, an export or TOML, as the name says, whole or not at all. If the store cannot
/// keep the patch's files, [`Library::take_warnings`] says so.
pub fn save(path: &Path, patch: &Patch, library: &Library) -> Result<()> {
    disk::check_not_among(path, files_of(patch, library))?;
    if export::is_export_name(path) {
        return save_export(path, patch, library);
    }
    library.keep_copies([patch]);
    library.warn_of_uncopied(patch, path);
    if is_dump_name(path) {
        // A dump has no room for the path, which may be all that is known of a missing file.
        let missing = library.missing([patch]);
        if let Some(missing) = missing.iter().find(|missing| missing.path.is_some()) {
            let cause = format_args!("`{missing}` is missing; locate it, or save a .toml");
            return Err(disk::unwritable(path, cause));
        }
        return midi::write_sysex(path, &to_sysex(patch));
    }
    disk::write(path, to_toml(patch, path, library).as_bytes())
}

/// Refuses a patch, read from `path`, that names a missing file by its path. One that is named by
/// its checksum alone may be on the hardware pedal that the patch is for.
pub fn check_files(patch: &Patch, path: &Path, library: &Library) -> Result<()> {
    let mut faults = asset::all_missing(patch, path, library).into_iter();
    match faults.find(|(missing, _)| missing.path.is_some()) {
        Some((_, fault)) => Err(fault),
        None => Ok(()),
    }
}

/// Refuses a patch, read from `path`, that names a model or impulse response which is not at hand.
pub fn check_assets(patch: &Patch, path: &Path, library: &Library) -> Result<()> {
    check_files(patch, path, library)?;
    match asset::all_missing(patch, path, library).into_iter().next() {
        None => Ok(()),
        Some((_, fault)) => {
            Err(fault.with("`stomprack convert` gives a .toml, in which you can name its file"))
        }
    }
}
