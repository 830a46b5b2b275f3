//! Files that patches name and nobody has, and how the user supplies them.

use std::fmt;
use std::path::{Path, PathBuf};

use stomprack_dsp::AssetKind;
use stomprack_pedal::{AssetRef, Patch};

use super::{Key, Library, Original, name_of};
use crate::paths::{folder_of, moved_with};
use crate::{Result, ir, model};

/// A model or impulse response that a patch names and the library lacks. It prints as its name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Missing {
    /// Which of the two it is.
    pub kind: AssetKind,
    /// What the slots name.
    pub asset: AssetRef,
    /// Where it should be, if the patch came from a file that says.
    pub path: Option<PathBuf>,
}

impl Missing {
    /// The extensions that its file may have.
    pub fn extensions(&self) -> &'static [&'static str] {
        match self.kind {
            AssetKind::Model => model::EXTENSIONS,
            AssetKind::Ir => ir::EXTENSIONS,
        }
    }

    /// The files of its name near `chosen`, which was at `chosen_was`.
    fn candidates(&self, chosen_was: Option<&Path>, chosen: &Path) -> Vec<PathBuf> {
        if let Some(path) = &self.path {
            return moved_with(path, chosen_was, chosen);
        }
        let name = self.asset.name;
        let is_named = |path: &PathBuf| {
            name_of(path) == name || path.file_name() == Some(name.as_str().as_ref())
        };
        let listing = folder_of(chosen).read_dir().into_iter().flatten();
        let paths = listing.flatten().map(|entry| entry.path());
        paths
            .filter(|path| is_named(path) && path.is_file())
            .collect()
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_deref().and_then(Path::file_name) {
            Some(name) => write!(out, "{}", name.display()),
            None => write!(out, "{}", self.asset.name),
        }
    }
}

/// What plays in place of a file that was missing or has changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Found {
    wanted: Key,
    asset: AssetRef,
}

impl Found {
    pub(crate) fn new(kind: AssetKind, wanted: u32, asset: AssetRef) -> Self {
        let wanted = Key::new(kind, wanted);
        Self { wanted, asset }
    }

    /// Makes the slots that named the old file name this one, and says whether any changed. None
    /// does if it is the very file that they named.
    pub fn apply(&self, patch: &mut Patch) -> bool {
        if self.asset.checksum == self.wanted.checksum {
            return false;
        }
        let mut has_changed = false;
        for slot in &mut patch.slots {
            if let Some((kind, named)) = slot.asset_kind().zip(slot.asset)
                && Key::new(kind, named.checksum) == self.wanted
            {
                slot.asset = Some(self.asset);
                has_changed = true;
            }
        }
        has_changed
    }
}

impl Library {
    /// Adds the file that the user has `chosen` for `missing`, whatever its content, and those of
    /// `others` that are found near it. The chosen one comes first.
    pub fn locate(
        &self,
        missing: &Missing,
        chosen: &Path,
        others: &[Missing],
    ) -> Result<Vec<Found>> {
        let asset = self.add_located(Original::read(missing.kind, chosen)?, chosen);
        let mut found = vec![Found::new(missing.kind, missing.asset.checksum, asset)];
        let others = others.iter().filter(|other| *other != missing);
        let chosen_was = missing.path.as_deref();
        found.extend(others.filter_map(|other| self.find_near(other, chosen_was, chosen)));
        Ok(found)
    }

    /// Adds `missing` if it lies beside the file `chosen`, or has moved as that has from
    /// `chosen_was`. Where its checksum is known, a file of the same name is not enough.
    pub fn find_near(
        &self,
        missing: &Missing,
        chosen_was: Option<&Path>,
        chosen: &Path,
    ) -> Option<Found> {
        let wanted = Key::new(missing.kind, missing.asset.checksum);
        let has_checksum = self.origin(wanted).is_none_or(|origin| origin.has_checksum);
        for path in missing.candidates(chosen_was, chosen) {
            if let Ok(original) = Original::read(missing.kind, &path)
                && (original.entry.checksum == wanted.checksum || !has_checksum)
            {
                let asset = self.add_located(original, &path);
                return Some(Found { wanted, asset });
            }
        }
        None
    }

    /// The file's own warnings join the library's.
    fn add_located(&self, original: Original, path: &Path) -> AssetRef {
        let asset = self.add_original(&original, path);
        for warning in original.warnings {
            self.warn(warning);
        }
        asset
    }
}
