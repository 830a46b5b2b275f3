//! The pedal's editor, for the plugin and the rack alike, and the widgets that they share.
//!
//! A front end implements [`Backend`] for its running pedal.

mod backend;
pub mod shell;
pub mod theme;

pub use backend::{Backend, Command, Direction, Link, LinkCommand, LinkStage, News, State};
pub use {baseview, egui};

/// The editor's first size, in logical pixels. It scales itself to fill any other.
pub const SIZE: [u32; 2] = [1120, 760];

/// The least size at which the editor can be read, in logical pixels.
pub const MIN_SIZE: [u32; 2] = [784, 532];
