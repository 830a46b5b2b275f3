//! The sound of the pedal: building blocks, the effects, the convolver and the 12-slot graph.
//!
//! Everything runs at [`RATE`], allocates nothing while playing, and gives the same bits at any
//! block size and vector width. It knows no MIDI.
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

pub use block::STEP;
pub use effect::{Cost, EffectInfo, Family, MAX_KNOBS, MAX_READOUTS, Readout, Role, Voicing};
pub use engine::{Asset, AssetKind, AssetOptions, Delivery, Engine, Loader};

/// The graph's sample rate, in Hz.
pub const RATE: u32 = 48_000;
