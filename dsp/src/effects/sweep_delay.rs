//! Sweep Delay: one line, fed mono, whose echoes swing between left and right.

use stomprack_simd::{Lanes, Simd};

use super::delay::{DIVISION, FEEDBACK, LONGEST, MOST_FEEDBACK, SYNCED, TIME, period};
use crate::block::{Block, Channel, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::lfo::Lfo;
use crate::parts::line::{Delays, Line};
use crate::parts::math::sine;

const KNOBS: [Knob; 7] = [
    TIME,
    DIVISION,
    SYNCED,
    FEEDBACK,
    Knob::mix(76),
    Knob::percent("Pan Depth", "pan_depth", 127).about("How far the echoes swing"),
    Knob::linear("Pan Rate", "pan_rate", (0.05, 5.0, Unit::Hertz), 12)
        .about("How fast the echoes swing"),
];

const LINE: Line = Line::new(0, LONGEST);

pub struct SweepDelay {
    line: Line,
    period: Delays<1>,
    lfo: Lfo,
    glides: Glides<3>,
}

fn targets(settings: &Settings) -> (f32, [f32; 3]) {
    let [.., feedback, mix, depth, rate] = settings.values(&KNOBS);
    (rate, [MOST_FEEDBACK * feedback, mix, depth])
}

impl Effect for SweepDelay {
    const INFO: EffectInfo = EffectInfo {
        id: 12,
        name: "Sweep Delay",
        short: "SWP",
        key: "sweep_delay",
        about: "Echoes that swing between left and right",
        family: Family::Delay,
        role: Role::Tail,
        knobs: &KNOBS,
        readouts: &[],
        memory: LINE.end(),
        cost: Cost::both(80),
    };

    fn new(settings: &Settings) -> Self {
        let (rate, targets) = targets(settings);
        Self {
            line: LINE,
            period: Delays::new([period(&TIME, settings)]),
            lfo: Lfo::new(rate),
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (rate, targets) = targets(settings);
        self.period.set([period(&TIME, settings)]);
        self.lfo.set(rate);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let [feedback, mix, depth] = *self.glides;
        let (mut looped, mut wet) = (Channel::SILENT, Block::SILENT);
        self.period
            .read::<S::Wide>((0, 0), &self.line, lent.memory, &mut looped, span);
        for frame in span.vectors::<S::Wide>() {
            let echo = S::Wide::load(&looped[frame..]);
            echo.mul_add(feedback.at(frame), block.mono(frame))
                .store(&mut looped[frame..]);
            let half = echo * Lanes::splat(0.5);
            let swing = half * depth.at(frame) * sine(self.lfo.at(frame));
            wet.store(frame, half - swing, half + swing);
        }
        self.line.write::<S::Wide>(lent.memory, &looped, span);
        block.mix::<S::Wide>(&wet, mix, span);
        self.period.advance(span);
        self.lfo.advance(span);
        self.glides.advance(span);
    }

    fn longest_gap(&self) -> u32 {
        self.period.longest(0) as u32
    }
}
