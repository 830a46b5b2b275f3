//! Compressor: one peak envelope for both channels, and a soft knee 6 dB wide.

use core::f32::consts::LOG2_E;

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{
    Cost, Effect, EffectInfo, Family, Lent, MAX_READOUTS, Readout, Role, Settings, Voicing,
};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::follower::Follower;
use crate::parts::math::{DB_AN_OCTAVE, MILLISECOND, exp2, log2, retention, stock_exp2};

const KNOBS: [Knob; 5] = [
    Knob::linear("Threshold", "threshold", (-40.0, 0.0, Unit::Decibels), 64)
        .about("Level above which the signal is turned down"),
    Knob::linear("Ratio", "ratio", (1.0, 20.0, Unit::Ratio), 20)
        .about("Decibels in for each decibel out, above the threshold"),
    Knob::linear("Attack", "attack", (0.1, 100.0, Unit::Milliseconds), 13)
        .about("How fast it turns down (within 0.7 ms in stock voicing)"),
    Knob::linear("Release", "release", (10.0, 1000.0, Unit::Milliseconds), 12)
        .about("How fast it lets go (studio voicing only)"),
    Knob::linear("Makeup", "makeup", (0.0, 24.0, Unit::Decibels), 0)
        .about("Gain after the compression"),
];

/// The knee's width. Levels here are in doublings.
const KNEE: f32 = 6.0 / DB_AN_OCTAVE;

/// The [`retention`] of an attack or a release. The stock firmware's error in it makes every time
/// shorter than 0.72 ms, so there only the first few milliseconds of an Attack knob do much.
pub fn envelope_retention(milliseconds: f32, voicing: Voicing) -> f32 {
    match voicing {
        Voicing::Stock => stock_exp2(-LOG2_E / (milliseconds * MILLISECOND)),
        Voicing::Studio => retention(milliseconds),
    }
}

pub struct Compressor {
    follower: Follower,
    glides: Glides<3>,
    reduction: f32,
}

fn targets(settings: &Settings) -> ([f32; 2], [f32; 3]) {
    let [threshold, ratio, attack, release, makeup] = settings.values(&KNOBS);
    (
        [attack, release].map(|time| envelope_retention(time, settings.voicing)),
        [
            threshold / DB_AN_OCTAVE - KNEE / 2.0,
            1.0 - 1.0 / ratio,
            makeup / DB_AN_OCTAVE,
        ],
    )
}

impl Effect for Compressor {
    const INFO: EffectInfo = EffectInfo {
        id: 15,
        name: "Compressor",
        short: "CMP",
        key: "compressor",
        about: "Evens out the level, for sustain and punch",
        family: Family::Dynamics,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[Readout::reduction(40.0)],
        memory: 0,
        cost: Cost::both(100),
    };

    fn new(settings: &Settings) -> Self {
        let (retentions, targets) = targets(settings);
        Self {
            follower: Follower::new(retentions),
            glides: Glides::new(targets),
            reduction: 0.0,
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (retentions, targets) = targets(settings);
        self.follower.set(retentions);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [knee_start, slope, makeup] = *self.glides;
        let mut levels = self.follower.process::<S>(block, span);
        for frame in span.vectors::<S::Wide>() {
            let level = log2(S::Wide::load(&levels[frame..]).max(Lanes::splat(1e-6)));
            let over = (level - knee_start.at(frame)).max(Lanes::splat(0.0));
            let bent = over.min(Lanes::splat(KNEE));
            let reduction =
                (bent * bent).mul_add(Lanes::splat(0.5 / KNEE), over - bent) * slope.at(frame);
            reduction.store(&mut levels[frame..]);
            block.scale(frame, exp2(makeup.at::<S::Wide>(frame) - reduction));
        }
        self.reduction = levels[span.len() - 1] * DB_AN_OCTAVE;
        self.glides.advance(span);
    }

    fn readouts(&self) -> [f32; MAX_READOUTS] {
        [self.reduction.min(40.0), 0.0]
    }
}
