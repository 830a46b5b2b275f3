//! Runs the emulated pedal until it is told to stop.

use std::path::PathBuf;

use anyhow::Result;

#[derive(clap::Args)]
pub struct Args {
    /// The folder that keeps its flash [default: target/pedal]
    folder: Option<PathBuf>,
}

#[cfg(unix)]
pub fn run(args: Args) -> Result<()> {
    let usual = || stomprack_emulator::target_folder().join("pedal");
    let board = stomprack_emulator::Emulator::start_in(&args.folder.unwrap_or_else(usual))?;
    println!("{}", board.port());
    eprintln!("The pedal is on that port. Enter cuts its power.");
    Ok(std::io::stdin().read_line(&mut String::new()).map(drop)?)
}

#[cfg(not(unix))]
pub fn run(Args { folder: _ }: Args) -> Result<()> {
    anyhow::bail!("the emulated pedal needs a pseudo-terminal, which Windows lacks")
}
