//! Programs and global settings as text.

use std::io::{Result, Write};

use serde_json::json;
use stomprack_devices::ms2000::{Collection, name_of};
use stomprack_sysex::ms2000::{Field, Global, Kind, Program, Section};

pub fn list(out: &mut impl Write, file: &Collection, as_json: bool) -> Result<()> {
    let field = |name| Field::named(name).expect("every program has it");
    let [mode, tempo] = ["mode", "tempo"].map(field);
    for (place, program) in file.programs() {
        let (name, mode, tempo) = (
            name_of(program),
            spell(mode, &program.0),
            program.get(tempo),
        );
        if as_json {
            let place = place.to_string();
            writeln!(
                out,
                "{}",
                json!({"place": place, "name": name, "mode": mode, "tempo": tempo})
            )?;
        } else {
            writeln!(out, "{place}  {name:12}  {mode:7}  {tempo:3} BPM")?;
        }
    }
    if file.global().is_some() && !as_json {
        writeln!(out, "global settings")?;
    }
    Ok(())
}

/// The second timbre of a single-mode program is not heard, and is left out.
pub fn program(out: &mut impl Write, program: &Program) -> Result<()> {
    writeln!(out, "{:30}{}", "name", name_of(program))?;
    let is_single = Field::named("mode").is_some_and(|mode| program.get(mode) == 0);
    let is_heard = |field: &Field| !is_single || field.section() != Section::Timbre2;
    fields(out, program.fields().filter(is_heard).collect(), &program.0)
}

pub fn global(out: &mut impl Write, global: &Global) -> Result<()> {
    fields(out, Section::Global.fields().collect(), &global.0)
}

/// A line for each field or list.
fn fields(out: &mut impl Write, fields: Vec<Field>, memory: &[u8]) -> Result<()> {
    for list in fields.chunk_by(|_, next| next.item().is_some_and(|item| item > 0)) {
        let name = list[0].to_string();
        let values: Vec<_> = list.iter().map(|field| spell(*field, memory)).collect();
        writeln!(
            out,
            "{:30}{}",
            name.trim_end_matches(".1"),
            values.join(" ")
        )?;
    }
    Ok(())
}

fn spell(field: Field, memory: &[u8]) -> String {
    match (field.kind(), field.read(memory)) {
        (Kind::Flag, 0) => "off".into(),
        (Kind::Flag, _) => "on".into(),
        (_, value) => field.name_of(value).map_or(value.to_string(), Into::into),
    }
}
