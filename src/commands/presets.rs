//! `stomprack presets`.

use std::io::Write;

use serde_json::json;
use stomprack_files::library::Library;
use stomprack_files::patch;

use crate::console;

#[derive(clap::Args)]
#[command(after_help = "`stomprack convert NAME` prints a preset as a patch file.")]
pub struct Args {
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = console::out();
    for (program, preset) in patch::factory(&Library::new()).iter().enumerate() {
        let (name, category, about) = (preset.patch.name.as_str(), &preset.category, &preset.about);
        if args.json {
            let effects = preset.patch.slots.iter().filter_map(|slot| slot.info());
            let effects: Vec<_> = effects.map(|info| info.key).collect();
            let object = json!({
                "number": program + 1, "program": program, "name": name,
                "category": category, "about": about, "effects": effects,
            });
            writeln!(out, "{object}")?;
        } else {
            writeln!(out, "{:>3}  {name:<20}{category:<9}{about}", program + 1)?;
        }
    }
    Ok(())
}
