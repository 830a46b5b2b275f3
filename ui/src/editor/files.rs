//! Patches, models and impulse responses that come from a dialog or are dropped on the window.

use std::path::Path;

use egui::{Rect, Ui};
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, Role, effects};
use stomprack_files::library::Missing;
use stomprack_files::text::file_stem;
use stomprack_files::{Kind, export, ir, model, patch};
use stomprack_pedal::AssetRef;

use super::{Dialog, Editor, arrange};
use crate::widgets::Picker;

/// What a file is wanted for.
#[derive(Clone)]
pub enum FilePurpose {
    Import,
    /// With the extensions of the form to write.
    Export(&'static [&'static str]),
    Asset(SlotIndex, AssetKind),
    Locate(Missing),
}

impl FilePurpose {
    /// The preset browser's buttons, each with its label and its hint.
    pub const BUTTONS: [(Self, &str, &str); 4] = [
        (
            Self::Import,
            "Import…",
            "Opens an export, a patch file or a SysEx dump",
        ),
        (
            Self::Export(&[export::EXTENSION]),
            "Export…",
            "One file with the amp models and impulse responses, for another computer",
        ),
        (
            Self::Export(&["toml"]),
            "Export .toml…",
            "A text file, which only names the amp models and impulse responses",
        ),
        (
            Self::Export(&["syx"]),
            "Export .syx…",
            "A SysEx dump, for a hardware pedal",
        ),
    ];
}

impl Editor {
    /// Takes a patch, an amp model or an impulse response, as if it were dropped on the board.
    pub fn open_file(&mut self, path: &Path) {
        self.take_dropped(path, None);
    }

    pub(super) fn ask_for_file(&mut self, purpose: FilePurpose) {
        let picker = match &purpose {
            FilePurpose::Import => Picker::open("Import a patch", patch::EXTENSIONS),
            FilePurpose::Export(extensions) => {
                let name = file_stem(self.model.patch().name.as_str());
                Picker::save("Export the patch", extensions, &name)
            }
            FilePurpose::Asset(_, AssetKind::Model) => {
                Picker::open("Load an amp model", model::EXTENSIONS)
            }
            FilePurpose::Asset(_, AssetKind::Ir) => {
                Picker::open("Load an impulse response", ir::EXTENSIONS)
            }
            FilePurpose::Locate(missing) => {
                Picker::open(&format!("Locate {missing}"), missing.extensions())
            }
        };
        self.dialog = Some(Dialog::File(purpose, Box::new(picker)));
    }

    pub(super) fn use_file(&mut self, purpose: &FilePurpose, path: &Path) {
        match purpose {
            FilePurpose::Import => self.open_patch(path),
            FilePurpose::Export(_) => _ = self.model.write_patch(path, *self.model.patch()),
            FilePurpose::Asset(index, kind) => {
                if let Some(asset) = self.model.add_asset(*kind, path) {
                    self.play_asset(*index, *kind, asset);
                }
            }
            FilePurpose::Locate(missing) => self.model.locate(missing, path),
        }
    }

    pub(super) fn open_patch(&mut self, path: &Path) {
        let loaded = patch::open(path, &self.model.library);
        if let Some(loaded) = self.model.notices.check(loaded) {
            self.model.share_library();
            self.play_patch(loaded.patch);
            self.model.list_missing();
            self.model.notices.add_all(loaded.warnings);
        }
    }

    pub(super) fn show_notices(&mut self, ui: &Ui, rect: Rect) {
        self.model.list_missing();
        self.model.notices.show(ui, rect);
        if let Some(place) = self.model.notices.take_file_to_locate() {
            self.ask_for_file(FilePurpose::Locate(self.model.missing[place].clone()));
            ui.ctx().request_repaint();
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
            Some(index) => self.use_file(&FilePurpose::Asset(index, kind), path),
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
