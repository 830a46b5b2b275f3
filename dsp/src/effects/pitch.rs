//! Pitch: heads that read a short ring faster or slower than it is written. A head that runs out of
//! ring is spliced to a place where the signal is most alike, so notes keep their phase.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Channel, STEP, Span, flush, load_each};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::{Glides, LANE_INDEX};
use crate::knob::{Knob, Unit};
use crate::parts::biquad::{Cascade, Design};
use crate::parts::head::Head;
use crate::parts::math::{between, polynomial};
use crate::parts::periodicity::Periodicity;

const KNOBS: [Knob; 5] = [
    Knob {
        whole: true,
        ..Knob::linear("Shift", "shift", (-24.0, 24.0, Unit::Semitones), 95)
    }
    .about("The interval"),
    Knob::linear("Detune", "detune", (0.0, 50.0, Unit::Cents), 0)
        .about("Flattens the left side and sharpens the right"),
    Knob::percent("Sub", "sub", 0).about("Level of a further voice, an octave below the input"),
    Knob::percent("Bend", "bend", 127).about("How much of the interval is used: map a pedal here"),
    Knob::mix(64),
];

const RING: usize = 4_096;
/// The lags that a splice may jump: from 13 to 32 ms, which holds a period of any note from low B.
const SHORTEST_LAG: usize = 80;
const LAGS: usize = 208;
type Likeness = Periodicity<LAGS, 4>;
/// The least delay that a head is steered to.
const NEAREST: f64 = 72.0;
/// The least delay that a head may ever have, which leaves room to interpolate.
const LEAST_DELAY: f64 = 4.0;
/// The most that a ratio of pitches moves in a step. More would be heard as a tick.
const SLEW: f32 = 0.025;

pub struct Pitch {
    /// Keeps what would alias out of the ring.
    treble: Cascade<1, false>,
    /// Where the next frame goes, or `None` until the ring is cleared.
    now: Option<usize>,
    fundamentals: Cascade<1, false>,
    likeness: Likeness,
    /// Left, right and sub.
    voices: [Voice; 3],
    glides: Glides<2>,
}

fn targets(settings: &Settings) -> ([f32; 3], Design, [f32; 2]) {
    let [shift, detune, sub, bend, mix] = settings.values(&KNOBS);
    let ratios = [-detune, detune].map(|cents| libm::exp2f((shift * bend + cents / 100.0) / 12.0));
    let treble = Design::low_pass(16_000.0 / ratios[1].max(1.0), 0.707);
    ([ratios[0], ratios[1], 0.5], treble, [sub, mix])
}

impl Effect for Pitch {
    const INFO: EffectInfo = EffectInfo {
        id: 70,
        name: "Pitch",
        short: "PIT",
        key: "pitch",
        about: "Octaves, harmonies, bends and detuning",
        family: Family::Modulation,
        role: Role::Plain,
        knobs: &KNOBS,
        readouts: &[],
        memory: RING + Likeness::MEMORY,
        cost: Cost::both(790),
    };

    fn new(settings: &Settings) -> Self {
        let (ratios, treble, targets) = targets(settings);
        Self {
            treble: Cascade::new([treble]),
            now: None,
            fundamentals: Cascade::new([Design::low_pass(700.0, 0.707)]),
            likeness: Likeness::new(15.0),
            voices: ratios.map(Voice::new),
            glides: Glides::new(targets),
        }
    }

    fn update(&mut self, settings: &Settings) {
        let (ratios, treble, targets) = targets(settings);
        for (voice, ratio) in self.voices.iter_mut().zip(ratios) {
            voice.ratio = ratio;
        }
        self.treble.set(0, treble);
        self.glides.set(targets);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let (ring, analysis) = lent
            .memory
            .split_first_chunk_mut::<RING>()
            .expect("the table asks for a ring");
        let now = self.now.unwrap_or_else(|| {
            ring.fill(0.0);
            0
        });
        let mut wet = block.summed::<S::Wide>(span);
        self.treble.process_left::<S>(&mut wet, span);
        for frame in 0..span.len() {
            ring[(now + frame) % RING] = flush(wet.left[frame]);
        }
        self.now = Some((now + span.len()) % RING);
        self.fundamentals.process_left::<S>(&mut wet, span);
        self.likeness.listen::<S::Wide>(analysis, &wet.left, span);

        let [sub, mix] = *self.glides;
        let mut voices = [Channel::SILENT; 3];
        let heard = if sub.is_still() && sub.target() == 0.0 {
            2
        } else {
            3
        };
        for (out, voice) in voices.iter_mut().zip(&self.voices).take(heard) {
            *out = voice.read::<S::Wide>(ring, now, span);
        }
        for frame in span.vectors::<S::Wide>() {
            let ([left, right, low], sub) =
                (load_each::<S::Wide, 3>(&voices, frame), sub.at(frame));
            wet.store(frame, low.mul_add(sub, left), low.mul_add(sub, right));
        }
        block.mix::<S::Wide>(&wet, mix, span);
        self.glides.advance(span);
        if span.ends_step() {
            let jump = best_jump(analysis);
            self.voices.iter_mut().for_each(|voice| voice.turn(jump));
        }
    }

    fn longest_gap(&self) -> u32 {
        RING as u32
    }
}

/// The distance at which the signal is most like itself, in frames. Shorter is better for timing.
fn best_jump(analysis: &[f32]) -> f64 {
    let (mut best, mut least) = (SHORTEST_LAG as f32, f32::INFINITY);
    let scale = Likeness::at(analysis, SHORTEST_LAG).max(Likeness::at(analysis, SHORTEST_LAG + 9));
    for (lag, difference) in (SHORTEST_LAG..LAGS).filter_map(|lag| Likeness::dip(analysis, lag)) {
        let badness = (difference + 0.02 * scale) * lag;
        if badness < least {
            (best, least) = (lag, badness);
        }
    }
    f64::from(best * Likeness::DECIMATION as f32)
}

struct Voice {
    /// The ratio of pitches that it is heading for.
    ratio: f32,
    head: Head,
    splice: Option<Splice>,
}

/// A head that is fading out.
#[derive(Clone, Copy)]
struct Splice {
    head: Head,
    /// The steps of the fade that are over, and that it has in all.
    done: u8,
    steps: u8,
}

impl Voice {
    fn new(ratio: f32) -> Self {
        let mut head = Head::new(NEAREST + Self::run_up(ratio));
        head.drift = 1.0 - ratio;
        Self {
            ratio,
            head,
            splice: None,
        }
    }

    /// The length of a splice in steps. A fast head must be done before it needs the next.
    fn steps(ratio: f32) -> u8 {
        if ratio < 2.6 { 4 } else { 2 }
    }

    /// The delay that a head uses up during a splice and the step before it.
    fn run_up(ratio: f32) -> f64 {
        f64::from((ratio - 1.0).max(0.0) * f32::from(Self::steps(ratio) + 1)) * STEP as f64
    }

    #[inline(always)]
    fn read<L: Lanes>(&self, ring: &[f32; RING], now: usize, span: Span) -> Channel {
        let mut out = self.head.read::<L, RING>(ring, now, span);
        if let Some(splice) = self.splice {
            let old = splice.head.read::<L, RING>(ring, now, span);
            let past = L::splat((usize::from(splice.done) * STEP + span.offset()) as f32);
            let pace = L::splat(1.0 / (usize::from(splice.steps) * STEP) as f32);
            for frame in span.vectors::<L>() {
                let way = (L::load(&LANE_INDEX[frame..]) + past) * pace;
                let way = way * way * polynomial(way, [3.0, -2.0]);
                between(L::load(&old[frame..]), L::load(&out[frame..]), way)
                    .store(&mut out[frame..]);
            }
        }
        out
    }

    /// Sets the course for the next step, and starts a splice across `jump` frames if one is due.
    fn turn(&mut self, jump: f64) {
        let drift = self.head.drift + (1.0 - self.ratio - self.head.drift).clamp(-SLEW, SLEW);
        let head_at = |delay: f64| {
            // No head may pass the writing within the step.
            let mut head =
                Head::new(delay.max(LEAST_DELAY - f64::from(drift.min(0.0)) * STEP as f64));
            head.drift = drift;
            head
        };
        let (delay, ratio) = (self.head.next_delay(), 1.0 - drift);
        self.head = head_at(delay);
        self.splice = self
            .splice
            .filter(|splice| splice.done + 1 < splice.steps)
            .map(|splice| Splice {
                head: head_at(splice.head.next_delay()),
                done: splice.done + 1,
                ..splice
            });
        let landing = match drift < 0.0 {
            true => (delay < NEAREST + Self::run_up(ratio)).then_some(delay + jump),
            false => (delay - jump > NEAREST).then_some(delay - jump),
        };
        if let (None, Some(landing)) = (self.splice, landing) {
            // A head that is behind with its splices must fade before it reaches the writing.
            let used_a_step = -drift * STEP as f32;
            let mut steps = Self::steps(ratio);
            while steps > 1 && used_a_step * f32::from(steps) > (delay - LEAST_DELAY) as f32 {
                steps -= 1;
            }
            self.splice = Some(Splice {
                head: self.head,
                done: 0,
                steps,
            });
            self.head = head_at(landing);
        }
    }
}
