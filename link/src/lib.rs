//! MIDI connections to real devices: the system's ports, JACK and serial lines.
//!
//! A [`Port`] blocks, and suits a command. A [`Bridge`] runs one on a thread of its own, and suits
//! the audio thread. `docs/reference/ports.md` explains the names.
//!
//! ```no_run
//! use std::time::Duration;
//! use stomprack_link::{Address, Port};
//! use vmidi::Message;
//!
//! let mut port = Port::open(&Address::both("microKORG"))?;
//! port.send(Message::SysEx(&[0xF0, 0x7E, 0x7F, 0x06, 0x01, 0xF7]))?;
//! let reply = port.receive(Duration::from_secs(1))?;
//! # Ok::<(), stomprack_link::Error>(())
//! ```

mod address;
mod bridge;
mod error;
mod port;
mod records;
#[cfg(target_os = "linux")]
pub mod testing;
mod transport;

pub use address::Address;
pub use bridge::{Bridge, Status};
pub use error::{Error, Result};
pub use port::Port;
pub use stomprack_sysex::Pace;
pub use transport::jack::client as jack_client;
pub use transport::{list, serial_lines, silence_jack};

/// The longest message that is carried, in bytes.
pub const MAX_MESSAGE: usize = 65_535;
