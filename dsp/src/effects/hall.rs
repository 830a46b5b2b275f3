//! Hall: a large space, whose tail builds slowly.

use stomprack_simd::Simd;

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::knob::Knob;
use crate::parts::space::{Layout, Space};

const KNOBS: [Knob; 7] = Layout::knobs(0.5, 20.0, [32, 56, 50, 12, 90, 50, 50]);

static LAYOUT: Layout = Layout {
    knobs: KNOBS,
    diffusers: [241, 379, 613, 701],
    lines: [2_089, 2_467, 2_837, 3_319, 3_761, 4_283, 4_789, 5_407],
    diffusion: 0.65,
    onset: 0.15,
};

pub struct Hall(Space);

impl Effect for Hall {
    const INFO: EffectInfo = EffectInfo {
        id: 64,
        name: "Hall",
        short: "HAL",
        key: "hall",
        about: "A concert hall, with a long and smooth tail",
        family: Family::Reverb,
        role: Role::Tail,
        knobs: &KNOBS,
        readouts: &[],
        memory: LAYOUT.memory(),
        cost: Cost::both(980),
    };

    fn new(settings: &Settings) -> Self {
        Self(Space::new(&LAYOUT, settings))
    }

    fn update(&mut self, settings: &Settings) {
        self.0.update(settings);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        self.0.process::<S>(block, span, lent.memory);
    }

    fn longest_gap(&self) -> u32 {
        self.0.longest_gap()
    }
}
