//! Messages that are applied as one: a version, then records of length, code and payload.

use super::field::Field;
use super::{Code, MAX_MESSAGE_BYTES, Message};
use crate::wire::septets;
use crate::{Error, Reader, Sink, SliceSink};

const VERSION: u8 = 1;
const LENGTH_BYTES: usize = 2;

/// A checked list of messages. It is also the stored form of a patch and of a device's set-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bundle<'a>(&'a [u8]);

impl<'a> Bundle<'a> {
    /// The most that keeps every message with a bundle within [`MAX_MESSAGE_BYTES`].
    pub const MAX_BYTES: usize = MAX_MESSAGE_BYTES - 8;
    /// A bundle with no records.
    pub const EMPTY: Bundle<'static> = Bundle(&[VERSION]);

    /// Checks every record of what [`Bundle::as_bytes`] gave.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut reader = Reader::new(bytes);
        match reader.byte()? {
            VERSION if bytes.len() > Self::MAX_BYTES => return Err(Error::TooLong),
            VERSION if bytes.is_ascii() => {}
            VERSION => return Err(Error::Invalid("data byte")),
            0 | 0x80.. => return Err(Error::Invalid("bundle version")),
            newer => return Err(Error::NewerVersion(newer)),
        }
        while !reader.rest().is_empty() {
            read_record(&mut reader)?;
        }
        Ok(Self(bytes))
    }

    /// The bytes to store. Each has its top bit clear.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.0
    }

    /// Whether there are no records.
    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// The messages, in order.
    pub fn records(&self) -> impl Iterator<Item = Message<'a>> + Clone + use<'a> {
        let mut reader = Reader::new(&self.0[1..]);
        core::iter::from_fn(move || read_record(&mut reader).ok())
    }
}

/// A last field, which runs to the end of the message.
impl<'a> Field<'a> for Bundle<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        Self::parse(reader.take(reader.rest().len())?)
    }

    fn write(&self, sink: &mut dyn Sink) {
        sink.put(self.0);
    }
}

fn read_record<'a>(reader: &mut Reader<'a>) -> Result<Message<'a>, Error> {
    let length = u16::read(reader)?;
    let mut record = Reader::new(reader.take(length.into())?);
    let code = Code::read(&mut record)?;
    refuse_nesting(code)?;
    let message = Message::read_payload(code, &mut record)?;
    record.end().map(|()| message)
}

fn refuse_nesting(code: Code) -> Result<(), Error> {
    match code {
        Code::BUNDLE
        | Code::SETUP
        | Code::FULL_PATCH
        | Code::LOAD_FULL_PATCH
        | Code::PRESET_DATA
        | Code::WRITE_PRESET => Err(Error::Invalid("bundle within a bundle")),
        _ => Ok(()),
    }
}

/// Builds a [`Bundle`] in borrowed memory. The first fault is kept for [`BundleWriter::finish`].
#[derive(Debug)]
pub struct BundleWriter<'a> {
    buffer: &'a mut [u8],
    length: Result<usize, Error>,
}

impl<'a> BundleWriter<'a> {
    /// Starts a bundle at the front of `buffer`. It uses at most [`Bundle::MAX_BYTES`].
    pub fn new(buffer: &'a mut [u8]) -> Self {
        let room = buffer.len().min(Bundle::MAX_BYTES);
        let length = buffer.first_mut().ok_or(Error::TooLong).map(|first| {
            *first = VERSION;
            1
        });
        Self {
            buffer: &mut buffer[..room],
            length,
        }
    }

    /// Appends `message`.
    pub fn push(&mut self, message: &Message<'_>) {
        self.length = self.length.and_then(|start| {
            refuse_nesting(message.code())?;
            let (prefix, room) = self.buffer[start..]
                .split_first_chunk_mut::<LENGTH_BYTES>()
                .ok_or(Error::TooLong)?;
            let mut sink = SliceSink::new(room);
            message.write_record(&mut sink);
            let length = sink.finish().ok_or(Error::TooLong)?.len();
            *prefix = septets(length as u32);
            Ok(start + LENGTH_BYTES + length)
        });
    }

    /// The bundle, unless a message did not fit or carried a bundle itself.
    pub fn finish(self) -> Result<Bundle<'a>, Error> {
        Ok(Bundle(&self.buffer[..self.length?]))
    }
}
