//! `stomprack pedal`.

mod show;
mod transfer;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, bail};
use clap::builder::PossibleValuesParser;
use stomprack_devices::pedal::{Client, Progress};
use stomprack_pedal::{Message, PRESETS};
use stomprack_sysex::pedal::Setting;

use super::port;
use crate::console;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    port: port::Args,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the connected pedals, and their firmware
    List {
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Show the firmware, the patch, the load, the settings, and the models and IRs
    Info {
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Save the patch that is playing, with the uploaded models and IRs that it uses beside it
    Pull {
        /// A .toml or .syx file to write, in place of standard output
        out: Option<PathBuf>,
        /// Save this preset instead
        #[arg(long, value_name = "N", value_parser = preset)]
        preset: Option<u8>,
    },
    /// Play a patch, after uploading the models and IRs that it needs, and read it back
    Push {
        /// A .toml, a .syx dump or a factory preset's name
        patch: PathBuf,
        /// Store it as this preset instead
        #[arg(long, value_name = "N", value_parser = preset)]
        preset: Option<u8>,
    },
    /// List the presets, or change them
    Presets {
        #[command(subcommand)]
        change: Option<PresetChange>,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Save the patch, the presets, the settings and the uploads in one file
    Backup {
        /// The .syx file to write
        out: PathBuf,
    },
    /// Put a backup back. Presets that it lacks are erased, and other uploads stay
    Restore {
        /// A file from `backup`
        file: PathBuf,
    },
    /// Store amp models and IRs, each in place of any upload with the same name
    Upload {
        /// Model files, and audio files that are impulse responses
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The name on the pedal [default: the file's]
        #[arg(long)]
        name: Option<String>,
    },
    /// Remove an uploaded model or IR
    Erase {
        /// Its name or its checksum, as `info` shows them
        name: String,
    },
    /// Change a setting
    Set {
        #[arg(value_parser = PossibleValuesParser::new(Setting::ALL.iter().map(|it| it.1)))]
        setting: String,
        /// A number: see SET_SETTING in docs/reference/sysex.md
        value: u16,
    },
    /// Print what the pedal sends
    Monitor {
        /// Print the levels and the load too, which come every 150 ms
        #[arg(long)]
        meters: bool,
        /// Print every field, as one JSON object a line
        #[arg(long)]
        json: bool,
        /// Stop after this many messages have been printed
        #[arg(long, value_name = "N")]
        count: Option<u64>,
        /// Stop after this long
        #[arg(long, value_name = "N", value_parser = port::seconds)]
        seconds: Option<Duration>,
    },
}

#[derive(clap::Subcommand)]
enum PresetChange {
    /// Store the patch that is playing
    Store(Preset),
    /// Play a preset
    Recall(Preset),
    /// Empty a preset
    Erase(Preset),
    /// Store each factory preset under its own number, where that is empty
    Factory,
}

#[derive(clap::Args)]
struct Preset {
    /// From 1 to 128
    #[arg(value_parser = preset)]
    number: u8,
}

/// Reads a number from 1, and gives it from 0.
fn preset(text: &str) -> anyhow::Result<u8> {
    let number = text
        .trim()
        .parse::<u8>()
        .ok()
        .and_then(|it| it.checked_sub(1));
    let number = number.filter(|number| usize::from(*number) < PRESETS);
    number.context("presets are from 1 to 128")
}

pub fn run(Args { command, port }: Args) -> anyhow::Result<()> {
    let port = &port;
    match command {
        Command::List { json } => show::list(port, json),
        Command::Info { json } => talk(port, |pedal, _| show::info(pedal, json)),
        Command::Pull { out, preset } => transfer::pull(port, out.as_deref(), preset),
        Command::Push { patch, preset } => transfer::push(port, &patch, preset),
        Command::Presets { change, json } => talk(port, |pedal, progress| match change {
            None => show::presets(pedal, json),
            Some(PresetChange::Store(it)) => Ok(pedal.store_preset(it.number)?),
            Some(PresetChange::Recall(it)) => Ok(pedal.recall_preset(it.number)?),
            Some(PresetChange::Erase(it)) => Ok(pedal.erase_preset(it.number)?),
            Some(PresetChange::Factory) => transfer::factory_presets(pedal, progress),
        }),
        Command::Backup { out } => transfer::backup(port, &out),
        Command::Restore { file } => transfer::restore(port, &file),
        Command::Upload { files, name } => transfer::upload(port, &files, name.as_deref()),
        Command::Erase { name } => talk(port, |pedal, _| transfer::erase(pedal, &name)),
        Command::Set { setting, value } => talk(port, |pedal, _| set(pedal, &setting, value)),
        Command::Monitor {
            meters,
            json,
            count,
            seconds,
        } => show::monitor(
            port,
            show::Watch {
                meters,
                json,
                count,
                seconds,
            },
        ),
    }
}

/// Connects, and gives `work` the pedal and a progress bar. Warnings are shown even if it fails.
fn talk<T>(
    port: &port::Args,
    work: impl FnOnce(&mut Client, Progress<'_>) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let mut pedal = Client::connect(port.open()?, port.timeout)?;
    let mut bar = None;
    let outcome = work(&mut pedal, &mut |what, done, all| {
        if done == 0 {
            bar = None;
        }
        let bar = bar.get_or_insert_with(|| console::progress(what, Some(all as u64)));
        bar.set_position(done as u64);
    });
    drop(bar);
    pedal.take_warnings().iter().for_each(console::warn);
    outcome
}

fn set(pedal: &mut Client, name: &str, value: u16) -> anyhow::Result<()> {
    let mut setup = pedal.setup()?;
    let mut keys = Setting::ALL.iter().filter(|it| it.1 == name);
    if !keys.any(|&(key, _)| setup.apply(&Message::SetSetting { key, value })) {
        let last_tuning = stomprack_pedal::TUNINGS.len() - 1;
        bail!(
            "{name} cannot be {value}: midi_channel is 0 (all) to 16, dialect 0 (A) or 1 (B), \
             gmboop_version 1 or 2, and tuning 0 to {last_tuning}"
        );
    }
    Ok(pedal.set_setup(&setup)?)
}
