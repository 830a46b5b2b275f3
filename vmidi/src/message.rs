//! A whole message of any kind.

use core::ops::Deref;

use crate::{SYSEX_END, SYSEX_START, Short};

/// A whole MIDI 1.0 message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Message<'a> {
    /// Anything but SysEx.
    Short(Short),
    /// A System Exclusive message, from its F0 to its F7.
    SysEx(&'a [u8]),
}

impl<'a> Message<'a> {
    /// One message, as hosts and drivers deliver them. A SysEx must fill `bytes` exactly.
    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        match bytes {
            [SYSEX_START, data @ .., SYSEX_END] => data.is_ascii().then_some(Self::SysEx(bytes)),
            _ => Short::parse(bytes).map(Self::Short),
        }
    }

    /// False for a SysEx that lacks its F0 or F7, or holds another status byte.
    #[inline]
    pub fn is_well_formed(self) -> bool {
        match self {
            Self::Short(_) => true,
            Self::SysEx(bytes) => Self::parse(bytes) == Some(self),
        }
    }

    /// The bytes that go on the wire.
    #[inline]
    pub fn bytes(self) -> Bytes<'a> {
        match self {
            Self::Short(short) => short.bytes(),
            Self::SysEx(bytes) => Bytes(Held::Borrowed(bytes)),
        }
    }
}

impl From<Short> for Message<'_> {
    fn from(short: Short) -> Self {
        Self::Short(short)
    }
}

/// The bytes of a message. It dereferences to `[u8]`.
#[derive(Clone, Copy, Debug)]
pub struct Bytes<'a>(Held<'a>);

#[derive(Clone, Copy, Debug)]
enum Held<'a> {
    Inline([u8; 3], usize),
    Borrowed(&'a [u8]),
}

impl Bytes<'_> {
    #[inline]
    pub(crate) fn short(bytes: [u8; 3]) -> Self {
        Self(Held::Inline(bytes, Short::length(bytes[0]).unwrap_or(0)))
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Held::Inline(bytes, length) => &bytes[..*length],
            Held::Borrowed(bytes) => bytes,
        }
    }
}

/// `group`, of at most three bytes, filled up with zeros.
#[inline]
pub(crate) fn padded(group: &[u8]) -> [u8; 3] {
    core::array::from_fn(|index| group.get(index).copied().unwrap_or(0))
}
