//! FLAC and MP3, through Symphonia.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use symphonia::core::audio::{AudioBufferRef, SampleBuffer};
use symphonia::core::codecs::{Decoder, DecoderOptions};
use symphonia::core::errors::Error as Fault;
use symphonia::core::formats::{FormatOptions, FormatReader, Packet};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};
use symphonia::default::formats::{FlacReader, MpaReader};

use super::Format;
use super::chunks::{Endian, bytes_at, malformed};
use super::format::check_shape;

/// The longest gap, in frames, that is taken for lost packets and filled with silence.
const MAX_GAP: u64 = 1 << 18;

/// The most padding, in bytes, that may come before the first frame.
const MAX_LEAD: u64 = 16 << 20;
/// No real FLAC file has this many blocks ahead of its audio.
const MAX_BLOCKS: usize = 10_000;

/// Decodes a FLAC or MP3 stream.
pub struct Packets {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn Decoder>,
    pub rate: u32,
    pub channels: usize,
    /// As the header states it.
    pub frames: Option<u64>,
    position: u64,
    /// The first frame that could not be decoded.
    damage: Option<u64>,
}

impl Packets {
    /// Opens the stream in at most `size` bytes from `start`.
    pub fn new(mut file: File, format: Format, start: u64, size: u64) -> io::Result<Self> {
        let (head, start) = match format {
            Format::Flac => flac_head(&file, start)?,
            _ => (Vec::new(), start),
        };
        // Symphonia would search a file of any length for its first frame.
        let lead = bytes_at(&file, start, 1 << 12)?;
        if !has_sync(&lead) && !has_sync(&bytes_at(&file, start, MAX_LEAD)?) && !lead.is_empty() {
            return Err(malformed("has no audio where it should start"));
        }
        file.seek(SeekFrom::Start(start))?;
        // Given a source that can seek, Symphonia guesses an MP3's length and cuts it there.
        let source = Cursor::new(head).chain(file.take(size));
        let source = Box::new(ReadOnlySource::new(source));
        let source = MediaSourceStream::new(source, Default::default());
        let options = FormatOptions {
            enable_gapless: true,
            ..FormatOptions::default()
        };
        let reader: Box<dyn FormatReader> = match format {
            Format::Flac => Box::new(FlacReader::try_new(source, &options).map_err(explain)?),
            _ => Box::new(MpaReader::try_new(source, &options).map_err(explain)?),
        };
        let track = reader
            .default_track()
            .ok_or_else(|| malformed("holds no audio"))?;
        let parameters = &track.codec_params;
        let rate = parameters.sample_rate.unwrap_or(0);
        let channels = parameters.channels.map_or(0, |channels| channels.count());
        check_shape(rate, channels)?;
        let decoder = symphonia::default::get_codecs().make(parameters, &DecoderOptions::default());
        Ok(Self {
            decoder: decoder.map_err(explain)?,
            rate,
            channels,
            frames: parameters.n_frames,
            position: 0,
            damage: None,
            reader,
        })
    }

    /// Appends some interleaved frames to the empty `out`, or none at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> io::Result<()> {
        while out.is_empty() {
            match self.reader.next_packet() {
                Ok(packet) => self.decode(&packet, out),
                Err(Fault::IoError(end)) if end.kind() == io::ErrorKind::UnexpectedEof => break,
                Err(fault) => return Err(explain(fault)),
            }
        }
        self.position += (out.len() / self.channels) as u64;
        Ok(())
    }

    /// What was wrong with a stream that has been read to its end.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let found = self.position;
        let damage = self.damage.map(|frame| {
            let seconds = frame as f64 / f64::from(self.rate);
            format!("is damaged at {seconds:.2} s; what cannot be decoded is silent")
        });
        let stated = self.frames.filter(|stated| *stated > found);
        let shortfall =
            stated.map(|stated| format!("is cut short: {found} of {stated} frames are there"));
        damage.into_iter().chain(shortfall)
    }

    /// Silence stands in for what is lost, so that the rest keeps its time.
    fn decode(&mut self, packet: &Packet, out: &mut Vec<f32>) {
        let gap = packet.ts.saturating_sub(self.position);
        if packet.dur > 0 && (1..=MAX_GAP).contains(&gap) {
            self.damage.get_or_insert(self.position);
            out.resize(gap as usize * self.channels, 0.0);
        }
        match self.decoder.decode(packet) {
            Ok(audio) if audio.spec().channels.count() == self.channels => {
                append_interleaved(&audio, out);
            }
            _ => {
                self.damage.get_or_insert(self.position);
                out.resize(
                    out.len() + packet.dur.min(MAX_GAP) as usize * self.channels,
                    0.0,
                );
            }
        }
    }
}

/// Whether `bytes` has the eleven set bits that start a frame of either format.
fn has_sync(bytes: &[u8]) -> bool {
    bytes
        .windows(2)
        .any(|pair| matches!(pair, [0xFF, 0xE0..=0xFF]))
}

/// The start of a FLAC file with no block but STREAMINFO, and where its audio lies.
/// Symphonia would set aside all the memory that a tag or a picture claims.
fn flac_head(file: &File, origin: u64) -> io::Result<(Vec<u8>, u64)> {
    const LAST: u8 = 0x80;
    const STREAMINFO_BYTES: u64 = 34;
    let (mut head, mut position) = (b"fLaC".to_vec(), origin + 4);
    for _ in 0..MAX_BLOCKS {
        let [kind, high, middle, low] = bytes_at(file, position, 4)?[..] else {
            break;
        };
        if kind & !LAST == 0 && head.len() == 4 {
            head.extend([LAST, high, middle, low]);
            head.extend(bytes_at(file, position + 4, STREAMINFO_BYTES)?);
        }
        position += 4 + Endian::Big.number(&[high, middle, low]);
        if kind & LAST != 0 {
            return Ok((head, position));
        }
    }
    Err(malformed("ends before any audio is found"))
}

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
