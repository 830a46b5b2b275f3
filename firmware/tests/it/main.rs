//! The firmware on the host, with a flash in memory.

mod bench;
mod panel;
mod playing;
mod store;
mod uploads;

#[global_allocator]
static ALLOCATOR: stomprack_no_alloc::Watcher = stomprack_no_alloc::Watcher;
