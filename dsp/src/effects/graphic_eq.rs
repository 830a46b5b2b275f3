//! Graphic EQ: seven peaking filters, an octave apart.

use stomprack_simd::Simd;

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, MAX_KNOBS, Role, Settings, Voicing};
use crate::knob::{Knob, Position, Unit};
use crate::parts::biquad::{Cascade, Design};
use crate::parts::math::{DB_AN_OCTAVE, stock_exp2};

const fn band(name: &'static str, key: &'static str, about: &'static str) -> Knob {
    Knob::linear(name, key, (-12.0, 12.0, Unit::Decibels), 64).about(about)
}

const KNOBS: [Knob; 7] = [
    band("100 Hz", "band_100", "Thump"),
    band("200 Hz", "band_200", "Body"),
    band("400 Hz", "band_400", "Low middle"),
    band("800 Hz", "band_800", "Punch"),
    band("1.6 kHz", "band_1600", "Bite"),
    band("3.2 kHz", "band_3200", "Presence"),
    band("6.4 kHz", "band_6400", "Air"),
];

const QS: [f32; 7] = [1.0, 1.2, 1.4, 1.4, 1.4, 1.2, 1.0];
/// The frequencies and Qs that the stock firmware makes of those. It reads its cosines from a table
/// of 256 along straight lines, which is too coarse for small angles.
const STOCK_BANDS: [(f32, f32); 7] = [
    (136.93, 1.3694),
    (205.39, 1.2324),
    (405.04, 1.4177),
    (804.27, 1.4075),
    (1_602.69, 1.4024),
    (3_200.32, 1.2001),
    (6_400.24, 1.0001),
];
/// The filters run in two groups, each of which fits the registers.
const LOWER: usize = 4;

pub struct GraphicEq {
    lower: Cascade<LOWER, true>,
    upper: Cascade<3, true>,
    knobs: [Position; MAX_KNOBS],
}

fn design(band: usize, settings: &Settings) -> Design {
    let decibels = KNOBS[band].value(settings.knobs[band]);
    match settings.voicing {
        Voicing::Studio => Design::peak((100 << band) as f32, QS[band], decibels),
        Voicing::Stock => {
            let (hertz, q) = STOCK_BANDS[band];
            // The cookbook's A, the root of the gain.
            let root = stock_exp2(decibels / 2.0 / DB_AN_OCTAVE);
            Design::peak(hertz, q, 40.0 * libm::log10f(root))
        }
    }
}

impl Effect for GraphicEq {
    const INFO: EffectInfo = EffectInfo {
        id: 18,
        name: "Graphic EQ",
        short: "GEQ",
        key: "graphic_eq",
        about: "Seven bands, an octave apart",
        family: Family::Filter,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(250),
    };

    fn new(settings: &Settings) -> Self {
        Self {
            lower: Cascade::new(core::array::from_fn(|band| design(band, settings))),
            upper: Cascade::new(core::array::from_fn(|band| design(LOWER + band, settings))),
            knobs: settings.knobs,
        }
    }

    fn update(&mut self, settings: &Settings) {
        for band in (0..KNOBS.len()).filter(|&band| self.knobs[band] != settings.knobs[band]) {
            match band.checked_sub(LOWER) {
                None => self.lower.set(band, design(band, settings)),
                Some(index) => self.upper.set(index, design(band, settings)),
            }
        }
        self.knobs = settings.knobs;
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        self.lower.process::<S>(block, span);
        self.upper.process::<S>(block, span);
    }

    fn response(settings: &Settings, hertz: f32) -> Option<f32> {
        Some(
            (0..KNOBS.len())
                .map(|band| design(band, settings).response(hertz))
                .sum(),
        )
    }
}
