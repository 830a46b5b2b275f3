//! The samples of a WAV or AIFF file, as floats.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use symphonia::core::audio::Channels;
use symphonia::core::codecs::{self, CodecParameters, Decoder, DecoderOptions};
use symphonia::core::formats::Packet;

use super::chunks::{Endian, malformed};
use super::codec::{append_interleaved, explain};
use super::format::check_shape;

/// About how much is read at a time.
const READ_BYTES: usize = 1 << 15;

/// How samples are stored. Sizes are in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Unsigned8,
    /// Signed, with any unused bits at the bottom.
    Integer {
        bytes: usize,
        endian: Endian,
    },
    /// 24 bits at the bottom of four bytes.
    Low24 {
        endian: Endian,
    },
    Float {
        bytes: usize,
        endian: Endian,
    },
    ALaw,
    MuLaw,
    MicrosoftAdpcm {
        block: usize,
    },
    ImaAdpcm {
        block: usize,
    },
}

/// Where a file's samples are and how they are stored.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub rate: u32,
    pub channels: usize,
    pub frames: u64,
    encoding: Encoding,
    start: u64,
    /// The bytes of the smallest piece that decodes alone: a frame, or an ADPCM block.
    block: usize,
}

impl Layout {
    /// The layout of `size` bytes from `start`, if it can be decoded.
    pub fn new(
        rate: u32,
        channels: usize,
        encoding: Encoding,
        start: u64,
        size: u64,
    ) -> io::Result<Self> {
        check_shape(rate, channels)?;
        let block = match encoding {
            Encoding::Unsigned8 | Encoding::ALaw | Encoding::MuLaw => channels,
            Encoding::Low24 { .. } => 4 * channels,
            Encoding::Integer {
                bytes: bytes @ 1..=8,
                ..
            }
            | Encoding::Float {
                bytes: bytes @ (4 | 8),
                ..
            } => bytes * channels,
            Encoding::Integer { bytes, .. } | Encoding::Float { bytes, .. } => {
                return Err(malformed(format!(
                    "has {}-bit samples; integers of up to 64 bits and floats of 32 or 64 are read",
                    8 * bytes
                )));
            }
            Encoding::MicrosoftAdpcm { block } | Encoding::ImaAdpcm { block } => {
                if channels > 2 || block < 8 * channels {
                    return Err(malformed(format!(
                        "has {channels} channels of ADPCM in blocks of {block} bytes, which is not supported"
                    )));
                }
                block
            }
        };
        let mut layout = Self {
            rate,
            channels,
            frames: 0,
            encoding,
            start,
            block,
        };
        layout.frames = size / block as u64 * layout.frames_in(block) as u64
            + layout.frames_in((size % block as u64) as usize) as u64;
        Ok(layout)
    }

    /// Ends at the `stated` number of frames, if that falls inside the last ADPCM block.
    pub fn drop_block_padding(&mut self, stated: u64) {
        if stated < self.frames && self.frames - stated < self.frames_in(self.block) as u64 {
            self.frames = stated;
        }
    }

    /// The frames in the first `bytes` of a block.
    fn frames_in(&self, bytes: usize) -> usize {
        let each = bytes / self.channels;
        match self.encoding {
            // A channel's 7-byte header holds two samples, and then each takes half a byte.
            Encoding::MicrosoftAdpcm { .. } => each.checked_sub(7).map_or(0, |rest| 2 + 2 * rest),
            // A 4-byte header holds one sample, and then come groups of eight.
            Encoding::ImaAdpcm { .. } => each.checked_sub(4).map_or(0, |rest| 1 + rest / 4 * 8),
            _ => bytes / self.block,
        }
    }
}

/// Reads the samples that a [`Layout`] describes.
pub struct Samples {
    file: File,
    layout: Layout,
    frames_left: u64,
    bytes: Vec<u8>,
    /// For the encodings that are more than a plain number.
    decoder: Option<Box<dyn Decoder>>,
}

impl Samples {
    pub fn new(mut file: File, layout: Layout) -> io::Result<Self> {
        file.seek(SeekFrom::Start(layout.start))?;
        Ok(Self {
            file,
            layout,
            frames_left: layout.frames,
            bytes: Vec::new(),
            decoder: decoder(&layout)?,
        })
    }

    /// Appends some interleaved frames to the empty `out`, or none at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> io::Result<()> {
        let Layout {
            block, channels, ..
        } = self.layout;
        let block_frames = self.layout.frames_in(block) as u64;
        let blocks =
            (READ_BYTES.div_ceil(block) as u64).min(self.frames_left.div_ceil(block_frames));
        if blocks == 0 {
            return Ok(());
        }
        let size = blocks as usize * block;
        self.bytes.clear();
        (&self.file)
            .take(size as u64)
            .read_to_end(&mut self.bytes)?;
        if self.bytes.len() + block <= size {
            return Err(malformed("became shorter while it was being read"));
        }
        // The last ADPCM block may be partial.
        self.bytes.resize(size, 0);
        match &mut self.decoder {
            Some(decoder) => {
                let packet = Packet::new_from_slice(0, 0, blocks * block_frames, &self.bytes);
                append_interleaved(&decoder.decode(&packet).map_err(explain)?, out);
            }
            None => convert(&self.bytes, self.layout.encoding, out),
        }
        let frames = self.frames_left.min(blocks * block_frames);
        out.truncate(frames as usize * channels);
        self.frames_left -= frames;
        Ok(())
    }
}

fn decoder(layout: &Layout) -> io::Result<Option<Box<dyn Decoder>>> {
    // G.711 has no state, so any number of channels decodes as one.
    let (codec, channels) = match layout.encoding {
        Encoding::ALaw => (codecs::CODEC_TYPE_PCM_ALAW, 1),
        Encoding::MuLaw => (codecs::CODEC_TYPE_PCM_MULAW, 1),
        Encoding::MicrosoftAdpcm { .. } => (codecs::CODEC_TYPE_ADPCM_MS, layout.channels),
        Encoding::ImaAdpcm { .. } => (codecs::CODEC_TYPE_ADPCM_IMA_WAV, layout.channels),
        _ => return Ok(None),
    };
    let mut parameters = CodecParameters::new();
    parameters
        .for_codec(codec)
        .with_sample_rate(layout.rate)
        .with_channels(Channels::from_bits_truncate((1 << channels) - 1))
        .with_frames_per_block(layout.frames_in(layout.block) as u64)
        .with_max_frames_per_packet(2 * (READ_BYTES + layout.block) as u64);
    let made = symphonia::default::get_codecs().make(&parameters, &DecoderOptions::default());
    made.map(Some).map_err(explain)
}

fn convert(data: &[u8], encoding: Encoding, out: &mut Vec<f32>) {
    // With the sample at the top of 64 bits, every depth has the same scale.
    let scale = |word: u64| word as i64 as f32 / (1u64 << 63) as f32;
    match encoding {
        Encoding::Integer { bytes, endian } => {
            each(data, bytes, endian, out, |word| {
                scale(word << (64 - 8 * bytes))
            });
        }
        Encoding::Low24 { endian } => each(data, 4, endian, out, |word| scale(word << 40)),
        Encoding::Float { bytes: 4, endian } => {
            each(data, 4, endian, out, |word| f32::from_bits(word as u32));
        }
        Encoding::Float { endian, .. } => {
            each(data, 8, endian, out, |word| f64::from_bits(word) as f32);
        }
        _ => out.extend(data.iter().map(|byte| (f32::from(*byte) - 128.0) / 128.0)),
    }
}

fn each(
    data: &[u8],
    bytes: usize,
    endian: Endian,
    out: &mut Vec<f32>,
    to_float: impl Fn(u64) -> f32,
) {
    // A constant size lets each common depth compile to a loop of its own.
    let sample = |word: &[u8]| to_float(endian.number(word));
    match bytes {
        2 => out.extend(data.as_chunks::<2>().0.iter().map(|word| sample(word))),
        3 => out.extend(data.as_chunks::<3>().0.iter().map(|word| sample(word))),
        4 => out.extend(data.as_chunks::<4>().0.iter().map(|word| sample(word))),
        _ => out.extend(data.chunks_exact(bytes).map(sample)),
    }
}
