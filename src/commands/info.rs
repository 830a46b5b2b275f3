//! `stomprack info`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use stomprack_devices::stegosaurus;
use stomprack_dsp::convolver::PEDAL_TAPS;
use stomprack_dsp::graph::Load;
use stomprack_files::audio::{self, Reader};
use stomprack_files::export::{Content, Export};
use stomprack_files::library::Library;
use stomprack_files::patch::{self, Loaded};
use stomprack_files::text::printable;
use stomprack_files::{Kind, ir, messages, midi, model};
use stomprack_rack::Rack;

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// Audio, a patch, a rack, an export, an amp model, a .syx or a MIDI file, or a factory preset's name
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (facts, mut out) = (facts(&args.file)?, console::out());
    match args.json {
        true => writeln!(out, "{facts}")?,
        false => show(&facts, 0, &mut out)?,
    }
    Ok(())
}

fn facts(path: &Path) -> anyhow::Result<Value> {
    match Kind::of(path) {
        Ok(Kind::Audio) if path.extension().is_some_and(|extension| extension == "ir") => {
            let ir = ir::load(path)?.ir;
            let (taps, checksum) = (ir.taps().len(), format!("{:08x}", ir.checksum()));
            Ok(
                json!({"kind": "ir", "taps": taps, "checksum": checksum, "fits_pedal": taps <= PEDAL_TAPS}),
            )
        }
        Ok(Kind::Audio | Kind::Unknown) => of_audio(path),
        Ok(Kind::Toml) if stegosaurus::Setup::is_in(path) => {
            let presets = stegosaurus::Setup::open(path)?.presets.len();
            Ok(json!({"kind": "stegosaurus", "presets": presets}))
        }
        Ok(Kind::Messages) => of_messages(path),
        Ok(Kind::Model) => {
            let loaded = model::read(path)?;
            loaded.warning.iter().for_each(console::warn);
            Ok(of_kind("model", loaded.summary().into()))
        }
        Ok(Kind::Export) => of_export(path),
        Ok(Kind::Toml) if super::export::is_rack(path) => {
            Ok(of_rack(&console::warned(Rack::read_with_warning(path)?)))
        }
        _ => {
            let library = Library::for_user();
            let loaded = patch::open(path, &library)?;
            loaded.warnings.iter().for_each(console::warn);
            Ok(of_patch(&loaded, &library))
        }
    }
}

/// It is only described, so nothing goes into the store.
fn of_export(path: &Path) -> anyhow::Result<Value> {
    let export = Export::read(path)?;
    let mut facts = if export.content == Content::Rack {
        of_rack(&Rack::parse(path, &export.text)?)
    } else {
        let library = Library::new();
        let loaded = patch::from_export(&export, path, &library)?;
        loaded.warnings.iter().for_each(console::warn);
        of_patch(&loaded, &library)
    };
    facts["exported_files"] = export.names().collect();
    Ok(facts)
}

fn of_audio(path: &Path) -> anyhow::Result<Value> {
    let reader = Reader::open(path)?;
    let bar = console::progress("Reading", reader.expected_frames());
    let summary = audio::Summary::measure(reader, |frames| bar.set_position(frames))?;
    bar.finish_and_clear();
    summary.warnings.iter().for_each(console::warn);
    Ok(json!({
        "kind": "audio", "format": summary.format.to_string(), "rate": summary.rate,
        "channels": summary.channels, "frames": summary.frames, "seconds": summary.seconds(),
        "peak": summary.peak, "non_finite": summary.non_finite,
    }))
}

fn of_messages(path: &Path) -> anyhow::Result<Value> {
    let (file, library) = (midi::read(path)?, Library::for_user());
    file.warnings.iter().for_each(console::warn);
    let mut facts = of_kind("messages", messages::Summary::of(&file).to_json());
    if let Ok(loaded) = patch::from_messages(&file, path, &library) {
        facts["patch"] = of_patch(&loaded, &library);
    }
    Ok(facts)
}

fn of_rack(rack: &Rack) -> Value {
    let modules = rack
        .modules()
        .iter()
        .map(|module| json!({"id": module.id(), "type": module.kind().key}));
    json!({
        "kind": "rack", "name": rack.name, "about": rack.about,
        "modules": Value::from_iter(modules), "cables": rack.cables().len(),
    })
}

fn of_kind(kind: &str, facts: Value) -> Value {
    let facts = facts.as_object().cloned().unwrap_or_default();
    [("kind".into(), kind.into())]
        .into_iter()
        .chain(facts)
        .collect::<serde_json::Map<_, _>>()
        .into()
}

fn of_patch(Loaded { patch, about, .. }: &Loaded, library: &Library) -> Value {
    let catalogue = library.catalogue();
    let slots = (1..)
        .zip(&patch.slots)
        .filter_map(|(number, slot): (u8, _)| {
            let asset = slot
                .asset
                .or(slot.entry(&catalogue).map(|entry| entry.reference()));
            let asset = asset.map_or(String::new(), |asset| format!(": {}", asset.name));
            let off = if slot.enabled.is_on() { "" } else { " (off)" };
            Some((
                number.to_string(),
                format!("{}{asset}{off}", slot.info()?.name).into(),
            ))
        });
    let fit = patch.fit(&catalogue);
    let mut facts = json!({
        "kind": "patch", "name": patch.name.as_str(), "about": about,
        "voicing": format!("{:?}", patch.voicing).to_lowercase(),
        "slots": slots.collect::<serde_json::Map<_, _>>(), "fits_pedal": fit.is_ok(),
    });
    match fit {
        Ok(load) => {
            facts["pedal_cpu_percent"] = (load.instructions * 100)
                .div_ceil(Load::PEDAL.instructions)
                .into()
        }
        Err(misfit) => facts["why_not"] = misfit.to_string().into(),
    }
    facts
}

/// An object as indented `key: value` lines.
fn show(facts: &Value, indent: usize, out: &mut dyn Write) -> io::Result<()> {
    for (key, value) in facts.as_object().into_iter().flatten() {
        let text = match value {
            Value::Null => continue,
            Value::String(text) if text.is_empty() => continue,
            Value::String(text) => format!(" {text}"),
            Value::Bool(is) => if *is { " yes" } else { " no" }.into(),
            Value::Number(number) if number.is_f64() => {
                format!(" {}", value.as_f64().unwrap_or_default() as f32)
            }
            Value::Object(_) => String::new(),
            other => format!(" {other}"),
        };
        writeln!(
            out,
            "{:indent$}{}",
            "",
            printable(&format!("{}:{text}", key.replace('_', " ")))
        )?;
        show(value, indent + 2, out)?;
    }
    Ok(())
}
