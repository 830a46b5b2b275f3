//! Writes 24-bit FLAC, through `flac-codec`.

use std::fmt;
use std::fs::File;
use std::io::BufWriter;

use flac_codec::encode::{FlacSampleWriter, Options};

const BITS: u32 = 24;
const FULL_SCALE: f32 = (1 << (BITS - 1)) as f32;
const MAX_CHANNELS: usize = 8;
/// Small, since a crash costs a take what is in the buffer.
const BUFFER_BYTES: usize = 1 << 10;

/// Turns floats into a FLAC stream. Its errors are causes, in a user's words.
pub struct Encoder {
    writer: FlacSampleWriter<BufWriter<File>>,
    integers: Vec<i32>,
    clipped: u64,
}

impl Encoder {
    /// `remark` follows the program's name in the `ENCODER` tag.
    pub fn new(file: File, rate: u32, channels: usize, remark: &str) -> Result<Self, String> {
        if channels > MAX_CHANNELS {
            return Err(format!("FLAC holds at most {MAX_CHANNELS} channels"));
        }
        let file = BufWriter::with_capacity(BUFFER_BYTES, file);
        let options = Options::default().tag("ENCODER", format!("Stomprack {remark}").trim_end());
        let writer = FlacSampleWriter::new(file, options, rate, BITS, channels as u8, None);
        Ok(Self {
            writer: writer.map_err(|cause| cause.to_string())?,
            integers: Vec::new(),
            clipped: 0,
        })
    }

    /// Appends interleaved samples. NaN becomes silence.
    pub fn write(&mut self, samples: &[f32]) -> Result<(), String> {
        self.integers.clear();
        for sample in samples {
            if sample.abs() > 1.0 {
                self.clipped += 1;
            }
            let level = (sample * FULL_SCALE).round_ties_even();
            self.integers
                .push(level.clamp(-FULL_SCALE, FULL_SCALE - 1.0) as i32);
        }
        let outcome = self.writer.write(&self.integers);
        outcome.map_err(|cause| cause.to_string())
    }

    /// How many samples were over full scale.
    pub fn clipped(&self) -> u64 {
        self.clipped
    }

    /// Writes the last frame, and fills in the header.
    pub fn finish(self) -> Result<(), String> {
        match self.writer.finalize() {
            // The header as it was first written is right for an empty stream.
            Ok(()) | Err(flac_codec::Error::NoSamples) => Ok(()),
            Err(cause) => Err(cause.to_string()),
        }
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Encoder").finish_non_exhaustive()
    }
}
