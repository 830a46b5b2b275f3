//! Counts calls to the C allocator. The plugin is a library with a Rust allocator of its own, which
//! a global allocator here would not see, but its calls to `malloc` come to these.
#![expect(unsafe_code, reason = "it stands in for the C library")]

use std::cell::Cell;
use std::ffi::{c_int, c_void};

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

/// What `work` gives, and how often it allocated or freed on this thread.
pub fn count<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = CALLS.get();
    let result = work();
    (result, CALLS.get() - before)
}

macro_rules! counted {
    ($($name:ident = $real:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        unsafe extern "C" {
            fn $real($($argument: $kind),*) -> $result;
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $kind),*) -> $result {
            CALLS.set(CALLS.get() + 1);
            // SAFETY: the same call, to glibc's own.
            unsafe { $real($($argument),*) }
        }
    )*};
}

counted! {
    malloc = __libc_malloc(size: usize) -> *mut c_void;
    calloc = __libc_calloc(count: usize, size: usize) -> *mut c_void;
    realloc = __libc_realloc(old: *mut c_void, size: usize) -> *mut c_void;
    memalign = __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    free = __libc_free(old: *mut c_void) -> ();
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
