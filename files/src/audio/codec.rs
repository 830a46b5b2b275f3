//! Symphonia's audio and errors, in this crate's terms.

use std::io;

use symphonia::core::audio::{AudioBufferRef, SampleBuffer};
use symphonia::core::errors::Error as Fault;

use super::chunks::malformed;

/// The most padding, in bytes, that is searched for a frame of MP3 or FLAC.
pub const MAX_PADDING: u64 = 16 << 20;

/// Appends decoded audio as interleaved floats.
pub fn append_interleaved(audio: &AudioBufferRef<'_>, out: &mut Vec<f32>) {
    if audio.frames() > 0 {
        let mut floats = SampleBuffer::<f32>::new(audio.frames() as u64, *audio.spec());
        floats.copy_interleaved_ref(audio.clone());
        out.extend_from_slice(floats.samples());
    }
}

/// One of Symphonia's errors, in a user's words.
pub fn explain(fault: Fault) -> io::Error {
    match fault {
        Fault::IoError(end) if end.kind() == io::ErrorKind::UnexpectedEof => {
            malformed("ends before any audio is found")
        }
        Fault::IoError(cause) => cause,
        other => malformed(format!("cannot be decoded: {other}")),
    }
}

/// The warning for a stream that could not be decoded at `frame`.
pub fn damaged_at(frame: u64, rate: u32) -> String {
    let seconds = frame as f64 / f64::from(rate);
    format!("is damaged at {seconds:.2} s; what cannot be decoded is silent")
}

/// The warning for a stream that has fewer frames than its header states.
pub fn shortfall(found: u64, stated: Option<u64>) -> Option<String> {
    let stated = stated.filter(|stated| *stated > found)?;
    Some(format!(
        "is cut short: {found} of {stated} frames are there"
    ))
}
