//! A librarian for the Korg MS2000 and microKORG.

#[cfg(feature = "ports")]
mod client;
mod collection;
mod effects;
mod place;
mod salvage;

#[cfg(feature = "ports")]
pub use client::Client;
pub use collection::{Collection, Memory};
pub use effects::to_patch;
pub use place::Place;
use stomprack_sysex::ms2000::Program;

/// The program's name, safe on a terminal.
pub fn name_of(program: &Program) -> String {
    let name = String::from_utf8_lossy(program.name());
    name.replace(|letter| !matches!(letter, ' '..='~'), "?")
}
