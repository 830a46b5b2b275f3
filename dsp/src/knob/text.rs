//! Knob values as people read and type them.

use core::fmt;

use super::{Knob, Law, Position, Unit};

impl Unit {
    /// What follows a number in this unit.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Percent => "%",
            Self::Milliseconds => "ms",
            Self::Seconds => "s",
            Self::Decibels => "dB",
            Self::Hertz => "Hz",
            Self::Ratio => ":1",
            Self::Semitones => "st",
            Self::Cents => "ct",
        }
    }

    /// What a number typed with `suffix`, in lower case, is multiplied by.
    fn scale(self, suffix: &str) -> Option<f64> {
        match (self, suffix) {
            _ if suffix.is_empty() || suffix.eq_ignore_ascii_case(self.symbol()) => Some(1.0),
            (Self::Milliseconds, "s" | "sec") | (Self::Hertz, "k" | "khz") => Some(1000.0),
            (Self::Seconds, "ms") => Some(0.001),
            (Self::Seconds, "sec") | (Self::Semitones, "semitones") | (Self::Cents, "cents") => {
                Some(1.0)
            }
            _ => None,
        }
    }

    fn write(self, out: &mut fmt::Formatter<'_>, value: impl fmt::Display) -> fmt::Result {
        let space = if matches!(self, Self::None | Self::Ratio) {
            ""
        } else {
            " "
        };
        write!(out, "{value}{space}{}", self.symbol())
    }
}

/// A knob's value as text, with its unit.
#[derive(Clone, Copy, Debug)]
pub struct Shown<'a> {
    knob: &'a Knob,
    position: Position,
    exact: bool,
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { knob, position, .. } = *self;
        if knob.is_off(position) {
            return out.write_str("Off");
        }
        if let Some(option) = knob.options().get(knob.choice(position)) {
            return out.write_str(option);
        }
        let value = f64::from(knob.value(position));
        // Adding zero turns −0 into 0.
        let rounded = |scale: f64| libm::round(value * scale) / scale + 0.0;
        let number = match (self.exact, knob.unit, value.abs()) {
            (true, ..) => [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6]
                .map(rounded)
                .into_iter()
                .find(|&number| knob.position(number) == Some(position))
                .unwrap_or(value),
            (_, _, 100.0..) => rounded(1.0),
            (_, Unit::Decibels | Unit::Percent, _) | (_, _, 10.0..) => rounded(10.0),
            _ => rounded(100.0),
        };
        knob.unit.write(out, number)
    }
}

/// Why typed text is not a value of a knob.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BadValue {
    knob: Knob,
    fault: &'static str,
}

impl fmt::Display for BadValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}; it takes {}", self.fault, self.knob.show_range())
    }
}

impl core::error::Error for BadValue {}

impl Knob {
    /// The value at `position`, to about three digits.
    pub fn show(&self, position: Position) -> Shown<'_> {
        Shown {
            knob: self,
            position,
            exact: false,
        }
    }

    /// The value at `position`, with the fewest digits that [`parse`](Self::parse) reads back to it.
    pub fn show_exactly(&self, position: Position) -> Shown<'_> {
        Shown {
            exact: true,
            ..self.show(position)
        }
    }

    /// All that the knob can be, such as `10 ms to 4000 ms` or `Off, On`.
    pub fn show_range(&self) -> impl fmt::Display {
        fmt::from_fn(|out| {
            if let [first, others @ ..] = self.options() {
                out.write_str(first)?;
                return others.iter().try_for_each(|name| write!(out, ", {name}"));
            }
            let (lowest, highest) = self.range();
            out.write_str(if self.has_off { "Off, or " } else { "" })?;
            self.unit.write(out, lowest)?;
            out.write_str(" to ")?;
            self.unit.write(out, highest)
        })
    }

    /// Reads a typed value. Case, spaces and a decimal comma do not matter, and a bare number is in
    /// the knob's own unit.
    ///
    /// ```
    /// # use stomprack_dsp::knob::{Knob, Law, Unit};
    /// let time = Knob::new("Time", "time", Law::Linear(0.0, 2000.0), Unit::Milliseconds, 0);
    /// assert_eq!(time.parse("1,5 S"), time.parse("1500"));
    /// ```
    pub fn parse(&self, text: &str) -> Result<Position, BadValue> {
        let typed = tidy(text).ok_or(self.bad("this is too long for a value"))?;
        let typed = match typed.as_str() {
            "false" | "no" => "off",
            "true" | "yes" => "on",
            other => other,
        };
        if self.has_off && typed == "off" {
            return Ok(Position::MIN);
        }
        if matches!(self.law, Law::Choice(_) | Law::IndexOrBand { .. }) {
            let is_typed = |name: &&str| tidy(name).is_some_and(|name| name == typed);
            let index = match (self.options(), typed) {
                (["Off", "On"], "0" | "1") => Some(usize::from(typed == "1")),
                (options, _) => options.iter().position(is_typed),
            };
            let index = index.ok_or(self.bad("this is not in the list"))?;
            return Ok(self.position_of_choice(index));
        }
        self.number(typed, |value| self.position(value))
    }

    /// Reads a typed number in the knob's unit and range, without rounding it to a position.
    pub fn parse_value(&self, text: &str) -> Result<f64, BadValue> {
        let typed = tidy(text).ok_or(self.bad("this is too long for a value"))?;
        self.number(&typed, |value| self.position(value).map(|_| value))
    }

    fn number<T>(&self, typed: &str, place: impl Fn(f64) -> Option<T>) -> Result<T, BadValue> {
        let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.' | ',' | 'e');
        let (digits, suffix) =
            typed.split_at(typed.find(|c| !is_numeric(c)).unwrap_or(typed.len()));
        let read = |comma: Option<char>| {
            let swap = |c| if c == ',' { comma } else { Some(c) };
            let digits: Typed = digits.chars().filter_map(swap).collect();
            digits.parse::<f64>().ok()
        };
        let groups = digits.split_once(',').is_some_and(|(whole, rest)| {
            let thousands = rest.split('.').next().is_some_and(|group| group.len() == 3);
            thousands && !whole.trim_start_matches(['+', '-', '0']).is_empty()
        });
        let (decimal, grouped) = (read(Some('.')), read(None).filter(|_| groups));
        decimal
            .or(grouped)
            .ok_or(self.bad("this is not a number"))?;
        let scale = self
            .unit
            .scale(suffix)
            .ok_or(self.bad("this is the wrong unit"))?;
        match [decimal, grouped].map(|number| place(number? * scale)) {
            [Some(_), Some(_)] => Err(self
                .bad("the comma could mark decimals or thousands, so use a point or leave it out")),
            [Some(value), None] | [None, Some(value)] => Ok(value),
            [None, None] => Err(self.bad("this is out of range")),
        }
    }

    fn bad(&self, fault: &'static str) -> BadValue {
        BadValue { knob: *self, fault }
    }
}

type Typed = heapless::String<64>;

/// In lower case, with no spaces, and with a word processor's dashes as minus signs.
fn tidy(text: &str) -> Option<Typed> {
    let mut tidy = Typed::new();
    for c in text.chars().filter(|c| !c.is_whitespace()) {
        let c = if matches!(c, '−' | '–') { '-' } else { c };
        tidy.push(c.to_ascii_lowercase()).ok()?;
    }
    Some(tidy)
}
