//! Phaser: four first-order all-passes with feedback, swept by a sine, the right a quarter ahead.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span, restore, save};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::lfo::Lfo;
use crate::parts::math::{RADIANS_A_HERTZ, polynomial, sine};

const KNOBS: [Knob; 5] = [
    Knob::linear("Rate", "rate", (0.1, 5.0, Unit::Hertz), 38).about("Speed of the sweep"),
    Knob::percent("Depth", "depth", 102).about("Width of the sweep"),
    Knob::percent("Feedback", "feedback", 64).about("Resonance between the notches"),
    Knob::linear("Freq", "freq", (400.0, 1600.0, Unit::Hertz), 64).about("Middle of the sweep"),
    Knob::percent("Mix", "mix", 64).about("Depth of the notches"),
];

const STAGES: usize = 4;
/// The sweep's lowest half-angle a frame. It cannot reach the highest, at 4 kHz.
const LOWEST: f32 = 100.0 * RADIANS_A_HERTZ / 2.0;

pub struct Phaser {
    /// The last input of the first stage and the last output of each, left and right.
    states: [[f32; 2]; STAGES + 1],
    lfo: Lfo,
    glides: Glides<4>,
}

fn targets(settings: &Settings) -> (f32, [f32; 4]) {
    let [rate, depth, feedback, hertz, mix] = settings.values(&KNOBS);
    (
        rate,
        [
            0.8 * depth,
            0.7 * feedback,
            hertz * RADIANS_A_HERTZ / 2.0,
            mix,
        ],
    )
}

/// `(tan w − 1) / (tan w + 1)` at `phase` of the sweep.
#[inline(always)]
fn coefficient<L: Lanes>(phase: L, centre: L, swing: L) -> L {
    let angle = sine(phase).mul_add(swing, centre).max(L::splat(LOWEST));
    let tangent = angle * polynomial(angle * angle, [1.0, 1.0 / 3.0, 2.0 / 15.0]);
    (tangent - L::splat(1.0)) / (tangent + L::splat(1.0))
}

impl Effect for Phaser {
    const INFO: EffectInfo = EffectInfo {
        id: 20,
        name: "Phaser",
        short: "PHS",
        key: "phaser",
        about: "Two notches that sweep up and down",
        family: Family::Modulation,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(135),
    };

    fn new(settings: &Settings) -> Self {
        let (rate, targets) = targets(settings);
        Self {
            states: [[0.0; 2]; STAGES + 1],
            lfo: Lfo::new(rate),
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (rate, targets) = targets(settings);
        self.lfo.set(rate);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [depth, feedback, centre, mix] = *self.glides;
        // Holds each frame's coefficient, and then its all-passed signal.
        let mut work = Block::SILENT;
        for frame in span.vectors::<S::Wide>() {
            let (phase, centre) = (self.lfo.at::<S::Wide>(frame), centre.at::<S::Wide>(frame));
            let (ahead, swing) = (phase + Lanes::splat(0.25), centre * depth.at(frame));
            work.store(
                frame,
                coefficient(phase, centre, swing),
                coefficient(ahead, centre, swing),
            );
        }
        let mut states = restore::<S::Pair, _>(&self.states);
        for frame in 0..span.len() {
            let a = work.pair::<S>(frame);
            let negated = S::Pair::splat(0.0) - a;
            let mut signal =
                states[STAGES].mul_add(feedback.one::<S, _>(frame), block.pair::<S>(frame));
            // Two stages at a time, so that the feedback waits for three steps and not five.
            for stage in [0, 2] {
                let first = negated.mul_add(states[stage + 1], states[stage]);
                let second = negated.mul_add(states[stage + 2], states[stage + 1]);
                (states[stage], states[stage + 1]) = (signal, a.mul_add(signal, first));
                signal = (a * a).mul_add(signal, a.mul_add(first, second));
            }
            states[STAGES] = signal;
            work.set_pair(frame, signal);
        }
        save(&states, &mut self.states, span);
        for frame in span.vectors::<S::Wide>() {
            let (dry, wet, mix) = (
                block.load::<S::Wide>(frame),
                work.load::<S::Wide>(frame),
                mix.at(frame),
            );
            let level = S::Wide::splat(0.7);
            block.store(
                frame,
                wet.0.mul_add(mix, dry.0) * level,
                wet.1.mul_add(mix, dry.1) * level,
            );
        }
        self.lfo.advance(span);
        self.glides.advance(span);
    }
}
