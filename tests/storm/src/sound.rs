//! The model's patch. Of the product it uses only the effects' tables of knobs.

use std::array::from_fn;

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Knob;
use stomprack_dsp::{Voicing, effects};
use stomprack_pedal::Patch;

use crate::wire::{number, text};

const INPUT: u8 = 127;
/// The type ids of the effects that play a model and an impulse response.
const PLAYERS: [u8; 2] = [21, 22];
/// The ranges of the two gains in dB.
const GAINS: [(i32, i32); 2] = [(0, 24), (-12, 12)];

/// A checksum and a name.
pub type File = (u32, String);
/// The models and the impulse responses.
pub type Lists = [Vec<File>; 2];
/// A slot's switch and knobs.
type Scene = (bool, [u16; 8]);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slot {
    effect: u8,
    pub enabled: bool,
    sources: [u8; 2],
    sum_to_mono: bool,
    mix: [u8; 2],
    policy: u8,
    trails: bool,
    pairs: Vec<(u8, u16)>,
    pub file: Option<File>,
    options: [u8; 2],
    /// `None` until the snapshots part.
    scenes: Option<[Scene; 4]>,
}

impl Slot {
    fn table(&self) -> &'static [Knob] {
        effects::by_id(self.effect).map_or(&[], |effect| effect.knobs)
    }

    /// Which of the [`Lists`] it plays from.
    pub fn list(&self) -> Option<usize> {
        PLAYERS.iter().position(|id| *id == self.effect)
    }

    fn knob(&self, id: usize) -> u16 {
        let pair = self.pairs.iter().find(|pair| usize::from(pair.0) == id);
        pair.map_or(self.table()[id].default.fine(), |pair| pair.1)
    }

    fn store(&mut self, id: u8, value: u16) {
        match self.pairs.iter().position(|pair| pair.0 == id) {
            Some(place) => self.pairs[place].1 = value,
            None if self.pairs.len() < 8 => self.pairs.push((id, value)),
            None => {}
        }
    }

    fn turn(&mut self, id: u8, value: u16) {
        if id == 0 && self.list().is_some() && value != self.knob(0) {
            self.file = None;
        }
        self.store(id, value);
    }

    fn choose(&mut self, index: u8, effect: u8) {
        (self.effect, self.enabled) = (effect, true);
        (self.pairs, self.file, self.options, self.scenes) = Default::default();
        for (id, knob) in (0..).zip(self.table()).filter(|(_, it)| !it.optional) {
            self.store(id, knob.default.fine());
        }
        if index > 0 && self.sources[0] == INPUT {
            self.sources = [index - 1; 2];
        }
    }

    /// The knobs that a snapshot holds.
    fn held(&self) -> std::ops::Range<usize> {
        usize::from(self.list().is_some())..self.table().len()
    }

    fn scene_of(&self, enabled: bool, knob: impl Fn(usize) -> u16) -> Scene {
        let held = |id| {
            if self.held().contains(&id) {
                knob(id)
            } else {
                0
            }
        };
        (enabled, from_fn(held))
    }

    fn scenes(&self, current: usize) -> [Scene; 4] {
        let now = self.scene_of(self.enabled, |id| self.knob(id));
        let mut scenes = self.scenes.unwrap_or([now; 4]);
        scenes[current] = now;
        scenes
    }

    fn enter(&mut self, scenes: [Scene; 4], current: usize) {
        if effects::by_id(self.effect).is_none() {
            return;
        }
        let (enabled, knobs) = scenes[current];
        (self.enabled, self.scenes) = (enabled, Some(scenes));
        for id in self.held() {
            if self.knob(id) != knobs[id] {
                self.store(id as u8, knobs[id]);
            }
        }
    }

    /// A file is found by its checksum, or else by its name. With none, knob 0 is an index.
    pub fn find_file(&mut self, lists: &Lists) {
        let Some(list) = self.list().map(|list| &lists[list]) else {
            return;
        };
        let index = usize::from((self.knob(0) + 64) / 129).min(list.len() - 1);
        let found = self.file.as_ref().map_or(Some(index), |(checksum, name)| {
            let by_name = list.iter().rposition(|file| file.1 == *name);
            list.iter().position(|it| it.0 == *checksum).or(by_name)
        });
        if let Some(found) = found {
            self.file = Some(list[found].clone());
            if found != index {
                self.store(0, 129 * found as u16);
            }
        }
    }

    /// Takes a command for this slot, whose index is left out of `fields`.
    fn obey(&mut self, index: u8, code: u8, fields: &[u8]) -> Option<()> {
        match (code, fields) {
            (0x20, &[id, value, ..]) => self.turn(id, 129 * u16::from(value)),
            (0x21, &[enabled, ..]) => self.enabled = enabled != 0,
            (0x22, &[effect, ..]) => self.choose(index, effect),
            (0x23, &[left, right, ..]) => self.sources = [left, right],
            (0x24, &[sums, ..]) => self.sum_to_mono = sums != 0,
            (0x25, &[dry, wet, ..]) => self.mix = [dry, wet],
            (0x26, &[policy, ..]) => self.policy = policy,
            (0x60, &[id, low, high]) => self.turn(id, number(&[low, high]) as u16),
            (0x67, &[trails @ (0 | 1)]) => self.trails = trails == 1,
            (0x68, [kind, rest @ ..]) if self.list() == Some(usize::from(*kind)) => {
                let (checksum, name) = rest.split_at_checked(5)?;
                self.file = Some((number(checksum), text(name)?));
            }
            (0x69, &[flags, size]) if self.list().is_some() => self.options = [flags & 3, size],
            _ => {}
        }
        Some(())
    }
}

/// A patch, but for its tempo, which depends on time, and its CV mappings.
#[derive(Clone, Debug, PartialEq)]
pub struct Sound {
    name: String,
    is_studio: bool,
    /// In dB, times 65,536.
    gains: [i32; 2],
    buttons: [[u8; 2]; 2],
    snapshot: usize,
    pub slots: [Slot; 12],
}

impl Sound {
    pub fn empty() -> Self {
        let slot = |index: usize| Slot {
            sources: [index.checked_sub(1).map_or(INPUT, |it| it as u8); 2],
            mix: [0, 127],
            ..Slot::default()
        };
        Self {
            name: String::new(),
            is_studio: true,
            gains: [0; 2],
            buttons: [[0, 1], [0, 2]],
            snapshot: 0,
            slots: from_fn(slot),
        }
    }

    /// Copies what the product holds.
    pub fn of(patch: &Patch) -> Self {
        let slot = |index: usize| {
            let (slot, index) = (&patch.slots[index], SlotIndex::new(index).unwrap());
            let scene = |snapshot| patch.scene(index, snapshot);
            let scenes: [_; 4] =
                from_fn(scene).map(|it| (it.enabled, it.knobs.map(|it| it.fine())));
            let has_parted = scenes != [scenes[0]; 4] || patch.snapshot() > 0;
            let flags = u8::from(slot.options.own_level) + 2 * u8::from(slot.options.pedal_size);
            Slot {
                effect: slot.effect(),
                enabled: slot.enabled.is_on(),
                sources: slot.sources,
                sum_to_mono: slot.sum_to_mono.is_on(),
                mix: [slot.dry, slot.wet],
                policy: slot.policy,
                trails: slot.trails,
                pairs: slot.pairs().map(|(id, it)| (id, it.fine())).collect(),
                file: slot.asset.map(|it| (it.checksum, it.name.to_string())),
                options: [flags, slot.options.size.map_or(0, |size| size + 1)],
                scenes: (has_parted && slot.info().is_some()).then_some(scenes),
            }
        };
        Self {
            name: patch.name.to_string(),
            is_studio: patch.voicing == Voicing::Studio,
            gains: [patch.gains().input.0, patch.gains().output.0],
            buttons: patch.buttons.map(|button| [button.slot, button.mode]),
            snapshot: patch.snapshot(),
            slots: from_fn(slot),
        }
    }

    /// With all four snapshots of each slot up to date, so that two can be compared.
    pub fn spelt_out(&self) -> Self {
        let mut sound = self.clone();
        for slot in &mut sound.slots {
            slot.scenes = Some(slot.scenes(sound.snapshot));
        }
        sound
    }

    #[track_caller]
    pub fn assert_same(&self, wanted: &Self, when: &str) {
        let [held, wanted] = [self, wanted].map(Self::spelt_out);
        for (index, (held, wanted)) in held.slots.iter().zip(&wanted.slots).enumerate() {
            assert_eq!(held, wanted, "slot {index} and the model's, {when}");
        }
        assert_eq!(held, wanted, "the patch and the model's, {when}");
    }

    pub fn heap(&self) -> usize {
        let of_slot = |slot: &Slot| {
            let name = slot.file.as_ref().map_or(0, |file| file.1.capacity());
            name + slot.pairs.capacity() * size_of::<(u8, u16)>()
        };
        self.name.capacity() + self.slots.iter().map(of_slot).sum::<usize>()
    }

    pub fn select(&mut self, snapshot: usize) {
        if snapshot < 4 && snapshot != self.snapshot {
            for slot in &mut self.slots {
                slot.enter(slot.scenes(self.snapshot), snapshot);
            }
            self.snapshot = snapshot;
        }
    }

    fn set_gain(&mut self, side: usize, bytes: &[u8]) {
        let (lowest, highest) = GAINS[side];
        self.gains[side] = (number(&bytes[..5]) as i32).clamp(lowest << 16, highest << 16);
    }

    fn load(&mut self, dump: &[u8]) {
        *self = Self {
            is_studio: false,
            gains: self.gains,
            buttons: [[dump[313], dump[314]], [dump[315], dump[316]]],
            ..Self::empty()
        };
        let listed = dump[1..313].chunks(26).take(dump[0].into());
        for (slot, bytes) in self.slots.iter_mut().zip(listed) {
            let pairs = bytes[10..].chunks(2).take(bytes[9].into());
            *slot = Slot {
                effect: bytes[1],
                enabled: bytes[2] != 0,
                sources: [bytes[3], bytes[4]],
                sum_to_mono: bytes[5] != 0,
                mix: [bytes[6], bytes[7]],
                policy: bytes[8],
                pairs: pairs.map(|it| (it[0], 129 * u16::from(it[1]))).collect(),
                ..Slot::default()
            };
        }
        for (side, gain) in dump[317..].chunks(5).enumerate() {
            self.set_gain(side, gain);
        }
    }

    /// Takes a code and its payload. One that is cut short, too long or out of range does nothing.
    pub fn obey(&mut self, record: &[u8]) -> Option<()> {
        match *record {
            [0x14, ref dump @ ..] if matches!(dump.len(), 317 | 327) => self.load(dump),
            [
                code @ (0x20..=0x26 | 0x60 | 0x67..=0x69),
                index,
                ref fields @ ..,
            ] => {
                let slot = self.slots.get_mut(usize::from(index))?;
                slot.obey(index, code, fields)?;
            }
            [code @ (0x27 | 0x28), ref gain @ ..] if gain.len() >= 5 => {
                self.set_gain(usize::from(code - 0x27), gain);
            }
            [0x61, voicing @ (0 | 1)] => self.is_studio = voicing == 1,
            [0x62, ref name @ ..] => self.name = text(name)?,
            [0x66, button @ (0 | 1), slot, mode] => {
                self.buttons[usize::from(button)] = [slot, mode]
            }
            [0x7A, 0, snapshot] => self.select(snapshot.into()),
            [
                0x7A,
                1,
                snapshot @ 0..4,
                index,
                on @ (0 | 1),
                ref knobs @ ..,
            ] if knobs.len() == 16 => {
                let slot = self.slots.get_mut(usize::from(index))?;
                let mut scenes = slot.scenes(self.snapshot);
                let knob = |id: usize| number(&knobs[2 * id..][..2]) as u16;
                scenes[usize::from(snapshot)] = slot.scene_of(on == 1, knob);
                slot.enter(scenes, self.snapshot);
            }
            _ => {}
        }
        Some(())
    }
}
