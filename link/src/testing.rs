//! Real transports for tests: a pseudo-terminal, a private JACK server, and a device on either.
//!
//! Everything here panics when it fails, as a test should.

use std::ffi::CString;
use std::os::fd::AsRawFd;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use vmidi::Message;

use crate::transport::{Ends, jack, serial};
use crate::{Address, Port};

/// Long enough for anything that is going to happen, even on a loaded machine.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Returns once `is_so` is true, and panics if that takes longer than [`PATIENCE`].
#[track_caller]
pub fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// The device's end of a new pseudo-terminal, and the name by which a client opens the other end.
pub fn pty() -> (Port, String) {
    let (port, far_end) = serial2::SerialPort::pair().expect("a pseudo-terminal opens");
    let path = std::fs::read_link(format!("/proc/self/fd/{}", far_end.as_raw_fd()));
    let name = format!("serial:{}", path.expect("it has a path").display());
    let line = serial::Line {
        port,
        listens: true,
        _far_end: Some(far_end),
    };
    (Port::over(Address::both(&name), Ends::one(line)), name)
}

/// A JACK server with a name of its own and no sound card, at 48 kHz with 256 frames to a cycle.
///
/// While it lives, this process's ports use it. JACK's library serves one server at a time, so a
/// second [`start`](Self::start) waits until the first server is dropped. Drop its ports before it.
pub struct JackServer {
    name: String,
    shell: Child,
    _turn: MutexGuard<'static, ()>,
}

impl JackServer {
    /// Starts `jackd`, and waits until it answers.
    pub fn start() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        static COUNT: AtomicU32 = AtomicU32::new(0);
        // The shell stops the server when its input closes, so even a killed test leaves none behind.
        // In synchronous mode a late client delays the cycle, and loses no message.
        const SCRIPT: &str = r#"trap '' INT
            jackd -n "$0" -r -S -t 20000 -d dummy -r 48000 -p 256 & read -r _; kill $!; wait"#;
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let name = format!(
            "stomprack-{}-{}",
            std::process::id(),
            COUNT.fetch_add(1, Relaxed)
        );
        let shell = Command::new("sh")
            .args(["-c", SCRIPT, &name])
            .env("JACK_NO_AUDIO_RESERVATION", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn();
        jack::choose_server(CString::new(name.as_str()).ok());
        let server = Self {
            name,
            shell: shell.expect("a shell starts"),
            _turn: turn,
        };
        wait_until("jackd answers", || jack::client("probe").is_ok());
        server
    }

    /// The variable that points another process at this server: `command.envs([server.env()])`.
    pub fn env(&self) -> (&'static str, &str) {
        ("JACK_DEFAULT_SERVER", &self.name)
    }

    /// The device's end of a new JACK client, and the name by which a client opens it.
    pub fn port(&self, client: &str) -> (Port, String) {
        let connection = jack::Connection::publish(client, true, true).expect("JACK makes a port");
        let name = format!("jack:{client}");
        (
            Port::over(Address::both(&name), Ends::one(connection)),
            name,
        )
    }

    /// Stops the server, as if it had crashed under its clients.
    pub fn stop(&mut self) {
        // Waiting closes the shell's input.
        let _ = self.shell.wait();
    }
}

impl Drop for JackServer {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A simulated device on a thread of its own. Dropping it unplugs it.
pub struct Peer {
    name: String,
    should_stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Peer {
    /// Serves what [`pty`] or [`JackServer::port`] gave. `answer` returns the bytes of its reply to
    /// each message, which may be none.
    pub fn start(
        (mut port, name): (Port, String),
        mut answer: impl FnMut(Message<'_>) -> Vec<u8> + Send + 'static,
    ) -> Self {
        let should_stop = Arc::new(AtomicBool::new(false));
        let stop = should_stop.clone();
        let thread = thread::spawn(move || {
            while !stop.load(Relaxed)
                && let Ok(message) = port.receive(Duration::from_millis(20))
            {
                let reply = message.map(&mut answer).unwrap_or_default();
                port.send_bytes(&reply).expect("the reply is sent");
            }
        });
        Self {
            name,
            should_stop,
            thread: Some(thread),
        }
    }

    /// What to give `--port` or [`Address::both`].
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        self.should_stop.store(true, Relaxed);
        let outcome = self.thread.take().map_or(Ok(()), JoinHandle::join);
        assert!(
            outcome.is_ok() || thread::panicking(),
            "the device panicked"
        );
    }
}
