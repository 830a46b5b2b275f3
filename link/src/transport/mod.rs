//! The drivers, and which one a name belongs to.

pub(crate) mod jack;
mod jack_log;
pub(crate) mod serial;
mod system;

use std::io;
use std::time::Duration;

use crate::address::{Side, pair};
use crate::{Address, Error, Result};

pub use jack_log::silence_jack;
pub use serial::serial_lines;

/// A driver's connection. Any error means that the device has gone.
pub(crate) trait Transport: Send {
    /// Appends what has come. It waits for no longer than `timeout`, and may return early.
    fn read(&mut self, into: &mut Vec<u8>, timeout: Duration) -> io::Result<()>;

    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Waits until all that was written has left, for a driver that does not in `write`.
    fn drain(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// How many arrivals found no room, because nothing read them in time.
    fn overflowed(&self) -> u32 {
        0
    }
}

/// One connection, or two if the directions use different drivers or lines.
pub(crate) struct Ends {
    main: Box<dyn Transport>,
    output: Option<Box<dyn Transport>>,
}

impl Ends {
    #[cfg(target_os = "linux")]
    pub fn one(transport: impl Transport + 'static) -> Self {
        Self {
            main: Box::new(transport),
            output: None,
        }
    }

    pub fn read(&mut self, into: &mut Vec<u8>, timeout: Duration) -> io::Result<()> {
        self.main.read(into, timeout)
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.as_mut().unwrap_or(&mut self.main).write(bytes)
    }

    pub fn drain(&mut self) -> io::Result<()> {
        self.output.as_mut().unwrap_or(&mut self.main).drain()
    }

    pub fn overflowed(&self) -> u32 {
        self.main.overflowed()
    }
}

/// The system's MIDI devices, then JACK's. A driver that is not running adds none.
pub fn list() -> Vec<Address> {
    let (inputs, outputs) = system::names();
    let mut devices = pair("midi:", inputs, outputs);
    let (inputs, outputs) = jack::names();
    devices.extend(pair("jack:", inputs, outputs));
    devices
}

/// What a name has been found to mean.
#[derive(PartialEq)]
enum Target {
    System(String),
    Jack(String),
    Serial(String),
    Virtual(String),
}

impl Target {
    fn find(side: Side, typed: &str, devices: &mut Option<Vec<Address>>) -> Result<Self> {
        if typed.trim().is_empty() || typed.contains('\0') {
            return Err(Error::unavailable(typed, "that is not a port's name"));
        }
        if let Some(name) = typed.strip_prefix("virtual:") {
            return Ok(Self::Virtual(name.to_owned()));
        }
        if let Some(line) = serial::line_named(typed) {
            return Ok(Self::Serial(line.to_owned()));
        }
        let full = side.find(typed, devices.get_or_insert_with(list))?;
        Ok(match full.split_at("jack:".len()) {
            ("jack:", name) => Self::Jack(name.to_owned()),
            (_, name) => Self::System(name.to_owned()),
        })
    }

    fn name(&self) -> &str {
        let (Self::System(name) | Self::Jack(name) | Self::Serial(name) | Self::Virtual(name)) =
            self;
        name
    }

    /// Whether one connection can serve both.
    fn goes_with(&self, other: &Self) -> bool {
        self == other || matches!((self, other), (Self::Jack(_), Self::Jack(_)))
    }
}

pub(crate) fn open(address: &Address) -> Result<Ends> {
    let mut devices = None;
    let mut find = |side, name: &Option<String>| {
        let target = name
            .as_ref()
            .map(|name| Target::find(side, name, &mut devices));
        target.transpose()
    };
    let input = find(Side::Input, &address.input)?;
    let output = find(Side::Output, &address.output)?;
    let (input, output) = (input.as_ref(), output.as_ref());
    Ok(match input.zip(output) {
        Some((from, to)) if !from.goes_with(to) => Ends {
            main: connect(input, None)?,
            output: Some(connect(None, output)?),
        },
        _ => Ends {
            main: connect(input, output)?,
            output: None,
        },
    })
}

fn connect(input: Option<&Target>, output: Option<&Target>) -> Result<Box<dyn Transport>> {
    fn boxed(transport: impl Transport + 'static) -> Box<dyn Transport> {
        Box::new(transport)
    }
    let none = || Error::unavailable("", "no port was named");
    let target = output.or(input).ok_or_else(none)?;
    let (from, to) = (input.map(Target::name), output.map(Target::name));
    let (listens, sends) = (input.is_some(), output.is_some());
    match target {
        Target::System(_) => system::Connection::open(from, to).map(boxed),
        Target::Jack(_) => jack::Connection::open(from, to).map(boxed),
        Target::Serial(line) => serial::Line::open(line, listens).map(boxed),
        Target::Virtual(name) => match jack::Connection::publish(name, listens, sends) {
            Ok(connection) => Ok(boxed(connection)),
            Err(first) => system::Connection::publish(name, listens, sends)
                .map(boxed)
                .map_err(|second| io::Error::other(format!("{first}, and {second}"))),
        },
    }
    .map_err(|cause| Error::unavailable(target.name(), cause))
}
