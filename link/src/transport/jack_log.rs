//! Keeps JACK's library quiet about a server that is not there.
//!
//! Its log handler is one for the whole process. In a plugin that process is the host's, so a
//! handler that the host has set is never touched, and none of ours is ever left behind.
#![allow(unsafe_code, reason = "JACK's C interface")]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);

/// Stops JACK's library from printing anything in this process, from the next client on. This is
/// for a program's `main`. A plugin must not call it.
pub fn silence_jack() {
    OWNS_PROCESS.store(true, Relaxed);
}

/// Calls `open`, which looks for a server. The library must be loaded, and calls must not overlap.
pub fn quietly<T>(open: impl FnOnce() -> T) -> T {
    if OWNS_PROCESS.load(Relaxed) {
        jack::set_logger(jack::LoggerType::None);
    }
    #[cfg(unix)]
    let _until_it_returns = default_handler::Muted::new();
    open()
}

#[cfg(unix)]
mod default_handler {
    use std::ffi::{c_char, c_void};

    use jack::jack_sys;

    type Handler = unsafe extern "C" fn(*const c_char);

    extern "C" fn ignore(_: *const c_char) {}

    /// While this lives, the library's own handler is replaced by one that prints nothing.
    pub struct Muted {
        original: Handler,
        /// The address of `ignore`, taken once, since a function may have several.
        replacement: Handler,
    }

    impl Muted {
        /// `None` if the handler is not the library's own.
        pub fn new() -> Option<Self> {
            let variable = variable()?;
            // SAFETY: The variable lasts as long as the library, which is never unloaded.
            let original = unsafe { variable.read() }?;
            if library_of(original as *const c_void)? != library_of(function_of_jack()?)? {
                return None;
            }
            let replacement: Handler = ignore;
            // SAFETY: It has the handler's type, and is taken back in `drop`.
            unsafe { jack_sys::jack_set_error_function(Some(replacement)) };
            Some(Self {
                original,
                replacement,
            })
        }
    }

    impl Drop for Muted {
        fn drop(&mut self) {
            // SAFETY: As in `new`.
            let current = variable().and_then(|variable| unsafe { variable.read() });
            // The host may have set its own meanwhile.
            if current.is_some_and(|current| std::ptr::fn_addr_eq(current, self.replacement)) {
                // SAFETY: It is the library's own handler.
                unsafe { jack_sys::jack_set_error_function(Some(self.original)) };
            }
        }
    }

    /// `jack_error_callback` of jack.h, which holds the handler.
    fn variable() -> Option<*const Option<Handler>> {
        Some(symbol(b"jack_error_callback\0")?.cast())
    }

    fn function_of_jack() -> Option<*const c_void> {
        symbol(b"jack_set_error_function\0")
    }

    fn symbol(name: &[u8]) -> Option<*const c_void> {
        let library = jack_sys::library().ok()?;
        // SAFETY: Any symbol can be taken as an address.
        let symbol = unsafe { library.get::<*const c_void>(name) };
        Some(*symbol.ok()?)
    }

    /// Where the program or library that holds `address` is loaded.
    fn library_of(address: *const c_void) -> Option<*mut c_void> {
        // SAFETY: `Dl_info` is pointers that may be null, and `dladdr` only fills it in.
        unsafe {
            let mut info: libc::Dl_info = std::mem::zeroed();
            (libc::dladdr(address, &mut info) != 0).then_some(info.dli_fbase)
        }
    }
}
