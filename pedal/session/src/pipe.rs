//! Whole MIDI messages from one thread to another, with no lock or allocation.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use vmidi::Message;

/// The label, then the length.
const HEADER: usize = 12;

/// A pipe with room for two messages of `longest_message` bytes.
pub fn pipe(longest_message: usize) -> (Writer, Reader) {
    let (producer, consumer) = HeapRb::new(2 * (longest_message + HEADER)).split();
    let dropped = Arc::new(AtomicU32::new(0));
    let reader = Reader {
        consumer,
        message: vec![0; longest_message].into(),
        dropped: dropped.clone(),
    };
    let writer = Writer {
        producer,
        longest_message,
        dropped,
    };
    (writer, reader)
}

/// The end that messages go into.
pub struct Writer {
    producer: HeapProd<u8>,
    longest_message: usize,
    dropped: Arc<AtomicU32>,
}

impl Writer {
    /// Adds a message with a label, such as its frame. One that does not fit is dropped whole and counted.
    pub fn push(&mut self, label: u64, message: Message<'_>) -> bool {
        let bytes = message.bytes();
        let fits = bytes.len() <= self.longest_message
            && HEADER + bytes.len() <= self.producer.vacant_len();
        if fits {
            // One push, so that the reader never sees half of it.
            let header = label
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
    /// The oldest message and its label.
    pub fn pop(&mut self) -> Option<(u64, Message<'_>)> {
        let mut label = [0; 8];
        if self.consumer.pop_slice(&mut label) == 0 {
            return None;
        }
        let mut length = [0; 4];
        self.consumer.pop_slice(&mut length);
        let bytes = &mut self.message[..u32::from_le_bytes(length) as usize];
        self.consumer.pop_slice(bytes);
        Some((u64::from_le_bytes(label), Message::parse(bytes)?))
    }

    /// How many messages did not fit.
    pub fn dropped(&self) -> u32 {
        self.dropped.load(Relaxed)
    }
}
