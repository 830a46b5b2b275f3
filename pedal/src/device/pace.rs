//! Keeps a stream of moves from cutting the audio into single frames.
//!
//! A continuous control's first move in a step starts on its own frame. Its later moves in that
//! step change the patch at once, but are heard and told at the step's end, at most 1.3 ms later.
//! So a front end need not stop for them, and their reports cannot flood a cable.

use core::mem::take;
use core::num::NonZeroU128;

use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::knob::{Knob, Law};
use stomprack_dsp::{MAX_KNOBS, STEP};
use stomprack_sysex::gmboop;
use stomprack_sysex::pedal::{self as wire, Message, Target};
use vmidi::Short;
use vmidi::parameter::{Parameter, Reading};

use super::Pedal;
use super::report::CallContext;
use crate::{Control, Origin, Outlet, SlotControl};

/// A slot's knobs, and then its blend. The three gains follow the last slot.
const SLOT_BITS: usize = MAX_KNOBS + 1;
const GAIN_BITS: usize = SLOTS * SLOT_BITS;
/// No command that moves a single control is longer.
const LONGEST_MOVE: usize = 16;

/// Sets of controls, with a bit for each.
#[derive(Default)]
pub struct Pace {
    /// Those that move on the next frame.
    moving: u128,
    /// Those that have moved on an earlier frame of this step.
    moved: u128,
    /// Those whose last move the graph has not had.
    late: u128,
    /// Those whose last move is still to be told.
    untold: u128,
}

impl Pedal {
    /// A message that is due in fewer frames than this does the same if it is
    /// [received](Self::receive) now. A front end that does so plays longer blocks, and gives the
    /// same samples. Messages must keep their order.
    pub fn leeway(&self, message: vmidi::Message<'_>) -> usize {
        self.leeway_if(|| match message {
            vmidi::Message::Short(short) => self.short_waits(short),
            vmidi::Message::SysEx(sysex) => {
                let command = || wire::decode(sysex).ok();
                let is_move = sysex.len() <= LONGEST_MOVE && !gmboop::claims(sysex);
                let control = is_move.then(command).flatten();
                let control = control.and_then(|(_, message)| moved_by(&message));
                control.is_some_and(|control| self.waits(control))
            }
        })
    }

    /// As [`leeway`](Self::leeway), for a call of [`set`](Self::set).
    pub fn leeway_of(&self, control: Control) -> usize {
        self.leeway_if(|| self.waits(control))
    }

    /// There is none at the start of a step, whose CV reading and reports come first.
    fn leeway_if(&self, waits: impl FnOnce() -> bool) -> usize {
        match (self.frame % STEP as u64) as usize {
            offset @ 1.. if waits() => STEP - offset,
            _ => 0,
        }
    }

    fn short_waits(&self, message: Short) -> bool {
        let waits = |target| Control::from_target(target).is_none_or(|it| self.waits(it));
        match message {
            Short::ControlChange { controller, .. } => match self.parameters.peek(message) {
                Reading::Change(change) => match change.parameter {
                    Parameter::Nrpn(number) => waits(Target(number)),
                    Parameter::Rpn(_) => true,
                },
                _ if self.learning.is_some() => false,
                _ => (self.setup.mapping(controller)).is_none_or(|map| waits(map.target)),
            },
            Short::ProgramChange { .. } => false,
            // The pedal ignores notes, pressure and bend.
            _ => message.channel().is_some(),
        }
    }

    /// Whether a move of `control` would be heard only from the next step.
    fn waits(&self, control: Control) -> bool {
        let Control::Cv(input) = control else {
            return self.bit_of(control) & self.moves.moved != 0;
        };
        let maps = self.patch.cv_maps.iter().flatten();
        maps.filter(|map| map.input == input)
            .filter_map(|map| Control::from_target(map.target))
            .all(|control| self.bit_of(control) & self.moves.moved != 0)
    }

    /// Zero for a switch, a list or a trigger, of which every change counts.
    fn bit_of(&self, control: Control) -> u128 {
        let place = match control {
            Control::FocusKnob(id) => {
                return self.bit_of(Control::Slot(self.focus, SlotControl::Knob(id)));
            }
            Control::Slot(slot, SlotControl::Knob(id)) => match control.knob(&self.patch) {
                Some(knob) if is_continuous(knob) => slot.get() * SLOT_BITS + usize::from(id),
                _ => return 0,
            },
            Control::Slot(slot, SlotControl::Dry | SlotControl::Wet) => {
                slot.get() * SLOT_BITS + MAX_KNOBS
            }
            Control::InputGain => GAIN_BITS,
            Control::OutputGain => GAIN_BITS + 1,
            Control::Volume => GAIN_BITS + 2,
            _ => return 0,
        };
        1 << place
    }

    /// Notes that `control` has moved, and says whether the graph is to follow and others are to be
    /// told now. If not, that is done at the step's end.
    pub(super) fn admit(&mut self, control: Control, call: &CallContext<'_>) -> bool {
        let bit = self.bit_of(control);
        self.moves.moving |= bit;
        let waits = bit & self.moves.moved != 0;
        if waits {
            self.moves.late |= bit;
            self.moves.untold |= if self.tells(call) { bit } else { 0 };
        }
        !waits
    }

    /// Called when some frames of one step have been played.
    pub(super) fn keep_pace(&mut self) {
        self.moves.moved |= take(&mut self.moves.moving);
        if self.moves.moved != 0 && self.frame.is_multiple_of(STEP as u64) {
            self.catch_up();
        }
    }

    /// Gives the graph every move that is waiting.
    pub(super) fn catch_up(&mut self) {
        let late = take(&mut self.moves.late);
        (self.moves.moving, self.moves.moved) = (late, 0);
        for control in controls(late) {
            match control {
                Control::Slot(index, _) => self.update_slot(index),
                _ => self.update_gains(),
            }
        }
    }

    /// Tells where the controls that waited have come to.
    pub(super) fn tell_late(&mut self, call: &mut CallContext<'_>) {
        for control in controls(take(&mut self.moves.untold)) {
            let gains = self.patch.gains();
            let message = match control {
                Control::Slot(index, SlotControl::Knob(id)) => {
                    self.say_knob(index, id, call);
                    continue;
                }
                Control::Slot(index, _) => {
                    let (slot, it) = (index.get() as u8, &self.patch.slots[index.get()]);
                    let (dry, wet) = (it.dry, it.wet);
                    Message::SetMix { slot, dry, wet }
                }
                Control::InputGain => Message::SetInputGain {
                    decibels: gains.input,
                },
                Control::OutputGain => Message::SetOutputGain {
                    decibels: gains.output,
                },
                _ => continue,
            };
            self.encoder.say(&message, call);
        }
    }

    /// Carries out and tells all moves that wait for the step's end, and lets the next ones through.
    /// It is for a front end whose audio may have stopped.
    pub fn settle(&mut self, outlet: &mut dyn Outlet) {
        self.catch_up();
        self.tell_late(&mut CallContext::new(outlet, Origin::Local));
    }
}

pub fn is_continuous(knob: &Knob) -> bool {
    matches!(knob.law, Law::Linear(..) | Law::Exponential(..))
}

/// The controls in a set.
fn controls(mut bits: u128) -> impl Iterator<Item = Control> {
    core::iter::from_fn(move || {
        let place = NonZeroU128::new(bits)?.trailing_zeros() as usize;
        bits &= bits - 1;
        Some(
            match (SlotIndex::new(place / SLOT_BITS), place % SLOT_BITS) {
                (Some(slot), MAX_KNOBS) => Control::Slot(slot, SlotControl::Wet),
                (Some(slot), id) => Control::Slot(slot, SlotControl::Knob(id as u8)),
                (None, 0) => Control::InputGain,
                (None, 1) => Control::OutputGain,
                (None, _) => Control::Volume,
            },
        )
    })
}

/// The knob, blend or gain that a command moves.
pub fn moved_by(message: &Message<'_>) -> Option<Control> {
    let in_slot = |slot: u8, control| Some(Control::Slot(SlotIndex::new(slot.into())?, control));
    match *message {
        Message::SetParam { slot, id, .. } | Message::SetParamFine { slot, id, .. } => {
            in_slot(slot, SlotControl::Knob(id))
        }
        Message::SetMix { slot, .. } => in_slot(slot, SlotControl::Wet),
        Message::SetInputGain { .. } => Some(Control::InputGain),
        Message::SetOutputGain { .. } => Some(Control::OutputGain),
        _ => None,
    }
}
