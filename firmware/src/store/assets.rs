//! Uploaded models and impulse responses. The content goes to free sectors, and then its record.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use stomprack_dsp::AssetKind;
use stomprack_pedal::{Name, dsp_kind, wire_kind};
use stomprack_sysex::pedal as wire;

use super::{ASSETS, Contents, Error, Store, pages};
use crate::{Flash, SECTOR};

const LARGEST: u32 = stomprack_pedal::assets::PEDAL_STORED_BYTES as u32;

/// What the flash says of a model or impulse response.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// Which library it is in.
    pub kind: AssetKind,
    /// As shown to people.
    pub name: Name,
    /// The CRC-32 of its content.
    pub checksum: u32,
    /// In bytes.
    pub size: u32,
}

/// Stored as `order`, `address`, size and checksum, each of 32 bits, then the kind and the name.
#[derive(Clone, Copy)]
pub(super) struct Record {
    key: u16,
    /// Higher for a later upload.
    order: u32,
    address: u32,
    label: Label,
}

impl Record {
    fn parse(key: u16, bytes: &[u8]) -> Option<Self> {
        let (numbers, [kind, name @ ..]) = bytes.split_first_chunk::<16>()? else {
            return None;
        };
        let [order, address, size, checksum] =
            core::array::from_fn(|index| u32::from_le_bytes(numbers.as_chunks().0[index]));
        let label = Label {
            kind: dsp_kind(wire::AssetKind::from_byte(*kind)?),
            name: Name::new(str::from_utf8(name).ok()?)?,
            checksum,
            size,
        };
        (size <= LARGEST).then_some(Self {
            key,
            order,
            address,
            label,
        })
    }

    fn to_bytes(self) -> Vec<u8> {
        let Label { size, checksum, .. } = self.label;
        let numbers = [self.order, self.address, size, checksum].map(u32::to_le_bytes);
        let kind = [wire_kind(self.label.kind).byte()];
        [numbers.as_flattened(), &kind, self.label.name.as_bytes()].concat()
    }

    fn end(&self) -> u32 {
        self.address + self.label.size.next_multiple_of(SECTOR)
    }
}

/// A record that points outside `room` counts as missing, so that no upload is placed by it.
pub(super) fn records(contents: &Contents, room: Range<u32>) -> Vec<Record> {
    let mut records: Vec<Record> = Vec::new();
    let found = contents.0.range(ASSETS);
    let found = found.filter_map(|(key, bytes)| Record::parse(*key, bytes));
    let is_inside = |it: &Record| {
        it.address.is_multiple_of(SECTOR) && room.contains(&it.address) && it.end() <= room.end
    };
    for record in found.filter(is_inside) {
        let place = records.partition_point(|it| it.order < record.order);
        records.insert(place, record);
    }
    records
}

impl<F: Flash> Store<F> {
    /// The uploads, oldest first.
    pub fn assets(&self) -> Vec<Label> {
        self.assets.iter().map(|record| record.label).collect()
    }

    fn find(&self, kind: AssetKind, checksum: u32) -> Result<Record, Error> {
        let mut records = self.assets.iter().copied();
        let found = records.find(|it| (it.label.kind, it.label.checksum) == (kind, checksum));
        found.ok_or(Error::Damaged)
    }

    /// All of an upload, checked.
    pub fn read_asset(&mut self, kind: AssetKind, checksum: u32) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; self.find(kind, checksum)?.label.size as usize];
        self.read_part(kind, checksum, 0, &mut bytes)?;
        match crc32fast::hash(&bytes) == checksum {
            true => Ok(bytes),
            false => Err(Error::Damaged),
        }
    }

    pub(crate) fn read_part(
        &mut self,
        kind: AssetKind,
        checksum: u32,
        offset: u32,
        bytes: &mut [u8],
    ) -> Result<(), Error> {
        let address = self.find(kind, checksum)?.address + offset;
        Ok(self.flash().read(address, bytes)?)
    }

    /// Stores `bytes`, in place of the upload with the checksum `replaced` if that is given.
    pub fn save_asset(
        &mut self,
        kind: AssetKind,
        name: Name,
        bytes: &[u8],
        replaced: Option<u32>,
    ) -> Result<(), Error> {
        let size = u32::try_from(bytes.len()).ok();
        let size = size.filter(|it| *it <= LARGEST).ok_or(Error::Full)?;
        let is_free = |key: &u16| self.assets.iter().all(|it| it.key != *key);
        let key = match replaced {
            Some(checksum) => self.find(kind, checksum)?.key,
            None => { ASSETS }.find(is_free).ok_or(Error::Full)?,
        };
        let record = Record {
            key,
            order: self
                .assets
                .last()
                .map_or(0, |it| it.order.saturating_add(1)),
            address: self.room_for(size).ok_or(Error::Full)?,
            label: Label {
                kind,
                name,
                checksum: crc32fast::hash(bytes),
                size,
            },
        };
        pages::clear(self.flash(), record.address..record.end())?;
        pages::write(self.flash(), record.address, bytes)?;
        self.put(key, &record.to_bytes())?;
        self.assets.retain(|it| it.key != key);
        self.assets.push(record);
        Ok(())
    }

    /// Forgets an upload, which frees its sectors.
    pub fn erase_asset(&mut self, kind: AssetKind, checksum: u32) -> Result<(), Error> {
        let key = self.find(kind, checksum)?.key;
        self.put(key, &[])?;
        self.assets.retain(|it| it.key != key);
        Ok(())
    }

    /// The lowest address with `size` free bytes after it.
    fn room_for(&mut self, size: u32) -> Option<u32> {
        let limit = self.flash().size().checked_sub(size)?;
        let is_free = |start: &u32| {
            let is_clear_of = |it: &Record| it.end() <= *start || start + size <= it.address;
            *start <= limit && self.assets.iter().all(is_clear_of)
        };
        let starts = self.assets.iter().map(Record::end);
        starts.chain([self.assets_start]).filter(is_free).min()
    }
}
