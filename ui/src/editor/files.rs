//! Patches, models and impulse responses that come from a dialog or are dropped on the window.

use std::path::Path;

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, Role, effects};
use stomprack_files::text::file_stem;
use stomprack_files::{Kind, patch};
use stomprack_pedal::AssetRef;

use super::{Dialog, Editor, arrange};
use crate::widgets::Picker;

/// What a file is wanted for.
#[derive(Clone, Copy)]
pub enum FilePurpose {
    Import,
    ExportPatch,
    ExportDump,
    Asset(SlotIndex, AssetKind),
}

impl Editor {
    pub(super) fn ask_for_file(&mut self, purpose: FilePurpose) {
        let name = file_stem(self.model.patch().name.as_str());
        let picker = match purpose {
            FilePurpose::Import => Picker::open("Import a patch", &["toml", "syx", "mid"]),
            FilePurpose::ExportPatch => Picker::save("Export a patch file", &["toml"], &name),
            FilePurpose::ExportDump => Picker::save("Export a SysEx dump", &["syx"], &name),
            FilePurpose::Asset(_, AssetKind::Model) => {
                Picker::open("Load an amp model", &["nam", "json", "aidax", "sram"])
            }
            FilePurpose::Asset(_, AssetKind::Ir) => {
                let extensions = &["wav", "aif", "aiff", "flac", "mp3", "srir"];
                Picker::open("Load an impulse response", extensions)
            }
        };
        self.dialog = Some(Dialog::File(purpose, Box::new(picker)));
    }

    pub(super) fn use_file(&mut self, purpose: FilePurpose, path: &Path) {
        match purpose {
            FilePurpose::Import => self.open_patch(path),
            FilePurpose::ExportPatch | FilePurpose::ExportDump => {
                let saved = patch::save(path, self.model.patch(), &self.model.library);
                self.model.notices.check(saved);
            }
            FilePurpose::Asset(index, kind) => {
                if let Some(asset) = self.model.add_asset(kind, path) {
                    self.play_asset(index, kind, asset);
                }
            }
        }
    }

    pub(super) fn open_patch(&mut self, path: &Path) {
        let loaded = patch::open(path, &self.model.library);
        if let Some(loaded) = self.model.notices.check(loaded) {
            self.model.notices.add_all(loaded.warnings);
            self.model.share_library();
            self.play_patch(loaded.patch);
        }
    }

    /// Makes the slot an amp or a cabinet, if it is not one, that plays `asset`.
    pub(super) fn play_asset(&mut self, index: SlotIndex, kind: AssetKind, asset: AssetRef) {
        let effect = effects::ALL
            .iter()
            .find(|info| info.role == Role::Engine(kind));
        self.model.edit(|patch| {
            if let Some(effect) = effect {
                arrange::put(patch, index, effect);
                patch.slots[index.get()].asset = Some(asset);
            }
        });
        self.selected = index;
    }

    pub(super) fn take_dropped(&mut self, path: &Path, under_pointer: Option<SlotIndex>) {
        let kind = match self.model.notices.check(Kind::of(path)) {
            Some(Kind::Model) => AssetKind::Model,
            Some(Kind::Audio) => AssetKind::Ir,
            Some(_) => return self.open_patch(path),
            None => return,
        };
        match self.slot_for_dropped_file(kind, under_pointer) {
            Some(index) => self.use_file(FilePurpose::Asset(index, kind), path),
            None => self.model.notices.add(super::board::FULL),
        }
    }

    fn slot_for_dropped_file(
        &self,
        kind: AssetKind,
        under_pointer: Option<SlotIndex>,
    ) -> Option<SlotIndex> {
        let patch = self.model.patch();
        let plays_this_kind = |slot: &SlotIndex| patch.slots[slot.get()].asset_kind() == Some(kind);
        let is_empty = |slot: &SlotIndex| arrange::is_empty(patch, *slot);
        if let Some(slot) = under_pointer
            && (plays_this_kind(&slot) || is_empty(&slot))
        {
            return Some(slot);
        }
        // Replace an amp or a cabinet before adding a second: the selected one, or else the first.
        if plays_this_kind(&self.selected) {
            return Some(self.selected);
        }
        if let Some(slot) = SlotIndex::all().find(plays_this_kind) {
            return Some(slot);
        }
        let after_last_effect = SlotIndex::all().rev().take_while(is_empty).last();
        let last_gap = SlotIndex::all().rfind(is_empty);
        after_last_effect.or(last_gap)
    }
}
