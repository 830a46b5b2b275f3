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

/// Makes and drops engines for the audio thread, which may do neither.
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
