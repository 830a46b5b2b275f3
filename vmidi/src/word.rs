//! Three MIDI bytes as one sample.

use crate::Message;
use crate::message::padded;

/// The largest word, FF FF FF.
const LARGEST: f32 = 16_777_215.0;
/// The size of the word 00 00 00, since −0.0 means "no message". It rounds to 0.
const ZERO_WORD: f32 = 0.25;
/// A power of two, so that scaling is exact.
const SCALE: f32 = 16_777_216.0;

/// How words are laid on samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// True vMIDI: down to −16,777,215.
    #[default]
    Raw,
    /// Times 2⁻²⁴, which stays within ±1 and so survives a DAW's audio ports.
    Scaled,
}

impl Mode {
    /// A scaled input listens only after this many exact zeros in a row.
    pub const GUARD_FRAMES: usize = 32;
}

/// A short message, or three bytes of a SysEx. Unused bytes are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(pub [u8; 3]);

impl Word {
    /// The words of `message`, in order.
    pub fn split(message: Message<'_>) -> impl Iterator<Item = Self> {
        let bytes = message.bytes();
        (0..bytes.len())
            .step_by(3)
            .map(move |start| Self(padded(&bytes[start..])))
    }

    /// The sample that carries this word. It is always below zero.
    #[inline]
    pub fn to_sample(self, mode: Mode) -> f32 {
        let [first, second, third] = self.0;
        let size = match i32::from_be_bytes([0, first, second, third]) {
            0 => ZERO_WORD,
            number => number as f32,
        };
        match mode {
            Mode::Raw => -size,
            Mode::Scaled => -size / SCALE,
        }
    }

    /// The word in `sample`, if there is one. A raw sample is rounded; a scaled one must be exact.
    #[inline]
    pub fn from_sample(sample: f32, mode: Mode) -> Option<Self> {
        let size = match mode {
            Mode::Raw => -sample,
            Mode::Scaled => -sample * SCALE,
        };
        if !(size > 0.0 && size <= LARGEST) {
            return None;
        }
        // Adding a half before truncating would itself round, above 2²³.
        let whole = size as i32;
        let fraction = size - whole as f32;
        let [_, bytes @ ..] = (whole + i32::from(fraction >= 0.5)).to_be_bytes();
        (mode == Mode::Raw || fraction == 0.0 || size == ZERO_WORD).then_some(Self(bytes))
    }
}
