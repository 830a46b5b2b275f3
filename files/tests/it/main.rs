//! The crate's integration tests, as one binary.

mod audio;
mod library;
mod patch;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
