//! `pull` and `push`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{bail, ensure};
use stomprack_devices::ms2000::{Client, Memory, Place, name_of};
use stomprack_files::Error;
use stomprack_files::midi::Format;
use stomprack_sysex::ms2000::{Dump, PROGRAMS, Program};

use super::{Source, open};
use crate::commands::port;
use crate::console;

#[derive(clap::Args)]
struct Synth {
    /// The synth's global channel [default: the one that it reports, or else 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    channel: Option<u8>,
    #[command(flatten)]
    port: port::Args,
}

impl Synth {
    fn connect(&self) -> anyhow::Result<Client> {
        let channel = self.channel.map(|number| number - 1);
        Ok(Client::new(self.port.open()?, channel, self.port.timeout)?)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum What {
    /// The 128 programs and the global settings
    All,
    /// The 128 programs
    Bank,
    /// The program that is sounding
    Current,
    /// The global settings
    Global,
}

#[derive(clap::Args)]
pub struct Pull {
    /// The file to write
    out: PathBuf,
    /// Which dump to ask for
    #[arg(long, value_enum, default_value = "all")]
    what: What,
    #[command(flatten)]
    synth: Synth,
}

#[derive(clap::Args)]
pub struct Push {
    #[command(flatten)]
    source: Source,
    /// Store the program at this place, or several from here on, and not just in the edit buffer
    #[arg(long, value_name = "PLACE")]
    to: Option<Place>,
    /// Allow a bank or global settings to replace all that the synth has
    #[arg(long, conflicts_with_all = ["to", "program"])]
    overwrite: bool,
    #[command(flatten)]
    synth: Synth,
}

pub fn pull(args: Pull) -> anyhow::Result<()> {
    let dump = match args.what {
        What::All => Dump::All,
        What::Bank => Dump::Bank,
        What::Current => Dump::Current,
        What::Global => Dump::Global,
    };
    Format::for_output(&args.out)?;
    let mut client = args.synth.connect()?;
    let bar = console::progress("receiving", Some(dump.message_len() as u64));
    let memory = client.pull(dump, |bytes| bar.set_position(bytes as u64))?;
    Ok(Memory::save_all(&args.out, &[memory])?)
}

pub fn push(args: Push) -> anyhow::Result<()> {
    let (file, typed) = (open(&args.source.file)?, args.source.program.as_deref());
    let fault = |cause| Error::new(&args.source.file, cause);
    let is_whole_memory = file.dumps().any(|memory| memory.dump() != Dump::Current);
    let programs = match (typed, args.to) {
        (None, Some(_)) if file.programs().count() > 1 => file.programs().map(|it| *it.1).collect(),
        (None, None) if is_whole_memory && file.is_cut_short() => {
            bail!(fault("is cut short; send its whole programs with --to A01"))
        }
        (None, None) if is_whole_memory && !args.overwrite => bail!(fault(
            "would replace the synth's memory; save that with `ms2000 pull`, then add --overwrite"
        )),
        (None, None) if is_whole_memory => {
            let mut client = args.synth.connect()?;
            return file
                .dumps()
                .try_for_each(|memory| send(&mut client, memory));
        }
        _ => vec![file.find(typed)?.1],
    };
    push_programs(&args.synth, &programs, args.to)
}

fn push_programs(synth: &Synth, programs: &[Program], to: Option<Place>) -> anyhow::Result<()> {
    if let Some(first) = to {
        let (count, room) = (programs.len(), PROGRAMS.saturating_sub(first.0));
        ensure!(
            count <= room,
            "from {first} the synth has room for {room} programs, not {count}"
        );
    }
    let mut client = synth.connect()?;
    for (index, program) in programs.iter().enumerate() {
        send(&mut client, &Memory::single(0, *program))?;
        if let Some(place) = to.map(|first| Place(first.0 + index)) {
            client.store(place)?;
            writeln!(console::out(), "{place}  {}", name_of(program))?;
        }
    }
    Ok(())
}

fn send(client: &mut Client, memory: &Memory) -> anyhow::Result<()> {
    let bar = console::progress("sending", Some(memory.dump().message_len() as u64));
    Ok(client.push(memory, |bytes| bar.set_position(bytes as u64))?)
}
