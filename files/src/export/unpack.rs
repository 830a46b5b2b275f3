//! Gives the files of an exported rack a place on this computer, where its modules can read them.

use std::path::{Path, PathBuf};

use super::{Export, MAX_BYTES};
use crate::library::{Library, Store, write_in_new_folder};
use crate::{Error, Result, disk};

/// The files of an export, on the disk.
#[derive(Debug)]
#[non_exhaustive]
pub struct Unpacked {
    /// Each file is here, at its [place](Export::places).
    pub folder: PathBuf,
    /// It knows only the paths of the models and impulse responses, for writing patches.
    pub library: Library,
    /// That the files are in a temporary folder, and why.
    pub warning: Option<Error>,
}

impl Export {
    /// Writes its files into `store`, once however often it is opened, or if that fails into a
    /// temporary folder. They stay, since a rack that is saved afterwards names them.
    pub fn unpack(&self, store: &Store) -> Result<Unpacked> {
        let mut folder = self.folder_in(store);
        let mut warning = None;
        if let Err(fault) = self.write_parts(&folder) {
            let temporary = tempfile::Builder::new().prefix("stomprack-").tempdir();
            let temporary = temporary.map_err(|_| fault.clone())?;
            self.write_parts(temporary.path())?;
            folder = temporary.keep();
            warning = Some(fault.with("the export's files are in a temporary folder"));
        }
        let library = Library::new().without_files();
        for (part, place) in self.parts.iter().zip(self.places()) {
            if let Some(kind) = part.kind {
                let checksum = crc32fast::hash(&part.bytes);
                library.note_reference(kind, &folder.join(place), Some(checksum));
            }
        }
        Ok(Unpacked {
            folder,
            library,
            warning,
        })
    }

    /// The first folder for these files in which none would be replaced: the user may have edited
    /// one, or another export may have the same checksum.
    fn folder_in(&self, store: &Store) -> PathBuf {
        let mut hasher = crc32fast::Hasher::new();
        for part in &self.parts {
            hasher.update(&part.bytes);
        }
        let checksum = hasher.finalize();
        let mut number = 1;
        loop {
            let name = format!("{checksum:08X}-{number}");
            let folder = store.folder().join("exports").join(name);
            if self.agrees_with(&folder) {
                return folder;
            }
            number += 1;
        }
    }

    fn agrees_with(&self, folder: &Path) -> bool {
        self.parts.iter().zip(self.places()).all(|(part, place)| {
            let path = folder.join(place);
            !path.exists() || disk::read(&path, MAX_BYTES).is_ok_and(|bytes| *bytes == *part.bytes)
        })
    }

    fn write_parts(&self, folder: &Path) -> Result<()> {
        for (part, place) in self.parts.iter().zip(self.places()) {
            let path = folder.join(place);
            if !path.exists() {
                write_in_new_folder(&path, &part.bytes)?;
            }
        }
        Ok(())
    }
}
