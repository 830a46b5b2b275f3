//! Screamer: an op-amp stage with diodes in its feedback. Only what lies above 720 Hz gets the full
//! gain, and the clean signal is added back, which gives tight bass and a hump in the middle.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::math::{corner, gain};
use crate::parts::one_pole::OnePoles;
use crate::parts::oversampler::{LAG, Oversampler, Soft};

const KNOBS: [Knob; 3] = [
    Knob::percent("Drive", "drive", 64).about("How hard the middle is clipped"),
    Knob::percent("Tone", "tone", 64).about("From dark to bright"),
    Knob::linear("Level", "level", (-20.0, 20.0, Unit::Decibels), 64)
        .about("Gain after the clipping"),
];

/// Where the diodes hold the signal.
const KNEE: f32 = 0.25;

pub struct Screamer {
    bass: OnePoles<1>,
    oversampler: Oversampler,
    treble: OnePoles<1>,
    glides: Glides<4>,
}

fn targets(settings: &Settings) -> [f32; 4] {
    let [drive, tone, level] = settings.values(&KNOBS);
    let treble = corner(720.0 * libm::exp2f(2.8 * tone));
    [
        corner(720.0),
        gain(12.0 + 29.0 * drive) / KNEE,
        treble,
        gain(level - 6.0),
    ]
}

impl Effect for Screamer {
    const INFO: EffectInfo = EffectInfo {
        id: 67,
        name: "Screamer",
        short: "SCR",
        key: "screamer",
        about: "Overdrive with tight bass and a hump in the middle",
        family: Family::Drive,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(570),
    };

    fn new(settings: &Settings) -> Self {
        Self {
            bass: OnePoles::SILENT,
            oversampler: Oversampler::SILENT,
            treble: OnePoles::SILENT,
            glides: Glides::new(targets(settings)),
        }
    }

    fn update(&mut self, settings: &Settings) {
        self.glides.set(targets(settings));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [bass, drive, treble, level] = *self.glides;
        let mut clipped = *block;
        self.bass.cut::<S>(&mut clipped, bass, span);
        clipped.amplify::<S::Wide>(drive, span);
        self.oversampler.process::<S, Soft>(&mut clipped, span);
        for frame in span.vectors::<S::Wide>() {
            let (clean, clipped, knee) = (
                block.load(frame),
                clipped.load::<S::Wide>(frame),
                S::Wide::splat(KNEE),
            );
            block.store(
                frame,
                clipped.0.mul_add(knee, clean.0),
                clipped.1.mul_add(knee, clean.1),
            );
        }
        self.treble.process::<S, _>(block.channels(), treble, span);
        block.amplify::<S::Wide>(level, span);
        self.glides.advance(span);
    }

    fn lag(&self) -> usize {
        LAG
    }
}
