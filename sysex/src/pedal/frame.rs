//! What surrounds a payload: the maker, the sender and the code.

use super::Message;
use super::field::Field;
use crate::{Error, Reader, Sink, SliceSink};

const START: [u8; 2] = [0xF0, 0x7D];
/// Older editors send these codes where the sender belongs, so no sender has such an id.
const SENDERLESS: [u8; 5] = [0x12, 0x20, 0x21, 0x22, 0x32];
/// From here on, a byte names a group of codes, and the next byte one of the group.
const FIRST_GROUP: u8 = 0x78;

/// Who sent a message, so that a looped-back one can be ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sender(Option<u8>);

impl Sender {
    /// Id 0.
    pub const UNKNOWN: Self = Self(Some(0));
    /// Id 1: firmware, or anything that stands in for it.
    pub const DEVICE: Self = Self(Some(1));
    /// Id 2: a plugin.
    pub const PLUGIN: Self = Self(Some(2));
    /// Id 3: an app or other controller.
    pub const EDITOR: Self = Self(Some(3));
    /// An older editor's message, with no sender byte. A code that has no such form goes as id 0.
    pub const ABSENT: Self = Self(None);

    /// The sender with `id`, unless that is no data byte or would be read as a code.
    pub fn new(id: u8) -> Option<Self> {
        (id < 0x80 && !SENDERLESS.contains(&id)).then_some(Self(Some(id)))
    }

    /// The byte on the wire, if there is one.
    pub fn id(self) -> Option<u8> {
        self.0
    }
}

/// What kind of message follows: one byte, or two if the first is 0x78 or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code(pub(super) u16);

impl Code {
    /// The code with this number, if the wire can carry it.
    pub fn new(number: u16) -> Option<Self> {
        matches!(
            number.to_be_bytes(),
            [0, 0..FIRST_GROUP] | [FIRST_GROUP..0x80, 0..0x80]
        )
        .then_some(Self(number))
    }

    /// The number, with a group in the upper byte.
    pub fn number(self) -> u16 {
        self.0
    }

    /// The name in upper case, if the code is known.
    pub fn name(self) -> Option<&'static str> {
        Self::ALL
            .iter()
            .find(|(code, _)| *code == self)
            .map(|(_, name)| *name)
    }

    /// Whether a stock pedal knows nothing of this code.
    pub fn is_extension(self) -> bool {
        self.0 >= 0x60
    }

    pub(super) fn first_byte(self) -> u8 {
        match self.0.to_be_bytes() {
            [0, first] | [first, _] => first,
        }
    }

    /// The stock firmware ignores bytes after these commands' fields.
    fn tolerates_padding(self) -> bool {
        matches!(self.0, 0x12 | 0x20..=0x29 | 0x32)
    }
}

impl Field<'_> for Code {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        match reader.byte()? {
            group @ FIRST_GROUP.. => Ok(Self(u16::from_be_bytes([group, reader.byte()?]))),
            single => Ok(Self(single.into())),
        }
    }

    fn write(&self, sink: &mut dyn Sink) {
        match self.0.to_be_bytes() {
            [0, single] => sink.put(&[single]),
            both => sink.put(&both),
        }
    }
}

/// Reads a whole SysEx, from F0 to F7.
///
/// Encoding the result gives the same bytes, but for two things that the stock firmware ignores too:
/// bytes after a short command's fields, and the unused bits of a 32-bit number.
pub fn decode(sysex: &[u8]) -> Result<(Sender, Message<'_>), Error> {
    let (sender, code, mut reader) = open(sysex)?;
    let message = Message::read_payload(code, &mut reader)?;
    if !code.tolerates_padding() {
        reader.end()?;
    }
    Ok((sender, message))
}

/// Reads only the sender and the code, which is enough to route or refuse a message.
pub fn header(sysex: &[u8]) -> Result<(Sender, Code), Error> {
    open(sysex).map(|(sender, code, _)| (sender, code))
}

fn open(sysex: &[u8]) -> Result<(Sender, Code, Reader<'_>), Error> {
    let mut reader = Reader::framed(sysex, &START)?;
    let sender = match reader.rest() {
        // GMBoop has the same maker, and its blocks are codes that the pedal never uses.
        [0, 1..=7 | 0x10 | 0x11, ..] => return Err(Error::OtherDevice),
        [code, ..] if SENDERLESS.contains(code) => Sender::ABSENT,
        _ => Sender(Some(reader.byte()?)),
    };
    Ok((sender, Code::read(&mut reader)?, reader))
}

/// Writes a whole SysEx around what `record` writes, which starts with `code`.
pub(super) fn enclose(
    sender: Sender,
    code: Code,
    sink: &mut dyn Sink,
    record: impl FnOnce(&mut dyn Sink),
) {
    sink.put(&START);
    if sender != Sender::ABSENT || !SENDERLESS.contains(&code.first_byte()) {
        sink.put(&[sender.id().unwrap_or(0)]);
    }
    record(sink);
    sink.put(&[0xF7]);
}

impl Message<'_> {
    /// Writes the whole SysEx, from F0 to F7.
    pub fn encode(&self, sender: Sender, sink: &mut impl Sink) {
        enclose(sender, self.code(), sink, |sink| self.write_record(sink));
    }

    /// Writes the whole SysEx at the front of `buffer` and returns it, or `None` if it does not fit.
    pub fn encode_into<'b>(&self, sender: Sender, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
        let mut sink = SliceSink::new(buffer);
        self.encode(sender, &mut sink);
        sink.finish()
    }
}
