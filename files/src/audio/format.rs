//! Tells the kinds of audio file apart by their first bytes, and says what any may hold.

use std::{fmt, io};

use super::chunks::malformed;

/// The most channels that a file may have.
pub const MAX_CHANNELS: usize = 256;

/// Refuses a header whose rate or number of channels cannot be right.
pub(super) fn check_shape(rate: u32, channels: usize) -> io::Result<()> {
    if !(1..=MAX_CHANNELS).contains(&channels) {
        return Err(malformed(format!(
            "has {channels} channels; there must be 1 to {MAX_CHANNELS}"
        )));
    }
    if rate == 0 {
        return Err(malformed("has a sample rate of 0"));
    }
    Ok(())
}

/// A kind of audio file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// RIFF or RIFX WAVE, RF64, BW64 or Wave64.
    Wav,
    /// AIFF or AIFC.
    Aiff,
    /// Native FLAC.
    Flac,
    /// MPEG audio, layer III.
    Mp3,
}

impl Format {
    /// The format of a file that starts with `head`, which should be 32 bytes or the whole file.
    ///
    /// An ID3 tag counts as MP3, though [`Reader`](super::Reader) looks behind it.
    pub fn detect(head: &[u8]) -> Option<Self> {
        let holds = |at: usize, mark: &[u8]| head.get(at..at + mark.len()) == Some(mark);
        match head.get(..4)? {
            b"RIFF" | b"RIFX" | b"RF64" | b"BW64" if holds(8, b"WAVE") => Some(Self::Wav),
            b"riff" if holds(24, b"wave") => Some(Self::Wav),
            b"FORM" if holds(8, b"AIFF") || holds(8, b"AIFC") => Some(Self::Aiff),
            b"fLaC" => Some(Self::Flac),
            [b'I', b'D', b'3', 2..=4] => Some(Self::Mp3),
            // Eleven sync bits, any version, layer III.
            [0xFF, second, ..] if second & 0xE6 == 0xE2 => Some(Self::Mp3),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Wav => "WAV",
            Self::Aiff => "AIFF",
            Self::Flac => "FLAC",
            Self::Mp3 => "MP3",
        })
    }
}

/// The length of the ID3v2 tag that `head` starts with.
pub(super) fn tag_length(head: &[u8]) -> Option<u64> {
    let [b'I', b'D', b'3', 2..=4, _, flags, size @ ..] = head.get(..10)? else {
        return None;
    };
    let size = size
        .iter()
        .fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7F));
    let footer = if flags & 0x10 == 0 { 0 } else { 10 };
    Some(10 + size + footer)
}

/// Whether a file of no known format could be a piece cut from a stream of MP3 or FLAC.
pub(super) fn may_be_excerpt(head: &[u8]) -> bool {
    let is_text = head.iter().all(|byte| byte.is_ascii() && *byte != 0);
    !is_text && foreign_kind(head).is_none()
}

/// Why a file that starts with `head` is not read.
pub(super) fn refusal(head: &[u8]) -> String {
    match foreign_kind(head) {
        Some(kind) => format!("is {kind}; audio must be WAV, AIFF, FLAC or MP3"),
        None if head.is_empty() => "is empty".to_owned(),
        None => "is not a WAV, AIFF, FLAC or MP3 file".to_owned(),
    }
}

fn foreign_kind(head: &[u8]) -> Option<&'static str> {
    match head {
        [b'O', b'g', b'g', b'S', ..] => Some("an Ogg file"),
        [b'c', b'a', b'f', b'f', ..] => Some("a CAF file"),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => Some("an MP4 file"),
        [b'P', b'K', 3, 4, ..] => Some("a zip archive"),
        _ => None,
    }
}
