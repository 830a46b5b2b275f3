//! Writes 32-bit float WAV, which becomes RF64 (EBU Tech 3306) if it outgrows 4 GiB.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};

use super::format::check_shape;
use crate::Result;
use crate::disk::{Draft, unwritable};

/// The header is this long in both forms: a `JUNK` chunk keeps room for RF64's `ds64`.
const HEADER_BYTES: u64 = 94;
const BUFFER_BYTES: usize = 1 << 16;

/// Writes a WAV file as a stream. The file appears at [`finish`](Self::finish), or not at all.
///
/// Samples keep their bits, NaN included.
#[derive(Debug)]
pub struct Writer {
    draft: Draft,
    path: PathBuf,
    rate: u32,
    channels: usize,
    samples: u64,
    buffer: Vec<u8>,
}

impl Writer {
    /// Starts a file that will replace `path`.
    pub fn create(path: &Path, rate: u32, channels: usize) -> Result<Self> {
        check_shape(rate, channels)
            .map_err(|cause| unwritable(path, format_args!("it {cause}")))?;
        Ok(Self {
            draft: Draft::new(path)?,
            path: path.to_owned(),
            rate,
            channels,
            samples: 0,
            buffer: header(rate, channels, 0),
        })
    }

    /// Appends interleaved samples.
    pub fn write(&mut self, samples: &[f32]) -> Result<()> {
        for part in samples.chunks(BUFFER_BYTES / 4) {
            self.buffer
                .extend(part.iter().flat_map(|sample| sample.to_le_bytes()));
            if self.buffer.len() >= BUFFER_BYTES {
                self.drain()?;
            }
        }
        self.samples += samples.len() as u64;
        Ok(())
    }

    /// The whole frames written so far.
    pub fn frames(&self) -> u64 {
        self.samples / self.channels as u64
    }

    /// Fills in the header and puts the file in place.
    pub fn finish(mut self) -> Result<()> {
        if !self.samples.is_multiple_of(self.channels as u64) {
            return Err(unwritable(&self.path, "its last frame is not whole"));
        }
        self.drain()?;
        self.draft
            .rewind()
            .map_err(|cause| unwritable(&self.path, cause))?;
        self.buffer = header(self.rate, self.channels, self.frames());
        self.drain()?;
        self.draft.commit()
    }

    fn drain(&mut self) -> Result<()> {
        let outcome = self.draft.write_all(&self.buffer);
        self.buffer.clear();
        outcome.map_err(|cause| unwritable(&self.path, cause))
    }
}

fn header(rate: u32, channels: usize, frames: u64) -> Vec<u8> {
    let frame_bytes = 4 * channels as u16;
    let data = frames * u64::from(frame_bytes);
    let riff = data + HEADER_BYTES - 8;
    let is_long = riff >= u32::MAX.into();
    let short = |size: u64| if is_long { u32::MAX } else { size as u32 }.to_le_bytes();
    let long = |size: u64| if is_long { size } else { 0 }.to_le_bytes();
    let fields: [&[u8]; 23] = [
        if is_long { b"RF64" } else { b"RIFF" },
        &short(riff),
        b"WAVE",
        if is_long { b"ds64" } else { b"JUNK" },
        &28u32.to_le_bytes(),
        &long(riff),
        &long(data),
        &long(frames),
        &[0; 4], // no other chunk is long
        b"fmt ",
        &18u32.to_le_bytes(),
        &3u16.to_le_bytes(), // IEEE float
        &(channels as u16).to_le_bytes(),
        &rate.to_le_bytes(),
        &rate.saturating_mul(frame_bytes.into()).to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &32u16.to_le_bytes(),
        &[0; 2], // no extension
        b"fact",
        &4u32.to_le_bytes(),
        &short(frames),
        b"data",
        &short(data),
    ];
    fields.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::Reader;

    #[test]
    fn past_4_gib_the_header_is_rf64_and_states_the_whole_length() {
        let frames = 600_000_000;
        let bytes = header(48_000, 2, frames);
        assert_eq!(
            (&bytes[..4], bytes.len() as u64),
            (&b"RF64"[..], HEADER_BYTES)
        );
        assert_eq!(bytes[28..36], (8 * frames).to_le_bytes());

        // A sparse file takes no room.
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&bytes).unwrap();
        file.as_file().set_len(HEADER_BYTES + 8 * frames).unwrap();
        let reader = Reader::open(file.path()).unwrap();
        assert_eq!(reader.expected_frames(), Some(frames));
        assert_eq!(reader.warnings(), []);
    }
}
