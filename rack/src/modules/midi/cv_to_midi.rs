//! From voltages to notes, a controller and an NRPN.

use vmidi::parameter::{Change, Entry, Parameter};
use vmidi::{Channel, Short};

use crate::module::{Built, Io, Module};
use crate::parts::{CV_RANGE, SEND_RATE, Ticker, Trigger, cv_share};
use crate::{GATE, Group, Kind, Knob, Port};

const CC: usize = 3;
const NRPN: usize = 4;

pub static KIND: Kind = Kind {
    key: "cv_to_midi",
    name: "CV to MIDI",
    group: Group::Vmidi,
    about: "Turns voltages into notes, a controller and a 14-bit NRPN.",
    details: "A value is sent only when it changes, and only from an input that has a cable.",
    inputs: &[
        Port::pitch("pitch", "Pitch").about("A new pitch under an open gate plays legato."),
        Port::gate("gate", "Gate"),
        Port::cv("velocity", "Velocity")
            .resting_at(8.0)
            .about("From 0 to 10 V."),
        Port::cv("cc", "CC"),
        Port::cv("nrpn", "NRPN"),
    ],
    outputs: &[Port::VMIDI],
    knobs: &[
        Knob::whole("channel", "Channel", (1, 16), 1),
        Knob::whole("cc", "CC", (0, 119), 1),
        Knob::whole("nrpn", "NRPN", (0, 16_382), 0),
        CV_RANGE,
        SEND_RATE,
    ],
    build: |_| Ok(Built::new(Converter::default())),
    ..Kind::PLAIN
};

#[derive(Default)]
struct Converter {
    gate: Trigger,
    note: Option<(Channel, u8)>,
    controller: Option<Short>,
    parameter: Option<Change>,
    ticker: Ticker,
}

impl Converter {
    fn send_levels(&mut self, channel: Channel, io: &mut Io<'_>) {
        let [_, controller, number, range] = io.knobs();
        let level = |port, most: f32| (cv_share(io.input(port)[0], range) * most).round();
        let control = Short::ControlChange {
            channel,
            controller: controller as u8,
            value: level(CC, 127.0) as u8,
        };
        let change = Change {
            channel,
            parameter: Parameter::Nrpn(number as u16),
            entry: Entry::Fine(level(NRPN, 16_383.0) as u16),
        };
        if io.is_patched(CC) && self.controller.replace(control) != Some(control) {
            io.send(0, 0, control);
        }
        if io.is_patched(NRPN) && self.parameter.replace(change) != Some(change) {
            change.messages().for_each(|message| io.send(0, 0, message));
        }
    }
}

impl Module for Converter {
    fn process(&mut self, io: &mut Io<'_>) {
        let channel = Channel::new(io.knob(0) as u8 - 1);
        let is_due = self.ticker.is_due(io, io.knob(4));
        if is_due {
            self.send_levels(channel, io);
        }
        let [pitches, gates, velocities] = io.inputs();
        for (frame, &gate) in gates.iter().enumerate() {
            let rises = self.gate.rises(gate);
            let key = (pitches[frame] * 12.0 + 60.0).clamp(0.0, 127.0);
            // The margin keeps a pitch between two keys from trilling.
            let has_moved = |(_, old)| is_due && frame == 0 && (key - f32::from(old)).abs() > 0.6;
            let ended = if !self.gate.is_open {
                self.note.take()
            } else if rises || self.note.is_some_and(has_moved) {
                let (key, velocity) = (
                    key.round() as u8,
                    (velocities[frame] / GATE * 127.0).round().clamp(1.0, 127.0) as u8,
                );
                io.send(
                    0,
                    frame,
                    Short::NoteOn {
                        channel,
                        key,
                        velocity,
                    },
                );
                self.note
                    .replace((channel, key))
                    .filter(|old| *old != (channel, key))
            } else {
                None
            };
            if let Some((channel, key)) = ended {
                io.send(
                    0,
                    frame,
                    Short::NoteOff {
                        channel,
                        key,
                        velocity: 0,
                    },
                );
            }
        }
    }
}
