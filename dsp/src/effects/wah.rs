//! Wah: a resonant band-pass that a pedal moves, or that the playing pushes up from the pedal.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span, restore, save};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::follower::Follower;
use crate::parts::math::{RADIANS_A_HERTZ, between, exp2, gain, retention};

const KNOBS: [Knob; 6] = [
    Knob::percent("Pedal", "pedal", 40).about("From heel, at 350 Hz, to toe, at 2.2 kHz"),
    Knob::list("Mode", "mode", &["Pedal", "Envelope"], 0)
        .about("Whether the playing moves the filter too"),
    Knob::percent("Sensitivity", "sensitivity", 64).about("How far the playing moves the filter"),
    Knob::exponential("Release", "release", (30.0, 600.0, Unit::Milliseconds), 55)
        .about("How fast the filter falls back"),
    Knob::percent("Resonance", "resonance", 64).about("Sharpness of the peak"),
    Knob::mix(127),
];

const HEEL: f32 = 350.0;
/// From heel to toe.
const OCTAVES: f32 = 2.652;
/// The share of the lows that passes, as in an inductor wah.
const BODY: f32 = 0.2;

pub struct Wah {
    follower: Follower,
    /// The band and the lows of a Chamberlin state-variable filter, left and right.
    states: [[f32; 2]; 2],
    glides: Glides<5>,
}

fn targets(settings: &Settings) -> ([f32; 2], [f32; 5]) {
    let [pedal, mode, sensitivity, release, resonance, mix] = settings.values(&KNOBS);
    let damping = 0.5 * libm::exp2f(-2.5 * resonance);
    // The peak grows as the root of Q, which keeps the loudness.
    let targets = [
        pedal,
        mode * gain(36.0 * sensitivity),
        damping,
        1.2 * libm::sqrtf(damping),
        mix,
    ];
    ([retention(8.0), retention(release)], targets)
}

impl Effect for Wah {
    const INFO: EffectInfo = EffectInfo {
        id: 69,
        name: "Wah",
        short: "WAH",
        key: "wah",
        about: "A vocal filter, moved by a pedal or by the playing",
        family: Family::Filter,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: 0,
        cost: Cost::both(130),
    };

    fn new(settings: &Settings) -> Self {
        let (retentions, targets) = targets(settings);
        Self {
            follower: Follower::new(retentions),
            states: [[0.0; 2]; 2],
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (retentions, targets) = targets(settings);
        self.follower.set(retentions);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, _: Lent<'_>) {
        let [pedal, sensitivity, damping, level, mix] = *self.glides;
        let (mut paces, one) = (self.follower.process::<S>(block, span), S::Wide::splat(1.0));
        for frame in span.vectors::<S::Wide>() {
            let push = S::Wide::load(&paces[frame..]) * sensitivity.at(frame);
            let place = between(pedal.at(frame), one, push / (one + push));
            (exp2(place * Lanes::splat(OCTAVES)) * Lanes::splat(HEEL * RADIANS_A_HERTZ))
                .store(&mut paces[frame..]);
        }
        let ([mut band, mut low], mut wet) = (restore::<S::Pair, 2>(&self.states), Block::SILENT);
        for frame in 0..span.len() {
            let pace = S::Pair::splat(paces[frame]);
            let keep = S::Pair::splat(1.0) - pace * damping.one::<S, _>(frame);
            low = pace.mul_add(band, low);
            band = pace.mul_add(block.pair::<S>(frame) - low, keep * band);
            wet.set_pair(frame, low.mul_add(Lanes::splat(BODY), band));
        }
        save(&[band, low], &mut self.states, span);
        wet.amplify::<S::Wide>(level, span);
        block.mix::<S::Wide>(&wet, mix, span);
        self.glides.advance(span);
    }
}
