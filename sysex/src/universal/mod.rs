//! Universal SysEx, which belongs to no maker: `F0 7E|7F device sub-id sub-id data F7`.
//!
//! ```
//! use stomprack_sysex::universal::{ALL_DEVICES, Message, decode};
//!
//! let mut bytes = Vec::new();
//! Message::DeviceInquiry.encode(ALL_DEVICES, &mut bytes);
//! assert_eq!(bytes, [0xF0, 0x7E, 0x7F, 6, 1, 0xF7]);
//! assert_eq!(decode(&bytes), Ok((ALL_DEVICES, Message::DeviceInquiry)));
//! ```

use crate::wire::septets;
use crate::{Error, Reader, Sink};

#[cfg(test)]
mod tests;

/// The device id that every device answers to.
pub const ALL_DEVICES: u8 = 0x7F;

const NON_REAL_TIME: u8 = 0x7E;
const REAL_TIME: u8 = 0x7F;

/// A manufacturer's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Maker {
    /// One byte, from 1 to 127.
    Short(u8),
    /// The two bytes that follow a 00.
    Extended([u8; 2]),
}

impl Maker {
    /// Takes an id from the front of `reader`.
    pub fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        match reader.byte()? {
            0 => reader.array().map(Self::Extended),
            id => Ok(Self::Short(id)),
        }
    }
}

/// A universal message. A `u8` holds 7 bits and a `u16` 14.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Message {
    /// Asks a device what it is.
    DeviceInquiry,
    /// The answer: the maker's numbers for the product line and the model, and its software version.
    DeviceIdentity {
        maker: Maker,
        family: u16,
        member: u16,
        version: [u8; 4],
    },
    /// Turns General MIDI on.
    GeneralMidiOn,
    /// Turns General MIDI off.
    GeneralMidiOff,
    /// Turns General MIDI 2 on.
    GeneralMidi2On,
    /// From silence at 0 to full at 16,383.
    MasterVolume { value: u16 },
    /// From left to right, with the centre at 8192.
    MasterBalance { value: u16 },
    /// From −100 to +100 cents, with none at 8192.
    MasterFineTuning { value: u16 },
    /// Semitones in the upper 7 bits, with none at 8192.
    MasterCoarseTuning { value: u16 },
    /// A whole MIDI Time Code. `rate` is 0 to 3 for 24, 25, 29.97 and 30 frames a second.
    TimeCode {
        rate: u8,
        hours: u8,
        minutes: u8,
        seconds: u8,
        frames: u8,
    },
    /// A MIDI Machine Control command without data, such as 1 stop, 2 play or 6 record.
    MachineControl { command: u8 },
}

/// Reads a whole SysEx, and gives its device id and its message.
pub fn decode(sysex: &[u8]) -> Result<(u8, Message), Error> {
    let &[_, kind @ (NON_REAL_TIME | REAL_TIME), ..] = sysex else {
        return Err(Error::OtherDevice);
    };
    let mut reader = Reader::framed(sysex, &[0xF0, kind])?;
    let [device, group, code] = reader.array()?;
    let message = read_body([kind, group, code], &mut reader)?;
    reader.end().map(|()| (device, message))
}

fn read_body(ids: [u8; 3], reader: &mut Reader<'_>) -> Result<Message, Error> {
    let wide = |reader: &mut Reader<'_>| reader.number(2).map(|number| number as u16);
    Ok(match ids {
        [NON_REAL_TIME, 6, 1] => Message::DeviceInquiry,
        [NON_REAL_TIME, 6, 2] => Message::DeviceIdentity {
            maker: Maker::read(reader)?,
            family: wide(reader)?,
            member: wide(reader)?,
            version: reader.array()?,
        },
        [NON_REAL_TIME, 9, 1] => Message::GeneralMidiOn,
        [NON_REAL_TIME, 9, 2] => Message::GeneralMidiOff,
        [NON_REAL_TIME, 9, 3] => Message::GeneralMidi2On,
        [REAL_TIME, 4, 1] => Message::MasterVolume {
            value: wide(reader)?,
        },
        [REAL_TIME, 4, 2] => Message::MasterBalance {
            value: wide(reader)?,
        },
        [REAL_TIME, 4, 3] => Message::MasterFineTuning {
            value: wide(reader)?,
        },
        [REAL_TIME, 4, 4] => Message::MasterCoarseTuning {
            value: wide(reader)?,
        },
        [REAL_TIME, 1, 1] => {
            let [first, minutes, seconds, frames] = reader.array()?;
            Message::TimeCode {
                rate: first >> 5,
                hours: first & 0x1F,
                minutes,
                seconds,
                frames,
            }
        }
        [REAL_TIME, 6, command @ 1..0x40] => Message::MachineControl { command },
        [_, group, _] => return Err(Error::UnknownCode(group)),
    })
}

impl Message {
    /// Writes the whole SysEx, from F0 to F7, for the device with this id.
    pub fn encode(&self, device: u8, sink: &mut impl Sink) {
        let [kind, group, code] = self.ids();
        sink.put(&[0xF0]);
        let mut put = |bytes: &[u8]| bytes.iter().for_each(|byte| sink.put(&[byte & 0x7F]));
        put(&[kind, device, group, code]);
        match *self {
            Self::DeviceIdentity {
                maker,
                family,
                member,
                version,
            } => {
                match maker {
                    Maker::Short(id) => put(&[id]),
                    Maker::Extended([first, second]) => put(&[0, first, second]),
                }
                put(&septets::<2>(family.into()));
                put(&septets::<2>(member.into()));
                put(&version);
            }
            Self::MasterVolume { value }
            | Self::MasterBalance { value }
            | Self::MasterFineTuning { value }
            | Self::MasterCoarseTuning { value } => put(&septets::<2>(value.into())),
            Self::TimeCode {
                rate,
                hours,
                minutes,
                seconds,
                frames,
            } => {
                put(&[rate << 5 | hours & 0x1F, minutes, seconds, frames]);
            }
            _ => {}
        }
        sink.put(&[0xF7]);
    }

    fn ids(&self) -> [u8; 3] {
        match *self {
            Self::DeviceInquiry => [NON_REAL_TIME, 6, 1],
            Self::DeviceIdentity { .. } => [NON_REAL_TIME, 6, 2],
            Self::GeneralMidiOn => [NON_REAL_TIME, 9, 1],
            Self::GeneralMidiOff => [NON_REAL_TIME, 9, 2],
            Self::GeneralMidi2On => [NON_REAL_TIME, 9, 3],
            Self::MasterVolume { .. } => [REAL_TIME, 4, 1],
            Self::MasterBalance { .. } => [REAL_TIME, 4, 2],
            Self::MasterFineTuning { .. } => [REAL_TIME, 4, 3],
            Self::MasterCoarseTuning { .. } => [REAL_TIME, 4, 4],
            Self::TimeCode { .. } => [REAL_TIME, 1, 1],
            Self::MachineControl { command } => [REAL_TIME, 6, command],
        }
    }
}
