//! Follows a reference to a file that may have moved, changed or gone.

use std::path::Path;

use stomprack_dsp::AssetKind;
use stomprack_pedal::{AssetRef, Name};

use super::list::Origin;
use super::{Key, Library, Original, name_of};
use crate::paths::resolved;
use crate::{Error, Result};

/// What a reference to a file leads to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Followed {
    /// What a slot should name. If the file is missing, a save still gives its path.
    pub asset: AssetRef,
    /// Whether neither the file nor a copy of it could be read.
    pub is_missing: bool,
    /// What the user should know.
    pub warnings: Vec<Error>,
}

impl Followed {
    fn found(asset: AssetRef, warnings: Vec<Error>) -> Self {
        Self {
            asset,
            is_missing: false,
            warnings,
        }
    }

    fn missing(asset: AssetRef, why: Error) -> Self {
        Self {
            asset,
            is_missing: true,
            warnings: vec![why],
        }
    }
}

/// A pedal takes a namesake for a checksum that it lacks. No entry's name has an extension, so this
/// one has, or a missing `Clean.nam` would play as the factory's Clean.
fn name_while_missing(path: &Path) -> Name {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if let Some(whole) = Name::new(&name) {
        return whole;
    }
    let end = name.floor_char_boundary(Name::MAX_BYTES - '…'.len_utf8());
    Name::truncated(&format!("{}…", &name[..end]))
}

impl Library {
    /// Adds what was in the file at `path` when its `checksum` was saved: the file itself, or
    /// else the store's copy, or else the file as it is now. With no checksum, the file comes first.
    ///
    /// It fails only for a file with no checksum that is there and cannot be read.
    pub fn follow(&self, kind: AssetKind, path: &Path, checksum: Option<u32>) -> Result<Followed> {
        if !self.reads_files {
            let asset = self.note_reference(kind, path, checksum);
            return Ok(Followed::found(asset, Vec::new()));
        }
        // A pipe or a device could keep the reader waiting for ever.
        let original = path.is_file().then(|| Original::read(kind, path));
        let Some(checksum) = checksum else {
            return match original {
                Some(original) => Ok(self.follow_to(original?, path)),
                None => Ok(self.follow_to_last_content(kind, path)),
            };
        };
        let original = match original {
            Some(Ok(same)) if same.entry.checksum == checksum => {
                return Ok(self.follow_to(same, path));
            }
            other => other,
        };

        let wanted = self.note_reference(kind, path, Some(checksum));
        let name = name_of(path);
        let copy = self.fetch(kind, &AssetRef { checksum, name });
        Ok(match (copy, original) {
            (Some(copy), None) => Followed::found(copy, Vec::new()),
            (Some(copy), Some(_)) => {
                let cause = "has changed, so the copy that was saved plays; to hear the file as it \
                    is, load it again or remove its `file_checksum`";
                Followed::found(copy, vec![Error::new(path, cause)])
            }
            (None, Some(Ok(changed))) => {
                let cause = "has changed since it was saved, and there is no copy of the old one";
                let mut followed = self.follow_to(changed, path);
                followed.warnings.push(Error::new(path, cause));
                followed
            }
            (None, Some(Err(fault))) => Followed::missing(wanted, fault),
            (None, None) => Followed::missing(wanted, Error::new(path, "is missing")),
        })
    }

    fn follow_to(&self, original: Original, path: &Path) -> Followed {
        let asset = self.add_original(&original, path);
        Followed::found(asset, original.warnings)
    }

    fn follow_to_last_content(&self, kind: AssetKind, path: &Path) -> Followed {
        let last = self
            .store()
            .and_then(|store| store.last_content(kind, &resolved(path)));
        let name = name_of(path);
        if let Some(Key { checksum, .. }) = last
            && let Some(copy) = self.fetch(kind, &AssetRef { checksum, name })
        {
            self.note_reference(kind, path, Some(checksum));
            let cause = "is gone, so the copy from when it was last loaded plays";
            return Followed::found(copy, vec![Error::new(path, cause)]);
        }
        let wanted = self.note_reference(kind, path, None);
        Followed::missing(wanted, Error::new(path, "is missing"))
    }

    /// Remembers where a file should be, so that the reference survives a save.
    pub(crate) fn note_reference(
        &self,
        kind: AssetKind,
        path: &Path,
        checksum: Option<u32>,
    ) -> AssetRef {
        let origin = Origin {
            path: resolved(path),
            has_checksum: checksum.is_some(),
        };
        let stand_in = crc32fast::hash(origin.path.as_os_str().as_encoded_bytes());
        let key = Key::new(kind, checksum.unwrap_or(stand_in));
        let mut list = self.list();
        // A path from which it has really been read is the better one.
        if list.origin(key).is_none() {
            list.set_origin(key, origin);
        }
        AssetRef {
            checksum: key.checksum,
            name: name_while_missing(path),
        }
    }
}
