//! JACK's log handler is one for the whole process, so this test has a process of its own.
#![cfg(target_os = "linux")]
#![allow(unsafe_code, reason = "it plays a host that uses JACK's C interface")]

use std::ffi::c_char;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use stomprack_link::testing::JackServer;

static LINES: AtomicU32 = AtomicU32::new(0);

extern "C" fn count_line(_: *const c_char) {
    LINES.fetch_add(1, Relaxed);
}

/// The address in `jack_error_callback` or `jack_info_callback`.
fn handler(variable: &[u8]) -> usize {
    let library = jack::jack_sys::library().unwrap();
    // SAFETY: jack.h declares each as a pointer to a function.
    unsafe { **library.get::<*const usize>(variable).unwrap() }
}

#[test]
fn looking_for_ports_leaves_the_hosts_log_handler_in_place() {
    let handlers = || [&b"jack_error_callback"[..], b"jack_info_callback"].map(handler);
    let defaults = handlers();
    let mut server = JackServer::start();
    stomprack_link::list();
    assert_eq!(handlers(), defaults);

    // SAFETY: It has the handler's type, and lasts as long as the process.
    unsafe { jack::jack_sys::jack_set_error_function(Some(count_line)) };
    let hosts = handlers();
    server.stop();
    stomprack_link::list();
    assert_eq!(handlers(), hosts);
    assert!(
        LINES.load(Relaxed) > 0,
        "the host heard nothing of the missing server"
    );
}
