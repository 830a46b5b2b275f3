//! A patch as the commands that build it: its form in flash, in plugin state and on the wire.

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetOptions, Voicing};
use stomprack_sysex::Error;
use stomprack_sysex::pedal::{self as wire, Bundle, BundleWriter, Message};

use super::edit::{OWN_LEVEL, PEDAL_SIZE};
use super::{Patch, SNAPSHOTS, Slot, wire_kind};

impl Slot {
    /// The SET_ASSET for the slot's model or impulse response, if it names one.
    pub fn asset_command(&self, index: SlotIndex) -> Option<Message<'static>> {
        let asset = self.asset?;
        Some(Message::SetAsset {
            slot: index.get() as u8,
            kind: wire_kind(self.asset_kind()?),
            checksum: asset.checksum,
            name: asset.name,
        })
    }

    /// The SET_ASSET_OPTIONS that gives slot `index` these options.
    pub fn options_command(index: SlotIndex, options: AssetOptions) -> Message<'static> {
        let flag = |on, flag| if on { flag } else { 0 };
        Message::SetAssetOptions {
            slot: index.get() as u8,
            flags: flag(options.own_level, OWN_LEVEL) | flag(options.pedal_size, PEDAL_SIZE),
            size: options.size.map_or(0, |size| size.min(126) + 1),
        }
    }
}

impl Patch {
    /// Gives `each` the commands for all that [`to_dump`](Self::to_dump) leaves out, in order.
    pub fn extras(&self, each: &mut dyn FnMut(&Message<'static>)) {
        if self.voicing == Voicing::Studio {
            let voicing = wire::Voicing::Studio;
            each(&Message::SetVoicing { voicing });
        }
        if !self.name.is_empty() {
            each(&Message::SetName { name: self.name });
        }
        if let Some(bpm) = self.tempo {
            each(&Message::SetTempo { bpm });
        }
        for (index, map) in (0..).zip(self.cv_maps).filter(|(_, map)| map.is_some()) {
            each(&Message::SetCvMap { index, map });
        }
        SlotIndex::all().for_each(|index| self.slot_extras(index, each));
        if self.snapshot != 0 {
            let snapshot = self.snapshot;
            each(&Message::SelectSnapshot { snapshot });
        }
        SlotIndex::all().for_each(|index| self.snapshot_extras(index, each));
    }

    fn slot_extras(&self, index: SlotIndex, each: &mut dyn FnMut(&Message<'static>)) {
        let (slot, it) = (index.get() as u8, &self.slots[index.get()]);
        for (id, value) in it.pairs().filter(|(_, value)| !value.is_wire()) {
            let value = value.fine();
            each(&Message::SetParamFine { slot, id, value });
        }
        if it.trails {
            each(&Message::SetTrails { slot, trails: true });
        }
        if let Some(command) = it.asset_command(index) {
            each(&command);
        }
        if it.options != AssetOptions::default() {
            each(&Slot::options_command(index, it.options));
        }
    }

    fn snapshot_extras(&self, index: SlotIndex, each: &mut dyn FnMut(&Message<'static>)) {
        let slot = &self.slots[index.get()];
        if slot.scenes.is_none() {
            return;
        }
        let now = slot.scene();
        for snapshot in 0..SNAPSHOTS {
            let scene = self.scene(index, snapshot);
            if scene != now {
                each(&Message::SetSnapshot {
                    snapshot: snapshot as u8,
                    slot: index.get() as u8,
                    enabled: scene.enabled,
                    knobs: scene.knobs.map(Position::fine),
                });
            }
        }
    }

    /// Whether a plain dump holds all of it.
    pub fn is_plain(&self) -> bool {
        let mut plain = true;
        self.extras(&mut |_| plain = false);
        plain
    }

    /// The stored form, at the front of `buffer`. [`Bundle::MAX_BYTES`] is always enough.
    pub fn to_bundle<'a>(&self, buffer: &'a mut [u8]) -> Result<Bundle<'a>, Error> {
        let mut writer = BundleWriter::new(buffer);
        let patch = self.to_dump();
        writer.push(&Message::LoadPatch { patch });
        self.extras(&mut |command| writer.push(command));
        writer.finish()
    }

    /// The reverse of [`to_bundle`](Self::to_bundle).
    pub fn from_bundle(bundle: Bundle<'_>) -> Self {
        let mut patch = Self::default();
        patch.apply(&Message::Bundle { bundle });
        patch
    }
}
