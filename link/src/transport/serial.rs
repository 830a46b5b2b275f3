//! MIDI bytes on a serial line or a pseudo-terminal.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::Duration;

use serial2::SerialPort;

use super::Transport;

const MIDI_BAUD: u32 = 31_250;
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);

/// The computer's serial lines. Few of them carry MIDI, so [`list`](crate::list) leaves them out.
pub fn serial_lines() -> Vec<PathBuf> {
    let mut lines = SerialPort::available_ports().unwrap_or_default();
    lines.sort();
    lines
}

/// `PATH` or `PATH@BAUD`, if `name` is a serial line's.
pub(super) fn line_named(name: &str) -> Option<&str> {
    let after_com = name.strip_prefix("COM");
    let is_windows = after_com.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let is_path = name.starts_with('/') || name.starts_with("./");
    let bare = (is_path || is_windows).then_some(name);
    name.strip_prefix("serial:").or(bare)
}

pub(crate) struct Line {
    pub port: SerialPort,
    pub listens: bool,
    /// A pseudo-terminal hangs up whenever its far end is closed, unless this copy holds it open.
    pub _far_end: Option<SerialPort>,
}

impl Line {
    pub fn open(name: &str, listens: bool) -> io::Result<Self> {
        let (path, baud) = match name.rsplit_once('@') {
            None => (name, Some(MIDI_BAUD)),
            Some((path, baud)) => (path, baud.parse().ok().filter(|baud| *baud > 0)),
        };
        let baud = baud.ok_or_else(|| io::Error::other("a baud rate must follow the @"))?;
        if std::fs::metadata(path).is_ok_and(|found| found.is_file() || found.is_dir()) {
            return Err(io::Error::other("it is not a serial line"));
        }
        let port = SerialPort::open(path, baud)?;
        if listens {
            // What came before now answers someone else's questions.
            port.discard_input_buffer()?;
        }
        Ok(Self {
            port,
            listens,
            _far_end: None,
        })
    }
}

impl Transport for Line {
    fn read(&mut self, into: &mut Vec<u8>, timeout: Duration) -> io::Result<()> {
        if !self.listens {
            // Another port may be listening to the same line.
            std::thread::sleep(timeout);
            return Ok(());
        }
        // The driver counts whole milliseconds, and rounding down would spin.
        let timeout = Duration::from_millis(timeout.as_micros().div_ceil(1000) as u64);
        self.port.set_read_timeout(timeout)?;
        let mut bytes = [0; 4096];
        match self.port.read(&mut bytes) {
            Ok(0) => return Err(io::Error::other("the line hung up")),
            Ok(count) => into.extend(&bytes[..count]),
            Err(error) => match error.kind() {
                ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted => {}
                _ => return Err(error),
            },
        }
        Ok(())
    }

    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        self.port.set_write_timeout(WRITE_TIMEOUT)?;
        while !bytes.is_empty() {
            match self.port.write(bytes) {
                Ok(count) => bytes = &bytes[count..],
                Err(error) => match error.kind() {
                    ErrorKind::WouldBlock | ErrorKind::Interrupted => {}
                    _ => return Err(error),
                },
            }
        }
        Ok(())
    }
}
