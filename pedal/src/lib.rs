//! The pedal as a device. Every front end gives one [`Pedal`] audio and messages, and takes audio
//! and messages from it.
//!
//! A command is a [`Message`] of the pedal's protocol, whether it comes down a cable or from an
//! editor in the same program. Only making a pedal allocates.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod assets;
mod catalogue;
mod control;
mod device;
mod meta;
mod outlet;
mod patch;
mod setup;
mod tempo;

pub use catalogue::{Catalogue, Costs, Entry};
pub use control::{CV_INPUTS, Control, SlotControl, knobs};
pub use device::{Config, IDENTITY, PRESETS, Pedal, Role, is_stomprack};
pub use outlet::{Event, Origin, Outlet, Refusal};
pub use patch::{
    AssetRef, ButtonMode, CV_MAPS, Misfit, Patch, Policy, SNAPSHOTS, Scene, Slot, dsp_kind,
    wire_kind,
};
pub use setup::{Dialect, Setup, TUNINGS, Tuning};
pub use stomprack_sysex::pedal::{Message, Name};
