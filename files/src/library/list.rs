//! What a library has in memory, which of that a pedal is offered, and what may be dropped.

use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::{Arc, Weak};

use stomprack_dsp::AssetKind;
use stomprack_pedal::{AssetRef, Catalogue, Entry, Slot};

use super::{Item, Key};

/// The file that a model or impulse response came from, or should be in.
#[derive(Clone)]
pub struct Origin {
    pub path: PathBuf,
    /// False for a file that has never been read, whose checksum is only a stand-in.
    pub has_checksum: bool,
}

struct Row {
    item: Arc<Item>,
    last_used: u64,
}

#[derive(Default)]
pub struct List {
    /// Oldest first, since the wire chooses an entry by its index.
    rows: Vec<Row>,
    holds: Vec<Weak<[Key]>>,
    /// Nothing is dropped while this is shared.
    hold_on_everything: Arc<()>,
    /// They outlast their rows, so that what comes back from the store still has its path.
    origins: Vec<(Key, Origin)>,
    clock: u64,
    catalogue: Catalogue,
    revision: u64,
}

impl List {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    fn items(&self) -> impl DoubleEndedIterator<Item = &Arc<Item>> {
        self.rows.iter().map(|row| &row.item)
    }

    pub fn get(&self, key: Key) -> Option<&Arc<Item>> {
        self.items().find(|item| item.key() == key)
    }

    /// As a pedal finds it: by content, or failing that the newest of that name.
    pub fn find(&self, kind: AssetKind, wanted: &AssetRef) -> Option<&Arc<Item>> {
        let is_namesake =
            |item: &&Arc<Item>| item.entry.kind == kind && item.entry.name == wanted.name;
        self.get(Key::new(kind, wanted.checksum))
            .or_else(|| self.items().rfind(is_namesake))
    }

    /// What `slot` plays, whether it names that or gives an index.
    pub fn played_by(&self, slot: &Slot) -> Option<&Arc<Item>> {
        let wanted = match slot.asset {
            Some(asset) => asset,
            None => slot.entry(&self.catalogue)?.reference(),
        };
        self.find(slot.asset_kind()?, &wanted)
    }

    /// Adds an entry unless its content is there already, and gives the one that is in the list.
    pub fn insert(&mut self, entry: Entry, stored: &[u8]) -> Arc<Item> {
        let key = Key::new(entry.kind, entry.checksum);
        let item = match self.get(key) {
            Some(known) => known.clone(),
            None => {
                self.make_room(entry.kind);
                let stored = stored.into();
                let item = Arc::new(Item { entry, stored });
                self.rows.push(Row {
                    item: item.clone(),
                    last_used: 0,
                });
                item
            }
        };
        self.mark_used(key);
        self.update_catalogue();
        item
    }

    /// Keeps `keys` for as long as they live. The first is the last to leave the catalogue.
    pub fn hold(&mut self, keys: &Arc<[Key]>) {
        self.holds.retain(|hold| hold.strong_count() > 0);
        self.holds.push(Arc::downgrade(keys));
        for key in keys.iter().rev() {
            self.mark_used(*key);
        }
        self.update_catalogue();
    }

    pub fn hold_everything(&self) -> Arc<()> {
        self.hold_on_everything.clone()
    }

    pub fn origin(&self, key: Key) -> Option<&Origin> {
        let found = self.origins.iter().find(|(known, _)| *known == key);
        found.map(|(_, origin)| origin)
    }

    pub fn set_origin(&mut self, key: Key, origin: Origin) {
        self.origins.retain(|(known, _)| *known != key);
        self.origins.push((key, origin));
    }

    fn mark_used(&mut self, key: Key) {
        self.clock += 1;
        if let Some(row) = self.rows.iter_mut().find(|row| row.item.key() == key) {
            row.last_used = self.clock;
        }
    }

    fn rows_of(&self, kind: AssetKind) -> impl Iterator<Item = &Row> {
        self.rows
            .iter()
            .filter(move |row| row.item.entry.kind == kind)
    }

    /// Drops what has gone unused for longest. If all is in use, the list outgrows the catalogue.
    fn make_room(&mut self, kind: AssetKind) {
        if Arc::strong_count(&self.hold_on_everything) > 1 {
            return;
        }
        let holds: Vec<_> = self.holds.iter().filter_map(Weak::upgrade).collect();
        let is_spare = |row: &&Row| {
            // A loader shares the item that each of its slots plays.
            let is_loaded = Arc::strong_count(&row.item) > 1;
            let is_held = holds.iter().any(|keys| keys.contains(&row.item.key()));
            !(row.item.entry.factory || is_loaded || is_held)
        };
        while self.rows_of(kind).count() >= Catalogue::CAPACITY {
            let spares = self.rows_of(kind).filter(is_spare);
            let Some(stalest) = spares.min_by_key(|row| row.last_used) else {
                return;
            };
            let key = stalest.item.key();
            self.rows.retain(|row| row.item.key() != key);
        }
    }

    fn update_catalogue(&mut self) {
        let mut catalogue = Catalogue::default();
        for kind in [AssetKind::Model, AssetKind::Ir] {
            let mut rows: Vec<_> = self.rows_of(kind).enumerate().collect();
            rows.sort_by_key(|(_, row)| Reverse((row.item.entry.factory, row.last_used)));
            rows.truncate(Catalogue::CAPACITY);
            rows.sort_by_key(|(place, _)| *place);
            for (_, row) in rows {
                catalogue.add(row.item.entry);
            }
        }
        if catalogue != self.catalogue {
            self.catalogue = catalogue;
            self.revision += 1;
        }
    }
}
