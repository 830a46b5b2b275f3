//! The host that a plugin sees. `clack` catches a panic in any of its callbacks.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_host::prelude::*;

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Requests) {
        builder.register::<HostLatency>();
    }
}

/// What a plugin has asked for, from any thread.
#[derive(Default)]
pub struct Requests {
    restart: AtomicBool,
    callback: AtomicBool,
}

impl Requests {
    pub fn take_restart(&self) -> bool {
        self.restart.swap(false, Relaxed)
    }

    pub fn take_callback(&self) -> bool {
        self.callback.swap(false, Relaxed)
    }
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {
        self.restart.store(true, Relaxed);
    }

    /// A plugin in a rack never sleeps.
    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, Relaxed);
    }
}

pub struct MainThread;

impl MainThreadHandler<'_> for MainThread {}

impl HostLatencyImpl for MainThread {
    /// It may change only as the plugin is activated, after which it is read anyway.
    fn changed(&self) {}
}
