//! All that a pedal holds, as a SysEx file of the commands that put it back: the uploads, SETUP,
//! a WRITE_PRESET for each of the 128 presets, and LOAD_FULL_PATCH. A stock pedal's is one patch.

use std::collections::BTreeMap;
use std::path::Path;

use stomprack_dsp::AssetKind;
use stomprack_files::library::Library;
use stomprack_files::{Error as FileError, Result as FileResult, midi};
use stomprack_pedal::{Message, PRESETS, Patch, Setup, dsp_kind};
use stomprack_sysex::pedal::{self as wire, Bundle};

use super::patches::{bundled, unbundled};
use super::{Asset, Client, Firmware, Progress, encoded};
use crate::Result;

/// A copy of a pedal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Backup {
    /// What it was playing.
    pub patch: Patch,
    /// `None` from a stock pedal, which has nothing but its patch.
    pub setup: Option<Setup>,
    /// By number from 0.
    pub presets: BTreeMap<u8, Patch>,
    /// The uploaded models and impulse responses.
    pub assets: Vec<Asset>,
}

impl Backup {
    fn of(patch: Patch) -> Self {
        Self {
            patch,
            setup: None,
            presets: BTreeMap::new(),
            assets: Vec::new(),
        }
    }

    /// Writes the file, whole or not at all.
    pub fn save(&self, path: &Path) -> FileResult<()> {
        let uploads = self.assets.iter().flat_map(Asset::messages);
        let mut messages: Vec<_> = uploads.map(|it| encoded(&it)).collect();
        if let Some(setup) = self.setup {
            let mut room = [0; Bundle::MAX_BYTES];
            let bundle = setup.to_bundle(&mut room).expect("any set-up fits");
            messages.push(encoded(&Message::Setup { bundle }));
            messages.extend((0..PRESETS as u8).map(|number| {
                let (patch, number) = (self.presets.get(&number), number.into());
                bundled(patch, |bundle| {
                    encoded(&Message::WritePreset { number, bundle })
                })
            }));
            let load = |bundle: Bundle<'_>| encoded(&Message::LoadFullPatch { bundle });
            messages.push(bundled(Some(&self.patch), load));
        } else {
            messages.extend(stomprack_files::patch::to_sysex(&self.patch));
        }
        midi::write_sysex(path, &messages)
    }

    /// Reads a file. A part of a backup is refused, since restoring it would erase presets.
    pub fn open(path: &Path) -> FileResult<Self> {
        let file = midi::read(path)?;
        if let Some(damage) = file.warnings.last().filter(|_| file.is_damaged) {
            return Err(damage.clone());
        }
        let mut reader = Reader {
            backup: Self::of(Patch::default()),
            upload: None,
            listed: 0,
            has_patch: false,
        };
        for (number, event) in (1..).zip(&file.events) {
            let outcome = match wire::decode(event.bytes()) {
                Ok((_, message)) => reader.take(message).map_err(String::from),
                Err(_) if wire::header(event.bytes()).is_err() => Ok(()),
                Err(cause) => Err(cause.to_string()),
            };
            outcome.map_err(|it| FileError::new(path, it).at(format_args!("message {number}")))?;
        }
        reader.finish().map_err(|cause| FileError::new(path, cause))
    }
}

struct Reader {
    backup: Backup,
    /// An asset without its content, its checksum, and the content so far.
    upload: Option<(Asset, u32, Vec<u8>)>,
    /// A bit for each preset that has come, empty or not.
    listed: u128,
    has_patch: bool,
}

impl Reader {
    fn take(&mut self, message: Message<'_>) -> std::result::Result<(), &'static str> {
        const DAMAGED: &str = "a model or IR is damaged";
        match message {
            Message::UploadBegin {
                kind,
                checksum,
                name,
                ..
            } => {
                let (kind, stored) = (dsp_kind(kind), Default::default());
                let upload = (Asset { kind, name, stored }, checksum, Vec::new());
                if self.upload.replace(upload).is_some() {
                    return Err(DAMAGED);
                }
            }
            Message::UploadChunk { data, .. } => {
                self.upload.as_mut().ok_or(DAMAGED)?.2.extend(data.iter());
            }
            Message::UploadEnd => {
                let whole = self
                    .upload
                    .take()
                    .filter(|it| crc32fast::hash(&it.2) == it.1);
                let (asset, _, stored) = whole.ok_or(DAMAGED)?;
                let stored = stored.into();
                self.backup.assets.push(Asset { stored, ..asset });
            }
            Message::Setup { bundle } => self.backup.setup = Some(Setup::from_bundle(bundle)),
            Message::WritePreset { number, bundle } => {
                self.listed |= 1_u128
                    .checked_shl(number.into())
                    .ok_or("there are only 128 presets")?;
                let preset = unbundled(bundle).map(|patch| (number as u8, patch));
                self.backup.presets.extend(preset);
            }
            Message::LoadPatch { .. }
            | Message::PatchDump { .. }
            | Message::LoadFullPatch { .. }
            | Message::FullPatch { .. } => self.has_patch = self.backup.patch.apply(&message),
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> std::result::Result<Backup, &'static str> {
        let (backup, has_upload) = (self.backup, self.upload.is_some());
        let is_whole = backup.setup.is_some() && self.listed == u128::MAX && !has_upload;
        let is_stock = backup == Backup::of(backup.patch) && self.listed == 0 && !has_upload;
        match (self.has_patch, is_stock) {
            (true, _) if is_whole || is_stock => Ok(backup),
            (false, true) => Err("is no backup of a pedal; `stomprack decode` shows what it holds"),
            _ => Err("is only a part of a backup"),
        }
    }
}

impl Client {
    /// Copies the pedal.
    pub fn backup(&mut self, progress: Progress<'_>) -> Result<Backup> {
        let mut backup = Backup::of(self.pull()?);
        if self.firmware == Firmware::Stock {
            let warning = "the stock firmware has no presets or uploads, so this is only its patch";
            self.warnings.push(warning.to_owned());
            return Ok(backup);
        }
        backup.setup = Some(self.setup()?);
        let listed = self.presets()?;
        for (done, &(number, _)) in listed.iter().enumerate() {
            progress("presets", done, listed.len());
            backup
                .presets
                .extend(self.preset(number)?.map(|it| (number, it)));
        }
        let catalogue = self.catalogue()?;
        for kind in [AssetKind::Model, AssetKind::Ir] {
            for (index, entry) in catalogue.entries(kind).iter().enumerate() {
                if !entry.factory {
                    backup.assets.push(self.download(entry, index, progress)?);
                }
            }
        }
        Ok(backup)
    }

    /// Makes the patch, the presets and the settings those of `backup`, and adds its uploads.
    pub fn restore(&mut self, backup: &Backup, progress: Progress<'_>) -> Result<()> {
        match (backup.setup, self.firmware) {
            (None, _) => {}
            (_, Firmware::Stock) => {
                let warning =
                    "the stock firmware takes no presets, settings or uploads, only the patch";
                self.warnings.push(warning.to_owned());
            }
            (Some(setup), _) => {
                for asset in &backup.assets {
                    self.send_asset(asset, progress)?;
                }
                self.set_setup(&setup)?;
                for (done, (number, patch)) in backup.presets.iter().enumerate() {
                    progress("presets", done, backup.presets.len());
                    self.write_preset(*number, Some(patch))?;
                }
                for (number, _) in self.presets()? {
                    if !backup.presets.contains_key(&number) {
                        self.write_preset(number, None)?;
                    }
                }
            }
        }
        self.push(&backup.patch, &Library::new(), progress)
    }
}
