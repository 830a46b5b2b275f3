//! The factory's models and impulse responses, packed to follow the program in a firmware image.
//!
//! Each has its kind, the length of its name, its 32-bit size, its name and its content. A byte
//! that is no kind ends the pack. It is built and flashed with the program, so it has no version.

use alloc::vec::Vec;

use stomprack_dsp::AssetKind;
use stomprack_pedal::{dsp_kind, wire_kind};
use stomprack_sysex::pedal as wire;

/// A kind, a name and a stored form.
type Item = (AssetKind, &'static str, &'static [u8]);

const END: u8 = 0xFF;

/// Packs all that [`stomprack_pedal::assets::factory`] lists.
pub fn pack() -> Vec<u8> {
    let mut pack = Vec::new();
    for (kind, name, stored) in stomprack_pedal::assets::factory() {
        pack.extend([wire_kind(kind).byte(), name.len() as u8]);
        pack.extend((stored.len() as u32).to_le_bytes());
        pack.extend([name.as_bytes(), stored].concat());
    }
    pack.push(END);
    pack
}

pub(crate) fn unpack(mut pack: &'static [u8]) -> impl Iterator<Item = Item> {
    core::iter::from_fn(move || {
        let [kind, name_length, size @ ..] = *pack.split_off(..6)?.first_chunk::<6>()?;
        let kind = dsp_kind(wire::AssetKind::from_byte(kind)?);
        let name = str::from_utf8(pack.split_off(..usize::from(name_length))?).ok()?;
        Some((
            kind,
            name,
            pack.split_off(..u32::from_le_bytes(size) as usize)?,
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_follows_the_pack_in_the_flash_is_not_read() {
        let flash = [pack(), pack()].concat().leak();
        assert!(unpack(flash).eq(stomprack_pedal::assets::factory()));
    }
}
