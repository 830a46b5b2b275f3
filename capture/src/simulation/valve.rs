//! Valve stages, in units of their own headroom.

use std::f64::consts::TAU;

use super::INNER_RATE;

/// The values of one triode stage.
#[derive(Debug)]
pub struct Stage {
    /// For small signals in the treble.
    pub gain: f64,
    /// The corner of the capacitor before the grid, in hertz.
    pub coupling: f64,
    /// How much gain a small cathode capacitor takes away below 700 Hz, from 0 to 1.
    pub bright: f64,
    /// The corner that the grid's resistor and capacitance make, in hertz.
    pub treble_cut: f64,
}

struct LowPass {
    step: f64,
    value: f64,
}

impl LowPass {
    fn new(hertz: f64) -> Self {
        let step = 1.0 - libm::exp(-TAU * hertz / f64::from(INNER_RATE));
        Self { step, value: 0.0 }
    }

    fn play(&mut self, input: f64) -> f64 {
        self.value += self.step * (input - self.value);
        self.value
    }
}

/// Near zero below zero and near `x` above, with a knee as wide as `knee`.
fn rectify(x: f64, knee: f64) -> f64 {
    (x + (x * x + knee * knee).sqrt()) / 2.0
}

fn saturate(x: f64) -> f64 {
    x / (1.0 + x * x).sqrt()
}

/// The plate's current: the three-halves law from cut-off at −1, until the plate runs out of voltage.
fn plate(grid: f64) -> f64 {
    let drive = rectify(1.0 + grid, 0.25);
    saturate(0.4 * drive * drive.sqrt())
}

pub struct Triode {
    stage: &'static Stage,
    coupling: LowPass,
    cathode: LowPass,
    miller: LowPass,
    /// The charge that grid current leaves on the coupling capacitor, which cools the bias.
    charge: LowPass,
    rest: f64,
    slope: f64,
}

impl Triode {
    pub fn new(stage: &'static Stage) -> Self {
        Self {
            stage,
            coupling: LowPass::new(stage.coupling),
            cathode: LowPass::new(700.0),
            miller: LowPass::new(stage.treble_cut),
            charge: LowPass::new(30.0),
            rest: plate(0.0),
            slope: (plate(0.01) - plate(-0.01)) / 0.02,
        }
    }

    pub fn play(&mut self, input: f64) -> f64 {
        let input = input - self.coupling.play(input);
        let input = input - self.stage.bright * self.cathode.play(input);
        let grid = self.stage.gain * self.miller.play(input) - self.charge.value;
        let current = rectify(grid - 1.0, 0.2) - rectify(-1.0, 0.2);
        self.charge.play(0.15 * current);
        (self.rest - plate(grid - 0.7 * current)) / self.slope
    }
}

/// A push-pull pair on a supply that sags, and its transformer.
pub struct PowerAmp {
    sag: f64,
    load: LowPass,
    bass: LowPass,
    treble: LowPass,
}

impl PowerAmp {
    pub fn new(sag: f64) -> Self {
        Self {
            sag,
            load: LowPass::new(20.0),
            bass: LowPass::new(20.0),
            treble: LowPass::new(14e3),
        }
    }

    pub fn play(&mut self, input: f64) -> f64 {
        let output = (1.0 - self.sag * self.load.value) * saturate(input);
        self.load.play(output * output);
        self.treble.play(output - self.bass.play(output))
    }
}
