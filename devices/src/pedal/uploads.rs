//! Models and impulse responses, to the pedal and from it.

use std::time::Duration;

use stomprack_dsp::AssetOptions;
use stomprack_dsp::graph::SlotIndex;
use stomprack_files::library::Library;
use stomprack_files::text::printable;
use stomprack_pedal::{
    AssetRef, Catalogue, Costs, Entry, Message, Name, Patch, dsp_kind, wire_kind,
};
use stomprack_sysex::pedal::{Code, Reason};

use super::asset::at_pedal_size;
use super::{Asset, Client, Refusal, ack_of};
use crate::Result;

/// Hears what is being moved, and how many of its parts are done out of how many.
pub type Progress<'a> = &'a mut dyn FnMut(&str, usize, usize);

/// A chunk that is lost or damaged is sent this often.
const TRIES: usize = 3;
/// The flash may take this long over each 4 KiB.
const SECTOR_TIME: Duration = Duration::from_millis(320);

/// What came of an upload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Uploaded {
    /// It is new to the pedal.
    Added,
    /// It has taken the place of one with the same name.
    Replaced,
    /// The pedal had the same content, under this name.
    AlreadyThere(Name),
}

fn quoted(name: &Name) -> String {
    format!("`{}`", printable(name))
}

impl Client {
    /// The pedal's models and impulse responses, in its own order. They come without their costs.
    pub fn catalogue(&mut self) -> Result<Catalogue> {
        self.need_stomprack("list or take models and IRs")?;
        let what = "the list of models and IRs";
        let entries = self.list(what, &Message::ListAssets, |reply| match reply {
            Message::AssetEntry {
                kind,
                checksum,
                size,
                factory,
                name,
                ..
            } => {
                let mut entry =
                    Entry::new(dsp_kind(kind), &name, checksum, size, Costs::new(&[], 0));
                entry.factory = factory;
                Some(entry)
            }
            _ => None,
        })?;
        let mut catalogue = Catalogue::default();
        entries
            .into_iter()
            .for_each(|entry| _ = catalogue.add(entry));
        Ok(catalogue)
    }

    /// Stores `asset` in place of any upload with its name. If it is cut off, the old one stays.
    pub fn upload(&mut self, asset: &Asset, progress: Progress<'_>) -> Result<Uploaded> {
        let catalogue = self.catalogue()?;
        let cut = self.fit(asset, AssetOptions::default())?;
        let (asset, entries) = (cut.as_ref().unwrap_or(asset), catalogue.entries(asset.kind));
        // The pedal may have a damaged copy, so even one that is listed is sent.
        self.send_asset(asset, progress)?;
        let twin = entries.iter().find(|it| it.checksum == asset.checksum());
        let is_namesake = |entry: &Entry| !entry.factory && entry.name == asset.name;
        Ok(match twin {
            Some(twin) => Uploaded::AlreadyThere(twin.name),
            None if entries.iter().any(is_namesake) => Uploaded::Replaced,
            None => Uploaded::Added,
        })
    }

    /// Refuses at once what the pedal would refuse at the end, and cuts what is too large to store.
    fn fit(&mut self, asset: &Asset, options: AssetOptions) -> Result<Option<Asset>> {
        let name = quoted(&asset.name);
        let cost = asset.costs().map(|it| it.with(at_pedal_size(options)));
        if cost == Some(Costs::DESKTOP_ONLY) {
            let advice = "it plays NAM A2-Lite, and small LSTM and GRU models";
            let cause = "is too large for the pedal, or made for another rate";
            return Err(self.fault(format_args!("{name} {cause}; {advice}")));
        }
        let cut = asset.cut_to_fit(options);
        if cut.is_some() {
            let warning = format!("only the part of {name} that the pedal plays is sent");
            self.warnings.push(warning);
        }
        Ok(cut)
    }

    pub(super) fn send_asset(&mut self, asset: &Asset, progress: Progress<'_>) -> Result<()> {
        let (what, messages) = (quoted(&asset.name), asset.messages().collect::<Vec<_>>());
        for (done, message) in messages.iter().enumerate() {
            progress(&what, done, messages.len());
            match *message {
                Message::UploadChunk { offset, data, .. } => {
                    self.send_chunk(&what, message, offset + data.len() as u32)?;
                }
                Message::UploadEnd => {
                    self.send(message)?;
                    let writing = SECTOR_TIME * (asset.stored.len() as u32 / 4_096 + 3);
                    let heard = self.listen(Code::UPLOAD_END, writing, ack_of(Code::UPLOAD_END));
                    self.accepted(&what, heard)?;
                }
                _ => _ = self.command(&what, message)?,
            }
        }
        Ok(())
    }

    fn send_chunk(&mut self, what: &str, chunk: &Message<'_>, end: u32) -> Result<()> {
        let mut heard = None;
        for _ in 0..TRIES {
            self.send(chunk)?;
            let is_its_ack =
                |reply: Message<'_>| ack_of(chunk.code())(reply).filter(|it| *it == end);
            heard = self.listen(chunk.code(), Duration::ZERO, is_its_ack)?;
            if !matches!(
                heard,
                None | Some(Err(Refusal(Reason::BadChecksum | Reason::Malformed, _)))
            ) {
                break;
            }
        }
        self.accepted(what, Ok(heard)).map(drop)
    }

    /// The content of the entry at `index` of its list.
    pub fn download(
        &mut self,
        entry: &Entry,
        index: usize,
        progress: Progress<'_>,
    ) -> Result<Asset> {
        let (what, mut stored) = (quoted(&entry.name), Vec::new());
        let size = (entry.size as usize).min(stomprack_files::midi::MAX_BYTES as usize);
        while stored.len() < size {
            progress(&what, stored.len(), size);
            let (kind, index, wanted) = (wire_kind(entry.kind), index as u16, stored.len() as u32);
            let request = Message::RequestAssetChunk {
                kind,
                index,
                offset: wanted,
            };
            let chunk: Vec<u8> = self.ask(&what, &request, |reply| match reply {
                Message::AssetChunk { offset, data, .. } if offset == wanted => {
                    Some(data.iter().collect())
                }
                _ => None,
            })?;
            if chunk.is_empty() {
                break;
            }
            stored.extend(chunk);
        }
        let asset = Asset {
            kind: entry.kind,
            name: entry.name,
            stored: stored.into(),
        };
        match asset.checksum() == entry.checksum {
            true => Ok(asset),
            false => Err(self.fault(format_args!(
                "{what} is damaged; upload it again, or erase it"
            ))),
        }
    }

    /// What `patch` plays, as far as the pedal has it and `library` lacks it.
    pub fn download_for(
        &mut self,
        patch: &Patch,
        library: &Library,
        progress: Progress<'_>,
    ) -> Result<Vec<Asset>> {
        let named = patch
            .slots
            .iter()
            .filter_map(|slot| slot.asset_kind().zip(slot.asset));
        let mut assets: Vec<Asset> = Vec::new();
        for (kind, wanted) in
            named.filter(|(kind, it)| library.stored(*kind, it.checksum).is_none())
        {
            let catalogue = self.catalogue()?;
            let Some(index) = catalogue.find(kind, &wanted) else {
                self.warnings
                    .push(format!("{} is not on the pedal", quoted(&wanted.name)));
                continue;
            };
            let entry = catalogue.entries(kind)[index];
            if assets.iter().all(|it| it.checksum() != entry.checksum) {
                assets.push(self.download(&entry, index, progress)?);
            }
        }
        Ok(assets)
    }

    /// Removes the entry at `index` of its list.
    pub fn erase_asset(&mut self, entry: &Entry, index: usize) -> Result<()> {
        let (kind, index) = (wire_kind(entry.kind), index as u16);
        let what = format_args!("to erase {}", quoted(&entry.name));
        self.command(what, &Message::EraseAsset { kind, index })
            .map(drop)
    }

    /// Uploads what `patch` needs and the pedal lacks, and gives the patch as the pedal will hold it.
    pub(super) fn provide(
        &mut self,
        patch: &Patch,
        library: &Library,
        progress: Progress<'_>,
    ) -> Result<Patch> {
        let (mut patch, mut catalogue) = (*patch, self.catalogue()?);
        for (index, slot) in SlotIndex::all().zip(&mut patch.slots) {
            let Some((kind, AssetRef { checksum, name })) = slot.asset_kind().zip(slot.asset)
            else {
                continue;
            };
            let Some(stored) = library.stored(kind, checksum) else {
                continue;
            };
            let mut asset = Asset { kind, name, stored };
            let is_too_large =
                asset.costs().map(|it| it.with(slot.options)) == Some(Costs::DESKTOP_ONLY);
            if let Some(cut) = self.fit(&asset, slot.options)? {
                (asset, slot.options.size) = (cut, None);
            }
            if is_too_large {
                slot.options.pedal_size = true;
                self.warnings.push(format!(
                    "slot {index} plays {} at the pedal's size; set pedal_size to hear that on the desktop",
                    quoted(&name)
                ));
            }
            let checksum = asset.checksum();
            if catalogue
                .entries(kind)
                .iter()
                .all(|it| it.checksum != checksum)
            {
                asset.name = unused_name(name, catalogue.entries(kind));
                self.send_asset(&asset, progress)?;
                catalogue = self.catalogue()?;
            }
            slot.asset = Some(AssetRef { checksum, name });
        }
        patch
            .slots
            .iter_mut()
            .for_each(|slot| slot.resolve(&catalogue));
        Ok(patch)
    }
}

/// A patch must not replace another's model just because both files are called `model.nam`.
fn unused_name(name: Name, entries: &[Entry]) -> Name {
    let stem = &name[..name.floor_char_boundary(Name::MAX_BYTES - 4)];
    let numbered = (2..=Catalogue::CAPACITY).map(|it| Name::truncated(&format!("{stem} {it}")));
    let mut names = [name].into_iter().chain(numbered);
    let unused = names.find(|name| entries.iter().all(|entry| entry.name != *name));
    unused.unwrap_or(name)
}
