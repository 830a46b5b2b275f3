//! Repeats controllers, or drops their repeats.

use vmidi::{Channel, Message, Short};

use crate::module::{Built, Io, Module};
use crate::parts::Ticker;
use crate::{Group, Kind, Knob, Port};

const REPEAT: f32 = 0.0;
const THIN: f32 = 1.0;

pub static KIND: Kind = Kind {
    key: "repeater",
    name: "Repeater",
    group: Group::Vmidi,
    about: "Sends each controller's last value again and again, so that a device that joins late catches up; or drops such repeats.",
    details: "Bank Select, the controllers of an NRPN, channel mode messages and all other messages pass as they are.",
    inputs: &[Port::VMIDI],
    outputs: &[Port::VMIDI],
    knobs: &[
        Knob::choice("mode", "Mode", &["Repeat", "Thin", "Pass"], 0),
        Knob::hertz("rate", "Rate", (0.1, 20.0), 2.0),
    ],
    build: |_| {
        Ok(Built::new(Repeater {
            values: [[None; 128]; 16],
            ticker: Ticker::default(),
        }))
    },
    ..Kind::PLAIN
};

struct Repeater {
    values: [[Option<u8>; 128]; 16],
    ticker: Ticker,
}

impl Module for Repeater {
    fn process(&mut self, io: &mut Io<'_>) {
        // What has come on the very first frame has only just been sent.
        if !self.ticker.is_due(io, io.knob(1)) || io.knob(0) != REPEAT || io.now() == 0 {
            return;
        }
        for (channel, values) in (0..).map(Channel::new).zip(&self.values) {
            for (controller, value) in (0..).zip(values) {
                if let Some(value) = *value {
                    io.send(
                        0,
                        0,
                        Short::ControlChange {
                            channel,
                            controller,
                            value,
                        },
                    );
                }
            }
        }
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        if let Message::Short(Short::ControlChange {
            channel,
            controller,
            value,
        }) = message
            && stomprack_pedal::Setup::can_map(controller)
            && self.values[usize::from(channel.index())][usize::from(controller)].replace(value)
                == Some(value)
            && io.knob(0) == THIN
        {
            return;
        }
        io.send(0, 0, message);
    }
}
