//! The Korg MS2000 and microKORG: `F0 42 3g 58 function … F7`, where g is the global channel.
//!
//! [`Message`] is the codec. A [`Program`] or [`Global`] keeps its bytes as they came, and each
//! [`Field`] says where a value lies in them, what it means, and how to change it from afar.
//!
//! ```
//! use stomprack_sysex::ms2000::{Field, Message, Program};
//!
//! let cutoff = Field::named("timbre1.cutoff").unwrap();
//! let mut program = Program::default();
//! program.set(cutoff, 90).unwrap();
//! assert_eq!(program.0[58], 90);
//!
//! let mut bytes = Vec::new();
//! Message::ParameterChange { number: cutoff.number().unwrap(), value: 90 }.encode(0, &mut bytes);
//! assert_eq!(bytes, [0xF0, 0x42, 0x30, 0x58, 0x41, 0x55, 0, 90, 0, 0xF7]);
//! ```

mod field;
mod layout;
mod memory;
mod nrpn;
mod packing;
#[cfg(test)]
mod tests;

pub use field::{Field, Kind, Section};
pub use memory::{Global, NAME_LEN, PROGRAMS, Program};
pub use nrpn::Nrpn;
pub use packing::Data;

use crate::choice::choice;
use crate::universal::{self, Maker};
use crate::wire::{put, septets};
use crate::{Error, Reader, Sink};

/// The bytes before a message's body.
pub const HEADER_LEN: usize = 5;

const KORG: u8 = 0x42;
const FAMILY: u8 = 0x58;

choice! {
    /// What the synth's panel is doing.
    Mode { Play = "play", Edit = "edit", Global = "global" }
}

/// What a dump holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dump {
    /// The edit buffer: the one program that is sounding.
    Current,
    /// All 128 programs.
    Bank,
    /// The global settings.
    Global,
    /// The programs, then the global settings.
    All,
}

impl Dump {
    const ALL: [Self; 4] = [Self::Current, Self::Bank, Self::Global, Self::All];

    /// How many programs it starts with.
    pub fn programs(self) -> usize {
        match self {
            Self::Current => 1,
            Self::Bank | Self::All => PROGRAMS,
            Self::Global => 0,
        }
    }

    /// Whether the global settings follow them.
    pub fn has_global(self) -> bool {
        matches!(self, Self::Global | Self::All)
    }

    /// The length of its whole SysEx.
    pub fn message_len(self) -> usize {
        let len = self.programs() * Program::LEN + usize::from(self.has_global()) * Global::LEN;
        HEADER_LEN + len + len.div_ceil(7) + 1
    }

    /// The channel and kind of the dump that `bytes` start, however much of it is there.
    pub fn started_by(bytes: &[u8]) -> Option<(u8, Self)> {
        let (channel, function) = header(bytes).ok()?;
        let mut dumps = Self::ALL.into_iter();
        Some((channel, dumps.find(|it| it.functions()[1] == function)?))
    }

    /// The function of its request, and its own.
    fn functions(self) -> [u8; 2] {
        match self {
            Self::Current => [0x10, 0x40],
            Self::Bank => [0x1C, 0x4C],
            Self::Global => [0x0E, 0x51],
            Self::All => [0x0F, 0x50],
        }
    }
}

/// A message to or from the synth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Message<'a> {
    /// Asks for a dump.
    Request(Dump),
    /// A dump. Its data must be as long as its kind says.
    Dump(Dump, Data<'a>),
    /// Stores the edit buffer as `program`, from 0 to 127.
    WriteRequest { program: u8 },
    /// Asks for the mode.
    ModeRequest,
    /// The reply to that. The synth sends 0, 0, 0, 4 as `reserved`.
    ModeData { mode: Mode, reserved: [u8; 4] },
    /// Changes the mode.
    ModeChange { mode: Mode },
    /// Sets the [`Field`] with this `number` in the edit buffer. Both hold 14 bits.
    ParameterChange { number: u16, value: i16 },
    /// The edit buffer was stored.
    WriteDone,
    /// It was not.
    WriteFailed,
    /// A dump or a change was taken.
    LoadDone,
    /// It was not, as when the memory is protected.
    LoadFailed,
    /// A message had the wrong length.
    BadFormat,
}

/// The channel and the function.
fn header(bytes: &[u8]) -> Result<(u8, u8), Error> {
    match *bytes {
        [0xF0, KORG, channel @ 0x30..0x40, FAMILY, ref rest @ ..] => {
            Ok((channel & 0x0F, *rest.first().ok_or(Error::CutShort)?))
        }
        _ => Err(Error::OtherDevice),
    }
}

impl<'a> Message<'a> {
    /// Reads a whole SysEx, and gives its channel, from 0 to 15, and its message.
    pub fn decode(sysex: &'a [u8]) -> Result<(u8, Self), Error> {
        let (channel, function) = header(sysex)?;
        let input = &mut Reader::framed(sysex, &sysex[..HEADER_LEN])?;
        let message = match function {
            0x11 => match input.array()? {
                [0, program] => Self::WriteRequest { program },
                _ => return Err(Error::Invalid("program number")),
            },
            0x12 => Self::ModeRequest,
            0x42 => Self::ModeData {
                mode: input.byte()?.into(),
                reserved: input.array()?,
            },
            0x4E => match input.array()? {
                [mode, 0] => Self::ModeChange { mode: mode.into() },
                _ => return Err(Error::Invalid("mode")),
            },
            0x41 => Self::ParameterChange {
                number: input.number(2)? as u16,
                value: (input.number(2)? as i16) << 2 >> 2,
            },
            0x21 => Self::WriteDone,
            0x22 => Self::WriteFailed,
            0x23 => Self::LoadDone,
            0x24 => Self::LoadFailed,
            0x26 => Self::BadFormat,
            _ => Self::read_dump_or_request(function, input)?,
        };
        input.end().map(|()| (channel, message))
    }

    fn read_dump_or_request(function: u8, input: &mut Reader<'a>) -> Result<Self, Error> {
        let mut dumps = Dump::ALL.into_iter();
        let dump = dumps.find(|dump| dump.functions().contains(&function));
        let dump = dump.ok_or(Error::UnknownCode(function))?;
        if function == dump.functions()[0] {
            return Ok(Self::Request(dump));
        }
        let packed = input.take(dump.message_len() - HEADER_LEN - 1)?;
        Ok(Self::Dump(dump, Data::Packed(packed)))
    }

    /// Writes the whole SysEx, for the global channel from 0 to 15.
    pub fn encode(&self, channel: u8, out: &mut impl Sink) {
        out.put(&[0xF0, KORG, 0x30 | channel & 0x0F, FAMILY]);
        match *self {
            Self::Request(dump) => put(out, &[dump.functions()[0]]),
            Self::Dump(dump, data) => {
                put(out, &[dump.functions()[1]]);
                data.write(out);
            }
            Self::WriteRequest { program } => put(out, &[0x11, 0, program]),
            Self::ModeRequest => put(out, &[0x12]),
            Self::ModeData { mode, reserved } => {
                put(out, &[0x42, mode.into()]);
                put(out, &reserved);
            }
            Self::ModeChange { mode } => put(out, &[0x4E, mode.into(), 0]),
            Self::ParameterChange { number, value } => {
                put(out, &[0x41]);
                put(out, &septets::<2>(number.into()));
                put(out, &septets::<2>(value as u32));
            }
            Self::WriteDone => put(out, &[0x21]),
            Self::WriteFailed => put(out, &[0x22]),
            Self::LoadDone => put(out, &[0x23]),
            Self::LoadFailed => put(out, &[0x24]),
            Self::BadFormat => put(out, &[0x26]),
        }
        out.put(&[0xF7]);
    }
}

/// The model's name, if `reply` is the answer of one of these synths to a Device Inquiry.
/// That answer's device id is the global channel.
pub fn model(reply: &universal::Message) -> Option<&'static str> {
    let universal::Message::DeviceIdentity {
        maker: Maker::Short(KORG),
        family,
        member,
        ..
    } = *reply
    else {
        return None;
    };
    (family == FAMILY.into()).then_some(match member {
        0x08 => "MS2000R",
        0x11 => "microKORG",
        _ => "MS2000",
    })
}
