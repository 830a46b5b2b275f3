//! The header of a WAV file: RIFF, RIFX, RF64, BW64 or Wave64.

use std::fs::File;
use std::io;

use super::chunks::{Chunks, Endian, Framing, bytes_at, malformed};
use super::pcm::{Encoding, Layout};

// Format tags, from RFC 2361.
const INTEGER: u64 = 0x0001;
const MICROSOFT_ADPCM: u64 = 0x0002;
const FLOAT: u64 = 0x0003;
const A_LAW: u64 = 0x0006;
const MU_LAW: u64 = 0x0007;
const IMA_ADPCM: u64 = 0x0011;
const MP3: u64 = 0x0055;
const EXTENSIBLE: u64 = 0xFFFE;

/// What a WAV file holds.
pub enum Contents {
    Samples(Layout),
    /// An MP3 stream in these bytes.
    Mp3 {
        start: u64,
        size: u64,
    },
}

/// Reads the header of the WAV file that starts at byte `origin`.
pub fn parse(file: &File, origin: u64, warnings: &mut Vec<String>) -> io::Result<Contents> {
    let (endian, framing, first) = match bytes_at(file, origin, 4)?.as_slice() {
        b"riff" => (Endian::Little, Framing::Wave64, 40),
        b"RIFX" => (Endian::Big, Framing::Iff(Endian::Big), 12),
        _ => (Endian::Little, Framing::Iff(Endian::Little), 12),
    };
    let chunks = Chunks::scan(file, origin + first, framing)?;
    let format = chunks.contents(chunks.require(b"fmt ", "the format")?, 16)?;
    let mut data = chunks.require(b"data", "the audio")?;
    if let Some(sizes) = chunks.find(b"ds64")
        && data.size == u64::from(u32::MAX)
    {
        data.size = endian.number(&chunks.contents(sizes, 16)?[8..16]);
    }
    let (start, size) = (data.start, chunks.audio_size(data, warnings)?);

    let field = |at: usize, bytes: usize| endian.number(&format[at..at + bytes]);
    let (channels, block, bits) = (field(2, 2) as usize, field(12, 2) as usize, field(14, 2));
    let tag = match field(0, 2) {
        // Big-endian writers disagree on which half of the GUID's first word holds the tag.
        EXTENSIBLE if format.len() >= 28 => field(24, 2) | field(26, 2),
        tag => tag,
    };
    let bytes = sample_bytes(bits as usize, block, channels);
    let encoding = match tag {
        INTEGER if bytes == 1 => Encoding::Unsigned8,
        INTEGER if (field(0, 2), bits, bytes) == (INTEGER, 24, 4) => {
            padded_24(&bytes_at(file, start, size.min(1 << 20))?, endian)
        }
        INTEGER => Encoding::Integer { bytes, endian },
        FLOAT => Encoding::Float { bytes, endian },
        A_LAW => Encoding::ALaw,
        MU_LAW => Encoding::MuLaw,
        MICROSOFT_ADPCM if bits == 4 => Encoding::MicrosoftAdpcm { block },
        IMA_ADPCM if bits == 4 => Encoding::ImaAdpcm { block },
        MP3 => return Ok(Contents::Mp3 { start, size }),
        _ => {
            return Err(malformed(format!(
                "has {bits}-bit samples of WAV format 0x{tag:04X}, which is not supported; \
                 save it as PCM or float"
            )));
        }
    };
    let mut layout = Layout::new(field(4, 4) as u32, channels, encoding, start, size)?;
    if let Some(fact) = chunks.find(b"fact").filter(|fact| fact.size >= 4) {
        let stated = bytes_at(file, fact.start, 4)?;
        layout.drop_block_padding(endian.number(&stated));
    }
    Ok(Contents::Samples(layout))
}

/// The room that a sample takes. Only odd depths are ever padded; for the rest, a block size that
/// disagrees with the depth is a writer's mistake.
fn sample_bytes(bits: usize, block: usize, channels: usize) -> usize {
    let least = bits.div_ceil(8);
    match block.checked_div(channels) {
        Some(4) if least == 3 && block == 4 * channels => 4,
        Some(room) if least == 0 || least > 4 && (least..=8).contains(&room) => room,
        _ => least,
    }
}

/// The specification puts 24 bits at the top of four bytes, but ALSA's recorder uses the bottom.
fn padded_24(samples: &[u8], endian: Endian) -> Encoding {
    let mut words = samples.chunks_exact(4).map(|word| endian.number(word));
    if words.any(|word| word & 0xFF != 0) {
        Encoding::Low24 { endian }
    } else {
        Encoding::Integer { bytes: 4, endian }
    }
}
