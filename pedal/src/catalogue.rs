//! The list of amp models and impulse responses that a pedal can choose from.

use alloc::boxed::Box;

use stomprack_dsp::{AssetKind, AssetOptions};

use crate::{AssetRef, Name};

/// What a model or impulse response takes of the pedal, in Cortex-M7 instructions a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Costs {
    sizes: [u32; Self::MAX_SIZES],
    count: u8,
    pedal: u8,
}

impl Costs {
    /// The cost of something that the pedal cannot play at all.
    pub const DESKTOP_ONLY: u32 = u32::MAX;
    const MAX_SIZES: usize = 8;

    /// One cost for each size, smallest first, of which the pedal plays size `pedal`.
    pub fn new(sizes: &[u32], pedal: usize) -> Self {
        let count = sizes.len().min(Self::MAX_SIZES);
        let mut kept = [sizes.last().copied().unwrap_or(0); Self::MAX_SIZES];
        let smaller = count.saturating_sub(1);
        kept[..smaller].copy_from_slice(&sizes[..smaller]);
        Self {
            sizes: kept,
            count: count as u8,
            pedal: pedal.min(smaller) as u8,
        }
    }

    /// How many sizes there are.
    pub fn size_count(&self) -> usize {
        self.count.into()
    }

    /// The cost when prepared with `options`.
    pub fn with(&self, options: AssetOptions) -> u32 {
        let largest = match options.pedal_size {
            true => self.pedal,
            false => Self::MAX_SIZES as u8 - 1,
        };
        self.sizes[usize::from(options.size.unwrap_or(u8::MAX).min(largest))]
    }
}

/// One model or impulse response.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Which library it is in.
    pub kind: AssetKind,
    /// As shown to people.
    pub name: Name,
    /// The CRC-32 of its stored form.
    pub checksum: u32,
    /// The length of its stored form, in bytes.
    pub size: u32,
    /// Whether it comes with Stomprack.
    pub factory: bool,
    /// What it takes of the pedal.
    pub costs: Costs,
}

impl Entry {
    /// An entry that is not factory content.
    pub fn new(kind: AssetKind, name: &str, checksum: u32, size: u32, costs: Costs) -> Self {
        Self {
            kind,
            name: Name::truncated(name),
            checksum,
            size,
            factory: false,
            costs,
        }
    }

    /// How a patch names it.
    pub fn reference(&self) -> AssetRef {
        AssetRef {
            checksum: self.checksum,
            name: self.name,
        }
    }
}

/// The two libraries, without their content. The wire protocol chooses an entry by its index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Catalogue {
    lists: [Box<heapless::Vec<Entry, { Self::CAPACITY }>>; 2],
}

impl Catalogue {
    /// The most entries of each kind: an index is one data byte.
    pub const CAPACITY: usize = 128;

    /// The entries of one kind, in order.
    pub fn entries(&self, kind: AssetKind) -> &[Entry] {
        &self.lists[kind as usize]
    }

    /// Adds `entry` unless its content is there already, and gives its index, or `None` if the
    /// list is full. It does not allocate.
    pub fn add(&mut self, entry: Entry) -> Option<usize> {
        let list = &mut self.lists[entry.kind as usize];
        let known = list.iter().position(|old| old.checksum == entry.checksum);
        known.or_else(|| list.push(entry).ok().map(|()| list.len() - 1))
    }

    /// Removes an entry. Those after it move up.
    pub fn remove(&mut self, kind: AssetKind, index: usize) -> Option<Entry> {
        let list = &mut self.lists[kind as usize];
        (index < list.len()).then(|| list.remove(index))
    }

    /// The entry that a wire value chooses. Past the end, that is the last.
    pub fn at(&self, kind: AssetKind, index: usize) -> Option<&Entry> {
        let entries = self.entries(kind);
        entries.get(index).or(entries.last())
    }

    /// The index of the entry with this content, or failing that of the newest with this name.
    pub fn find(&self, kind: AssetKind, wanted: &AssetRef) -> Option<usize> {
        let entries = || self.entries(kind).iter();
        let by_content = entries().position(|entry| entry.checksum == wanted.checksum);
        by_content.or_else(|| entries().rposition(|entry| entry.name == wanted.name))
    }
}
