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
pub enum Errand {
    Import,
    ExportPatch,
    ExportDump,
    Asset(SlotIndex, AssetKind),
}

impl Editor {
    pub(super) fn ask_for_file(&mut self, errand: Errand) {
        let name = file_stem(self.session.patch().name.as_str());
        let picker = match errand {
            Errand::Import => Picker::open("Import a patch", &["toml", "syx", "mid"]),
            Errand::ExportPatch => Picker::save("Export a patch file", &["toml"], &name),
            Errand::ExportDump => Picker::save("Export a SysEx dump", &["syx"], &name),
            Errand::Asset(_, AssetKind::Model) => {
                Picker::open("Load an amp model", &["nam", "json", "aidax", "sram"])
            }
            Errand::Asset(_, AssetKind::Ir) => {
                let extensions = &["wav", "aif", "aiff", "flac", "mp3", "srir"];
                Picker::open("Load an impulse response", extensions)
            }
        };
        self.dialog = Some(Dialog::File(errand, Box::new(picker)));
    }

    pub(super) fn run_errand(&mut self, errand: Errand, path: &Path) {
        match errand {
            Errand::Import => self.open_patch(path),
            Errand::ExportPatch | Errand::ExportDump => {
                let saved = patch::save(path, self.session.patch(), &self.session.library);
                self.session.notices.check(saved);
            }
            Errand::Asset(index, kind) => {
                if let Some(asset) = self.session.add_asset(kind, path) {
                    self.play_asset(index, kind, asset);
                }
            }
        }
    }

    pub(super) fn open_patch(&mut self, path: &Path) {
        let loaded = patch::open(path, &self.session.library);
        if let Some(loaded) = self.session.notices.check(loaded) {
            loaded
                .warnings
                .iter()
                .for_each(|it| self.session.notices.add(it));
            self.session.share_library();
            self.play_patch(loaded.patch);
        }
    }

    /// Makes the slot an amp or a cabinet, if it is not one, that plays `asset`.
    pub(super) fn play_asset(&mut self, index: SlotIndex, kind: AssetKind, asset: AssetRef) {
        let effect = effects::ALL.iter().find(|it| it.role == Role::Engine(kind));
        self.session.edit(|patch| {
            if let Some(effect) = effect {
                arrange::put(patch, index, effect);
                patch.slots[index.get()].asset = Some(asset);
            }
        });
        self.selected = index;
    }

    /// A model or impulse response goes to the slot under it if that is empty or plays one, else
    /// to the first that plays one, else to the first empty slot after the last pedal.
    pub(super) fn take_dropped(&mut self, path: &Path, under: Option<SlotIndex>) {
        let kind = match self.session.notices.check(Kind::of(path)) {
            Some(Kind::Model) => AssetKind::Model,
            Some(Kind::Audio) => AssetKind::Ir,
            Some(_) => return self.open_patch(path),
            None => return,
        };
        let patch = self.session.patch();
        let plays = |index: &SlotIndex| patch.slots[index.get()].asset_kind() == Some(kind);
        let is_free = |index: &SlotIndex| arrange::is_empty(patch, *index);
        let index = (under.filter(|it| plays(it) || is_free(it)))
            .or(Some(self.selected).filter(plays))
            .or(SlotIndex::all().find(plays))
            .or(SlotIndex::all().rev().take_while(is_free).last())
            .or(SlotIndex::all().rfind(is_free));
        match index {
            Some(index) => self.run_errand(Errand::Asset(index, kind), path),
            None => self.session.notices.add(super::board::FULL),
        }
    }
}
