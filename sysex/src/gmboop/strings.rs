//! Block 7, in its versions 1 and 2.

use heapless::Vec;

use super::blocks::list;
use crate::wire::put;
use crate::{Error, Reader, Sink};

/// Block 7.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strings {
    /// The block's version, 1 or 2.
    pub version: u8,
    /// 0 to 15.
    pub channel: u8,
    /// 0 to 36.
    pub frets: u8,
    /// Whether the neck has no frets.
    pub fretless: bool,
    /// The capo's fret, or 0.
    pub capo: u8,
    /// Whether two controllers choose the string and the fret.
    pub selects_by_controller: bool,
    /// The controller that chooses the string.
    pub string_controller: u8,
    /// The controller that chooses the fret.
    pub fret_controller: u8,
    /// Each open string's note, in the order of the strings. The protocol promises hosts 1 to 6.
    pub tuning: Vec<u8, 16>,
}

/// A guitar of 22 frets in standard tuning on channel 0.
impl Default for Strings {
    fn default() -> Self {
        Self {
            version: 1,
            channel: 0,
            frets: 22,
            fretless: false,
            capo: 0,
            selects_by_controller: false,
            string_controller: 20,
            fret_controller: 21,
            tuning: Vec::from_array([40, 45, 50, 55, 59, 64]),
        }
    }
}

/// What version 2 of block 7 adds, as glloq/Stepper-Plucked-Strings-GMB sends it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StringDetails {
    /// The least and the greatest value of the string's controller, and its offset plus 64.
    pub string_values: [u8; 3],
    /// The same for the fret's controller.
    pub fret_values: [u8; 3],
    /// How a string is chosen, by the instrument's own numbers.
    pub selection_mode: u8,
    /// Which way the strings are counted, by the instrument's own numbers.
    pub string_order: u8,
    /// How many frets each string has.
    pub frets_per_string: Vec<u8, 16>,
    /// For each string as it is counted, the one that plays.
    pub string_map: Vec<u8, 16>,
}

impl StringDetails {
    /// The bytes that come before the tuning.
    const FIXED_LEN: usize = 8;
}

impl Strings {
    pub(super) fn read(input: &mut Reader) -> Result<(Self, Option<StringDetails>), Error> {
        let [version, channel, count] = input.array()?;
        let mut strings = Self {
            version,
            channel,
            frets: input.byte()?,
            fretless: input.byte()? != 0,
            capo: input.byte()?,
            selects_by_controller: input.byte()? != 0,
            string_controller: input.byte()?,
            fret_controller: input.byte()?,
            tuning: Vec::new(),
        };
        let count = usize::from(count);
        let each_string = |input: &mut Reader| list(input.take(count)?, "number of strings");
        // Hosts accept any version number with the first layout, so the length decides.
        if input.rest().len() != StringDetails::FIXED_LEN + 3 * count {
            strings.tuning = each_string(input)?;
            return Ok((strings, None));
        }
        let mut details = StringDetails {
            string_values: input.array()?,
            fret_values: input.array()?,
            selection_mode: input.byte()?,
            string_order: input.byte()?,
            ..StringDetails::default()
        };
        strings.tuning = each_string(input)?;
        details.frets_per_string = each_string(input)?;
        details.string_map = each_string(input)?;
        Ok((strings, Some(details)))
    }

    pub(super) fn write(&self, details: Option<&StringDetails>, out: &mut impl Sink) {
        put(out, &[self.version, self.channel, self.tuning.len() as u8]);
        put(out, &[self.frets, self.fretless.into(), self.capo]);
        put(out, &[self.selects_by_controller.into()]);
        put(out, &[self.string_controller, self.fret_controller]);
        let Some(details) = details else {
            return put(out, &self.tuning);
        };
        put(out, &details.string_values);
        put(out, &details.fret_values);
        put(out, &[details.selection_mode, details.string_order]);
        put(out, &self.tuning);
        put(out, &details.frets_per_string);
        put(out, &details.string_map);
    }
}
