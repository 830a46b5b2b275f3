//! The pedal as a plugin: one host-neutral [`Instance`] and [`Processor`], and thin CLAP and VST3
//! adapters over them. `docs/plugin.md` is the manual.
// Without the editor, nothing reads what the audio thread keeps for it.
#![cfg_attr(not(feature = "editor"), allow(dead_code))]

mod audio;
mod clap;
#[cfg(feature = "editor")]
mod editor;
mod feed;
mod instance;
mod link;
mod loader;
mod outbox;
mod param;
mod reports;
mod rig;
mod snapshot;
mod state;
pub mod testing;
mod vst3;

pub use audio::{Input, Output, Ports, Processor};
pub use instance::Instance;
pub use link::Stage;
pub use param::Param;
pub use reports::Report;
pub use state::{Route, State, StateError};
pub use vst3::preset_file;

/// The name that hosts list.
const NAME: &str = "Stomprack";
const VERSION: &str = env!("CARGO_PKG_VERSION");
