//! Chorus: a delay on each side that a sine sweeps, the right a quarter of a cycle ahead.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::lfo::Lfo;
use crate::parts::math::{MILLISECOND, sine};
use crate::parts::swept::{Reach, SweptLines};

const KNOBS: [Knob; 5] = [
    Knob::linear("Rate", "rate", (0.1, 2.0, Unit::Hertz), 38).about("Speed of the sweep"),
    Knob::percent("Depth", "depth", 51).about("Width of the sweep, up to 3 ms each way"),
    Knob::percent("Feedback", "feedback", 0).about("How much of the copy comes round again"),
    Knob::linear("Delay", "delay", (5.0, 25.0, Unit::Milliseconds), 51)
        .about("Delay at the middle of the sweep"),
    Knob::mix(64),
];

const RING: usize = 2_048;

pub struct Chorus {
    lines: SweptLines<RING>,
    lfo: Lfo,
    glides: Glides<4>,
}

fn targets(settings: &Settings) -> (f32, [f32; 4]) {
    let [rate, depth, feedback, delay, mix] = settings.values(&KNOBS);
    (
        rate,
        [
            3.0 * MILLISECOND * depth,
            0.7 * feedback,
            delay * MILLISECOND,
            mix,
        ],
    )
}

impl Effect for Chorus {
    const INFO: EffectInfo = EffectInfo {
        id: 16,
        name: "Chorus",
        short: "CHO",
        key: "chorus",
        about: "A slowly detuned copy on each side, for width and shimmer",
        family: Family::Modulation,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: SweptLines::<RING>::MEMORY,
        cost: Cost::both(140),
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
        let mut reach = Reach::NONE;
        for frame in span.vectors::<S::Wide>() {
            let (phase, depth, delay) = (
                self.lfo.at::<S::Wide>(frame),
                depth.at(frame),
                delay.at(frame),
            );
            let (left, right) = (sine(phase), sine(phase + Lanes::splat(0.25)));
            reach.store(
                frame,
                left.mul_add(depth, delay),
                right.mul_add(depth, delay),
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
