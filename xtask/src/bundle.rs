//! `cargo xtask bundle`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

const PACKAGE: &str = "stomprack-plugin";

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
    /// For a build with this profile that is there already.
    pub fn built_with(profile: &str) -> Self {
        Self {
            debug: false,
            no_build: true,
            cargo: vec![format!("--profile={profile}")],
        }
    }
}

/// Gives the folder that holds the two bundles.
pub fn run(args: Args) -> Result<PathBuf> {
    std::env::set_current_dir(crate::root())?;
    let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
    let target = metadata.target_directory.into_std_path_buf();
    let mut cargo = args.cargo;
    if !args.debug && !cargo.iter().any(|word| word.starts_with("--profile")) {
        cargo.push("--release".into());
    }
    if !args.no_build {
        // With no package named, the features are those of `./run`, whose build is then used again.
        let status = crate::cargo()
            .args(["build", "--lib"])
            .args(&cargo)
            .status();
        ensure!(status?.success(), "the plugin could not be built");
    }
    nice_plug_xtask::bundle(&target, PACKAGE, &cargo, false)?;
    Ok(target.join("bundled"))
}
