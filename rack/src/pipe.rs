//! Whole MIDI messages from one thread to another, with no lock or allocation.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use vmidi::Message;

use crate::MAX_SYSEX;

/// The frame, then the length.
const HEADER: usize = 12;

/// A pipe with room for two of the longest SysEx.
pub fn pipe() -> (Writer, Reader) {
    let (producer, consumer) = HeapRb::new(2 * (MAX_SYSEX + HEADER)).split();
    let dropped = Arc::new(AtomicU32::new(0));
    let reader = Reader {
        consumer,
        message: vec![0; MAX_SYSEX].into(),
        dropped: dropped.clone(),
    };
    (Writer { producer, dropped }, reader)
}

/// The end that messages go into.
pub struct Writer {
    producer: HeapProd<u8>,
    dropped: Arc<AtomicU32>,
}

impl Writer {
    /// Adds a message with its frame. One that does not fit is dropped whole and counted.
    pub fn push(&mut self, frame: u64, message: Message<'_>) -> bool {
        let bytes = message.bytes();
        let fits = bytes.len() <= MAX_SYSEX && HEADER + bytes.len() <= self.producer.vacant_len();
        if fits {
            // One push, so that the reader never sees half of it.
            let header = frame
                .to_le_bytes()
                .into_iter()
                .chain((bytes.len() as u32).to_le_bytes());
            self.producer.push_iter(header.chain(bytes.iter().copied()));
        } else {
            self.dropped.fetch_add(1, Relaxed);
        }
        fits
    }
}

/// The end that messages come out of.
pub struct Reader {
    consumer: HeapCons<u8>,
    message: Box<[u8]>,
    dropped: Arc<AtomicU32>,
}

impl Reader {
    /// The oldest message and its frame.
    pub fn pop(&mut self) -> Option<(u64, Message<'_>)> {
        let (mut frame, mut length) = ([0; 8], [0; 4]);
        if self.consumer.pop_slice(&mut frame) == 0 {
            return None;
        }
        self.consumer.pop_slice(&mut length);
        let bytes = &mut self.message[..u32::from_le_bytes(length) as usize];
        self.consumer.pop_slice(bytes);
        Some((u64::from_le_bytes(frame), Message::parse(bytes)?))
    }

    /// How many messages did not fit.
    pub fn dropped(&self) -> u32 {
        self.dropped.load(Relaxed)
    }
}
