//! What must hold of every parser, whatever its input.
//!
//! A [`Target`] panics when its property fails. `fuzz/run` gives the targets to libFuzzer, and the
//! tests give them seeded mutations.
#![forbid(unsafe_code)]

mod codecs;
mod export;
mod files;
mod seeds;
mod sound;
mod stored;
mod streams;
mod typed;

/// One kind of input.
pub struct Target {
    /// What `fuzz/run` calls it.
    pub name: &'static str,
    /// Reads any bytes, and checks what comes of them. Gives whether they were taken as sound.
    pub check: fn(&[u8]) -> bool,
    /// Sound inputs, to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

macro_rules! targets {
    ($($module:ident::$name:ident,)*) => {
        &[$(Target { name: stringify!($name), check: $module::$name, seeds: seeds::$name }),*]
    };
}

/// Every target.
pub const TARGETS: &[Target] = targets![
    typed::patch,
    typed::rack,
    files::model,
    files::audio,
    files::messages,
    stored::flash,
    stored::state,
    stored::backup,
    export::export,
    codecs::pedal,
    codecs::gmboop,
    codecs::stegosaurus,
    codecs::ms2000,
    codecs::universal,
    streams::midi,
    streams::vmidi,
];

/// The target called `name`.
pub fn target(name: &str) -> &'static Target {
    let found = TARGETS.iter().find(|target| target.name == name);
    found.unwrap_or_else(|| panic!("there is no target `{name}`"))
}

/// The path that inputs are said to have. No file can lie beside it.
fn nowhere() -> &'static std::path::Path {
    "\0/input".as_ref()
}

/// A file of `bytes`, for a reader that takes only a path.
fn file_of(bytes: &[u8], extension: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::with_suffix(extension).unwrap();
    std::fs::write(file.path(), bytes).unwrap();
    file
}

/// The value, or else checks that the refusal is one line that is safe on a terminal.
fn accepted<T>(result: stomprack_files::Result<T>) -> Option<T> {
    let refusal = |error: stomprack_files::Error| {
        assert!(!error.cause().is_empty());
        assert_printable(&error.to_string());
    };
    result.map_err(refusal).ok()
}

#[track_caller]
fn assert_printable(text: &str) {
    assert!(!text.contains(char::is_control), "{text:?}");
}
