//! The model or impulse response of an Effect.

use std::path::Path;

use stomprack_dsp::effects;
use stomprack_dsp::graph::SlotIndex;
use stomprack_files::library::{Hold, Library, Missing};
use stomprack_files::{Error, Result, ir, model};
use stomprack_pedal::{AssetRef, Patch, Slot};

use crate::ModuleSpec;
use crate::module::Companion;

/// The `type` of an Effect in a rack file.
pub const KEY: &str = "effect";

/// Those of models, and then those of impulse responses.
pub const EXTENSIONS: [&str; model::EXTENSIONS.len() + ir::EXTENSIONS.len()] = {
    let mut all = [""; _];
    let (models, irs) = all.split_at_mut(model::EXTENSIONS.len());
    models.copy_from_slice(model::EXTENSIONS);
    irs.copy_from_slice(ir::EXTENSIONS);
    all
};

/// What an Effect's `file` leads to. It is the module's companion.
pub struct EffectFile {
    /// The text of the setting.
    named: String,
    pub asset: AssetRef,
    /// One slot, which plays it.
    pub patch: Patch,
    pub library: Library,
    /// False if `file` is the name of something in the library.
    is_from_path: bool,
    pub warnings: Vec<String>,
    _hold: Hold,
}

impl EffectFile {
    /// Whether `module` is an Effect.
    pub fn is_for(module: &ModuleSpec) -> bool {
        module.kind().key == KEY
    }

    /// Adds the file to `library`. `None` if none is named, or the effect plays none.
    pub fn open(module: &ModuleSpec, folder: &Path, library: &Library) -> Result<Option<Self>> {
        let named = module.setting("file");
        let Some(effect) = effects::by_key(module.setting("effect")) else {
            return Ok(None);
        };
        let mut slot = Slot::new(SlotIndex::default(), effect);
        let Some(kind) = slot.asset_kind().filter(|_| !named.is_empty()) else {
            return Ok(None);
        };

        // The latest of that name, so that what a front end has added wins over the factory's.
        let catalogue = library.catalogue();
        let mut entries = catalogue.entries(kind).iter();
        let path = folder.join(named);
        let entry = entries
            .rfind(|entry| entry.name.trim() == named)
            .filter(|_| !path.is_file());
        let (asset, mut warnings) = match entry {
            Some(entry) => (entry.reference(), Vec::new()),
            None => {
                let followed = library.follow(kind, &path, module.file_checksum)?;
                (followed.asset, followed.warnings)
            }
        };
        warnings.extend(library.take_warnings());

        slot.asset = Some(asset);
        let mut patch = Patch::default();
        patch.slots[0] = slot;
        Ok(Some(Self {
            named: named.into(),
            asset,
            patch,
            library: library.clone(),
            is_from_path: entry.is_none(),
            warnings: warnings.iter().map(Error::to_string).collect(),
            _hold: library.hold([&patch]),
        }))
    }

    pub fn missing(&self) -> Option<Missing> {
        self.library.missing([&self.patch]).pop()
    }

    pub fn is_missing(&self) -> bool {
        self.missing().is_some()
    }

    /// The checksum that `module` should be saved with, if this is still its file and is known.
    pub fn checksum_for(&self, module: &ModuleSpec) -> Option<u32> {
        let is_its_file = self.is_from_path && module.setting("file") == self.named;
        if !is_its_file || self.is_missing() {
            return None;
        }
        self.library.keep_copies([&self.patch]);
        Some(self.asset.checksum)
    }
}

impl Companion for EffectFile {}
