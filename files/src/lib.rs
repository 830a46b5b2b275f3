//! Everything that Stomprack reads from or writes to a disk.
#![forbid(unsafe_code)]

pub mod audio;
pub mod disk;
mod error;
pub mod ir;
mod json;
mod kind;
pub mod library;
pub mod messages;
pub mod midi;
pub mod model;
pub mod patch;
pub mod performance;
pub mod text;
pub mod typed;

pub use error::{Error, Result};
pub use kind::Kind;
