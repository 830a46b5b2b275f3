//! The messages of one to three bytes.

use crate::{Bytes, FIRST_REAL_TIME};

/// One of the 16 MIDI channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Channel(u8);

impl Channel {
    /// The channel in the low four bits of `index`, as on the wire.
    pub const fn new(index: u8) -> Self {
        Self(index & 0x0F)
    }

    /// The channel that people call `number`, from 1 to 16.
    pub const fn from_number(number: u8) -> Option<Self> {
        match number {
            1..=16 => Some(Self(number - 1)),
            _ => None,
        }
    }

    /// From 0 to 15, as on the wire.
    pub const fn index(self) -> u8 {
        self.0
    }

    /// From 1 to 16, as people count.
    pub const fn number(self) -> u8 {
        self.0 + 1
    }
}

/// Any MIDI 1.0 message but SysEx. A `u8` field holds 7 bits and a `u16` 14; higher bits are not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the fields have the specification's names")]
pub enum Short {
    /// A key is released.
    NoteOff {
        channel: Channel,
        key: u8,
        velocity: u8,
    },
    /// A key is pressed. Velocity 0 means a release.
    NoteOn {
        channel: Channel,
        key: u8,
        velocity: u8,
    },
    /// Aftertouch on one key.
    KeyPressure {
        channel: Channel,
        key: u8,
        pressure: u8,
    },
    /// A controller moves. Controllers 120 to 127 are the channel mode messages.
    ControlChange {
        channel: Channel,
        controller: u8,
        value: u8,
    },
    /// A program is selected.
    ProgramChange { channel: Channel, program: u8 },
    /// Aftertouch on the whole channel.
    ChannelPressure { channel: Channel, pressure: u8 },
    /// The pitch wheel moves. The centre is 8192.
    PitchBend { channel: Channel, value: u16 },
    /// One of the eight pieces of a MIDI Time Code, with its four bits.
    QuarterFrame { piece: u8, value: u8 },
    /// Sixteenth notes since the start of the song.
    SongPosition(u16),
    /// A song is selected.
    SongSelect(u8),
    /// Asks analogue synthesizers to tune themselves.
    TuneRequest,
    /// Sent 24 times in each quarter note.
    Clock,
    /// Plays from the start.
    Start,
    /// Plays from the song position.
    Continue,
    /// Stops playing.
    Stop,
    /// Shows that the sender is still connected.
    ActiveSensing,
    /// Returns to the power-on state.
    Reset,
    /// A status that MIDI 1.0 leaves undefined: F4, F5, F9 or FD. Any other value is sent as F4.
    Undefined(u8),
}

impl Short {
    /// The length of the message that starts with `status`, or `None` for data, F0 and F7.
    #[inline]
    pub const fn length(status: u8) -> Option<usize> {
        match status {
            0x00..=0x7F | 0xF0 | 0xF7 => None,
            0x80..=0xBF | 0xE0..=0xEF | 0xF2 => Some(3),
            0xC0..=0xDF | 0xF1 | 0xF3 => Some(2),
            0xF4..=0xFF => Some(1),
        }
    }

    /// The message at the front of `bytes`. What follows it, such as a host's padding, is ignored.
    #[inline]
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let status = *bytes.first()?;
        let (first, second) = match *bytes.get(1..Self::length(status)?)? {
            [first, second] => (first, second),
            [first] => (first, 0),
            _ => (0, 0),
        };
        ((first | second) < 0x80).then(|| Self::from_valid(status, first, second))
    }

    #[inline]
    fn from_valid(status: u8, first: u8, second: u8) -> Self {
        let channel = Channel::new(status);
        let wide = u16::from(second) << 7 | u16::from(first);
        match status {
            0x80..=0x8F => Self::NoteOff {
                channel,
                key: first,
                velocity: second,
            },
            0x90..=0x9F => Self::NoteOn {
                channel,
                key: first,
                velocity: second,
            },
            0xA0..=0xAF => Self::KeyPressure {
                channel,
                key: first,
                pressure: second,
            },
            0xB0..=0xBF => Self::ControlChange {
                channel,
                controller: first,
                value: second,
            },
            0xC0..=0xCF => Self::ProgramChange {
                channel,
                program: first,
            },
            0xD0..=0xDF => Self::ChannelPressure {
                channel,
                pressure: first,
            },
            0xE0..=0xEF => Self::PitchBend {
                channel,
                value: wide,
            },
            0xF1 => Self::QuarterFrame {
                piece: first >> 4,
                value: first & 0x0F,
            },
            0xF2 => Self::SongPosition(wide),
            0xF3 => Self::SongSelect(first),
            0xF6 => Self::TuneRequest,
            0xF8 => Self::Clock,
            0xFA => Self::Start,
            0xFB => Self::Continue,
            0xFC => Self::Stop,
            0xFE => Self::ActiveSensing,
            0xFF => Self::Reset,
            _ => Self::Undefined(status),
        }
    }

    /// The status and two data bytes, with unused ones as 0.
    #[inline]
    pub fn to_array(self) -> [u8; 3] {
        let wide = |status, value: u16| [status, value as u8, (value >> 7) as u8];
        let [status, first, second] = match self {
            Self::NoteOff {
                channel,
                key,
                velocity,
            } => [0x80 | channel.0, key, velocity],
            Self::NoteOn {
                channel,
                key,
                velocity,
            } => [0x90 | channel.0, key, velocity],
            Self::KeyPressure {
                channel,
                key,
                pressure,
            } => [0xA0 | channel.0, key, pressure],
            Self::ControlChange {
                channel,
                controller,
                value,
            } => [0xB0 | channel.0, controller, value],
            Self::ProgramChange { channel, program } => [0xC0 | channel.0, program, 0],
            Self::ChannelPressure { channel, pressure } => [0xD0 | channel.0, pressure, 0],
            Self::PitchBend { channel, value } => wide(0xE0 | channel.0, value),
            Self::QuarterFrame { piece, value } => [0xF1, piece << 4 | value & 0x0F, 0],
            Self::SongPosition(position) => wide(0xF2, position),
            Self::SongSelect(song) => [0xF3, song, 0],
            Self::TuneRequest => [0xF6, 0, 0],
            Self::Clock => [0xF8, 0, 0],
            Self::Start => [0xFA, 0, 0],
            Self::Continue => [0xFB, 0, 0],
            Self::Stop => [0xFC, 0, 0],
            Self::ActiveSensing => [0xFE, 0, 0],
            Self::Reset => [0xFF, 0, 0],
            Self::Undefined(status @ (0xF5 | 0xF9 | 0xFD)) => [status, 0, 0],
            Self::Undefined(_) => [0xF4, 0, 0],
        };
        [status, first & 0x7F, second & 0x7F]
    }

    /// The one to three bytes that go on the wire.
    #[inline]
    pub fn bytes(self) -> Bytes<'static> {
        Bytes::short(self.to_array())
    }

    /// The status byte.
    #[inline]
    pub fn status(self) -> u8 {
        self.to_array()[0]
    }

    /// The channel, or `None` for a system message.
    #[inline]
    pub fn channel(self) -> Option<Channel> {
        let status = self.status();
        (status < 0xF0).then_some(Channel::new(status))
    }

    /// The same message on `channel`. A system message stays as it is.
    pub fn on_channel(self, channel: Channel) -> Self {
        match self.to_array() {
            [status @ ..0xF0, first, second] => {
                Self::from_valid(status & 0xF0 | channel.0, first, second)
            }
            _ => self,
        }
    }

    /// Whether the message may come between the bytes of another.
    #[inline]
    pub fn is_real_time(self) -> bool {
        self.status() >= FIRST_REAL_TIME
    }
}
