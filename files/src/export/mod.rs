//! One file that holds a patch or a rack with all that it needs, for another computer.

mod format;
mod unpack;

use std::path::Path;
use std::sync::Arc;

use stomprack_dsp::AssetKind;
use stomprack_pedal::{Name, Patch};

pub(crate) use format::MAGIC;
pub use format::holds_rack;
pub use unpack::Unpacked;

use crate::library::{Library, extension_of};
use crate::text::file_stem;
use crate::{Error, Kind, Result, disk};

/// The extension of an export.
pub const EXTENSION: &str = "stomprack";
/// The most bytes of an export.
pub const MAX_BYTES: u64 = 1 << 30;
/// The most files within one.
pub const MAX_FILES: usize = 4_096;
/// Leaves room for an extension within the 255 bytes that file systems allow.
const MAX_STEM_BYTES: usize = 200;

/// What the text of an export is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// A patch file.
    Patch,
    /// A rack file.
    Rack,
}

#[derive(Clone, Debug, PartialEq)]
struct Part {
    /// `None` for a file that is kept as it was, such as a Player's audio.
    kind: Option<AssetKind>,
    /// The name of a model or impulse response, or else a plain file name.
    name: String,
    bytes: Arc<[u8]>,
}

impl Part {
    /// Where part `index` is unpacked. Each has a folder, since two may have the same name.
    fn place(&self, index: usize) -> String {
        let number = index + 1;
        match self.kind {
            Some(kind) => format!("{number}/{}.{}", file_stem(&self.name), extension_of(kind)),
            None => format!("{number}/{}", self.name),
        }
    }
}

/// Whether a file of this kind may go into an export as it is. A program may not.
fn may_be_included(kind: Kind) -> bool {
    matches!(kind, Kind::Audio | Kind::Messages | Kind::Toml)
}

/// The content of an export.
#[derive(Clone, Debug, PartialEq)]
pub struct Export {
    /// What the text is.
    pub content: Content,
    /// The patch or the rack. It names models by checksum, and other files by their places.
    pub text: String,
    parts: Vec<Part>,
}

impl Export {
    /// One with no text or files yet.
    pub fn new(content: Content) -> Self {
        Self {
            content,
            text: String::new(),
            parts: Vec::new(),
        }
    }

    /// Takes in the stored form of a model or impulse response, and gives its place.
    pub fn add_stored(&mut self, kind: AssetKind, name: Name, stored: Arc<[u8]>) -> String {
        self.add(Part {
            kind: Some(kind),
            name: name.to_string(),
            bytes: stored,
        })
    }

    /// Takes in each model and impulse response of the user's that `patches` play.
    pub fn add_used<'a>(
        &mut self,
        patches: impl IntoIterator<Item = &'a Patch>,
        library: &Library,
    ) {
        for (entry, stored) in library.used(patches) {
            self.add_stored(entry.kind, entry.name, stored);
        }
    }

    /// Takes in an audio, MIDI or TOML file as it is, and gives its place.
    pub fn add_file(&mut self, path: &Path) -> Result<String> {
        let kind = Kind::of(path)?;
        if !may_be_included(kind) || !path.is_file() {
            return Err(Error::new(path, "is no audio, MIDI or set-up file"));
        }
        let extension = match (kind, path.extension()) {
            (_, Some(own)) if Kind::by_name(path) == kind => own.to_string_lossy(),
            // These two are told by their content, whatever their names.
            (Kind::Audio, _) => "wav".into(),
            _ => "mid".into(),
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = file_stem(&stem[..stem.floor_char_boundary(MAX_STEM_BYTES)]);
        let bytes = disk::read(path, MAX_BYTES.saturating_sub(self.size()))?;
        Ok(self.add(Part {
            kind: None,
            name: format!("{stem}.{extension}"),
            bytes: bytes.into(),
        }))
    }

    fn add(&mut self, part: Part) -> String {
        let is_same = |known: &Part| known.kind == part.kind && known.bytes == part.bytes;
        let index = match self.parts.iter().position(is_same) {
            Some(index) => index,
            None => {
                self.parts.push(part);
                self.parts.len() - 1
            }
        };
        self.parts[index].place(index)
    }

    fn size(&self) -> u64 {
        self.parts.iter().map(|part| part.bytes.len() as u64).sum()
    }

    /// The names of its files.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| part.name.as_str())
    }

    /// The places of its files, as a rack's text names them.
    pub fn places(&self) -> impl Iterator<Item = String> {
        let parts = self.parts.iter().enumerate();
        parts.map(|(index, part)| part.place(index))
    }

    /// Adds its models and impulse responses to `library`. `path` is for errors.
    pub(crate) fn add_to(&self, library: &Library, path: &Path) -> Result<()> {
        for part in &self.parts {
            if let Some(kind) = part.kind {
                let added = library.add_stored(kind, &part.name, &part.bytes);
                added.map_err(|cause| Error::new(path, cause).at(&part.name))?;
            }
        }
        Ok(())
    }
}

/// Whether `path` has the extension of an export.
pub fn is_export_name(path: &Path) -> bool {
    Kind::by_name(path) == Kind::Export
}
