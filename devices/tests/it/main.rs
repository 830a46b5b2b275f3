//! The devices' models and files. The clients are tested through the command.

mod controller;
mod gmboop;
mod ms2000;
mod setup;

#[global_allocator]
static ALLOCATOR: stomprack_no_alloc::Watcher = stomprack_no_alloc::Watcher;

/// Runs `work`, which must not allocate or free.
fn without_allocating<T>(work: impl FnOnce() -> T) -> T {
    let result = assert_no_alloc::assert_no_alloc(work);
    assert_eq!(assert_no_alloc::violation_count(), 0);
    result
}
