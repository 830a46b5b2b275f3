//! A set of the continuous controls: the knobs, the blends and the gains.

use core::num::NonZeroU128;

use stomprack_dsp::MAX_KNOBS;
use stomprack_dsp::graph::{SLOTS, SlotIndex};

use crate::{Control, SlotControl};

/// A slot has a bit for each knob, and then one for its blend.
const BLEND: usize = MAX_KNOBS;
const BITS_A_SLOT: usize = BLEND + 1;
const INPUT_GAIN: usize = SLOTS * BITS_A_SLOT;
const OUTPUT_GAIN: usize = INPUT_GAIN + 1;
const VOLUME: usize = INPUT_GAIN + 2;

/// As an iterator, it gives up its controls in the order of the slots. A blend comes out as `Wet`.
#[derive(Clone, Copy, Default)]
pub struct ControlSet(u128);

impl ControlSet {
    pub const EMPTY: Self = Self(0);

    /// The set of `control` alone. It is empty unless that is a slot's knob, its blend or a gain.
    pub fn of(control: Control) -> Self {
        let place = match control {
            Control::Slot(slot, SlotControl::Knob(id)) => {
                slot.get() * BITS_A_SLOT + usize::from(id)
            }
            Control::Slot(slot, SlotControl::Dry | SlotControl::Wet) => {
                slot.get() * BITS_A_SLOT + BLEND
            }
            Control::InputGain => INPUT_GAIN,
            Control::OutputGain => OUTPUT_GAIN,
            Control::Volume => VOLUME,
            _ => return Self::EMPTY,
        };
        Self(1 << place)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Iterator for ControlSet {
    type Item = Control;

    fn next(&mut self) -> Option<Control> {
        let place = NonZeroU128::new(self.0)?.trailing_zeros() as usize;
        // This clears the lowest bit that is set.
        self.0 &= self.0 - 1;
        let Some(slot) = SlotIndex::new(place / BITS_A_SLOT) else {
            return Some(match place {
                INPUT_GAIN => Control::InputGain,
                OUTPUT_GAIN => Control::OutputGain,
                _ => Control::Volume,
            });
        };
        let control = match place % BITS_A_SLOT {
            BLEND => SlotControl::Wet,
            id => SlotControl::Knob(id as u8),
        };
        Some(Control::Slot(slot, control))
    }
}
