//! One value in a program or in the global settings.

use core::fmt;
use core::ops::RangeInclusive;

use super::layout::{self, NO_NUMBER, Row};
use crate::Error;

/// What a field's values mean, and how they are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// From the first number to the second.
    Plain(u8, u8),
    /// The same in two bytes, the high one first.
    Wide(u16, u16),
    /// The same in two's complement.
    Signed(i8, i8),
    /// So far to either side of 0, which is stored as 64.
    Centred(u8),
    /// 0 for off and 1 for on.
    Flag,
    /// An index in these names.
    Choice(&'static [&'static str]),
}

/// A part of the synth's memory that has a table of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// What a whole program shares: mode, effects and arpeggiator.
    Common,
    /// The first voice.
    Timbre1,
    /// The second voice, heard in split and layer modes.
    Timbre2,
    /// What takes the place of both in vocoder mode.
    Vocoder,
    /// The global settings, which belong to no program.
    Global,
}

impl Section {
    /// The sections that a program can have.
    pub const OF_PROGRAM: [Self; 4] = [Self::Common, Self::Timbre1, Self::Timbre2, Self::Vocoder];

    /// What comes before the dot in the names of its fields, if anything does.
    pub fn key(self) -> Option<&'static str> {
        match self {
            Self::Common | Self::Global => None,
            Self::Timbre1 => Some("timbre1"),
            Self::Timbre2 => Some("timbre2"),
            Self::Vocoder => Some("vocoder"),
        }
    }

    /// Its fields in order. The items of a list follow one another.
    pub fn fields(self) -> impl Iterator<Item = Field> + Clone {
        let rows = match self {
            Self::Common => layout::COMMON,
            Self::Timbre1 | Self::Timbre2 => layout::TIMBRE,
            Self::Vocoder => layout::VOCODER,
            Self::Global => layout::GLOBAL,
        };
        let section = self;
        rows.iter()
            .flat_map(move |row| (0..row.count).map(move |item| Field { section, row, item }))
    }

    /// What is added to the offset and to the parameter number of each row.
    fn bases(self) -> (usize, u16) {
        match self {
            Self::Common | Self::Global => (0, 0),
            Self::Timbre1 => (38, 0x40),
            Self::Timbre2 => (146, 0xD0),
            Self::Vocoder => (38, 0x160),
        }
    }
}

/// One value. It prints as its name, such as `tempo`, `timbre1.cutoff` or `vocoder.band_pans.16`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    section: Section,
    row: &'static Row,
    item: u8,
}

impl Field {
    /// Every field that a program can have.
    pub fn of_program() -> impl Iterator<Item = Self> + Clone {
        Section::OF_PROGRAM.into_iter().flat_map(Section::fields)
    }

    /// The field of a program that prints as `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::of_program().find(|field| field.is_named(name))
    }

    /// The field that a parameter change with this number sets.
    pub fn numbered(number: u16) -> Option<Self> {
        Self::of_program().find(|field| field.number() == Some(number))
    }

    fn is_named(self, name: &str) -> bool {
        let mut words = name.split('.');
        self.section
            .key()
            .is_none_or(|key| words.next() == Some(key))
            && words.next() == Some(self.row.key)
            && words.next().map(|item| item.parse().ok()) == self.item().map(|it| Some(it + 1))
            && words.next().is_none()
    }

    /// The part that it lies in.
    pub fn section(self) -> Section {
        self.section
    }

    /// Its name within its section. The items of a list share one.
    pub fn key(self) -> &'static str {
        self.row.key
    }

    /// Its place in its list, from 0, if it is in one.
    pub fn item(self) -> Option<u8> {
        (self.row.count > 1).then_some(self.item)
    }

    /// What its values mean.
    pub fn kind(self) -> Kind {
        self.row.kind
    }

    /// The values that the synth allows.
    pub fn range(self) -> RangeInclusive<i32> {
        match self.row.kind {
            Kind::Plain(least, most) => least.into()..=most.into(),
            Kind::Wide(least, most) => least.into()..=most.into(),
            Kind::Signed(least, most) => least.into()..=most.into(),
            Kind::Centred(reach) => -i32::from(reach)..=reach.into(),
            Kind::Flag => 0..=1,
            Kind::Choice(names) => 0..=names.len() as i32 - 1,
        }
    }

    /// The values that its bits can hold. A damaged program may have any of them.
    pub fn capacity(self) -> RangeInclusive<i32> {
        match self.row.kind {
            Kind::Wide(..) => 0..=0xFFFF,
            Kind::Signed(..) => -128..=127,
            Kind::Centred(_) => -64..=191,
            _ => 0..=(self.row.mask >> self.shift()).into(),
        }
    }

    /// The name of `value`, if the field is a choice and has one for it.
    pub fn name_of(self, value: i32) -> Option<&'static str> {
        match self.row.kind {
            Kind::Choice(names) => names.get(usize::try_from(value).ok()?).copied(),
            _ => None,
        }
    }

    /// Its number in a parameter change. The global settings have none.
    pub fn number(self) -> Option<u16> {
        let number = u16::from(self.row.number) + u16::from(self.item);
        (self.row.number != NO_NUMBER).then_some(self.section.bases().1 + number)
    }

    /// Its value in `memory`, which is a whole program or all the global settings.
    pub fn read(self, memory: &[u8]) -> i32 {
        let byte = memory[self.offset()];
        match self.row.kind {
            Kind::Wide(..) => u16::from_be_bytes([byte, memory[self.offset() + 1]]).into(),
            Kind::Signed(..) => (byte as i8).into(),
            Kind::Centred(_) => i32::from(byte) - 64,
            _ => ((byte & self.row.mask) >> self.shift()).into(),
        }
    }

    /// The reverse of [`read`](Self::read), for any value within its [`capacity`](Self::capacity).
    pub fn write(self, memory: &mut [u8], value: i32) -> Result<(), Error> {
        if !self.capacity().contains(&value) {
            return Err(Error::Invalid(self.row.key));
        }
        let (offset, mask) = (self.offset(), self.row.mask);
        match self.row.kind {
            Kind::Wide(..) => memory[offset..][..2].copy_from_slice(&(value as u16).to_be_bytes()),
            Kind::Centred(_) => memory[offset] = (value + 64) as u8,
            _ => memory[offset] = memory[offset] & !mask | (value as u8) << self.shift(),
        }
        Ok(())
    }

    /// Clears its bits in `memory`.
    pub fn erase(self, memory: &mut [u8]) {
        let len = 1 + usize::from(matches!(self.row.kind, Kind::Wide(..)));
        for byte in &mut memory[self.offset()..][..len] {
            *byte &= !self.row.mask;
        }
    }

    fn offset(self) -> usize {
        self.section.bases().0 + usize::from(self.row.offset) + usize::from(self.item)
    }

    fn shift(self) -> u32 {
        self.row.mask.trailing_zeros()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(section) = self.section.key() {
            write!(out, "{section}.")?;
        }
        out.write_str(self.row.key)?;
        self.item()
            .map_or(Ok(()), |item| write!(out, ".{}", item + 1))
    }
}
