//! Keeps the models and impulse responses that a pedal names in its library, and its catalogue fresh.

use std::sync::Arc;

use stomprack_dsp::graph::SLOTS;
use stomprack_files::library::{Hold, Library, Missing};
use stomprack_pedal::{AssetRef, Catalogue, Patch, Pedal};

pub struct FilesInUse {
    /// Keeps what `named` and `presets` name.
    hold: Hold,
    named: [Option<AssetRef>; SLOTS],
    presets: Arc<[Option<Patch>]>,
    /// For patches on their way to the pedal, each with the number of its request.
    queued: Vec<(u64, Hold)>,
    /// What the user has been told is missing.
    known_missing: Vec<Missing>,
    /// The library's revision in the last catalogue that the pedal was sent.
    catalogue_revision: Option<u64>,
}

fn named_by(patch: &Patch) -> [Option<AssetRef>; SLOTS] {
    patch.slots.each_ref().map(|slot| slot.asset)
}

/// The playing patch first, as [`Library::hold`] wants.
pub fn all_of<'a>(
    patch: &'a Patch,
    presets: &'a [Option<Patch>],
) -> impl Iterator<Item = &'a Patch> {
    [patch].into_iter().chain(presets.iter().flatten())
}

impl FilesInUse {
    /// Whoever gave `pedal` its patches has told the user what they lack.
    pub fn new(pedal: &Pedal, presets: Arc<[Option<Patch>]>, library: &Library) -> Self {
        let hold = library.hold(all_of(pedal.patch(), &presets));
        let revision = library.revision();
        let is_fresh = *pedal.catalogue() == library.catalogue();
        Self {
            hold,
            named: named_by(pedal.patch()),
            known_missing: library.missing(all_of(pedal.patch(), &presets)),
            presets,
            queued: Vec::new(),
            catalogue_revision: is_fresh.then_some(revision),
        }
    }

    /// Keeps `hold` until the pedal shows that it has had request number `request`.
    pub fn keep_until(&mut self, request: u64, hold: Hold) {
        self.queued.push((request, hold));
    }

    /// Takes note of what is missing, and gives what the user has not been told of.
    pub fn note_missing(&mut self, mut missing: Vec<Missing>) -> Vec<Missing> {
        missing.retain(|file| !self.known_missing.contains(file));
        self.known_missing.extend_from_slice(&missing);
        missing
    }

    /// Follows a pedal that has had `handled` requests, and gives what is newly missing.
    pub fn follow(
        &mut self,
        patch: &Patch,
        presets: Arc<[Option<Patch>]>,
        handled: u64,
        library: &Library,
    ) -> Vec<Missing> {
        let mut missing = Vec::new();
        if named_by(patch) != self.named || !Arc::ptr_eq(&presets, &self.presets) {
            self.hold = library.hold(all_of(patch, &presets));
            missing = library.missing(all_of(patch, &presets));
            self.named = named_by(patch);
            self.presets = presets;
        }
        self.queued.retain(|(request, _)| *request > handled);
        self.note_missing(missing)
    }

    /// Whether the pedal needs a new catalogue.
    pub fn is_catalogue_stale(&self, library: &Library) -> bool {
        self.catalogue_revision != Some(library.revision())
    }

    /// A catalogue that is about to be sent.
    pub fn catalogue(&mut self, library: &Library) -> Catalogue {
        // If the library changes between these two lines, another catalogue follows.
        self.catalogue_revision = Some(library.revision());
        library.catalogue()
    }
}
