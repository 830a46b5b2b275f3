//! Counts calls to the C allocator. A plugin may be a library with a Rust allocator of its own, which
//! a global allocator here would not see, but its calls to `malloc` come to these.
#![expect(unsafe_code, reason = "it stands in for the C library")]

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

static LIVE: AtomicUsize = AtomicUsize::new(0);

/// What `work` gives, and how often it allocated or freed on this thread.
pub fn count<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = CALLS.get();
    let result = work();
    (result, CALLS.get() - before)
}

/// The bytes that all threads have allocated and not freed.
#[allow(dead_code, reason = "only the pedal's tests need it")]
pub fn live_bytes() -> usize {
    LIVE.load(Relaxed)
}

unsafe extern "C" {
    fn malloc_usable_size(block: *mut c_void) -> usize;
    fn __libc_free(old: *mut c_void);
}

/// Counts a call that frees `old` and gives a new block. Either may be null.
///
/// # Safety
/// Both blocks are glibc's.
unsafe fn counted(old: *mut c_void, call: impl FnOnce() -> *mut c_void) -> *mut c_void {
    CALLS.set(CALLS.get() + 1);
    // SAFETY: the caller vouches for both, and the old one is measured while it lives.
    unsafe {
        LIVE.fetch_sub(malloc_usable_size(old), Relaxed);
        let new = call();
        LIVE.fetch_add(malloc_usable_size(new), Relaxed);
        new
    }
}

macro_rules! allocators {
    ($($name:ident = $real:ident($($argument:ident: $kind:ty),*) frees $old:expr;)*) => {$(
        unsafe extern "C" {
            fn $real($($argument: $kind),*) -> *mut c_void;
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $kind),*) -> *mut c_void {
            // SAFETY: the same call, to glibc's own.
            unsafe { counted($old, || $real($($argument),*)) }
        }
    )*};
}

allocators! {
    malloc = __libc_malloc(size: usize) frees null_mut();
    calloc = __libc_calloc(count: usize, size: usize) frees null_mut();
    realloc = __libc_realloc(old: *mut c_void, size: usize) frees old;
    memalign = __libc_memalign(alignment: usize, size: usize) frees null_mut();
}

#[unsafe(no_mangle)]
unsafe extern "C" fn free(old: *mut c_void) {
    // SAFETY: the same call, to glibc's own.
    unsafe {
        counted(old, || {
            __libc_free(old);
            null_mut()
        });
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(place: *mut *mut c_void, align: usize, size: usize) -> c_int {
    const ENOMEM: c_int = 12;
    // SAFETY: the caller gives a place to write to.
    unsafe {
        *place = memalign(align, size);
        if (*place).is_null() { ENOMEM } else { 0 }
    }
}
