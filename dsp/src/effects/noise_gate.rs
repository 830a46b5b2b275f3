//! Noise Gate: opens on any sample over the threshold, holds, and then closes.

use stomprack_simd::{Lanes, Simd};

use super::compressor::envelope_retention;
use crate::block::{Block, Span, flush};
use crate::effect::{
    Cost, Effect, EffectInfo, Family, Lent, MAX_READOUTS, Readout, Role, Settings,
};
use crate::glide::Glide;
use crate::knob::{Knob, Unit};
use crate::parts::math::{MILLISECOND, between, gain};

const KNOBS: [Knob; 5] = [
    Knob::linear("Threshold", "threshold", (-80.0, -20.0, Unit::Decibels), 38)
        .about("Level that opens the gate"),
    Knob::linear("Attack", "attack", (0.1, 50.0, Unit::Milliseconds), 2)
        .about("How fast it opens (within 0.7 ms in stock voicing)"),
    Knob::linear("Hold", "hold", (10.0, 500.0, Unit::Milliseconds), 23)
        .about("How long it stays open after the signal drops"),
    Knob::linear("Release", "release", (10.0, 500.0, Unit::Milliseconds), 23)
        .about("How fast it closes (studio voicing only)"),
    Knob::percent("Range", "range", 0).about("How much passes the closed gate"),
];

/// The readout's most, in decibels.
const SHUT: f32 = 80.0;

pub struct NoiseGate {
    timing: Timing,
    range: Glide,
    /// From 0 to 1.
    opening: f32,
    /// Frames of the hold that are left.
    holding: u32,
}

#[derive(Clone, Copy)]
struct Timing {
    threshold: f32,
    attack: f32,
    hold: u32,
    release: f32,
}

fn targets(settings: &Settings) -> (Timing, f32) {
    let [threshold, attack, hold, release, range] = settings.values(&KNOBS);
    let timing = Timing {
        threshold: gain(threshold),
        attack: envelope_retention(attack, settings.voicing),
        hold: libm::ceilf(hold * MILLISECOND) as u32,
        release: envelope_retention(release, settings.voicing),
    };
    (timing, range)
}

impl Effect for NoiseGate {
    const INFO: EffectInfo = EffectInfo {
        id: 17,
        name: "Noise Gate",
        short: "NGT",
        key: "noise_gate",
        about: "Silences hum and hiss between notes",
        family: Family::Dynamics,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[Readout::reduction(SHUT)],
        memory: 0,
        cost: Cost::both(35),
    };

    fn new(settings: &Settings) -> Self {
        let (timing, range) = targets(settings);
        Self {
            timing,
            range: Glide::new(range),
            opening: 0.0,
            holding: 0,
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (timing, range) = targets(settings);
        self.timing = timing;
        self.range.set(range);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let mut levels = block.levels::<S::Wide>(span);
        let (timing, mut opening, mut holding) = (self.timing, self.opening, self.holding);
        for level in &mut levels[..span.len()] {
            if *level > timing.threshold {
                holding = timing.hold;
                opening = S::fma(opening, timing.attack, 1.0 - timing.attack);
            } else if holding > 0 {
                holding -= 1;
            } else {
                opening *= timing.release;
            }
            *level = opening;
        }
        (self.opening, self.holding) = (
            if span.ends_step() {
                flush(opening)
            } else {
                opening
            },
            holding,
        );
        for frame in span.vectors::<S::Wide>() {
            let opening = S::Wide::load(&levels[frame..]);
            block.scale(
                frame,
                between(opening, Lanes::splat(1.0), self.range.at(frame)),
            );
        }
        self.range.advance(span);
    }

    fn readouts(&self) -> [f32; MAX_READOUTS] {
        let passed = self.opening + (1.0 - self.opening) * self.range.target();
        [(-20.0 * libm::log10f(passed)).clamp(0.0, SHUT), 0.0]
    }
}
