//! `stomprack plugins`.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::json;
use stomprack_files::text::printable;
use stomprack_host::plugins::{self, Installed};

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// Show the ports and parameters of the plugin with this id, name or file
    plugin: Option<String>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// Load this file, for the parent process
    #[arg(long, hide = true, value_name = "FILE")]
    probe: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    match (&args.probe, &args.plugin) {
        (Some(file), id) => Ok(writeln!(
            console::out(),
            "{}",
            plugins::probe(file, id.as_deref())
        )?),
        (None, Some(name)) => describe(name, args.json),
        (None, None) => list(args.json),
    }
}

fn list(json: bool) -> anyhow::Result<()> {
    let (scan, mut out) = (plugins::scan(), console::out());
    scan.broken.iter().for_each(console::warn);
    if scan.plugins.is_empty() {
        console::warn("no CLAP plugin is installed; CLAP_PATH names more folders to look in");
    }
    let width = scan
        .plugins
        .iter()
        .map(|plugin| plugin.id.len())
        .max()
        .unwrap_or(0);
    for plugin in &scan.plugins {
        let line = match json {
            true => serde_json::to_string(plugin)?,
            false => printable(&format!(
                "{:width$}  {}, by {}",
                plugin.id, plugin.name, plugin.vendor
            ))
            .into(),
        };
        writeln!(out, "{line}")?;
    }
    Ok(())
}

fn describe(name: &str, json: bool) -> anyhow::Result<()> {
    let found = Installed::default().find(name, Path::new(""));
    let (plugin, details) = found.map_err(anyhow::Error::msg)?;
    let mut out = console::out();
    if json {
        return Ok(writeln!(
            out,
            "{}",
            json!({ "plugin": plugin, "details": details })
        )?);
    }
    let mut lines = vec![format!(
        "{} ({}), in {}",
        plugin.name,
        plugin.id,
        plugin.path.display()
    )];
    for (side, ports) in [("input", &details.inputs), ("output", &details.outputs)] {
        lines.extend(
            ports
                .iter()
                .map(|(name, channels)| format!("  {side:<9}  {name}: {channels} ch")),
        );
    }
    lines.extend(details.parameters.iter().map(|it| {
        let [lowest, highest, default] =
            [it.range.0, it.range.1, it.default].map(|value| value as f32);
        format!(
            "  parameter  {}: {lowest} to {highest}, default {default} (id {})",
            it.name, it.id
        )
    }));
    Ok(lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?)
}
