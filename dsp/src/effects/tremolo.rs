//! Tremolo: a gain that a sine, a triangle or a square moves.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Law, Unit};
use crate::parts::lfo::Lfo;
use crate::parts::math::{between, polynomial, sine, triangle, wrap};

const SHAPES: Law = Law::IndexOrBand {
    options: &["Sine", "Triangle", "Square"],
    starts: &[42, 86],
};
const SIDES: Law = Law::IndexOrBand {
    options: &["Off", "On"],
    starts: &[64],
};
const KNOBS: [Knob; 4] = [
    Knob::linear("Rate", "rate", (0.5, 15.0, Unit::Hertz), 4).about("Pulses a second"),
    Knob::percent("Depth", "depth", 64).about("How far the level dips"),
    Knob::new("Shape", "shape", SHAPES, Unit::None, 0).about("Shape of the pulse"),
    Knob::new("Stereo", "stereo", SIDES, Unit::None, 0).about("Makes left and right take turns"),
];

pub struct Tremolo {
    lfo: Lfo,
    /// The depth of each shape, and how far the right side is inverted.
    glides: Glides<4>,
}

fn targets(settings: &Settings) -> (f32, [f32; 4]) {
    let [rate, depth, shape, stereo] = settings.values(&KNOBS);
    let mut targets = [0.0, 0.0, 0.0, stereo];
    targets[shape as usize] = depth;
    (rate, targets)
}

impl Effect for Tremolo {
    const INFO: EffectInfo = EffectInfo {
        id: 23,
        name: "Tremolo",
        short: "TRM",
        key: "tremolo",
        about: "Pulses the level, or swings it from side to side",
        family: Family::Modulation,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(60),
    };

    fn new(settings: &Settings) -> Self {
        let (rate, targets) = targets(settings);
        Self {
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
        let [smooth, pointed, square, stereo] = *self.glides;
        let (zero, one) = (S::Wide::splat(0.0), S::Wide::splat(1.0));
        for frame in span.vectors::<S::Wide>() {
            let phase = self.lfo.at::<S::Wide>(frame);
            let depths = (smooth.at(frame), pointed.at(frame), square.at(frame));
            let dip = polynomial(sine(phase + Lanes::splat(0.25)), [0.5, -0.5]) * depths.0;
            let dip =
                triangle(phase).mul_add(depths.1, dip) + wrap(phase).if_less(zero, depths.2, zero);
            // Half a cycle on, each shape is its own complement.
            let opposite = depths.0 + depths.1 + depths.2 - dip;
            let (left, right) = block.load::<S::Wide>(frame);
            block.store(
                frame,
                left * (one - dip),
                right * (one - between(dip, opposite, stereo.at(frame))),
            );
        }
        self.lfo.advance(span);
        self.glides.advance(span);
    }
}
