//! The pedal as a plugin: one host-neutral [`Instance`] and [`Processor`], which
//! `stomprack-plugin-formats` exports as CLAP and VST3. `docs/reference/plugin.md` is the manual.
//!
//! ```
//! use std::cell::Cell;
//!
//! use stomprack_plugin::{Instance, Ports, Processor};
//!
//! let instance = Instance::new();
//! let mut processor = Processor::new(&instance, 48_000.0)?;
//! let (input, output) = (vec![Cell::new(0.25); 64], vec![Cell::new(0.0); 64]);
//! let mut ports = Ports::new(64);
//! ports.plug_input(0, 0, &input);
//! ports.plug_output(0, 0, &output);
//! processor.process(&ports);
//! assert_eq!(output, input, "a new instance is empty");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
// Without the editor, nothing reads what the audio thread keeps for it.
#![cfg_attr(not(feature = "editor"), allow(dead_code))]

mod audio;
mod audio_state;
mod buses;
#[cfg(feature = "editor")]
mod editor;
mod instance;
mod outlet;
mod param;
mod product;
mod published;
mod reports;
mod stale;
pub mod testing;

pub use audio::{Input, Output, Processor};
pub use instance::Instance;
pub use param::Param;
pub use product::preset_file;
pub use reports::Report;
pub use stomprack_plugin_formats::Ports;
pub use stomprack_session::{Project as State, Route, Stage, StateError};
