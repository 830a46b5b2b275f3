//! A preset: how the four switches latch, and sixteen slots that each tie an action to a trigger.

use crate::choice::choice;
use crate::wire::put;
use crate::{Error, Reader, Sink};

/// The number of presets in a controller.
pub const PRESETS: usize = 128;
/// The number of slots in a preset, not counting slot 0.
pub const SLOTS: usize = 16;

choice! {
    /// What makes a slot act. `None` is an empty slot.
    Trigger {
        None = "none", EnterPreset = "enter_preset", ExitPreset = "exit_preset",
        ShortPress = "short_press", LongPress = "long_press", DoublePress = "double_press",
    }
    /// What a slot does.
    Action {
        None = "none", ControlChange = "control_change", ProgramChange = "program_change",
        PresetUp = "preset_up", PresetDown = "preset_down",
    }
    /// A footswitch.
    Switch { A = "A", B = "B", C = "C", D = "D" }
}

impl Trigger {
    /// Whether a switch causes it.
    pub fn is_press(self) -> bool {
        matches!(self, Self::ShortPress | Self::LongPress | Self::DoublePress)
    }
}

impl Switch {
    /// The four, in order.
    pub const ALL: [Self; 4] = [Self::A, Self::B, Self::C, Self::D];
}

/// One action and its trigger. The default is an empty slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot {
    /// When it acts.
    pub trigger: Trigger,
    /// What it does.
    pub action: Action,
    /// The switch of a press.
    pub switch: Switch,
    /// From 1 to 16. With 0 nothing is sent.
    pub channel: u8,
    /// The program; or the controller, its value, and its value when a latching switch goes off.
    pub data: [u8; 3],
}

impl From<[u8; 7]> for Slot {
    fn from([trigger, action, switch, channel, data @ ..]: [u8; 7]) -> Self {
        Self {
            trigger: trigger.into(),
            action: action.into(),
            switch: switch.into(),
            channel,
            data,
        }
    }
}

impl From<Slot> for [u8; 7] {
    fn from(slot: Slot) -> Self {
        let [trigger, action, switch] =
            [slot.trigger.into(), slot.action.into(), slot.switch.into()];
        let [first, second, third] = slot.data;
        [trigger, action, switch, slot.channel, first, second, third]
    }
}

/// What slot 0 holds, for the switches A to D.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches {
    /// Whether each press flips the switch.
    pub latching: [bool; 4],
    /// Whether a latching switch is on when the preset is entered.
    pub on: [bool; 4],
}

/// Switch A's bit is the top one of each mask, which SysEx cannot carry. The real firmware sends it
/// all the same. Stomprack moves it to the third byte, and reads both forms.
impl From<Slot> for Switches {
    fn from(slot: Slot) -> Self {
        let [latching, on, of_a, ..] = <[u8; 7]>::from(slot);
        let flags = |mask: u8| core::array::from_fn(|index| mask << index & 0x80 != 0);
        Self {
            latching: flags(latching | (of_a & 1) << 7),
            on: flags(on | (of_a & 2) << 6),
        }
    }
}

impl From<Switches> for Slot {
    fn from(Switches { latching, on }: Switches) -> Self {
        let mask = |[_, b, c, d]: [bool; 4]| u8::from(b) << 6 | u8::from(c) << 5 | u8::from(d) << 4;
        let of_a = u8::from(latching[0]) | u8::from(on[0]) << 1;
        [mask(latching), mask(on), of_a, 0, 0, 0, 0].into()
    }
}

/// All that one preset holds. The default is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Preset {
    /// Slot 0.
    pub switches: Switches,
    /// Slots 1 to 16. Those with the same trigger act in this order.
    pub slots: [Slot; SLOTS],
}

impl Preset {
    /// The slot with this number on the wire, from 0 to 16.
    pub fn slot(&self, number: u8) -> Option<Slot> {
        match number.checked_sub(1) {
            None => Some(self.switches.into()),
            Some(index) => self.slots.get(usize::from(index)).copied(),
        }
    }

    pub(super) fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        let mut preset = Self {
            switches: Slot::from(input.array()?).into(),
            ..Self::default()
        };
        for slot in &mut preset.slots {
            *slot = input.array()?.into();
        }
        Ok(preset)
    }

    pub(super) fn write(&self, out: &mut impl Sink) {
        for slot in [self.switches.into()].into_iter().chain(self.slots) {
            put(out, &<[u8; 7]>::from(slot));
        }
    }
}
