//! The amp models and impulse responses at hand, and the loaders that make engines of them.

mod in_use;
mod list;
mod loader;
mod missing;
mod originals;
mod resampled;
mod store;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stomprack_dsp::{Asset, AssetKind, Engine};
use stomprack_pedal::{AssetRef, Catalogue, Entry, Name, assets};
use stomprack_simd::Width;

pub use in_use::Hold;
pub(crate) use in_use::references;
use list::{List, Origin};
pub use loader::wait_until_ready;
pub use missing::{Found, Missing};
pub use originals::Followed;
pub use store::Store;
pub(crate) use store::{extension_of, write_in_new_folder};

use crate::paths::resolved;
use crate::{Error, Kind, Result, ir, model};

/// Tells one model or impulse response from all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    kind: AssetKind,
    checksum: u32,
}

impl Key {
    pub(crate) fn new(kind: AssetKind, checksum: u32) -> Self {
        Self { kind, checksum }
    }
}

struct Item {
    entry: Entry,
    stored: Arc<[u8]>,
}

impl Item {
    fn key(&self) -> Key {
        Key::new(self.entry.kind, self.entry.checksum)
    }
}

/// A file that has been read, and not yet added.
struct Original {
    entry: Entry,
    stored: Vec<u8>,
    warnings: Vec<Error>,
}

impl Original {
    fn read(kind: AssetKind, path: &Path) -> Result<Self> {
        let (stored, warnings) = match kind {
            AssetKind::Model => (model::read(path)?.model.to_bytes(), Vec::new()),
            AssetKind::Ir => {
                ir::load(path).map(|loaded| (loaded.ir.to_bytes(), loaded.warnings))?
            }
        };
        let entry = assets::entry(kind, &name_of(path), &stored);
        Ok(Self {
            entry: entry.map_err(|cause| Error::new(path, cause))?,
            stored,
            warnings,
        })
    }
}

fn name_of(path: &Path) -> Name {
    Name::truncated(&path.file_stem().unwrap_or_default().to_string_lossy())
}

/// The store's faults. Each is told once, or every autosave would repeat it.
#[derive(Default)]
struct Warnings {
    all: Vec<Error>,
    told: usize,
}

#[derive(Default)]
struct Shared {
    list: Mutex<List>,
    store: Option<Store>,
    warnings: Mutex<Warnings>,
}

/// A shared handle to the factory content and all that has been added. Keep it off the audio thread.
///
/// It has room for [`Catalogue::CAPACITY`] of each kind. After that, a new one takes the place of
/// the one that has gone unused for longest, but never of one that a slot has loaded or that is
/// [held](Self::hold).
#[derive(Clone)]
pub struct Library {
    shared: Arc<Shared>,
    width: Width,
    reads_files: bool,
}

impl Default for Library {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Library {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Library of {}", self.list().len())
    }
}

/// No panic can leave these values half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Library {
    /// The factory models and cabinets, with no store.
    pub fn new() -> Self {
        Self::start(None)
    }

    /// As [`new`](Self::new), but all that is added is copied to `store`, and found there again.
    pub fn with_store(store: Store) -> Self {
        Self::start(Some(store))
    }

    /// A library with the [user's store](Store::of_user), as a front end needs.
    pub fn for_user() -> Self {
        Self::with_store(Store::of_user())
    }

    fn start(store: Option<Store>) -> Self {
        let mut list = List::default();
        for (kind, name, stored) in assets::factory() {
            let mut entry =
                assets::entry(kind, name, stored).expect("tests load all factory content");
            entry.factory = true;
            list.insert(entry, stored);
        }
        let shared = Shared {
            list: Mutex::new(list),
            store,
            ..Shared::default()
        };
        Self {
            shared: Arc::new(shared),
            width: Width::best(),
            reads_files: true,
        }
    }

    /// The same library, for which a patch's files are only noted, and not read. A patch that is
    /// read and written with it keeps its references as they were.
    pub fn without_files(&self) -> Self {
        Self {
            reads_files: false,
            ..self.clone()
        }
    }

    /// The same library, whose loaders compute with `width`.
    pub fn with_width(&self, width: Width) -> Self {
        Self {
            width,
            ..self.clone()
        }
    }

    /// Which list a file belongs in.
    pub fn kind_of(path: &Path) -> AssetKind {
        match Kind::of(path).unwrap_or(Kind::by_name(path)) {
            Kind::Model => AssetKind::Model,
            _ => AssetKind::Ir,
        }
    }

    fn list(&self) -> MutexGuard<'_, List> {
        lock(&self.shared.list)
    }

    fn store(&self) -> Option<&Store> {
        self.shared.store.as_ref()
    }

    /// The lists as they are now. A pedal needs them again after each addition.
    pub fn catalogue(&self) -> Catalogue {
        self.list().catalogue().clone()
    }

    /// A number that changes whenever the [`catalogue`](Self::catalogue) does.
    pub fn revision(&self) -> u64 {
        self.list().revision()
    }

    /// Reads a model or impulse response, and names it after its file.
    pub fn add_file(&self, kind: AssetKind, path: &Path) -> Result<AssetRef> {
        Ok(self.add_original(&Original::read(kind, path)?, path))
    }

    /// As [`add_file`](Self::add_file), with the faults that did not stop the reading.
    pub fn add_file_with_warnings(
        &self,
        kind: AssetKind,
        path: &Path,
    ) -> Result<(AssetRef, Vec<Error>)> {
        let original = Original::read(kind, path)?;
        let asset = self.add_original(&original, path);
        Ok((asset, [original.warnings, self.take_warnings()].concat()))
    }

    fn add_original(&self, original: &Original, path: &Path) -> AssetRef {
        let item = self.insert(original.entry, &original.stored);
        let path = resolved(path);
        if let Some(store) = self.store()
            && store.has(item.key(), item.stored.len())
            && let Err(fault) = store.note_original(item.key(), &path)
        {
            self.warn(fault);
        }
        let origin = Origin {
            path,
            has_checksum: true,
        };
        self.list().set_origin(item.key(), origin);
        item.entry.reference()
    }

    /// Adds a model or impulse response in its stored form, as saved state holds it.
    pub fn add_stored(
        &self,
        kind: AssetKind,
        name: &str,
        stored: &[u8],
    ) -> std::result::Result<AssetRef, assets::Error> {
        let entry = assets::entry(kind, name, stored)?;
        Ok(self.insert(entry, stored).entry.reference())
    }

    fn insert(&self, entry: Entry, stored: &[u8]) -> Arc<Item> {
        let item = self.list().insert(entry, stored);
        if !item.entry.factory {
            self.keep_copy(&entry, stored);
        }
        item
    }

    fn keep_copy(&self, entry: &Entry, stored: &[u8]) {
        if let Some(store) = self.store()
            && let Err(fault) = store.keep(Key::new(entry.kind, entry.checksum), stored)
        {
            let name = entry.name;
            self.warn(fault.with(format_args!(
                "no copy of `{name}` is kept, so keep its file or export the sound"
            )));
        }
    }

    /// The entry with the content of `wanted`, which is added from the store if need be.
    pub(crate) fn fetch(&self, kind: AssetKind, wanted: &AssetRef) -> Option<AssetRef> {
        if let Some(item) = self.item(kind, wanted.checksum) {
            return Some(item.entry.reference());
        }
        let copy = self.store()?.read(Key::new(kind, wanted.checksum));
        let stored = copy.map_err(|fault| self.warn(fault)).ok()??;
        let entry = assets::entry(kind, &wanted.name, &stored).ok()?;
        Some(self.list().insert(entry, &stored).entry.reference())
    }

    fn warn(&self, fault: Error) {
        let mut warnings = lock(&self.shared.warnings);
        if !warnings.all.contains(&fault) {
            warnings.all.push(fault);
        }
    }

    /// What has gone wrong with the store since the last call: a copy is damaged, or could not be
    /// written. None of it stops a sound from playing.
    pub fn take_warnings(&self) -> Vec<Error> {
        let mut warnings = lock(&self.shared.warnings);
        let untold = warnings.all[warnings.told..].to_vec();
        warnings.told = warnings.all.len();
        untold
    }

    fn item(&self, kind: AssetKind, checksum: u32) -> Option<Arc<Item>> {
        self.list().get(Key::new(kind, checksum)).cloned()
    }

    pub(crate) fn factory_name(&self, kind: AssetKind, checksum: u32) -> Option<Name> {
        let entry = self.item(kind, checksum)?.entry;
        entry.factory.then_some(entry.name)
    }

    pub(crate) fn origin(&self, key: Key) -> Option<Origin> {
        self.list().origin(key).cloned()
    }

    /// The stored form of an entry.
    pub fn stored(&self, kind: AssetKind, checksum: u32) -> Option<Arc<[u8]>> {
        Some(self.item(kind, checksum)?.stored.clone())
    }

    /// The file that an entry was last read from.
    pub fn path(&self, kind: AssetKind, checksum: u32) -> Option<PathBuf> {
        let key = self.item(kind, checksum)?.key();
        Some(self.origin(key)?.path)
    }

    fn engine(&self, item: &Item, asset: Asset) -> Option<Box<dyn Engine>> {
        match assets::engine(asset.kind, &item.stored, asset.options, self.width) {
            Err(assets::Error::Rate(_)) => {
                resampled::engine(&item.stored, asset.options, self.width)
            }
            other => other.ok(),
        }
    }
}
