//! Simulated valve amps, on which the factory models are trained. They copy no maker's circuit.

mod tone_stack;
mod valve;

use tone_stack::{Parts, ToneStack};
use valve::{PowerAmp, Stage, Triode};

use crate::RATE;

/// The valves run oversampled, so that the models are not taught to alias.
const INNER_RATE: u32 = 4 * RATE;

/// Triode stages, a passive tone stack and a push-pull output, with no speaker.
#[derive(Debug)]
pub struct Amp {
    /// The factory model's name.
    pub name: &'static str,
    stages: &'static [Stage],
    parts: Parts,
    /// Bass, middle and treble, from 0 to 1.
    tone: [f64; 3],
    /// Into the output valves, which clip at 1.
    master: f64,
    /// How far the supply falls at full power, from 0 to 1.
    sag: f64,
}

const SCOOPED: Parts = Parts {
    slope: 100e3,
    capacitors: [250e-12, 100e-9, 47e-9],
    pots: [250e3, 10e3, 250e3],
};
const FORWARD: Parts = Parts {
    slope: 39e3,
    capacitors: [470e-12, 22e-9, 22e-9],
    pots: [1e6, 25e3, 220e3],
};

const fn stage(gain: f64, coupling: f64, bright: f64, treble_cut: f64) -> Stage {
    Stage {
        gain,
        coupling,
        bright,
        treble_cut,
    }
}

/// The factory amps, in the order of the Model knob.
pub const AMPS: [Amp; 6] = [
    Amp {
        name: "Clean",
        stages: &[stage(1.2, 25.0, 0.25, 16e3)],
        parts: SCOOPED,
        tone: [0.45, 0.7, 0.55],
        master: 3.5,
        sag: 0.05,
    },
    Amp {
        name: "Blues",
        stages: &[stage(2.0, 40.0, 0.2, 14e3), stage(2.5, 30.0, 0.0, 11e3)],
        parts: FORWARD,
        tone: [0.4, 0.7, 0.55],
        master: 4.0,
        sag: 0.2,
    },
    Amp {
        name: "Crunch",
        stages: &[stage(4.0, 70.0, 0.55, 14e3), stage(6.0, 50.0, 0.2, 10e3)],
        parts: FORWARD,
        tone: [0.5, 0.6, 0.6],
        master: 3.0,
        sag: 0.1,
    },
    Amp {
        name: "Rhythm",
        stages: &[
            stage(4.0, 140.0, 0.7, 12e3),
            stage(6.0, 100.0, 0.3, 8e3),
            stage(4.0, 40.0, 0.0, 8e3),
        ],
        parts: FORWARD,
        tone: [0.7, 0.35, 0.6],
        master: 1.2,
        sag: 0.0,
    },
    Amp {
        name: "Lead",
        stages: &[
            stage(5.0, 110.0, 0.6, 9e3),
            stage(7.0, 90.0, 0.2, 6e3),
            stage(6.0, 40.0, 0.0, 6e3),
        ],
        parts: FORWARD,
        tone: [0.5, 0.9, 0.45],
        master: 1.6,
        sag: 0.05,
    },
    Amp {
        name: "Bass",
        stages: &[stage(1.6, 15.0, 0.0, 12e3), stage(1.3, 15.0, 0.1, 9e3)],
        parts: FORWARD,
        tone: [0.6, 0.8, 0.4],
        master: 1.6,
        sag: 0.1,
    },
];

impl Amp {
    /// What it makes of `dry`, at [`RATE`].
    pub fn play(&self, dry: &[f32]) -> Vec<f32> {
        let mut triodes: Vec<_> = self.stages.iter().map(Triode::new).collect();
        let (mut stack, mut output) = (
            ToneStack::new(&self.parts, self.tone),
            PowerAmp::new(self.sag),
        );
        // Each triode inverts. The output transformer is wired to undo that.
        let master = if triodes.len() % 2 == 0 {
            self.master
        } else {
            -self.master
        };
        let process = |samples: &mut [f32]| {
            for sample in samples {
                let driven = triodes
                    .iter_mut()
                    .fold(f64::from(*sample), |signal, triode| triode.play(signal));
                *sample = 0.4 * output.play(master * stack.play(driven)) as f32;
            }
        };
        crate::pair::at_rate(dry, INNER_RATE, process).expect("the rate is in range")
    }
}
