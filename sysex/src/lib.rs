//! SysEx codecs, a module for each device. They hold no state and make no sound.
#![no_std]
#![forbid(unsafe_code)]

mod choice;
pub mod gmboop;
pub mod ms2000;
pub mod pedal;
pub mod stegosaurus;
pub mod universal;
mod wire;

pub use wire::{Error, Reader, Sink, SliceSink};
