//! Messages off a cable.

use crate::parser::Step;
use crate::{Message, Mode, Parser, Storage, Word};

/// Silence is looked for this many frames at a time.
const STRIDE: usize = 64;

/// Reads vMIDI words, and puts each SysEx together again.
///
/// A message that is damaged, or longer than the storage, is dropped whole and counted.
///
/// Loud negative audio looks like scaled words. So a scaled receiver listens only after
/// [`Mode::GUARD_FRAMES`] exact zeros, and stops at the first sample that no sender could have made.
#[derive(Clone, Debug)]
pub struct Receiver<S> {
    parser: Parser<S>,
    mode: Mode,
    /// Zeros that must still come in a row before a scaled input listens.
    zeros_needed: usize,
}

impl<S: Storage> Receiver<S> {
    /// A receiver for SysEx as long as `storage`, F0 and F7 included.
    pub const fn new(storage: S, mode: Mode) -> Self {
        Self {
            parser: Parser::new(storage),
            mode,
            zeros_needed: Mode::GUARD_FRAMES,
        }
    }

    /// Takes the next sample, and gives the message that it completes.
    #[inline]
    pub fn push(&mut self, sample: f32) -> Option<Message<'_>> {
        if is_silent(&[sample]) {
            self.zeros_needed = self.zeros_needed.saturating_sub(1);
            return None;
        }
        let step = match Word::from_sample(sample, self.mode) {
            Some(Word(bytes)) if self.is_listening() => self.parser.step_group(&bytes),
            _ => Step::Nonsense,
        };
        if step == Step::Nonsense && self.mode == Mode::Scaled {
            self.reset();
        }
        self.parser.message(step)
    }

    /// Takes a block, and calls `each` with every message and the frame of its last word.
    #[inline]
    pub fn process(&mut self, block: &[f32], mut each: impl FnMut(usize, Message<'_>)) {
        let (strides, rest) = block.as_chunks::<STRIDE>();
        for (index, stride) in strides.iter().enumerate() {
            self.process_stride(index * STRIDE, stride, &mut each);
        }
        self.process_stride(strides.len() * STRIDE, rest, &mut each);
    }

    /// False while a scaled input waits for silence.
    pub fn is_listening(&self) -> bool {
        self.mode == Mode::Raw || self.zeros_needed == 0
    }

    /// Whether a SysEx has begun and not ended.
    pub fn is_mid_message(&self) -> bool {
        self.parser.is_mid_message()
    }

    /// How many messages were damaged or too long.
    pub fn dropped(&self) -> u32 {
        self.parser.dropped()
    }

    /// Changes the mode, which drops an unfinished SysEx.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode {
            self.mode = mode;
            self.reset();
        }
    }

    /// Drops an unfinished SysEx, and starts as a new receiver would.
    pub fn reset(&mut self) {
        self.parser.reset();
        self.zeros_needed = Mode::GUARD_FRAMES;
    }

    // Inlined so that the search for silence is unrolled over a known length.
    #[inline(always)]
    fn process_stride(
        &mut self,
        start: usize,
        samples: &[f32],
        each: &mut impl FnMut(usize, Message<'_>),
    ) {
        if is_silent(samples) {
            self.zeros_needed = self.zeros_needed.saturating_sub(samples.len());
        } else {
            self.process_words(start, samples, each);
        }
    }

    fn process_words(
        &mut self,
        start: usize,
        samples: &[f32],
        each: &mut impl FnMut(usize, Message<'_>),
    ) {
        for (offset, &sample) in samples.iter().enumerate() {
            if let Some(message) = self.push(sample) {
                each(start + offset, message);
            }
        }
    }
}

/// Whether every sample is 0.0 or −0.0. With no early exit, it vectorises.
#[inline(always)]
fn is_silent(samples: &[f32]) -> bool {
    samples
        .iter()
        .fold(0, |bits, sample| bits | sample.to_bits())
        << 1
        == 0
}
