//! The rack through its public interface.

mod control;
mod devices;
mod engine;
mod file;
mod midi;
mod panics;
mod pedal;
mod sound;
mod storm;
mod support;

#[global_allocator]
static ALLOCATOR: stomprack_no_alloc::Watcher = stomprack_no_alloc::Watcher;
