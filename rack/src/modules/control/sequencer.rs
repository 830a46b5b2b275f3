//! A step sequencer.

use crate::module::{Built, Io, Module};
use crate::parts::{Noise, Trigger, gate};
use crate::{Group, Kind, Knob, Port};

const STEPS: usize = 8;
const NOTES: usize = 3;
const GATES: usize = NOTES + STEPS;

pub static KIND: Kind = Kind {
    key: "sequencer",
    name: "Sequencer",
    group: Group::Control,
    about: "Eight steps, each with a note and a gate.",
    details: "Notes are in semitones from middle C.",
    inputs: &[
        Port::gate("clock", "Clock").about("Moves to the next step."),
        Port::gate("reset", "Reset").about("Makes the next step the first."),
    ],
    outputs: &[
        Port::pitch("pitch", "Pitch").about("Holds through a step whose gate is off."),
        Port::gate("gate", "Gate").about("The clock, on steps whose gate is on."),
    ],
    knobs: &[
        Knob::whole("length", "Length", (1, STEPS as i16), STEPS as i16),
        Knob::choice(
            "direction",
            "Direction",
            &["Forward", "Backward", "Pendulum", "Random"],
            0,
        ),
        Knob::semitones("transpose", "Transpose"),
        Knob::semitones("note_1", "Note 1"),
        Knob::semitones("note_2", "Note 2"),
        Knob::semitones("note_3", "Note 3"),
        Knob::semitones("note_4", "Note 4"),
        Knob::semitones("note_5", "Note 5"),
        Knob::semitones("note_6", "Note 6"),
        Knob::semitones("note_7", "Note 7"),
        Knob::semitones("note_8", "Note 8"),
        Knob::switch("gate_1", "Gate 1", true),
        Knob::switch("gate_2", "Gate 2", true),
        Knob::switch("gate_3", "Gate 3", true),
        Knob::switch("gate_4", "Gate 4", true),
        Knob::switch("gate_5", "Gate 5", true),
        Knob::switch("gate_6", "Gate 6", true),
        Knob::switch("gate_7", "Gate 7", true),
        Knob::switch("gate_8", "Gate 8", true),
    ],
    build: |setup| {
        let (clock, reset) = Default::default();
        Ok(Built::new(Sequencer {
            count: 0,
            note: 0.0,
            sounds: false,
            clock,
            reset,
            noise: Noise::new(setup.spec.id()),
        }))
    },
    ..Kind::PLAIN
};

struct Sequencer {
    /// Clocks since the last reset.
    count: usize,
    note: f32,
    sounds: bool,
    clock: Trigger,
    reset: Trigger,
    noise: Noise,
}

impl Sequencer {
    fn next_step(&mut self, length: usize, direction: u8) -> usize {
        let (count, round_trip) = (self.count, (2 * length - 2).max(1));
        self.count = self.count.wrapping_add(1);
        match direction {
            0 => count % length,
            1 => length - 1 - count % length,
            2 => (count % round_trip).min(round_trip - count % round_trip),
            _ => (self.noise.next().abs() * length as f32) as usize % length,
        }
    }
}

impl Module for Sequencer {
    fn process(&mut self, io: &mut Io<'_>) {
        let (knobs, [clocks, resets]) = (io.knobs::<{ GATES + STEPS }>(), io.inputs());
        let [length, direction, transpose, ..] = knobs;
        let [pitches, gates] = io.outputs();
        for (frame, (&clock, &reset)) in clocks.iter().zip(resets).enumerate() {
            if self.reset.rises(reset) {
                self.count = 0;
            }
            if self.clock.rises(clock) {
                let step = self.next_step(length as usize, direction as u8);
                self.sounds = knobs[GATES + step] == 1.0;
                if self.sounds {
                    self.note = knobs[NOTES + step];
                }
            }
            (pitches[frame], gates[frame]) = (
                (self.note + transpose) / 12.0,
                gate(self.sounds && self.clock.is_open),
            );
        }
    }
}
