//! Mixer: a level for each channel, a crossfeed between them, and a ceiling of 1.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::Knob;

const KNOBS: [Knob; 3] = [
    Knob::percent("Mix A", "mix_a", 64).about("Level of the left input"),
    Knob::percent("Mix B", "mix_b", 64).about("Level of the right input"),
    Knob::percent("Cross", "cross", 0).about("How much of each side goes to the other"),
];

pub struct Mixer {
    /// Mix A, Mix B and Cross, from 0 to 1.
    shares: Glides<3>,
}

impl Effect for Mixer {
    const INFO: EffectInfo = EffectInfo {
        id: 13,
        name: "Mixer",
        short: "MIX",
        key: "mixer",
        about: "Joins two parallel paths, routed to its left and right inputs",
        family: Family::Utility,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(25),
    };

    fn new(settings: &Settings) -> Self {
        Self {
            shares: Glides::new(settings.values(&KNOBS)),
        }
    }

    fn update(&mut self, settings: &Settings) {
        self.shares.set(settings.values(&KNOBS));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [mix_a, mix_b, cross] = *self.shares;
        for frame in span.vectors::<S::Wide>() {
            let (left, right) = block.load::<S::Wide>(frame);
            let (a, b) = (left * mix_a.at(frame), right * mix_b.at(frame));
            let crossed = (b - a) * cross.at(frame);
            let (left, right) = (a + crossed, b - crossed);
            let excess = left.abs().max(right.abs()).max(Lanes::splat(1.0));
            block.store(frame, left / excess, right / excess);
        }
        self.shares.advance(span);
    }
}
