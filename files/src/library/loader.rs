//! Makes engines for the audio thread: at once when offline, and on another thread when live.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::{Asset, Delivery, Engine, Loader};

use super::{Item, Library};

/// Waking a thread takes a system call, which the audio thread may not make, so the worker polls.
const POLL: Duration = Duration::from_millis(10);

pub struct Inline {
    library: Library,
    /// Keeps what each slot last loaded in the library.
    held: [Option<Arc<Item>>; SLOTS],
    ready: VecDeque<Delivery>,
}

impl Inline {
    pub fn new(library: Library) -> Self {
        Self {
            library,
            held: Default::default(),
            ready: VecDeque::new(),
        }
    }

    fn make(&mut self, slot: SlotIndex, asset: Asset) -> Delivery {
        let held = &mut self.held[slot.get()];
        *held = self.library.item(asset.kind, asset.checksum);
        let engine = held
            .as_ref()
            .and_then(|item| self.library.engine(item, asset));
        Delivery { slot, engine }
    }
}

impl Loader for Inline {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        let delivery = self.make(slot, asset);
        self.ready.push_back(delivery);
    }

    fn poll(&mut self) -> Option<Delivery> {
        self.ready.pop_front()
    }

    fn retire(&mut self, _: Box<dyn Engine>) {}
}

enum Job {
    Make(SlotIndex, Asset),
    Drop(#[expect(dead_code, reason = "it is sent only to be dropped")] Box<dyn Engine>),
}

pub struct Background {
    jobs: HeapProd<Job>,
    deliveries: HeapCons<Delivery>,
    stop: Arc<AtomicBool>,
    worker: Option<JoinHandle<()>>,
}

impl Background {
    /// Where no thread can be started, the work is done inline.
    pub fn start(library: Library) -> Box<dyn Loader> {
        // A slot has one request and at most three engines out, so neither queue can fill.
        let (jobs, mut waiting) = HeapRb::new(8 * SLOTS).split();
        let (mut done, deliveries) = HeapRb::new(SLOTS).split();
        let stop = Arc::new(AtomicBool::new(false));
        let (stopped, mut maker) = (stop.clone(), Inline::new(library.clone()));
        let work = move || {
            while !stopped.load(Ordering::Relaxed) {
                match waiting.try_pop() {
                    Some(Job::Make(slot, asset)) => _ = done.try_push(maker.make(slot, asset)),
                    Some(Job::Drop(_)) => {}
                    None => thread::park_timeout(POLL),
                }
            }
        };
        match thread::Builder::new()
            .name("stomprack loader".into())
            .spawn(work)
        {
            Ok(worker) => Box::new(Self {
                jobs,
                deliveries,
                stop,
                worker: Some(worker),
            }),
            Err(_) => library.inline_loader(),
        }
    }
}

impl Loader for Background {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        _ = self.jobs.try_push(Job::Make(slot, asset));
    }

    fn poll(&mut self) -> Option<Delivery> {
        self.deliveries.try_pop()
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        _ = self.jobs.try_push(Job::Drop(engine));
    }
}

impl Drop for Background {
    /// A host may unload the plugin's code next, so the thread must be gone.
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        if let Some(worker) = self.worker.take() {
            worker.thread().unpark();
            _ = worker.join();
        }
    }
}
