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
            "name": *greeting.name,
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
    let it = &found.capabilities;
    let notes = match it.discrete {
        true => json!({"list": *it.notes}),
        false => json!({"lowest": it.lowest, "highest": it.highest}),
    };
    let strings = found.strings.as_ref().map(|it| {
        json!({
            "tuning": *it.tuning,
            "frets": it.frets,
            "fretless": it.fretless,
            "capo": it.capo,
            "string_controller": it.selects_by_controller.then_some(it.string_controller),
            "fret_controller": it.selects_by_controller.then_some(it.fret_controller),
        })
    });
    json!({
        "channel": it.channel + 1,
        "name": *it.name,
        "kind": it.kind.name(),
        "subtype": it.kind.subtype_name(it.subtype),
        "program": it.program,
        "notes": found.knows_notes.then_some(notes),
        "polyphony": found.knows_notes.then_some(it.polyphony),
        "controllers": found.knows_controllers.then_some(&*it.controllers),
        "strings": strings,
    })
}

fn print(out: &mut impl Write, found: &Found) -> io::Result<()> {
    let it = &found.capabilities;
    let subtype = it.kind.subtype_name(it.subtype);
    let subtype = subtype.map_or(String::new(), |name| format!(", {name}"));
    let title = format!("channel {}: {}", it.channel + 1, printable(&it.name));
    writeln!(out, "{} ({}{subtype})", title.trim_end(), it.kind)?;
    let notes = match (found.knows_notes, it.discrete) {
        (false, _) => "not given".into(),
        (true, true) => list(&it.notes, note),
        (true, false) => format!("{} to {}", note(it.lowest), note(it.highest)),
    };
    writeln!(out, "  notes        {notes}")?;
    if found.knows_notes {
        writeln!(out, "  polyphony    {}", it.polyphony)?;
    }
    if found.knows_controllers {
        writeln!(
            out,
            "  controllers  {}",
            list(&it.controllers, |it| it.to_string())
        )?;
    }
    if let Some(it) = &found.strings {
        let mut facts = vec![list(&it.tuning, note)];
        facts.push(match it.fretless {
            true => "fretless".into(),
            false => format!("{} frets", it.frets),
        });
        facts.extend((it.capo > 0).then(|| format!("capo {}", it.capo)));
        let (string, fret) = (it.string_controller, it.fret_controller);
        facts.extend(
            it.selects_by_controller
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
