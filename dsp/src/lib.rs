//! Effects and the 12-slot graph.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod convolver;
mod engine;

pub use engine::Engine;
