//! Turns footswitch controllers into notes.

use vmidi::{Message, Short};

use crate::module::{Built, Io, Module};
use crate::{Group, Kind, Knob, Port};

pub static KIND: Kind = Kind {
    key: "cc_to_note",
    name: "CC to Note",
    group: Group::Vmidi,
    about: "Turns a run of controllers into a run of notes: 64 or more starts a note, and less ends it.",
    details: "A switch that only ever sends 127 strikes its note again each time. All other messages pass.",
    inputs: &[Port::VMIDI],
    outputs: &[Port::VMIDI],
    knobs: &[
        Knob::byte("controller", "Controller", 80).about("The first controller."),
        Knob::whole("count", "Count", (1, 128), 1),
        Knob::byte("note", "Note", 60).about("The first controller's note."),
        Knob::whole("velocity", "Velocity", (1, 127), 100),
    ],
    build: |_| {
        Ok(Built::new(Converter {
            held: [[None; 128]; 16],
        }))
    },
    ..Kind::PLAIN
};

struct Converter {
    /// The key that each controller is holding, by channel.
    held: [[Option<u8>; 128]; 16],
}

impl Module for Converter {
    fn keeps_time(&self) -> bool {
        false
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        let Message::Short(Short::ControlChange {
            channel,
            controller,
            value,
        }) = message
        else {
            return io.send(0, 0, message);
        };
        let [first, count, note, velocity] = io.knobs().map(|knob| knob as u8);
        let held = &mut self.held[usize::from(channel.index())][usize::from(controller & 0x7F)];
        if let Some(key) = held.take() {
            io.send(
                0,
                0,
                Short::NoteOff {
                    channel,
                    key,
                    velocity: 0,
                },
            );
        }
        match controller
            .checked_sub(first)
            .filter(|place| *place < count)
            .map(|place| note + place)
        {
            Some(key @ ..128) if value >= 64 => io.send(
                0,
                0,
                Short::NoteOn {
                    channel,
                    key: *held.insert(key),
                    velocity,
                },
            ),
            Some(_) => {}
            None => io.send(0, 0, message),
        }
    }
}
