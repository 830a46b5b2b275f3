//! `stomprack convert`.

use std::io::Write;
use std::path::{Path, PathBuf};

use stomprack_files::library::Library;
use stomprack_files::patch;

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// A .toml patch, a .syx dump, an export or a factory preset's name
    patch: PathBuf,
    /// A .syx, .mid or .hex for a dump, a .stomprack for an export, or a .toml [default: print the TOML]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let library = Library::for_user();
    let loaded = patch::open(&args.patch, &library)?;
    loaded.warnings.iter().for_each(console::warn);
    match args.out {
        Some(out) => patch::save(&out, &loaded.patch, &library)?,
        None => {
            let text = patch::to_toml(&loaded.patch, Path::new("here.toml"), &library);
            console::out().write_all(text.as_bytes())?;
        }
    }
    library.take_warnings().iter().for_each(console::warn);
    Ok(())
}
