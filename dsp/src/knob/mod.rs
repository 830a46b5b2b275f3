//! Knobs: their positions, and the laws that turn a position into a value with a unit.

mod text;

pub use text::{BadValue, Shown};

use crate::AssetKind;

/// Where a knob stands, in 14 bits. The 7-bit wire value `v` is `129·v`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(u16);

impl Position {
    /// Fully down.
    pub const MIN: Self = Self(0);
    /// Fully up.
    pub const MAX: Self = Self(16_383);

    /// From 14 bits. More is fully up.
    pub const fn from_fine(fine: u16) -> Self {
        if fine < Self::MAX.0 {
            Self(fine)
        } else {
            Self::MAX
        }
    }

    /// From 7 bits. More is fully up.
    pub const fn from_wire(wire: u8) -> Self {
        Self::from_fine(wire as u16 * 129)
    }

    /// The nearest to a share of the travel, from 0 to 1. NaN is fully down.
    pub const fn from_share(share: f64) -> Self {
        Self::from_fine((share * Self::MAX.0 as f64 + 0.5) as u16)
    }

    /// All 14 bits.
    pub const fn fine(self) -> u16 {
        self.0
    }

    /// The nearest 7-bit value.
    pub const fn wire(self) -> u8 {
        ((self.0 + 64) / 129) as u8
    }

    /// Whether 7 bits hold it exactly.
    pub const fn is_wire(self) -> bool {
        self.0.is_multiple_of(129)
    }

    /// The share of the travel, from 0 to 1.
    pub const fn share(self) -> f32 {
        self.0 as f32 / Self::MAX.0 as f32
    }
}

/// What a knob's value is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unit {
    None,
    Percent,
    Milliseconds,
    Seconds,
    Decibels,
    Hertz,
    Ratio,
    Semitones,
    Cents,
}

/// How a position becomes a value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Law {
    /// Equal steps, from the first value to the second.
    Linear(f32, f32),
    /// Equal ratios, from the first value to the second.
    Exponential(f32, f32),
    /// One of these, spread evenly over the travel.
    Choice(&'static [&'static str]),
    /// One of `options`. Stock editors send these lists in two ways, so the wire values 0 to 2 are
    /// an index, and above them each of `starts` is the wire value at which the next option begins.
    #[allow(missing_docs)]
    IndexOrBand {
        options: &'static [&'static str],
        starts: &'static [u8],
    },
    /// The wire value is an index in a library.
    Library(AssetKind),
}

/// One row of an effect's table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Knob {
    /// As shown to people, in ASCII.
    pub name: &'static str,
    /// The name in a patch file.
    pub key: &'static str,
    /// One line of ASCII, at most 80 characters.
    pub about: &'static str,
    /// How a position becomes a value.
    pub law: Law,
    /// The unit of the value.
    pub unit: Unit,
    /// Where it stands when its effect is chosen.
    pub default: Position,
    /// The wire values 0 and 1 switch its job off.
    pub has_off: bool,
    /// It stays out of a dump until it is set.
    pub optional: bool,
    /// Its value is rounded to a whole number, so that 7 bits can say each exactly.
    pub whole: bool,
    /// The option that a footswitch steps to from the last one.
    pub repeats_from: u8,
}

impl Knob {
    /// A knob whose default is the wire value `default`.
    pub const fn new(
        name: &'static str,
        key: &'static str,
        law: Law,
        unit: Unit,
        default: u8,
    ) -> Self {
        Self {
            name,
            key,
            about: "",
            law,
            unit,
            default: Position::from_wire(default),
            has_off: false,
            optional: false,
            whole: false,
            repeats_from: 0,
        }
    }

    /// A knob that reads in percent of its travel.
    pub const fn percent(name: &'static str, key: &'static str, default: u8) -> Self {
        Self::new(name, key, Law::Linear(0.0, 100.0), Unit::Percent, default)
    }

    /// The usual blend of an effect with its input.
    pub(crate) const fn mix(default: u8) -> Self {
        Self::percent("Mix", "mix", default).about("From only the input to only the effect")
    }

    /// A knob with equal steps across `range`.
    pub const fn linear(
        name: &'static str,
        key: &'static str,
        range: (f32, f32, Unit),
        default: u8,
    ) -> Self {
        Self::new(name, key, Law::Linear(range.0, range.1), range.2, default)
    }

    /// A knob with equal ratios across `range`.
    pub const fn exponential(
        name: &'static str,
        key: &'static str,
        range: (f32, f32, Unit),
        default: u8,
    ) -> Self {
        Self::new(
            name,
            key,
            Law::Exponential(range.0, range.1),
            range.2,
            default,
        )
    }

    /// A knob that chooses one of `options`.
    pub const fn list(
        name: &'static str,
        key: &'static str,
        options: &'static [&'static str],
        default: u8,
    ) -> Self {
        Self::new(name, key, Law::Choice(options), Unit::None, default)
    }

    /// A knob that is off or on.
    pub const fn switch(name: &'static str, key: &'static str, on: bool) -> Self {
        let default = if on { 127 } else { 0 };
        Self::new(name, key, Law::Choice(&["Off", "On"]), Unit::None, default)
    }

    /// Sets [`about`](Self#structfield.about).
    pub const fn about(self, about: &'static str) -> Self {
        Self { about, ..self }
    }

    /// Sets [`has_off`](Self#structfield.has_off).
    pub const fn with_off(self) -> Self {
        Self {
            has_off: true,
            ..self
        }
    }

    /// Sets [`optional`](Self#structfield.optional).
    pub const fn optional(self) -> Self {
        Self {
            optional: true,
            ..self
        }
    }

    /// The option that a footswitch steps to from `position`, if the knob is a list.
    pub fn step(&self, position: Position) -> Option<Position> {
        let last = self.options().len().checked_sub(1)?;
        Some(self.position_of_choice(match self.choice(position) {
            choice if choice < last => choice + 1,
            _ => self.repeats_from.into(),
        }))
    }

    /// The value in the knob's unit. For a list it is the index.
    pub fn value(&self, position: Position) -> f32 {
        match self.law {
            Law::Linear(from, to) if self.whole => {
                libm::roundf(from + (to - from) * position.share())
            }
            Law::Linear(from, to) => from + (to - from) * position.share(),
            Law::Exponential(from, to) => from * libm::powf(to / from, position.share()),
            _ => self.choice(position) as f32,
        }
    }

    /// The lowest and the highest value.
    pub fn range(&self) -> (f32, f32) {
        match self.law {
            Law::Linear(from, to) | Law::Exponential(from, to) if from < to => (from, to),
            Law::Linear(from, to) | Law::Exponential(from, to) => (to, from),
            _ => (0.0, self.value(Position::MAX)),
        }
    }

    /// The position nearest to `value`, if that is in range.
    pub fn position(&self, value: f64) -> Option<Position> {
        let value = if self.whole {
            libm::round(value)
        } else {
            value
        };
        let share = match self.law {
            Law::Linear(from, to) => (value - f64::from(from)) / f64::from(to - from),
            Law::Exponential(from, to) => {
                libm::log(value / f64::from(from)) / libm::log(f64::from(to / from))
            }
            _ => {
                let index = value as usize;
                let listed = index as f64 == value && value <= self.range().1.into();
                return listed.then(|| self.position_of_choice(index));
            }
        };
        // The ends of a range are not exact in binary.
        let in_range = (-1e-6..=1.0 + 1e-6).contains(&share);
        let position = Position::from_share(share);
        in_range.then(|| match self.is_off(position) {
            true => Position::from_fine(Position::from_wire(2).fine() - 64),
            false if self.whole => Position::from_wire(position.wire()),
            false => position,
        })
    }

    /// Whether the knob's job is switched off at `position`.
    pub fn is_off(&self, position: Position) -> bool {
        self.has_off && position.wire() <= 1
    }

    /// The names in the knob's list. A library's are not known here.
    pub fn options(&self) -> &'static [&'static str] {
        match self.law {
            Law::Choice(options) | Law::IndexOrBand { options, .. } => options,
            _ => &[],
        }
    }

    /// The index chosen in a list or library.
    pub fn choice(&self, position: Position) -> usize {
        let wire = position.wire();
        match self.law {
            Law::Choice(_) => self.spread_choice(position),
            Law::IndexOrBand { starts, .. } if wire <= 2 => usize::from(wire).min(starts.len()),
            Law::IndexOrBand { starts, .. } => starts.partition_point(|&start| start <= wire),
            _ => wire.into(),
        }
    }

    /// The position that every pedal and editor reads as entry `index` of a list or library.
    pub fn position_of_choice(&self, index: usize) -> Position {
        let wire = match self.options().len() {
            0 | 1 => index,
            count => (index.min(count) * 127 + (count - 1) / 2) / (count - 1),
        };
        Position::from_wire(wire.min(127) as u8)
    }

    /// Where the knob lands when a continuous control, such as a CV, moves it to `position`.
    pub fn snap(&self, position: Position) -> Position {
        match self.law {
            Law::Linear(..) | Law::Exponential(..) => position,
            Law::Library(_) => Position::from_wire(position.wire()),
            _ => self.position_of_choice(self.spread_choice(position)),
        }
    }

    fn spread_choice(&self, position: Position) -> usize {
        let (last, full) = (self.options().len() - 1, usize::from(Position::MAX.0));
        (usize::from(position.0) * last + full / 2) / full
    }
}
