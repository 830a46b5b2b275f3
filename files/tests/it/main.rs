//! The crate's integration tests, as one binary.

mod audio;
mod export;
mod library;
mod patch;
mod playing;
mod sounds;
mod store;

#[global_allocator]
static ALLOCATOR: stomprack_no_alloc::Watcher = stomprack_no_alloc::Watcher;
