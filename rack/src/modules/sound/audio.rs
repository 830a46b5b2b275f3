//! The rack's own audio input and output.

use crate::module::{Built, Io, Module};
use crate::parts::{Memo, Smooth, gain_of};
use crate::{FULL_SCALE, Kind, Knob, Port};

pub static IN: Kind = Kind {
    key: "audio_in",
    name: "Audio In",
    about: "The sound card's input, or the file given to `--in`.",
    details: "Full scale is 5 V.",
    inputs: &[Port::audio("stand_in", "Stand-in")
        .about("Is heard in place of the input, until one is chosen with `--in` or `--input`.")],
    outputs: &[Port::LEFT, Port::RIGHT],
    knobs: &[Knob::decibels("gain", "Gain")],
    build: |_| Ok(Built::new(In::default())),
    ..Kind::PLAIN
};

pub static OUT: Kind = Kind {
    key: "audio_out",
    name: "Audio Out",
    about: "The sound card's output, or the file given to `--out`.",
    details: "5 V is full scale. Several are summed.",
    inputs: &[Port::LEFT, Port::RIGHT_OR_LEFT],
    knobs: &[Knob::decibels("level", "Level")],
    build: |_| Ok(Built::new(Out::default())),
    ..Kind::PLAIN
};

#[derive(Default)]
struct In {
    gain: Memo,
    input: Smooth,
    stand_in: Smooth,
}

impl Module for In {
    fn process(&mut self, io: &mut Io<'_>) {
        let gain = self.gain.get(io.knob(0), gain_of);
        let is_real = io.has_input() || !io.is_patched(0);
        let gains = self
            .input
            .values(f32::from(is_real) * gain * FULL_SCALE, io.frames());
        let (stand_in, shares) = (
            io.input(0),
            self.stand_in
                .values(f32::from(!io.has_input()) * gain, io.frames()),
        );
        for channel in 0..2 {
            let samples = io.audio_in(channel);
            for (frame, (volts, &sample)) in io.output(channel).iter_mut().zip(samples).enumerate()
            {
                let sample = if sample.is_finite() { sample } else { 0.0 };
                *volts = sample * gains[frame] + stand_in[frame] * shares[frame];
            }
        }
    }
}

#[derive(Default)]
struct Out(Memo, Smooth);

impl Module for Out {
    fn process(&mut self, io: &mut Io<'_>) {
        let gains = self.1.values(self.0.get(io.knob(0), gain_of), io.frames());
        for (volts, samples) in io.inputs::<2>().into_iter().zip(io.audio_out()) {
            for ((sample, volts), gain) in samples.iter_mut().zip(volts).zip(gains) {
                *sample += volts * gain / FULL_SCALE;
            }
        }
    }
}
