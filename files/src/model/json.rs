//! JSON values that know their place in the file, so that every fault can name it.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::Path;

use serde_json::Value;
use stomprack_neural::limits;

use crate::Error;
use crate::text::same_name;

/// A parsed value takes dozens of bytes, so they are counted first.
const MAX_VALUES: usize = 2 * limits::WEIGHTS;

pub type Result<T> = std::result::Result<T, Fault>;

/// What is wrong, and where. An empty place is the whole file.
#[derive(Debug)]
pub struct Fault {
    pub place: String,
    pub cause: String,
}

impl Fault {
    pub fn new(cause: impl Display) -> Self {
        Self {
            place: String::new(),
            cause: cause.to_string(),
        }
    }

    pub fn in_file(self, path: &Path) -> Error {
        match self.place.is_empty() {
            true => Error::new(path, self.cause),
            false => Error::new(path, self.cause).at(self.place),
        }
    }
}

impl From<stomprack_neural::Error> for Fault {
    fn from(error: stomprack_neural::Error) -> Self {
        Self::new(error)
    }
}

/// `length` is that of the file, in bytes.
pub fn parse(text: &str, length: usize) -> Result<Value> {
    match text.trim_start().bytes().next() {
        None => return Err(Fault::new("is empty")),
        Some(b'{') => {}
        Some(_) => {
            return Err(Fault::new(
                "is not an amp model (.nam, .json, .aidax or .sram), which as text starts with `{`",
            ));
        }
    }
    crate::json::check_size(text, MAX_VALUES).map_err(Fault::new)?;
    let parsed = serde_json::from_str(text).or_else(|_| serde_json::from_str(&without_nan(text)));
    parsed.map_err(|error| match error.is_eof() {
        true => Fault {
            place: format!("byte {length}"),
            cause: "is cut short".into(),
        },
        false => Fault::new(format!("is not valid JSON: {error}")),
    })
}

/// Python writes `NaN` and `Infinity`, which JSON lacks, into the metadata of sound models.
fn without_nan(mut text: &str) -> String {
    let (mut out, mut is_quoted, mut is_escaped) = (String::new(), false, false);
    while let Some(next) = text.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"]
            .iter()
            .find_map(|word| text.strip_prefix(word));
        if let (false, Some(rest)) = (is_quoted, word) {
            out.push_str("null");
            text = rest;
            continue;
        }
        is_quoted ^= next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        out.push(next);
        text = &text[next.len_utf8()..];
    }
    out
}

/// A value and the path to it. A key that is absent gives a null.
#[derive(Clone)]
pub struct Node<'a> {
    pub value: &'a Value,
    place: String,
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self {
            value,
            place: String::new(),
        }
    }

    pub fn get(&self, key: &str) -> Self {
        let dot = if self.place.is_empty() { "" } else { "." };
        Self {
            value: &self.value[key],
            place: format!("{}{dot}{key}", self.place),
        }
    }

    pub fn at(&self, index: usize) -> Self {
        Self {
            value: &self.value[index],
            place: format!("{}[{index}]", self.place),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        !self.value[key].is_null()
    }

    /// Itself, unless it is absent or null.
    pub fn given(self) -> Option<Self> {
        (!self.value.is_null()).then_some(self)
    }

    pub fn fault(&self, cause: impl Display) -> Fault {
        Fault {
            place: self.place.clone(),
            cause: cause.to_string(),
        }
    }

    /// Does `work`, and gives this place to a fault that has none.
    pub fn within<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        work().map_err(|fault| {
            if fault.place.is_empty() {
                self.fault(fault.cause)
            } else {
                fault
            }
        })
    }

    fn is_not(&self, wanted: impl Display) -> Fault {
        self.fault(match self.value {
            Value::Null => format!("is missing; it must be {wanted}"),
            Value::Number(found) => format!("is {found}; it must be {wanted}"),
            _ => format!("must be {wanted}"),
        })
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.is_not("text"))
    }

    /// Its text, spelt as in `known` if it is one of those but for case and spaces.
    pub fn word(&self, known: &[&'static str]) -> Result<&'a str> {
        let text = self.text()?;
        let found = known.iter().find(|word| same_name(word, text));
        Ok(found.map_or(text, |word| word))
    }

    /// A finite number, which may be written as text.
    pub fn number(&self) -> Result<f64> {
        let written = || self.value.as_str()?.trim().replace(',', ".").parse().ok();
        let number = self
            .value
            .as_f64()
            .or_else(written)
            .filter(|number| number.is_finite());
        number.ok_or_else(|| self.is_not("a number"))
    }

    pub fn number_or(&self, default: f64) -> Result<f64> {
        if self.value.is_null() {
            Ok(default)
        } else {
            self.number()
        }
    }

    pub fn whole(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let (least, most) = (*range.start(), *range.end());
        let fits =
            |number: &f64| number.fract() == 0.0 && (least as f64..=most as f64).contains(number);
        let number = self
            .number()
            .ok()
            .filter(fits)
            .map(|number| number as usize);
        number.ok_or_else(|| match least == most {
            true => self.is_not(least),
            false => self.is_not(format_args!("a whole number from {least} to {most}")),
        })
    }

    /// A number of channels or groups.
    pub fn channels(&self) -> Result<usize> {
        self.whole(1..=limits::CHANNELS)
    }

    pub fn channels_or(&self, default: usize) -> Result<usize> {
        if self.value.is_null() {
            Ok(default)
        } else {
            self.channels()
        }
    }

    /// A number of taps, or of frames between them.
    pub fn frames(&self) -> Result<usize> {
        self.whole(1..=limits::REACH)
    }

    /// A sample rate, unless it is absent or the −1 that stands for unknown.
    pub fn rate(&self) -> Result<Option<u32>> {
        let (least, most) = limits::RATES.into_inner();
        match self.number_or(-1.0)?.round() {
            -1.0 => Ok(None),
            rate if limits::RATES.contains(&(rate as u32)) => Ok(Some(rate as u32)),
            _ => Err(self.is_not(format_args!("from {least} to {most} Hz"))),
        }
    }

    /// True or false, which may be written as 1 or 0.
    pub fn flag_or(&self, default: bool) -> Result<bool> {
        match (self.value, self.number()) {
            (Value::Null, _) => Ok(default),
            (Value::Bool(flag), _) => Ok(*flag),
            (_, Ok(0.0)) => Ok(false),
            (_, Ok(1.0)) => Ok(true),
            _ => Err(self.is_not("true or false")),
        }
    }

    /// The items of a list that has from one to `most`.
    pub fn items(&self, most: usize) -> Result<Vec<Self>> {
        match self.value.as_array().map(Vec::len) {
            Some(count) if (1..=most).contains(&count) => {
                Ok((0..count).map(|index| self.at(index)).collect())
            }
            _ => Err(self.is_not(format_args!("a list of 1 to {most} items"))),
        }
    }

    /// The last item of a list, or a value by itself.
    pub fn last(&self) -> Self {
        self.value
            .as_array()
            .map_or(self.clone(), |items| self.at(items.len().saturating_sub(1)))
    }

    /// The numbers of a list, or of lists within lists, in order.
    pub fn floats(&self) -> Result<Vec<f32>> {
        let items = self
            .value
            .as_array()
            .ok_or_else(|| self.is_not("a list of numbers"))?;
        let mut floats = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            match item.as_f64() {
                Some(number) => floats.push(number as f32),
                None if item.is_array() => floats.extend(self.at(index).floats()?),
                None => {
                    let item = self.at(index);
                    floats.push(item.number().map_err(|_| item.fault("is not a number"))? as f32);
                }
            }
        }
        Ok(floats)
    }

    /// As [`floats`](Self::floats), of which there must be `count`.
    pub fn weights(&self, count: usize) -> Result<Vec<f32>> {
        let floats = self.floats()?;
        match floats.len() {
            found if found == count => Ok(floats),
            found => Err(self.fault(format!("has {found} weights where {count} are needed"))),
        }
    }
}
