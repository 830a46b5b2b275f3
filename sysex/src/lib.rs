//! SysEx codecs, a module for each device. They hold no state and make no sound.
//!
//! ```
//! use stomprack_sysex::pedal::{Message, Sender, decode};
//!
//! let message = Message::SetParam { slot: 1, id: 0, value: 100 };
//! let mut room = [0; 16];
//! let bytes = message.encode_into(Sender::PLUGIN, &mut room).unwrap();
//! assert_eq!(bytes, [0xF0, 0x7D, 2, 0x20, 1, 0, 100, 0xF7]);
//! assert_eq!(decode(bytes), Ok((Sender::PLUGIN, message)));
//! ```
#![no_std]
#![forbid(unsafe_code)]

mod choice;
pub mod gmboop;
pub mod ms2000;
mod pace;
pub mod pedal;
pub mod stegosaurus;
pub mod universal;
mod wire;

pub use pace::Pace;
pub use wire::{Error, Reader, Sink, SliceSink};
