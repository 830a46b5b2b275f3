//! Eight-bit data and UTF-8 text. Up to seven bytes follow a byte whose bit n is the top bit of the nth.

use core::fmt;
use core::ops::Deref;

use super::field::Field;
use crate::{Error, Reader, Sink};

/// Bytes of a model or IR.
#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    bytes: &'a [u8],
    is_packed: bool,
}

impl<'a> Data<'a> {
    /// The largest multiple of 32 that keeps every chunk message within 512 bytes.
    pub const MAX_BYTES: usize = 416;

    /// `bytes` to send, or `None` if there are more than [`Data::MAX_BYTES`].
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        (bytes.len() <= Self::MAX_BYTES).then_some(Self {
            bytes,
            is_packed: false,
        })
    }

    /// How many bytes there are.
    pub fn len(&self) -> usize {
        self.bytes.len()
            - if self.is_packed {
                self.bytes.len().div_ceil(8)
            } else {
                0
            }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The bytes, in order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<'a> {
        let Self { bytes, is_packed } = *self;
        (0..self.len()).map(move |index| {
            if !is_packed {
                return bytes[index];
            }
            let (group, place) = (&bytes[index / 7 * 8..], index % 7);
            group[1 + place] | (group[0] >> place) << 7
        })
    }

    /// Copies the bytes to the front of `buffer`, and returns that part of it.
    pub fn unpack<'b>(&self, buffer: &'b mut [u8; Data::MAX_BYTES]) -> &'b [u8] {
        buffer
            .iter_mut()
            .zip(self.iter())
            .for_each(|(room, byte)| *room = byte);
        &buffer[..self.len()]
    }

    fn from_packed(bytes: &'a [u8]) -> Result<Self, Error> {
        let data = Self {
            bytes,
            is_packed: true,
        };
        match bytes.chunks(8).next_back() {
            Some([tops, rest @ ..]) if rest.is_empty() || tops >> rest.len() != 0 => {
                Err(Error::Invalid("packing"))
            }
            _ if data.len() > Self::MAX_BYTES => Err(Error::TooLong),
            _ => Ok(data),
        }
    }
}

impl PartialEq for Data<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Data<'_> {}

/// A last field, which runs to the end of the message.
impl<'a> Field<'a> for Data<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        Self::from_packed(reader.take(reader.rest().len())?)
    }

    fn write(&self, sink: &mut dyn Sink) {
        match self.is_packed {
            true => sink.put(self.bytes),
            false => pack(self.bytes, sink),
        }
    }
}

fn pack(bytes: &[u8], sink: &mut dyn Sink) {
    for group in bytes.chunks(7) {
        let mut packed = [0; 8];
        for (place, byte) in group.iter().enumerate() {
            packed[0] |= byte >> 7 << place;
            packed[1 + place] = byte & 0x7F;
        }
        sink.put(&packed[..=group.len()]);
    }
}

/// The name of a patch, model or IR.
pub type Name = Text<48>;

/// Why a message was refused, for a person to read.
pub type Explanation = Text<127>;

/// UTF-8 text of at most `N` bytes, held in place. It dereferences to `str`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Text<const N: usize> {
    /// Zero from `length` on.
    bytes: [u8; N],
    length: u8,
}

impl<const N: usize> Text<N> {
    /// No text.
    pub const EMPTY: Self = {
        assert!(N < 0x80, "the length is sent in one data byte");
        Self {
            bytes: [0; N],
            length: 0,
        }
    };
    /// The most bytes of UTF-8 that fit.
    pub const MAX_BYTES: usize = N;

    /// `text`, or `None` if it is too long.
    pub fn new(text: &str) -> Option<Self> {
        (text.len() <= N).then(|| Self::truncated(text))
    }

    /// As many whole characters of `text` as fit.
    pub fn truncated(text: &str) -> Self {
        let mut result = Self::EMPTY;
        result.append(text);
        result
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        str::from_utf8(self.used()).unwrap_or_default()
    }

    fn used(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    /// Appends what fits, and says whether that was everything.
    fn append(&mut self, text: &str) -> bool {
        let room = &mut self.bytes[self.length.into()..];
        let count = text.floor_char_boundary(room.len());
        room[..count].copy_from_slice(&text.as_bytes()[..count]);
        self.length += count as u8;
        count == text.len()
    }
}

impl<const N: usize> Default for Text<N> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const N: usize> Deref for Text<N> {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

/// Appends what fits, and fails if that was not everything.
impl<const N: usize> fmt::Write for Text<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.append(text).then_some(()).ok_or(fmt::Error)
    }
}

impl<const N: usize> fmt::Display for Text<N> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self)
    }
}

impl<const N: usize> fmt::Debug for Text<N> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), out)
    }
}

/// The length before packing, then the packed bytes.
impl<const N: usize> Field<'_> for Text<N> {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        let mut text = Self {
            length: reader.byte()?,
            ..Self::EMPTY
        };
        let length = usize::from(text.length);
        let room = text
            .bytes
            .get_mut(..length)
            .ok_or(Error::Invalid("length of text"))?;
        let data = Data::from_packed(reader.take(length + length.div_ceil(7))?)?;
        room.iter_mut()
            .zip(data.iter())
            .for_each(|(room, byte)| *room = byte);
        str::from_utf8(room).map_err(|_| Error::Invalid("text"))?;
        Ok(text)
    }

    fn write(&self, sink: &mut dyn Sink) {
        self.length.write(sink);
        pack(self.used(), sink);
    }
}
