//! The models and impulse responses that patches name.

use std::path::Path;
use std::sync::Arc;

use stomprack_dsp::AssetKind;
use stomprack_pedal::{AssetRef, Entry, Patch, Slot};

use super::{Item, Key, Library, Missing, lock};
use crate::Error;

/// While this lives, its library drops nothing that the patches name.
#[derive(Clone, Debug, Default)]
#[must_use = "it holds nothing once it is dropped"]
pub struct Hold {
    _keys: Arc<[Key]>,
    _everything: Option<Arc<()>>,
}

fn slots_of<'a>(patches: impl IntoIterator<Item = &'a Patch>) -> impl Iterator<Item = &'a Slot> {
    patches.into_iter().flat_map(|patch| &patch.slots)
}

/// What the patches name, each once.
pub(crate) fn references<'a>(
    patches: impl IntoIterator<Item = &'a Patch>,
) -> Vec<(AssetKind, AssetRef)> {
    let mut references = Vec::new();
    for slot in slots_of(patches) {
        if let Some(reference) = slot.asset_kind().zip(slot.asset)
            && !references.contains(&reference)
        {
            references.push(reference);
        }
    }
    references
}

impl Library {
    /// Keeps what `patches` name in the library, now or once it is added, and fetches from the
    /// store what is not there. Give the playing patch first: if they name more than a catalogue
    /// has room for, it lists the first.
    pub fn hold<'a>(&self, patches: impl IntoIterator<Item = &'a Patch>) -> Hold {
        let references = references(patches);
        let mut list = self.list();
        let mut keys = Vec::new();
        for (kind, asset) in &references {
            keys.push(Key::new(*kind, asset.checksum));
            // A namesake may stand in for it.
            keys.extend(list.find(*kind, asset).map(|item| item.key()));
        }
        let keys = keys.into();
        list.hold(&keys);
        drop(list);

        for (kind, asset) in &references {
            self.fetch(*kind, asset);
        }
        // What was fetched counts as the newest, so put the order right.
        self.list().hold(&keys);
        Hold {
            _keys: keys,
            _everything: None,
        }
    }

    /// Keeps all that is added, for as long as it takes to learn which patches need it.
    pub fn hold_everything(&self) -> Hold {
        Hold {
            _keys: Arc::default(),
            _everything: Some(self.list().hold_everything()),
        }
    }

    /// Makes each slot name what it plays. A patch that came by SysEx may know a file only by its
    /// name or its index, and neither means the same in another library.
    pub fn resolve(&self, patch: &mut Patch) {
        let list = self.list();
        for slot in &mut patch.slots {
            // What the catalogue has no room for must not give way to a namesake that it lists.
            let listed = slot.entry(list.catalogue()).map(|entry| entry.checksum);
            let played = list.played_by(slot).map(|item| item.entry.checksum);
            if listed == played {
                slot.resolve(list.catalogue());
            }
        }
    }

    /// A warning for each file of `patch` that is missing, but has a namesake to play in its place.
    pub fn stand_ins(&self, patch: &Patch) -> Vec<String> {
        let references = references([patch]).into_iter();
        references
            .filter_map(|(kind, asset)| self.stand_in(kind, asset))
            .collect()
    }

    pub(crate) fn stand_in(&self, kind: AssetKind, asset: AssetRef) -> Option<String> {
        let played = self.list().find(kind, &asset)?.entry;
        let name = asset.name;
        (played.checksum != asset.checksum)
            .then(|| format!("`{name}` is missing, so another of that name plays"))
    }

    fn items_in_use<'a>(&self, patches: impl IntoIterator<Item = &'a Patch>) -> Vec<Arc<Item>> {
        let list = self.list();
        let mut items: Vec<Arc<Item>> = Vec::new();
        for item in slots_of(patches).filter_map(|slot| list.played_by(slot)) {
            if !item.entry.factory && !items.iter().any(|known| known.key() == item.key()) {
                items.push(item.clone());
            }
        }
        items
    }

    /// Each file of the user's that `patches` play, once, with its stored form.
    pub fn used<'a>(
        &self,
        patches: impl IntoIterator<Item = &'a Patch>,
    ) -> Vec<(Entry, Arc<[u8]>)> {
        let items = self.items_in_use(patches).into_iter();
        items
            .map(|item| (item.entry, item.stored.clone()))
            .collect()
    }

    /// Makes sure that the store has what `patches` play, before they are saved. It may have been
    /// full or been emptied since they were loaded.
    pub fn keep_copies<'a>(&self, patches: impl IntoIterator<Item = &'a Patch>) {
        let Some(store) = self.store() else {
            return;
        };
        for item in self.items_in_use(patches) {
            if !store.has(item.key(), item.stored.len()) {
                self.keep_copy(&item.entry, &item.stored);
            }
        }
    }

    /// Warns, however often it has before, if `patch` was saved at `path` with no way to find a file.
    pub(crate) fn warn_of_uncopied(&self, patch: &Patch, path: &Path) {
        let Some(store) = self.store() else {
            return;
        };
        for item in self.items_in_use([patch]) {
            let origin = self.origin(item.key());
            let has_original = origin.is_some_and(|origin| origin.path.is_file());
            if !has_original && !store.has(item.key(), item.stored.len()) {
                let cause = format!(
                    "is saved without `{}`, since {} cannot be written; export the sound to keep it",
                    item.entry.name,
                    store.folder().display()
                );
                lock(&self.shared.warnings)
                    .all
                    .push(Error::new(path, cause));
            }
        }
    }

    /// What `patches` name that is not in the library, each once. Its slots play dry.
    pub fn missing<'a>(&self, patches: impl IntoIterator<Item = &'a Patch>) -> Vec<Missing> {
        let references = references(patches).into_iter();
        references
            .filter_map(|(kind, asset)| self.as_missing(kind, asset))
            .collect()
    }

    /// `None` if `asset` is in the library.
    pub(crate) fn as_missing(&self, kind: AssetKind, asset: AssetRef) -> Option<Missing> {
        let list = self.list();
        if list.find(kind, &asset).is_some() {
            return None;
        }
        let origin = list.origin(Key::new(kind, asset.checksum));
        let path = origin.map(|origin| origin.path.clone());
        Some(Missing { kind, asset, path })
    }
}
