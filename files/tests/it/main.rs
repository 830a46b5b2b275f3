//! The crate's integration tests, as one binary.

mod audio;
mod library;
mod patch;

#[global_allocator]
static ALLOCATOR: stomprack_no_alloc::Watcher = stomprack_no_alloc::Watcher;
