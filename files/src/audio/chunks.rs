//! Walks the chunks of a WAV or AIFF file, forgiving what real writers get wrong.
//!
//! Symphonia's readers of these two containers are not used: they refuse RIFX, RF64, Wave64, odd
//! bit depths, a missing pad byte and wrong sizes.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// No real file has this many chunks ahead of its audio.
const MAX_CHUNKS: usize = 10_000;
/// Writers that cannot seek leave a size of about 2³¹ or 2³², meaning "to the end".
const OPEN_ENDED: [std::ops::RangeInclusive<u64>; 3] = [
    0x7F00_0000..=0x8000_0000,
    0xFFFF_0000..=0xFFFF_FFFF,
    0x7FFF_FFFF_FFFF_0000..=u64::MAX,
];

/// The order of a number's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endian {
    Little,
    Big,
}

impl Endian {
    /// The unsigned number in up to eight bytes.
    pub fn number(self, bytes: &[u8]) -> u64 {
        let append = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

/// How a container frames its chunks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// A four-letter name and a 32-bit size, padded to even lengths.
    Iff(Endian),
    /// A GUID that starts with the name, and a 64-bit size that counts the header, padded to 8.
    Wave64,
}

/// A chunk's name and where its contents lie.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    pub name: [u8; 4],
    pub start: u64,
    /// As declared, so it may reach past the end of the file.
    pub size: u64,
}

/// Up to `count` bytes from `position`; fewer at the end of the file.
pub fn bytes_at(mut file: &File, position: u64, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(position))?;
    file.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The error for a header that makes no sense.
pub fn malformed(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

/// The chunks of one file. The size of the outer chunk is ignored, since it is so often wrong.
pub struct Chunks<'a> {
    file: &'a File,
    length: u64,
    framing: Framing,
    found: Vec<Chunk>,
}

impl<'a> Chunks<'a> {
    /// Lists the chunks from byte `first` on.
    pub fn scan(file: &'a File, first: u64, framing: Framing) -> io::Result<Self> {
        let mut chunks = Self {
            file,
            length: file.metadata()?.len(),
            framing,
            found: Vec::new(),
        };
        let mut position = first;
        while chunks.found.len() < MAX_CHUNKS
            && let Some(chunk) = chunks.header_at(position)?
        {
            chunks.found.push(chunk);
            position = chunks.after(chunk)?;
        }
        Ok(chunks)
    }

    /// The first chunk called `name`.
    pub fn find(&self, name: &[u8; 4]) -> Option<Chunk> {
        self.found.iter().find(|chunk| chunk.name == *name).copied()
    }

    /// The first chunk called `name`, which holds the file's `purpose`.
    pub fn require(&self, name: &[u8; 4], purpose: &str) -> io::Result<Chunk> {
        self.find(name).ok_or_else(|| {
            let name = String::from_utf8_lossy(name.trim_ascii());
            malformed(format!(
                "has no `{name}` chunk ({purpose}); it may be cut short"
            ))
        })
    }

    /// The first 64 bytes of a chunk that must hold at least `least`.
    pub fn contents(&self, chunk: Chunk, least: usize) -> io::Result<Vec<u8>> {
        let bytes = bytes_at(self.file, chunk.start, chunk.size.min(64))?;
        if bytes.len() < least {
            let name = String::from_utf8_lossy(chunk.name.trim_ascii());
            let start = chunk.start;
            return Err(malformed(format!(
                "its `{name}` chunk at byte {start} is cut short"
            )));
        }
        Ok(bytes)
    }

    /// How many bytes of audio `chunk` really holds, with a warning if it says otherwise.
    pub fn audio_size(&self, chunk: Chunk, warnings: &mut Vec<String>) -> io::Result<u64> {
        let (declared, present) = (chunk.size, self.length.saturating_sub(chunk.start));
        if declared > present {
            if !OPEN_ENDED.iter().any(|sizes| sizes.contains(&declared)) {
                warnings.push(format!(
                    "is cut short: {present} of {declared} bytes of audio are there"
                ));
            }
            return Ok(present);
        }
        let next = self.after(chunk)?;
        let stray = self.length.saturating_sub(next);
        if stray == 0 || self.holds_chunk_or_tag(next)? {
            return Ok(declared);
        }
        // A recording that was never closed, or one that outgrew a 32-bit size.
        let has_wrapped = declared <= u32::MAX.into() && present > u32::MAX.into();
        if declared == 0 || has_wrapped {
            warnings.push("its header has a wrong length, so it is read to its end".to_owned());
            return Ok(present);
        }
        if stray >= 8 {
            warnings.push(format!("{stray} stray bytes after the audio are skipped"));
        }
        Ok(declared)
    }

    fn header_at(&self, position: u64) -> io::Result<Option<Chunk>> {
        let length = if self.framing == Framing::Wave64 {
            24
        } else {
            8
        };
        if position.saturating_add(length) > self.length {
            return Ok(None);
        }
        let bytes = bytes_at(self.file, position, length)?;
        let Some(name) = bytes.first_chunk().filter(|_| bytes.len() as u64 == length) else {
            return Ok(None);
        };
        let size = match self.framing {
            Framing::Iff(endian) => endian.number(&bytes[4..]),
            Framing::Wave64 => Endian::Little.number(&bytes[16..]).saturating_sub(length),
        };
        Ok(Some(Chunk {
            name: *name,
            start: position + length,
            size,
        }))
    }

    /// Where the chunk after `chunk` starts.
    fn after(&self, chunk: Chunk) -> io::Result<u64> {
        let end = chunk.start.saturating_add(chunk.size);
        if end >= self.length {
            return Ok(self.length);
        }
        if self.framing == Framing::Wave64 {
            return Ok(end + chunk.size.wrapping_neg() % 8);
        }
        if chunk.size.is_multiple_of(2) {
            return Ok(end);
        }
        let has_pad = self.header_at(end + 1)?.is_some_and(is_essential);
        let lacks_pad = !has_pad && self.holds_chunk_or_tag(end)?;
        Ok(end + u64::from(!lacks_pad))
    }

    fn holds_chunk_or_tag(&self, position: u64) -> io::Result<bool> {
        Ok(self.header_at(position)?.is_some_and(|chunk| {
            let is_text = chunk.name.iter().all(|byte| (b' '..=b'~').contains(byte));
            let is_tag = matches!(&chunk.name[..3], b"ID3" | b"TAG");
            is_tag || is_essential(chunk) || is_text && chunk.size <= self.length - chunk.start
        }))
    }
}

fn is_essential(chunk: Chunk) -> bool {
    matches!(&chunk.name, b"fmt " | b"data" | b"COMM" | b"SSND")
}
