//! How a patch file names a model or impulse response: by a path relative to itself, or by name.

use std::path::{Component, Path, PathBuf};

use stomprack_dsp::AssetKind;
use stomprack_pedal::{AssetRef, Name, Patch, Slot};

use crate::library::Library;
use crate::text::{same_name, unknown};
use crate::typed::Value;
use crate::{Error, Result};

fn missing(asset: &AssetRef) -> String {
    format!("`{}` is not in the library", asset.name)
}

/// A fault for each slot that names a model or impulse response which is not at hand.
pub fn all_missing(patch: &Patch, path: &Path, library: &Library) -> Vec<Error> {
    let catalogue = library.catalogue();
    let fault = |(number, slot): (u8, &Slot)| {
        let asset = slot.asset.filter(|_| slot.entry(&catalogue).is_none())?;
        Some(Error::new(path, missing(&asset)).at(format_args!("slot {number}")))
    };
    (1..).zip(&patch.slots).filter_map(fault).collect()
}

/// What `value` names. A file comes first. With a `checksum`, it need not be at hand.
pub fn find(
    kind: AssetKind,
    value: Value<'_>,
    checksum: Option<u32>,
    (path, library): (&Path, &Library),
    warnings: &mut Vec<String>,
) -> Result<AssetRef> {
    let (typed, catalogue) = (value.text()?, library.catalogue());
    if let Some(checksum) = checksum {
        let name = Name::truncated(&typed);
        let asset = AssetRef { checksum, name };
        if catalogue.find(kind, &asset).is_none() {
            warnings.push(value.fault(missing(&asset)).to_string());
        }
        return Ok(asset);
    }
    let files =
        [typed.clone(), typed.trim().replace('\\', "/")].map(|name| folder_of(path).join(name));
    let file = files.iter().find(|file| file.is_file());
    let entries = catalogue.entries(kind).iter();
    let named = entries
        .clone()
        .find(|entry| same_name(entry.name.as_str(), &typed));
    match (file, named) {
        (None, Some(entry)) => Ok(entry.reference()),
        (None, None) if files[1].extension().is_none() => {
            let names = entries.map(|entry| entry.name.as_str());
            let what = format!("file or factory {}", value.key());
            Err(value.fault(unknown(&what, &typed, names)))
        }
        _ => {
            let added = library.add_file_with_warnings(kind, file.unwrap_or(&files[1]));
            let (asset, faults) = added.map_err(|cause| value.fault(cause))?;
            warnings.extend(faults.iter().map(ToString::to_string));
            Ok(asset)
        }
    }
}

/// The text that names `asset` in the patch file at `path`, and whether it needs its checksum.
pub fn name(kind: AssetKind, asset: &AssetRef, path: &Path, library: &Library) -> (String, bool) {
    let catalogue = library.catalogue();
    let mut entries = catalogue.entries(kind).iter();
    if let Some(entry) = entries.find(|entry| entry.factory && entry.checksum == asset.checksum) {
        return (entry.name.to_string(), false);
    }
    let file = library
        .path(kind, asset.checksum)
        .filter(|file| file.is_file());
    match file.and_then(|file| relative(&file, folder_of(path))) {
        Some(text) => (text, false),
        None => (asset.name.to_string(), true),
    }
}

fn folder_of(path: &Path) -> &Path {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// The way from `folder` to `file`, or all of `file` if the two share no more than the root.
fn relative(file: &Path, folder: &Path) -> Option<String> {
    let file = file.parent()?.canonicalize().ok()?.join(file.file_name()?);
    let folder = folder.canonicalize().unwrap_or_default();
    let pairs = file.components().zip(folder.components());
    let shared: PathBuf = pairs
        .map_while(|(ours, theirs)| (ours == theirs).then_some(ours))
        .collect();
    if shared.parent().is_none() {
        return file.to_str().map(str::to_owned);
    }
    let up = folder
        .strip_prefix(&shared)
        .ok()?
        .components()
        .map(|_| Component::ParentDir);
    let steps = up.chain(file.strip_prefix(&shared).ok()?.components());
    let steps: Option<Vec<_>> = steps.map(|step| step.as_os_str().to_str()).collect();
    Some(steps?.join("/"))
}
