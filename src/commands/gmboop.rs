//! `stomprack gmboop`.

use std::io::{self, Write};

use serde_json::{Value, json};
use stomprack_devices::gmboop::{self, Found};
use stomprack_files::text::printable;

use super::port;
use crate::console;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Ask a device for its instruments, and for what each can play
    Probe {
        #[command(flatten)]
        port: port::Args,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Command::Probe { port, json } = args.command;
    let discovery = gmboop::probe(&mut port.open()?, port.timeout, console::warn)?;
    let greeting = discovery.greeting().expect("a probe fails without one");
    let mut out = console::out();
    if json {
        let object = json!({
            "protocol": greeting.protocol,
            "id": greeting.id,
            "name": *greeting.full_name,
            "firmware": greeting.firmware,
            "instruments": Value::from_iter(discovery.instruments().iter().map(to_json)),
        });
        return Ok(writeln!(out, "{object}")?);
    }
    writeln!(out, "{greeting}")?;
    for found in discovery.instruments() {
        print(&mut out, found)?;
    }
    Ok(())
}

fn to_json(found: &Found) -> Value {
    let limits = &found.capabilities;
    let notes = match limits.discrete {
        true => json!({"list": *limits.notes}),
        false => json!({"lowest": limits.lowest, "highest": limits.highest}),
    };
    let strings = found.strings.as_ref().map(|neck| {
        json!({
            "tuning": *neck.tuning,
            "frets": neck.frets,
            "fretless": neck.fretless,
            "capo": neck.capo,
            "string_controller": neck.selects_by_controller.then_some(neck.string_controller),
            "fret_controller": neck.selects_by_controller.then_some(neck.fret_controller),
        })
    });
    json!({
        "channel": limits.channel + 1,
        "name": *found.full_name,
        "kind": limits.kind.name(),
        "subtype": limits.kind.subtype_name(limits.subtype),
        "program": limits.program,
        "notes": found.knows_notes.then_some(notes),
        "polyphony": found.knows_notes.then_some(limits.polyphony),
        "controllers": found.knows_controllers.then_some(&*limits.controllers),
        "strings": strings,
    })
}

fn print(out: &mut impl Write, found: &Found) -> io::Result<()> {
    let limits = &found.capabilities;
    let subtype = limits.kind.subtype_name(limits.subtype);
    let subtype = subtype.map_or(String::new(), |name| format!(", {name}"));
    let title = format!(
        "channel {}: {}",
        limits.channel + 1,
        printable(&found.full_name)
    );
    writeln!(out, "{} ({}{subtype})", title.trim_end(), limits.kind)?;
    let notes = match (found.knows_notes, limits.discrete) {
        (false, _) => "not given".into(),
        (true, true) => list(&limits.notes, note),
        (true, false) => format!("{} to {}", note(limits.lowest), note(limits.highest)),
    };
    writeln!(out, "  notes        {notes}")?;
    if found.knows_notes {
        writeln!(out, "  polyphony    {}", limits.polyphony)?;
    }
    if found.knows_controllers {
        writeln!(
            out,
            "  controllers  {}",
            list(&limits.controllers, |number| number.to_string())
        )?;
    }
    if let Some(neck) = &found.strings {
        let mut facts = vec![list(&neck.tuning, note)];
        facts.push(match neck.fretless {
            true => "fretless".into(),
            false => format!("{} frets", neck.frets),
        });
        facts.extend((neck.capo > 0).then(|| format!("capo {}", neck.capo)));
        let (string, fret) = (neck.string_controller, neck.fret_controller);
        facts.extend(
            neck.selects_by_controller
                .then(|| format!("string CC {string}, fret CC {fret}")),
        );
        writeln!(out, "  strings      {}", facts.join(", "))?;
    }
    Ok(())
}

fn list(numbers: &[u8], spell: impl Fn(u8) -> String) -> String {
    match numbers {
        [] => "none".into(),
        _ => Vec::from_iter(numbers.iter().copied().map(spell)).join(" "),
    }
}

/// Middle C is C4.
fn note(key: u8) -> String {
    const NAMES: [&str; 12] = [
        "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
    ];
    format!(
        "{}{}",
        NAMES[usize::from(key % 12)],
        i32::from(key / 12) - 1
    )
}
