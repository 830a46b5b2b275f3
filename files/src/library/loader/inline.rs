//! The work of a loader, done on the thread that asks.

use std::collections::VecDeque;
use std::sync::Arc;

use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::{Asset, Delivery, Engine, Loader, MemoryDelivery};

use crate::library::{Item, Library};

/// Makes the engines of one pedal.
pub struct EngineMaker {
    library: Library,
    /// Keeps what each slot last loaded in the library.
    held: [Option<Arc<Item>>; SLOTS],
}

impl EngineMaker {
    pub fn new(library: Library) -> Self {
        Self {
            library,
            held: Default::default(),
        }
    }

    pub fn make(&mut self, slot: SlotIndex, asset: Asset) -> Option<Box<dyn Engine>> {
        let held = &mut self.held[slot.get()];
        *held = self.library.item(asset.kind, asset.checksum);
        self.library.engine(held.as_ref()?, asset)
    }
}

/// Unlike `vec!`, this does not abort when memory runs out. The system backs only the pages that get
/// used, so a short loop does not take a whole looper's 23 MB.
pub fn make_memory(samples: usize) -> Option<Box<[f32]>> {
    bytemuck::try_zeroed_slice_box(samples).ok()
}

pub struct InlineLoader {
    maker: EngineMaker,
    engines: VecDeque<Delivery>,
    memory: VecDeque<MemoryDelivery>,
}

impl InlineLoader {
    pub fn new(library: Library) -> Self {
        Self {
            maker: EngineMaker::new(library),
            engines: VecDeque::new(),
            memory: VecDeque::new(),
        }
    }
}

impl Loader for InlineLoader {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        let engine = self.maker.make(slot, asset);
        self.engines.push_back(Delivery { slot, engine });
    }

    fn poll(&mut self) -> Option<Delivery> {
        self.engines.pop_front()
    }

    fn retire(&mut self, _: Box<dyn Engine>) {}

    fn request_memory(&mut self, slot: SlotIndex, samples: usize) -> bool {
        let delivery = MemoryDelivery::new(slot, make_memory(samples));
        self.memory.push_back(delivery);
        true
    }

    fn poll_memory(&mut self) -> Option<MemoryDelivery> {
        self.memory.pop_front()
    }
}
