//! The commands that only look.

use std::io::Write;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::{Value, json};
use stomprack_devices::pedal::{Client, Firmware};
use stomprack_dsp::AssetKind;
use stomprack_files::messages;
use stomprack_files::text::printable;
use stomprack_link::Port;
use stomprack_pedal::{Entry, Patch};
use stomprack_sysex::pedal::{self as wire, Code, Q16};

use crate::commands::port;
use crate::console;

pub fn list(port: &port::Args, json: bool) -> anyhow::Result<()> {
    let identify = |opened: Port| {
        let name = opened.address().to_string();
        Client::connect(opened, port.timeout).map(|pedal| (name, pedal.firmware()))
    };
    let pedals = match port.is_named() {
        true => vec![identify(port.open()?)?],
        false => thread::scope(|scope| {
            let ask = |device| scope.spawn(move || identify(Port::open(&device).ok()?).ok());
            let askers: Vec<_> = port::two_way_devices().into_iter().map(ask).collect();
            askers
                .into_iter()
                .filter_map(|it| it.join().ok()?)
                .collect()
        }),
    };
    if pedals.is_empty() {
        console::warn("no pedal answered; a serial line must be named with --port");
    }
    for (name, firmware) in pedals {
        match json {
            true => writeln!(
                console::out(),
                "{}",
                json!({"port": name, "firmware": firmware.to_string()})
            )?,
            false => writeln!(console::out(), "{}  ({firmware})", printable(&name))?,
        }
    }
    Ok(())
}

fn effects(patch: &Patch) -> Vec<&'static str> {
    let infos = patch.slots.iter().filter_map(|slot| slot.info());
    infos.map(|info| info.key).collect()
}

pub fn info(pedal: &mut Client, json: bool) -> anyhow::Result<()> {
    let (patch, levels) = (pedal.pull()?, pedal.levels()?);
    let percent = |load: Q16| (100.0 * load.to_f64()).round() as i64;
    let mut facts = json!({
        "firmware": pedal.firmware().to_string(),
        "patch": patch.name.as_str(),
        "effects": effects(&patch),
        "mean_load_percent": percent(levels.mean_cpu),
        "peak_load_percent": percent(levels.peak_cpu),
    });
    let mut lists = Vec::new();
    if pedal.firmware() == Firmware::Stock {
        facts["lacks"] = json!([
            "presets",
            "uploads",
            "settings",
            "studio voicing",
            "Stomprack's own effects"
        ]);
    } else {
        let (setup, catalogue) = (pedal.setup()?, pedal.catalogue()?);
        facts["presets"] = pedal.presets()?.len().into();
        facts["midi_channel"] = setup.channel.map_or(json!("all"), |it| it.number().into());
        facts["dialect"] = format!("{:?}", setup.dialect).into();
        facts["tuning"] = setup.tuning().name.into();
        for (key, kind) in [("models", AssetKind::Model), ("irs", AssetKind::Ir)] {
            lists.push((key, catalogue.entries(kind).to_vec()));
        }
    }

    let mut out = console::out();
    if json {
        for (key, entries) in lists {
            facts[key] = entries.iter().map(entry_as_json).collect();
        }
        return Ok(writeln!(out, "{facts}")?);
    }
    for (key, value) in facts.as_object().into_iter().flatten() {
        writeln!(
            out,
            "{:<19}{}",
            key.replace('_', " "),
            printable(&plain(value))
        )?;
    }
    for (key, entries) in lists.iter().filter(|list| !list.1.is_empty()) {
        writeln!(out, "\n{}", key.replace("irs", "IRs"))?;
        for (index, it) in entries.iter().enumerate() {
            let origin = if it.factory { "factory" } else { "uploaded" };
            write!(out, "{index:>4}  {:08X}  {origin:<8}  ", it.checksum)?;
            writeln!(out, "{:>6} bytes  {}", it.size, printable(&it.name))?;
        }
    }
    Ok(())
}

fn entry_as_json(entry: &Entry) -> Value {
    json!({
        "name": entry.name.as_str(),
        "checksum": format!("{:08X}", entry.checksum),
        "bytes": entry.size,
        "factory": entry.factory,
    })
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    }
}

pub fn presets(pedal: &mut Client, json: bool) -> anyhow::Result<()> {
    let (presets, mut out) = (pedal.presets()?, console::out());
    if presets.is_empty() {
        console::warn("the pedal has no presets; `stomprack pedal presets factory` stores some");
    }
    for (program, name) in presets {
        let number = u16::from(program) + 1;
        match json {
            true => writeln!(
                out,
                "{}",
                json!({"number": number, "program": program, "name": name.as_str()})
            )?,
            false => writeln!(out, "{number:>3}  {}", printable(&name))?,
        }
    }
    Ok(())
}

pub struct Watch {
    pub meters: bool,
    pub json: bool,
    pub count: Option<u64>,
    pub seconds: Option<Duration>,
}

/// It sends nothing. A pedal of either kind sends its meters unasked, so silence means trouble.
pub fn monitor(args: &port::Args, watch: Watch) -> anyhow::Result<()> {
    let (mut port, start, mut printed) = (args.open()?, Instant::now(), 0);
    let (name, mut out) = (port.address().to_string(), console::out());
    while watch.count.is_none_or(|count| printed < count) {
        let Some(left) = watch
            .seconds
            .unwrap_or(Duration::MAX)
            .checked_sub(start.elapsed())
        else {
            break;
        };
        let Some(message) = port.receive(left.min(args.timeout))? else {
            let seconds = args.timeout.as_secs_f32();
            ensure!(
                left < args.timeout,
                "{name}: the pedal has been silent for {seconds} s"
            );
            break;
        };
        let code = wire::header(&message.bytes()).map(|header| header.1);
        if code == Ok(Code::STATUS_UPDATE) && !watch.meters {
            continue;
        }
        let seconds = (start.elapsed().as_secs_f64() * 1e3).round() / 1e3;
        match messages::to_json(message).context("a message is damaged") {
            Ok(mut object) if watch.json => {
                object.insert("time".to_owned(), seconds.into());
                writeln!(out, "{}", Value::from(object))?;
            }
            Ok(object) => writeln!(out, "{seconds:9.3} s  {}", messages::describe_json(&object))?,
            Err(damage) => console::warn(format_args!("{name}: {damage:#}")),
        }
        printed += 1;
    }
    Ok(())
}
