//! From messages to voltages.

use vmidi::parameter::{Change, Entry, Parameter, Reader, Reading};
use vmidi::{Message, Short};

use crate::module::{Built, Io, Module};
use crate::parts::{ANY_CHANNEL, Pulse, gate, hears};
use crate::{GATE, Group, Kind, Knob, Port};

const SUSTAIN: u8 = 64;
const ALL_SOUND_OFF: u8 = 120;
const ALL_NOTES_OFF: u8 = 123;

pub static KIND: Kind = Kind {
    key: "midi_to_cv",
    name: "MIDI to CV",
    group: Group::Vmidi,
    about: "Turns one voice and its controllers into voltages.",
    details: "The newest key that is held sounds, and the sustain pedal keeps the gate open. Levels run from 0 to 10 V.",
    inputs: &[Port::VMIDI],
    outputs: &[
        Port::pitch("pitch", "Pitch").about("With the pitch wheel."),
        Port::gate("gate", "Gate"),
        Port::cv("velocity", "Velocity"),
        Port::cv("pressure", "Pressure"),
        Port::cv("cc_1", "CC 1"),
        Port::cv("cc_2", "CC 2"),
        Port::cv("nrpn", "NRPN"),
        Port::gate("trigger", "Trigger").about("At every new note."),
    ],
    knobs: &[
        ANY_CHANNEL,
        Knob::whole("bend", "Bend", (0, 24), 2).measured_in("st"),
        Knob::byte("cc_1", "CC 1", 1),
        Knob::byte("cc_2", "CC 2", 11),
        Knob::whole("nrpn", "NRPN", (0, 16_382), 0),
    ],
    build: |_| {
        Ok(Built::new(Voice {
            keys: Vec::with_capacity(128),
            ..Voice::default()
        }))
    },
    ..Kind::PLAIN
};

#[derive(Default)]
struct Voice {
    /// Held keys, oldest first. Each is there once, so it never grows.
    keys: Vec<u8>,
    semitones: f32,
    /// From −1 to 1.
    bend: f32,
    is_open: bool,
    is_sustained: bool,
    velocity: f32,
    pressure: f32,
    controllers: [f32; 2],
    nrpn: f32,
    parameters: Reader,
    trigger: Pulse,
}

fn volts(value: u8) -> f32 {
    f32::from(value) / 127.0 * GATE
}

impl Voice {
    fn control(&mut self, controller: u8, value: u8, wanted: [f32; 2]) {
        for (level, wanted) in self.controllers.iter_mut().zip(wanted) {
            if controller == wanted as u8 {
                *level = volts(value);
            }
        }
        match controller {
            SUSTAIN => self.is_sustained = value >= 64,
            ALL_SOUND_OFF | ALL_NOTES_OFF.. => {
                self.keys.clear();
                self.is_sustained = false;
            }
            _ => {}
        }
    }
}

impl Module for Voice {
    fn process(&mut self, io: &mut Io<'_>) {
        let pitch = (self.semitones + self.bend * io.knob(1)) / 12.0;
        let [first, second] = self.controllers;
        let levels = [
            pitch,
            gate(self.is_open),
            self.velocity,
            self.pressure,
            first,
            second,
            self.nrpn,
        ];
        levels
            .into_iter()
            .enumerate()
            .for_each(|(port, volts)| io.output(port).fill(volts));
        io.output(levels.len()).fill_with(|| self.trigger.next());
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        let [filter, _, first, second, nrpn] = io.knobs();
        let Message::Short(short) = message else {
            return;
        };
        if !short
            .channel()
            .is_some_and(|channel| hears(filter, channel))
        {
            return;
        }
        if let Reading::Change(Change {
            parameter, entry, ..
        }) = self.parameters.push(short)
            && parameter == Parameter::Nrpn(nrpn as u16)
        {
            match entry {
                Entry::Coarse(value) => self.nrpn = volts(value),
                Entry::Fine(value) => self.nrpn = f32::from(value) / 16_383.0 * GATE,
                _ => {}
            }
        }
        match short {
            Short::NoteOn {
                key,
                velocity: velocity @ 1..,
                ..
            } => {
                self.keys.retain(|held| *held != key);
                self.keys.push(key);
                self.velocity = volts(velocity);
                self.trigger.fire();
            }
            Short::NoteOn { key, .. } | Short::NoteOff { key, .. } => {
                self.keys.retain(|held| *held != key)
            }
            Short::ControlChange {
                controller, value, ..
            } => self.control(controller, value, [first, second]),
            Short::ChannelPressure { pressure, .. } => self.pressure = volts(pressure),
            Short::KeyPressure { key, pressure, .. } if self.keys.last() == Some(&key) => {
                self.pressure = volts(pressure)
            }
            Short::PitchBend { value, .. } => self.bend = (f32::from(value) - 8192.0) / 8192.0,
            _ => {}
        }
        self.semitones = self
            .keys
            .last()
            .map_or(self.semitones, |key| f32::from(*key) - 60.0);
        self.is_open = !self.keys.is_empty() || self.is_open && self.is_sustained;
    }
}
