//! A seeded storm of commands, preset changes, model loads, damaged SysEx and NaNs, and a [`Model`]
//! of what a pedal must hold after it. `docs/developer/testing.md` says how to run it.
#![forbid(unsafe_code)]

mod dice;
mod files;
mod gust;
mod model;
mod run;
mod sound;
mod wire;

pub use dice::Dice;
pub use gust::{Gust, SPACING};
pub use model::{Model, Seen};
pub use run::{Subject, run};
