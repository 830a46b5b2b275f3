//! Everything that Stomprack reads from or writes to a disk.
#![forbid(unsafe_code)]

pub mod audio;
pub mod disk;
mod error;
pub mod ir;
pub mod messages;
pub mod midi;
pub mod model;
pub mod text;

pub use error::{Error, Result};
