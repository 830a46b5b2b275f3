//! Korg's way to send 8-bit data: a byte of top bits, then up to seven bytes without theirs.
//! Bit j of that byte belongs to byte j. The last group is short, not padded.

use crate::Sink;
use crate::wire::put;

/// The content of a dump, in either form. Two are equal if they hold the same bytes.
#[derive(Clone, Copy, Debug, Eq)]
pub enum Data<'a> {
    /// As in the synth's memory.
    Plain(&'a [u8]),
    /// As on the wire.
    Packed(&'a [u8]),
}

impl<'a> Data<'a> {
    /// The bytes as in the synth's memory.
    pub fn bytes(self) -> impl Iterator<Item = u8> + 'a {
        let (plain, packed): (&[u8], &[u8]) = match self {
            Self::Plain(bytes) => (bytes, &[]),
            Self::Packed(bytes) => (&[], bytes),
        };
        plain.iter().copied().chain(unpack(packed))
    }

    pub(super) fn write(self, out: &mut impl Sink) {
        match self {
            Self::Packed(bytes) => put(out, bytes),
            Self::Plain(bytes) => {
                for group in bytes.chunks(7) {
                    let tops = group.iter().rfold(0, |tops, byte| tops << 1 | byte >> 7);
                    put(out, &[tops]);
                    put(out, group);
                }
            }
        }
    }
}

impl PartialEq for Data<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes().eq(other.bytes())
    }
}

fn unpack(packed: &[u8]) -> impl Iterator<Item = u8> {
    packed.chunks(8).flat_map(|group| {
        let rest = group[1..].iter().enumerate();
        rest.map(|(index, byte)| byte | (group[0] >> index & 1) << 7)
    })
}
