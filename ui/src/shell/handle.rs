//! A window that is wholly gone once it has been dropped.
//!
//! On X11, baseview 0.4 can return from a drop while the window's thread is still unloading the
//! GL driver. A host that then exits, or unloads the plugin, crashes.

use std::cell::Cell;
use std::io::{self, Write};
use std::ops::Deref;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use keyboard_types::KeyboardEvent;

use super::keyboard::HostKeys;

/// A thread that is stuck in a driver must not hang the host as well.
const PATIENCE: Duration = Duration::from_secs(10);

thread_local! {
    /// Dropped when the window's thread ends.
    #[cfg_attr(
        all(windows, target_env = "gnu"),
        allow(
            clippy::missing_const_for_thread_local,
            reason = "it is const, but std's macro for this target hides that from the lint"
        )
    )]
    static ALIVE: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

/// An open window. It closes when it is dropped.
pub struct Window {
    inner: baseview::Window,
    host_keys: Arc<HostKeys>,
    /// Dropped after `inner`.
    _end: ThreadEnd,
}

struct ThreadEnd(Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        if self.0.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            // There is no window left to say it in. Unlike `eprintln!`, this cannot panic.
            let text = "Stomprack: the window's thread is stuck, perhaps in the graphics driver";
            _ = writeln!(io::stderr(), "{text}");
        }
    }
}

impl Window {
    /// `create` must call what it is given on the window's thread.
    pub(super) fn new(
        host_keys: Arc<HostKeys>,
        create: impl FnOnce(Box<dyn FnOnce() + Send>) -> Result<baseview::Window, baseview::Error>,
    ) -> Result<Self, baseview::Error> {
        let creator = thread::current().id();
        let (alive, end) = mpsc::channel();
        let inner = create(Box::new(move || {
            // Elsewhere a window lives on the thread that made it.
            if thread::current().id() != creator {
                ALIVE.set(Some(alive));
            }
        }))?;
        Ok(Self {
            inner,
            host_keys,
            _end: ThreadEnd(end),
        })
    }

    /// Offers a key that a host has passed on, and says whether the window took it. It takes all
    /// while a text field or a dialog is open, and otherwise leaves the host its own.
    pub fn offer_key(&self, event: KeyboardEvent) -> bool {
        let is_taken = self.host_keys.offer(event);
        if is_taken {
            self.inner.waker().request_redraw();
        }
        is_taken
    }

    /// Shows the window, and returns when the user has closed it.
    pub fn run_until_closed(self) -> Result<(), baseview::Error> {
        self.inner.run_until_closed()
    }
}

impl Deref for Window {
    type Target = baseview::Window;

    fn deref(&self) -> &baseview::Window {
        &self.inner
    }
}
