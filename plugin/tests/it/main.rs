//! The built plugin, loaded as a host loads it.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

#[path = "../../formats/tests/it/allocations.rs"]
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
#[path = "../../formats/tests/it/vst3_host/mod.rs"]
mod vst3_host;
mod vst3_pedal;
