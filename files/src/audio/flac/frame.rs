//! One frame of FLAC, as section 9 of RFC 9639 lays it out.
//!
//! The arithmetic wraps, since a damaged frame is known by its checksum only once it is decoded.

use symphonia::core::checksum::{Crc8Ccitt, Crc16Ansi};
use symphonia::core::io::{BitReaderLtr, FiniteBitStream, Monitor, ReadBitsLtr};

/// Why a frame gave no audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The bytes end before the frame does.
    CutShort,
    Invalid,
}

impl From<std::io::Error> for Fault {
    /// The bit reader's one error.
    fn from(_: std::io::Error) -> Self {
        Self::CutShort
    }
}

type Result<T> = std::result::Result<T, Fault>;

/// How the two channels of a frame are stored. The side is the left less the right.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Coding {
    Independent,
    LeftSide,
    SideRight,
    MidSide,
}

/// A frame's header, with a right checksum.
#[derive(Clone, Copy)]
pub struct Header {
    /// Whether `number` counts samples, and not frames.
    pub counts_samples: bool,
    pub number: u64,
    /// Samples in each channel.
    pub length: usize,
    /// `None` where the frame leaves it to the stream's header.
    pub rate: Option<u32>,
    pub bits: Option<u32>,
    pub channels: usize,
    coding: Coding,
    size: usize,
}

impl Header {
    /// No header is longer, in bytes.
    pub const MAX_SIZE: usize = 16;

    /// The header at the front of `bytes`.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let &[0xFF, sync @ (0xF8 | 0xF9), sizes, shape, ref rest @ ..] = bytes else {
            return Err(Fault::Invalid);
        };
        let input = &mut BitReaderLtr::new(rest);
        let number = coded_number(input)?;
        let length = block_length(sizes >> 4, input)?;
        let rate = sample_rate(sizes & 0x0F, input)?;
        let (channels, coding) = match shape >> 4 {
            code @ 0..=7 => (usize::from(code) + 1, Coding::Independent),
            8 => (2, Coding::LeftSide),
            9 => (2, Coding::SideRight),
            10 => (2, Coding::MidSide),
            _ => return Err(Fault::Invalid),
        };
        let bits = match shape >> 1 & 7 {
            0 => None,
            3 => return Err(Fault::Invalid),
            code => Some([0, 8, 12, 0, 16, 20, 24, 32][usize::from(code)]),
        };
        input.ignore_bits(8)?;
        let size = bytes.len() - input.bits_left() as usize / 8;
        // The checksum of bytes that end in their own checksum is zero.
        let mut checksum = Crc8Ccitt::new(0);
        checksum.process_buf_bytes(&bytes[..size]);
        if checksum.crc() != 0 {
            return Err(Fault::Invalid);
        }
        Ok(Self {
            counts_samples: sync == 0xF9,
            number,
            length,
            rate,
            bits,
            channels,
            coding,
            size,
        })
    }

    /// Decodes the frame at the front of `bytes` into `samples`, one channel after another.
    /// Gives the frame's size in bytes.
    pub fn decode(&self, bytes: &[u8], bits: u32, samples: &mut Vec<i64>) -> Result<usize> {
        let input = &mut BitReaderLtr::new(&bytes[self.size..]);
        samples.resize(self.channels * self.length, 0);
        for (index, channel) in samples.chunks_mut(self.length).enumerate() {
            let is_side = matches!(
                (self.coding, index),
                (Coding::SideRight, 0) | (Coding::LeftSide | Coding::MidSide, 1)
            );
            subframe(input, if is_side { bits + 1 } else { bits }, channel)?;
        }
        input.realign();
        input.ignore_bits(16)?;
        let size = bytes.len() - input.bits_left() as usize / 8;
        let mut checksum = Crc16Ansi::new(0);
        checksum.process_buf_bytes(&bytes[..size]);
        if checksum.crc() != 0 {
            return Err(Fault::Invalid);
        }
        self.restore_left_and_right(samples);
        Ok(size)
    }

    fn restore_left_and_right(&self, samples: &mut [i64]) {
        let (firsts, seconds) = samples.split_at_mut(self.length);
        for (first, second) in firsts.iter_mut().zip(seconds) {
            match self.coding {
                Coding::Independent => return,
                Coding::LeftSide => *second = first.wrapping_sub(*second),
                Coding::SideRight => *first = first.wrapping_add(*second),
                Coding::MidSide => {
                    // Halving the sum lost its last bit, which the side also has.
                    let side = *second;
                    let sum = *first << 1 | side & 1;
                    *first = sum.wrapping_add(side) >> 1;
                    *second = sum.wrapping_sub(side) >> 1;
                }
            }
        }
    }
}

/// A number of up to 36 bits, coded as UTF-8 codes a character.
fn coded_number(input: &mut BitReaderLtr<'_>) -> Result<u64> {
    let first = input.read_bits_leq32(8)? as u8;
    let size = first.leading_ones();
    if size == 1 || size == 8 {
        return Err(Fault::Invalid);
    }
    let mut number = u64::from(first & 0x7F >> size);
    for _ in 1..size {
        if input.read_bits_leq32(2)? != 0b10 {
            return Err(Fault::Invalid);
        }
        number = number << 6 | input.read_bits_leq64(6)?;
    }
    Ok(number)
}

fn block_length(code: u8, input: &mut BitReaderLtr<'_>) -> Result<usize> {
    Ok(match code {
        0 => return Err(Fault::Invalid),
        1 => 192,
        2..=5 => 144 << code,
        6 => input.read_bits_leq32(8)? as usize + 1,
        7 => input.read_bits_leq32(16)? as usize + 1,
        _ => 1 << code,
    })
}

fn sample_rate(code: u8, input: &mut BitReaderLtr<'_>) -> Result<Option<u32>> {
    const COMMON: [u32; 11] = [
        88_200, 176_400, 192_000, 8_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000,
    ];
    Ok(Some(match code {
        0 => return Ok(None),
        1..=11 => COMMON[usize::from(code) - 1],
        12 => input.read_bits_leq32(8)? * 1_000,
        13 => input.read_bits_leq32(16)?,
        14 => input.read_bits_leq32(16)? * 10,
        _ => return Err(Fault::Invalid),
    }))
}

fn subframe(input: &mut BitReaderLtr<'_>, bits: u32, samples: &mut [i64]) -> Result<()> {
    const FIXED: [&[i64]; 5] = [&[], &[1], &[2, -1], &[3, -3, 1], &[4, -6, 4, -1]];

    let kind = input.read_bits_leq32(7)? as usize;
    let mut wasted_bits = 0;
    if input.read_bool()? {
        wasted_bits = input.read_unary_zeros()? + 1;
    }
    let bits = bits.checked_sub(wasted_bits).ok_or(Fault::Invalid)?;
    match kind {
        0 => samples.fill(signed(input, bits)?),
        1 => verbatim(input, bits, samples)?,
        8..=12 => {
            let weights = FIXED[kind - 8];
            verbatim(input, bits, warm_up(samples, weights.len())?)?;
            residuals(input, weights.len(), samples)?;
            predict(weights, 0, samples);
        }
        32..=63 => {
            let weights = &mut [0; 32][..kind - 31];
            verbatim(input, bits, warm_up(samples, weights.len())?)?;
            let precision = input.read_bits_leq32(4)? + 1;
            let shift = u32::try_from(signed(input, 5)?).map_err(|_| Fault::Invalid)?;
            verbatim(input, precision, weights)?;
            residuals(input, weights.len(), samples)?;
            predict(weights, shift, samples);
        }
        _ => return Err(Fault::Invalid),
    }
    for sample in samples {
        *sample <<= wasted_bits;
    }
    Ok(())
}

/// The samples that come before the first prediction.
fn warm_up(samples: &mut [i64], order: usize) -> Result<&mut [i64]> {
    samples.get_mut(..order).ok_or(Fault::Invalid)
}

fn signed(input: &mut BitReaderLtr<'_>, bits: u32) -> Result<i64> {
    if bits == 0 {
        return Ok(0);
    }
    Ok(input.read_bits_leq64_signed(bits)?)
}

fn verbatim(input: &mut BitReaderLtr<'_>, bits: u32, samples: &mut [i64]) -> Result<()> {
    for sample in samples {
        *sample = signed(input, bits)?;
    }
    Ok(())
}

/// Reads the Rice-coded errors of the prediction into all but the first `order` samples.
fn residuals(input: &mut BitReaderLtr<'_>, order: usize, samples: &mut [i64]) -> Result<()> {
    let parameter_bits = match input.read_bits_leq32(2)? {
        0 => 4,
        1 => 5,
        _ => return Err(Fault::Invalid),
    };
    let escape = (1 << parameter_bits) - 1;
    let partitions = 1 << input.read_bits_leq32(4)?;
    let length = samples.len() / partitions;
    if !samples.len().is_multiple_of(partitions) || length < order {
        return Err(Fault::Invalid);
    }
    for (index, partition) in samples.chunks_mut(length).enumerate() {
        let partition = &mut partition[if index == 0 { order } else { 0 }..];
        let parameter = input.read_bits_leq32(parameter_bits)?;
        if parameter == escape {
            let bits = input.read_bits_leq32(5)?;
            verbatim(input, bits, partition)?;
            continue;
        }
        for residual in partition {
            let high = i64::from(input.read_unary_zeros()?);
            let folded = high << parameter | i64::from(input.read_bits_leq32(parameter)?);
            // Odd numbers stand for the negative ones.
            *residual = (folded >> 1) ^ -(folded & 1);
        }
    }
    Ok(())
}

/// Adds to each residual the prediction from the samples before it. The first weight is the newest's.
fn predict(weights: &[i64], shift: u32, samples: &mut [i64]) {
    for index in weights.len()..samples.len() {
        let mut sum = 0_i64;
        for (weight, sample) in weights.iter().zip(samples[..index].iter().rev()) {
            sum = sum.wrapping_add(weight.wrapping_mul(*sample));
        }
        samples[index] = samples[index].wrapping_add(sum >> shift);
    }
}
