//! A patch in one file with its models and impulse responses.

use std::path::Path;

use stomprack_pedal::Patch;

use super::{IS_A_RACK, Loaded, MAX_BYTES, from_toml, to_toml};
use crate::export::{Content, Export};
use crate::library::Library;
use crate::{Error, Result, disk};

/// The patch of an export, whose files are added to `library`. `path` is for errors.
pub fn from_export(export: &Export, path: &Path, library: &Library) -> Result<Loaded> {
    if export.content != Content::Patch {
        return Err(Error::new(path, IS_A_RACK));
    }
    if export.text.len() as u64 > MAX_BYTES {
        return Err(Error::new(path, "holds a patch that is over 1 MiB"));
    }
    // An export has no business with this computer's files, so no path in it is followed or kept.
    let mut loaded = from_toml(&export.text, path, &Library::new().without_files())?;
    let _hold = library.hold([&loaded.patch]);
    export.add_to(library, path)?;
    // That reading had none of the files, so its warnings do not hold.
    loaded.warnings.clear();
    loaded.warn_of_missing(path, library);
    library.resolve(&mut loaded.patch);
    Ok(loaded)
}

/// Writes an export of `patch`, whole or not at all. It fails if one of its files is missing.
pub fn save_export(path: &Path, patch: &Patch, library: &Library) -> Result<()> {
    let _hold = library.hold([patch]);
    if let Some(missing) = library.missing([patch]).first() {
        let cause = format_args!("`{missing}` is missing");
        return Err(disk::unwritable(path, cause));
    }
    let mut patch = *patch;
    library.resolve(&mut patch);
    let mut export = Export::new(Content::Patch);
    export.add_used([&patch], library);
    // A library that knows no paths names each file by its checksum.
    export.text = to_toml(&patch, path, &Library::new());
    export.write(path)
}
