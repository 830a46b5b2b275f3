//! Queues of whole MIDI messages between a board's ports and the player.

use alloc::boxed::Box;
use alloc::vec;

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use vmidi::Message;

/// Holds a burst of some thousand commands, or the answers to a few hundred.
const QUEUE_BYTES: usize = 128 << 10;
/// Each message follows its length.
const PREFIX: usize = size_of::<u16>();

/// The board's end of one MIDI port.
pub struct Socket {
    /// Takes what arrives.
    pub inbox: Inbox,
    /// Gives what is to be sent.
    pub outbox: Outbox,
}

/// The player's end.
pub(crate) struct Plug {
    pub arrivals: Outbox,
    pub departures: Inbox,
}

pub(crate) fn pairs() -> ([Socket; 2], [Plug; 2]) {
    let queue = || {
        let (producer, queue) = HeapRb::new(QUEUE_BYTES).split();
        let message = vec![0; Socket::LONGEST_MESSAGE].into();
        (Inbox(producer), Outbox { queue, message })
    };
    let pair = || {
        let ((inbox, arrivals), (departures, outbox)) = (queue(), queue());
        let plug = Plug {
            arrivals,
            departures,
        };
        (Socket { inbox, outbox }, plug)
    };
    let (first, second) = (pair(), pair());
    ([first.0, second.0], [first.1, second.1])
}

impl Socket {
    /// The most bytes in a message, either way.
    pub const LONGEST_MESSAGE: usize = 8_192;
}

/// The end of a queue that messages go in at.
pub struct Inbox(HeapProd<u8>);

impl Inbox {
    /// Whether any message would fit now. A port that can hold its sender back does so until then.
    pub fn has_room(&self) -> bool {
        self.0.vacant_len() >= PREFIX + Socket::LONGEST_MESSAGE
    }

    /// Adds `message`, or drops it whole if it does not fit.
    pub fn push(&mut self, message: Message<'_>) {
        let bytes = message.bytes();
        if bytes.len() <= Socket::LONGEST_MESSAGE && PREFIX + bytes.len() <= self.0.vacant_len() {
            self.0.push_slice(&(bytes.len() as u16).to_le_bytes());
            self.0.push_slice(&bytes);
        }
    }

    /// The bytes that are waiting.
    pub(crate) fn backlog(&self) -> usize {
        self.0.occupied_len()
    }
}

/// The end of a queue that messages come out of.
pub struct Outbox {
    queue: HeapCons<u8>,
    message: Box<[u8]>,
}

impl Outbox {
    /// Removes the oldest message.
    pub fn pop(&mut self) -> Option<Message<'_>> {
        let mut prefix = [0; PREFIX];
        let has_prefix = self.queue.peek_slice(&mut prefix) == PREFIX;
        let length = usize::from(u16::from_le_bytes(prefix));
        // The other end may have been interrupted between the length and the bytes.
        if !has_prefix || self.queue.occupied_len() < PREFIX + length {
            return None;
        }
        self.queue.skip(PREFIX);
        let bytes = &mut self.message[..length];
        self.queue.pop_slice(bytes);
        match *bytes {
            [0xF0, ..] => Some(Message::SysEx(bytes)),
            _ => Message::parse(bytes),
        }
    }
}
