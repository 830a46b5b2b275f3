//! The built plugin, loaded as a host loads it.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

mod allocations;
#[cfg(feature = "editor")]
mod editor;
mod host;
mod link;
mod messages;
mod overload;
mod parameters;
mod sound;
mod state;
mod storm;
mod support;
mod take;
mod vst3_format;
mod vst3_host;
