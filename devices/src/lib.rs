//! The devices other than the pedal: their files, their behaviour, and with the feature `ports`,
//! clients for real ones. The codecs are in [`stomprack_sysex`].
//!
//! ```
//! use stomprack_devices::stegosaurus::Setup;
//!
//! let text = r#"
//!     [[preset]]
//!     number = 1
//!     name = "Clean"
//!     slots = [{ trigger = "short_press", switch = "B", action = "preset_up" }]
//! "#;
//! let setup = Setup::from_toml(text, "feet.toml".as_ref())?;
//! assert!(setup.describe().contains("Clean"));
//! # Ok::<(), stomprack_files::Error>(())
//! ```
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
