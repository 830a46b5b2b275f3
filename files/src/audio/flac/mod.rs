//! FLAC (RFC 9639).
//!
//! No crate does the decoding. Symphonia lacks the 33-bit side channel of 32-bit files, and
//! `flac-codec`, which does the encoding, panics on some damaged frames.

mod encoder;
mod frame;
mod scanner;

use std::fs::File;
use std::io;

use self::frame::Header;
use self::scanner::Scanner;
use super::chunks::{Endian, bytes_at, malformed};
use super::codec::{damaged_at, shortfall};
use super::format::check_shape;

pub use encoder::Encoder;

/// The longest gap, in frames, that is taken for lost audio and filled with silence.
const MAX_GAP: u64 = 1 << 18;
/// No real file has this many blocks ahead of its audio.
const MAX_BLOCKS: usize = 10_000;

/// What STREAMINFO says. A stream that has none starts at a frame, which says most of it.
pub struct Shape {
    pub rate: u32,
    pub channels: usize,
    /// The length, if it is stated.
    pub frames: Option<u64>,
    bits: u32,
    /// The length of every block but the last, if they are all alike.
    block_length: Option<u64>,
}

impl Shape {
    const BYTES: u64 = 34;

    fn parse(info: &[u8]) -> Option<Self> {
        let number = |range| Some(Endian::Big.number(info.get(range)?));
        let shortest_block = number(0..2)?;
        let longest_block = number(2..4)?;
        let packed = number(10..18)?;
        let frames = packed & ((1 << 36) - 1);
        Some(Self {
            rate: (packed >> 44) as u32,
            channels: (packed >> 41 & 7) as usize + 1,
            frames: (frames > 0).then_some(frames),
            bits: (packed >> 36 & 31) as u32 + 1,
            block_length: (shortest_block == longest_block).then_some(longest_block),
        })
    }

    fn of_frame(header: &Header) -> Option<Self> {
        Some(Self {
            rate: header.rate?,
            channels: header.channels,
            frames: None,
            bits: header.bits?,
            block_length: Some(header.length as u64),
        })
    }

    /// Where a frame belongs in the stream.
    fn start_of(&self, header: &Header) -> u64 {
        match self.block_length {
            Some(length) if !header.counts_samples => header.number * length,
            // Early encoders numbered blocks of several lengths by sample, and did not say so.
            _ => header.number,
        }
    }
}

/// Decodes a FLAC stream.
pub struct Flac {
    scanner: Scanner,
    pub shape: Shape,
    /// The frame that the scanner has decoded, and that is yet to be given out.
    next: Option<Header>,
    /// How many frames have been given out.
    position: u64,
    /// Where the next block should start, by the stream's own count.
    next_start: u64,
    /// The first frame that could not be decoded.
    damage: Option<u64>,
    /// The first frame that has another rate or number of channels.
    change: Option<u64>,
}

impl Flac {
    /// Opens the stream that starts at `origin`.
    pub fn new(file: File, origin: u64) -> io::Result<Self> {
        let (stated, start) = read_metadata(&file, origin)?;
        let mut scanner = Scanner::new(file, start, stated.as_ref().map(|shape| shape.bits))?;
        let next = scanner.next_frame()?;
        if next.is_none() && scanner.has_skipped() && stated.is_none() || scanner.has_given_up() {
            return Err(malformed("has no audio where it should start"));
        }
        let is_excerpt = stated.is_none();
        let shape = stated.or_else(|| Shape::of_frame(next.as_ref()?));
        // Only an empty stream has neither a frame nor a length.
        let shape = shape.filter(|shape| next.is_some() || shape.frames.is_none());
        let shape = shape.ok_or_else(|| malformed("ends before any audio is found"))?;
        check_shape(shape.rate, shape.channels)?;
        let excerpt_start = next
            .filter(|_| is_excerpt)
            .map(|first| shape.start_of(&first));
        Ok(Self {
            scanner,
            shape,
            next,
            position: 0,
            next_start: excerpt_start.unwrap_or(0),
            damage: None,
            change: None,
        })
    }

    /// Appends some interleaved frames to the empty `out`, or none at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> io::Result<()> {
        let Some(header) = self.next else {
            // With a stated length, a broken last frame shows as a shortfall.
            if self.scanner.has_lost_a_frame() && self.shape.frames.is_none() {
                self.damage.get_or_insert(self.position);
            }
            return Ok(());
        };
        self.fill_gap(&header, out);
        self.append(&header, out);
        self.position += (out.len() / self.shape.channels) as u64;
        self.next = self.scanner.next_frame()?;
        Ok(())
    }

    /// What was wrong with a stream that has been read to its end.
    pub fn warnings(&self) -> Vec<String> {
        let rate = self.shape.rate;
        let mut warnings = Vec::from_iter(self.damage.map(|frame| damaged_at(frame, rate)));
        warnings.extend(shortfall(self.position, self.shape.frames));
        if let Some(frame) = self.change {
            let seconds = frame as f64 / f64::from(rate);
            warnings.push(format!(
                "changes its rate or its channels at {seconds:.2} s; it is read as it began"
            ));
        }
        warnings
    }

    /// Silence stands in for what is lost, so that the rest keeps its time.
    fn fill_gap(&mut self, header: &Header, out: &mut Vec<f32>) {
        let start = self.shape.start_of(header);
        let gap = start.saturating_sub(self.next_start);
        self.next_start = start + header.length as u64;
        let can_fill = (1..=MAX_GAP).contains(&gap);
        if can_fill {
            out.resize(gap as usize * self.shape.channels, 0.0);
        }
        if can_fill || gap > 0 && self.scanner.has_skipped() {
            self.damage.get_or_insert(self.position);
        }
    }

    fn append(&mut self, header: &Header, out: &mut Vec<f32>) {
        let has_other_rate = header.rate.is_some_and(|rate| rate != self.shape.rate);
        if has_other_rate || header.channels != self.shape.channels {
            self.change.get_or_insert(self.position);
        }
        let bits = header.bits.unwrap_or(self.shape.bits);
        let step = 1.0 / (1_u64 << (bits - 1)) as f64;
        let samples = self.scanner.samples();
        for frame in 0..header.length {
            for channel in 0..self.shape.channels {
                let sample = samples.get(channel * header.length + frame).unwrap_or(&0);
                out.push((*sample as f64 * step) as f32);
            }
        }
    }
}

/// STREAMINFO, if there is one, and where the audio starts. Tags and pictures are not read.
fn read_metadata(file: &File, origin: u64) -> io::Result<(Option<Shape>, u64)> {
    const IS_LAST: u8 = 0x80;
    const STREAMINFO: u8 = 0;

    if bytes_at(file, origin, 4)? != b"fLaC" {
        return Ok((None, origin));
    }
    let mut shape = None;
    let mut position = origin + 4;
    for _ in 0..MAX_BLOCKS {
        let [kind, high, middle, low] = bytes_at(file, position, 4)?[..] else {
            break;
        };
        if kind & !IS_LAST == STREAMINFO && shape.is_none() {
            shape = Shape::parse(&bytes_at(file, position + 4, Shape::BYTES)?);
        }
        position += 4 + Endian::Big.number(&[high, middle, low]);
        if kind & IS_LAST != 0 {
            return Ok((shape, position));
        }
    }
    Err(malformed("ends before any audio is found"))
}
