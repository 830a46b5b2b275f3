//! Keeps a stream of moves from cutting the audio into single frames.
//!
//! A continuous control's first move in a step starts on its own frame. Its later moves in that
//! step change the patch at once, but are heard and told at the step's end, at most 1.3 ms later.
//! So a front end need not stop for them, and their reports cannot flood a cable.

use core::mem;

use stomprack_dsp::STEP;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::{Knob, Law};
use stomprack_sysex::gmboop;
use stomprack_sysex::pedal::{self as wire, Message, Target};
use vmidi::Short;
use vmidi::parameter::{Parameter, Reading};

use super::Pedal;
use super::control_set::ControlSet;
use super::report::CallContext;
use crate::{Control, Origin, Outlet, SlotControl};

/// No command that moves a single control is longer, in bytes.
const LONGEST_MOVE: usize = 16;

/// Which controls have moved in this step, and what is still to be done about them.
#[derive(Default)]
pub struct PendingMoves {
    /// Those that move on the next frame. More moves before that frame cost nothing, so none waits.
    moving: ControlSet,
    /// Those that have moved on an earlier frame of this step. Their next move waits.
    moved: ControlSet,
    /// Those whose last move the graph has not had.
    unheard: ControlSet,
    /// Those whose last move is still to be told.
    untold: ControlSet,
}

impl Pedal {
    /// A message that is due in fewer frames than this does the same if it is
    /// [received](Self::receive) now. A front end that does so plays longer blocks, and gives the
    /// same samples. Messages must keep their order.
    pub fn leeway(&self, message: vmidi::Message<'_>) -> usize {
        let frames = self.frames_to_step();
        if frames == 0 {
            return 0;
        }
        let waits = match message {
            vmidi::Message::Short(short) => self.short_waits(short),
            vmidi::Message::SysEx(sysex) => self.sysex_waits(sysex),
        };
        if waits { frames } else { 0 }
    }

    /// As [`leeway`](Self::leeway), for a call of [`set`](Self::set).
    pub fn leeway_of(&self, control: Control) -> usize {
        let frames = self.frames_to_step();
        if frames > 0 && self.waits(control) {
            frames
        } else {
            0
        }
    }

    /// The frames until a step starts. Nothing may come early past that point, since a step's CV
    /// reading and reports come first.
    fn frames_to_step(&self) -> usize {
        let offset = (self.frame % STEP as u64) as usize;
        (STEP - offset) % STEP
    }

    fn sysex_waits(&self, sysex: &[u8]) -> bool {
        // The length spares a long message from being decoded twice.
        if sysex.len() > LONGEST_MOVE || gmboop::claims(sysex) {
            return false;
        }
        let Ok((_, command)) = wire::decode(sysex) else {
            return false;
        };
        moved_by(&command).is_some_and(|control| self.waits(control))
    }

    /// A message that does nothing counts as waiting, since it may come at any time.
    fn short_waits(&self, message: Short) -> bool {
        let controller = match message {
            Short::ControlChange { controller, .. } => controller,
            Short::ProgramChange { .. } => return false,
            // The pedal ignores notes, pressure and bend, but times the clock.
            _ => return message.channel().is_some(),
        };
        let target = match self.parameters.peek(message) {
            Reading::Change(change) => match change.parameter {
                Parameter::Nrpn(number) => Some(Target(number)),
                Parameter::Rpn(_) => None,
            },
            // This controller is about to be mapped.
            _ if self.learning.is_some() => return false,
            _ => self.setup.mapping(controller).map(|map| map.target),
        };
        let control = target.and_then(Control::from_target);
        control.is_none_or(|control| self.waits(control))
    }

    /// Whether a move of `control` would be heard only from the next step.
    fn waits(&self, control: Control) -> bool {
        let has_moved = |control| self.moves.moved.overlaps(self.if_continuous(control));
        let Control::Cv(input) = control else {
            return has_moved(control);
        };
        let maps = self.patch.cv_maps.iter().flatten();
        maps.filter(|map| map.input == input)
            .filter_map(|map| Control::from_target(map.target))
            .all(has_moved)
    }

    /// The set of `control` alone, or none for a switch, a list or a trigger, whose every change counts.
    fn if_continuous(&self, mut control: Control) -> ControlSet {
        if let Control::FocusKnob(id) = control {
            control = Control::Slot(self.focus, SlotControl::Knob(id));
        }
        let is_knob = matches!(control, Control::Slot(_, SlotControl::Knob(_)));
        if is_knob && !control.knob(&self.patch).is_some_and(is_continuous) {
            return ControlSet::EMPTY;
        }
        ControlSet::of(control)
    }

    /// Notes that `control` has moved, and says whether the graph is to follow and others are to be
    /// told now. If not, that is done at the step's end.
    pub(super) fn note_move(&mut self, control: Control, call: &CallContext<'_>) -> bool {
        let control = self.if_continuous(control);
        self.moves.moving.add(control);
        if !self.moves.moved.overlaps(control) {
            return true;
        }
        self.moves.unheard.add(control);
        if self.tells(call) {
            self.moves.untold.add(control);
        }
        false
    }

    /// Called when some frames of one step have been played.
    pub(super) fn advance_moves(&mut self) {
        let played = mem::take(&mut self.moves.moving);
        self.moves.moved.add(played);
        let ends_step = self.frame.is_multiple_of(STEP as u64);
        if ends_step && !self.moves.moved.is_empty() {
            self.catch_up();
        }
    }

    /// Gives the graph every move that is waiting.
    pub(super) fn catch_up(&mut self) {
        let unheard = mem::take(&mut self.moves.unheard);
        // They start on the next frame, and so are each control's first move from here on.
        self.moves.moving = unheard;
        self.moves.moved = ControlSet::EMPTY;
        for control in unheard {
            match control {
                Control::Slot(index, _) => self.update_slot(index),
                _ => self.update_gains(),
            }
        }
    }

    /// As [`catch_up`](Self::catch_up), and then no control counts as having moved.
    pub(super) fn restart_moves(&mut self) {
        self.catch_up();
        self.moves.moving = ControlSet::EMPTY;
    }

    /// Tells where the controls that waited have come to.
    pub(super) fn tell_late(&mut self, call: &mut CallContext<'_>) {
        for control in mem::take(&mut self.moves.untold) {
            self.tell_position(control, call);
        }
    }

    fn tell_position(&mut self, control: Control, call: &mut CallContext<'_>) {
        let gains = self.patch.gains();
        let message = match control {
            Control::Slot(index, SlotControl::Knob(id)) => return self.say_knob(index, id, call),
            Control::Slot(index, _) => {
                let slot = &self.patch.slots[index.get()];
                Message::SetMix {
                    slot: index.get() as u8,
                    dry: slot.dry,
                    wet: slot.wet,
                }
            }
            Control::InputGain => Message::SetInputGain {
                decibels: gains.input,
            },
            Control::OutputGain => Message::SetOutputGain {
                decibels: gains.output,
            },
            // The protocol has no message for the volume.
            _ => return,
        };
        self.encoder.say(&message, call);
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
