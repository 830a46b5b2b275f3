//! A low-frequency oscillator.

use crate::module::{Built, Io, Module};
use crate::parts::{Memo, Noise, Smooth, Trigger, octaves, sine, triangle};
use crate::{Group, Kind, Knob, Port, RATE};

pub static KIND: Kind = Kind {
    key: "lfo",
    name: "LFO",
    group: Group::Control,
    about: "A slow wave, which swings by `depth` each side of `offset`.",
    details: "It runs from 0 to 10 V unless those are changed.",
    inputs: &[
        Port::cv("rate", "Rate").about("1 V per octave."),
        Port::gate("reset", "Reset").about("Starts the cycle again."),
    ],
    outputs: &[Port::cv("out", "Out")],
    knobs: &[
        Knob::hertz("rate", "Rate", (0.01, 100.0), 1.0),
        Knob::choice(
            "shape",
            "Shape",
            &["Sine", "Triangle", "Ramp", "Saw", "Square", "Random"],
            0,
        ),
        Knob::volts("depth", "Depth", 0.0, 5.0),
        Knob::volts("offset", "Offset", -10.0, 5.0),
    ],
    build: |setup| {
        let (ratio, reset, depth, offset) = Default::default();
        Ok(Built::new(Lfo {
            phase: 0.0,
            held: 0.0,
            noise: Noise::new(setup.spec.id()),
            ratio,
            reset,
            depth,
            offset,
        }))
    },
    ..Kind::PLAIN
};

struct Lfo {
    phase: f64,
    held: f32,
    noise: Noise,
    ratio: Memo,
    reset: Trigger,
    depth: Smooth,
    offset: Smooth,
}

impl Module for Lfo {
    fn process(&mut self, io: &mut Io<'_>) {
        let ([hertz, shape, depth, offset], [rates, resets]) = (io.knobs(), io.inputs());
        let (depths, offsets) = (
            self.depth.values(depth, io.frames()),
            self.offset.values(offset, io.frames()),
        );
        let step = f64::from(hertz) / f64::from(RATE);
        for (frame, out) in io.output(0).iter_mut().enumerate() {
            if self.reset.rises(resets[frame]) {
                (self.phase, self.held) = (0.0, self.noise.next());
            } else if self.phase >= 1.0 {
                (self.phase, self.held) = (self.phase.fract(), self.noise.next());
            }
            let phase = self.phase as f32;
            let wave = match shape as u8 {
                0 => sine(phase),
                1 => triangle(phase),
                2 => 2.0 * phase - 1.0,
                3 => 1.0 - 2.0 * phase,
                4 if phase < 0.5 => 1.0,
                4 => -1.0,
                _ => self.held,
            };
            *out = offsets[frame] + depths[frame] * wave;
            self.phase += step * f64::from(self.ratio.get(rates[frame], octaves));
        }
    }
}
