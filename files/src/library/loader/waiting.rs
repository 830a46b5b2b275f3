//! A loader that is waited for while the host renders offline, so that a bounce repeats to the bit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{Asset, Delivery, Engine, Loader, MemoryDelivery};

use super::background::BackgroundLoader;

pub struct WaitingLoader {
    background: BackgroundLoader,
    is_offline: Arc<AtomicBool>,
}

impl WaitingLoader {
    pub fn new(background: BackgroundLoader, is_offline: Arc<AtomicBool>) -> Self {
        Self {
            background,
            is_offline,
        }
    }
}

impl Loader for WaitingLoader {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        self.background.request(slot, asset);
    }

    fn poll(&mut self) -> Option<Delivery> {
        if self.is_offline.load(Relaxed) {
            self.background.engines.wait();
        }
        self.background.poll()
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        self.background.retire(engine);
    }

    fn request_memory(&mut self, slot: SlotIndex, samples: usize) -> bool {
        self.background.request_memory(slot, samples)
    }

    fn poll_memory(&mut self) -> Option<MemoryDelivery> {
        if self.is_offline.load(Relaxed) {
            self.background.memory.wait();
        }
        self.background.poll_memory()
    }

    fn retire_memory(&mut self, samples: Box<[f32]>) {
        self.background.retire_memory(samples);
    }
}
