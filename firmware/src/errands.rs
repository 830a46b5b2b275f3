//! What the player and the keeper send each other.

use alloc::boxed::Box;

use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::{Asset, AssetKind, Delivery, Engine, Loader};
use stomprack_pedal::{Catalogue, Entry, Patch, Setup};
use stomprack_sysex::pedal::Code;

use crate::store::State;

/// The index of a socket.
pub type Port = usize;

/// The longest message about a model or impulse response.
pub const PACKET_BYTES: usize = 512;
pub type Packet = heapless::Vec<u8, PACKET_BYTES>;

/// An ACK that waits until what it acknowledges is in flash.
#[derive(Clone, Copy)]
pub struct Receipt {
    pub port: Port,
    pub code: Code,
    pub detail: u32,
}

/// Work for the keeper.
#[allow(clippy::large_enum_variant, reason = "the player cannot allocate")]
pub enum Job {
    SavePreset(u8, Option<Patch>),
    SaveState(State),
    SaveSetup(Setup),
    Confirm(Receipt),
    /// A message about a model or impulse response, and the patch that is playing.
    Request(Port, Packet, Patch),
}

/// A change to the list of models and impulse responses.
#[derive(Clone, Copy)]
pub struct Change {
    pub remove: Option<(AssetKind, usize)>,
    pub add: Option<Entry>,
}

impl Change {
    /// Gives the index of the added entry, unless there was none or no room for it.
    pub fn apply(&self, catalogue: &mut Catalogue) -> Option<usize> {
        if let Some((kind, index)) = self.remove {
            catalogue.remove(kind, index);
        }
        catalogue.add(self.add?)
    }
}

/// The outcome of a job: a change to make, and then a message to send.
pub struct Reply {
    pub change: Option<Change>,
    pub port: Port,
    pub sysex: Packet,
}

/// The player's end.
pub struct Errands {
    pub jobs: HeapProd<Job>,
    pub replies: HeapCons<Reply>,
}

/// The keeper's end.
pub struct Desk {
    pub jobs: HeapCons<Job>,
    pub replies: HeapProd<Reply>,
}

pub fn queues() -> (Errands, Desk) {
    const WAITING: usize = 32;
    let (jobs, replies) = (HeapRb::new(WAITING).split(), HeapRb::new(WAITING).split());
    let errands = Errands {
        jobs: jobs.0,
        replies: replies.1,
    };
    let desk = Desk {
        jobs: jobs.1,
        replies: replies.0,
    };
    (errands, desk)
}

/// The graph's end of the queues that engines travel by. [`Loader`] says why none can fill up.
pub struct Courier {
    orders: HeapProd<(SlotIndex, Asset)>,
    deliveries: HeapCons<Delivery>,
    retired: HeapProd<Box<dyn Engine>>,
    wake_keeper: fn(),
}

/// The keeper's end.
pub struct Workshop {
    pub orders: HeapCons<(SlotIndex, Asset)>,
    pub deliveries: HeapProd<Delivery>,
    pub retired: HeapCons<Box<dyn Engine>>,
}

pub fn loader(wake_keeper: fn()) -> (Courier, Workshop) {
    let (orders, deliveries) = (HeapRb::new(SLOTS).split(), HeapRb::new(SLOTS).split());
    let retired = HeapRb::new(4 * SLOTS).split();
    let courier = Courier {
        orders: orders.0,
        deliveries: deliveries.1,
        retired: retired.0,
        wake_keeper,
    };
    let workshop = Workshop {
        orders: orders.1,
        deliveries: deliveries.0,
        retired: retired.1,
    };
    (courier, workshop)
}

impl Loader for Courier {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        _ = self.orders.try_push((slot, asset));
        (self.wake_keeper)();
    }

    fn poll(&mut self) -> Option<Delivery> {
        self.deliveries.try_pop()
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        if let Err(engine) = self.retired.try_push(engine) {
            core::mem::forget(engine);
        }
    }
}
