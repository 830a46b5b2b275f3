//! A reverb: pre-delay, four diffusers, and a feedback delay network (Jot and Chaigne, 1991) of
//! eight lines that a Hadamard matrix mixes. Four of them wander, which keeps the tail from ringing.

use stomprack_simd::{Lanes, Simd};

use crate::RATE;
use crate::block::{Block, Channel, STEP, Span, load_each};
use crate::effect::Settings;
use crate::glide::{Glides, LANE_INDEX};
use crate::knob::{Knob, Unit};
use crate::parts::biquad::{Cascade, Design};
use crate::parts::lfo::Lfo;
use crate::parts::line::{Delays, Line, diffuse};
use crate::parts::math::{RADIANS_A_HERTZ, cubic, frames, gain, sine};
use crate::parts::one_pole::OnePoles;

const LINES: usize = 8;
/// The rates of the wandering lines, in Hz. No two are in a simple ratio.
const RATES: [f32; 4] = [0.53, 0.71, 0.89, 1.13];
/// How far a line can wander to each side, in frames.
const WANDER: usize = 16;
const LONGEST_PRE_DELAY: usize = 12_000;
/// The decay time is exact at the first frequency, and Damping shortens it at the second.
const MIDDLE: f32 = 700.0;
const TREBLE: f32 = 5_000.0;

/// What makes one space unlike another.
pub struct Layout {
    pub knobs: [Knob; 7],
    /// The lengths of the diffusers, and of the lines at the largest size, in frames.
    pub diffusers: [usize; 4],
    pub lines: [usize; LINES],
    pub diffusion: f32,
    /// How much of the diffusers is heard before the lines answer.
    pub onset: f32,
}

impl Layout {
    /// The knobs, with a decay from `shortest` to `longest` seconds, and these defaults.
    pub const fn knobs(shortest: f32, longest: f32, defaults: [u8; 7]) -> [Knob; 7] {
        [
            Knob::mix(defaults[0]),
            Knob::exponential(
                "Decay",
                "decay",
                (shortest, longest, Unit::Seconds),
                defaults[1],
            )
            .about("Time for the middle frequencies to fall by 60 dB"),
            Knob::percent("Damping", "damping", defaults[2])
                .about("How much sooner the treble dies"),
            Knob::linear(
                "PreDelay",
                "pre_delay",
                (0.0, 250.0, Unit::Milliseconds),
                defaults[3],
            )
            .about("Time before the reverb starts"),
            Knob::percent("Size", "size", defaults[4]).about("Size of the space"),
            Knob::percent("Modulation", "modulation", defaults[5]).about("Movement in the tail"),
            Knob::exponential(
                "Low Cut",
                "low_cut",
                (20.0, 800.0, Unit::Hertz),
                defaults[6],
            )
            .about("Keeps the bass out of the reverb"),
        ]
    }

    pub const fn memory(&self) -> usize {
        self.place().2[LINES - 1].end()
    }

    const fn place(&self) -> (Line, [Line; 4], [Line; LINES]) {
        let (mut longest, mut index) = (self.lines, 0);
        while index < LINES {
            longest[index] += 2 * WANDER + 4;
            index += 1;
        }
        let pre_line = Line::new(0, LONGEST_PRE_DELAY + STEP);
        let diffusers = Line::row(pre_line.end(), self.diffusers);
        (pre_line, diffusers, Line::row(diffusers[3].end(), longest))
    }
}

/// The knobs as the signal path needs them.
struct Targets {
    pre_delay: usize,
    lengths: [usize; LINES],
    gains: [f32; LINES],
    /// Mix, the gain of the input, and the damping's coefficient.
    levels: [f32; 3],
    wander: f32,
    low_cut: Design,
}

impl Targets {
    fn new(layout: &Layout, settings: &Settings) -> Self {
        let [mix, decay, damping, pre_delay, size, modulation, low_cut] =
            settings.values(&layout.knobs);
        let lengths = layout
            .lines
            .map(|longest| (longest as f32 * (0.4 + 0.6 * size)) as usize | 1);
        let loss = |length: usize| 60.0 * (length + WANDER) as f32 / (decay * RATE as f32);
        let mean_loss = loss(lengths.iter().sum::<usize>() / LINES);

        // A one-pole divides the power at a frequency by 1 + slope·chord, where slope = (1 − k)/k².
        let chord = |hertz: f32| 2.0 - 2.0 * libm::cosf(hertz * RADIANS_A_HERTZ);
        let slope = (gain(2.0 * (5.0 * damping * mean_loss).min(9.0)) - 1.0) / chord(TREBLE);
        let k = 2.0 / (1.0 + libm::sqrtf(1.0 + 4.0 * slope));
        let restored = libm::sqrtf((1.0 + slope * chord(MIDDLE)) / LINES as f32);
        Self {
            pre_delay: frames(pre_delay * 0.001),
            lengths,
            gains: lengths.map(|length| gain(-loss(length)) * restored),
            // With this input gain a held note is as loud at any decay time.
            levels: [mix, libm::sqrtf(1.0 - gain(-2.0 * mean_loss)), k],
            wander: modulation * (WANDER - 1) as f32,
            low_cut: Design::high_pass(low_cut, 0.6),
        }
    }
}

pub struct Space {
    layout: &'static Layout,
    low_cut: Cascade<1, false>,
    pre_line: Line,
    pre_delay: Delays<1>,
    diffusers: [Line; 4],
    lines: [Line; LINES],
    lengths: Delays<LINES>,
    damping: OnePoles<{ LINES / 2 }>,
    gains: Glides<LINES>,
    levels: Glides<3>,
    lfos: [Lfo; 4],
    /// How far the lines wander, and how far they should.
    wander: (f32, f32),
    /// What each wandering line adds to its length, at the start of this step and of the next.
    offsets: [(f32, f32); 4],
}

impl Space {
    pub fn new(layout: &'static Layout, settings: &Settings) -> Self {
        let ((pre_line, diffusers, lines), targets) =
            (layout.place(), Targets::new(layout, settings));
        Self {
            layout,
            low_cut: Cascade::new([targets.low_cut]),
            pre_line,
            pre_delay: Delays::new([targets.pre_delay]),
            diffusers,
            lines,
            lengths: Delays::new(targets.lengths),
            damping: OnePoles::SILENT,
            gains: Glides::new(targets.gains),
            levels: Glides::new(targets.levels),
            lfos: RATES.map(Lfo::new),
            wander: (targets.wander, targets.wander),
            offsets: [(WANDER as f32, WANDER as f32); 4],
        }
    }

    pub fn update(&mut self, settings: &Settings) {
        let targets = Targets::new(self.layout, settings);
        self.low_cut.set(0, targets.low_cut);
        self.pre_delay.set([targets.pre_delay]);
        self.lengths.set(targets.lengths);
        self.gains.set(targets.gains);
        self.levels.set(targets.levels);
        self.wander.1 = targets.wander;
    }

    pub fn longest_gap(&self) -> u32 {
        (self.pre_delay.longest(0) + self.layout.lines[LINES - 1]) as u32
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, block: &mut Block, span: Span, memory: &mut [f32]) {
        let [mix, _, damping] = *self.levels;
        let mut wet = self.diffused::<S>(block, span, memory);
        let mut lines = [Channel::SILENT; LINES];
        for (index, line) in lines.iter_mut().enumerate() {
            self.read::<S::Wide>(index, memory, line, span);
        }
        self.damping
            .process::<S, _>(lines.each_mut(), damping, span);
        for frame in span.vectors::<S::Wide>() {
            let mut mixed = load_each::<S::Wide, LINES>(&lines, frame);
            let (early, onset) = (
                wet.load::<S::Wide>(frame),
                S::Wide::splat(self.layout.onset),
            );
            let left = (mixed[0] - mixed[3]) + (mixed[5] - mixed[6]);
            let right = (mixed[1] - mixed[2]) + (mixed[7] - mixed[4]);
            wet.store(
                frame,
                early.0.mul_add(onset, left),
                early.1.mul_add(onset, right),
            );
            for (line, gain) in mixed.iter_mut().zip(&*self.gains) {
                *line = *line * gain.at(frame);
            }
            hadamard(&mut mixed);
            for (index, line) in lines.iter_mut().enumerate() {
                let input = if index.is_multiple_of(3) {
                    early.0
                } else {
                    early.1
                };
                input
                    .mul_add(Lanes::splat(0.5), mixed[index])
                    .store(&mut line[frame..]);
            }
        }
        for (line, signal) in self.lines.iter_mut().zip(&lines) {
            line.write::<S::Wide>(memory, signal, span);
        }
        block.mix::<S::Wide>(&wet, mix, span);
        self.advance::<S>(span);
    }

    /// The input after the pre-delay and two diffusers, and then one more for each side.
    #[inline(always)]
    fn diffused<S: Simd>(&mut self, block: &Block, span: Span, memory: &mut [f32]) -> Block {
        let mut wet = block.summed::<S::Wide>(span);
        self.low_cut.process_left::<S>(&mut wet, span);
        wet.amplify::<S::Wide>(self.levels[1], span);
        self.pre_line.write::<S::Wide>(memory, &wet.left, span);
        self.pre_delay.read::<S::Wide>(
            (0, span.len()),
            &self.pre_line,
            memory,
            &mut wet.left,
            span,
        );
        let mut looped = Channel::SILENT;
        for (index, line) in self.diffusers.iter_mut().enumerate() {
            if index == 2 {
                wet.right = wet.left;
            }
            let signal = if index == 3 {
                &mut wet.right
            } else {
                &mut wet.left
            };
            line.read::<S::Wide>(memory, self.layout.diffusers[index], &mut looped, span);
            diffuse::<S::Wide>(&mut signal[..], &mut looped, self.layout.diffusion, span);
            line.write::<S::Wide>(memory, &looped, span);
        }
        wet
    }

    /// Every other line wanders. It moves so little in a step that four fixed taps can follow it.
    #[inline(always)]
    fn read<L: Lanes>(&self, index: usize, memory: &mut [f32], out: &mut Channel, span: Span) {
        let line = &self.lines[index];
        if index.is_multiple_of(2) {
            return self
                .lengths
                .read::<L>((index, WANDER), line, memory, out, span);
        }
        let (from, to) = self.offsets[index / 2];
        let whole = ((from + to) / 2.0) as usize;
        let mut taps = [Channel::SILENT; 4];
        for (back, tap) in taps.iter_mut().enumerate() {
            self.lengths
                .read::<L>((index, whole.max(1) + back - 1), line, memory, tap, span);
        }
        let (start, pace) = (
            L::splat(from - whole.max(1) as f32),
            L::splat((to - from) / STEP as f32),
        );
        for frame in span.vectors::<L>() {
            let frames = L::load(&LANE_INDEX[frame..]) + L::splat(span.offset() as f32);
            cubic(load_each(&taps, frame), frames.mul_add(pace, start)).store(&mut out[frame..]);
        }
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, span: Span) {
        self.pre_delay.advance(span);
        self.lengths.advance(span);
        self.gains.advance(span);
        self.levels.advance(span);
        for (lfo, offset) in self.lfos.iter_mut().zip(&mut self.offsets) {
            lfo.advance(span);
            if span.ends_step() {
                *offset = (
                    offset.1,
                    WANDER as f32 + self.wander.0 * sine(lfo.at::<S::One>(0)).first(),
                );
            }
        }
        if span.ends_step() {
            self.wander.0 += (self.wander.1 - self.wander.0).clamp(-0.05, 0.05);
        }
    }
}

/// Mixes every line into every other, and multiplies their level by √8.
#[inline(always)]
fn hadamard<L: Lanes>(lines: &mut [L; LINES]) {
    for stride in [1, 2, 4] {
        for index in 0..LINES {
            if index & stride == 0 {
                let (a, b) = (lines[index], lines[index + stride]);
                (lines[index], lines[index + stride]) = (a + b, a - b);
            }
        }
    }
}
