//! Reading and moving any [`Control`], and the controls that are no part of a patch.

use stomprack_dsp::Voicing;
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::knob::{Knob, Position};
use stomprack_sysex::pedal::{self as wire, Message, Q16};

use super::pace::is_continuous;
use super::report::CallContext;
use super::{Pedal, Role};
use crate::patch::held;
use crate::{ButtonMode, Control, Event, Origin, Outlet, SNAPSHOTS, SlotControl, knobs};

pub fn is_on(value: Position) -> bool {
    value.fine() > Position::MAX.fine() / 2
}

/// The upper 7 bits, which is right whether a sender repeats them below or sends zeros there.
fn index_of(value: Position) -> u8 {
    (value.fine() >> 7) as u8
}

fn switch(on: bool) -> Position {
    if on { Position::MAX } else { Position::MIN }
}

fn position_of(knob: &Knob, value: Q16) -> Position {
    knob.position(value.to_f64()).unwrap_or(knob.default)
}

/// The middle of the travel lies between two positions, and both must give 0 dB there.
fn decibels(knob: &Knob, value: Position) -> Q16 {
    let decibels = knob.value(value);
    Q16::from_f32(if decibels.abs() < 0.001 {
        0.0
    } else {
        decibels
    })
}

impl Pedal {
    /// Where `control` stands. A trigger is always at zero.
    pub fn get(&self, control: Control) -> Position {
        let index = |index: usize| Position::from_wire(index as u8);
        match control {
            Control::Slot(slot, control) => self.get_in_slot(slot, control),
            Control::FocusKnob(id) => self.get_in_slot(self.focus, SlotControl::Knob(id)),
            Control::InputGain => position_of(&knobs::INPUT, self.patch.gains().input),
            Control::OutputGain => position_of(&knobs::OUTPUT, self.patch.gains().output),
            Control::Volume => self.volume,
            Control::Bypass => switch(self.bypassed),
            Control::Voicing => switch(self.patch.voicing == Voicing::Studio),
            Control::Tempo => {
                position_of(&knobs::TEMPO, self.tempo.unwrap_or(Q16::from_f64(120.0)))
            }
            Control::Snapshot => index(self.patch.snapshot()),
            Control::Preset => index(self.preset.unwrap_or(0).into()),
            Control::Focus => index(self.focus.get()),
            Control::Cv(input) => self.cv.level(input.into()).unwrap_or_default(),
            Control::Tap | Control::Footswitch(_) => Position::MIN,
        }
    }

    fn get_in_slot(&self, index: SlotIndex, control: SlotControl) -> Position {
        let slot = &self.patch.slots[index.get()];
        match control {
            SlotControl::Knob(id) => match Control::Slot(index, control).knob(&self.patch) {
                Some(knob) => slot.knob_or(id, knob.default),
                None => Position::default(),
            },
            SlotControl::Enabled => switch(slot.enabled.is_on()),
            SlotControl::Toggle => Position::MIN,
            SlotControl::Dry => Position::from_wire(slot.dry),
            SlotControl::Wet => Position::from_wire(slot.wet),
            SlotControl::Effect => Position::from_wire(slot.effect()),
            SlotControl::Left => Position::from_wire(slot.sources[0]),
            SlotControl::Right => Position::from_wire(slot.sources[1]),
            SlotControl::SumToMono => switch(slot.sum_to_mono.is_on()),
            SlotControl::Policy => Position::from_wire(slot.policy),
            SlotControl::Trails => switch(slot.trails),
        }
    }

    /// Moves `control`, as a host's automation does. Setting what is already set does nothing.
    pub fn set(&mut self, control: Control, value: Position, outlet: &mut dyn Outlet) {
        self.move_control(control, value, &mut CallContext::new(outlet, Origin::Local));
    }

    pub(super) fn move_control(
        &mut self,
        control: Control,
        value: Position,
        call: &mut CallContext<'_>,
    ) {
        let knob = control.knob(&self.patch);
        let value = knob.map_or(value, |knob| knob.snap(value));
        match control {
            _ if control.is_trigger() && !is_on(value) => {}
            Control::FocusKnob(id) => self.move_control(
                Control::Slot(self.focus, SlotControl::Knob(id)),
                value,
                call,
            ),
            Control::Cv(input) => self.move_cv(input.into(), value, call),
            Control::Focus => {
                self.focus =
                    SlotIndex::new(usize::from(index_of(value)).min(SLOTS - 1)).unwrap_or_default()
            }
            Control::Volume if value != self.volume => {
                self.volume = value;
                self.follow_gain(control, call);
            }
            Control::Preset if self.preset == Some(index_of(value)) => {}
            Control::Slot(slot, SlotControl::Effect)
                if self.patch.slots[slot.get()].effect() == index_of(value) => {}
            // Moving a knob that the effect lacks, or not moving one, would only add a pair to the dump.
            Control::Slot(_, SlotControl::Knob(_))
                if knob.is_none() || value == self.get(control) => {}
            Control::Slot(slot, SlotControl::Knob(id)) if knob.is_some_and(is_continuous) => {
                self.turn_knob(slot, id, value, call);
            }
            _ => {
                if let Some(message) = self.command_for(control, value) {
                    _ = self.run(&message, call);
                }
            }
        }
    }

    /// The command that moves `control` to `value`, if the protocol has one.
    pub(super) fn command_for(
        &self,
        control: Control,
        value: Position,
    ) -> Option<Message<'static>> {
        let on = is_on(value);
        Some(match control {
            Control::Slot(slot, control) => self.slot_command_for(slot, control, value),
            Control::InputGain => Message::SetInputGain {
                decibels: decibels(&knobs::INPUT, value),
            },
            Control::OutputGain => Message::SetOutputGain {
                decibels: decibels(&knobs::OUTPUT, value),
            },
            Control::Bypass => Message::SetGlobalBypass { bypass: on.into() },
            Control::Voicing => Message::SetVoicing {
                voicing: if on {
                    wire::Voicing::Studio
                } else {
                    wire::Voicing::Stock
                },
            },
            Control::Tempo => Message::SetTempo {
                bpm: Q16::from_f32(knobs::TEMPO.value(value)),
            },
            Control::Tap => Message::Tap,
            Control::Footswitch(button) => Message::PressButton { button },
            Control::Snapshot => Message::SelectSnapshot {
                snapshot: index_of(value).min(SNAPSHOTS as u8 - 1),
            },
            Control::Preset => Message::RecallPreset {
                number: index_of(value).into(),
            },
            Control::Volume | Control::Focus | Control::FocusKnob(_) | Control::Cv(_) => {
                return None;
            }
        })
    }

    fn slot_command_for(
        &self,
        index: SlotIndex,
        control: SlotControl,
        value: Position,
    ) -> Message<'static> {
        let (slot, it) = (index.get() as u8, &self.patch.slots[index.get()]);
        let (on, number, [left, right]) = (is_on(value), index_of(value), it.sources);
        match control {
            SlotControl::Knob(id) => Message::SetParamFine {
                slot,
                id,
                value: value.fine(),
            },
            SlotControl::Enabled => Message::SetEnabled {
                slot,
                enabled: on.into(),
            },
            SlotControl::Toggle => Message::SetEnabled {
                slot,
                enabled: (!it.enabled.is_on()).into(),
            },
            SlotControl::Dry => Message::SetMix {
                slot,
                dry: value.wire(),
                wet: it.wet,
            },
            SlotControl::Wet => Message::SetMix {
                slot,
                dry: it.dry,
                wet: value.wire(),
            },
            SlotControl::Effect => Message::SetType {
                slot,
                effect: number,
            },
            SlotControl::Left => Message::SetRouting {
                slot,
                left: number,
                right,
            },
            SlotControl::Right => Message::SetRouting {
                slot,
                left,
                right: number,
            },
            SlotControl::SumToMono => Message::SetSumToMono {
                slot,
                sum_to_mono: on.into(),
            },
            SlotControl::Policy => Message::SetChannelPolicy {
                slot,
                policy: number.min(2),
            },
            SlotControl::Trails => Message::SetTrails { slot, trails: on },
        }
    }

    pub(super) fn bypass(&mut self, bypassed: bool, call: &mut CallContext<'_>) {
        if bypassed != self.bypassed {
            self.bypassed = bypassed;
            self.graph.set_bypass(bypassed);
            self.touch();
            call.outlet
                .notify(Event::Moved(Control::Bypass, call.origin));
            self.report(
                &Message::SetGlobalBypass {
                    bypass: bypassed.into(),
                },
                call,
            );
        }
    }

    /// Gives the host's tempo, in beats a minute. The pedal follows its changes, and while there is
    /// one, a patch's own tempo is not used.
    pub fn set_host_tempo(&mut self, bpm: Option<f64>, outlet: &mut dyn Outlet) {
        let bpm = bpm.filter(|bpm| *bpm > 0.0).map(Q16::from_f64);
        if core::mem::replace(&mut self.host_tempo, bpm) != bpm
            && let Some(bpm) = bpm
        {
            self.follow_tempo(bpm, &mut CallContext::new(outlet, Origin::Local));
        }
    }

    pub(super) fn take_patch_tempo(&mut self, call: &mut CallContext<'_>) {
        if let (Some(bpm), None, false) = (
            self.patch.tempo,
            self.host_tempo,
            self.clock.is_running(self.frame),
        ) {
            self.follow_tempo(bpm, call);
        }
    }

    /// A tempo that the player has chosen, which a patch with a tempo of its own keeps.
    pub(super) fn play_at(&mut self, bpm: Q16, call: &mut CallContext<'_>) {
        self.follow_tempo(bpm, call);
        self.patch.tempo = self.patch.tempo.and(self.tempo);
    }

    pub(super) fn follow_tempo(&mut self, bpm: Q16, call: &mut CallContext<'_>) {
        let bpm = held(bpm, &knobs::TEMPO);
        if self.tempo.replace(bpm) != Some(bpm) {
            self.graph.set_tempo(self.tempo());
            self.touch();
            call.outlet
                .notify(Event::Moved(Control::Tempo, call.origin));
            match self.role {
                Role::Plugin => self.report(&Message::SetTempo { bpm }, call),
                _ => self.report(&Message::TempoUpdate { bpm }, call),
            }
        }
    }

    pub(super) fn tap(&mut self, call: &mut CallContext<'_>) {
        if let Some(bpm) = self.taps.tap(self.frame) {
            call.as_local(|call| self.play_at(Q16::from_f32(bpm), call));
        }
    }

    /// Does what the footswitch is set to do. Whoever pressed it cannot know the result, so is told.
    pub(super) fn press(&mut self, button: u8, call: &mut CallContext<'_>) {
        let Some(&assigned) = self.patch.buttons.get(usize::from(button)) else {
            return;
        };
        let slot = SlotIndex::new(assigned.slot.into());
        call.as_local(|call| match (ButtonMode::of(assigned), slot) {
            (ButtonMode::Toggle, Some(slot)) => self.toggle(button, slot, call),
            (ButtonMode::Step, Some(slot)) => self.step(slot, call),
            (ButtonMode::Tap, _) => self.tap(call),
            (ButtonMode::Snapshot, _) => {
                let snapshot = ((self.patch.snapshot() + 1) % SNAPSHOTS) as u8;
                _ = self.run(&Message::SelectSnapshot { snapshot }, call);
            }
            (ButtonMode::NextPreset, _) => self.recall_neighbour(true, call),
            (ButtonMode::PreviousPreset, _) => self.recall_neighbour(false, call),
            (ButtonMode::Bypass, _) => self.bypass(!self.bypassed, call),
            _ => {}
        });
    }

    fn toggle(&mut self, button: u8, index: SlotIndex, call: &mut CallContext<'_>) {
        let mut toggled = self.patch;
        let (slot, enabled) = (
            index.get() as u8,
            (!toggled.slots[index.get()].enabled.is_on()).into(),
        );
        toggled.slots[index.get()].enabled = enabled;
        if self.role != Role::Plugin && self.check(&toggled).is_ok() {
            self.encoder.say(
                &Message::ButtonState {
                    button,
                    slot,
                    enabled,
                },
                call,
            );
        }
        _ = self.run(&Message::SetEnabled { slot, enabled }, call);
    }

    fn step(&mut self, slot: SlotIndex, call: &mut CallContext<'_>) {
        let control = Control::Slot(slot, SlotControl::Knob(0));
        let knob = control.knob(&self.patch);
        if let Some(next) = knob.and_then(|knob| knob.step(self.get(control))) {
            self.move_control(control, next, call);
        }
    }
}
