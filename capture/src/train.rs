//! The training loop.

use std::time::{Duration, Instant};

use fastrand::Rng;
use rayon::prelude::*;
use stomprack_neural::{Model, Player};
use stomprack_simd::Width;

use crate::lstm::{GATES, Lstm};
use crate::optimiser::Optimiser;
use crate::shard::{STREAMS, Shard};
use crate::{Pair, RATE, SECOND, esr, power};

/// The sizes that AIDA-X loads and that are worth training. The larger ones are for the desktop.
pub const UNITS: [usize; 7] = [8, 12, 16, 20, 24, 32, 40];

/// A fixed number, so that the result does not depend on the number of cores.
const SHARDS: usize = 2;
/// The frames between two updates, which is also how far back a gradient reaches.
const SEGMENT: usize = 512;
/// A stream that starts afresh counts only after this many segments.
const SETTLING: usize = 4;
/// The first learning rate of a run of up to `SHORT_RUN` steps. Held for longer, it drives the
/// weights into a state that they never recover from, so a long run starts lower.
const LEARNING_RATE: f32 = 0.015;
const SHORT_RUN: f32 = 16_000.0;
const WARM_UP_STEPS: u64 = 100;
/// The network is tried on the held-out audio this many times.
const TRIALS: f64 = 25.0;
/// The levels that the audio is trained at.
const DRY_RMS: f64 = 1.0;
const WET_RMS: f64 = 0.3;

/// How to train.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// One of [`UNITS`].
    pub units: usize,
    /// The number of updates.
    pub steps: u64,
    /// If the steps would take longer, the schedule is hurried to end in this time.
    pub time: Option<Duration>,
    /// The same seed gives the same model, unless the schedule had to be hurried.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            units: 16,
            steps: 100_000,
            time: None,
            seed: 1,
        }
    }
}

/// A trained network.
#[derive(Clone, Debug)]
pub struct Capture {
    pub(crate) lstm: Lstm,
    model: Model,
    esr: f64,
    hurried: bool,
}

impl Capture {
    fn try_out(lstm: Lstm, pair: &Pair) -> Option<Self> {
        let mut capture = Self {
            model: lstm.model()?,
            lstm,
            esr: 0.0,
            hurried: false,
        };
        let (wanted, given) = capture.held_out(pair);
        capture.esr = esr(wanted, &given);
        Some(capture)
    }

    /// What the gear and the model make of the audio that was not trained on.
    pub(crate) fn held_out<'a>(&self, pair: &'a Pair) -> (&'a [f32], Vec<f32>) {
        let lead_in = pair.held_from().min(SECOND / 10);
        let mut samples = pair.dry[pair.held_from() - lead_in..].to_vec();
        Player::new(self.model.largest(), RATE).process(&mut samples);
        (&pair.wet[pair.held_from()..], samples.split_off(lead_in))
    }

    /// Ready to play.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The error-to-signal ratio on the audio that was not trained on.
    pub fn esr(&self) -> f64 {
        self.esr
    }

    /// Whether the clock shaped the run, so that it would not repeat.
    pub fn was_hurried(&self) -> bool {
        self.hurried
    }
}

/// How far training has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// From 0 to 1.
    pub share: f64,
    /// The best so far.
    pub best: &'a Capture,
    /// Whether that is new.
    pub improved: bool,
}

/// The audio to train on, at the levels that it is trained at.
struct TrainingData {
    dry: Vec<f32>,
    wet: Vec<f32>,
    /// For each segment. Quiet playing would hardly count in a plain squared error.
    importance: Vec<f32>,
    /// What brings the dry signal to its training level, and the network's output back from it.
    input_gain: f32,
    output_gain: f32,
}

impl TrainingData {
    fn new(pair: &Pair) -> Self {
        let levelled = |samples: &[f32], rms: f64| {
            let samples = &samples[..pair.held_from()];
            let gain = (rms / power(samples).sqrt()) as f32;
            (
                samples
                    .iter()
                    .map(|sample| sample * gain)
                    .collect::<Vec<_>>(),
                gain,
            )
        };
        let (dry, dry_gain) = levelled(&pair.dry, DRY_RMS);
        let (wet, wet_gain) = levelled(&pair.wet, WET_RMS);
        let importance = |start: usize| {
            let around =
                &wet[start.saturating_sub(4 * SEGMENT)..wet.len().min(start + 6 * SEGMENT)];
            (1.0 / (power(around).sqrt() / WET_RMS + 0.1)) as f32
        };
        Self {
            importance: (0..wet.len()).step_by(SEGMENT).map(importance).collect(),
            dry,
            wet,
            input_gain: dry_gain,
            output_gain: 1.0 / wet_gain,
        }
    }
}

/// A shard, and where in the audio its streams are.
struct Class {
    shard: Shard,
    rng: Rng,
    /// The next frame, the segments played and the segments left.
    streams: [(usize, usize, usize); STREAMS],
}

impl Class {
    fn study(&mut self, data: &TrainingData, lstm: &Lstm) -> Lstm {
        let last = data.dry.len() - SEGMENT;
        for (stream, (start, played, left)) in self.streams.iter_mut().enumerate() {
            if *left == 0 || *start > last {
                // Long runs show the network its own slow drift. Short ones mix the audio better.
                let length = if stream == 0 {
                    1_000
                } else {
                    self.rng.u32(20..100)
                };
                (*start, *played, *left) =
                    (self.rng.u64(0..=last as u64) as usize, 0, length as usize);
            }
            let importance = if *played < SETTLING {
                0.0
            } else {
                data.importance[*start / SEGMENT]
            };
            self.shard.feed(
                stream,
                &data.dry[*start..],
                &data.wet[*start..],
                importance,
                *played == 0,
            );
            (*start, *played, *left) = (*start + SEGMENT, *played + 1, *left - 1);
        }
        self.shard.gradient(lstm, Width::best()).1
    }
}

struct Trainer {
    lstm: Lstm,
    classes: Vec<Class>,
    cell: Optimiser,
    head: Optimiser,
    usual_norm: f32,
}

impl Trainer {
    fn new(Settings { units, seed, .. }: Settings) -> Self {
        let mut rng = Rng::with_seed(seed);
        let class = |_| Class {
            shard: Shard::new(units, SEGMENT),
            rng: rng.fork(),
            streams: Default::default(),
        };
        Self {
            classes: (0..SHARDS).map(class).collect(),
            lstm: Lstm::random(units, &mut rng),
            cell: Optimiser::new(GATES * units, units + 2),
            head: Optimiser::new(1, units + 1),
            usual_norm: f32::INFINITY,
        }
    }

    fn step(&mut self, data: &TrainingData, rate: f32) {
        let study = |class: &mut Class| class.study(data, &self.lstm);
        let parts: Vec<_> = self.classes.par_iter_mut().map(study).collect();
        let mut slopes = Lstm::zero(self.lstm.units);
        for part in parts {
            slopes
                .all_mut()
                .zip(part.all())
                .for_each(|(sum, slope)| *sum += slope);
        }
        let norm = slopes.all().map(|slope| slope * slope).sum::<f32>().sqrt();
        if !norm.is_normal() {
            return;
        }
        // A recurrent network's gradient now and then explodes.
        let clipped = norm.min(2.0 * self.usual_norm);
        self.usual_norm = 0.95 * self.usual_norm.min(1e3 * clipped) + 0.05 * clipped;
        slopes.all_mut().for_each(|slope| *slope *= clipped / norm);
        self.cell.step(&mut self.lstm.cell, &slopes.cell, rate);
        self.head.step(&mut self.lstm.head, &slopes.head, rate);
    }
}

/// Trains on all but the end of `pair`, and gives the network that did best on that end.
///
/// `report` is called after each step, and stops the run by returning false.
///
/// # Panics
///
/// If the settings' units are not among [`UNITS`].
pub fn train(
    pair: &Pair,
    settings: Settings,
    report: &mut dyn FnMut(Progress<'_>) -> bool,
) -> Capture {
    assert!(UNITS.contains(&settings.units), "no such size");
    let start = Instant::now();
    let data = TrainingData::new(pair);
    let mut trainer = Trainer::new(settings);
    let try_out =
        |lstm: &Lstm| Capture::try_out(lstm.between(data.input_gain, data.output_gain), pair);
    let mut best = try_out(&trainer.lstm).expect("a pair is neither silent nor infinite");
    let first_rate = LEARNING_RATE * (SHORT_RUN / settings.steps as f32).sqrt().clamp(0.2, 1.0);
    let (mut share, mut hurried, mut stopped) = (0.0, false, false);
    for step in 1.. {
        let rate =
            first_rate * (1.0 - share as f32) * (step as f32 / WARM_UP_STEPS as f32).min(1.0);
        trainer.step(&data, rate);
        let by_steps = step as f64 / settings.steps.max(1) as f64;
        // The clock's schedule starts late, so that a slow first second does not count as hurry.
        let by_clock = settings.time.map_or(0.0, |time| {
            start.elapsed().div_duration_f64(time) * 1.25 - 0.25
        });
        hurried |= by_clock > by_steps;
        let before = std::mem::replace(&mut share, by_steps.max(by_clock).min(1.0));
        let is_due = stopped || (before * TRIALS).floor() < (share * TRIALS).floor();
        let better = is_due
            .then(|| try_out(&trainer.lstm))
            .flatten()
            .filter(|new| new.esr < best.esr);
        let improved = better.is_some();
        best = better.unwrap_or(best);
        let goes_on = report(Progress {
            share,
            best: &best,
            improved,
        });
        if stopped || share >= 1.0 {
            break;
        }
        stopped = !goes_on;
    }
    Capture { hurried, ..best }
}
