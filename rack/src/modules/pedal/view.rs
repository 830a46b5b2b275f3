//! How an editor sees and commands a Pedal module, and the playing half's end of that.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::MAX_READOUTS;
use stomprack_dsp::graph::{Peaks, SLOTS, SlotIndex};
use stomprack_files::library::Library;
use stomprack_pedal::{Event, Outlet, Patch, Pedal};
use vmidi::Message;

use super::state::{self, PedalState};
use crate::module::Companion;
use crate::{Severity, pipe};

const ORDERS: usize = 256;
const SAMPLES: usize = 16_384;
const METER_FRAMES: usize = 1024;
/// News that nobody takes is forgotten past this many items.
const NEWS_ITEMS: usize = 256;

/// It is `FnMut` so that the audio thread can call it without freeing it.
type Order = Box<dyn FnMut(&mut Pedal, &mut dyn Outlet) + Send>;
type Readouts = [Option<[f32; MAX_READOUTS]>; SLOTS];

/// What a Pedal module has done lately.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PedalNews {
    /// The highest levels.
    pub peaks: Peaks,
    /// The latest read-only values of each slot, if any audio has run.
    pub readouts: Option<Readouts>,
    /// The output in mono, with full scale at 1, oldest first.
    pub samples: VecDeque<f32>,
    /// Whole messages, oldest first, each with `true` if the pedal sent it.
    pub traffic: VecDeque<(bool, Vec<u8>)>,
    /// Refusals and failures.
    pub errors: VecDeque<String>,
}

#[allow(clippy::large_enum_variant, reason = "the audio thread cannot box")]
enum Report {
    State(PedalState),
    Preset(usize, Option<Patch>),
    Meters(Peaks, Readouts),
    Fault(Event),
}

/// The playing half's end.
pub struct Reporter {
    orders: HeapCons<Order>,
    spent: HeapProd<Order>,
    reports: HeapProd<Report>,
    samples: HeapProd<f32>,
    traffic: pipe::Writer,
    revision: u32,
    /// A bit for each preset that has changed and not been reported.
    presets: u128,
    frames: usize,
    is_urgent: bool,
}

impl Reporter {
    pub fn next_order(&mut self) -> Option<Order> {
        if self.spent.is_full() {
            None
        } else {
            self.orders.try_pop()
        }
    }

    pub fn give_back(&mut self, order: Order) {
        let _ = self.spent.try_push(order);
        self.is_urgent = true;
    }

    pub fn saw(&mut self, message: Message<'_>, is_sent: bool) {
        self.traffic.push(is_sent.into(), message);
    }

    pub fn notify(&mut self, event: Event) {
        match event {
            Event::PresetChanged(number) => self.presets |= 1 << number,
            Event::Refused(_) | Event::EngineFailed(_) => {
                _ = self.reports.try_push(Report::Fault(event))
            }
            _ => {}
        }
    }

    pub fn report(&mut self, pedal: &mut Pedal, [left, right]: [&[f32]; 2]) {
        self.samples.push_iter(
            left.iter()
                .zip(right)
                .map(|(left, right)| (left + right) / 2.0),
        );
        self.frames += left.len();
        if self.frames < METER_FRAMES && !self.is_urgent {
            return;
        }
        (self.frames, self.is_urgent) = (0, false);
        if self.revision != pedal.revision()
            && self
                .reports
                .try_push(Report::State(PedalState::of(pedal)))
                .is_ok()
        {
            self.revision = pedal.revision();
        }
        while self.presets != 0 && !self.reports.is_full() {
            let number = self.presets.trailing_zeros() as usize;
            let _ = self
                .reports
                .try_push(Report::Preset(number, pedal.presets()[number]));
            self.presets &= self.presets - 1;
        }
        // Meters leave room for what must not be missed.
        if self.reports.vacant_len() > self.reports.occupied_len() {
            let readouts = std::array::from_fn(|slot| pedal.readouts(SlotIndex::new(slot)?));
            let _ = self
                .reports
                .try_push(Report::Meters(pedal.take_peaks(), readouts));
        }
    }
}

/// The editor's side of a Pedal module.
pub struct PedalView {
    orders: HeapProd<Order>,
    backlog: VecDeque<Order>,
    spent: HeapCons<Order>,
    reports: HeapCons<Report>,
    samples: HeapCons<f32>,
    traffic: pipe::Reader,
    state: PedalState,
    presets: Vec<Option<Patch>>,
    factory: Vec<Option<Patch>>,
    has_changed: bool,
    news: PedalNews,
    library: Library,
    folder: PathBuf,
}

impl PedalView {
    pub(super) fn new(
        pedal: &Pedal,
        library: Library,
        factory: Vec<Option<Patch>>,
        folder: &Path,
    ) -> (Self, Reporter) {
        let (orders, spent) = (HeapRb::new(ORDERS).split(), HeapRb::new(ORDERS).split());
        let (reports, samples, traffic) = (
            HeapRb::new(64).split(),
            HeapRb::new(SAMPLES).split(),
            pipe::pipe(),
        );
        let reporter = Reporter {
            orders: orders.1,
            spent: spent.0,
            reports: reports.0,
            samples: samples.0,
            traffic: traffic.0,
            revision: pedal.revision(),
            presets: 0,
            frames: 0,
            is_urgent: false,
        };
        let view = Self {
            orders: orders.0,
            backlog: VecDeque::new(),
            spent: spent.1,
            reports: reports.1,
            samples: samples.1,
            traffic: traffic.1,
            state: PedalState::of(pedal),
            presets: pedal.presets().into(),
            factory,
            has_changed: false,
            news: PedalNews::default(),
            library,
            folder: folder.into(),
        };
        (view, reporter)
    }

    /// The pedal, as of the last [`Handle::poll`](crate::Handle::poll).
    pub fn current(&self) -> &PedalState {
        &self.state
    }

    /// Its presets, by Program Change number.
    pub fn presets(&self) -> &[Option<Patch>] {
        &self.presets
    }

    /// The pedal's models and impulse responses. After adding one, call [`library_changed`](Self::library_changed).
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Gives the pedal the library's catalogue.
    pub fn library_changed(&mut self) {
        let mut catalogue = self.library.catalogue();
        self.run(move |pedal, _| pedal.change_catalogue(|old| std::mem::swap(old, &mut catalogue)));
    }

    /// Calls `order` once on the audio thread, after those before it. It may not allocate or wait.
    /// What it holds is freed elsewhere.
    pub fn run(&mut self, order: impl FnMut(&mut Pedal, &mut dyn Outlet) + Send + 'static) {
        self.backlog.push_back(Box::new(order));
        self.flush();
    }

    /// What has happened since the last call, up to the last [`Handle::poll`](crate::Handle::poll).
    pub fn take_news(&mut self) -> PedalNews {
        std::mem::take(&mut self.news)
    }

    fn flush(&mut self) {
        self.orders
            .push_iter(std::iter::from_fn(|| self.backlog.pop_front()));
    }

    fn take(&mut self, report: Report, tell: &mut dyn FnMut(Severity, String)) {
        match report {
            Report::State(new) => {
                let kept = |it: &PedalState| (it.patch, it.setup, it.bypassed, it.volume);
                self.has_changed |= kept(&new) != kept(&self.state);
                self.state = new;
            }
            Report::Preset(number, patch) => {
                (self.presets[number], self.has_changed) = (patch, true)
            }
            Report::Meters(new, readouts) => {
                let old = self.news.peaks;
                self.news.peaks = Peaks {
                    input: old.input.max(new.input),
                    output: old.output.max(new.output),
                };
                self.news.readouts = Some(readouts);
            }
            Report::Fault(Event::Refused(refusal)) => {
                self.news.errors.push_back(refusal.to_string())
            }
            Report::Fault(Event::EngineFailed(slot)) => {
                let text =
                    format!("the model or impulse response of slot {slot} could not be prepared");
                tell(Severity::Warning, text.clone());
                self.news.errors.push_back(text);
            }
            Report::Fault(_) => {}
        }
    }
}

fn keep_last<T>(items: &mut VecDeque<T>, count: usize) {
    items.drain(..items.len().saturating_sub(count));
}

impl Companion for PedalView {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        self.spent.clear();
        self.flush();
        while let Some(report) = self.reports.try_pop() {
            self.take(report, tell);
        }
        self.news.samples.extend(self.samples.pop_iter());
        while let Some((is_sent, message)) = self.traffic.pop() {
            self.news
                .traffic
                .push_back((is_sent == 1, message.bytes().to_vec()));
        }
        keep_last(&mut self.news.samples, SAMPLES);
        keep_last(&mut self.news.traffic, NEWS_ITEMS);
        keep_last(&mut self.news.errors, NEWS_ITEMS);
    }

    fn state(&mut self) -> Option<String> {
        let presets = (0..)
            .zip(&self.presets)
            .filter(|(number, preset)| **preset != self.factory[usize::from(*number)]);
        self.has_changed
            .then(|| state::spell(&self.state, presets, &self.folder, &self.library))
    }
}
