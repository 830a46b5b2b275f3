//! `stomprack encode`.

use std::path::PathBuf;

use stomprack_dsp::RATE;
use stomprack_files::{Error, disk, messages, midi};

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// Messages as `decode --json` prints them
    #[arg(value_name = "FILE.jsonl")]
    input: PathBuf,
    /// Where to write them: .syx, .hex or .mid
    #[arg(value_name = "OUT")]
    output: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    disk::check_not_among(&args.output, [&args.input])?;
    let events = console::warned(messages::read_with_warning(&args.input)?);
    // A failed `decode > FILE` leaves an empty file, which must not wipe out a dump.
    if events.is_empty() {
        return Err(Error::new(&args.input, "holds no messages").into());
    }
    midi::write(&args.output, &events, RATE)?
        .iter()
        .for_each(console::warn);
    Ok(())
}
