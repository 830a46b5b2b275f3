//! MIDI 1.0 in fixed memory: messages, the byte stream, USB-MIDI packets, and
//! [vMIDI™](https://github.com/kilpatrickaudio/Kilpatrick-Toolbox), Kilpatrick Audio's way to send
//! MIDI down a CV cable. Nothing here allocates.
//!
//! ```
//! use vmidi::{Message, Mode, Receiver, Sender};
//!
//! let inquiry = Message::SysEx(&[0xF0, 0x7E, 0x7F, 0x06, 0x01, 0xF7]);
//! let mut sender = Sender::new([0; 512], Mode::Raw);
//! let mut receiver = Receiver::new([0; 512], Mode::Raw);
//!
//! let mut cable = [0.0; 64];
//! sender.send(inquiry);
//! sender.fill(&mut cable);
//!
//! let mut arrivals = Vec::new();
//! receiver.process(&cable, |frame, message| arrivals.push((frame, message == inquiry)));
//! assert_eq!(arrivals, [(1, true)]);
//! ```
#![no_std]
#![forbid(unsafe_code)]

mod message;
pub mod parameter;
mod parser;
mod queue;
mod receiver;
mod sender;
mod short;
pub mod usb;
mod word;

pub use message::{Bytes, Message};
pub use parser::Parser;
pub use queue::Queue;
pub use receiver::Receiver;
pub use sender::Sender;
pub use short::{Channel, Short};
pub use word::{Mode, Word};

/// Memory that the caller provides: `[u8; N]`, `&mut [u8]` or `Box<[u8]>`.
pub trait Storage: AsRef<[u8]> + AsMut<[u8]> {}

impl<T: AsRef<[u8]> + AsMut<[u8]>> Storage for T {}

const SYSEX_START: u8 = 0xF0;
const SYSEX_END: u8 = 0xF7;
const FIRST_REAL_TIME: u8 = 0xF8;
