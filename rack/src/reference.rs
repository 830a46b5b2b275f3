//! The manual of the modules, made from their tables.

use std::fmt::{self, Write};

use crate::{Group, Kind, Normal, Port, modules};

const PREFACE: &str = "# Modules

Every module of the [rack](rack.md), by the keys that a rack file uses. This page is made from the
modules' tables: `UPDATE_DOCS=1 cargo test -p stomprack-rack manual` writes it again.
";

/// The text of `docs/reference/modules.md`.
pub fn reference() -> String {
    let page = fmt::from_fn(|out| {
        out.write_str(PREFACE)?;
        for &group in Group::ALL {
            writeln!(out, "\n## {}", group.name())?;
            modules::ALL
                .iter()
                .filter(|kind| kind.group == group)
                .try_for_each(|kind| describe(out, kind))?;
        }
        Ok(())
    });
    page.to_string()
}

fn describe(out: &mut dyn Write, kind: &Kind) -> fmt::Result {
    writeln!(out, "\n### {} (`{}`)\n", kind.name, kind.key)?;
    writeln!(
        out,
        "{}\n",
        format!("{} {}", kind.about, kind.details).trim()
    )?;
    out.write_str("| | key | takes or gives | default | |\n|---|---|---|---|---|\n")?;
    for setting in kind.settings {
        writeln!(
            out,
            "| setting | `{}` | text | {} | {} |",
            setting.key, setting.default, setting.about
        )?;
    }
    for knob in kind.knobs {
        writeln!(
            out,
            "| knob | `{}` | {} | {} | {} |",
            knob.key,
            knob.show_range(),
            knob.show(knob.default),
            knob.about
        )?;
    }
    kind.inputs
        .iter()
        .try_for_each(|port| describe_port(out, "input", port))?;
    kind.outputs
        .iter()
        .try_for_each(|port| describe_port(out, "output", port))
}

fn describe_port(out: &mut dyn Write, side: &str, port: &Port) -> fmt::Result {
    let normal = match port.normal {
        Normal::Volts(0.0) => String::new(),
        Normal::Volts(volts) => format!("{volts} V"),
        Normal::Previous => "the input above".into(),
    };
    writeln!(
        out,
        "| {side} | `{}` | {} | {normal} | {} |",
        port.key,
        port.signal.name(),
        port.about
    )
}
