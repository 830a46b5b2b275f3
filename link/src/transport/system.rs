//! The system's own MIDI ports: ALSA, Core MIDI or Windows.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use midir::{Ignore, MidiIO, MidiInput, MidiInputConnection, MidiOutput, MidiOutputConnection};

use super::Transport;

const CLIENT: &str = "Stomprack";
const MOST_UNREAD: usize = 16_384;
/// The drivers do not report a device that has gone, so the list is read this often.
const ROLL_CALL: Duration = Duration::from_millis(500);

/// The driver's end of the queue of what has come.
#[derive(Clone)]
struct Arrivals {
    queue: SyncSender<Vec<u8>>,
    overflowed: Arc<AtomicU32>,
}

/// The inputs and the outputs.
pub(super) fn names() -> (Vec<String>, Vec<String>) {
    let inputs = input_client(CLIENT).map(|client| names_in(&client));
    let outputs = output_client(CLIENT).map(|client| names_in(&client));
    (inputs.unwrap_or_default(), outputs.unwrap_or_default())
}

fn names_in(client: &impl MidiIO) -> Vec<String> {
    let name = |port| client.port_name(&port).ok();
    client.ports().into_iter().filter_map(name).collect()
}

fn port_named<C: MidiIO>(client: &C, name: &str) -> io::Result<C::Port> {
    let is_it = |port: &C::Port| client.port_name(port).is_ok_and(|own| own == name);
    let port = client.ports().into_iter().find(is_it);
    port.ok_or_else(|| failure("the port has gone"))
}

fn failure(cause: impl ToString) -> io::Error {
    io::Error::other(cause.to_string())
}

/// ALSA prints a complaint of its own if it is asked for a sequencer that it cannot open.
fn check_driver() -> io::Result<()> {
    if cfg!(target_os = "linux")
        && let Err(cause) = std::fs::File::open("/dev/snd/seq")
    {
        return Err(match cause.kind() {
            io::ErrorKind::NotFound => failure("there is no ALSA sequencer"),
            _ => failure(format_args!("the ALSA sequencer cannot be opened: {cause}")),
        });
    }
    Ok(())
}

fn input_client(name: &str) -> io::Result<MidiInput> {
    check_driver()?;
    let mut client = MidiInput::new(name).map_err(failure)?;
    client.ignore(Ignore::None);
    Ok(client)
}

fn output_client(name: &str) -> io::Result<MidiOutput> {
    check_driver()?;
    MidiOutput::new(name).map_err(failure)
}

/// Core MIDI and Windows call this from C, so it must hold nothing that can panic.
fn arrive(_: u64, bytes: &[u8], arrivals: &mut Arrivals) {
    // If nobody reads, the newest are lost.
    if arrivals.queue.try_send(bytes.to_vec()).is_err() {
        arrivals.overflowed.fetch_add(1, Relaxed);
    }
}

type Presence = Box<dyn Fn() -> io::Result<()> + Send>;

fn presence(client: impl MidiIO + Send + 'static, name: &str) -> Presence {
    let name = name.to_owned();
    Box::new(move || port_named(&client, &name).map(drop))
}

pub(super) struct Connection {
    input: Option<MidiInputConnection<Arrivals>>,
    output: Option<MidiOutputConnection>,
    arrivals: Arrivals,
    unread: Receiver<Vec<u8>>,
    watched: Vec<Presence>,
    last_seen: Instant,
}

impl Connection {
    fn unconnected() -> Self {
        let (queue, unread) = mpsc::sync_channel(MOST_UNREAD);
        let overflowed = Arc::default();
        Self {
            input: None,
            output: None,
            arrivals: Arrivals { queue, overflowed },
            unread,
            watched: Vec::new(),
            last_seen: Instant::now(),
        }
    }

    pub fn open(from: Option<&str>, to: Option<&str>) -> io::Result<Self> {
        let mut this = Self::unconnected();
        if let Some(name) = from {
            let client = input_client(CLIENT)?;
            let port = port_named(&client, name)?;
            let input = client.connect(&port, "in", arrive, this.arrivals.clone());
            this.input = Some(input.map_err(failure)?);
            this.watched.push(presence(input_client(CLIENT)?, name));
        }
        if let Some(name) = to {
            let client = output_client(CLIENT)?;
            let port = port_named(&client, name)?;
            this.output = Some(client.connect(&port, "out").map_err(failure)?);
            this.watched.push(presence(output_client(CLIENT)?, name));
        }
        Ok(this)
    }

    #[cfg(unix)]
    pub fn publish(name: &str, listens: bool, sends: bool) -> io::Result<Self> {
        use midir::os::unix::{VirtualInput, VirtualOutput};
        let mut this = Self::unconnected();
        if listens {
            let input = input_client(name)?.create_virtual(name, arrive, this.arrivals.clone());
            this.input = Some(input.map_err(failure)?);
        }
        if sends {
            this.output = Some(output_client(name)?.create_virtual(name).map_err(failure)?);
        }
        Ok(this)
    }

    #[cfg(not(unix))]
    pub fn publish(_: &str, _: bool, _: bool) -> io::Result<Self> {
        Err(failure("this system has no virtual MIDI ports"))
    }

    fn check_presence(&mut self) -> io::Result<()> {
        if self.last_seen.elapsed() > ROLL_CALL {
            self.watched.iter().try_for_each(|is_there| is_there())?;
            self.last_seen = Instant::now();
        }
        Ok(())
    }
}

impl Transport for Connection {
    fn read(&mut self, into: &mut Vec<u8>, timeout: Duration) -> io::Result<()> {
        let Ok(first) = self.unread.recv_timeout(timeout) else {
            return self.check_presence();
        };
        into.extend(first.into_iter().chain(self.unread.try_iter().flatten()));
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.check_presence()?;
        match &mut self.output {
            Some(output) if !bytes.is_empty() => output.send(bytes).map_err(failure),
            _ => Ok(()),
        }
    }

    fn overflowed(&self) -> u32 {
        self.arrivals.overflowed.load(Relaxed)
    }
}
