//! `stomprack decode`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use stomprack_files::{Error, messages, midi};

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
        console::warn(Error::new(&args.file, "holds no messages"));
    }
    let mut out = BufWriter::new(console::out());
    let mut damaged = 0;
    let objects = messages::decode(&args.file, &file);
    for ((number, event), object) in (1..).zip(&file.events).zip(objects) {
        if let Some(misfit) = messages::misfit(event.message()) {
            let cause = format_args!("is another program's, or else {misfit}; it is kept as hex");
            console::warn(Error::new(&args.file, cause).at(format_args!("message {number}")));
        }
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
