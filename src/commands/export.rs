//! `stomprack export`.

use std::path::{Path, PathBuf};

use anyhow::bail;
use stomprack_files::library::Library;
use stomprack_files::text::file_stem;
use stomprack_files::{Kind, export, patch};
use stomprack_rack::Rack;

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// A patch, a rack, a .syx dump or a factory preset's name
    source: PathBuf,
    /// The file to write [default: the source's name with .stomprack, in the current folder]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let out = output_for(&args)?;
    let library = Library::for_user();
    if is_rack(&args.source) {
        let rack = console::warned(Rack::read_with_warning(&args.source)?);
        rack.export(&out, &library)?.iter().for_each(console::warn);
    } else {
        let loaded = patch::open(&args.source, &library)?;
        patch::check_assets(&loaded.patch, &args.source, &library)?;
        loaded.warnings.iter().for_each(console::warn);
        patch::save_export(&out, &loaded.patch, &library)?;
    }
    console::note(format_args!("Exported to {}", out.display()));
    Ok(())
}

/// Whether `path` is meant as a rack, and not as a patch.
pub fn is_rack(path: &Path) -> bool {
    // Only a rack's TOML may be that long.
    let is_long = path
        .metadata()
        .is_ok_and(|file| file.len() > patch::MAX_BYTES);
    Rack::is_in(path) || is_long && Kind::of(path) == Ok(Kind::Toml)
}

fn output_for(args: &Args) -> anyhow::Result<PathBuf> {
    let stem = args.source.file_stem().unwrap_or_default();
    let name = format!(
        "{}.{}",
        file_stem(&stem.to_string_lossy()),
        export::EXTENSION
    );
    let out = match &args.out {
        None => name.into(),
        Some(folder) if folder.is_dir() => folder.join(name),
        Some(out) if export::is_export_name(out) => out.clone(),
        // A pipe or a device.
        Some(out) if out.exists() && !out.is_file() => out.clone(),
        Some(out) if out.extension().is_none() => out.with_extension(export::EXTENSION),
        // It could be the patch itself, or one of its models.
        Some(out) => bail!(
            "{}: an export's name ends in .{}",
            out.display(),
            export::EXTENSION
        ),
    };
    Ok(out)
}
