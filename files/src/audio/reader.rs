//! One reader for every format.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::chunks::{bytes_at, malformed};
use super::compressed::Packets;
use super::format::{self, Format};
use super::pcm::{Layout, Samples};
use super::{aiff, wav};
use crate::{Error, Result};

enum Source {
    Samples(Samples),
    Packets(Packets),
    Ended,
}

/// Reads an audio file a block at a time, in memory that does not grow with its length.
///
/// Integers are scaled so that full scale is 1. 32-bit floats keep their bits, NaN included.
pub struct Reader {
    path: PathBuf,
    format: Format,
    rate: u32,
    channels: usize,
    expected_frames: Option<u64>,
    source: Source,
    block: Vec<f32>,
    position: u64,
    warnings: Vec<String>,
}

impl Reader {
    /// Opens a file, which is recognised by its content.
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse(path).map_err(|cause| failure(path, &cause))
    }

    fn parse(path: &Path) -> io::Result<Self> {
        let file = open_seekable(path)?;
        let (format, origin) = identify(&file, path)?;
        let mut warnings = Vec::new();
        let samples = |file, layout: Layout| {
            let shape = (layout.rate, layout.channels, Some(layout.frames));
            Samples::new(file, layout).map(|samples| (Source::Samples(samples), shape))
        };
        let packets = |file, format, start, size| {
            Packets::new(file, format, start, size).map(|packets| {
                let shape = (packets.rate, packets.channels, packets.frames);
                (Source::Packets(packets), shape)
            })
        };
        let (source, (rate, channels, expected_frames)) = match format {
            Format::Wav => match wav::parse(&file, origin, &mut warnings)? {
                wav::Contents::Samples(layout) => samples(file, layout),
                wav::Contents::Mp3 { start, size } => packets(file, Format::Mp3, start, size),
            },
            Format::Aiff => {
                let layout = aiff::parse(&file, origin, &mut warnings)?;
                samples(file, layout)
            }
            Format::Flac | Format::Mp3 => packets(file, format, origin, u64::MAX),
        }?;
        Ok(Self {
            path: path.to_owned(),
            format,
            rate,
            channels,
            expected_frames,
            source,
            block: Vec::new(),
            position: 0,
            warnings,
        })
    }

    /// The file's path, as given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The kind of file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Frames a second; never 0.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// From 1 to [`MAX_CHANNELS`](super::MAX_CHANNELS).
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The length that the header promises: enough for a progress bar, but not to allocate by.
    pub fn expected_frames(&self) -> Option<u64> {
        self.expected_frames
    }

    /// The next whole frames, interleaved, or `None` at the end.
    pub fn next_block(&mut self) -> Result<Option<&[f32]>> {
        self.block.clear();
        let outcome = match &mut self.source {
            Source::Samples(samples) => samples.read(&mut self.block),
            Source::Packets(packets) => packets.read(&mut self.block),
            Source::Ended => Ok(()),
        };
        let position = self.position;
        outcome
            .map_err(|cause| failure(&self.path, &cause).at(format_args!("frame {position}")))?;
        if self.block.is_empty() {
            if let Source::Packets(packets) = std::mem::replace(&mut self.source, Source::Ended) {
                self.warnings.extend(packets.warnings());
            }
            return Ok(None);
        }
        self.position += (self.block.len() / self.channels) as u64;
        Ok(Some(&self.block))
    }

    /// Faults that did not stop the reading. Some show only once the end is reached.
    pub fn warnings(&self) -> Vec<Error> {
        let named = |cause| Error::new(&self.path, cause);
        self.warnings.iter().map(named).collect()
    }
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::InvalidData => Error::new(path, cause),
        _ => Error::new(path, format_args!("cannot be read: {cause}")),
    }
}

/// Chunks come in any order, so a pipe is first copied to a temporary file.
fn open_seekable(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut head = Vec::new();
    (&file).take(32).read_to_end(&mut head)?;
    if Format::detect(&head).is_none() {
        return Err(malformed(format::refusal(&head)));
    }
    let mut copy = tempfile::tempfile()?;
    copy.write_all(&head)?;
    io::copy(&mut file, &mut copy)?;
    Ok(copy)
}

/// The format, and where it starts behind any ID3 tags.
fn identify(file: &File, path: &Path) -> io::Result<(Format, u64)> {
    let mut origin = 0;
    let mut head = bytes_at(file, origin, 32)?;
    while let Some(length) = format::tag_length(&head) {
        origin += length;
        head = bytes_at(file, origin, 32)?;
    }
    // An MP3 may start with padding or in the middle of a frame.
    let is_named_mp3 = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("mp3"));
    match Format::detect(&head) {
        Some(format) => Ok((format, origin)),
        None if origin > 0 || is_named_mp3 && format::may_be_mp3(&head) => {
            Ok((Format::Mp3, origin))
        }
        None => Err(malformed(format::refusal(&head))),
    }
}
