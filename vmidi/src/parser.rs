//! Bytes in, whole messages out.

use crate::{FIRST_REAL_TIME, Message, SYSEX_END, SYSEX_START, Short, Storage};

/// Reads a MIDI byte stream, with running status and real-time bytes anywhere.
///
/// A message that is damaged, or longer than the storage, is dropped whole and counted.
#[derive(Clone, Debug)]
pub struct Parser<S> {
    storage: S,
    state: State,
    dropped: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Idle,
    /// A channel message is complete, and more data may reuse its status.
    Running(u8),
    AwaitingFirst(u8),
    AwaitingSecond(u8, u8),
    /// This many bytes have come, which may be more than the storage holds.
    SysEx(usize),
    /// The rest of a SysEx that has been counted as dropped may still come.
    Skipping,
}

/// What some input came to. It borrows nothing, so the caller can go on to change the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Pending,
    /// No sender could have sent this here.
    Nonsense,
    Short(Short),
    SysEx(usize),
}

impl<S: Storage> Parser<S> {
    /// A parser for SysEx as long as `storage`, F0 and F7 included.
    pub const fn new(storage: S) -> Self {
        Self {
            storage,
            state: State::Idle,
            dropped: 0,
        }
    }

    /// Takes the next byte, and gives the message that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Message<'_>> {
        let step = self.step(byte);
        self.message(step)
    }

    /// Takes the next bytes, and calls `each` with every message that they complete.
    pub fn feed(&mut self, bytes: &[u8], mut each: impl FnMut(Message<'_>)) {
        for &byte in bytes {
            if let Some(message) = self.push(byte) {
                each(message);
            }
        }
    }

    /// Whether a message has begun and not ended.
    pub fn is_mid_message(&self) -> bool {
        !matches!(
            self.state,
            State::Idle | State::Running(_) | State::Skipping
        )
    }

    /// Drops an unfinished message and forgets the running status, as after a broken connection.
    #[inline]
    pub fn reset(&mut self) {
        if self.is_mid_message() {
            self.count_drop();
        }
        self.state = match self.state {
            State::SysEx(_) | State::Skipping => State::Skipping,
            _ => State::Idle,
        };
    }

    /// How many messages were damaged or too long.
    pub fn dropped(&self) -> u32 {
        self.dropped
    }

    fn count_drop(&mut self) {
        self.dropped = self.dropped.saturating_add(1);
    }

    #[inline]
    pub(crate) fn message(&self, step: Step) -> Option<Message<'_>> {
        match step {
            Step::Pending | Step::Nonsense => None,
            Step::Short(short) => Some(Message::Short(short)),
            Step::SysEx(length) => self.storage.as_ref().get(..length).map(Message::SysEx),
        }
    }

    pub(crate) fn step(&mut self, byte: u8) -> Step {
        match byte {
            0x00..=0x7F => self.data(byte),
            SYSEX_END => self.end_sysex(),
            FIRST_REAL_TIME.. => Short::parse(&[byte]).map_or(Step::Nonsense, Step::Short),
            SYSEX_START => {
                self.reset();
                self.append(0, byte)
            }
            _ => {
                self.reset();
                self.advance(&[byte], State::AwaitingFirst(byte))
            }
        }
    }

    /// Takes a vMIDI word or USB packet, which is one short message or one piece of a SysEx.
    #[inline(always)]
    pub(crate) fn step_group(&mut self, group: &[u8]) -> Step {
        // A busy cable carries little but these two: the middle of a SysEx, and channel messages.
        match (self.state, group) {
            (State::SysEx(length), &[first, second, third]) if first | second | third < 0x80 => {
                let room = self.storage.as_mut().get_mut(length..);
                if let Some(room) = room.and_then(<[u8]>::first_chunk_mut) {
                    *room = [first, second, third];
                    self.state = State::SysEx(length + 3);
                    return Step::Pending;
                }
            }
            (State::Idle, &[0x80..SYSEX_START, _, _]) => {
                if let Some(short) = Short::parse(group) {
                    return Step::Short(short);
                }
            }
            _ => {}
        }
        self.step_any_group(group)
    }

    fn step_any_group(&mut self, group: &[u8]) -> Step {
        let Some(&first) = group.first() else {
            return Step::Pending;
        };
        if Short::length(first).is_some() {
            if first < FIRST_REAL_TIME {
                self.reset();
            }
            return Short::parse(group).map_or_else(|| self.damaged_short(), Step::Short);
        }
        let mut step = Step::Pending;
        for (index, &byte) in group.iter().enumerate() {
            step = match (byte, self.state) {
                (SYSEX_END, _) => return self.end_sysex(),
                (SYSEX_START, _) if index == 0 => self.step(byte),
                (..0x80, State::SysEx(length)) => self.append(length, byte),
                _ => {
                    self.reset();
                    Step::Nonsense
                }
            };
        }
        step
    }

    fn damaged_short(&mut self) -> Step {
        self.count_drop();
        Step::Nonsense
    }

    fn data(&mut self, byte: u8) -> Step {
        match self.state {
            State::Idle | State::Skipping => Step::Nonsense,
            State::SysEx(length) => self.append(length, byte),
            State::Running(status) | State::AwaitingFirst(status) => {
                self.advance(&[status, byte], State::AwaitingSecond(status, byte))
            }
            State::AwaitingSecond(status, first) => {
                self.advance(&[status, first, byte], State::Idle)
            }
        }
    }

    /// Completes the short message in `bytes`, or goes on to `otherwise`.
    fn advance(&mut self, bytes: &[u8], otherwise: State) -> Step {
        let short = Short::parse(bytes);
        self.state = match (short, bytes) {
            (None, _) => otherwise,
            (Some(_), &[status @ ..SYSEX_START, ..]) => State::Running(status),
            (Some(_), _) => State::Idle,
        };
        short.map_or(Step::Pending, Step::Short)
    }

    #[inline]
    fn append(&mut self, length: usize, byte: u8) -> Step {
        if let Some(room) = self.storage.as_mut().get_mut(length) {
            *room = byte;
        }
        self.state = State::SysEx(length.saturating_add(1));
        Step::Pending
    }

    fn end_sysex(&mut self) -> Step {
        let step = match self.state {
            State::SysEx(length) if length < self.storage.as_ref().len() => {
                self.append(length, SYSEX_END);
                Step::SysEx(length + 1)
            }
            State::SysEx(_) => {
                self.count_drop();
                Step::Pending
            }
            State::Skipping => Step::Nonsense,
            // The SysEx that this ends has lost its start.
            _ => {
                self.count_drop();
                Step::Nonsense
            }
        };
        self.state = State::Idle;
        step
    }
}
