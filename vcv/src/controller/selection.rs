//! The slot, effect and file that the panel shows. An Effect counts as a Pedal with one slot.

use std::sync::atomic::Ordering::Relaxed;

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, EffectInfo, effects};
use stomprack_pedal::{Entry, Patch, Slot};
use stomprack_rack::modules::PedalView;

use super::Controller;
use crate::model::{SLOT_PARAM, slot_at};

impl Controller {
    /// The patch, if this is a Pedal.
    pub(super) fn patch(&self) -> Option<&Patch> {
        let view = self.view::<PedalView>()?;
        Some(&view.current().patch)
    }

    /// The slot that a Pedal's knobs turn.
    pub(super) fn slot(&self) -> SlotIndex {
        if self.patch().is_none() {
            return SlotIndex::default();
        }
        slot_at(self.shared.params[SLOT_PARAM].load(Relaxed))
    }

    /// The effect in a Pedal's slot, or that of an Effect.
    pub(super) fn effect(&self, slot: SlotIndex) -> Option<&'static EffectInfo> {
        match self.patch() {
            Some(patch) => patch.slots[slot.get()].info(),
            None => effects::by_key(self.spec.setting("effect")),
        }
    }

    /// The kind of file that the effect in `slot` plays.
    pub(super) fn asset_kind(&self, slot: SlotIndex) -> Option<AssetKind> {
        let effect = self.effect(slot)?;
        Slot::new(slot, effect).asset_kind()
    }

    /// The model or impulse response that the chosen slot plays.
    pub(super) fn asset(&self) -> Option<Entry> {
        let slot = self.slot();
        let kind = self.asset_kind(slot)?;
        let catalogue = self.library.catalogue();
        if let Some(patch) = self.patch() {
            return patch.slots[slot.get()].entry(&catalogue).copied();
        }

        let entries = catalogue.entries(kind);
        let name = self.spec.setting("file");
        if name.is_empty() {
            return entries.first().copied();
        }
        // The user's file comes last, and may share its name with a factory one.
        let entry = entries.iter().rfind(|entry| entry.name.trim() == name);
        entry.copied()
    }
}
