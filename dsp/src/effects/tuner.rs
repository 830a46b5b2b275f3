//! Tuner: YIN (de Cheveigné and Kawahara, 2002) on the input at 12 kHz.
//!
//! The difference function is kept up as the samples come, under an exponential window, so every
//! half step costs the same. Its first deep dip gives the period, and the dip at the period's
//! furthest multiple refines it.

use stomprack_simd::{Lanes, Simd};

use crate::RATE;
use crate::block::{Block, Span};
use crate::effect::{
    Cost, Effect, EffectInfo, Family, Lent, MAX_READOUTS, Readout, Role, Settings,
};
use crate::knob::Unit;
use crate::parts::biquad::{Cascade, Design};

const DECIMATION: usize = 4;
const SLOW_RATE: f32 = RATE as f32 / DECIMATION as f32;
/// The lags compared, from 1 up: enough for 28 Hz.
const LAGS: usize = 432;
/// About 1.6 kHz.
const SHORTEST_LAG: usize = 7;
/// Samples that are added to the differences at a time.
const BATCH: usize = 8;
/// What the differences keep at each batch: a time constant of 48 ms.
const KEEP: f32 = 1.0 - BATCH as f32 / (0.048 * SLOW_RATE);
/// The history is a ring of this length, stored twice so that no read wraps.
const RING: usize = 512;
/// A reading is taken each time the ring is half filled, which is 47 times a second.
const READING: usize = RING / 2;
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
    /// Where the next sample goes, or `None` until the memory is cleared.
    head: Option<usize>,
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
        memory: 2 * RING + LAGS,
        cost: Cost::both(750),
    };

    fn new(_: &Settings) -> Self {
        let filter = [
            Design::high_pass(15.0, 0.707),
            Design::low_pass(1200.0, 0.541),
            Design::low_pass(1200.0, 1.307),
        ];
        Self {
            filter: Cascade::new(filter),
            head: None,
            candidate: (0.0, 0),
            shown: (0.0, 0),
        }
    }

    fn update(&mut self, _: &Settings) {}

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        let mut head = self.head.unwrap_or_else(|| {
            lent.memory.fill(0.0);
            0
        });
        let (history, differences) = lent.memory.split_at_mut(2 * RING);
        let differences = differences
            .first_chunk_mut()
            .expect("the table asks for them");
        for frame in span.vectors::<S::Wide>() {
            block.mono::<S::Wide>(frame).store(&mut block.left[frame..]);
        }
        self.filter.process_left::<S>(block, span);
        let first = span.offset().next_multiple_of(DECIMATION) - span.offset();
        for frame in (first..span.len()).step_by(DECIMATION) {
            // Anything smaller could have a denormal square.
            let sample = Some(block.left[frame])
                .filter(|sample| sample.abs() > 1e-9)
                .unwrap_or(0.0);
            (history[head], history[RING + head]) = (sample, sample);
            head += 1;
            if head.is_multiple_of(BATCH) {
                compare::<S::Wide>(
                    &history[RING + head - BATCH - LAGS..RING + head],
                    differences,
                );
            }
            if head.is_multiple_of(READING) {
                self.consider(period(differences));
            }
            head %= RING;
        }
        self.head = Some(head);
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

/// Adds the last batch of `recent` to `differences`, which run from the longest lag to the shortest.
#[inline(always)]
fn compare<L: Lanes>(recent: &[f32], differences: &mut [f32; LAGS]) {
    let recent = &recent[..LAGS + BATCH];
    let mut batch = [L::splat(0.0); BATCH];
    for (lanes, sample) in batch.iter_mut().zip(&recent[LAGS..]) {
        *lanes = L::splat(*sample);
    }
    for place in (0..LAGS / L::LEN).map(|vector| vector * L::LEN) {
        let mut sum = L::load(&differences[place..]).mul_add(L::splat(KEEP), L::splat(1e-20));
        for (index, sample) in batch.into_iter().enumerate() {
            let difference = sample - L::load(&recent[place + index..]);
            sum = difference.mul_add(difference, sum);
        }
        sum.store(&mut differences[place..]);
    }
}

/// The period in samples, if the signal has a clear one.
fn period(differences: &[f32; LAGS]) -> Option<f32> {
    let at = |lag: usize| differences[LAGS - lag];
    // The place and the height of the parabola's vertex through a dip.
    let vertex = |lag: usize| {
        let (before, here, after) = (at(lag - 1), at(lag), at(lag + 1));
        (here < before && here <= after).then(|| {
            let shift = 0.5 * (before - after) / ((before - here) + (after - here));
            (lag as f32 + shift, here - 0.25 * (before - after) * shift)
        })
    };
    let mut sum: f32 = (1..SHORTEST_LAG).map(at).sum();
    let (mut period, mut murk) = (0.0, f32::INFINITY);
    for lag in SHORTEST_LAG..LAGS {
        sum += at(lag);
        if let Some((place, height)) = vertex(lag) {
            // Every multiple of the period dips too, so a longer lag must do clearly better.
            let depth = height.max(0.0) * lag as f32 / sum;
            if 3.0 * depth + 0.015 < murk || murk > MURKIEST && depth < murk {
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
        match (near - 1..=near + 1).find_map(vertex) {
            Some((place, _)) => period = place / multiple as f32,
            None => break,
        }
    }
    Some(period)
}
