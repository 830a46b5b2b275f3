//! Volume and Pan: a volume pedal, a balance and a clean boost.

use stomprack_simd::Simd;

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::math::gain;
use core::f32::consts::FRAC_PI_2;

const KNOBS: [Knob; 3] = [
    Knob::percent("Volume", "volume", 127).about("From silent to unchanged; half way is -12 dB"),
    Knob::linear("Pan", "pan", (-100.0, 100.0, Unit::Percent), 64)
        .about("From left to right, by turning the far side down"),
    Knob::linear("Boost", "boost", (0.0, 24.0, Unit::Decibels), 0).about("Clean gain"),
];

/// The left and the right gain.
pub struct Volume(Glides<2>);

fn targets(settings: &Settings) -> [f32; 2] {
    let [volume, pan, boost] = settings.values(&KNOBS);
    [pan, -pan]
        .map(|away| volume * volume * gain(boost) * libm::sinf((1.0 - away.max(0.0)) * FRAC_PI_2))
}

impl Effect for Volume {
    const INFO: EffectInfo = EffectInfo {
        id: 72,
        name: "Volume and Pan",
        short: "VOL",
        key: "volume_and_pan",
        about: "A volume pedal, a balance and a clean boost",
        family: Family::Utility,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(10),
    };

    fn new(settings: &Settings) -> Self {
        Self(Glides::new(targets(settings)))
    }

    fn update(&mut self, settings: &Settings) {
        self.0.set(targets(settings));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let gains = *self.0;
        for frame in span.vectors::<S::Wide>() {
            let (left, right) = block.load::<S::Wide>(frame);
            block.store(frame, left * gains[0].at(frame), right * gains[1].at(frame));
        }
        self.0.advance(span);
    }
}
