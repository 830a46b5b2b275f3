//! Gets the slots their memory and their engines, before they are due.

use alloc::boxed::Box;
use core::mem;

use super::memory::Region;
use super::order::{Order, Progress};
use super::{Memory, SLOTS, SlotIndex, SlotPlan};
use crate::{Asset, Engine, Loader};

/// Some of the slots, with a bit for each.
#[derive(Clone, Copy, Default)]
struct SlotSet(u16);

impl SlotSet {
    fn insert(&mut self, slot: SlotIndex) {
        self.0 |= 1 << slot.get();
    }

    fn contains(self, slot: SlotIndex) -> bool {
        self.0 & 1 << slot.get() != 0
    }

    #[inline]
    fn take_first(&mut self) -> Option<SlotIndex> {
        // The pedal asks once a step, and there is seldom one.
        if self.0 == 0 {
            return None;
        }
        let slot = SlotIndex::new(self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(slot)
    }
}

pub struct Resources {
    pub memory: Memory,
    loader: Box<dyn Loader>,
    engines: [Order<Asset, Box<dyn Engine>>; SLOTS],
    /// By their length.
    pieces: [Order<usize, Box<[f32]>>; SLOTS],
    has_seen_latency: bool,
    /// The slots whose engine has failed, until that is told.
    untold_failures: SlotSet,
    /// The slots that got no memory when they last tried.
    short: SlotSet,
    /// Those of them that will get none, and those of these that are still to be told of.
    given_up: SlotSet,
    untold_shortages: SlotSet,
}

impl Resources {
    pub fn new(memory: Memory, loader: Box<dyn Loader>) -> Self {
        Self {
            memory,
            loader,
            engines: Default::default(),
            pieces: Default::default(),
            has_seen_latency: false,
            untold_failures: SlotSet::default(),
            short: SlotSet::default(),
            given_up: SlotSet::default(),
            untold_shortages: SlotSet::default(),
        }
    }

    /// Makes sure that what a new voice for `plan` needs is at hand or on its way, and nothing else.
    /// That goes for a disabled slot too, so that a footswitch acts at once.
    #[inline]
    pub fn order(&mut self, slot: SlotIndex, plan: Option<&SlotPlan>) -> Progress {
        let engine = self.order_engine(slot, plan.and_then(|plan| plan.asset));
        if !self.memory.is_on_demand() {
            return engine;
        }
        let effect = plan.and_then(|plan| plan.effect);
        let length = effect.and_then(|info| self.memory.piece_for(info.memory));
        match self.order_piece(slot, length) {
            Progress::Waiting => Progress::Waiting,
            // A piece that failed shows in `take_memory`, as a full arena does.
            Progress::Ready | Progress::Failed => engine,
        }
    }

    fn order_engine(&mut self, slot: SlotIndex, needed: Option<Asset>) -> Progress {
        loop {
            while self.engines[slot.get()].is_asked()
                && let Some(delivery) = self.loader.poll()
            {
                match &delivery.engine {
                    Some(engine) => self.has_seen_latency |= engine.latency() > 0,
                    None => self.untold_failures.insert(delivery.slot),
                }
                let unasked = self.engines[delivery.slot.get()].answer(delivery.engine);
                self.retire_engine(unasked);
            }
            let order = &mut self.engines[slot.get()];
            if let Some(progress) = order.progress(needed) {
                return progress;
            }
            let stale = order.renew(needed);
            self.retire_engine(stale);
            if let Some(asset) = needed {
                self.loader.request(slot, asset);
            }
        }
    }

    fn order_piece(&mut self, slot: SlotIndex, length: Option<usize>) -> Progress {
        loop {
            while self.pieces[slot.get()].is_asked()
                && let Some(delivery) = self.loader.poll_memory()
            {
                let unasked = self.pieces[delivery.slot.get()].answer(delivery.samples);
                self.retire_piece(unasked);
            }
            let order = &mut self.pieces[slot.get()];
            if let Some(progress) = order.progress(length) {
                return progress;
            }
            let stale = order.renew(length);
            self.retire_piece(stale);
            if let Some(length) = length {
                let is_accepted = self.loader.request_memory(slot, length);
                if !is_accepted {
                    self.pieces[slot.get()] = Order::Failed(length);
                }
            }
        }
    }

    /// Whether the loader still owes an answer.
    pub fn is_waiting(&self) -> bool {
        self.engines.iter().any(Order::is_asked)
            || self.memory.is_on_demand() && self.pieces.iter().any(Order::is_asked)
    }

    pub fn take_engine(&mut self, slot: SlotIndex) -> Option<Box<dyn Engine>> {
        self.engines[slot.get()].take()
    }

    /// Resets an engine, and holds it for the slot's next voice if it can.
    pub fn reuse_engine(&mut self, slot: SlotIndex, asset: Asset, mut engine: Box<dyn Engine>) {
        let is_fresh = engine.reset();
        let spare = if is_fresh {
            self.engines[slot.get()].keep(asset, engine)
        } else {
            Some(engine)
        };
        self.retire_engine(spare);
    }

    pub fn retire_engine(&mut self, engine: Option<Box<dyn Engine>>) {
        if let Some(engine) = engine {
            self.loader.retire(engine);
        }
    }

    /// Gives `len` samples for a voice whose [order](Self::order) is ready.
    pub fn take_memory(&mut self, slot: SlotIndex, len: usize) -> Option<Region> {
        let order = &mut self.pieces[slot.get()];
        let region = match self.memory.piece_for(len) {
            Some(_) => self.memory.take_piece(len, || order.take()),
            None => self.memory.take(len),
        };
        if region.is_none() {
            self.short.insert(slot);
        }
        region
    }

    /// A piece needs no clearing, so it is held for the slot's next voice.
    pub fn give_back_memory(&mut self, slot: SlotIndex, region: Region) {
        if let Some(piece) = self.memory.give_back(region) {
            let spare = self.pieces[slot.get()].keep(piece.len(), piece);
            self.retire_piece(spare);
        }
    }

    fn retire_piece(&mut self, piece: Option<Box<[f32]>>) {
        if let Some(piece) = piece {
            self.loader.retire_memory(piece);
        }
    }

    /// Whether any engine so far has had latency.
    pub fn has_seen_latency(&self) -> bool {
        self.has_seen_latency
    }

    /// The latency of the engine that the slot has ordered for `asset`, once it is here.
    pub fn ready_latency(&self, slot: SlotIndex, asset: Asset) -> Option<u32> {
        match &self.engines[slot.get()] {
            Order::Ready(key, engine) if *key == asset => Some(engine.latency()),
            _ => None,
        }
    }

    /// Whether the slot cannot play, for want of its engine or its memory.
    pub fn is_lacking(&self, slot: SlotIndex) -> bool {
        matches!(self.engines[slot.get()], Order::Failed(_)) || self.short.contains(slot)
    }

    /// Call it before the slots try for memory again. Says whether one got none the last time.
    pub fn start_attempt(&mut self) -> bool {
        mem::take(&mut self.short).0 != 0
    }

    /// Call it after they have tried. If that `was_last`, those that got none are told of, once.
    pub fn end_attempt(&mut self, was_last: bool) {
        self.given_up.0 &= self.short.0;
        if was_last {
            self.untold_shortages.0 |= self.short.0 & !self.given_up.0;
            self.given_up = self.short;
        }
    }

    pub fn take_failure(&mut self) -> Option<SlotIndex> {
        self.untold_failures.take_first()
    }

    pub fn take_shortage(&mut self) -> Option<SlotIndex> {
        self.untold_shortages.take_first()
    }
}
