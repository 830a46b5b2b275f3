//! The payload of EFFECT_META. Its text is ASCII, of at most 127 characters.

use core::iter::repeat;

use super::field::{Field, read_ascii, record, write_ascii, write_counted};
use super::frame::enclose;
use super::{Code, List, Q16, Sender};
use crate::{Error, Reader, Sink};

const SHORT_NAME_LENGTH: usize = 3;
const HAS_RANGE: u8 = 0x01;
const HAS_OPTIONS: u8 = 0x02;

/// A decoded EFFECT_META.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EffectMeta<'a> {
    /// The effect.
    pub info: EffectInfo<'a>,
    /// Its knobs.
    pub knobs: List<'a, KnobInfo<'a, List<'a, Choice<'a>>>>,
}

/// What EFFECT_META says of the effect as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EffectInfo<'a> {
    /// The type id.
    pub effect: u8,
    /// The full name.
    pub name: &'a str,
    /// Three characters. It is cut, or filled up with spaces.
    pub short_name: &'a str,
    /// What the effect does.
    pub description: &'a str,
    /// `None` in dialect A, and flags such as [`EffectInfo::TAKES_OVER`] in dialect B.
    pub flags: Option<u8>,
}

impl EffectInfo<'_> {
    /// The effect takes over the pedal, as the tuner does.
    pub const TAKES_OVER: u8 = 0x01;

    fn write(&self, sink: &mut dyn Sink) {
        self.effect.write(sink);
        self.name.write(sink);
        for character in self
            .short_name
            .chars()
            .chain(repeat(' '))
            .take(SHORT_NAME_LENGTH)
        {
            write_ascii(character, sink);
        }
        self.description.write(sink);
        self.flags.write(sink);
    }
}

/// One knob. `Options` is any iterator of [`Choice`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KnobInfo<'a, Options> {
    /// The id that SET_PARAM uses.
    pub id: u8,
    /// 0 a number, 1 a choice, 2 a file.
    pub kind: u8,
    /// 0x04 shows the value on the slot's face, and 0x08 makes it read-only (dialect B).
    /// The two lowest bits are left out here, since `range` and `options` decide them.
    pub flags: u8,
    /// The label.
    pub name: &'a str,
    /// What the knob does.
    pub description: &'a str,
    /// Shown before the value.
    pub prefix: &'a str,
    /// Shown after the value.
    pub suffix: &'a str,
    /// The values at the two ends.
    pub range: Option<KnobRange>,
    /// The named positions.
    pub options: Option<Options>,
}

record! {
    /// A knob's range, in its own unit.
    KnobRange {
        /// At 0.
        min: Q16,
        /// At 127.
        max: Q16,
        /// The step that an editor should offer.
        step: Q16,
    }
}

record! {
    /// A named position of a knob.
    Choice<'a> {
        /// The value to send.
        value: u8,
        /// The label.
        name: &'a str,
    }
}

/// Writes an EFFECT_META. It is in dialect B if `info` has flags.
pub fn encode_effect_meta<'a, Options: IntoIterator<Item = Choice<'a>, IntoIter: Clone>>(
    sender: Sender,
    info: &EffectInfo<'_>,
    knobs: impl IntoIterator<Item = KnobInfo<'a, Options>, IntoIter: Clone>,
    sink: &mut impl Sink,
) {
    enclose(sender, Code::EFFECT_META, sink, |sink| {
        Code::EFFECT_META.write(sink);
        info.write(sink);
        write_counted(knobs.into_iter(), sink, write_knob);
    });
}

fn write_knob<'a>(
    knob: KnobInfo<'a, impl IntoIterator<Item = Choice<'a>, IntoIter: Clone>>,
    sink: &mut dyn Sink,
) {
    let flags = knob.flags & !(HAS_RANGE | HAS_OPTIONS)
        | knob.range.map_or(0, |_| HAS_RANGE)
        | knob.options.as_ref().map_or(0, |_| HAS_OPTIONS);
    [knob.id, knob.kind, flags].write(sink);
    [knob.name, knob.description, knob.prefix, knob.suffix].write(sink);
    knob.range.write(sink);
    if let Some(options) = knob.options {
        write_counted(options.into_iter(), sink, |choice, sink| choice.write(sink));
    }
}

impl<'a> Field<'a> for KnobInfo<'a, List<'a, Choice<'a>>> {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let [id, kind, flags] = reader.array()?;
        let [name, description, prefix, suffix] = Field::read(reader)?;
        let range = (flags & HAS_RANGE != 0)
            .then(|| Field::read(reader))
            .transpose()?;
        let options = (flags & HAS_OPTIONS != 0)
            .then(|| Field::read(reader))
            .transpose()?;
        let flags = flags & !(HAS_RANGE | HAS_OPTIONS);
        Ok(Self {
            id,
            kind,
            flags,
            name,
            description,
            prefix,
            suffix,
            range,
            options,
        })
    }

    fn write(&self, sink: &mut dyn Sink) {
        write_knob(*self, sink);
    }
}

impl<'a> Field<'a> for EffectMeta<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let mut info = EffectInfo {
            effect: reader.byte()?,
            name: Field::read(reader)?,
            short_name: read_ascii(reader, SHORT_NAME_LENGTH)?,
            description: Field::read(reader)?,
            flags: None,
        };
        // Nothing marks the dialect. It is the one under which the knobs end with the message.
        let rest = reader.take(reader.rest().len())?;
        let knobs = read_whole(rest).or_else(|as_dialect_a| {
            let (flags, rest) = rest.split_first().ok_or(as_dialect_a)?;
            info.flags = Some(*flags);
            read_whole(rest)
        })?;
        Ok(Self { info, knobs })
    }

    fn write(&self, sink: &mut dyn Sink) {
        self.info.write(sink);
        self.knobs.write(sink);
    }
}

fn read_whole<'a, T: Field<'a>>(bytes: &'a [u8]) -> Result<T, Error> {
    let mut reader = Reader::new(bytes);
    let value = T::read(&mut reader)?;
    reader.end().map(|()| value)
}
