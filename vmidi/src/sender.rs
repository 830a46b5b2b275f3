//! Messages onto a cable.

use crate::message::padded;
use crate::{Message, Mode, Queue, SYSEX_START, Short, Storage, Word};

/// Real-time messages overtake a backlog of more bytes than this. At 48 kHz it is about as long as
/// one byte takes on a DIN cable.
const LONG_BACKLOG: usize = 48;
const EXPRESS_BYTES: usize = 16;

/// Queues messages, and sends one vMIDI word in each sample.
///
/// Messages leave in order, except that clock and transport overtake a long backlog, even in the
/// middle of a SysEx. They never overtake another system message, such as a song position.
#[derive(Clone, Debug)]
pub struct Sender<S> {
    queue: Queue<S>,
    express: Queue<[u8; EXPRESS_BYTES]>,
    /// How many bytes of the queue's first message have left.
    sent: usize,
    /// How many short system messages are in `queue`.
    system_messages: usize,
    /// Zeros still owed to a scaled receiver before it listens.
    lead_in: usize,
    mode: Mode,
}

impl<S: Storage> Sender<S> {
    /// A sender that queues in `storage`. A scaled one starts with [`Mode::GUARD_FRAMES`] zeros.
    pub const fn new(storage: S, mode: Mode) -> Self {
        Self {
            queue: Queue::new(storage),
            express: Queue::new([0; EXPRESS_BYTES]),
            sent: 0,
            system_messages: 0,
            lead_in: lead_in(mode),
            mode,
        }
    }

    /// Queues `message`. If it does not fit or is malformed, counts it and returns false.
    #[inline]
    pub fn send(&mut self, message: Message<'_>) -> bool {
        let system = matches!(message, Message::Short(short) if short.channel().is_none());
        if system && self.may_overtake(message) {
            return self.express.push(message);
        }
        let queued = self.queue.push(message);
        self.system_messages += usize::from(system && queued);
        queued
    }

    /// The next sample for the cable: a word, or 0.0.
    #[inline]
    pub fn next_sample(&mut self) -> f32 {
        if self.lead_in > 0 {
            self.lead_in -= 1;
            return 0.0;
        }
        self.next_word()
            .map_or(0.0, |word| word.to_sample(self.mode))
    }

    /// Overwrites `block` with the next samples.
    #[inline]
    pub fn fill(&mut self, block: &mut [f32]) {
        let mut frame = 0;
        while frame < block.len() && !self.is_idle() {
            block[frame] = self.next_sample();
            frame += 1;
        }
        self.lead_in = self.lead_in.saturating_sub(block.len() - frame);
        block[frame..].fill(0.0);
    }

    /// Whether everything has been sent.
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.express.is_empty()
    }

    /// Whether a message of `length` bytes would fit now.
    pub fn has_room(&self, length: usize) -> bool {
        self.queue.has_room(length)
    }

    /// How many messages were refused.
    pub fn dropped(&self) -> u32 {
        self.queue.dropped()
    }

    /// Changes the mode. A SysEx that was half sent starts again.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode {
            (self.mode, self.lead_in, self.sent) = (mode, lead_in(mode), 0);
        }
    }

    /// Forgets all that was waiting, and starts as a new sender would.
    pub fn reset(&mut self) {
        self.queue.clear();
        self.express.clear();
        (self.sent, self.system_messages, self.lead_in) = (0, 0, lead_in(self.mode));
    }

    fn may_overtake(&self, message: Message<'_>) -> bool {
        matches!(message, Message::Short(short) if short.is_real_time() && short != Short::Reset)
            && self.system_messages == 0
            && self.queue.byte_count() > LONG_BACKLOG
            && self.express.has_room(1)
    }

    #[inline]
    fn next_word(&mut self) -> Option<Word> {
        if !self.express.is_empty() {
            let word = Word(padded(self.express.front_bytes()));
            self.express.discard_front();
            return Some(word);
        }
        let front = self.queue.front_bytes();
        let status = *front.first()?;
        let word = Word(padded(&front[self.sent..]));
        self.sent += 3;
        if self.sent >= front.len() {
            self.sent = 0;
            self.system_messages -= usize::from(status > SYSEX_START);
            self.queue.discard_front();
        }
        Some(word)
    }
}

const fn lead_in(mode: Mode) -> usize {
    match mode {
        Mode::Raw => 0,
        Mode::Scaled => Mode::GUARD_FRAMES,
    }
}
