//! `stomprack run`, and `stomprack` with no command.

mod live;
mod render;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::builder::RangedU64ValueParser;
use stomprack_rack::{Notice, Rack, Severity};

use crate::{console, stream};

const DEMO_FILE: &str = "stomprack-demo.wav";
const MAX_BLOCK: u64 = 1 << 16;

#[derive(clap::Args)]
pub struct Args {
    /// A rack file or an export of one [default: the demo]
    rack: Option<PathBuf>,
    /// Play the rack in its window, to edit it there
    #[cfg(feature = "window")]
    #[arg(long, conflicts_with_all = ["out", "recording", "midi", "midi_out", "seconds"])]
    window: bool,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    devices: live::Flags,
}

#[derive(clap::Args, Default, PartialEq)]
#[group(skip)]
pub struct Flags {
    /// Render the rack to this stereo 32-bit float WAV, or 24-bit .flac
    #[arg(long, value_name = "OUT")]
    out: Option<PathBuf>,
    /// Render with this WAV, AIFF, FLAC or MP3 at the rack's audio input
    #[arg(long = "in", value_name = "IN")]
    recording: Option<PathBuf>,
    /// How long to play [default: IN and 2 s more, or 10 s; live, until Ctrl-C]
    #[arg(long, value_name = "N", value_parser = stream::seconds, allow_negative_numbers = true)]
    seconds: Option<f64>,
    /// Render with this .mid or .syx at the rack's MIDI input
    #[arg(long, value_name = "FILE")]
    midi: Option<PathBuf>,
    /// Write what a render's MIDI Out modules send, as .syx or .mid
    #[arg(long, value_name = "FILE")]
    midi_out: Option<PathBuf>,
    /// Frames per block; the samples are the same for any [default: 256]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_BLOCK))]
    block: Option<usize>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    #[cfg(feature = "window")]
    if args.window {
        let devices = args.devices.settings(&args.flags);
        return window(
            args.rack.as_deref(),
            (devices != Default::default()).then_some(devices),
        );
    }
    let Args {
        rack: path,
        flags,
        devices,
        ..
    } = args;
    let read = |path| Rack::read_with_warning(path).map(console::warned);
    let rack = path.as_deref().map_or_else(demo_rack, read)?;
    match &flags.out {
        Some(out) => render::render(&rack, path.as_deref(), &flags, out),
        None if flags.recording.is_some() || flags.midi.is_some() || flags.midi_out.is_some() => {
            bail!("--in, --midi and --midi-out are for a render; add --out OUT")
        }
        None => live::play(&rack, devices, &flags),
    }
}

/// What `stomprack` does with no command.
pub fn demo(flags: Flags) -> anyhow::Result<()> {
    #[cfg(feature = "window")]
    if flags == Flags::default() && stomprack_window::has_display() {
        match window(None, None) {
            Ok(()) => return Ok(()),
            Err(error) => console::warn(format_args!("{error}; rendering the demo instead")),
        }
    }
    let rack = demo_rack()?;
    let out = flags.out.as_deref().unwrap_or(Path::new(DEMO_FILE));
    render::render(&rack, None, &flags, out)?;
    let path = std::path::absolute(out)?;
    Ok(writeln!(
        console::out(),
        "{}\nThe demo is in {}",
        rack.about,
        path.display()
    )?)
}

#[cfg(feature = "window")]
fn window(path: Option<&Path>, devices: Option<stomprack_host::Settings>) -> anyhow::Result<()> {
    use stomprack_rack::Document;

    let open = |path| Document::open_with_warning(path).map(console::warned);
    let document = path.map_or_else(|| demo_rack().map(Document::new), open)?;
    if !stomprack_window::has_display() {
        bail!("there is no display for a window; leave out --window to play without one");
    }
    stomprack_window::run(document, devices).or_else(|error| bail!("the window failed: {error}"))
}

fn demo_rack() -> stomprack_files::Result<Rack> {
    Rack::parse(Path::new("demo"), stomprack_rack::DEMO)
}

fn context(is_live: bool) -> stomprack_rack::Context {
    let mut context = stomprack_host::context(is_live);
    context.prints = true;
    context
}

/// Prints `notices`, and gives the first error among them, unprinted.
fn show(notices: Vec<Notice>) -> anyhow::Result<()> {
    let mut first = None;
    for notice in notices {
        match notice.severity {
            Severity::Error if first.is_none() => first = Some(notice),
            Severity::Error => console::fail(notice),
            Severity::Warning => console::warn(notice),
            // A reader that has gone must not end a performance.
            _ => _ = writeln!(console::out(), "{notice}"),
        }
    }
    first.map_or(Ok(()), |notice| bail!("{notice}"))
}
