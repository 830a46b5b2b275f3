//! A model or impulse response between a file and the pedal.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use stomprack_dsp::convolver::Ir;
use stomprack_dsp::{AssetKind, AssetOptions};
use stomprack_files::library::Library;
use stomprack_files::{Error, Result, disk, text};
use stomprack_neural::Model;
use stomprack_pedal::assets::{self, PEDAL_STORED_BYTES};
use stomprack_pedal::{Costs, Message, Name, wire_kind};
use stomprack_sysex::pedal::Data;

/// A model or impulse response in its stored form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asset {
    /// Which list it is in.
    pub kind: AssetKind,
    /// As shown to people.
    pub name: Name,
    /// What the pedal keeps.
    pub stored: Arc<[u8]>,
}

impl Asset {
    /// Reads a model or an audio file, and names it after the file. The warnings come with it.
    pub fn open(path: &Path) -> Result<(Self, Vec<Error>)> {
        let (library, kind) = (Library::new(), Library::kind_of(path));
        let (found, warnings) = library.add_file_with_warnings(kind, path)?;
        let asset = Self {
            kind,
            name: Name::truncated(&path.file_stem().unwrap_or_default().to_string_lossy()),
            stored: library.stored(kind, found.checksum).unwrap_or_default(),
        };
        Ok((asset, warnings))
    }

    /// Writes it into `folder` under its name, unless it is there already. No other file is replaced.
    pub fn save_in(&self, folder: &Path) -> Result<PathBuf> {
        let extension = match self.kind {
            AssetKind::Model => "sram",
            AssetKind::Ir => "ir",
        };
        let stem = text::file_stem(&self.name);
        for suffix in [String::new(), format!(" {:08X}", self.checksum())] {
            let path = folder.join(format!("{stem}{suffix}.{extension}"));
            if path.symlink_metadata().is_err() {
                return disk::write(&path, &self.stored).map(|()| path);
            }
            if disk::read(&path, self.stored.len() as u64).is_ok_and(|it| *it == *self.stored) {
                return Ok(path);
            }
        }
        let path = folder.join(format!("{stem}.{extension}"));
        Err(disk::unwritable(&path, "another file has its name"))
    }

    /// The CRC-32 by which a patch names it.
    pub fn checksum(&self) -> u32 {
        crc32fast::hash(&self.stored)
    }

    /// The commands that upload it.
    pub(super) fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        let begin = Message::UploadBegin {
            kind: wire_kind(self.kind),
            size: self.stored.len() as u32,
            checksum: self.checksum(),
            name: self.name,
        };
        let parts = (0..)
            .step_by(Data::MAX_BYTES)
            .zip(self.stored.chunks(Data::MAX_BYTES));
        let chunks = parts.filter_map(|(offset, bytes)| {
            Some(Message::UploadChunk {
                offset,
                checksum: crc32fast::hash(bytes),
                data: Data::new(bytes)?,
            })
        });
        [begin]
            .into_iter()
            .chain(chunks)
            .chain([Message::UploadEnd])
    }

    /// Only the part that the pedal plays with `options`, if the whole is too large to store.
    pub(super) fn cut_to_fit(&self, options: AssetOptions) -> Option<Self> {
        if self.stored.len() <= PEDAL_STORED_BYTES {
            return None;
        }
        let stored = match self.kind {
            AssetKind::Ir => Ir::from_bytes(&self.stored).ok()?.for_pedal().to_bytes(),
            AssetKind::Model => {
                let model = Model::from_bytes(&self.stored).ok()?;
                Model::from(assets::size(&model, at_pedal_size(options)).clone()).to_bytes()
            }
        };
        let stored = stored.into();
        Some(Self { stored, ..*self })
    }

    pub(super) fn costs(&self) -> Option<Costs> {
        Some(
            assets::entry(self.kind, &self.name, &self.stored)
                .ok()?
                .costs,
        )
    }
}

pub(super) fn at_pedal_size(mut options: AssetOptions) -> AssetOptions {
    options.pedal_size = true;
    options
}
