//! The messages that turn one patch into another, and touch nothing else.
//!
//! The editor's copy of the patch is always a little old. Sending all of it would take back what
//! a footswitch has done since, and could set a looper to Record again.

use stomprack_dsp::Voicing;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_pedal::{Message, Patch, SNAPSHOTS, Slot};
use stomprack_sysex::pedal as wire;

/// It leaves out the patch's own tempo, which only loading a whole patch can take away.
pub fn changes(from: &Patch, to: &Patch) -> Vec<Message<'static>> {
    let mut changes = Changes {
        patch: *from,
        messages: Vec::new(),
    };
    // The messages for a slot act on the current snapshot, so that is chosen first.
    if from.snapshot() != to.snapshot() {
        let snapshot = to.snapshot() as u8;
        changes.add(Message::SelectSnapshot { snapshot });
    }
    for index in SlotIndex::all() {
        changes.slot(index, to);
    }
    changes.outside_slots(to);
    changes.messages
}

struct Changes {
    /// As the messages so far leave it. One message can change several things.
    patch: Patch,
    messages: Vec<Message<'static>>,
}

impl Changes {
    fn add(&mut self, message: Message<'static>) {
        self.patch.apply(&message);
        self.messages.push(message);
    }

    fn slot(&mut self, index: SlotIndex, to: &Patch) {
        let wanted = &to.slots[index.get()];
        let is_new = self.patch.slots[index.get()].effect() != wanted.effect();
        if is_new {
            let slot = index.get() as u8;
            let effect = wanted.effect();
            self.add(Message::SetType { slot, effect });
        }
        self.wiring(index, wanted);
        self.knobs(index, wanted);
        self.asset(index, wanted);
        // A new effect's snapshots all follow its knobs, until one of them is set.
        let must_part = is_new && has_own_snapshots(to, index);
        for snapshot in (0..SNAPSHOTS).filter(|snapshot| *snapshot != to.snapshot()) {
            let scene = to.scene(index, snapshot);
            if must_part || scene != self.patch.scene(index, snapshot) {
                self.add(Message::SetSnapshot {
                    snapshot: snapshot as u8,
                    slot: index.get() as u8,
                    enabled: scene.enabled,
                    knobs: scene.knobs.map(Position::fine),
                });
            }
        }
    }

    fn wiring(&mut self, index: SlotIndex, wanted: &Slot) {
        let old = self.patch.slots[index.get()];
        let slot = index.get() as u8;
        if old.enabled.is_on() != wanted.enabled.is_on() {
            let enabled = wanted.enabled;
            self.add(Message::SetEnabled { slot, enabled });
        }
        if old.sources != wanted.sources {
            let [left, right] = wanted.sources;
            self.add(Message::SetRouting { slot, left, right });
        }
        if old.sum_to_mono.is_on() != wanted.sum_to_mono.is_on() {
            let sum_to_mono = wanted.sum_to_mono;
            self.add(Message::SetSumToMono { slot, sum_to_mono });
        }
        if old.dry != wanted.dry || old.wet != wanted.wet {
            let Slot { dry, wet, .. } = *wanted;
            self.add(Message::SetMix { slot, dry, wet });
        }
        if old.policy != wanted.policy {
            let policy = wanted.policy;
            self.add(Message::SetChannelPolicy { slot, policy });
        }
        if old.trails != wanted.trails {
            let trails = wanted.trails;
            self.add(Message::SetTrails { slot, trails });
        }
    }

    fn knobs(&mut self, index: SlotIndex, wanted: &Slot) {
        let old = self.patch.slots[index.get()].knobs();
        let slot = index.get() as u8;
        for (id, value) in (0..).zip(wanted.knobs()) {
            // Knob 0 of an amp or a cabinet is a place in a list, which the pedal works out.
            let is_asset_index = id == 0 && wanted.asset.is_some();
            if !is_asset_index && old[usize::from(id)] != value {
                let value = value.fine();
                self.add(Message::SetParamFine { slot, id, value });
            }
        }
    }

    fn asset(&mut self, index: SlotIndex, wanted: &Slot) {
        let old = self.patch.slots[index.get()];
        if old.asset != wanted.asset
            && let Some(message) = wanted.asset_command(index)
        {
            self.add(message);
        }
        if old.options != wanted.options {
            self.add(Slot::options_command(index, wanted.options));
        }
    }

    fn outside_slots(&mut self, to: &Patch) {
        let old = self.patch;
        if old.name != to.name {
            self.add(Message::SetName { name: to.name });
        }
        if old.voicing != to.voicing {
            let voicing = match to.voicing {
                Voicing::Stock => wire::Voicing::Stock,
                Voicing::Studio => wire::Voicing::Studio,
            };
            self.add(Message::SetVoicing { voicing });
        }
        if old.gains().input != to.gains().input {
            let decibels = to.gains().input;
            self.add(Message::SetInputGain { decibels });
        }
        if old.gains().output != to.gains().output {
            let decibels = to.gains().output;
            self.add(Message::SetOutputGain { decibels });
        }
        for (button, wanted) in (0..).zip(to.buttons) {
            if old.buttons[usize::from(button)] != wanted {
                let wire::Button { slot, mode } = wanted;
                self.add(Message::SetButton { button, slot, mode });
            }
        }
        for (index, map) in (0..).zip(to.cv_maps) {
            if old.cv_maps[usize::from(index)] != map {
                self.add(Message::SetCvMap { index, map });
            }
        }
    }
}

/// Whether a change to a slot stays in the current snapshot, as it does once the user has left that.
fn has_own_snapshots(patch: &Patch, index: SlotIndex) -> bool {
    let other = (patch.snapshot() + 1) % SNAPSHOTS;
    let mut trial = *patch;
    let slot = &mut trial.slots[index.get()];
    slot.enabled = (!slot.enabled.is_on()).into();
    trial.scene(index, other) == patch.scene(index, other)
}

#[cfg(test)]
mod tests {
    use stomprack_dsp::effects;
    use stomprack_files::library::Library;
    use stomprack_files::patch::{factory, to_toml};

    use super::*;

    fn applied(mut patch: Patch, messages: &[Message<'_>]) -> Patch {
        for message in messages {
            assert!(patch.apply(message));
        }
        patch
    }

    #[test]
    fn the_changes_between_any_two_presets_give_the_second() {
        let library = Library::new();
        let mut patches = Vec::new();
        for (number, preset) in factory(&library).into_iter().enumerate() {
            let mut patch = preset.patch;
            patch.tempo = None;
            patch.select_snapshot(number % SNAPSHOTS);
            patch.slots[0].set_knob(1, Position::from_fine(1000 + number as u16));
            patches.push(patch);
        }
        let text = |patch: &Patch| to_toml(patch, "patch.toml".as_ref(), &library);
        for from in &patches {
            assert_eq!(changes(from, from), []);
            for to in &patches {
                assert_eq!(text(&applied(*from, &changes(from, to))), text(to));
            }
        }
    }

    #[test]
    fn a_moved_effect_keeps_its_snapshots_apart_although_they_are_alike() {
        let first = SlotIndex::default();
        let second = SlotIndex::new(1).unwrap();
        let mut from = Patch::default();
        from.slots[0] = Slot::new(first, effects::by_key("delay").unwrap());
        from.select_snapshot(1);
        let mut to = from;
        to.slots.swap(0, 1);

        let mut moved = applied(from, &changes(&from, &to));
        moved.slots[1].enabled = false.into();
        assert!(moved.scene(second, 0).enabled);
    }
}
