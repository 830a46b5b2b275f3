//! Flanger: a very short delay on each side that a triangle sweeps, with feedback of either sign.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::lfo::Lfo;
use crate::parts::math::{MILLISECOND, clamp, polynomial, triangle};
use crate::parts::swept::{Reach, SweptLines};

const KNOBS: [Knob; 5] = [
    Knob::linear("Rate", "rate", (0.05, 5.0, Unit::Hertz), 38).about("Speed of the sweep"),
    Knob::percent("Depth", "depth", 89).about("Width of the sweep"),
    Knob::linear("Feedback", "feedback", (-100.0, 100.0, Unit::Percent), 64)
        .about("Resonance: hollow below zero, ringing above"),
    Knob::linear("Delay", "delay", (0.1, 7.0, Unit::Milliseconds), 64)
        .about("Delay that the sweep moves around"),
    Knob::mix(64),
];

const RING: usize = 512;
const LONGEST: f32 = 478.0;
/// For about twice this many frames a gliding delay slows down before it stops at [`LONGEST`].
const BRAKING_FRAMES: f32 = 24.0;

pub struct Flanger {
    lines: SweptLines<RING>,
    lfo: Lfo,
    glides: Glides<4>,
}

fn targets(settings: &Settings) -> (f32, [f32; 4]) {
    let [rate, depth, feedback, delay, mix] = settings.values(&KNOBS);
    // The stock triangle keeps the slope of one from −1 to 1, but turns back at 0.5.
    (
        rate * 4.0 / 3.0,
        [0.93 * depth, 0.95 * feedback, delay * MILLISECOND, mix],
    )
}

/// The lesser of `delay` and [`LONGEST`], with the corner rounded from `width` before it.
#[inline(always)]
fn round_off<L: Lanes>(delay: L, width: L) -> L {
    let start = L::splat(LONGEST) - width;
    let bent = (delay - start).max(L::splat(0.0)).min(width + width);
    let braking = bent * bent / (width * L::splat(4.0)).max(L::splat(1e-6));
    delay.min(start) + (bent - braking)
}

impl Effect for Flanger {
    const INFO: EffectInfo = EffectInfo {
        id: 19,
        name: "Flanger",
        short: "FLG",
        key: "flanger",
        about: "A sweeping comb filter, from a gentle swirl to a jet",
        family: Family::Modulation,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: SweptLines::<RING>::MEMORY,
        cost: Cost::both(125),
    };

    fn new(settings: &Settings) -> Self {
        let (rate, targets) = targets(settings);
        Self {
            lines: SweptLines::NEW,
            lfo: Lfo::new(rate),
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (rate, targets) = targets(settings);
        self.lfo.set(rate);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let [depth, feedback, delay, mix] = *self.glides;
        let is_gliding = !(delay.is_still() && depth.is_still());
        let mut reach = Reach::NONE;
        for frame in span.vectors::<S::Wide>() {
            let rise = triangle(self.lfo.at::<S::Wide>(frame) + Lanes::splat(1.0 / 3.0));
            let (delay_now, depth_now) = (delay.at::<S::Wide>(frame), depth.at::<S::Wide>(frame));
            let (middle, swing) = (delay_now + Lanes::splat(1.0), delay_now * depth_now);
            let mut left = polynomial(rise, [-1.0, 1.5]).mul_add(swing, middle);
            let mut right = swing.mul_add(Lanes::splat(0.5), left);
            if is_gliding {
                // A glide is many times faster than the sweep, and would click if it stopped dead.
                let delay_pace = (delay.at::<S::Wide>(frame + 1) - delay_now).abs();
                let depth_pace = (depth.at::<S::Wide>(frame + 1) - depth_now).abs();
                let fastest = depth_pace.mul_add(delay_now, delay_pace + delay_pace);
                let width = fastest * Lanes::splat(BRAKING_FRAMES);
                (left, right) = (round_off(left, width), round_off(right, width));
            }
            reach.store(
                frame,
                clamp(left, 1.001, LONGEST),
                clamp(right, 1.001, LONGEST),
            );
        }
        let wet = self
            .lines
            .process::<S>(lent.memory, block, (&reach, feedback), span);
        block.mix::<S::Wide>(&wet, mix, span);
        self.lfo.advance(span);
        self.glides.advance(span);
    }

    fn longest_gap(&self) -> u32 {
        RING as u32
    }
}
