//! The effects, a file to each, and the list of them.

mod any;
mod mixer;

use any::effects;

use crate::EffectInfo;

effects! {
    mixer::Mixer,
}

/// The effect whose type on the wire is `id`.
pub fn by_id(id: u8) -> Option<&'static EffectInfo> {
    ALL.iter().copied().find(|info| info.id == id)
}

/// The effect whose name in a patch file is exactly `key`.
pub fn by_key(key: &str) -> Option<&'static EffectInfo> {
    ALL.iter().copied().find(|info| info.key == key)
}
