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
pub struct JobSender {
    pub jobs: HeapProd<Job>,
    pub replies: HeapCons<Reply>,
}

/// The keeper's end.
pub struct JobReceiver {
    pub jobs: HeapCons<Job>,
    pub replies: HeapProd<Reply>,
}

pub fn jobs() -> (JobSender, JobReceiver) {
    const WAITING: usize = 32;
    let (jobs_out, jobs_in) = HeapRb::new(WAITING).split();
    let (replies_out, replies_in) = HeapRb::new(WAITING).split();

    let sender = JobSender {
        jobs: jobs_out,
        replies: replies_in,
    };
    let receiver = JobReceiver {
        jobs: jobs_in,
        replies: replies_out,
    };
    (sender, receiver)
}

/// The graph's end of the queues that engines travel by. [`Loader`] says why none can fill up.
pub struct QueuedLoader {
    requests_out: HeapProd<(SlotIndex, Asset)>,
    deliveries_in: HeapCons<Delivery>,
    retired_out: HeapProd<Box<dyn Engine>>,
    wake_keeper: fn(),
}

/// The keeper's end.
pub struct LoaderWorker {
    pub requests_in: HeapCons<(SlotIndex, Asset)>,
    pub deliveries_out: HeapProd<Delivery>,
    pub retired_in: HeapCons<Box<dyn Engine>>,
}

pub fn loader(wake_keeper: fn()) -> (QueuedLoader, LoaderWorker) {
    // A slot waits for its answer before it asks again, so one place for each slot is enough.
    let (requests_out, requests_in) = HeapRb::new(SLOTS).split();
    let (deliveries_out, deliveries_in) = HeapRb::new(SLOTS).split();
    // The audio side may not free memory, so old engines go back. A slot has at most three.
    let (retired_out, retired_in) = HeapRb::new(4 * SLOTS).split();

    let loader = QueuedLoader {
        requests_out,
        deliveries_in,
        retired_out,
        wake_keeper,
    };
    let worker = LoaderWorker {
        requests_in,
        deliveries_out,
        retired_in,
    };
    (loader, worker)
}

impl Loader for QueuedLoader {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        _ = self.requests_out.try_push((slot, asset));
        (self.wake_keeper)();
    }

    fn poll(&mut self) -> Option<Delivery> {
        self.deliveries_in.try_pop()
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        if let Err(engine) = self.retired_out.try_push(engine) {
            core::mem::forget(engine);
        }
    }
}
