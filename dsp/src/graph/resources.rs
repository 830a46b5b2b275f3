//! Gets the slots their memory, and their engines before they are due.

use alloc::boxed::Box;
use core::mem;

use super::{Memory, SLOTS, SlotIndex};
use crate::{Asset, Engine, Loader};

#[derive(Default)]
enum Order {
    #[default]
    None,
    Asked(Asset),
    Ready(Asset, Box<dyn Engine>),
    Failed(Asset),
}

/// How far the engine for a slot has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It is here, or none is needed.
    Ready,
    Waiting,
    Failed,
}

pub struct Resources {
    pub memory: Memory,
    loader: Box<dyn Loader>,
    orders: [Order; SLOTS],
    failure: Option<SlotIndex>,
}

impl Resources {
    pub fn new(memory: Memory, loader: Box<dyn Loader>) -> Self {
        Self {
            memory,
            loader,
            orders: Default::default(),
            failure: None,
        }
    }

    /// Makes sure that a fresh engine for `needed` is at hand or on its way, and no other.
    pub fn order(&mut self, slot: SlotIndex, needed: Option<Asset>) -> Progress {
        loop {
            self.receive(slot);
            let order = &mut self.orders[slot.get()];
            match (&*order, needed) {
                (Order::None | Order::Asked(_), None) => return Progress::Ready,
                (Order::Asked(_), _) => return Progress::Waiting,
                (Order::Ready(asset, _), _) if Some(*asset) == needed => return Progress::Ready,
                (Order::Failed(asset), _) if Some(*asset) == needed => return Progress::Failed,
                (Order::None, Some(asset)) => {
                    *order = Order::Asked(asset);
                    self.loader.request(slot, asset);
                }
                _ => {
                    if let Some(stale) = self.take_engine(slot) {
                        self.loader.retire(stale);
                    }
                    self.orders[slot.get()] = Order::None;
                }
            }
        }
    }

    fn receive(&mut self, asker: SlotIndex) {
        while matches!(self.orders[asker.get()], Order::Asked(_))
            && let Some(delivery) = self.loader.poll()
        {
            let order = &mut self.orders[delivery.slot.get()];
            match (&*order, delivery.engine) {
                (Order::Asked(asset), Some(engine)) => *order = Order::Ready(*asset, engine),
                (Order::Asked(asset), None) => {
                    *order = Order::Failed(*asset);
                    self.failure = Some(delivery.slot);
                }
                (_, unasked) => self.retire(unasked),
            }
        }
    }

    /// Whether the loader still owes an answer.
    pub fn is_waiting(&self) -> bool {
        self.orders
            .iter()
            .any(|order| matches!(order, Order::Asked(_)))
    }

    pub fn take_engine(&mut self, slot: SlotIndex) -> Option<Box<dyn Engine>> {
        let order = &mut self.orders[slot.get()];
        match mem::take(order) {
            Order::Ready(_, engine) => Some(engine),
            other => {
                *order = other;
                None
            }
        }
    }

    pub fn retire(&mut self, engine: Option<Box<dyn Engine>>) {
        if let Some(engine) = engine {
            self.loader.retire(engine);
        }
    }

    pub fn take_failure(&mut self) -> Option<SlotIndex> {
        self.failure.take()
    }
}
