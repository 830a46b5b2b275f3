//! MIDI in: SysEx by manufacturer, controllers, NRPNs, Program Change and the clock.

use stomprack_dsp::knob::Position;
use stomprack_sysex::gmboop;
use stomprack_sysex::pedal::{Message, Q16, Target};
use vmidi::Short;
use vmidi::parameter::{Entry, Parameter, Reading};

use super::Pedal;
use super::cv::between;
use super::report::CallContext;
use crate::{Control, Origin, Outlet, Setup};

impl Pedal {
    /// Takes any MIDI message. What is not for this pedal, or is damaged, changes nothing.
    pub fn receive(&mut self, message: vmidi::Message<'_>, outlet: &mut dyn Outlet) {
        let call = &mut CallContext::new(outlet, Origin::Midi);
        match message {
            vmidi::Message::Short(short) => self.receive_short(short, call),
            vmidi::Message::SysEx(sysex) if gmboop::claims(sysex) => {
                self.receive_gmboop(sysex, call)
            }
            vmidi::Message::SysEx(sysex @ [_, 0x7D, ..]) => self.receive_own(sysex, call.outlet),
            vmidi::Message::SysEx(sysex) => self.receive_universal(sysex, call),
        }
    }

    fn receive_short(&mut self, message: Short, call: &mut CallContext<'_>) {
        if message
            .channel()
            .zip(self.setup.channel)
            .is_some_and(|(theirs, ours)| theirs != ours)
        {
            return;
        }
        if let Reading::Change(change) = self.parameters.push(message) {
            if let Parameter::Nrpn(number) = change.parameter
                && let Some(control) = Control::from_target(Target(number))
            {
                self.enter(control, change.entry, call);
            }
            return;
        }
        match message {
            Short::ControlChange {
                controller, value, ..
            } => self.turn_controller(controller, value, call),
            Short::ProgramChange { program, .. } => {
                _ = self.run(
                    &Message::RecallPreset {
                        number: program.into(),
                    },
                    call,
                );
            }
            Short::Clock => {
                if let Some(bpm) = self.clock.pulse(self.frame, self.tempo()) {
                    self.follow_tempo(Q16::from_f32(bpm), call);
                }
            }
            Short::Start | Short::Continue => self.clock = Default::default(),
            _ => {}
        }
    }

    fn enter(&mut self, control: Control, entry: Entry, call: &mut CallContext<'_>) {
        let now = self.get(control).wire();
        let value = match entry {
            // The coarse half has fired it already.
            Entry::Fine(_) if control.is_trigger() => return,
            Entry::Fine(value) => Position::from_fine(value),
            Entry::Coarse(value) => Position::from_wire(value),
            Entry::Increment(_) => Position::from_wire(now + 1),
            Entry::Decrement(_) => Position::from_wire(now.saturating_sub(1)),
        };
        self.move_control(control, value, call);
    }

    fn turn_controller(&mut self, controller: u8, value: u8, call: &mut CallContext<'_>) {
        if Setup::can_map(controller)
            && let Some(control) = self.learning.take()
        {
            self.learn(controller, control, call);
        }
        if let Some(map) = self.setup.mapping(controller)
            && let Some(control) = Control::from_target(map.target)
        {
            self.move_control(
                control,
                between(map.from, map.to, Position::from_wire(value)),
                call,
            );
        }
    }

    /// Makes `controller` the only one that moves `control`.
    fn learn(&mut self, controller: u8, control: Control, call: &mut CallContext<'_>) {
        let mut setup = self.setup;
        for (controller, _) in self
            .setup
            .mappings()
            .filter(|(_, map)| map.target == control.target())
        {
            setup.apply(&Message::SetCcMap {
                controller,
                map: None,
            });
        }
        let map = Some(Setup::whole_range(control));
        let learnt = Message::SetCcMap { controller, map };
        setup.apply(&learnt);
        self.touch();
        self.change_setup(setup, call);
        self.encoder.say(&learnt, call);
    }
}
