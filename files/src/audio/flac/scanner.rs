//! Finds each whole frame in a FLAC stream, past any damage.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::frame::{Fault, Header};
use crate::audio::codec::MAX_PADDING;

/// How much is read at a time, in bytes.
const READ_BYTES: usize = 1 << 18;
/// Twice the longest frame that is stored with no compression.
const MAX_FRAME_BYTES: usize = 9 << 19;
/// After so many broken frames in a row, the rest is not searched.
const MAX_BROKEN_FRAMES: u32 = 256;

pub struct Scanner {
    file: File,
    /// The bits of a sample, for frames that leave that to the stream's header.
    stream_bits: Option<u32>,
    window: Vec<u8>,
    /// The first byte of `window` that has not been dealt with.
    start: usize,
    samples: Vec<i64>,
    /// What the last search passed over.
    skipped_bytes: u64,
    broken_frames: u32,
}

impl Scanner {
    pub fn new(mut file: File, start: u64, stream_bits: Option<u32>) -> io::Result<Self> {
        file.seek(SeekFrom::Start(start))?;
        Ok(Self {
            file,
            stream_bits,
            window: Vec::new(),
            start: 0,
            samples: Vec::new(),
            skipped_bytes: 0,
            broken_frames: 0,
        })
    }

    /// Decodes the next whole frame into [`samples`](Self::samples). `None` at the end.
    pub fn next_frame(&mut self) -> io::Result<Option<Header>> {
        self.skipped_bytes = 0;
        self.broken_frames = 0;
        while !self.has_given_up() {
            if self.rest().len() < Header::MAX_SIZE && !self.read_more()? && self.rest().is_empty()
            {
                break;
            }
            if let Ok(header) = Header::parse(self.rest()) {
                if self.decode(&header)? {
                    return Ok(Some(header));
                }
                self.broken_frames += 1;
            }
            let later = &self.rest()[1..];
            let next_sync = later.iter().position(|byte| *byte == 0xFF);
            let skipped = 1 + next_sync.unwrap_or(later.len());
            self.start += skipped;
            self.skipped_bytes += skipped as u64;
        }
        Ok(None)
    }

    /// The last frame's samples, one channel after another.
    pub fn samples(&self) -> &[i64] {
        &self.samples
    }

    /// Whether the last search passed over any bytes.
    pub fn has_skipped(&self) -> bool {
        self.skipped_bytes > 0
    }

    /// Whether those had a frame's header among them, and were not just a tag or padding.
    pub fn has_lost_a_frame(&self) -> bool {
        self.broken_frames > 0
    }

    /// Whether the last search stopped at a limit.
    pub fn has_given_up(&self) -> bool {
        self.skipped_bytes > MAX_PADDING || self.broken_frames > MAX_BROKEN_FRAMES
    }

    /// Says whether the frame was whole. If so, it is passed.
    fn decode(&mut self, header: &Header) -> io::Result<bool> {
        let Some(bits) = header.bits.or(self.stream_bits) else {
            return Ok(false);
        };
        // A frame does not state its size, so one that overruns the window is tried again.
        loop {
            match header.decode(&self.window[self.start..], bits, &mut self.samples) {
                Ok(size) => {
                    self.start += size;
                    return Ok(true);
                }
                Err(Fault::CutShort) if self.rest().len() < MAX_FRAME_BYTES => {
                    if !self.read_more()? {
                        return Ok(false);
                    }
                }
                Err(_) => return Ok(false),
            }
        }
    }

    fn rest(&self) -> &[u8] {
        &self.window[self.start..]
    }

    /// Says whether the file had more.
    fn read_more(&mut self) -> io::Result<bool> {
        self.window.drain(..self.start);
        self.start = 0;
        let wanted = READ_BYTES.max(self.window.len()) as u64;
        let count = (&self.file).take(wanted).read_to_end(&mut self.window)?;
        Ok(count > 0)
    }
}
