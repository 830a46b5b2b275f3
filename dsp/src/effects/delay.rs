//! Delay: a line for each channel, with feedback, free or in time with the tempo.

use stomprack_simd::{Lanes, Simd};

use crate::block::{Block, Channel, STEP, Span};
use crate::effect::{Cost, Effect, EffectInfo, Family, Lent, Role, Settings};
use crate::glide::Glides;
use crate::knob::{Knob, Unit};
use crate::parts::line::{Delays, Line};
use crate::parts::math::{between, frames};

pub const TIME: Knob = Knob::exponential("Time", "time", (10.0, 4000.0, Unit::Milliseconds), 68)
    .about("Time between echoes, unless synced to a tempo");
pub const DIVISION: Knob = Knob::list("Division", "division", &DIVISIONS, 0)
    .about("Time between echoes in beats, when synced");
pub const SYNCED: Knob =
    Knob::switch("Synced", "synced", true).about("Follows the tempo, once one is known");
pub const FEEDBACK: Knob =
    Knob::percent("Feedback", "feedback", 53).about("How much of each echo comes round again");
const KNOBS: [Knob; 5] = [TIME, DIVISION, SYNCED, FEEDBACK, Knob::mix(64)];

const DIVISIONS: [&str; 8] = ["1", "1/2", "1/4", "1/8", "1/16", "3/8", "1/6", "1/3"];
const BEATS: [f32; 8] = [1.0, 0.5, 0.25, 0.125, 0.0625, 0.375, 1.0 / 6.0, 1.0 / 3.0];

pub const LONGEST: usize = 191_999;
pub const MOST_FEEDBACK: f32 = 0.95;
const LINES: [Line; 2] = Line::row(0, [LONGEST; 2]);

/// The frames between echoes, for an effect whose first knobs are a time, [`DIVISION`] and [`SYNCED`].
pub fn period(time: &Knob, settings: &Settings) -> usize {
    let [time, division, synced] = settings.values(&[*time, DIVISION, SYNCED]);
    let seconds = match settings.tempo {
        Some(tempo) if synced > 0.0 => 60.0 / tempo * BEATS[division as usize],
        _ => time * 0.001,
    };
    frames(seconds).clamp(2 * STEP, LONGEST)
}

pub struct Delay {
    lines: [Line; 2],
    period: Delays<1>,
    glides: Glides<2>,
}

fn targets(settings: &Settings) -> [f32; 2] {
    let [.., feedback, mix] = settings.values(&KNOBS);
    [MOST_FEEDBACK * feedback, mix]
}

impl Effect for Delay {
    const INFO: EffectInfo = EffectInfo {
        id: 1,
        name: "Delay",
        short: "DLY",
        key: "delay",
        about: "Clean stereo echoes, free or in time with the tempo",
        family: Family::Delay,
        role: Role::Tail,
        knobs: &KNOBS,
        readouts: &[],
        memory: LINES[1].end(),
        cost: Cost::both(70),
    };

    fn new(settings: &Settings) -> Self {
        Self {
            lines: LINES,
            period: Delays::new([period(&TIME, settings)]),
            glides: Glides::new(targets(settings)),
        }
    }

    fn update(&mut self, settings: &Settings) {
        self.period.set([period(&TIME, settings)]);
        self.glides.set(targets(settings));
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let [feedback, mix] = *self.glides;
        for (line, channel) in self.lines.iter_mut().zip(block.channels()) {
            let mut looped = Channel::SILENT;
            self.period
                .read::<S::Wide>((0, 0), line, lent.memory, &mut looped, span);
            for frame in span.vectors::<S::Wide>() {
                let (input, echo) = (
                    S::Wide::load(&channel[frame..]),
                    S::Wide::load(&looped[frame..]),
                );
                echo.mul_add(feedback.at(frame), input)
                    .store(&mut looped[frame..]);
                between(input, echo, mix.at(frame)).store(&mut channel[frame..]);
            }
            line.write::<S::Wide>(lent.memory, &looped, span);
        }
        self.period.advance(span);
        self.glides.advance(span);
    }

    fn longest_gap(&self) -> u32 {
        self.period.longest(0) as u32
    }
}
