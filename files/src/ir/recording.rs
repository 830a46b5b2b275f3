//! A response as its file has it.

use std::path::{Path, PathBuf};

use stomprack_dsp::RATE;
use stomprack_dsp::convolver::{Ir, IrError};

use super::Resampled;
use crate::audio::{Format, RateError, Reader};
use crate::{Error, Result};

/// A longer file is taken for a song, and refused.
pub const MAX_SECONDS: u32 = 30;
/// +200 dB, as for an [`Ir`].
const LARGEST_TAP: f32 = 1e10;

/// The first channel of a file, at the file's own rate and gain, without the zeros at its end.
#[derive(Clone, Debug)]
pub struct Recording {
    path: PathBuf,
    rate: u32,
    taps: Vec<f32>,
    warnings: Vec<Error>,
}

impl Recording {
    /// Reads any audio file of up to [`MAX_SECONDS`], or the stored form.
    pub fn read(path: &Path) -> Result<Self> {
        if let Some(ir) = super::stored(path)? {
            return Ok(Self::of_ir(&ir, path));
        }
        let mut reader = Reader::open(path)?;
        let (rate, channels) = (reader.rate(), reader.channels());
        RateError::check(rate).map_err(|cause| Error::new(path, cause))?;
        let check_length = |frames: u64| match frames > (MAX_SECONDS * rate).into() {
            true => Err(Error::new(
                path,
                format!("is over {MAX_SECONDS} s long, too long for an impulse response"),
            )),
            false => Ok(()),
        };
        // Of these formats the length is that of the file, and not just a claim.
        if matches!(reader.format(), Format::Wav | Format::Aiff) {
            check_length(reader.expected_frames().unwrap_or(0))?;
        }
        let mut taps = Vec::new();
        let mut has_other_sound = false;
        while let Some(block) = reader.next_block()? {
            check_length((taps.len() + block.len() / channels) as u64)?;
            for frame in block.chunks_exact(channels) {
                taps.push(frame[0]);
                has_other_sound |= frame.iter().any(|tap| *tap != 0.0 && *tap != frame[0]);
            }
        }
        if let Some(index) = taps
            .iter()
            .position(|tap: &f32| !(0.0..=LARGEST_TAP).contains(&tap.abs()))
        {
            return Err(Error::new(path, IrError::Tap(index)));
        }
        let Some(last) = taps.iter().rposition(|tap| *tap != 0.0) else {
            return Err(Error::new(path, "has no sound in its first channel"));
        };
        taps.truncate(last + 1);
        let mut warnings = reader.warnings();
        if has_other_sound {
            let cause = format_args!("has {channels} channels; only the first channel is played");
            warnings.push(Error::new(path, cause));
        }
        Ok(Self {
            path: path.to_owned(),
            rate,
            taps,
            warnings,
        })
    }

    /// A response that is already in memory. Errors call it `name`.
    pub fn of_ir(ir: &Ir, name: &Path) -> Self {
        Self {
            path: name.to_owned(),
            rate: RATE,
            taps: ir.taps().to_vec(),
            warnings: Vec::new(),
        }
    }

    /// Its length.
    pub fn seconds(&self) -> f64 {
        self.taps.len() as f64 / f64::from(self.rate)
    }

    /// Faults that did not stop the reading.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// The taps that have the same gain at each frequency when played at `rate`.
    pub fn at_rate(&self, rate: u32) -> Result<Resampled> {
        RateError::check(rate).map_err(|cause| Error::new(&self.path, cause))?;
        Ok(Resampled::new(&self.taps, self.rate, rate))
    }
}
