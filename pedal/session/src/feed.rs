//! What the audio thread passes on as it happens: meters, samples, MIDI traffic, faults and losses.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::graph::{Peaks, SLOTS, SlotIndex};
use stomprack_dsp::{MAX_READOUTS, RATE};
use stomprack_pedal::Pedal;
use vmidi::Message;

use crate::{Direction, Fault, Loss, LossReporter, News, pipe};

/// One second.
pub const SAMPLES: usize = RATE as usize;
/// 21 ms, so that each of a window's polls finds a new reading.
const METER_FRAMES: usize = 1_024;
const READINGS: usize = 64;
const FAULTS: usize = 256;
const LONGEST_SHOWN_MESSAGE: usize = 64 << 10;

struct Reading {
    peaks: Peaks,
    readouts: [Option<[f32; MAX_READOUTS]>; SLOTS],
}

#[derive(Default)]
struct Shared {
    is_watched: AtomicBool,
    /// By [`Loss`].
    losses: [AtomicU64; Loss::ALL.len()],
}

/// The audio thread's end.
pub struct Feed {
    readings: HeapProd<Reading>,
    samples: HeapProd<f32>,
    traffic: pipe::Writer,
    faults: HeapProd<Fault>,
    shared: Arc<Shared>,
    /// The frames since the last reading, or `None` while nobody watches.
    metered_frames: Option<usize>,
}

/// The other end.
pub struct FeedReader {
    readings: HeapCons<Reading>,
    samples: HeapCons<f32>,
    traffic: pipe::Reader,
    faults: HeapCons<Fault>,
    shared: Arc<Shared>,
    losses: [LossReporter; Loss::ALL.len()],
    unshown_traffic: LossReporter,
}

pub fn new() -> (Feed, FeedReader) {
    let (readings_out, readings_in) = HeapRb::new(READINGS).split();
    let (samples_out, samples_in) = HeapRb::new(SAMPLES).split();
    let (traffic_out, traffic_in) = pipe::pipe(LONGEST_SHOWN_MESSAGE);
    let (faults_out, faults_in) = HeapRb::new(FAULTS).split();
    let shared = Arc::<Shared>::default();

    let feed = Feed {
        readings: readings_out,
        samples: samples_out,
        traffic: traffic_out,
        faults: faults_out,
        shared: shared.clone(),
        metered_frames: None,
    };
    let reader = FeedReader {
        readings: readings_in,
        samples: samples_in,
        traffic: traffic_in,
        faults: faults_in,
        shared,
        losses: Default::default(),
        unshown_traffic: LossReporter::default(),
    };
    (feed, reader)
}

impl Feed {
    fn is_watched(&self) -> bool {
        self.shared.is_watched.load(Relaxed)
    }

    /// Starts or stops the meters, before the pedal plays.
    pub fn prepare(&mut self, pedal: &mut Pedal) {
        if !self.is_watched() {
            self.metered_frames = None;
        } else if self.metered_frames.is_none() {
            // These peaks are from before anyone watched.
            pedal.take_peaks();
            self.metered_frames = Some(0);
        }
    }

    /// Takes what the pedal has played.
    pub fn played(&mut self, pedal: &mut Pedal, left: &[f32], right: &[f32]) {
        let Some(frames) = &mut self.metered_frames else {
            return;
        };
        let mono = left
            .iter()
            .zip(right)
            .map(|(left, right)| 0.5 * (left + right));
        self.samples.push_iter(mono);

        *frames += left.len();
        // While the queue is full the pedal keeps its peaks, so none is missed.
        if *frames >= METER_FRAMES && !self.readings.is_full() {
            *frames = 0;
            let peaks = pedal.take_peaks();
            let readouts = std::array::from_fn(|slot| pedal.readouts(SlotIndex::new(slot)?));
            _ = self.readings.try_push(Reading { peaks, readouts });
        }
    }

    pub fn traffic(&mut self, direction: Direction, message: Message<'_>) {
        if self.is_watched() {
            self.traffic.push(direction as u64, message);
        }
    }

    pub fn fault(&mut self, fault: Fault) {
        // Refusals come in floods, and must leave room for the faults that affect the sound.
        let has_room = fault.is_warning() || self.faults.occupied_len() < FAULTS / 2;
        let is_wanted = fault.is_warning() || self.is_watched();
        if !is_wanted {
            return;
        }
        if !has_room || self.faults.try_push(fault).is_err() {
            self.count_loss(Loss::Faults, 1);
        }
    }

    pub fn count_loss(&self, loss: Loss, count: u64) {
        if count > 0 {
            self.shared.losses[loss as usize].fetch_add(count, Relaxed);
        }
    }
}

impl FeedReader {
    pub fn set_watched(&self, is_watched: bool) {
        self.shared.is_watched.store(is_watched, Relaxed);
    }

    /// Empties the queues. What matters to a user with no editor open goes to `warnings` instead.
    pub fn read(&mut self, warnings: &mut Vec<String>) -> News {
        let mut news = News::default();
        for reading in self.readings.pop_iter() {
            news.add_peaks(reading.peaks);
            news.readouts = Some(reading.readouts);
        }
        news.samples.extend(self.samples.pop_iter());
        while let Some((label, message)) = self.traffic.pop() {
            let direction = if label == Direction::Out as u64 {
                Direction::Out
            } else {
                Direction::In
            };
            news.traffic.push((direction, message.bytes().to_vec()));
        }
        if let Some(count) = self.unshown_traffic.poll(self.traffic.dropped().into()) {
            let text =
                format!("There is too much MIDI to list it all. Messages not shown: {count}");
            news.errors.push(text);
        }
        for fault in self.faults.pop_iter() {
            if fault.is_warning() {
                warnings.push(fault.to_string());
            } else {
                news.errors.push(fault.to_string());
            }
        }
        for loss in Loss::ALL {
            let total = self.shared.losses[loss as usize].load(Relaxed);
            let Some(count) = self.losses[loss as usize].poll(total) else {
                continue;
            };
            if loss == Loss::Faults {
                news.errors.push(loss.describe(count));
            } else {
                warnings.push(loss.describe(count));
            }
        }
        news
    }
}
