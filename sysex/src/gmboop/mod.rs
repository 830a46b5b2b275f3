//! Général Midi Boop's discovery protocol, versions 1 and 2: `F0 7D 00 block direction … F7`.
//!
//! [`Message`] is the codec, and [`Device`] answers a host. Neither allocates.

mod blocks;
mod descriptor;
mod device;
mod kind;
mod strings;
#[cfg(test)]
mod tests;

pub use blocks::{
    CHUNK_LEN, Capabilities, Entry, Handshake, Identity, Instruments, Name, Numbers, RestOfName,
};
pub use device::{Device, Instrument, Protocol};
pub use kind::Kind;
pub use strings::{StringDetails, Strings};

use crate::wire::{put, septets};
use crate::{Error, Reader, Sink};

/// The length of the longest message that the protocol allows: block 6 with both lists and the
/// name full.
pub const MAX_LEN: usize = 304;
/// The length of the longest [`Message::LongCapabilities`].
pub const MAX_LONG_LEN: usize = MAX_LEN + 95;

const HEADER: [u8; 3] = [0xF0, 0x7D, 0x00];
const REQUEST: u8 = 0;
const REPLY: u8 = 1;
const NOTICE: u8 = 2;

/// Whether a SysEx is GMBoop's, well formed or not.
///
/// The pedal shares manufacturer 0x7D, but has no command with the number of a GMBoop block.
pub fn claims(sysex: &[u8]) -> bool {
    matches!(sysex, [0xF0, 0x7D, 0x00, 1..=7 | 0x10 | 0x11, ..])
}

/// A request, reply or notice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message {
    /// Asks for block 1, in either version.
    IdentityRequest,
    /// Block 1 of version 1.
    Identity(Identity),
    /// Block 1 of version 2.
    Handshake(Handshake),
    /// Asks for block 5.
    InstrumentsRequest,
    /// Block 5.
    Instruments(Instruments),
    /// Asks for block 6.
    CapabilitiesRequest {
        /// 0 to 15.
        channel: u8,
    },
    /// Block 6.
    Capabilities(Capabilities),
    /// Asks for block 7.
    StringsRequest {
        /// 0 to 15.
        channel: u8,
    },
    /// Block 7.
    Strings(Strings),
    /// Asks for a piece of the version 2 descriptor.
    DescriptorRequest {
        /// From 0.
        index: u16,
    },
    /// A piece of the version 2 descriptor.
    Descriptor {
        /// How many pieces there are.
        total: u16,
        /// From 0.
        index: u16,
        /// Part of an ASCII JSON document.
        text: heapless::String<CHUNK_LEN>,
    },
    /// A version 2 device says that its descriptor has changed.
    Changed {
        /// The new revision.
        revision: u32,
        /// Bits 0 to 3: identity, instruments, timing, restart needed.
        flags: u8,
    },
    /// Block 6 with a name of over 32 characters, which real instruments send.
    LongCapabilities(Capabilities, RestOfName),
    /// Block 7 in its version 2.
    DetailedStrings(Strings, StringDetails),
}

impl Message {
    /// Reads a whole SysEx, F0 to F7.
    pub fn decode(sysex: &[u8]) -> Result<Self, Error> {
        if !claims(sysex) {
            return Err(Error::OtherDevice);
        }
        let input = &mut Reader::framed(sysex, &HEADER)?;
        let message = match input.array()? {
            [1, REQUEST] => Self::IdentityRequest,
            [1, REPLY] if input.rest().len() == Handshake::LEN => {
                Self::Handshake(Handshake::read(input)?)
            }
            [1, REPLY] => Self::Identity(Identity::read(input)?),
            [5, REQUEST] => Self::InstrumentsRequest,
            [5, REPLY] => Self::Instruments(Instruments::read(input)?),
            [6, REQUEST] => Self::CapabilitiesRequest {
                channel: input.byte()?,
            },
            [6, REPLY] => match Capabilities::read(input)? {
                (block, rest) if rest.is_empty() => Self::Capabilities(block),
                (block, rest) => Self::LongCapabilities(block, rest),
            },
            [7, REQUEST] => Self::StringsRequest {
                channel: input.byte()?,
            },
            [7, REPLY] => match Strings::read(input)? {
                (block, None) => Self::Strings(block),
                (block, Some(details)) => Self::DetailedStrings(block, details),
            },
            [0x10, REQUEST] => Self::DescriptorRequest {
                index: input.number(2)? as u16,
            },
            [0x10, REPLY] => Self::Descriptor {
                total: input.number(2)? as u16,
                index: input.number(2)? as u16,
                text: blocks::text(input.take(input.rest().len())?, "length of text")?,
            },
            [0x11, NOTICE] => Self::Changed {
                revision: input.number(5)?,
                flags: input.byte()?,
            },
            [reserved @ 2..=4, _] => return Err(Error::UnknownCode(reserved)),
            _ => return Err(Error::Invalid("direction")),
        };
        input.end()?;
        Ok(message)
    }

    /// Writes the whole SysEx, at most [`MAX_LEN`] bytes, or [`MAX_LONG_LEN`] with a long name.
    pub fn encode(&self, out: &mut impl Sink) {
        out.put(&HEADER);
        out.put(&self.block_and_direction());
        match self {
            Self::IdentityRequest | Self::InstrumentsRequest => {}
            Self::Identity(identity) => identity.write(out),
            Self::Handshake(handshake) => handshake.write(out),
            Self::Instruments(instruments) => instruments.write(out),
            Self::CapabilitiesRequest { channel } | Self::StringsRequest { channel } => {
                put(out, &[*channel]);
            }
            Self::Capabilities(capabilities) => capabilities.write("", out),
            Self::LongCapabilities(capabilities, rest) => capabilities.write(rest, out),
            Self::Strings(strings) => strings.write(None, out),
            Self::DetailedStrings(strings, details) => strings.write(Some(details), out),
            Self::DescriptorRequest { index } => put(out, &septets::<2>((*index).into())),
            Self::Descriptor { total, index, text } => {
                put(out, &septets::<2>((*total).into()));
                put(out, &septets::<2>((*index).into()));
                put(out, text.as_bytes());
            }
            Self::Changed { revision, flags } => {
                put(out, &septets::<5>(*revision));
                put(out, &[*flags]);
            }
        }
        out.put(&[0xF7]);
    }

    fn block_and_direction(&self) -> [u8; 2] {
        match self {
            Self::IdentityRequest => [1, REQUEST],
            Self::Identity(_) | Self::Handshake(_) => [1, REPLY],
            Self::InstrumentsRequest => [5, REQUEST],
            Self::Instruments(_) => [5, REPLY],
            Self::CapabilitiesRequest { .. } => [6, REQUEST],
            Self::Capabilities(_) | Self::LongCapabilities(..) => [6, REPLY],
            Self::StringsRequest { .. } => [7, REQUEST],
            Self::Strings(_) | Self::DetailedStrings(..) => [7, REPLY],
            Self::DescriptorRequest { .. } => [0x10, REQUEST],
            Self::Descriptor { .. } => [0x10, REPLY],
            Self::Changed { .. } => [0x11, NOTICE],
        }
    }
}
