//! Amp models and impulse responses as a slot sees them: prepared elsewhere, played here.

use alloc::boxed::Box;

use crate::graph::{SLOTS, SlotIndex};

/// A prepared amp model or cabinet: mono, at 48 kHz, settled on silence.
///
/// Making and dropping one allocates. None of these methods does.
pub trait Engine: Send {
    /// Replaces `samples`, of any length, with the output. The result does not depend on how the
    /// signal is cut into calls.
    fn process(&mut self, samples: &mut [f32]);

    /// Whether it has extra inputs. While they move, it is given one sample at a time.
    fn has_controls(&self) -> bool {
        false
    }

    /// Sets a model's extra inputs, each from 0 to 1.
    fn set_controls(&mut self, _controls: [f32; 2]) {}

    /// For how many frames the output can go on, or come back, after the input stops.
    fn tail(&self) -> u32;

    /// The delay that resampling adds, in frames.
    fn latency(&self) -> u32 {
        0
    }

    /// Forgets all sound, so that it gives the samples of a new one. One that cannot returns false,
    /// and is replaced.
    fn reset(&mut self) -> bool {
        false
    }
}

/// The two libraries that a slot can choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AssetKind {
    /// An amp model.
    Model,
    /// A cabinet's impulse response.
    Ir,
}

/// How a slot wants its model or impulse response prepared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AssetOptions {
    /// Plays at the file's own gain, without evening out its loudness.
    pub own_level: bool,
    /// Plays as the pedal would: the largest size of a model that fits, or 2,048 taps.
    pub pedal_size: bool,
    /// One size of a model that has several, counted from the smallest. The default is the largest.
    pub size: Option<u8>,
}

/// Says which [`Engine`] a slot needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Asset {
    /// Which library it is in.
    pub kind: AssetKind,
    /// Identifies its content there.
    pub checksum: u32,
    /// How to prepare it.
    pub options: AssetOptions,
    /// Cortex-M7 instructions a frame, prepared that way.
    pub cost: u32,
}

/// The answer to a [`Loader::request`].
pub struct Delivery {
    /// The slot that asked.
    pub slot: SlotIndex,
    /// `None` if it could not be made.
    pub engine: Option<Box<dyn Engine>>,
}

/// The answer to a [`Loader::request_memory`].
#[non_exhaustive]
pub struct MemoryDelivery {
    /// The slot that asked.
    pub slot: SlotIndex,
    /// As many samples as were asked for, or `None` if the system has no more.
    pub samples: Option<Box<[f32]>>,
}

impl MemoryDelivery {
    /// An answer for `slot`.
    pub fn new(slot: SlotIndex, samples: Option<Box<[f32]>>) -> Self {
        Self { slot, samples }
    }
}

/// Makes and drops engines and delay memory for the audio thread, which may do neither.
///
/// Live, these methods only use queues to another thread. Offline they do the work at once, so
/// that a render repeats to the bit.
pub trait Loader: Send {
    /// Asks for an engine. Each request gets one answer, and a slot waits for it before asking again.
    fn request(&mut self, slot: SlotIndex, asset: Asset);

    /// The next answer that is ready.
    fn poll(&mut self) -> Option<Delivery>;

    /// Takes back an engine to drop it. At most 36 are out at a time.
    fn retire(&mut self, engine: Box<dyn Engine>);

    /// Asks for delay memory, as a graph with [`Memory::on_demand`](crate::graph::Memory::on_demand)
    /// does. A loader that deals in none returns false. Otherwise the request gets one answer, and
    /// the slot waits for it before asking again.
    fn request_memory(&mut self, _slot: SlotIndex, _samples: usize) -> bool {
        false
    }

    /// The next answer about memory that is ready.
    fn poll_memory(&mut self) -> Option<MemoryDelivery> {
        None
    }

    /// Takes back memory to free it. At most 36 pieces are out at a time.
    fn retire_memory(&mut self, samples: Box<[f32]>) {
        drop(samples);
    }
}

/// The loader of a graph that plays no model and no impulse response. It refuses every request.
#[derive(Debug, Default)]
pub struct NoEngines {
    asked: [bool; SLOTS],
}

impl Loader for NoEngines {
    fn request(&mut self, slot: SlotIndex, _: Asset) {
        self.asked[slot.get()] = true;
    }

    fn poll(&mut self) -> Option<Delivery> {
        let slot = SlotIndex::all().find(|slot| core::mem::take(&mut self.asked[slot.get()]))?;
        Some(Delivery { slot, engine: None })
    }

    fn retire(&mut self, _: Box<dyn Engine>) {}
}
