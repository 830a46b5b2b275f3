//! A port that the audio thread can use.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use vmidi::Message;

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

    /// How many messages were lost, in either direction, to a full queue or a missing device.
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

    fn count(&self, was_kept: bool) -> bool {
        self.0.dropped.fetch_add((!was_kept).into(), Relaxed);
        was_kept
    }

    fn report(&self, error: Option<Error>) {
        let is_connected = error.is_none();
        *self.error_slot() = error;
        self.0.connections.fetch_add(is_connected.into(), Relaxed);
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
        let worker = Worker {
            address,
            pace,
            to_send,
            received,
            status: status.clone(),
        };
        Self {
            outgoing,
            incoming,
            status,
            worker: Some(thread::spawn(move || worker.run(first))),
        }
    }

    /// Queues `message`. Returns false, and counts it, if the queue is full or the device is away.
    pub fn send(&mut self, message: Message<'_>) -> bool {
        let was_kept = self.status.is_connected() && self.outgoing.push(&message.bytes());
        self.status.count(was_kept)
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
}

impl Worker {
    fn run(mut self, mut first: Option<Port>) {
        while first.is_some() || !self.should_stop() {
            let port = first.take().map_or_else(|| self.connect(), Ok);
            if let Err(error) = port.and_then(|port| self.carry(port)) {
                self.status.report(Some(error));
                thread::park_timeout(RETRY);
            }
        }
    }

    fn should_stop(&self) -> bool {
        self.status.0.should_stop.load(Relaxed)
    }

    fn connect(&mut self) -> Result<Port> {
        let port = Port::open(&self.address)?;
        // What was meant for the device before it went away is stale.
        while self.to_send.pop().is_some() {
            self.status.count(false);
        }
        self.status.report(None);
        Ok(port)
    }

    fn carry(&mut self, mut port: Port) -> Result<()> {
        port.set_pace(self.pace);
        while !self.should_stop() {
            while port.busy_for() < POLL && self.send_one(&mut port)? {}
            if let Some(message) = port.receive(POLL)? {
                self.status.count(self.received.push(&message.bytes()));
            }
        }
        let start = Instant::now();
        while start.elapsed() + port.busy_for() < LAST_WORDS && self.send_one(&mut port)? {}
        Ok(())
    }

    fn send_one(&mut self, port: &mut Port) -> Result<bool> {
        match self.to_send.pop().map(|bytes| port.send_bytes(bytes)) {
            None => Ok(false),
            Some(Err(Error::Unsendable { .. })) => Ok(!self.status.count(false)),
            Some(sent) => sent.map(|()| true),
        }
    }
}
