//! The Stegosaurus foot controller: `F0 00 53 4D id id condition type payload F7`.
//!
//! ```
//! use stomprack_sysex::stegosaurus::{CURRENT_PRESET, Message};
//!
//! let mut bytes = Vec::new();
//! Message::SetParameter { parameter: CURRENT_PRESET, value: 7 }.encode(257, &mut bytes);
//! assert_eq!(bytes, [0xF0, 0x00, 0x53, 0x4D, 1, 2, 0, 2, 0, 7, 0xF7]);
//! ```

mod preset;
#[cfg(test)]
mod tests;

pub use preset::{Action, PRESETS, Preset, SLOTS, Slot, Switch, Switches, Trigger};

use crate::wire::{put, septets};
use crate::{Error, Reader, Sink};

/// The length of the longest message, a whole preset.
pub const MAX_LEN: usize = 129;
/// The only system parameter.
pub const CURRENT_PRESET: u8 = 0;

const MAKER: [u8; 4] = [0xF0, 0x00, 0x53, 0x4D];
const HEADER_LEN: usize = 8;
const REQUEST: u8 = 0;
const DONE: u8 = 1;
const REFUSED: u8 = 2;
/// The real firmware ends its reply to `GetParameter` with so many bytes of junk.
const JUNK: usize = 4;

/// What every message starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// Chosen by the client, from 1 to 16,383, and repeated in the reply.
    pub id: u16,
    /// 0 for a request, 1 for a reply and 2 for a refusal.
    pub condition: u8,
    /// The message type, from 0 to 4.
    pub code: u8,
}

impl Header {
    /// The header of a message, whatever follows it.
    pub fn of(sysex: &[u8]) -> Result<Self, Error> {
        let input = &mut Reader::new(sysex.strip_prefix(&MAKER).ok_or(Error::OtherDevice)?);
        Ok(Self {
            id: input.number(2)? as u16,
            condition: input.byte()?,
            code: input.byte()?,
        })
    }

    /// Whether a device should answer.
    pub fn is_request(self) -> bool {
        self.condition == REQUEST
    }

    /// Writes a whole SysEx with this header.
    pub fn encode(self, payload: &[u8], out: &mut impl Sink) {
        self.write(out);
        put(out, payload);
        out.put(&[0xF7]);
    }

    fn write(self, out: &mut impl Sink) {
        out.put(&MAKER);
        put(out, &septets::<2>(self.id.into()));
        put(out, &[self.condition, self.code]);
    }
}

/// A request or a reply. Presets count from 0. Slot 0 holds a preset's [`Switches`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Message {
    /// Stores `content` in a slot.
    WriteSlot { preset: u8, slot: u8, content: Slot },
    /// The reply to that.
    SlotWritten,
    /// Asks for a slot.
    ReadSlot { preset: u8, slot: u8 },
    /// The reply to that.
    Slot { preset: u8, slot: u8, content: Slot },
    /// Sets a system parameter.
    SetParameter { parameter: u8, value: u8 },
    /// The reply to that.
    ParameterSet,
    /// Asks for a system parameter.
    GetParameter { parameter: u8 },
    /// The reply to that.
    Parameter { parameter: u8, value: u8 },
    /// Asks for a whole preset.
    GetPreset { preset: u8 },
    /// The reply to that.
    Preset { preset: u8, content: Preset },
    /// The reply to a request of the type `code` that was not carried out.
    Refused { code: u8 },
}

impl Message {
    /// Reads a whole SysEx, and gives its id and its message.
    ///
    /// It takes what the real firmware sends: bytes with the top bit set, and junk after a parameter.
    pub fn decode(sysex: &[u8]) -> Result<(u16, Self), Error> {
        let header = Header::of(sysex)?;
        let payload = sysex[HEADER_LEN..].strip_suffix(&[0xF7]);
        let input = &mut Reader::new(payload.ok_or(Error::CutShort)?);
        let message = Self::read(header, input)?;
        if !matches!(message, Self::Parameter { .. }) || input.rest().len() != JUNK {
            input.end()?;
        }
        Ok((header.id, message))
    }

    /// The reply to the request `id`, if it is whole among `bytes`, which hold no real-time bytes.
    ///
    /// A MIDI parser would abandon many of the real firmware's replies, so this goes by length.
    pub fn find_reply(bytes: &[u8], id: u16) -> Option<Self> {
        (0..bytes.len()).find_map(|start| {
            let header = Header::of(&bytes[start..]).ok();
            let header = header.filter(|header| header.id == id && !header.is_request())?;
            let input = &mut Reader::new(&bytes[start + HEADER_LEN..]);
            let reply = Self::read(header, input).ok()?;
            let rest = input.rest();
            let has_junk = matches!(reply, Self::Parameter { .. }) && rest.get(JUNK) == Some(&0xF7);
            (has_junk || rest.first() == Some(&0xF7)).then_some(reply)
        })
    }

    fn read(header: Header, input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(match (header.code, header.condition) {
            (code, REFUSED) => Self::Refused { code },
            (0, REQUEST) => Self::WriteSlot {
                preset: input.byte()?,
                slot: input.byte()?,
                content: input.array()?.into(),
            },
            (0, DONE) => Self::SlotWritten,
            (1, REQUEST) => Self::ReadSlot {
                preset: input.byte()?,
                slot: input.byte()?,
            },
            (1, DONE) => Self::Slot {
                preset: input.byte()?,
                slot: input.byte()?,
                content: input.array()?.into(),
            },
            (2, REQUEST) => Self::SetParameter {
                parameter: input.byte()?,
                value: input.byte()?,
            },
            (2, DONE) => Self::ParameterSet,
            (3, REQUEST) => Self::GetParameter {
                parameter: input.byte()?,
            },
            (3, DONE) => Self::Parameter {
                parameter: input.byte()?,
                value: input.byte()?,
            },
            (4, REQUEST) => Self::GetPreset {
                preset: input.byte()?,
            },
            (4, DONE) => Self::Preset {
                preset: input.byte()?,
                content: Preset::read(input)?,
            },
            (code, REQUEST | DONE) => return Err(Error::UnknownCode(code)),
            _ => return Err(Error::Invalid("condition")),
        })
    }

    /// Writes the whole SysEx, at most [`MAX_LEN`] bytes.
    pub fn encode(&self, id: u16, out: &mut impl Sink) {
        self.header(id).write(out);
        match *self {
            Self::WriteSlot {
                preset,
                slot,
                content,
            }
            | Self::Slot {
                preset,
                slot,
                content,
            } => {
                put(out, &[preset, slot]);
                put(out, &<[u8; 7]>::from(content));
            }
            Self::ReadSlot { preset, slot } => put(out, &[preset, slot]),
            Self::SetParameter { parameter, value } | Self::Parameter { parameter, value } => {
                put(out, &[parameter, value]);
            }
            Self::GetParameter { parameter } => put(out, &[parameter]),
            Self::GetPreset { preset } => put(out, &[preset]),
            Self::Preset { preset, content } => {
                put(out, &[preset]);
                content.write(out);
            }
            Self::SlotWritten | Self::ParameterSet | Self::Refused { .. } => {}
        }
        out.put(&[0xF7]);
    }

    fn header(&self, id: u16) -> Header {
        let (code, condition) = match *self {
            Self::WriteSlot { .. } => (0, REQUEST),
            Self::SlotWritten => (0, DONE),
            Self::ReadSlot { .. } => (1, REQUEST),
            Self::Slot { .. } => (1, DONE),
            Self::SetParameter { .. } => (2, REQUEST),
            Self::ParameterSet => (2, DONE),
            Self::GetParameter { .. } => (3, REQUEST),
            Self::Parameter { .. } => (3, DONE),
            Self::GetPreset { .. } => (4, REQUEST),
            Self::Preset { .. } => (4, DONE),
            Self::Refused { code } => (code, REFUSED),
        };
        Header {
            id,
            condition,
            code,
        }
    }
}

/// The id that follows `id`. After 16,383 comes 1, since 0 means none.
pub fn next_id(id: u16) -> u16 {
    id % 0x3FFF + 1
}
