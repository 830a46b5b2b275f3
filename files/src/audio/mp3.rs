//! MP3, through Symphonia.
//!
//! The codec's delay and padding are trimmed here. Symphonia would believe the length in the
//! header, and a wrong one would cost the audio.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use symphonia::core::codecs::{Decoder, DecoderOptions};
use symphonia::core::errors::Error as Fault;
use symphonia::core::formats::{FormatOptions, FormatReader, Packet};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};
use symphonia::default::codecs::MpaDecoder;
use symphonia::default::formats::MpaReader;

use super::chunks::{bytes_at, malformed};
use super::codec::{MAX_PADDING, append_interleaved, damaged_at, explain, shortfall};
use super::format::check_shape;

/// So many sound packets in a row, after the stated end, show that the header is wrong.
/// A picture in a closing tag may pass for one or two.
const PACKETS_PAST_THE_END: u32 = 3;

/// Decodes an MP3 stream.
pub struct Mp3 {
    reader: MpaReader,
    decoder: MpaDecoder,
    pub rate: u32,
    pub channels: usize,
    /// As the header states it, if that could be right.
    pub frames: Option<u64>,
    /// Frames of the codec's delay that are still to be dropped.
    delay_left: usize,
    /// How many frames have been given out.
    position: u64,
    /// What has been decoded past the stated end: padding, unless more audio follows.
    past_the_end: Vec<f32>,
    packets_past_the_end: u32,
    has_wrong_length: bool,
    /// The first frame that could not be decoded.
    damage: Option<u64>,
}

impl Mp3 {
    /// Opens the stream in at most `size` bytes from `start`.
    pub fn new(mut file: File, start: u64, size: u64) -> io::Result<Self> {
        // Symphonia would search a file of any length for its first frame.
        let lead = bytes_at(&file, start, 1 << 12)?;
        if !lead.is_empty() && !has_sync(&lead) && !has_sync(&bytes_at(&file, start, MAX_PADDING)?)
        {
            return Err(malformed("has no audio where it should start"));
        }
        file.seek(SeekFrom::Start(start))?;
        // Given a source that can seek, Symphonia guesses a length from the first frames.
        let source = Box::new(ReadOnlySource::new(file.take(size)));
        let source = MediaSourceStream::new(source, Default::default());
        let reader = MpaReader::try_new(source, &FormatOptions::default()).map_err(explain)?;
        let track = reader.default_track();
        let parameters = &track
            .ok_or_else(|| malformed("holds no audio"))?
            .codec_params;
        let rate = parameters.sample_rate.unwrap_or(0);
        let channels = parameters.channels.map_or(0, |channels| channels.count());
        check_shape(rate, channels)?;

        let delay = parameters.delay.unwrap_or(0);
        let trimmed = u64::from(delay) + u64::from(parameters.padding.unwrap_or(0));
        let frames = parameters.n_frames.and_then(|all| all.checked_sub(trimmed));
        Ok(Self {
            decoder: MpaDecoder::try_new(parameters, &DecoderOptions::default())
                .map_err(explain)?,
            rate,
            channels,
            frames,
            delay_left: delay as usize,
            position: 0,
            past_the_end: Vec::new(),
            packets_past_the_end: 0,
            has_wrong_length: parameters.n_frames.is_some() && frames.is_none(),
            damage: None,
            reader,
        })
    }

    /// Appends some interleaved frames to the empty `out`, or none at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> io::Result<()> {
        while out.is_empty() {
            match self.reader.next_packet() {
                Ok(packet) => self.take_packet(&packet, out),
                Err(Fault::IoError(end)) if end.kind() == io::ErrorKind::UnexpectedEof => break,
                Err(fault) => return Err(explain(fault)),
            }
        }
        self.position += (out.len() / self.channels) as u64;
        Ok(())
    }

    /// What was wrong with a stream that has been read to its end.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.damage.map(|frame| damaged_at(frame, self.rate)));
        warnings.extend(shortfall(self.position, self.frames));
        if self.has_wrong_length {
            warnings.push("has the wrong length in its header; all of its audio is read".into());
        }
        warnings
    }

    fn take_packet(&mut self, packet: &Packet, out: &mut Vec<f32>) {
        let is_past_the_end = self.stated_end().is_some_and(|end| packet.ts >= end);
        let is_sound = self.decode(packet, out);
        let delay = self.delay_left.min(out.len() / self.channels);
        self.delay_left -= delay;
        out.drain(..delay * self.channels);

        if is_past_the_end {
            return self.weigh_extra_packet(is_sound, out);
        }
        if !is_sound {
            self.damage.get_or_insert(self.position);
        }
        if let Some(frames) = self.frames {
            let room = (frames - self.position).min((out.len() / self.channels) as u64);
            let padding = out.drain(room as usize * self.channels..);
            self.past_the_end.extend(padding);
        }
    }

    /// Where the header says that the packets end, while it is believed.
    fn stated_end(&self) -> Option<u64> {
        self.frames?;
        self.reader.default_track()?.codec_params.n_frames
    }

    /// Holds back the audio in `out`, until there is enough of it to disbelieve the header.
    fn weigh_extra_packet(&mut self, is_sound: bool, out: &mut Vec<f32>) {
        if !is_sound {
            self.past_the_end.clear();
            self.packets_past_the_end = 0;
            return out.clear();
        }
        self.past_the_end.append(out);
        self.packets_past_the_end += 1;
        if self.packets_past_the_end == PACKETS_PAST_THE_END {
            out.append(&mut self.past_the_end);
            self.frames = None;
            self.has_wrong_length = true;
        }
    }

    /// Says whether it could. Silence stands in for what is lost, so that the rest keeps its time.
    fn decode(&mut self, packet: &Packet, out: &mut Vec<f32>) -> bool {
        match self.decoder.decode(packet) {
            Ok(audio) if audio.spec().channels.count() == self.channels => {
                append_interleaved(&audio, out);
                true
            }
            _ => {
                out.resize(packet.dur as usize * self.channels, 0.0);
                false
            }
        }
    }
}

/// Whether `bytes` has the eleven set bits that start a frame.
fn has_sync(bytes: &[u8]) -> bool {
    bytes
        .windows(2)
        .any(|pair| matches!(pair, [0xFF, 0xE0..=0xFF]))
}
