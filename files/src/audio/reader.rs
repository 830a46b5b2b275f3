//! One reader for every format.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::chunks::{bytes_at, malformed};
use super::flac::Flac;
use super::format::{self, Format};
use super::mp3::Mp3;
use super::pcm::{Layout, Samples};
use super::{aiff, wav};
use crate::{Error, Result};

enum Source {
    Samples(Samples),
    Flac(Box<Flac>),
    Mp3(Box<Mp3>),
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
    /// The one channel that is given, from 0.
    chosen_channel: Option<usize>,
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
        let mp3 = |file, start, size| {
            let stream = Box::new(Mp3::new(file, start, size)?);
            let shape = (stream.rate, stream.channels, stream.frames);
            io::Result::Ok((Source::Mp3(stream), shape))
        };
        let (source, (rate, channels, expected_frames)) = match format {
            Format::Wav => match wav::parse(&file, origin, &mut warnings)? {
                wav::Contents::Samples(layout) => samples(file, layout),
                wav::Contents::Mp3 { start, size } => mp3(file, start, size),
            },
            Format::Aiff => {
                let layout = aiff::parse(&file, origin, &mut warnings)?;
                samples(file, layout)
            }
            Format::Flac => {
                let stream = Box::new(Flac::new(file, origin)?);
                let shape = (
                    stream.shape.rate,
                    stream.shape.channels,
                    stream.shape.frames,
                );
                Ok((Source::Flac(stream), shape))
            }
            Format::Mp3 => mp3(file, origin, u64::MAX),
        }?;
        Ok(Self {
            path: path.to_owned(),
            format,
            rate,
            channels,
            chosen_channel: None,
            expected_frames,
            source,
            block: Vec::new(),
            position: 0,
            warnings,
        })
    }

    /// Reads only the channel `number`, from 1, as if the file were mono.
    pub fn only_channel(mut self, number: usize) -> Result<Self> {
        let count = self.channels();
        if !(1..=count).contains(&number) {
            let cause = format_args!("has no channel {number}; it has {count}");
            return Err(Error::new(&self.path, cause));
        }
        self.chosen_channel.get_or_insert(number - 1);
        Ok(self)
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
        match self.chosen_channel {
            Some(_) => 1,
            None => self.channels,
        }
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
            Source::Flac(stream) => stream.read(&mut self.block),
            Source::Mp3(stream) => stream.read(&mut self.block),
            Source::Ended => Ok(()),
        };
        let position = self.position;
        outcome
            .map_err(|cause| failure(&self.path, &cause).at(format_args!("frame {position}")))?;
        if self.block.is_empty() {
            match &self.source {
                Source::Flac(stream) => self.warnings.extend(stream.warnings()),
                Source::Mp3(stream) => self.warnings.extend(stream.warnings()),
                Source::Samples(_) | Source::Ended => {}
            }
            self.source = Source::Ended;
            return Ok(None);
        }
        let frames = self.block.len() / self.channels;
        self.position += frames as u64;
        if let Some(channel) = self.chosen_channel {
            for frame in 0..frames {
                self.block[frame] = self.block[frame * self.channels + channel];
            }
            self.block.truncate(frames);
        }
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
    // An MP3 or a FLAC stream may start with padding, or in the middle of a frame.
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let may_be_excerpt = format::may_be_excerpt(&head);
    match Format::detect(&head) {
        Some(format) => Ok((format, origin)),
        None if extension == "flac" && may_be_excerpt => Ok((Format::Flac, origin)),
        None if origin > 0 || extension == "mp3" && may_be_excerpt => Ok((Format::Mp3, origin)),
        None => Err(malformed(format::refusal(&head))),
    }
}
