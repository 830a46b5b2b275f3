//! `stomprack stegosaurus`.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::value_parser;
use stomprack_devices::stegosaurus::{Client, Setup, for_patches};
use stomprack_files::library::Library;
use stomprack_files::{Error, disk, patch};
use stomprack_pedal::PRESETS;
use vmidi::Channel;

use super::port;
use crate::console;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Save the controller's presets as a set-up file
    Pull {
        /// The TOML file to write
        out: PathBuf,
        #[command(flatten)]
        device: Device,
    },
    /// Store the presets of a set-up file in the controller, and read each write back
    Push {
        /// A set-up file. The presets that it leaves out stay as they are
        file: PathBuf,
        #[command(flatten)]
        port: port::Args,
    },
    /// Say what each switch does, in a set-up file or else in the controller
    Show {
        /// A set-up file
        #[arg(conflicts_with_all = ["port", "reply_port"])]
        file: Option<PathBuf>,
        #[command(flatten)]
        device: Device,
    },
    /// Write a set-up whose switches change presets, toggle slots and tap tempo on the pedal
    For {
        /// Patch files or factory presets, in the order that the switches step through them
        #[arg(required = true, value_name = "PATCH")]
        patches: Vec<PathBuf>,
        /// The file to write, in place of standard output
        #[arg(long, short, value_name = "FILE")]
        out: Option<PathBuf>,
        /// The pedal's preset that holds the first patch [default: 1, or the factory numbers]
        #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=128))]
        first: Option<u8>,
        /// The pedal's MIDI channel
        #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u8).range(1..=16))]
        channel: u8,
    },
}

#[derive(clap::Args)]
struct Device {
    /// Which presets: a number from 1 to 128, or a range
    #[arg(long, value_name = "N[-N]", default_value = "1-128", value_parser = presets)]
    presets: RangeInclusive<u8>,
    #[command(flatten)]
    port: port::Args,
}

impl Device {
    fn pull(&self) -> anyhow::Result<Setup> {
        let mut client = Client::new(self.port.open()?, self.port.timeout);
        let bar = console::progress("reading", Some(self.presets.len() as u64));
        let mut setup = Setup::default();
        for number in bar.wrap_iter(self.presets.clone()) {
            setup.presets.insert(number, client.pull(number)?.into());
        }
        Ok(setup)
    }
}

/// Reads numbers from 1, and gives them from 0.
fn presets(text: &str) -> anyhow::Result<RangeInclusive<u8>> {
    let index = |text: &str| text.trim().parse::<u8>().ok()?.checked_sub(1);
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = index(first)
        .zip(index(last))
        .map(|(first, last)| first..=last);
    let range = range.filter(|range| !range.is_empty() && *range.end() < 128);
    range.context("presets are from 1 to 128, as in 5 or 1-16")
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut stdout = console::out();
    match args.command {
        Command::Pull { out, device } => disk::write(&out, device.pull()?.to_string().as_bytes())?,
        Command::Push { file, port } => {
            let setup = open(&file)?;
            let count = setup.presets.len();
            let bar = console::progress("writing", Some(count as u64));
            let changed = Client::new(port.open()?, port.timeout).push(&setup, || bar.inc(1))?;
            drop(bar);
            writeln!(stdout, "presets verified: {count}; changed: {changed}")?;
        }
        Command::Show { file, device } => {
            let mut setup = file.map_or_else(|| device.pull(), |file| open(&file))?;
            setup
                .presets
                .retain(|number, _| device.presets.contains(number));
            write!(stdout, "{}", setup.describe())?;
        }
        Command::For {
            patches,
            out,
            first,
            channel,
        } => {
            let text = set_up(&patches, first, Channel::new(channel - 1))?.to_string();
            match out {
                Some(out) => disk::write(&out, text.as_bytes())?,
                None => write!(stdout, "{text}")?,
            }
        }
    }
    Ok(())
}

fn open(file: &Path) -> anyhow::Result<Setup> {
    let setup = console::warned(Setup::open_with_warning(file)?);
    ensure!(
        !setup.presets.is_empty(),
        Error::new(file, "has no `[[preset]]`")
    );
    Ok(setup)
}

fn set_up(names: &[PathBuf], first: Option<u8>, channel: Channel) -> anyhow::Result<Setup> {
    let (library, start) = (Library::for_user(), usize::from(first.unwrap_or(1)) - 1);
    let end = start + names.len();
    ensure!(
        end <= PRESETS,
        "the last patch would be preset {end}, and the pedal has {PRESETS}"
    );
    let mut patches = Vec::new();
    for name in names {
        let loaded = patch::open(name, &library)?;
        patch::check_files(&loaded.patch, name, &library)?;
        loaded.warnings.iter().for_each(console::warn);
        patches.push(loaded.patch);
    }
    let factory = patch::factory(&library);
    let number = |patch| factory.iter().position(|preset| preset.patch == patch);
    let numbers: Option<Vec<_>> = patches.iter().copied().map(number).collect();
    let numbers = numbers.filter(|_| first.is_none()).unwrap_or_else(|| {
        console::note(format_args!(
            "The pedal must hold the patches as its presets {} to {end}.",
            start + 1
        ));
        (start..end).collect()
    });
    let programs = numbers.into_iter().map(|number| number as u8);
    Ok(for_patches(&Vec::from_iter(programs.zip(patches)), channel))
}
