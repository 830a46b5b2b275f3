//! The adapters, round a small product of their own.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

mod allocations;
mod clap_format;
mod gain;
mod vst3_format;
mod vst3_host;
