//! Samples as a codec's DMA has them.

use crate::BLOCK;

/// How a codec's samples lie in their 32-bit words, which alternate between left and right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words {
    /// In the low 24 bits.
    Bits24,
    /// In all of them.
    Bits32,
}

const FULL_SCALE: f32 = (1_u32 << 31) as f32;

impl Words {
    fn unused_bits(self) -> u32 {
        match self {
            Self::Bits24 => 8,
            Self::Bits32 => 0,
        }
    }

    /// The left and the right channel, from -1 to 1.
    pub fn read(self, words: &[u32]) -> [[f32; BLOCK]; 2] {
        let sample = |word: u32| (word << self.unused_bits()).cast_signed() as f32 / FULL_SCALE;
        [0, 1].map(|side| core::array::from_fn(|frame| sample(words[2 * frame + side])))
    }

    /// The reverse. What is beyond full scale is clipped, and never wraps.
    pub fn write(self, channels: [&[f32; BLOCK]; 2], words: &mut [u32]) {
        for (frame, pair) in words.as_chunks_mut().0.iter_mut().enumerate() {
            let word = |sample: f32| ((sample * FULL_SCALE) as i32).cast_unsigned();
            *pair = channels.map(|channel| word(channel[frame]) >> self.unused_bits());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_twos_complement_and_clip() {
        for (format, [half, lowest, highest]) in [
            (Words::Bits24, [0xC0_0000, 0x80_0000, 0x7F_FFFF]),
            (Words::Bits32, [0xC000_0000, 0x8000_0000, 0x7FFF_FFFF]),
        ] {
            let mut words = [0; 2 * BLOCK];
            format.write([&[-3.0; BLOCK], &[1.0; BLOCK]], &mut words);
            assert_eq!(words[62..], [lowest, highest]);
            words[1] = half;
            assert_eq!(format.read(&words).map(|side| side[0]), [-1.0, -0.5]);
        }
    }
}
