//! The firmware on the host, with a flash in memory.

mod bench;
mod panel;
mod playing;
mod store;
mod uploads;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
