//! `cargo xtask bundle`.

use std::path::PathBuf;

use anyhow::Result;

pub const PACKAGE: &str = "stomprack-plugin";

#[derive(clap::Args)]
pub struct Args {
    /// Bundle the debug build, not the optimised one
    #[arg(long)]
    debug: bool,
    /// Bundle the library that is built already
    #[arg(long)]
    no_build: bool,
    /// More for `cargo build`, such as `--target TRIPLE`
    #[arg(last = true)]
    cargo: Vec<String>,
}

impl Args {
    /// For a release build that is there already.
    pub const BUILT: Self = Self {
        debug: false,
        no_build: true,
        cargo: Vec::new(),
    };
}

/// Gives the folder that holds the two bundles.
pub fn run(args: Args) -> Result<PathBuf> {
    std::env::set_current_dir(crate::root())?;
    let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
    let target = metadata.target_directory.into_std_path_buf();
    let mut cargo = args.cargo;
    cargo.extend((!args.debug).then(|| "--release".into()));
    if !args.no_build {
        nice_plug_xtask::build(&[PACKAGE.into()], &cargo)?;
    }
    nice_plug_xtask::bundle(&target, PACKAGE, &cargo, false)?;
    Ok(target.join("bundled"))
}
