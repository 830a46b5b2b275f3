//! Plate: short lines and strong diffusion, so the tail is dense and bright from its start.

use stomprack_simd::Simd;

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::knob::Knob;
use crate::parts::space::{Layout, Space};

const KNOBS: [Knob; 7] = Layout::knobs(0.4, 10.0, [32, 60, 20, 0, 100, 35, 65]);

static LAYOUT: Layout = Layout {
    knobs: KNOBS,
    diffusers: [107, 163, 311, 397],
    lines: [709, 937, 1_187, 1_451, 1_741, 2_053, 2_393, 2_767],
    diffusion: 0.72,
    onset: 0.4,
};

pub struct Plate(Space);

impl Effect for Plate {
    const INFO: EffectInfo = EffectInfo {
        id: 65,
        name: "Plate",
        short: "PLT",
        key: "plate",
        about: "A studio plate: dense and bright from the first moment",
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
