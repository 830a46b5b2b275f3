//! Tells a rack's file from a Pedal's.

use std::path::Path;

use stomprack_files::{Kind, export, patch, typed};

/// Whether `path` holds a patch, a model or an impulse response. A file that is too damaged to
/// tell is taken for a rack, whose reader says what is wrong with it.
pub fn is_for_a_pedal(path: &Path) -> bool {
    match Kind::of(path) {
        Ok(Kind::Model | Kind::Audio | Kind::Messages) => true,
        Ok(Kind::Export) => !export::holds_rack(path),
        Ok(Kind::Toml) => typed::has_key(path, patch::MAX_BYTES, "slot"),
        _ => false,
    }
}
