//! The Stegosaurus foot controller: the controller itself, set-up files, and a client for a real one.

#[cfg(feature = "ports")]
mod client;
mod controller;
mod for_pedal;
mod read;
mod setup;

#[cfg(feature = "ports")]
pub use client::Client;
pub use controller::Controller;
pub use for_pedal::{for_any_pedal, for_patches};
pub use setup::{Named, Setup};
