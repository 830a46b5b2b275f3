//! The models and impulse responses that the patch names: adding, saving and locating them.

use std::path::Path;

use stomprack_dsp::AssetKind;
use stomprack_dsp::graph::SlotIndex;
use stomprack_files::library::Missing;
use stomprack_files::patch;
use stomprack_pedal::{AssetRef, Patch};

use super::EditorModel;
use crate::Command;

impl EditorModel {
    /// Tells the pedal of any model or impulse response that reading a file has added.
    pub fn share_library(&mut self) {
        let catalogue = self.library.catalogue();
        if catalogue != self.catalogue {
            self.catalogue = catalogue;
            self.backend.send(Command::LibraryChanged);
        }
    }

    pub fn add_asset(&mut self, kind: AssetKind, path: &Path) -> Option<AssetRef> {
        let added = self.library.add_file_with_warnings(kind, path);
        let (asset, warnings) = self.notices.check(added)?;
        for warning in warnings {
            self.notices.add(warning);
        }
        self.share_library();
        Some(asset)
    }

    /// Says whether it was written. The library's store keeps the files that it names.
    pub fn write_patch(&mut self, path: &Path, patch: Patch) -> bool {
        let saved = patch::save(path, &patch, &self.library);
        self.notices.add_all(self.library.take_warnings());
        self.notices.check(saved).is_some()
    }

    pub fn list_missing(&mut self) {
        self.missing = self.library.missing([self.patch()]);
        let names = self.missing.iter().map(Missing::to_string);
        self.notices.set_missing(names.collect());
    }

    pub fn missing_in(&self, index: SlotIndex) -> Option<&Missing> {
        let asset = self.slot(index).asset?;
        self.missing.iter().find(|missing| missing.asset == asset)
    }

    /// Plays `chosen` in place of `missing`, and any other missing file that lies near it, in
    /// the stored presets too.
    pub fn locate(&mut self, missing: &Missing, chosen: &Path) {
        let located = self.library.locate(missing, chosen, &self.missing);
        let Some(found) = self.notices.check(located) else {
            return;
        };
        self.share_library();
        self.edit(|patch| {
            for file in &found {
                file.apply(patch);
            }
        });
        self.backend.supply_presets(found);
    }
}
