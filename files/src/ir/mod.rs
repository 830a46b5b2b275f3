//! Impulse responses from audio files.

mod curve;
mod rate;
mod recording;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use stomprack_dsp::RATE;
use stomprack_dsp::convolver::{Ir, MAX_TAPS};

use crate::{Error, Result, disk};

pub use curve::response;
pub use rate::Resampled;
pub use recording::{MAX_SECONDS, Recording};

/// The extensions that impulse responses have: audio files, and the stored form.
pub const EXTENSIONS: &[&str] = &[
    "wav", "wave", "aif", "aiff", "aifc", "flac", "mp3", "ir", "srir",
];

/// What [`load`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// Ready for a slot.
    pub ir: Ir,
    /// Faults that did not stop the loading.
    pub warnings: Vec<Error>,
}

/// Reads the first channel of any audio file, or the stored form, as a response at 48 kHz.
///
/// The same file gives the same bits, and so the same checksum, on every computer.
pub fn load(path: &Path) -> Result<Loaded> {
    if let Some(ir) = stored(path)? {
        return Ok(Loaded {
            ir,
            warnings: Vec::new(),
        });
    }
    let recording = Recording::read(path)?;
    let taps = recording.at_rate(RATE)?.into_prompt();
    let mut warnings = recording.warnings().to_vec();
    if taps.len() > MAX_TAPS && recording.seconds() > 10.0 {
        let cause = format!(
            "is {:.1} s long; the first 10 s are played",
            recording.seconds()
        );
        warnings.push(Error::new(path, cause));
    }
    let ir = Ir::cut_to_fit(taps).map_err(|cause| Error::new(path, cause))?;
    Ok(Loaded { ir, warnings })
}

/// The response in a file of the stored form, or `None` for any other file.
fn stored(path: &Path) -> Result<Option<Ir>> {
    // Peeking at a pipe would take bytes from the audio reader.
    let mut head = [0; 4];
    let has_head = path.is_file()
        && File::open(path)
            .and_then(|mut file| file.read_exact(&mut head))
            .is_ok();
    if !(has_head && Ir::is_stored_form(&head)) {
        return Ok(None);
    }
    let bytes = disk::read(
        path,
        (Ir::stored_len_for(MAX_TAPS) as u64).next_multiple_of(1 << 20),
    )?;
    Ir::from_bytes(&bytes)
        .map(Some)
        .map_err(|cause| Error::new(path, cause))
}
