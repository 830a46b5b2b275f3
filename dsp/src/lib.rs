//! The sound of the pedal: building blocks, the effects, the convolver and the 12-slot graph.
//!
//! Everything runs at [`RATE`], allocates nothing while playing, and gives the same bits at any
//! block size and vector width. It knows no MIDI.
//!
//! ```
//! use stomprack_dsp::graph::{Graph, Memory, SlotIndex, SlotPlan};
//! use stomprack_dsp::{NoEngines, RATE, effects};
//! use stomprack_simd::Width;
//!
//! let mut graph = Graph::new(Memory::on_heap(), Box::new(NoEngines::default()), Width::best());
//! let first = SlotIndex::default();
//! graph.set_slot(first, SlotPlan::new(first, effects::by_key("hall")));
//!
//! let mut left = vec![0.0; RATE as usize];
//! left[0] = 1.0;
//! let mut right = left.clone();
//! graph.process(&mut left, &mut right);
//! assert!(left[24_000..].iter().any(|sample| sample.abs() > 1e-5), "it rings");
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod block;
pub mod convolver;
mod effect;
pub mod effects;
mod engine;
mod glide;
pub mod graph;
pub mod knob;
mod parts;
mod span;

pub use effect::{Cost, EffectInfo, Family, MAX_KNOBS, MAX_READOUTS, Readout, Role, Voicing};
pub use engine::{
    Asset, AssetKind, AssetOptions, Delivery, Engine, Loader, MemoryDelivery, NoEngines,
};
pub use span::STEP;

/// The graph's sample rate, in Hz.
pub const RATE: u32 = 48_000;
