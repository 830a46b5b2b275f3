//! The header of an AIFF or AIFC file.

use std::fs::File;
use std::io;

use super::chunks::{Chunk, Chunks, Endian, Framing, bytes_at, malformed};
use super::pcm::{Encoding, Layout};

/// Reads the header of the AIFF file that starts at byte `origin`.
pub fn parse(file: &File, origin: u64, warnings: &mut Vec<String>) -> io::Result<Layout> {
    let number = |bytes: &[u8]| Endian::Big.number(bytes);
    let is_aifc = bytes_at(file, origin + 8, 4)? == b"AIFC";
    let chunks = Chunks::scan(file, origin + 12, Framing::Iff(Endian::Big))?;
    let common = chunks.contents(chunks.require(b"COMM", "the format")?, 18)?;
    let compression = common.get(18..22).filter(|_| is_aifc).unwrap_or(b"NONE");
    let encoding = encoding(compression, (number(&common[6..8]) as usize).div_ceil(8))?;

    let sound = chunks.require(b"SSND", "the audio")?;
    let skipped = 8 + number(&bytes_at(file, sound.start, 4)?);
    let samples = Chunk {
        start: sound.start + skipped,
        size: sound.size.saturating_sub(skipped),
        ..sound
    };
    let size = chunks.audio_size(samples, warnings)?;
    let (rate, channels) = (whole_rate(&common[8..18]), number(&common[..2]) as usize);
    let mut layout = Layout::new(rate, channels, encoding, samples.start, size)?;
    // The chunk may be padded past the last frame.
    let stated = number(&common[2..6]);
    if stated > 0 {
        layout.frames = layout.frames.min(stated);
    }
    Ok(layout)
}

fn encoding(compression: &[u8], bytes: usize) -> io::Result<Encoding> {
    let integer = |bytes, endian| Encoding::Integer { bytes, endian };
    let endian = Endian::Big;
    Ok(match compression.to_ascii_lowercase().as_slice() {
        b"none" | b"twos" => integer(bytes, endian),
        b"sowt" => integer(bytes, Endian::Little),
        b"in24" => integer(3, endian),
        b"in32" => integer(4, endian),
        b"42ni" | b"42n1" => integer(3, Endian::Little),
        b"23ni" => integer(4, Endian::Little),
        b"raw " => Encoding::Unsigned8,
        b"fl32" => Encoding::Float { bytes: 4, endian },
        b"fl64" => Encoding::Float { bytes: 8, endian },
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        _ => {
            let name = String::from_utf8_lossy(compression);
            return Err(malformed(format!(
                "has AIFC compression `{name}`, which is not supported; save it as PCM or float"
            )));
        }
    })
}

/// An 80-bit extended float, rounded.
fn whole_rate(bytes: &[u8]) -> u32 {
    let exponent = Endian::Big.number(&bytes[..2]) as i32 - 16_383;
    let mantissa = Endian::Big.number(&bytes[2..]) as f64;
    libm::scalbn(mantissa, exponent - 63).round() as u32
}
