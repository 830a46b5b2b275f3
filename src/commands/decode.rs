//! `stomprack decode`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use stomprack_files::{messages, midi};

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// A .syx file, binary or hex text, or a Standard MIDI File
    file: PathBuf,
    /// Print every field, as one JSON object a line, which `encode` turns back
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let file = midi::read(&args.file)?;
    file.warnings.iter().for_each(console::warn);
    if file.events.is_empty() {
        console::warn(stomprack_files::Error::new(&args.file, "holds no messages"));
    }
    let mut out = BufWriter::new(console::out());
    let mut damaged = 0;
    for object in messages::decode(&args.file, &file) {
        match object {
            Ok(object) if args.json => writeln!(out, "{}", serde_json::Value::from(object))?,
            Ok(object) => {
                if let Some(seconds) = object.get("time").and_then(|time| time.as_f64()) {
                    write!(out, "{seconds:9.3} s  ")?;
                }
                writeln!(out, "{}", messages::describe_json(&object))?;
            }
            Err(damage) if damaged + 1 == file.events.len() => return Err(damage.into()),
            Err(damage) => {
                damaged += 1;
                console::warn(format_args!("{damage}, so it is skipped"));
            }
        }
    }
    Ok(out.flush()?)
}
