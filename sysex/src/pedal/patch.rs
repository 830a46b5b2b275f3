//! The payload of PATCH_DUMP and LOAD_PATCH, byte for byte.

use super::field::record;
use super::{Q16, Switch};

record! {
    /// A patch as the stock protocol carries it.
    #[derive(Default)]
    Patch {
        /// How many slots are in use. All 12 are sent regardless.
        slot_count: u8,
        /// The slots, in the order they play.
        slots: [Slot; 12],
        /// The two footswitches.
        buttons: [Button; 2],
        /// If absent, the gains stay as they are.
        gains: Option<Gains>,
    }
}

record! {
    /// One slot of a [`Patch`].
    #[derive(Default)]
    Slot {
        /// The slot's own number.
        index: u8,
        /// The effect's type id. 0 is Off.
        effect: u8,
        /// Whether the effect is heard.
        enabled: Switch,
        /// The left input's source: a slot number, or [`Slot::HARDWARE_INPUT`].
        left: u8,
        /// The right input's source.
        right: u8,
        /// Whether the two inputs are summed.
        sum_to_mono: Switch,
        /// The dry level, from 0 to 127.
        dry: u8,
        /// The wet level, from 0 to 127.
        wet: u8,
        /// 0 auto, 1 mono, 2 stereo.
        policy: u8,
        /// How many pairs are in use.
        pair_count: u8,
        /// Knob values, in any order. Unused pairs are zero.
        pairs: [Pair; 8],
    }
}

impl Slot {
    /// The route that stands for the pedal's input jacks.
    pub const HARDWARE_INPUT: u8 = 127;

    /// The pairs that are in use.
    pub fn used_pairs(&self) -> &[Pair] {
        self.pairs
            .get(..self.pair_count.into())
            .unwrap_or(&self.pairs)
    }
}

record! {
    /// One knob's value.
    #[derive(Default)]
    Pair {
        /// Which knob.
        id: u8,
        /// From 0 to 127.
        value: u8,
    }
}

record! {
    /// What a footswitch does.
    #[derive(Default)]
    Button {
        /// The slot that it toggles, or [`Button::UNASSIGNED`].
        slot: u8,
        /// 0 nothing, 1 toggle the slot, 2 tap tempo.
        mode: u8,
    }
}

impl Button {
    /// The slot number that stands for no slot.
    pub const UNASSIGNED: u8 = 127;
}

record! {
    /// A patch's gains.
    #[derive(Default)]
    Gains {
        /// Before the first slot, in dB.
        input: Q16,
        /// After the last slot, in dB.
        output: Q16,
    }
}
