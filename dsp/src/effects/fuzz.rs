//! Fuzz: a great deal of gain into a lopsided clipper, which adds even harmonics too.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::biquad::{Cascade, Design};
use crate::parts::math::gain;
use crate::parts::oversampler::{Curve, LAG, Oversampler, Soft};

const KNOBS: [Knob; 4] = [
    Knob::percent("Fuzz", "fuzz", 90).about("From a growl to a square wave"),
    Knob::percent("Tone", "tone", 64).about("From woolly to buzzing"),
    Knob::linear("Level", "level", (-20.0, 20.0, Unit::Decibels), 64)
        .about("Gain after the clipping"),
    Knob::exponential("Low Cut", "low_cut", (20.0, 500.0, Unit::Hertz), 45)
        .about("Tightens the bass before the clipping"),
];

/// How far from its middle the clipper rests.
const BIAS: f32 = 0.45;

pub struct Fuzz {
    before: Cascade<2, false>,
    oversampler: Oversampler,
    after: Cascade<2, false>,
    gains: Glides<2>,
}

fn targets(settings: &Settings) -> ([Design; 2], [Design; 2], [f32; 2]) {
    let [fuzz, tone, level, low_cut] = settings.values(&KNOBS);
    (
        [
            Design::high_pass(low_cut, 0.5),
            Design::low_pass(4500.0, 0.5),
        ],
        [
            Design::high_pass(25.0, 0.6),
            Design::low_pass(900.0 * libm::exp2f(3.0 * tone), 0.6),
        ],
        [gain(20.0 + 32.0 * fuzz), gain(level - 16.0 - 4.0 * fuzz)],
    )
}

impl Effect for Fuzz {
    const INFO: EffectInfo = EffectInfo {
        id: 68,
        name: "Fuzz",
        short: "FUZ",
        key: "fuzz",
        about: "Thick, lopsided clipping with long sustain",
        family: Family::Drive,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(690),
    };

    fn new(settings: &Settings) -> Self {
        let (before, after, gains) = targets(settings);
        Self {
            before: Cascade::new(before),
            oversampler: Oversampler::SILENT,
            after: Cascade::new(after),
            gains: Glides::new(gains),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (before, after, gains) = targets(settings);
        self.before.set_all(before);
        self.after.set_all(after);
        self.gains.set(gains);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [drive, level] = *self.gains;
        self.before.process::<S>(block, span);
        block.amplify::<S::Wide>(drive, span);
        self.oversampler.process::<S, Lopsided>(block, span);
        self.after.process::<S>(block, span);
        block.amplify::<S::Wide>(level, span);
        self.gains.advance(span);
    }

    fn lag(&self) -> usize {
        LAG + 1
    }
}

struct Lopsided;

impl Curve for Lopsided {
    #[inline(always)]
    fn mean<L: Lanes>(from: L, to: L) -> L {
        let bias = L::splat(BIAS);
        Soft::mean(from + bias, to + bias) - Soft::mean(bias, bias)
    }
}
