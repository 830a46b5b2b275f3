//! What each command does to a patch.

use stomprack_dsp::Voicing;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_sysex::pedal::{self as wire, Button, Message};

use super::{AssetRef, Patch, Scene, Slot, dsp_kind, held};
use crate::knobs;

pub(super) const OWN_LEVEL: u8 = 0x01;
pub(super) const PEDAL_SIZE: u8 = 0x02;

/// The slot's byte in a command that changes one slot and nothing else.
pub fn slot_of(message: &Message<'_>) -> Option<u8> {
    match *message {
        Message::SetParam { slot, .. }
        | Message::SetParamFine { slot, .. }
        | Message::SetEnabled { slot, .. }
        | Message::SetType { slot, .. }
        | Message::SetRouting { slot, .. }
        | Message::SetSumToMono { slot, .. }
        | Message::SetMix { slot, .. }
        | Message::SetChannelPolicy { slot, .. }
        | Message::SetTrails { slot, .. }
        | Message::SetAsset { slot, .. }
        | Message::SetAssetOptions { slot, .. } => Some(slot),
        _ => None,
    }
}

impl Slot {
    /// Carries out a command for which [`slot_of`] is `index`.
    pub(crate) fn apply(&mut self, index: SlotIndex, message: &Message<'_>) {
        match *message {
            Message::SetParam { id, value, .. } => self.set_knob(id, Position::from_wire(value)),
            Message::SetParamFine { id, value, .. } => {
                self.set_knob(id, Position::from_fine(value))
            }
            Message::SetEnabled { enabled, .. } => self.enabled = enabled.is_on().into(),
            Message::SetType { effect, .. } => {
                self.set_effect(effect);
                if index.get() > 0 && self.sources[0] == Self::INPUT {
                    self.sources = [Self::source(index.previous()); 2];
                }
            }
            Message::SetRouting { left, right, .. } => self.sources = [left, right],
            Message::SetSumToMono { sum_to_mono, .. } => {
                self.sum_to_mono = sum_to_mono.is_on().into()
            }
            Message::SetMix { dry, wet, .. } => (self.dry, self.wet) = (dry, wet),
            Message::SetChannelPolicy { policy, .. } => self.policy = policy,
            Message::SetTrails { trails, .. } => self.trails = trails,
            Message::SetAsset {
                kind,
                checksum,
                name,
                ..
            } if self.asset_kind() == Some(dsp_kind(kind)) => {
                self.asset = Some(AssetRef { checksum, name });
            }
            Message::SetAssetOptions { flags, size, .. } if self.asset_kind().is_some() => {
                self.options.own_level = flags & OWN_LEVEL != 0;
                self.options.pedal_size = flags & PEDAL_SIZE != 0;
                self.options.size = size.checked_sub(1);
            }
            _ => {}
        }
    }
}

impl Patch {
    /// Carries out `message`, and says whether it is of a kind that changes a patch. One that
    /// names a slot, footswitch or mapping past the last changes nothing.
    pub fn apply(&mut self, message: &Message<'_>) -> bool {
        if let Some(slot) = slot_of(message) {
            if let Some(index) = SlotIndex::new(slot.into()) {
                self.slots[index.get()].apply(index, message);
            }
            return true;
        }
        match *message {
            Message::LoadPatch { ref patch } | Message::PatchDump { ref patch } => {
                *self = Self::from_dump(patch, self.gains);
            }
            Message::LoadFullPatch { bundle } | Message::FullPatch { bundle } => {
                *self = Self::from_bundle(bundle);
            }
            Message::Bundle { bundle } => {
                bundle.records().for_each(|record| _ = self.apply(&record))
            }
            Message::SetInputGain { decibels } => self.set_input_gain(decibels),
            Message::SetOutputGain { decibels } => self.set_output_gain(decibels),
            Message::SetName { name } => self.name = name,
            Message::SetTempo { bpm } => self.tempo = Some(held(bpm, &knobs::TEMPO)),
            Message::SetVoicing { voicing } => {
                self.voicing = match voicing {
                    wire::Voicing::Stock => Voicing::Stock,
                    wire::Voicing::Studio => Voicing::Studio,
                }
            }
            Message::SetButton { button, slot, mode } => {
                put(&mut self.buttons, button, Button { slot, mode });
            }
            Message::SetCvMap { index, map } => put(&mut self.cv_maps, index, map),
            Message::SelectSnapshot { snapshot } => self.select_snapshot(snapshot.into()),
            Message::SetSnapshot {
                snapshot,
                slot,
                enabled,
                knobs,
            } => {
                if let Some(slot) = SlotIndex::new(slot.into()) {
                    let knobs = knobs.map(Position::from_fine);
                    self.set_scene(slot, snapshot.into(), Scene { enabled, knobs });
                }
            }
            _ => return false,
        }
        true
    }
}

fn put<T>(list: &mut [T], index: u8, value: T) {
    if let Some(room) = list.get_mut(usize::from(index)) {
        *room = value;
    }
}
