//! Everything that a controller, an NRPN, a CV or a host can move, each with one number.

use core::fmt;

use stomprack_dsp::MAX_KNOBS;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Knob;
use stomprack_sysex::pedal::Target;

use crate::Patch;

/// The number of CV inputs. The first is also the expression pedal.
pub const CV_INPUTS: usize = 8;

/// The laws of the controls that belong to no effect.
pub mod knobs {
    use stomprack_dsp::knob::{Knob, Law, Position, Unit};

    /// The gain before the first slot.
    pub const INPUT: Knob = Knob::new("Input", "input", Law::Linear(0.0, 24.0), Unit::Decibels, 0);
    /// The gain after the last slot.
    pub const OUTPUT: Knob = {
        let law = Law::Linear(-12.0, 12.0);
        let mut knob = Knob::new("Output", "output", law, Unit::Decibels, 0);
        knob.default = Position::from_share(0.5);
        knob
    };
    /// In beats a minute.
    pub const TEMPO: Knob = Knob::new("Tempo", "tempo", Law::Linear(20.0, 400.0), Unit::None, 33);
    /// Master Volume. The gain is the square of its share.
    pub const VOLUME: Knob = Knob::percent("Volume", "volume", 127);
    /// Global bypass.
    pub const BYPASS: Knob = Knob::switch("Bypass", "bypass", false);
    /// The patch's voicing.
    pub const VOICING: Knob = {
        let law = Law::Choice(&["Stock", "Studio"]);
        Knob::new("Voicing", "voicing", law, Unit::None, 127)
    };
    /// A slot's dry level.
    pub const DRY: Knob = Knob::percent("Dry", "dry", 0);
    /// A slot's wet level.
    pub const WET: Knob = Knob::percent("Wet", "wet", 127);
    /// Whether a slot is heard.
    pub const ENABLED: Knob = Knob::switch("Enabled", "enabled", true);
    /// Whether a slot sums its inputs.
    pub const SUM_TO_MONO: Knob = Knob::switch("Sum to Mono", "sum_to_mono", false);
    /// Whether a slot rings on after it is turned off.
    pub const TRAILS: Knob = Knob::switch("Trails", "trails", false);
}

/// One control of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SlotControl {
    /// The effect's knob with this id, from 0 to 7.
    Knob(u8),
    /// A switch.
    Enabled,
    /// A trigger that flips `Enabled`.
    Toggle,
    /// A level.
    Dry,
    /// A level.
    Wet,
    /// An index: the effect's type id.
    Effect,
    /// An index: the source of the left input, 127 for the pedal's.
    Left,
    /// An index, likewise.
    Right,
    /// A switch.
    SumToMono,
    /// An index: 0 auto, 1 mono, 2 stereo.
    Policy,
    /// A switch.
    Trails,
}

/// One control of the pedal. Its value is a 14-bit position. A switch is on in the upper half of
/// that, a trigger fires at every value there, and an index is the upper 7 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control {
    /// A control of one slot.
    Slot(SlotIndex, SlotControl),
    /// See [`knobs::INPUT`].
    InputGain,
    /// See [`knobs::OUTPUT`].
    OutputGain,
    /// See [`knobs::VOLUME`].
    Volume,
    /// A switch.
    Bypass,
    /// A switch: on is studio.
    Voicing,
    /// See [`knobs::TEMPO`].
    Tempo,
    /// A trigger: tap tempo.
    Tap,
    /// An index, from 0 to 3.
    Snapshot,
    /// An index, as in a Program Change.
    Preset,
    /// An index: the slot that `FocusKnob` turns.
    Focus,
    /// A trigger: presses footswitch 0 or 1.
    Footswitch(u8),
    /// The knob with this id in the slot chosen by `Focus`.
    FocusKnob(u8),
    /// Stands in for the CV input with this index.
    Cv(u8),
}

/// The named controls of a slot take the low bytes from here on, in the order of their table.
const FIRST_NAMED: u8 = 16;
const SLOT_CONTROLS: [(SlotControl, &str); 10] = [
    (SlotControl::Enabled, "enabled"),
    (SlotControl::Toggle, "toggle"),
    (SlotControl::Dry, "dry"),
    (SlotControl::Wet, "wet"),
    (SlotControl::Effect, "effect"),
    (SlotControl::Left, "left"),
    (SlotControl::Right, "right"),
    (SlotControl::SumToMono, "sum_to_mono"),
    (SlotControl::Policy, "policy"),
    (SlotControl::Trails, "trails"),
];

// The high bytes after the slots'.
const GLOBAL: u8 = 16;
const FOOTSWITCH: u8 = 17;
const FOCUS_KNOB: u8 = 18;
const CV: u8 = 19;
const GLOBAL_CONTROLS: [(Control, &str); 10] = [
    (Control::InputGain, "input"),
    (Control::OutputGain, "output"),
    (Control::Volume, "volume"),
    (Control::Bypass, "bypass"),
    (Control::Voicing, "voicing"),
    (Control::Tempo, "tempo"),
    (Control::Tap, "tap"),
    (Control::Snapshot, "snapshot"),
    (Control::Preset, "preset"),
    (Control::Focus, "focus"),
];

/// The place and the name of `wanted` in a table that lists it.
fn row<T: PartialEq>(table: &[(T, &'static str)], wanted: T) -> (u8, &'static str) {
    let place = table.iter().position(|(known, _)| *known == wanted);
    place.map_or((0, ""), |place| (place as u8, table[place].1))
}

impl Control {
    /// Every control, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..u16::from(CV + 1) << 7).filter_map(|number| Self::from_target(Target(number)))
    }

    /// The control with this number, which is also its NRPN.
    pub fn from_target(Target(number): Target) -> Option<Self> {
        let (high, low) = (u8::try_from(number >> 7).ok()?, number as u8 & 0x7F);
        let below = |count: usize| (usize::from(low) < count).then_some(low);
        match high {
            GLOBAL => GLOBAL_CONTROLS.get(usize::from(low)).map(|row| row.0),
            FOOTSWITCH => below(2).map(Self::Footswitch),
            FOCUS_KNOB => below(MAX_KNOBS).map(Self::FocusKnob),
            CV => below(CV_INPUTS).map(Self::Cv),
            slot => {
                let control = match low.checked_sub(FIRST_NAMED) {
                    Some(place) => SLOT_CONTROLS.get(usize::from(place))?.0,
                    None => SlotControl::Knob(below(MAX_KNOBS)?),
                };
                Some(Self::Slot(SlotIndex::new(slot.into())?, control))
            }
        }
    }

    /// The reverse of [`from_target`](Self::from_target).
    pub fn target(self) -> Target {
        let (high, low) = match self {
            Self::Slot(slot, SlotControl::Knob(id)) => (slot.get() as u8, id),
            Self::Slot(slot, named) => {
                (slot.get() as u8, FIRST_NAMED + row(&SLOT_CONTROLS, named).0)
            }
            Self::Footswitch(button) => (FOOTSWITCH, button),
            Self::FocusKnob(id) => (FOCUS_KNOB, id),
            Self::Cv(input) => (CV, input),
            global => (GLOBAL, row(&GLOBAL_CONTROLS, global).0),
        };
        Target(u16::from(high) << 7 | u16::from(low & 0x7F))
    }

    /// Whether it acts when moved, and holds no value.
    pub fn is_trigger(self) -> bool {
        matches!(
            self,
            Self::Tap | Self::Footswitch(_) | Self::Slot(_, SlotControl::Toggle)
        )
    }

    /// Whether its value is a whole number in the upper 7 bits.
    pub fn is_index(self) -> bool {
        use SlotControl::{Effect, Left, Policy, Right};
        matches!(
            self,
            Self::Snapshot
                | Self::Preset
                | Self::Focus
                | Self::Slot(_, Effect | Left | Right | Policy)
        )
    }

    /// Its name, law and unit in `patch`. A trigger, an index and a knob that the effect lacks
    /// have none.
    #[inline]
    pub fn knob(self, patch: &Patch) -> Option<&'static Knob> {
        Some(match self {
            Self::Slot(slot, SlotControl::Knob(id)) => {
                patch.slots[slot.get()].info()?.knobs.get(usize::from(id))?
            }
            Self::Slot(_, SlotControl::Enabled) => &knobs::ENABLED,
            Self::Slot(_, SlotControl::Dry) => &knobs::DRY,
            Self::Slot(_, SlotControl::Wet) => &knobs::WET,
            Self::Slot(_, SlotControl::SumToMono) => &knobs::SUM_TO_MONO,
            Self::Slot(_, SlotControl::Trails) => &knobs::TRAILS,
            Self::InputGain => &knobs::INPUT,
            Self::OutputGain => &knobs::OUTPUT,
            Self::Volume => &knobs::VOLUME,
            Self::Bypass => &knobs::BYPASS,
            Self::Voicing => &knobs::VOICING,
            Self::Tempo => &knobs::TEMPO,
            _ => return None,
        })
    }

    /// Its name in files, such as `slot 2 feedback`: a knob goes by its key in `patch`.
    pub fn name(self, patch: &Patch) -> impl fmt::Display + use<> {
        let knob = self.knob(patch);
        fmt::from_fn(move |out| match (self, knob) {
            (Self::Slot(slot, SlotControl::Knob(_)), Some(knob)) => {
                write!(out, "slot {slot} {}", knob.key)
            }
            _ => write!(out, "{self}"),
        })
    }
}

/// Its name in any patch, counted from 1: `slot 2 knob 4`, `footswitch 1`, `output`.
impl fmt::Display for Control {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |index: u8| u16::from(index) + 1;
        match *self {
            Self::Slot(slot, SlotControl::Knob(id)) => {
                write!(out, "slot {slot} knob {}", counted(id))
            }
            Self::Slot(slot, named) => write!(out, "slot {slot} {}", row(&SLOT_CONTROLS, named).1),
            Self::Footswitch(button) => write!(out, "footswitch {}", counted(button)),
            Self::FocusKnob(id) => write!(out, "focus knob {}", counted(id)),
            Self::Cv(input) => write!(out, "cv {}", counted(input)),
            global => out.write_str(row(&GLOBAL_CONTROLS, global).1),
        }
    }
}
