//! The payloads of the replies.

use heapless::{String, Vec};

use super::Kind;
use crate::wire::{put, septets};
use crate::{Error, Reader, Sink};

/// ASCII text of up to 32 characters.
pub type Name = String<32>;

/// What a name in block 6 has after its 32nd character. Its length is one data byte.
pub type RestOfName = String<95>;

/// Notes or controller numbers. The count is one data byte, so 127 is the most.
pub type Numbers = Vec<u8, 127>;

/// The most text that one piece of a descriptor holds.
pub const CHUNK_LEN: usize = 200;

/// Block 1 of version 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Identity {
    /// The block's version, 1. Hosts accept any.
    pub version: u8,
    /// Unique to the unit. Version 1 hosts lose bit 31.
    pub id: u32,
    /// Without its padding. It ends at the first NUL, if it holds one.
    pub name: Name,
    /// Major, minor and patch.
    pub firmware: [u8; 3],
    /// Which blocks the device answers: a sum of this type's constants.
    pub features: u32,
}

impl Identity {
    /// The feature of answering block 5.
    pub const INSTRUMENTS: u32 = 0x08;
    /// The feature of answering block 6.
    pub const CAPABILITIES: u32 = 0x10;
    /// The feature of answering block 7.
    pub const STRINGS: u32 = 0x20;

    pub(super) fn read(input: &mut Reader) -> Result<Self, Error> {
        Ok(Self {
            version: input.byte()?,
            id: input.number(5)?,
            name: text(without_padding(input.take(32)?), "name")?,
            firmware: input.array()?,
            features: input.number(5)?,
        })
    }

    pub(super) fn write(&self, out: &mut impl Sink) {
        put(out, &[self.version]);
        put(out, &septets::<5>(self.id));
        put(out, self.name.as_bytes());
        put(out, &[0; 32][self.name.len()..]);
        put(out, &self.firmware);
        put(out, &septets::<5>(self.features));
    }
}

/// Block 1 of version 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handshake {
    /// Unique to the unit.
    pub id: u32,
    /// Major, minor and patch.
    pub firmware: [u8; 3],
    /// The descriptor's length in bytes, 21 bits; 0 if there is none.
    pub descriptor_size: u32,
    /// Changes whenever the descriptor does.
    pub revision: u32,
    /// Bit 0: the descriptor is also served by HTTP. Bit 1: the device sends change notices.
    pub flags: u8,
}

impl Handshake {
    /// The payload's length, which tells a handshake from an identity.
    pub(super) const LEN: usize = 18;

    pub(super) fn read(input: &mut Reader) -> Result<Self, Error> {
        if input.byte()? != 2 {
            return Err(Error::Invalid("protocol version"));
        }
        Ok(Self {
            id: input.number(5)?,
            firmware: input.array()?,
            descriptor_size: input.number(3)?,
            revision: input.number(5)?,
            flags: input.byte()?,
        })
    }

    pub(super) fn write(&self, out: &mut impl Sink) {
        put(out, &[2]);
        put(out, &septets::<5>(self.id));
        put(out, &self.firmware);
        put(out, &septets::<3>(self.descriptor_size));
        put(out, &septets::<5>(self.revision));
        put(out, &[self.flags]);
    }
}

/// One instrument in block 5.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// 0 to 15.
    pub channel: u8,
    /// The General MIDI program. 127 also stands for none.
    pub program: u8,
    /// The family.
    pub kind: Kind,
}

/// Block 5.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instruments {
    /// The block's version, 1.
    pub version: u8,
    /// One to a channel.
    pub instruments: Vec<Entry, 16>,
}

impl Instruments {
    pub(super) fn read(input: &mut Reader) -> Result<Self, Error> {
        let [version, count] = input.array()?;
        let mut instruments = Vec::new();
        for _ in 0..count {
            let [channel, program, kind] = input.array()?;
            let entry = Entry {
                channel,
                program,
                kind: kind.into(),
            };
            let full = |_| Error::Invalid("number of instruments");
            instruments.push(entry).map_err(full)?;
        }
        Ok(Self {
            version,
            instruments,
        })
    }

    pub(super) fn write(&self, out: &mut impl Sink) {
        put(out, &[self.version, self.instruments.len() as u8]);
        for entry in &self.instruments {
            put(out, &[entry.channel, entry.program, entry.kind.into()]);
        }
    }
}

/// Block 6.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capabilities {
    /// The block's version, 1.
    pub version: u8,
    /// 0 to 15.
    pub channel: u8,
    /// The General MIDI program. 127 also stands for none.
    pub program: u8,
    /// The family.
    pub kind: Kind,
    /// See [`Kind::subtype_name`].
    pub subtype: u8,
    /// Whether only `notes` can be played, rather than the whole range.
    pub discrete: bool,
    /// The lowest note.
    pub lowest: u8,
    /// The highest note.
    pub highest: u8,
    /// How many notes can sound at once.
    pub polyphony: u8,
    /// The playable notes, if `discrete`.
    pub notes: Numbers,
    /// The Control Changes that the instrument obeys.
    pub controllers: Numbers,
    /// The instrument's name.
    pub name: Name,
}

/// An unnamed instrument of no family on channel 0 that plays every note and obeys no controller.
impl Default for Capabilities {
    fn default() -> Self {
        Self {
            version: 1,
            channel: 0,
            program: 127,
            kind: Kind::Unknown,
            subtype: 0,
            discrete: false,
            lowest: 0,
            highest: 127,
            polyphony: 127,
            notes: Numbers::new(),
            controllers: Numbers::new(),
            name: Name::new(),
        }
    }
}

impl Capabilities {
    pub(super) fn read(input: &mut Reader) -> Result<(Self, RestOfName), Error> {
        let mut block = Self {
            version: input.byte()?,
            channel: input.byte()?,
            program: input.byte()?,
            kind: input.byte()?.into(),
            subtype: input.byte()?,
            discrete: input.byte()? != 0,
            lowest: input.byte()?,
            highest: input.byte()?,
            polyphony: input.byte()?,
            notes: list(counted(input)?, "number of notes")?,
            controllers: list(counted(input)?, "number of controllers")?,
            name: Name::new(),
        };
        let name = counted(input)?;
        let (start, rest) = name.split_at(name.len().min(block.name.capacity()));
        block.name = text(start, "name")?;
        Ok((block, text(rest, "name")?))
    }

    pub(super) fn write(&self, rest_of_name: &str, out: &mut impl Sink) {
        put(out, &[self.version, self.channel, self.program]);
        put(out, &[self.kind.into(), self.subtype, self.discrete.into()]);
        put(out, &[self.lowest, self.highest, self.polyphony]);
        for list in [&self.notes, &self.controllers] {
            put(out, &[list.len() as u8]);
            put(out, list);
        }
        put(out, &[(self.name.len() + rest_of_name.len()) as u8]);
        put(out, self.name.as_bytes());
        put(out, rest_of_name.as_bytes());
    }
}

pub(super) fn text<const N: usize>(bytes: &[u8], field: &'static str) -> Result<String<N>, Error> {
    String::from_utf8(list(bytes, field)?).map_err(|_| Error::Invalid(field))
}

pub(super) fn list<const N: usize>(bytes: &[u8], field: &'static str) -> Result<Vec<u8, N>, Error> {
    Vec::from_slice(bytes).map_err(|_| Error::Invalid(field))
}

fn counted<'a>(input: &mut Reader<'a>) -> Result<&'a [u8], Error> {
    let count = input.byte()?;
    input.take(count.into())
}

fn without_padding(name: &[u8]) -> &[u8] {
    let last = name.iter().rposition(|byte| *byte != 0);
    &name[..last.map_or(0, |last| last + 1)]
}
