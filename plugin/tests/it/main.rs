//! The built plugin, loaded as a host loads it.
#![cfg(target_os = "linux")]

mod allocations;
mod host;
mod messages;
mod parameters;
mod sound;
mod state;
mod storm;
mod support;
