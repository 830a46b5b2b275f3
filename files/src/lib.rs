//! Everything that Stomprack reads from or writes to a disk.
//!
//! ```
//! use stomprack_files::library::Library;
//! use stomprack_files::patch;
//! use stomprack_files::performance::offline_pedal;
//!
//! let library = Library::new();
//! let text = "[[slot]]\neffect = 'delay'\ntime = '100 ms'";
//! let loaded = patch::from_toml(text, "echo.toml".as_ref(), &library)?;
//!
//! let (mut left, mut right) = ([0.0; 6_000], [0.0; 6_000]);
//! (left[0], right[0]) = (1.0, 1.0);
//! offline_pedal(&loaded.patch, &library).process(&mut left, &mut right, &mut ());
//! assert!(left[4_790..4_810].iter().any(|sample| *sample > 0.1), "the echo");
//! # Ok::<(), stomprack_files::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod audio;
pub mod disk;
mod error;
pub mod export;
pub mod fft;
pub mod ir;
mod json;
mod kind;
pub mod library;
pub mod messages;
pub mod midi;
pub mod model;
pub mod patch;
mod paths;
pub mod performance;
pub mod text;
pub mod typed;

pub use error::{Error, Result};
pub use kind::Kind;
pub use paths::{data_folder, moved_with};
