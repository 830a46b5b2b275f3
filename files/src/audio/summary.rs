//! What `stomprack info` says about an audio file.

use super::{Format, Reader};
use crate::{Error, Result};

/// The measurements of a whole audio file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The kind of file.
    pub format: Format,
    /// Frames a second.
    pub rate: u32,
    /// Samples a frame.
    pub channels: usize,
    /// The frames that are really there.
    pub frames: u64,
    /// The largest size of any finite sample; full scale is 1.
    pub peak: f32,
    /// How many samples are NaN or infinite.
    pub non_finite: u64,
    /// Faults that did not stop the reading.
    pub warnings: Vec<Error>,
}

impl Summary {
    /// Reads to the end, telling `progress` the number of frames so far.
    pub fn measure(mut reader: Reader, mut progress: impl FnMut(u64)) -> Result<Self> {
        let channels = reader.channels();
        let (mut frames, mut peak, mut non_finite) = (0, 0.0, 0);
        while let Some(block) = reader.next_block()? {
            for size in block.iter().map(|sample| sample.abs()) {
                if !size.is_finite() {
                    non_finite += 1;
                } else if size > peak {
                    peak = size;
                }
            }
            frames += (block.len() / channels) as u64;
            progress(frames);
        }
        Ok(Self {
            format: reader.format(),
            rate: reader.rate(),
            channels,
            frames,
            peak,
            non_finite,
            warnings: reader.warnings(),
        })
    }

    /// The length in seconds.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate)
    }
}
