//! A model or impulse response on its way in. It stays in RAM until it is whole and checked.

use alloc::vec::Vec;

use stomprack_dsp::AssetKind;
use stomprack_pedal::assets::{self, PEDAL_STORED_BYTES};
use stomprack_pedal::{Entry, Name};
use stomprack_sysex::pedal::{Data, Reason};

use super::RefusalReply;

pub struct Upload {
    kind: AssetKind,
    name: Name,
    size: usize,
    checksum: u32,
    bytes: Vec<u8>,
}

impl Upload {
    pub fn begin(
        kind: AssetKind,
        name: Name,
        size: u32,
        checksum: u32,
    ) -> Result<Self, RefusalReply> {
        if size as usize > PEDAL_STORED_BYTES {
            let text = format_args!("it has {size} bytes, and the most is {PEDAL_STORED_BYTES}");
            return Err(RefusalReply::new(Reason::NoRoom, text));
        }
        if name.is_empty() {
            return Err(RefusalReply::new(Reason::Malformed, "it needs a name"));
        }
        Ok(Self {
            kind,
            name,
            size: size as usize,
            checksum,
            bytes: Vec::with_capacity(size as usize),
        })
    }

    /// Gives the offset after the chunk. One may come again, if its ACK was lost.
    pub fn add(&mut self, offset: u32, checksum: u32, data: Data<'_>) -> Result<u32, RefusalReply> {
        let mut room = [0; Data::MAX_BYTES];
        let (chunk, start) = (data.unpack(&mut room), offset as usize);
        if crc32fast::hash(chunk) != checksum {
            return Err(RefusalReply::new(
                Reason::BadChecksum,
                "a chunk was damaged",
            ));
        }
        if start > self.bytes.len() {
            let text = format_args!("the next chunk starts at {}", self.bytes.len());
            return Err(RefusalReply::new(Reason::OutOfOrder, text));
        }
        if start + chunk.len() > self.size {
            let text = format_args!("the upload was to have {} bytes", self.size);
            return Err(RefusalReply::new(Reason::OutOfRange, text));
        }
        self.bytes.truncate(start);
        self.bytes.extend_from_slice(chunk);
        Ok(self.bytes.len() as u32)
    }

    pub fn finish(self) -> Result<(Entry, Vec<u8>), RefusalReply> {
        if self.bytes.len() < self.size {
            let text = format_args!("only {} of {} bytes came", self.bytes.len(), self.size);
            return Err(RefusalReply::new(Reason::OutOfOrder, text));
        }
        if crc32fast::hash(&self.bytes) != self.checksum {
            return Err(RefusalReply::new(
                Reason::BadChecksum,
                "the upload was damaged",
            ));
        }
        match assets::entry(self.kind, &self.name, &self.bytes) {
            Ok(entry) if entry.checksum == self.checksum => Ok((entry, self.bytes)),
            // The flash and the patches would know it by different checksums.
            Ok(_) => Err(RefusalReply::new(
                Reason::Malformed,
                "it is not in its exact form",
            )),
            Err(error) => Err(RefusalReply::new(Reason::Malformed, error)),
        }
    }
}
