//! The devices other than the pedal: their files, their behaviour, and with the feature `ports`,
//! clients for real ones. The codecs are in [`stomprack_sysex`].
#![forbid(unsafe_code)]

#[cfg(feature = "ports")]
mod error;
pub mod gmboop;
#[cfg(feature = "ports")]
mod identify;
pub mod ms2000;
#[cfg(feature = "ports")]
pub mod pedal;
pub mod stegosaurus;

#[cfg(feature = "ports")]
pub use error::{Error, Result};
#[cfg(feature = "ports")]
pub use identify::{Answer, identify};
