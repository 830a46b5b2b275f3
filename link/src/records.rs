//! Whole messages between two threads, with no lock and no allocation.

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use crate::MAX_MESSAGE;

/// Each record is its length, in this many bytes, and then its bytes.
const PREFIX: usize = 2;
const CAPACITY: usize = 4 * (MAX_MESSAGE + PREFIX);

pub(crate) fn channel() -> (Writer, Reader) {
    let (writer, ring) = HeapRb::new(CAPACITY).split();
    let scratch = vec![0; MAX_MESSAGE].into();
    (Writer(writer), Reader { ring, scratch })
}

pub(crate) struct Writer(HeapProd<u8>);

impl Writer {
    /// Adds all of `bytes`, or returns false.
    pub fn push(&mut self, bytes: &[u8]) -> bool {
        let fits = |_: &u16| PREFIX + bytes.len() <= self.0.vacant_len();
        let Some(length) = u16::try_from(bytes.len()).ok().filter(fits) else {
            return false;
        };
        self.0.push_slice(&length.to_le_bytes());
        self.0.push_slice(bytes);
        true
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub(crate) struct Reader {
    ring: HeapCons<u8>,
    scratch: Box<[u8]>,
}

impl Reader {
    /// The length of the next record, once all of it has been written.
    pub fn next_length(&self) -> Option<usize> {
        let mut bytes = self.ring.iter();
        let length = u16::from_le_bytes([*bytes.next()?, *bytes.next()?]).into();
        (self.ring.occupied_len() >= PREFIX + length).then_some(length)
    }

    pub fn pop(&mut self) -> Option<&[u8]> {
        let length = self.next_length()?;
        self.ring.skip(PREFIX);
        self.ring.pop_slice(&mut self.scratch[..length]);
        Some(&self.scratch[..length])
    }
}
