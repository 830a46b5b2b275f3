//! Reverb: Schroeder's four parallel combs and two all-passes on each side, after a pre-delay.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Channel, STEP, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::line::{Delays, Line, diffuse};
use crate::parts::math::{clamp, frames};
use crate::parts::one_pole::OnePoles;

const KNOBS: [Knob; 5] = [
    Knob::mix(38),
    Knob::percent("Decay", "decay", 85).about("How long the room rings"),
    Knob::percent("Damping", "damping", 48).about("Treble in the tail: more is brighter"),
    Knob::linear(
        "PreDelay",
        "pre_delay",
        (0.0, 200.0, Unit::Milliseconds),
        13,
    )
    .about("Time before the room answers"),
    Knob::percent("Size", "size", 89).about("Size of the room"),
];

/// One side's combs and all-passes at a size of 1, in seconds.
const TIMES: [f32; 6] = [0.0297, 0.0371, 0.0411, 0.0437, 0.005, 0.0017];
const COMBS: usize = 4;
/// The right side's lines are longer by this many frames.
const SPREAD: usize = 23;
const DIFFUSION: f32 = 0.7;

const PRE_DELAY: Line = Line::new(0, 9_600 + STEP);
/// Left, then right.
const TANK: [Line; 12] = Line::row(PRE_DELAY.end(), lengths(2.0));

const fn lengths(size: f32) -> [usize; 12] {
    let (mut lengths, mut index) = ([0; 12], 0);
    while index < 12 {
        lengths[index] = frames(TIMES[index % 6] * size) + index / 6 * SPREAD;
        index += 1;
    }
    lengths
}

pub struct Reverb {
    pre_line: Line,
    pre_delay: Delays<1>,
    tank: [Line; 12],
    lengths: Delays<12>,
    damping: OnePoles<COMBS>,
    glides: Glides<3>,
}

fn targets(settings: &Settings) -> ([usize; 1], [usize; 12], [f32; 3]) {
    let [mix, decay, damping, pre_delay, _] = settings.values(&KNOBS);
    let size = 0.5 + 1.5 * settings.knobs[4].share();
    (
        [frames(pre_delay * 0.001).max(1)],
        lengths(size),
        [mix, 0.2 + 0.75 * decay, 0.8 * damping],
    )
}

impl Effect for Reverb {
    const INFO: EffectInfo = EffectInfo {
        id: 14,
        name: "Reverb",
        short: "REV",
        key: "reverb",
        about: "A classic room of combs and all-passes",
        family: Family::Reverb,
        role: Role::Tail,
        knobs: &KNOBS,
        readouts: &[],
        memory: TANK[11].end(),
        cost: Cost::both(570),
    };

    fn new(settings: &Settings) -> Self {
        let (pre_delay, lengths, targets) = targets(settings);
        Self {
            pre_line: PRE_DELAY,
            pre_delay: Delays::new(pre_delay),
            tank: TANK,
            lengths: Delays::new(lengths),
            damping: OnePoles::SILENT,
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (pre_delay, lengths, targets) = targets(settings);
        self.pre_delay.set(pre_delay);
        self.lengths.set(lengths);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let mut input = Channel::SILENT;
        for frame in span.vectors::<S::Wide>() {
            block.mono::<S::Wide>(frame).store(&mut input[frame..]);
        }
        self.pre_line.write::<S::Wide>(lent.memory, &input, span);
        self.pre_delay.read::<S::Wide>(
            (0, span.len()),
            &self.pre_line,
            lent.memory,
            &mut input,
            span,
        );
        let mut wet = self.combs::<S>(&input, lent.memory, span);

        // In a small room the last all-pass is shorter than a step, though never than half of one.
        let fits = self.lengths.shortest(5) >= span.len();
        let (first, rest) = span.split(if fits { STEP } else { STEP / 2 });
        for (start, piece) in [(0, Some(first)), (STEP / 2, rest)] {
            if let Some(piece) = piece {
                self.all_passes::<S::Wide>(&mut wet, start, lent.memory, piece);
                self.lengths.advance(piece);
            }
        }
        for frame in span.vectors::<S::Wide>() {
            let (left, right) = wet.load::<S::Wide>(frame);
            wet.store(frame, clamp(left, -1.0, 1.0), clamp(right, -1.0, 1.0));
        }
        block.mix::<S::Wide>(&wet, self.glides[0], span);
        self.pre_delay.advance(span);
        self.glides.advance(span);
    }

    fn longest_gap(&self) -> u32 {
        (self.pre_delay.longest(0) + self.lengths.longest(9)) as u32
    }
}

impl Reverb {
    /// The mean of each side's combs.
    #[inline(always)]
    fn combs<S: Simd>(&mut self, input: &Channel, memory: &mut [f32], span: Span) -> Block {
        let [_, decay, damping] = *self.glides;
        let line_of = |comb: usize| comb / COMBS * TIMES.len() + comb % COMBS;
        let (mut combs, mut wet) = ([Channel::SILENT; 2 * COMBS], Block::SILENT);
        for (comb, delayed) in combs.iter_mut().enumerate() {
            let line = line_of(comb);
            self.lengths
                .read::<S::Wide>((line, 0), &self.tank[line], memory, delayed, span);
        }
        for (side, combs) in wet.channels().into_iter().zip(combs.chunks_exact(COMBS)) {
            for frame in span.vectors::<S::Wide>() {
                let mut sum = S::Wide::load(&combs[0][frame..]);
                for comb in &combs[1..] {
                    sum = sum + S::Wide::load(&comb[frame..]);
                }
                (sum * Lanes::splat(0.25)).store(&mut side[frame..]);
            }
        }
        self.damping
            .process::<S, _>(combs.each_mut(), damping, span);
        for (comb, looped) in combs.iter_mut().enumerate() {
            for frame in span.vectors::<S::Wide>() {
                let (damped, input) = (
                    S::Wide::load(&looped[frame..]),
                    S::Wide::load(&input[frame..]),
                );
                damped
                    .mul_add(decay.at(frame), input)
                    .store(&mut looped[frame..]);
            }
            self.tank[line_of(comb)].write::<S::Wide>(memory, looped, span);
        }
        wet
    }

    /// Diffuses the frames of `wet` from `start` on.
    #[inline(always)]
    fn all_passes<L: Lanes>(
        &mut self,
        wet: &mut Block,
        start: usize,
        memory: &mut [f32],
        span: Span,
    ) {
        let mut looped = Channel::SILENT;
        for (side, channel) in wet.channels().into_iter().enumerate() {
            for line in (COMBS..TIMES.len()).map(|line| side * TIMES.len() + line) {
                self.lengths
                    .read::<L>((line, 0), &self.tank[line], memory, &mut looped, span);
                diffuse::<L>(&mut channel[start..], &mut looped, DIFFUSION, span);
                self.tank[line].write::<L>(memory, &looped, span);
            }
        }
    }
}
