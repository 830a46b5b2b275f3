//! A port that the audio thread can use.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use vmidi::Message;

use crate::error::PANICKED;
use crate::records::{self, Reader, Writer};
use crate::{Address, Error, Pace, Port, Result};

const POLL: Duration = Duration::from_millis(1);
const RETRY: Duration = Duration::from_millis(500);
/// How long a bridge that is being dropped goes on sending, for the sake of the last note-offs.
const LAST_WORDS: Duration = Duration::from_millis(500);

/// A [`Port`] on a thread of its own, which connects whenever the device is there.
///
/// [`send`](Self::send), [`receive`](Self::receive) and [`is_idle`](Self::is_idle) never allocate,
/// lock or wait. Starting and dropping a bridge do.
pub struct Bridge {
    outgoing: Writer,
    incoming: Reader,
    status: Status,
    worker: Option<JoinHandle<()>>,
}

/// How a [`Bridge`] is doing, for any thread.
#[derive(Clone, Debug, Default)]
pub struct Status(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    is_connected: AtomicBool,
    should_stop: AtomicBool,
    connections: AtomicU32,
    dropped: AtomicU32,
    error: Mutex<Option<Error>>,
}

impl Status {
    /// Whether the device is there.
    pub fn is_connected(&self) -> bool {
        self.0.is_connected.load(Relaxed)
    }

    /// How often the device has been connected. A change is the cue to greet it afresh.
    pub fn connections(&self) -> u32 {
        self.0.connections.load(Relaxed)
    }

    /// How many messages were lost, in either direction, to damage, a full queue or a missing device.
    pub fn dropped(&self) -> u32 {
        self.0.dropped.load(Relaxed)
    }

    /// Why the device is not connected. Of these calls, only this one locks and allocates.
    pub fn error(&self) -> Option<Error> {
        self.error_slot().clone()
    }

    fn error_slot(&self) -> MutexGuard<'_, Option<Error>> {
        self.0.error.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn count_dropped(&self, messages: u32) {
        self.0.dropped.fetch_add(messages, Relaxed);
    }

    fn report(&self, error: Option<Error>) {
        let is_connected = error.is_none();
        *self.error_slot() = error;
        if is_connected {
            self.0.connections.fetch_add(1, Relaxed);
        }
        self.0.is_connected.store(is_connected, Relaxed);
    }
}

impl Bridge {
    /// Starts looking for `address`, and returns at once.
    pub fn start(address: Address, pace: Pace) -> Self {
        Self::spawn(address, pace, None)
    }

    /// As [`start`](Self::start), but fails unless the device is there now.
    pub fn open(address: Address, pace: Pace) -> Result<Self> {
        let port = Port::open(&address)?;
        Ok(Self::spawn(address, pace, Some(port)))
    }

    fn spawn(address: Address, pace: Pace, first: Option<Port>) -> Self {
        let (outgoing, to_send) = records::channel();
        let (received, incoming) = records::channel();
        let status = Status::default();
        if first.is_some() {
            status.report(None);
        }
        let name = address.to_string();
        let worker = Worker {
            address,
            pace,
            to_send,
            received,
            status: status.clone(),
            counted_of_port: 0,
        };
        let thread = thread::Builder::new().spawn(move || worker.run(first));
        if let Err(cause) = &thread {
            status.report(Some(Error::unavailable(name, cause)));
        }
        Self {
            outgoing,
            incoming,
            status,
            worker: thread.ok(),
        }
    }

    /// Queues `message`. Returns false, and counts it, if the queue is full or the device is away.
    pub fn send(&mut self, message: Message<'_>) -> bool {
        let was_kept = self.status.is_connected() && self.outgoing.push(&message.bytes());
        if !was_kept {
            self.status.count_dropped(1);
        }
        was_kept
    }

    /// The oldest message that has arrived.
    pub fn receive(&mut self) -> Option<Message<'_>> {
        Message::parse(self.incoming.pop()?)
    }

    /// Whether nothing waits to be sent. To merge knob moves, hold them until this is so.
    pub fn is_idle(&self) -> bool {
        self.outgoing.is_empty()
    }

    /// The connection's state. Clone it for a window or a console.
    pub fn status(&self) -> &Status {
        &self.status
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        self.status.0.should_stop.store(true, Relaxed);
        // A plugin's code may be unloaded next, so the thread must be over.
        if let Some(worker) = self.worker.take() {
            worker.thread().unpark();
            let _ = worker.join();
        }
    }
}

struct Worker {
    address: Address,
    pace: Pace,
    to_send: Reader,
    received: Writer,
    status: Status,
    /// How many of the port's own losses the status has been given.
    counted_of_port: u32,
}

impl Worker {
    fn run(mut self, mut first: Option<Port>) {
        while first.is_some() || !self.should_stop() {
            let port = first.take();
            let outcome = catch_unwind(AssertUnwindSafe(|| self.serve(port)));
            let outcome = outcome.unwrap_or_else(|_| {
                let name = self.address.to_string();
                let cause = PANICKED.into();
                Err(Error::Unplugged { name, cause })
            });
            if let Err(error) = outcome {
                self.status.report(Some(error));
                thread::park_timeout(RETRY);
            }
        }
        self.drop_unsent();
    }

    fn should_stop(&self) -> bool {
        self.status.0.should_stop.load(Relaxed)
    }

    /// Carries messages until the device goes or the bridge is dropped.
    fn serve(&mut self, port: Option<Port>) -> Result<()> {
        let mut port = match port {
            Some(port) => port,
            None => self.connect()?,
        };
        port.set_pace(self.pace);
        while !self.should_stop() {
            while port.busy_for() < POLL && self.send_one(&mut port)? {}
            self.receive_one(&mut port)?;
        }
        let start = Instant::now();
        while start.elapsed() + port.busy_for() < LAST_WORDS && self.send_one(&mut port)? {}
        port.flush()
    }

    fn connect(&mut self) -> Result<Port> {
        let port = Port::open(&self.address)?;
        // What was meant for the device before it went away is stale.
        self.drop_unsent();
        self.counted_of_port = 0;
        self.status.report(None);
        Ok(port)
    }

    fn drop_unsent(&mut self) {
        while self.to_send.pop().is_some() {
            self.status.count_dropped(1);
        }
    }

    /// False if there was nothing to send.
    fn send_one(&mut self, port: &mut Port) -> Result<bool> {
        let Some(bytes) = self.to_send.pop() else {
            return Ok(false);
        };
        match port.send_bytes(bytes) {
            Err(Error::Unsendable { .. }) => self.status.count_dropped(1),
            outcome => outcome?,
        }
        Ok(true)
    }

    fn receive_one(&mut self, port: &mut Port) -> Result<()> {
        if let Some(message) = port.receive(POLL)? {
            let was_kept = self.received.push(&message.bytes());
            if !was_kept {
                self.status.count_dropped(1);
            }
        }
        let dropped = port.dropped();
        self.status
            .count_dropped(dropped.wrapping_sub(self.counted_of_port));
        self.counted_of_port = dropped;
        Ok(())
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::io;

    use vmidi::Short;

    use super::*;
    use crate::testing::{PATIENCE, pty, wait_until};
    use crate::transport::{Ends, Transport};

    struct Buggy;

    impl Transport for Buggy {
        fn read(&mut self, _: &mut Vec<u8>, _: Duration) -> io::Result<()> {
            panic!("on purpose")
        }

        fn write(&mut self, _: &[u8]) -> io::Result<()> {
            Ok(())
        }
    }

    fn buggy_bridge(name: &str) -> Bridge {
        let port = Port::over(Address::both(name), Ends::one(Buggy));
        Bridge::spawn(Address::both(name), Pace::NONE, Some(port))
    }

    #[test]
    fn after_a_panic_in_a_driver_the_port_is_opened_again() {
        let (mut device, name) = pty();
        let mut bridge = buggy_bridge(&name);
        let status = bridge.status().clone();
        wait_until("it connects again", || {
            status.connections() == 2 && status.is_connected()
        });
        let start = Message::Short(Short::Start);
        assert!(bridge.send(start));
        assert_eq!(device.receive(PATIENCE).unwrap(), Some(start));
    }
}
