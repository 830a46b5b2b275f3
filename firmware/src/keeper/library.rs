//! The factory's models and impulse responses and the uploaded ones, as one list.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use stomprack_dsp::{AssetKind, AssetOptions};
use stomprack_pedal::{Catalogue, Costs, Entry, Patch, assets};
use stomprack_sysex::pedal::Reason;

use super::RefusalReply;
use crate::Flash;
use crate::queues::Change;
use crate::store::{Error, Store};

/// A model or impulse response that is part of the firmware.
struct FactoryAsset {
    kind: AssetKind,
    checksum: u32,
    stored: &'static [u8],
}

pub struct AssetLibrary<F: Flash> {
    store: Result<Store<F>, Error>,
    /// The player's is kept the same as this one.
    catalogue: Catalogue,
    factory: Vec<FactoryAsset>,
}

impl<F: Flash> AssetLibrary<F> {
    pub fn new(mut store: Result<Store<F>, Error>, pack: &'static [u8]) -> Self {
        let mut catalogue = Catalogue::default();
        let mut factory = Vec::new();
        for (kind, name, stored) in crate::factory::unpack(pack) {
            if let Ok(mut entry) = assets::entry(kind, name, stored) {
                entry.factory = true;
                catalogue.add(entry);
                factory.push(FactoryAsset {
                    kind,
                    checksum: entry.checksum,
                    stored,
                });
            }
        }
        if let Ok(store) = &mut store {
            for label in store.assets() {
                let stored = store.read_asset(label.kind, label.checksum).ok();
                let entry =
                    stored.and_then(|bytes| assets::entry(label.kind, &label.name, &bytes).ok());
                // A damaged one is listed, so that it can be erased or sent again, but never plays.
                catalogue.add(entry.unwrap_or_else(|| {
                    let costs = Costs::new(&[Costs::DESKTOP_ONLY], 0);
                    Entry::new(label.kind, &label.name, label.checksum, label.size, costs)
                }));
            }
        }
        Self {
            store,
            catalogue,
            factory,
        }
    }

    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    pub fn store(&mut self) -> Result<&mut Store<F>, Error> {
        self.store.as_mut().map_err(|error| *error)
    }

    fn built_in(&self, kind: AssetKind, checksum: u32) -> Option<&'static [u8]> {
        let mut factory = self.factory.iter();
        let found = factory.find(|asset| asset.kind == kind && asset.checksum == checksum);
        found.map(|asset| asset.stored)
    }

    pub fn read(&mut self, kind: AssetKind, checksum: u32) -> Result<Cow<'static, [u8]>, Error> {
        match self.built_in(kind, checksum) {
            Some(stored) => Ok(stored.into()),
            None => Ok(self.store()?.read_asset(kind, checksum)?.into()),
        }
    }

    fn entry(&self, kind: AssetKind, index: usize) -> Result<Entry, RefusalReply> {
        let entry = self.catalogue.entries(kind).get(index).copied();
        entry.ok_or_else(|| RefusalReply::new(Reason::NotFound, "there is no such model or IR"))
    }

    /// As much from `offset` on as there is and `room` holds.
    pub fn read_part<'a>(
        &mut self,
        kind: AssetKind,
        index: usize,
        offset: u32,
        room: &'a mut [u8],
    ) -> Result<&'a [u8], RefusalReply> {
        let entry = self.entry(kind, index)?;
        let Some(left) = entry.size.checked_sub(offset) else {
            let text = format_args!("it has only {} bytes", entry.size);
            return Err(RefusalReply::new(Reason::OutOfRange, text));
        };
        let length = room.len().min(left as usize);
        let part = &mut room[..length];
        match self.built_in(kind, entry.checksum) {
            Some(stored) => part.copy_from_slice(&stored[offset as usize..][..length]),
            None => self
                .store()?
                .read_part(kind, entry.checksum, offset, part)?,
        }
        Ok(part)
    }

    /// Stores an upload in place of any of the same name, and gives its index.
    pub fn add(
        &mut self,
        entry: Entry,
        stored: &[u8],
        playing: &Patch,
    ) -> Result<(u32, Option<Change>), RefusalReply> {
        check_cost(&entry)?;
        let entries = self.catalogue.entries(entry.kind);
        let twin = entries
            .iter()
            .position(|other| other.checksum == entry.checksum);
        let namesake = || {
            let mut entries = entries.iter();
            entries.position(|other| !other.factory && other.name == entry.name)
        };
        let old = twin.or_else(namesake).map(|index| (index, entries[index]));
        if let Some(index) = twin
            && self.read(entry.kind, entry.checksum).is_ok()
        {
            return Ok((index as u32, None));
        }

        let change = Change {
            remove: old.map(|(index, _)| (entry.kind, index)),
            add: Some(entry),
        };
        let mut catalogue = self.catalogue.clone();
        let index = change.apply(&mut catalogue).ok_or(Error::Full)?;
        if let Err(misfit) = playing.fit(&catalogue) {
            let text = format_args!("the patch that is playing uses it, and then {misfit}");
            return Err(RefusalReply::new(Reason::DoesNotFit, text));
        }
        let replaced = old.map(|(_, old)| old.checksum);
        self.store()?
            .save_asset(entry.kind, entry.name, stored, replaced)?;
        self.catalogue = catalogue;
        Ok((index as u32, Some(change)))
    }

    pub fn erase(
        &mut self,
        kind: AssetKind,
        index: usize,
        playing: &Patch,
    ) -> Result<Change, RefusalReply> {
        let entry = self.entry(kind, index)?;
        if entry.factory {
            return Err(RefusalReply::new(
                Reason::ReadOnly,
                "it is part of the firmware",
            ));
        }
        let mut slots = playing.slots.iter();
        if slots.any(|slot| slot.entry(&self.catalogue) == Some(&entry)) {
            let text = "the patch that is playing uses it";
            return Err(RefusalReply::new(Reason::ReadOnly, text));
        }
        self.store()?.erase_asset(kind, entry.checksum)?;
        let change = Change {
            remove: Some((kind, index)),
            add: None,
        };
        change.apply(&mut self.catalogue);
        Ok(change)
    }
}

/// Refuses what no patch could play.
fn check_cost(entry: &Entry) -> Result<(), RefusalReply> {
    let mut options = AssetOptions::default();
    options.pedal_size = true;
    if entry.costs.with(options) == Costs::DESKTOP_ONLY {
        let text = "it needs more processor or memory than the pedal has, or another rate";
        return Err(RefusalReply::new(Reason::DoesNotFit, text));
    }
    Ok(())
}
