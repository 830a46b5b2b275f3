//! Limiter: no sample passes the ceiling, and nothing is delayed. The envelope jumps to each peak,
//! and holds it for a cycle of the lowest note, so a steady tone is turned down and not distorted.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span, flush};
use crate::effect::{
    Cost, Effect, EffectInfo, Family, Lent, MAX_READOUTS, Readout, Role, Settings,
};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::math::{gain, retention};

const KNOBS: [Knob; 3] = [
    Knob::linear("Gain", "gain", (0.0, 24.0, Unit::Decibels), 0).about("Gain into the limiter"),
    Knob::linear("Ceiling", "ceiling", (-24.0, 0.0, Unit::Decibels), 122)
        .about("The highest peak that comes out"),
    Knob::exponential("Release", "release", (10.0, 1000.0, Unit::Milliseconds), 64)
        .about("How fast it lets go"),
];

const HOLD: u32 = 1_600;
/// A peak this near the envelope renews the hold.
const NEAR: f32 = 0.98;
/// The knee runs from this far below the ceiling to as far above it, as a share.
const KNEE: f32 = 0.25;

pub struct Limiter {
    /// The gain over the ceiling, and the ceiling.
    glides: Glides<2>,
    release: f32,
    envelope: f32,
    /// Frames of the hold that are left.
    holding: u32,
    /// The last gain, as a share of the knob's.
    passed: f32,
}

fn targets(settings: &Settings) -> ([f32; 2], f32) {
    let [drive, ceiling, release] = settings.values(&KNOBS);
    ([gain(drive - ceiling), gain(ceiling)], retention(release))
}

impl Effect for Limiter {
    const INFO: EffectInfo = EffectInfo {
        id: 73,
        name: "Limiter",
        short: "LIM",
        key: "limiter",
        about: "Keeps every peak under a ceiling, with no delay",
        family: Family::Dynamics,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[Readout::reduction(48.0)],
        memory: 0,
        cost: Cost::both(55),
    };

    fn new(settings: &Settings) -> Self {
        let (targets, release) = targets(settings);
        Self {
            glides: Glides::new(targets),
            release,
            envelope: 0.0,
            holding: 0,
            passed: 1.0,
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (targets, release) = targets(settings);
        self.glides.set(targets);
        self.release = release;
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let mut levels = block.levels::<S::Wide>(span);
        let (mut envelope, mut holding) = (self.envelope, self.holding);
        for level in &mut levels[..span.len()] {
            if *level > NEAR * envelope {
                holding = HOLD;
                envelope = if *level > envelope { *level } else { envelope };
            } else if holding > 0 {
                holding -= 1;
            } else {
                envelope *= self.release;
            }
            *level = envelope;
        }
        (self.envelope, self.holding) = (
            if span.ends_step() {
                flush(envelope)
            } else {
                envelope
            },
            holding,
        );

        let [drive, ceiling] = *self.glides;
        for frame in span.vectors::<S::Wide>() {
            let drive = drive.at::<S::Wide>(frame);
            let asked = (S::Wide::load(&levels[frame..]) * drive).max(Lanes::splat(1.0 - KNEE));
            let kept = asked.min(Lanes::splat(1.0 + KNEE));
            let bent = kept - Lanes::splat(1.0 - KNEE);
            let passed = (bent * bent).mul_add(Lanes::splat(-0.25 / KNEE), kept) / asked;
            passed.store(&mut levels[frame..]);
            block.scale(frame, passed * drive * ceiling.at(frame));
        }
        self.passed = levels[span.len() - 1];
        self.glides.advance(span);
    }

    fn readouts(&self) -> [f32; MAX_READOUTS] {
        [(-20.0 * libm::log10f(self.passed)).clamp(0.0, 48.0), 0.0]
    }
}
