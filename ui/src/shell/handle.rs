//! A window that is wholly gone once it has been dropped.
//!
//! On X11, baseview 0.4 can return from a drop while the window's thread is still unloading the
//! GL driver. A host that then exits, or unloads the plugin, crashes.

use std::cell::Cell;
use std::ops::Deref;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

/// A thread that is stuck in a driver must not hang the host as well.
const PATIENCE: Duration = Duration::from_secs(10);

thread_local! {
    /// Dropped when the window's thread ends.
    static ALIVE: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

/// An open window. It closes when it is dropped.
pub struct Window {
    inner: baseview::Window,
    /// Dropped after `inner`.
    _end: ThreadEnd,
}

struct ThreadEnd(Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        _ = self.0.recv_timeout(PATIENCE);
    }
}

impl Window {
    /// `create` must call what it is given on the window's thread.
    pub(super) fn new(
        create: impl FnOnce(Box<dyn FnOnce() + Send>) -> Result<baseview::Window, baseview::Error>,
    ) -> Result<Self, baseview::Error> {
        let (creator, (alive, end)) = (thread::current().id(), mpsc::channel());
        let inner = create(Box::new(move || {
            // Elsewhere a window lives on the thread that made it.
            if thread::current().id() != creator {
                ALIVE.set(Some(alive));
            }
        }))?;
        let _end = ThreadEnd(end);
        Ok(Self { inner, _end })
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
