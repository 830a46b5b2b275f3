//! Overdrive: a bass cut, a soft clipper whose level follows its drive, and a treble cut.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings, Voicing};
use crate::glide::{Glide, Glides};
use crate::knob::Knob;
use crate::parts::math::{RADIANS_A_HERTZ, clamp, polynomial};
use crate::parts::one_pole::OnePoles;
use crate::parts::oversampler::{Curve, LAG, Oversampler};

const KNOBS: [Knob; 2] = [
    Knob::percent("Drive", "drive", 64).about("How hard the signal is clipped"),
    Knob::percent("Tone", "tone", 64).about("From dark to bright"),
];

const BASS_CUT: Glide = Glide::new(80.0 * RADIANS_A_HERTZ);
/// The curve is flat beyond this input.
const LIMIT: f32 = 6.0;

pub struct Overdrive {
    bass: OnePoles<1>,
    /// In studio voicing.
    oversampler: Option<Oversampler>,
    treble: OnePoles<1>,
    glides: Glides<2>,
}

fn targets(settings: &Settings) -> [f32; 2] {
    let [drive, tone] = settings.values(&KNOBS);
    [
        1.0 + 29.0 * drive * drive,
        ((3000.0 + 9000.0 * tone) * RADIANS_A_HERTZ).min(0.99),
    ]
}

impl Effect for Overdrive {
    const INFO: EffectInfo = EffectInfo {
        id: 10,
        name: "Overdrive",
        short: "OVD",
        key: "overdrive",
        about: "Soft clipping that keeps its level as the drive goes up",
        family: Family::Drive,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost {
            stock: 120,
            studio: 830,
        },
    };

    fn new(settings: &Settings) -> Self {
        Self {
            bass: OnePoles::SILENT,
            oversampler: (settings.voicing == Voicing::Studio).then_some(Oversampler::SILENT),
            treble: OnePoles::SILENT,
            glides: Glides::new(targets(settings)),
        }
    }

    fn update(&mut self, settings: &Settings) {
        self.glides.set(targets(settings));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [drive, tone] = *self.glides;
        self.bass.cut::<S>(block, BASS_CUT, span);
        block.amplify::<S::Wide>(drive, span);
        if let Some(oversampler) = &mut self.oversampler {
            oversampler.process::<S, Clipper>(block, span);
        } else {
            for frame in span.vectors::<S::Wide>() {
                let (left, right) = block.load::<S::Wide>(frame);
                block.store(frame, Clipper::at(left), Clipper::at(right));
            }
        }
        for frame in span.vectors::<S::Wide>() {
            block.scale(
                frame,
                S::Wide::splat(4.0) / (S::Wide::splat(1.0) + drive.at(frame)),
            );
        }
        self.treble.process::<S, _>(block.channels(), tone, span);
        self.glides.advance(span);
    }

    fn lag(&self) -> usize {
        self.oversampler.map_or(0, |_| LAG)
    }
}

/// `u(27 + u²) / (27 + 9u²)`, whose antiderivative is `u²/18 + (4/3)·ln(3 + u²)`.
struct Clipper;

impl Clipper {
    #[inline(always)]
    fn at<L: Lanes>(input: L) -> L {
        let (u, constant) = (clamp(input, -LIMIT, LIMIT), L::splat(27.0));
        u * u.mul_add(u, constant) / (u * L::splat(9.0)).mul_add(u, constant)
    }
}

impl Curve for Clipper {
    /// The logarithms' difference is 2·atanh(z), taken as z times a Padé approximant. The step then
    /// cancels on paper, so close samples need no special case.
    #[inline(always)]
    fn mean<L: Lanes>(from: L, to: L) -> L {
        let (a, b) = (clamp(from, -LIMIT, LIMIT), clamp(to, -LIMIT, LIMIT));
        let (p, q) = (a.mul_add(a, L::splat(3.0)), b.mul_add(b, L::splat(3.0)));
        let z = (q - p) / (q + p);
        let above = polynomial(z * z, [8.0 / 3.0, -56.0 / 27.0, 512.0 / 2835.0]);
        let below = polynomial(z * z, [1.0, -10.0 / 9.0, 5.0 / 21.0]) * (q + p);
        let curved = (a + b) * below.mul_add(L::splat(1.0 / 18.0), above);

        // The way from one sample to the next lies partly on the curve, and partly on the flats.
        let (inside, beyond) = ((b - a).abs() + L::splat(1e-6), (from - a, to - b));
        let outside = (beyond.1 - beyond.0).abs();
        let net = beyond.1.abs() - beyond.0.abs();
        let ceiling = from.if_less(to, L::splat(14.0 / 13.0), L::splat(-14.0 / 13.0));
        curved.mul_add(inside, net * ceiling * below) / ((inside + outside) * below)
    }
}
