//! Tuner: YIN on the input at 12 kHz. The first deep dip in the difference function gives the period,
//! and the dip at the period's furthest multiple refines it.

use stomprack_simd::Simd;

use crate::RATE;
use crate::block::{Block, Span};
use crate::effect::{
    Cost, Effect, EffectInfo, Family, Lent, MAX_READOUTS, Readout, Role, Settings,
};
use crate::knob::Unit;
use crate::parts::biquad::{Cascade, Design};
use crate::parts::periodicity::Periodicity;

/// Enough for 28 Hz.
const LAGS: usize = 432;
type Differences = Periodicity<LAGS, 8>;
const SLOW_RATE: f32 = RATE as f32 / Differences::DECIMATION as f32;
/// About 1.7 kHz.
const SHORTEST_LAG: usize = 7;
/// Steps from one reading to the next: 47 readings a second.
const READING: u8 = 16;
/// The mean difference of a tone at about −66 dBFS.
const QUIETEST: f32 = 1.5e-4;
/// A dip shallower than this is noise or a chord.
const MURKIEST: f32 = 0.12;
/// Readings that must agree before a note is shown, and that may fail before it is dropped.
const AGREEING: u8 = 3;
const PATIENCE: u8 = 8;

const NOTE: Readout = Readout {
    name: "Note",
    unit: Unit::None,
    range: (-1.0, 11.0),
};
const CENTS: Readout = Readout {
    name: "Cents",
    unit: Unit::Cents,
    range: (-50.0, 50.0),
};

pub struct Tuner {
    filter: Cascade<3, false>,
    differences: Differences,
    /// Since the last reading.
    steps: u8,
    /// The last reading as a MIDI note number, and how many in a row were near it.
    candidate: (f32, u8),
    /// The pitch on show, and for how many more readings.
    shown: (f32, u8),
}

impl Effect for Tuner {
    const INFO: EffectInfo = EffectInfo {
        id: 24,
        name: "Tuner",
        short: "TUN",
        key: "tuner",
        about: "A chromatic tuner that mutes the output",
        family: Family::Utility,
        role: Role::TakeOver,
        knobs: &[],
        readouts: &[NOTE, CENTS],
        memory: Differences::MEMORY,
        cost: Cost::both(660),
    };

    fn new(_: &Settings) -> Self {
        let filter = [
            Design::high_pass(15.0, 0.707),
            Design::low_pass(1200.0, 0.541),
            Design::low_pass(1200.0, 1.307),
        ];
        Self {
            filter: Cascade::new(filter),
            differences: Differences::new(48.0),
            steps: 0,
            candidate: (0.0, 0),
            shown: (0.0, 0),
        }
    }

    fn update(&mut self, _: &Settings) {}

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let mut heard = block.summed::<S::Wide>(span);
        self.filter.process_left::<S>(&mut heard, span);
        self.differences
            .listen::<S::Wide>(lent.memory, &heard.left, span);
        self.steps += u8::from(span.ends_step());
        if self.steps == READING {
            self.steps = 0;
            self.consider(period(lent.memory));
        }
        *block = Block::SILENT;
    }

    fn readouts(&self) -> [f32; MAX_READOUTS] {
        let note = libm::roundf(self.shown.0);
        match self.shown.1 {
            0 => [-1.0, 0.0],
            _ => [(note as u32 % 12) as f32, 100.0 * (self.shown.0 - note)],
        }
    }
}

impl Tuner {
    fn consider(&mut self, period: Option<f32>) {
        self.shown.1 = self.shown.1.saturating_sub(1);
        let Some(period) = period else {
            self.candidate.1 = 0;
            return;
        };
        let pitch = 69.0 + 12.0 * libm::log2f(SLOW_RATE / 440.0 / period);
        let agrees = (pitch - self.candidate.0).abs() < 0.3;
        self.candidate = (
            pitch,
            if agrees {
                self.candidate.1.saturating_add(1)
            } else {
                1
            },
        );
        if self.candidate.1 >= AGREEING {
            self.shown = (pitch, PATIENCE);
        }
    }
}

/// The period in samples, if the signal has a clear one.
fn period(memory: &[f32]) -> Option<f32> {
    let mut sum: f32 = (1..SHORTEST_LAG)
        .map(|lag| Differences::at(memory, lag))
        .sum();
    let (mut period, mut murk) = (0.0, f32::INFINITY);
    for lag in SHORTEST_LAG..LAGS {
        sum += Differences::at(memory, lag);
        if let Some((place, height)) = Differences::dip(memory, lag) {
            // Every multiple of the period dips too, so a longer lag must do clearly better.
            let depth = height * lag as f32 / sum;
            if 3.0 * depth + 0.015 < murk {
                (period, murk) = (place, depth);
            }
        }
    }
    if murk > MURKIEST || sum < QUIETEST * LAGS as f32 {
        return None;
    }
    // Each doubling is short enough to land in the right dip.
    let (mut multiple, most) = (1, ((LAGS - 3) as f32 / period) as usize);
    while multiple < most {
        multiple = most.min(2 * multiple);
        let near = ((period * multiple as f32 + 0.5) as usize).min(LAGS - 2);
        match (near - 1..=near + 1).find_map(|lag| Differences::dip(memory, lag)) {
            Some((place, _)) => period = place / multiple as f32,
            None => break,
        }
    }
    Some(period)
}
