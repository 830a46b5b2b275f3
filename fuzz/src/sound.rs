//! Whatever was read must play, and be saved again.

use stomprack_files::library::Library;
use stomprack_files::{messages, patch, performance};
use stomprack_pedal::{Patch, Pedal};
use stomprack_sysex::pedal::Bundle;

use crate::{assert_printable, nowhere};

/// Two control steps and a bit.
pub const FRAMES: usize = 70;

thread_local! {
    /// Nothing is added to it, so one serves every input.
    pub static FACTORY: Library = Library::new();
}

pub fn notes() -> [f32; FRAMES] {
    std::array::from_fn(|frame| (frame % 23) as f32 / 23.0 - 0.5)
}

#[track_caller]
pub fn assert_finite(samples: &[f32]) {
    assert!(samples.iter().all(|it| it.is_finite()), "{samples:?}");
}

/// All that a pedal sends is a whole SysEx, which can be read.
pub fn check_reply(_frame: usize, sysex: &[u8]) {
    let message = vmidi::Message::SysEx(sysex);
    assert!(messages::to_json(message).is_ok(), "{sysex:X?}");
}

pub fn play_block(pedal: &mut Pedal) {
    let (mut left, mut right) = (notes(), notes());
    pedal.process(&mut left, &mut right, &mut check_reply);
    assert_finite(&[left, right].concat());
}

pub fn play(patch: &Patch, library: &Library) {
    play_block(&mut performance::offline_pedal(patch, library));
}

/// The stored form keeps all that the TOML shows. Once read, the TOML is saved unchanged.
pub fn check_saving(patch: &Patch, library: &Library) {
    let mut room = [0; Bundle::MAX_BYTES];
    let stored = patch.to_bundle(&mut room).unwrap().as_bytes();
    let restored = Patch::from_bundle(Bundle::parse(stored).unwrap());
    let spell = |patch: &Patch| patch::to_toml(patch, nowhere(), library);
    let saved_again = |text: &str| match patch::from_toml(text, nowhere(), library) {
        Ok(read) => spell(&read.patch),
        Err(error) => panic!("{error}\n{text}"),
    };
    assert_eq!(spell(&restored), spell(patch));
    let text = saved_again(&spell(patch));
    assert_eq!(saved_again(&text), text);
    text.lines().for_each(assert_printable);
}
