//! The folder that keeps a copy of every model and impulse response that the user has loaded.
//!
//! A copy is named for its checksum and appears whole or not at all. Two programs that write the
//! same name write the same bytes, so any number can share the folder with no lock.

use std::fs;
use std::path::{Path, PathBuf};

use stomprack_dsp::AssetKind;
use stomprack_pedal::assets;

use super::Key;
use crate::typed::{Document, quote};
use crate::{Error, Result, data_folder, disk, text};

/// Names another folder for the user's store.
const VARIABLE: &str = "STOMPRACK_STORE";
const MAX_COPY_BYTES: u64 = 256 << 20;
const MAX_NOTE_BYTES: u64 = 1 << 16;
const NOTE_VERSION: u32 = 1;

/// Where copies of models and impulse responses are kept. The folder is made when it is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    folder: PathBuf,
}

/// The extension of a file that holds the stored form.
pub(crate) fn extension_of(kind: AssetKind) -> &'static str {
    match kind {
        AssetKind::Model => "sram",
        AssetKind::Ir => "ir",
    }
}

impl Store {
    /// The store in `folder`.
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        // A host may change the working folder at any time.
        let folder = std::path::absolute(&folder).unwrap_or(folder);
        Self { folder }
    }

    /// The one that all of the user's programs share: `store` in the [`data_folder`], unless
    /// `STOMPRACK_STORE` names another folder.
    pub fn of_user() -> Self {
        match std::env::var_os(VARIABLE) {
            Some(folder) if !folder.is_empty() => Self::at(folder),
            _ => Self::at(data_folder().join("store")),
        }
    }

    /// Its folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn copy_path(&self, key: Key) -> PathBuf {
        let name = format!("{:08X}.{}", key.checksum, extension_of(key.kind));
        self.folder.join(name)
    }

    /// Whether there is a copy of this length. It is not read.
    pub(super) fn has(&self, key: Key, length: usize) -> bool {
        fs::metadata(self.copy_path(key)).is_ok_and(|copy| copy.len() == length as u64)
    }

    /// The stored form, if there is a copy. One that is damaged is an error.
    pub(super) fn read(&self, key: Key) -> Result<Option<Vec<u8>>> {
        let path = self.copy_path(key);
        if !path.is_file() {
            return Ok(None);
        }
        let stored = disk::read(&path, MAX_COPY_BYTES)?;
        let entry = assets::entry(key.kind, "", &stored);
        if !entry.is_ok_and(|entry| entry.checksum == key.checksum) {
            let cause = "this copy is damaged; load its original again to mend it";
            return Err(Error::new(path, cause));
        }
        Ok(Some(stored))
    }

    /// Writes a copy, unless a sound one is there.
    pub(super) fn keep(&self, key: Key, stored: &[u8]) -> Result<()> {
        let path = self.copy_path(key);
        let is_same = |copy: Vec<u8>| copy == stored;
        if self.has(key, stored.len()) && disk::read(&path, MAX_COPY_BYTES).is_ok_and(is_same) {
            return Ok(());
        }
        match self.read(key) {
            // Another program has just written it.
            Ok(Some(copy)) if copy == stored => Ok(()),
            // A checksum has only 32 bits, and saved sounds rely on the copy that came first.
            Ok(Some(_)) => Err(Error::new(path, "holds another file of the same checksum")),
            Ok(None) | Err(_) => write_in_new_folder(&path, stored),
        }
    }

    fn note_path(&self, kind: AssetKind, original: &str) -> PathBuf {
        let hash = crc32fast::hash(original.as_bytes());
        let name = format!("{hash:08X}.{}.toml", extension_of(kind));
        self.folder.join("originals").join(name)
    }

    /// Notes what the file at `original` holds, for a patch that names it with no checksum.
    pub(super) fn note_original(&self, key: Key, original: &Path) -> Result<()> {
        if self.last_content(key.kind, original) == Some(key) {
            return Ok(());
        }
        let original = original.to_string_lossy();
        let note = format!(
            "version = {NOTE_VERSION}\npath = {}\nchecksum = \"{:08X}\"\n",
            quote(&original),
            key.checksum
        );
        write_in_new_folder(&self.note_path(key.kind, &original), note.as_bytes())
    }

    /// What the file at `original` held when it was last loaded. A damaged note counts as none.
    pub(super) fn last_content(&self, kind: AssetKind, original: &Path) -> Option<Key> {
        let original = original.to_string_lossy();
        let path = self.note_path(kind, &original);
        let text = text::decode(&disk::read(&path, MAX_NOTE_BYTES).ok()?);
        let document = Document::parse(&path, &text).ok()?;
        let note = document.root();
        note.version("note", NOTE_VERSION).ok()?;
        // Two paths may have the same hash.
        if note.get("path")?.text().ok()? != original {
            return None;
        }
        let checksum = note.get("checksum")?.checksum().ok()?;
        Some(Key { kind, checksum })
    }
}

/// As [`disk::write`], making the file's folder first.
pub(crate) fn write_in_new_folder(path: &Path, bytes: &[u8]) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|cause| disk::unwritable(folder, cause))?;
    }
    disk::write(path, bytes)
}
