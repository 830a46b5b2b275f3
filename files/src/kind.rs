//! Tells the kinds of file apart.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{Error, Result, export};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A recording or an impulse response.
    Audio,
    /// SysEx or a Standard MIDI File.
    Messages,
    /// An amp model.
    Model,
    /// A patch, a rack or a set-up.
    Toml,
    /// Neither its first bytes nor its name tell.
    Unknown,
    /// A patch or a rack, with the files that it needs.
    Export,
}

impl Kind {
    /// Goes by the first bytes, and failing that by the extension. A pipe is not read.
    pub fn of(path: &Path) -> Result<Self> {
        let mut head = Vec::new();
        let failed = |cause| Error::new(path, format_args!("cannot be read: {cause}"));
        if path.metadata().map_err(failed)?.is_file() {
            let read = File::open(path).and_then(|file| file.take(12).read_to_end(&mut head));
            read.map_err(failed)?;
        }
        Ok(match head.get(..4).unwrap_or_default() {
            _ if head.ends_with(b"RMID") => Self::Messages,
            b"MThd" | [0xF0, ..] => Self::Messages,
            b"RIFF" | b"RIFX" | b"RF64" | b"FORM" | b"fLaC" | b"SRIR" => Self::Audio,
            b"SRAM" => Self::Model,
            magic if magic == export::MAGIC => Self::Export,
            _ => Self::by_name(path),
        })
    }

    /// Goes by the extension alone.
    pub fn by_name(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
            name if crate::audio::EXTENSIONS.contains(&name) => Self::Audio,
            name if crate::midi::EXTENSIONS.contains(&name) => Self::Messages,
            name if crate::model::EXTENSIONS.contains(&name) => Self::Model,
            "toml" => Self::Toml,
            export::EXTENSION => Self::Export,
            _ => Self::Unknown,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Audio => "audio",
            Self::Messages => "a file of MIDI messages",
            Self::Model => "an amp model",
            Self::Toml => "a TOML file",
            Self::Export => "an export",
            Self::Unknown => "of an unknown kind",
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{audio, ir, midi, patch};

    #[test]
    fn the_dialogs_for_responses_and_patches_offer_every_kind_that_is_read() {
        assert!(
            audio::EXTENSIONS
                .iter()
                .all(|end| ir::EXTENSIONS.contains(end))
        );
        assert!(
            midi::EXTENSIONS
                .iter()
                .all(|end| patch::EXTENSIONS.contains(end))
        );
    }
}
