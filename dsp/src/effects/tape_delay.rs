//! Tape Delay: a mono loop that saturates and darkens on every pass, read by a head that wavers.
//! A change of time bends the pitch, as a change of tape speed does.

use stomprack_simd::{Lanes, Simd};

use super::delay::{DIVISION, FEEDBACK, LONGEST, SYNCED, period};
use crate::block::{Block, STEP, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::biquad::{Cascade, Design};
use crate::parts::head::Head;
use crate::parts::lfo::Lfo;
use crate::parts::line::Line;
use crate::parts::math::sine;

const TIME: Knob = Knob::exponential("Time", "time", (30.0, 2000.0, Unit::Milliseconds), 75)
    .about("Time between echoes, unless synced to a tempo");
const KNOBS: [Knob; 8] = [
    TIME,
    DIVISION,
    Knob::switch("Synced", "synced", false).about(SYNCED.about),
    FEEDBACK,
    Knob::mix(40),
    Knob::percent("Wow", "wow", 40).about("Slow and fast wavering of the pitch"),
    Knob::percent("Saturation", "saturation", 40).about("How hard the tape is driven"),
    Knob::exponential("Tone", "tone", (1000.0, 12_000.0, Unit::Hertz), 70)
        .about("Each echo loses the treble above this"),
];

/// The rate in Hz and the greatest depth in frames of the wow and of the flutter.
const WAVERS: [(f32, f32); 2] = [(0.83, 70.0), (7.3, 2.5)];
/// The most that a change of time bends the pitch, as a share.
const MOST_BEND: f64 = 0.35;
/// How far the head can move in a step, with room to interpolate.
const MARGIN: usize = 30;
const SHORTEST: usize = 4 * STEP;
const LINE: Line = Line::new(0, LONGEST + 8 * STEP);

pub struct TapeDelay {
    line: Line,
    head: Head,
    /// The time between echoes without the wavering, its change in a step, and where it is going.
    period: f64,
    pace: f64,
    wanted: f64,
    lfos: [Lfo; 2],
    /// The depth of the wavering, and what it should be.
    wow: (f32, f32),
    filters: Cascade<2, false>,
    glides: Glides<3>,
}

fn targets(settings: &Settings) -> (f64, f32, [Design; 2], [f32; 3]) {
    let [.., feedback, mix, wow, saturation, tone] = settings.values(&KNOBS);
    let filters = [Design::high_pass(55.0, 0.6), Design::low_pass(tone, 0.65)];
    (
        period(&TIME, settings).max(SHORTEST) as f64,
        wow,
        filters,
        [0.98 * feedback, mix, 0.1 + 5.0 * saturation * saturation],
    )
}

impl Effect for TapeDelay {
    const INFO: EffectInfo = EffectInfo {
        id: 66,
        name: "Tape Delay",
        short: "TAP",
        key: "tape_delay",
        about: "Warm echoes that waver, saturate and darken",
        family: Family::Delay,
        role: Role::Tail,
        knobs: &KNOBS,
        readouts: &[],
        memory: LINE.end(),
        cost: Cost::both(215),
    };

    fn new(settings: &Settings) -> Self {
        let (period, wow, filters, targets) = targets(settings);
        Self {
            line: LINE,
            head: Head::new(period),
            period,
            pace: 0.0,
            wanted: period,
            lfos: WAVERS.map(|(hertz, _)| Lfo::new(hertz)),
            wow: (wow, wow),
            filters: Cascade::new(filters),
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (period, wow, filters, targets) = targets(settings);
        (self.wanted, self.wow.1) = (period, wow);
        self.filters.set_all(filters);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let [feedback, mix, drive] = *self.glides;
        let (mut stretch, furthest) = ([0.0; 2 * STEP], self.head.delay() as usize + MARGIN);
        stretch[..STEP].copy_from_slice(self.line.tap(lent.memory, furthest));
        stretch[STEP..].copy_from_slice(self.line.tap(lent.memory, furthest - STEP));
        let echo = self.head.read::<S::Wide, _>(&stretch, furthest, span);

        let mut recorded = Block::SILENT;
        for frame in span.vectors::<S::Wide>() {
            let signal =
                S::Wide::load(&echo[frame..]).mul_add(feedback.at(frame), block.mono(frame));
            let driven = signal * drive.at(frame);
            (signal / driven.mul_add(driven, Lanes::splat(1.0)).sqrt())
                .store(&mut recorded.left[frame..]);
        }
        self.filters.process_left::<S>(&mut recorded, span);
        self.line
            .write::<S::Wide>(lent.memory, &recorded.left, span);
        block.mix::<S::Wide>(
            &Block {
                left: echo,
                right: echo,
            },
            mix,
            span,
        );

        self.glides.advance(span);
        self.lfos.iter_mut().for_each(|lfo| lfo.advance(span));
        if span.ends_step() {
            let waver =
                |index: usize| WAVERS[index].1 * sine(self.lfos[index].at::<S::One>(0)).first();
            self.turn(waver(0) + waver(1));
        }
    }

    fn longest_gap(&self) -> u32 {
        self.period.max(self.wanted) as u32
    }
}

impl TapeDelay {
    /// Sets the head's course for the next step. The motor is overdamped, so it never overshoots.
    fn turn(&mut self, waver: f32) {
        let most = MOST_BEND * STEP as f64;
        self.pace += 0.04 * ((0.009 * (self.wanted - self.period)).clamp(-most, most) - self.pace);
        self.period += self.pace;
        if (self.wanted - self.period).abs() < 1e-4 {
            (self.period, self.pace) = (self.wanted, 0.0);
        }
        self.wow.0 += (self.wow.1 - self.wow.0).clamp(-0.005, 0.005);
        self.head = Head::new(self.head.next_delay());
        let goal = self.period + f64::from(self.wow.0 * waver);
        self.head.drift = (goal - self.head.delay()) as f32 / STEP as f32;
    }
}
