//! JACK MIDI. The library is loaded when first needed, so nothing else depends on its being there.
#![allow(unsafe_code, reason = "JACK's C interface")]

use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{io, ptr, thread};

use jack::jack_sys::{self, jack_client_t, jack_options_t, jack_status_t};
use jack::{AsyncClient, Client, Control, MidiIn, MidiOut, PortFlags, PortSpec, ProcessScope};

use super::{Transport, jack_log};
use crate::error::PANICKED;
use crate::records::{self, Reader, Writer};

const CLIENT: &str = "stomprack";
const POLL: Duration = Duration::from_millis(1);
/// A server that runs no cycle for this long has stopped.
const PATIENCE: Duration = Duration::from_secs(20);
/// A longer SysEx goes in pieces, since a port's buffer may not hold it.
const LONGEST_EVENT: usize = 4096;

/// The server to use in place of the default one.
static SERVER: Mutex<Option<CString>> = Mutex::new(None);

#[cfg(target_os = "linux")]
pub(crate) fn choose_server(name: Option<CString>) {
    *SERVER.lock().unwrap_or_else(PoisonError::into_inner) = name;
}

/// A client of the JACK server, if one is running. The `jack` crate's own constructor cannot name
/// a server.
pub fn client(name: &str) -> io::Result<Client> {
    type Open = unsafe extern "C" fn(
        *const c_char,
        jack_options_t,
        *mut jack_status_t,
        ...
    ) -> *mut jack_client_t;
    let library = jack_sys::library().map_err(|_| io::Error::other("JACK is not installed"))?;
    let name = CString::new(name)?;
    let server = SERVER.lock().unwrap_or_else(PoisonError::into_inner);
    let options =
        jack_sys::JackNoStartServer | server.as_ref().map_or(0, |_| jack_sys::JackServerName);
    let server_name = server.as_ref().map_or(ptr::null(), |name| name.as_ptr());
    // SAFETY: `Open` is the function's type in jack.h, and both strings outlive the call. The last
    // argument is read only with `JackServerName`. A client that is not null is ours alone.
    unsafe {
        let open = library.get::<Open>(b"jack_client_open\0");
        let open = open.map_err(io::Error::other)?;
        let raw = jack_log::quietly(|| open(name.as_ptr(), options, &mut 0, server_name));
        let client = (!raw.is_null()).then(|| Client::from_raw(raw));
        client.ok_or_else(|| io::Error::other("no JACK server is running"))
    }
}

/// The ports that can be listened to, and those that can be sent to.
pub(super) fn names() -> (Vec<String>, Vec<String>) {
    let Ok(client) = client(CLIENT) else {
        return Default::default();
    };
    let ports = |flags| client.ports(None, Some(MidiIn::default().jack_port_type()), flags);
    (ports(PortFlags::IS_OUTPUT), ports(PortFlags::IS_INPUT))
}

#[derive(Default)]
struct Shared {
    cycles: AtomicU32,
    /// Whether each of our ports had a connection in the last cycle.
    is_wired: AtomicBool,
    has_shut_down: AtomicBool,
    has_panicked: AtomicBool,
    overflowed: AtomicU32,
}

struct Notices(Arc<Shared>);

impl jack::NotificationHandler for Notices {
    unsafe fn shutdown(&mut self, _: jack::ClientStatus, _: &str) {
        self.0.has_shut_down.store(true, SeqCst);
    }
}

struct Process {
    input: Option<jack::Port<MidiIn>>,
    output: Option<jack::Port<MidiOut>>,
    received: Writer,
    to_send: Reader,
    shared: Arc<Shared>,
}

impl jack::ProcessHandler for Process {
    fn process(&mut self, _: &Client, scope: &ProcessScope) -> Control {
        // The `jack` crate would catch it too, but then nobody would hear why the port is mute.
        if catch_unwind(AssertUnwindSafe(|| self.carry(scope))).is_err() {
            self.shared.has_panicked.store(true, SeqCst);
        }
        Control::Continue
    }
}

impl Process {
    fn carry(&mut self, scope: &ProcessScope) {
        let mut is_wired = true;
        if let Some(input) = &self.input {
            is_wired &= input.connected_count().is_ok_and(|count| count > 0);
            for event in input.iter(scope) {
                // If nobody reads, the newest are lost.
                if !self.received.push(event.bytes) {
                    self.shared.overflowed.fetch_add(1, SeqCst);
                }
            }
        }
        if let Some(output) = &mut self.output {
            is_wired &= output.connected_count().is_ok_and(|count| count > 0);
            let mut writer = output.writer(scope);
            while let Some(length) = self.to_send.next_length()
                && length <= writer.max_event_size()
                && let Some(bytes) = self.to_send.pop()
            {
                // There is room, and the times are in order.
                let _ = writer.write(&jack::RawMidi { time: 0, bytes });
            }
        }
        self.shared.is_wired.store(is_wired, SeqCst);
        self.shared.cycles.fetch_add(1, SeqCst);
    }
}

pub(crate) struct Connection {
    client: AsyncClient<Notices, Process>,
    incoming: Reader,
    outgoing: Writer,
    shared: Arc<Shared>,
    /// A published port is there whether or not anything is connected to it.
    needs_wires: bool,
    is_drained: bool,
}

impl Connection {
    /// Makes a client with the ports `in` and `out`, for others to connect to.
    pub fn publish(name: &str, listens: bool, sends: bool) -> io::Result<Self> {
        let client = client(name)?;
        let input = listens.then(|| client.register_port("in", MidiIn::default()));
        let output = sends.then(|| client.register_port("out", MidiOut::default()));
        let (received, incoming) = records::channel();
        let (outgoing, to_send) = records::channel();
        let shared = Arc::<Shared>::default();
        let process = Process {
            input: input.transpose().map_err(io::Error::other)?,
            output: output.transpose().map_err(io::Error::other)?,
            received,
            to_send,
            shared: shared.clone(),
        };
        let client = client.activate_async(Notices(shared.clone()), process);
        Ok(Self {
            client: client.map_err(io::Error::other)?,
            incoming,
            outgoing,
            shared,
            needs_wires: false,
            is_drained: true,
        })
    }

    pub fn open(from: Option<&str>, to: Option<&str>) -> io::Result<Self> {
        let mut this = Self::publish(CLIENT, from.is_some(), to.is_some())?;
        let client = this.client.as_client();
        let own = |port| format!("{}:{port}", client.name());
        let wire = |from: &str, to: &str| {
            let wired = client.connect_ports_by_name(from, to);
            wired.map_err(io::Error::other)
        };
        from.map_or(Ok(()), |from| wire(from, &own("in")))?;
        to.map_or(Ok(()), |to| wire(&own("out"), to))?;
        // A connection takes effect in a later cycle, and what is sent before that is lost.
        this.wait_until(|this| this.shared.is_wired.load(SeqCst))?;
        this.needs_wires = true;
        Ok(this)
    }

    fn check(&self) -> io::Result<()> {
        if self.shared.has_shut_down.load(SeqCst) {
            return Err(io::Error::other("the JACK server has stopped"));
        }
        if self.shared.has_panicked.load(SeqCst) {
            return Err(io::Error::other(PANICKED));
        }
        if self.needs_wires && !self.shared.is_wired.load(SeqCst) {
            return Err(io::Error::other("the port was disconnected"));
        }
        Ok(())
    }

    fn wait_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) -> io::Result<()> {
        let start = Instant::now();
        while !is_done(self) {
            self.check()?;
            if start.elapsed() > PATIENCE {
                return Err(io::Error::other("the JACK server does not respond"));
            }
            thread::sleep(POLL);
        }
        Ok(())
    }
}

impl Transport for Connection {
    fn read(&mut self, into: &mut Vec<u8>, timeout: Duration) -> io::Result<()> {
        if self.incoming.next_length().is_none() {
            self.check()?;
            thread::sleep(timeout.min(POLL));
        }
        while let Some(bytes) = self.incoming.pop() {
            into.extend(bytes);
        }
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.check()?;
        self.is_drained = false;
        let mut pieces = bytes.chunks(LONGEST_EVENT);
        pieces.try_for_each(|piece| self.wait_until(|this| this.outgoing.push(piece)))
    }

    /// All that was written must have been through a whole cycle.
    fn drain(&mut self) -> io::Result<()> {
        if self.is_drained {
            return Ok(());
        }
        // Even if it fails, so that `drop` does not wait for the same server again.
        self.is_drained = true;
        self.wait_until(|this| this.outgoing.is_empty())?;
        let then = self.shared.cycles.load(SeqCst);
        self.wait_until(|this| this.shared.cycles.load(SeqCst).wrapping_sub(then) > 2)
    }

    fn overflowed(&self) -> u32 {
        self.shared.overflowed.load(SeqCst)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // A command that sends and exits must not lose its last message. To hear of a failure, it
        // calls `Port::flush` first.
        let _ = self.drain();
    }
}
