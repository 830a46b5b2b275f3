//! `stomprack effects`.

use std::io::{self, Write};

use anyhow::anyhow;
use serde_json::{Value, json};
use stomprack_dsp::knob::{Knob, Law};
use stomprack_dsp::{EffectInfo, effects};
use stomprack_files::text::{same_name, unknown};

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// One effect [default: all]
    effect: Option<String>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// Print the manual's page of effects
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

const PREFACE: &str = "# Effects

The keys are those of a [patch file](patches.md), and a knob's id is its number in [SysEx and NRPNs](control.md).
`stomprack effects --markdown` writes this page from the effects' own tables.
";

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut chosen: Vec<&EffectInfo> = effects::ALL.iter().map(|info| &**info).collect();
    if let Some(name) = &args.effect {
        let keys = effects::ALL.iter().map(|info| info.key);
        chosen.retain(|info| {
            [info.key, info.name, info.short]
                .iter()
                .any(|own| same_name(own, name))
        });
        chosen
            .first()
            .ok_or_else(|| anyhow!(unknown("effect", name, keys)))?;
    }
    let mut out = console::out();
    if args.markdown {
        out.write_all(PREFACE.as_bytes())?;
    }
    for info in chosen {
        match (args.json, args.markdown) {
            (true, _) => writeln!(out, "{}", to_json(info))?,
            (_, true) => markdown(info, &mut out)?,
            _ => plain(info, &mut out)?,
        }
    }
    Ok(())
}

/// Its range and its default.
fn describe(knob: &Knob) -> (String, String) {
    match knob.law {
        Law::Library(_) => ("a file or a factory name".into(), "the first".into()),
        _ => (
            knob.show_range().to_string(),
            knob.show(knob.default).to_string(),
        ),
    }
}

fn plain(info: &EffectInfo, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{} (type {}): {}", info.key, info.id, info.about)?;
    for knob in info.knobs {
        let (range, default) = describe(knob);
        writeln!(
            out,
            "  {:<12} {range} [{default}]  {}",
            knob.key, knob.about
        )?;
    }
    writeln!(out)
}

fn markdown(info: &EffectInfo, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "\n## {}\n\n`{}`, type {}. {}.",
        info.name, info.key, info.id, info.about
    )?;
    if !info.knobs.is_empty() {
        writeln!(
            out,
            "\n| id | key | range | default | what it does |\n|---|---|---|---|---|"
        )?;
    }
    for (id, knob) in info.knobs.iter().enumerate() {
        let (range, default) = describe(knob);
        writeln!(
            out,
            "| {id} | `{}` | {range} | {default} | {} |",
            knob.key, knob.about
        )?;
    }
    Ok(())
}

fn to_json(info: &EffectInfo) -> Value {
    let knob = |(id, knob): (usize, &Knob)| {
        let (min, max) = knob.range();
        json!({
            "id": id, "key": knob.key, "name": knob.name, "about": knob.about,
            "unit": knob.unit.symbol(), "min": min, "max": max,
            "default": knob.value(knob.default), "options": knob.options(),
        })
    };
    let knobs: Vec<_> = info.knobs.iter().enumerate().map(knob).collect();
    json!({ "type": info.id, "key": info.key, "name": info.name, "about": info.about, "knobs": knobs })
}
