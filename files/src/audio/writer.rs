//! Writes 24-bit FLAC, or 32-bit float WAV, which becomes RF64 (EBU Tech 3306) if it outgrows 4 GiB.

use std::io::{Seek, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::format::check_shape;
use super::{Format, flac};
use crate::disk::{Draft, unwritable};
use crate::{Error, Kind, Result};

/// The header is this long in both forms: a `JUNK` chunk keeps room for RF64's `ds64`.
pub(super) const HEADER_BYTES: u64 = 94;
/// The contents of that chunk.
pub(super) const SPARE_HEADER_BYTES: Range<usize> = 20..48;
const BUFFER_BYTES: usize = 1 << 16;
/// What the names of audio files end in, when they hold neither WAV nor FLAC.
const OTHER_EXTENSIONS: [&str; 22] = [
    "aac", "ac3", "aif", "aifc", "aiff", "alac", "ape", "au", "caf", "m4a", "mka", "mp2", "mp3",
    "mp4", "oga", "ogg", "opus", "raw", "w64", "webm", "wma", "wv",
];

/// Writes an audio file as a stream. The file appears at [`finish`](Self::finish), or not at all.
///
/// A name that ends in `.flac` gets FLAC. Any other gets WAV, in which samples keep their bits,
/// NaN included.
#[derive(Debug)]
pub struct Writer {
    draft: Draft,
    path: PathBuf,
    rate: u32,
    channels: usize,
    samples: u64,
    encoding: Encoding,
}

#[derive(Debug)]
enum Encoding {
    /// The bytes that are yet to be written.
    Wav(Vec<u8>),
    Flac(Box<flac::Encoder>),
}

impl Writer {
    /// What is written to a file of this name.
    pub fn format_for(path: &Path) -> Format {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("flac") => Format::Flac,
            _ => Format::Wav,
        }
    }

    /// A warning if `path` ends as the files of another format do.
    pub fn name_warning(path: &Path) -> Option<Error> {
        let extension = path.extension()?.to_ascii_lowercase();
        let is_other_audio = OTHER_EXTENSIONS.iter().any(|other| extension == *other);
        let is_no_audio = !matches!(Kind::by_name(path), Kind::Audio | Kind::Unknown);
        let cause = "holds WAV, which its name does not say; end the name in .wav or .flac";
        (is_other_audio || is_no_audio).then(|| Error::new(path, cause))
    }

    /// Starts a file that will replace `path`, unless that holds a patch, a rack, a model or MIDI.
    pub fn create(path: &Path, rate: u32, channels: usize) -> Result<Self> {
        check_shape(rate, channels)
            .map_err(|cause| unwritable(path, format_args!("it {cause}")))?;
        check_replaceable(path)?;
        let draft = Draft::new(path)?;
        let encoding = match Self::format_for(path) {
            Format::Flac => {
                let encoder = flac::Encoder::new(draft.second_handle()?, rate, channels, "");
                Encoding::Flac(Box::new(encoder.map_err(|cause| unwritable(path, cause))?))
            }
            _ => Encoding::Wav(header(rate, channels, 0)),
        };
        Ok(Self {
            draft,
            path: path.to_owned(),
            rate,
            channels,
            samples: 0,
            encoding,
        })
    }

    /// Appends interleaved samples.
    pub fn write(&mut self, samples: &[f32]) -> Result<()> {
        for part in samples.chunks(BUFFER_BYTES / 4) {
            match &mut self.encoding {
                Encoding::Flac(encoder) => {
                    let outcome = encoder.write(part);
                    outcome.map_err(|cause| unwritable(&self.path, cause))?;
                }
                Encoding::Wav(buffer) => {
                    buffer.extend(part.iter().flat_map(|sample| sample.to_le_bytes()));
                    if buffer.len() >= BUFFER_BYTES {
                        let outcome = self.draft.write_all(buffer);
                        buffer.clear();
                        outcome.map_err(|cause| unwritable(&self.path, cause))?;
                    }
                }
            }
        }
        self.samples += samples.len() as u64;
        Ok(())
    }

    /// The whole frames written so far.
    pub fn frames(&self) -> u64 {
        self.samples / self.channels as u64
    }

    /// What the user should know of the file as it is so far.
    pub fn warnings(&self) -> Vec<Error> {
        match &self.encoding {
            Encoding::Flac(encoder) => Self::warnings_of(&self.path, Some(encoder)),
            Encoding::Wav(_) => Self::warnings_of(&self.path, None),
        }
    }

    pub(super) fn warnings_of(path: &Path, encoder: Option<&flac::Encoder>) -> Vec<Error> {
        let mut warnings = Vec::from_iter(Self::name_warning(path));
        if let Some(encoder) = encoder
            && encoder.clipped() > 0
        {
            let count = encoder.clipped();
            let cause =
                format!("{count} samples over full scale are clipped; a .wav file would keep them");
            warnings.push(Error::new(path, cause));
        }
        warnings
    }

    /// Fills in the header and puts the file in place.
    pub fn finish(mut self) -> Result<()> {
        if !self.samples.is_multiple_of(self.channels as u64) {
            return Err(unwritable(&self.path, "its last frame is not whole"));
        }
        let frames = self.frames();
        match self.encoding {
            Encoding::Flac(encoder) => {
                let outcome = encoder.finish();
                outcome.map_err(|cause| unwritable(&self.path, cause))?;
            }
            Encoding::Wav(buffer) => {
                let failed = |cause| unwritable(&self.path, cause);
                let header = header(self.rate, self.channels, frames);
                self.draft.write_all(&buffer).map_err(failed)?;
                self.draft.rewind().map_err(failed)?;
                self.draft.write_all(&header).map_err(failed)?;
            }
        }
        self.draft.commit()
    }
}

/// Audio in place of one of these is a slip in the arguments, and would cost the user's work.
fn check_replaceable(path: &Path) -> Result<()> {
    let has_content = path
        .metadata()
        .is_ok_and(|file| file.is_file() && file.len() > 0);
    match Kind::of(path) {
        Ok(kind @ (Kind::Toml | Kind::Model | Kind::Messages)) if has_content => Err(unwritable(
            path,
            format_args!("it is {kind}, which audio must not replace"),
        )),
        _ => Ok(()),
    }
}

pub(super) fn header(rate: u32, channels: usize, frames: u64) -> Vec<u8> {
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
