//! A loader that is waited for while the host renders offline, so that a bounce repeats to the bit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{Asset, Delivery, Engine, Loader};

/// Returns once `is_done` is true. It gives up after a time that only a dead loader would take.
pub fn wait_for_engines(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() && start.elapsed() < Duration::from_secs(30) {
        thread::sleep(Duration::from_millis(1));
    }
}

pub struct Patient {
    background: Box<dyn Loader>,
    is_offline: Arc<AtomicBool>,
    owed: usize,
}

impl Patient {
    pub fn new(background: Box<dyn Loader>, is_offline: Arc<AtomicBool>) -> Self {
        Self {
            background,
            is_offline,
            owed: 0,
        }
    }
}

impl Loader for Patient {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        self.owed += 1;
        self.background.request(slot, asset);
    }

    fn poll(&mut self) -> Option<Delivery> {
        let mut delivery = self.background.poll();
        if delivery.is_none() && self.owed > 0 && self.is_offline.load(Relaxed) {
            wait_for_engines(|| {
                delivery = self.background.poll();
                delivery.is_some()
            });
        }
        self.owed -= usize::from(delivery.is_some());
        delivery
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        self.background.retire(engine);
    }
}
