//! A program's number, as the panel shows it.

use std::fmt;
use std::str::FromStr;

use stomprack_sysex::ms2000::PROGRAMS;

/// A place in a bank or file, from 0. It prints as `A01` to `H16`, and past those as a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place(pub usize);

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            index @ ..PROGRAMS => {
                let bank = char::from(b'A' + index as u8 / 16);
                write!(out, "{bank}{:02}", index % 16 + 1)
            }
            index => write!(out, "{}", index + 1),
        }
    }
}

/// Reads `A01` to `H16`, or a number from 1.
impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_ascii_uppercase();
        let from_1 = |digits: &str| digits.parse::<usize>().ok()?.checked_sub(1);
        let index = match text.bytes().next() {
            Some(bank @ b'A'..=b'H') => from_1(text[1..].trim_start_matches([' ', '.', '-']))
                .filter(|index| *index < 16)
                .map(|index| usize::from(bank - b'A') * 16 + index),
            _ => from_1(&text),
        };
        index
            .map(Self)
            .ok_or("a place is A01 to H16, or a number from 1")
    }
}
