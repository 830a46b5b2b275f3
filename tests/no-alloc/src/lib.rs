//! The allocator with which tests watch the audio thread.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use assert_no_alloc::AllocDisabler;

/// [`AllocDisabler`], but that zeroed memory comes untouched from the system. That one writes the
/// zeros itself, which for the arenas of one graph is 256 MiB.
pub struct Watcher;

static LIVE: AtomicUsize = AtomicUsize::new(0);

impl Watcher {
    /// The bytes that all threads have allocated and not freed.
    pub fn live_bytes() -> usize {
        LIVE.load(Relaxed)
    }
}

// SAFETY: every block comes from `System` and goes back to it, which is all that `AllocDisabler`
// does besides counting.
unsafe impl GlobalAlloc for Watcher {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { AllocDisabler.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { AllocDisabler.dealloc(block, layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // An ordinary allocation in its place is what gets counted.
        drop(std::hint::black_box(Box::new(0_u8)));
        LIVE.fetch_add(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use assert_no_alloc::{assert_no_alloc, violation_count};

    #[global_allocator]
    static ALLOCATOR: super::Watcher = super::Watcher;

    #[test]
    fn zeroed_memory_counts_as_an_allocation() {
        let zeros = assert_no_alloc(|| black_box(vec![0_u8; 64]));
        assert!(violation_count() > 0 && zeros == [0; 64]);
    }
}
