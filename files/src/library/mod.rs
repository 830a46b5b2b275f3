//! The amp models and impulse responses at hand, and the loaders that make engines of them.

mod loader;
mod resampled;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stomprack_dsp::{Asset, AssetKind, Engine, Loader};
use stomprack_pedal::{AssetRef, Catalogue, Entry, assets};
use stomprack_simd::Width;

use crate::{Error, Kind, Result, ir, model};

struct Item {
    entry: Entry,
    stored: Arc<[u8]>,
    path: Mutex<Option<PathBuf>>,
}

/// A shared handle to the factory content and all that has been added. Keep it off the audio thread.
///
/// It holds [`Catalogue::CAPACITY`] of each kind. After that, a new one takes the place of the
/// oldest that no slot has loaded.
#[derive(Clone)]
pub struct Library {
    items: Arc<Mutex<Vec<Arc<Item>>>>,
    width: Width,
}

impl Default for Library {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Library {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Library of {}", lock(&self.items).len())
    }
}

/// No panic can leave these values half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Library {
    /// The factory models and cabinets.
    pub fn new() -> Self {
        let library = Self {
            items: Arc::default(),
            width: Width::best(),
        };
        for (kind, name, stored) in assets::factory() {
            let mut entry =
                assets::entry(kind, name, stored).expect("tests load all factory content");
            entry.factory = true;
            library.insert(entry, stored);
        }
        library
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

    /// The lists as they are now. A pedal needs them again after each addition.
    pub fn catalogue(&self) -> Catalogue {
        let mut catalogue = Catalogue::default();
        for item in lock(&self.items).iter() {
            catalogue.add(item.entry);
        }
        catalogue
    }

    /// Reads a model or impulse response, and names it after its file.
    pub fn add_file(&self, kind: AssetKind, path: &Path) -> Result<AssetRef> {
        Ok(self.add_file_with_warnings(kind, path)?.0)
    }

    /// As [`add_file`](Self::add_file), with the faults that did not stop the reading.
    pub fn add_file_with_warnings(
        &self,
        kind: AssetKind,
        path: &Path,
    ) -> Result<(AssetRef, Vec<Error>)> {
        let (stored, warnings) = match kind {
            AssetKind::Model => (model::read(path)?.model.to_bytes(), Vec::new()),
            AssetKind::Ir => {
                ir::load(path).map(|loaded| (loaded.ir.to_bytes(), loaded.warnings))?
            }
        };
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let entry = assets::entry(kind, &name, &stored).map_err(|cause| Error::new(path, cause))?;
        let item = self.insert(entry, &stored);
        *lock(&item.path) = std::path::absolute(path).ok();
        Ok((item.entry.reference(), warnings))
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
        if let Some(known) = self.item(entry.kind, entry.checksum) {
            return known;
        }
        let mut items = lock(&self.items);
        let is_alike = |item: &Arc<Item>| item.entry.kind == entry.kind;
        let is_spare = |item: &Arc<Item>| !item.entry.factory && Arc::strong_count(item) == 1;
        if items.iter().filter(|item| is_alike(item)).count() >= Catalogue::CAPACITY
            && let Some(oldest) = items
                .iter()
                .position(|item| is_alike(item) && is_spare(item))
        {
            items.remove(oldest);
        }
        let item = Arc::new(Item {
            entry,
            stored: stored.into(),
            path: Mutex::default(),
        });
        items.push(item.clone());
        item
    }

    fn item(&self, kind: AssetKind, checksum: u32) -> Option<Arc<Item>> {
        let is_it = |item: &&Arc<Item>| (item.entry.kind, item.entry.checksum) == (kind, checksum);
        lock(&self.items).iter().find(is_it).cloned()
    }

    /// The stored form of an entry.
    pub fn stored(&self, kind: AssetKind, checksum: u32) -> Option<Arc<[u8]>> {
        Some(self.item(kind, checksum)?.stored.clone())
    }

    /// The file that an entry was last read from.
    pub fn path(&self, kind: AssetKind, checksum: u32) -> Option<PathBuf> {
        lock(&self.item(kind, checksum)?.path).clone()
    }

    /// A loader that does the work when asked, so that a render repeats to the bit. It allocates.
    pub fn inline_loader(&self) -> Box<dyn Loader> {
        Box::new(loader::Inline::new(self.clone()))
    }

    /// A loader for the audio thread, with a thread of its own that ends when it is dropped.
    pub fn background_loader(&self) -> Box<dyn Loader> {
        loader::Background::start(self.clone())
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
