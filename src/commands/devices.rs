//! `stomprack devices`.

use std::io::{self, Write};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use stomprack_devices::{Answer, identify};
use stomprack_files::text::printable;
use stomprack_link::{Address, Port};

use super::port;
use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// Ask each MIDI port what is behind it
    #[arg(long)]
    identify: bool,
    /// Ask only this port, which may be a serial line. It can be given several times
    #[arg(long, short, value_name = "NAME", requires = "identify")]
    port: Vec<String>,
    /// How long to listen for answers
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = port::seconds)]
    timeout: Duration,
    /// Print one JSON object for each device
    #[arg(long)]
    json: bool,
}

type Answers = stomprack_devices::Result<Vec<Answer>>;

pub fn run(args: Args) -> anyhow::Result<()> {
    let out = &mut console::out();
    let devices = match &args.port[..] {
        [] => stomprack_link::list(),
        names => names.iter().map(|name| Address::both(name)).collect(),
    };
    let answers = match args.identify {
        true => ask_all(&devices, args.timeout),
        false => vec![None; devices.len()],
    };
    for (address, answers) in devices.iter().zip(answers) {
        match answers {
            Some(Err(error)) if !args.port.is_empty() => return Err(error.into()),
            answers => print_midi(out, address, answers, args.json)?,
        }
    }
    if !args.port.is_empty() {
        return Ok(());
    }
    if devices.is_empty() && !args.json {
        writeln!(out, "no MIDI device is connected")?;
    }
    for line in stomprack_link::serial_lines() {
        let name = line.to_string_lossy();
        match args.json {
            true => writeln!(out, "{}", json!({"kind": "serial", "name": name}))?,
            false => writeln!(out, "serial line  {}", printable(&name))?,
        }
    }
    Ok(print_audio(out, args.json)?)
}

fn print_audio(out: &mut impl Write, as_json: bool) -> io::Result<()> {
    let devices = stomprack_host::audio_devices();
    if devices.is_empty() && !as_json {
        writeln!(out, "no audio device is connected")?;
    }
    for device in devices {
        let (name, input, output) = (device.name, device.inputs, device.outputs);
        let ways = match (input, output) {
            (true, true) => "audio",
            (true, false) => "audio in",
            _ => "audio out",
        };
        match as_json {
            true => writeln!(
                out,
                "{}",
                json!({"kind": "audio", "name": name, "input": input, "output": output})
            )?,
            false => writeln!(out, "{ways:13}{}", printable(&name))?,
        }
    }
    Ok(())
}

/// Asks every device that can answer, all at the same time.
fn ask_all(devices: &[Address], timeout: Duration) -> Vec<Option<Answers>> {
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for address in devices {
            let ask = move || identify(&mut Port::open(address)?, timeout);
            let can_answer = address.input.is_some() && address.output.is_some();
            threads.push(can_answer.then(|| scope.spawn(ask)));
        }
        let threads = threads.into_iter();
        threads
            .map(|thread| Some(thread?.join().expect("asking does not panic")))
            .collect()
    })
}

fn print_midi(
    out: &mut impl Write,
    address: &Address,
    answers: Option<Answers>,
    as_json: bool,
) -> io::Result<()> {
    let (name, Address { input, output }) = (address.to_string(), address);
    if as_json {
        let mut object = json!({"kind": "midi", "name": name, "input": input, "output": output});
        let answer = |it: Answer| json!({"protocol": it.protocol, "name": it.name});
        match answers {
            Some(Ok(answers)) => {
                object["answers"] = Value::from_iter(answers.into_iter().map(answer))
            }
            Some(Err(error)) => object["error"] = error.to_string().into(),
            None => {}
        }
        return writeln!(out, "{object}");
    }
    let ways = match (input, output) {
        (Some(_), Some(_)) => "MIDI in, out",
        (Some(_), None) => "MIDI in",
        _ => "MIDI out",
    };
    writeln!(out, "{ways:13}{}", printable(&name))?;
    let lines = match answers {
        Some(Ok(answers)) if answers.is_empty() => vec!["no answer".into()],
        Some(Ok(answers)) => answers.into_iter().map(|answer| answer.name).collect(),
        Some(Err(error)) => vec![error.to_string()],
        None => Vec::new(),
    };
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{:15}{}", "", printable(line)))
}
