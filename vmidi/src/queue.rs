//! A first-in, first-out queue of whole messages.

use core::ops::Range;

use crate::{Message, SYSEX_END, SYSEX_START, Short, Storage};

/// Holds whole messages, oldest first. One that does not fit is dropped whole and counted.
///
/// A message costs only its own bytes, and lies in one piece so that it can be borrowed. An empty
/// queue takes a message as long as its storage; a busy one may leave up to one message's length
/// unused at the end of it.
#[derive(Clone, Debug)]
pub struct Queue<S> {
    storage: S,
    /// The oldest messages. It is empty only if the queue is.
    older: Range<usize>,
    /// Newer messages lie from 0 to here, once the end of the storage has been reached.
    wrapped: usize,
    front_length: usize,
    count: usize,
    dropped: u32,
}

impl<S: Storage> Queue<S> {
    /// An empty queue in `storage`.
    pub const fn new(storage: S) -> Self {
        Self {
            storage,
            older: 0..0,
            wrapped: 0,
            front_length: 0,
            count: 0,
            dropped: 0,
        }
    }

    /// Adds `message`. If it does not fit or is malformed, counts it and returns false.
    #[inline]
    pub fn push(&mut self, message: Message<'_>) -> bool {
        let bytes = message.bytes();
        let place = self.place_for(bytes.len());
        let Some(start) = place.filter(|_| message.is_well_formed()) else {
            self.dropped = self.dropped.saturating_add(1);
            return false;
        };
        let end = start + bytes.len();
        match (&mut self.storage.as_mut()[start..end], &*bytes) {
            // A copy of a known length needs no call.
            ([a, b, c], &[first, second, third]) => (*a, *b, *c) = (first, second, third),
            (room, bytes) => room.copy_from_slice(bytes),
        }
        if start == self.older.end {
            self.older.end = end;
        } else {
            self.wrapped = end;
        }
        if self.count == 0 {
            self.front_length = bytes.len();
        }
        self.count += 1;
        true
    }

    /// Whether a message of `length` bytes would fit now.
    pub fn has_room(&self, length: usize) -> bool {
        self.place_for(length).is_some()
    }

    /// The oldest message, left in place.
    pub fn front(&self) -> Option<Message<'_>> {
        trusted(self.front_bytes())
    }

    /// Removes the oldest message.
    pub fn pop(&mut self) -> Option<Message<'_>> {
        let front = self.discard_front();
        trusted(&self.storage.as_ref()[front])
    }

    /// Every message, oldest first, left in place.
    pub fn iter(&self) -> impl Iterator<Item = Message<'_>> {
        let storage = self.storage.as_ref();
        [&storage[self.older.clone()], &storage[..self.wrapped]]
            .into_iter()
            .flat_map(|mut rest| {
                core::iter::from_fn(move || trusted(rest.split_off(..first_length(rest))?))
            })
    }

    /// How many messages are waiting.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether no message is waiting.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// How many bytes are waiting.
    pub fn byte_count(&self) -> usize {
        self.older.len() + self.wrapped
    }

    /// Removes every message. They do not count as dropped.
    pub fn clear(&mut self) {
        (self.older, self.wrapped) = (0..0, 0);
        (self.front_length, self.count) = (0, 0);
    }

    /// How many messages were refused.
    pub fn dropped(&self) -> u32 {
        self.dropped
    }

    #[inline]
    pub(crate) fn front_bytes(&self) -> &[u8] {
        &self.storage.as_ref()[self.older.start..][..self.front_length]
    }

    /// Removes the oldest message, and says where its bytes still are.
    #[inline]
    pub(crate) fn discard_front(&mut self) -> Range<usize> {
        let front = self.older.start..self.older.start + self.front_length;
        self.older.start = front.end;
        if self.older.is_empty() {
            self.older = 0..core::mem::take(&mut self.wrapped);
        }
        self.front_length = first_length(&self.storage.as_ref()[self.older.clone()]);
        self.count = self.count.saturating_sub(1);
        front
    }

    #[inline]
    fn place_for(&self, length: usize) -> Option<usize> {
        if self.wrapped == 0 && length <= self.storage.as_ref().len() - self.older.end {
            Some(self.older.end)
        } else {
            (length <= self.older.start - self.wrapped).then_some(self.wrapped)
        }
    }
}

/// The length of the first of some well-formed messages, or 0 if there is none.
#[inline]
fn first_length(bytes: &[u8]) -> usize {
    match bytes.first() {
        Some(&SYSEX_START) => bytes
            .iter()
            .position(|&byte| byte == SYSEX_END)
            .map_or(0, |end| end + 1),
        Some(&status) => Short::length(status).unwrap_or(0),
        None => 0,
    }
}

/// The message in `bytes`, which was checked on its way in.
fn trusted(bytes: &[u8]) -> Option<Message<'_>> {
    match bytes {
        [SYSEX_START, ..] => Some(Message::SysEx(bytes)),
        _ => Short::parse(bytes).map(Message::Short),
    }
}
