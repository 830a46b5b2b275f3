//! The rack's window: panels in rows, cables, and the pedal's editor, over a rack that plays live.
//!
//! ```no_run
//! use stomprack_rack::{DEMO, Document, Rack};
//!
//! let document = Document::new(Rack::parse("demo.toml".as_ref(), DEMO)?);
//! stomprack_window::run(document, None)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod app;
mod autosave;
mod bars;
mod dialogs;
mod drops;
mod file_kind;
mod missing;
mod pedal;
mod plan;
mod preferences;
mod unsaved;
mod view;

pub use app::RackWindow;
use stomprack_rack::Document;
use stomprack_ui::baseview::dpi::LogicalSize;
use stomprack_ui::baseview::{self, WindowSettings};

/// The window's first size, in logical pixels.
pub const SIZE: [u32; 2] = [1280, 800];

/// Whether there is a screen for a window. Only on Linux and its like can that be told.
pub fn has_display() -> bool {
    cfg!(any(windows, target_os = "macos"))
        || std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty())
}

/// Plays `document` in a window, until that is closed. With no `devices`, it plays on those that
/// were last chosen there.
pub fn run(
    document: Document,
    devices: Option<stomprack_host::Settings>,
) -> Result<(), baseview::Error> {
    let size = |[width, height]: [u32; 2]| LogicalSize::new(width, height);
    let settings = WindowSettings::new()
        .with_title("Stomprack")
        .with_size(size(SIZE))
        .with_min_size::<LogicalSize<u32>>(size(stomprack_ui::MIN_SIZE))
        .with_resizable(true);
    let make = || RackWindow::new(document, devices, stomprack_ui::data_folder());
    stomprack_ui::shell::run_alone(make, settings)
}

/// A line of a module's table, without its Markdown.
fn plain(markdown: &str) -> String {
    let mut parts = markdown.split("](");
    let first = parts.next().into_iter();
    let rest = parts.map(|part| {
        part.split_once(')')
            .map_or(part, |(_, after_link)| after_link)
    });
    first
        .chain(rest)
        .collect::<String>()
        .replace(['[', '`'], "")
}
