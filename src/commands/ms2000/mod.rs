//! `stomprack ms2000`.

mod print;
mod synth;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use stomprack_devices::ms2000::{self, Collection, Memory, Place};
use stomprack_files::library::Library;
use stomprack_files::{Error, patch};

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the programs in a file
    List {
        /// A .syx, .mid or .prg file
        file: PathBuf,
        /// Print one JSON object for each program
        #[arg(long)]
        json: bool,
    },
    /// Print every field of a program, or of the global settings
    Show {
        #[command(flatten)]
        source: Source,
        /// Print the global settings
        #[arg(long, conflicts_with = "program")]
        global: bool,
    },
    /// Copy programs to a file of their own, each as a dump of the edit buffer
    Extract {
        /// A .syx, .mid or .prg file
        file: PathBuf,
        /// Places, such as A01 or 17, or names
        #[arg(required = true, value_name = "PROGRAM")]
        programs: Vec<String>,
        /// The file to write
        #[arg(long, short, value_name = "FILE")]
        out: PathBuf,
    },
    /// Make one bank from the programs of several files, in order
    Merge {
        /// Files of programs
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The bank to put them in, in place of an empty one. It is not changed
        #[arg(long, value_name = "BANK", requires = "at")]
        into: Option<PathBuf>,
        /// Where the first program goes [default: A01]
        #[arg(long, value_name = "PLACE")]
        at: Option<Place>,
        /// The file to write
        #[arg(long, short, value_name = "FILE")]
        out: PathBuf,
    },
    /// Give a program a new name
    Rename {
        /// A .syx, .mid or .prg file
        file: PathBuf,
        /// A place, such as A01 or 17, or the old name
        program: String,
        /// Up to 12 ASCII characters
        name: String,
        /// The file to write, in place of that one
        #[arg(long, short, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Save a dump from the synth
    Pull(synth::Pull),
    /// Send a program, a bank or global settings to the synth
    Push(synth::Push),
    /// Approximate a program's mod FX, delay, EQ and tempo with a Stomprack patch
    ToPatch {
        #[command(flatten)]
        source: Source,
        /// The patch file to write, in place of standard output
        #[arg(long, short, value_name = "FILE")]
        out: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
struct Source {
    /// A .syx, .mid or .prg file
    file: PathBuf,
    /// A place, such as A01 or 17, or a name. A file of one program needs none
    program: Option<String>,
}

fn open(path: &Path) -> Result<Collection, Error> {
    let collection = Collection::open(path)?;
    collection.warnings().iter().for_each(console::warn);
    Ok(collection)
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let stdout = &mut console::out();
    match args.command {
        Command::List { file, json } => print::list(stdout, &open(&file)?, json)?,
        Command::Show { source, global } => {
            let file = open(&source.file)?;
            if global || (source.program.is_none() && file.programs().next().is_none()) {
                let missing = || Error::new(&source.file, "holds no global settings");
                print::global(stdout, &file.global().ok_or_else(missing)?)?;
            } else {
                print::program(stdout, &file.find(source.program.as_deref())?.1)?;
            }
        }
        Command::Extract {
            file,
            programs,
            out,
        } => {
            let file = open(&file)?;
            let dump =
                |typed: &String| Ok(Memory::single(file.channel(), file.find(Some(typed))?.1));
            let dumps: Result<Vec<_>, Error> = programs.iter().map(dump).collect();
            Memory::save_all(&out, &dumps?)?;
        }
        Command::Merge {
            files,
            into,
            at,
            out,
        } => {
            let base = into.as_deref().map(open).transpose()?;
            let sources: Result<Vec<_>, _> = files.iter().map(|file| open(file)).collect();
            let bank = Collection::merge(base.as_ref(), at.unwrap_or_default(), &sources?)?;
            Memory::save_all(&out, &[bank])?;
        }
        Command::Rename {
            file,
            program,
            name,
            out,
        } => {
            let mut file = open(&file)?;
            let (place, mut program) = file.find(Some(&program))?;
            let rule = || {
                format!("{name:?} cannot be a name: the synth takes 12 ASCII characters at most")
            };
            program.set_name(&name).ok().with_context(rule)?;
            file.replace(place, program);
            file.save(out.as_deref())?
                .into_iter()
                .for_each(console::warn);
        }
        Command::Pull(args) => synth::pull(args)?,
        Command::Push(args) => synth::push(args)?,
        Command::ToPatch { source, out } => {
            let (_, program) = open(&source.file)?.find(source.program.as_deref())?;
            let (patch, library) = (ms2000::to_patch(&program), Library::new());
            match out {
                Some(out) => patch::save(&out, &patch, &library)?,
                None => write!(
                    stdout,
                    "{}",
                    patch::to_toml(&patch, Path::new(""), &library)
                )?,
            }
            console::warn("the patch only approximates the synth's effects; finish it by ear");
        }
    }
    Ok(())
}
