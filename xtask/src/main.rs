//! Build tasks, run as `cargo xtask TASK`.

mod bundle;
mod cabinets;
mod install;

use std::path::Path;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Builds the plugin, and bundles it as CLAP and VST3 in target/bundled
    Bundle(bundle::Args),
    /// Bundles the plugin, and puts it where hosts look
    Install(install::Args),
    /// Synthesises the factory cabinets, and plots them for the docs
    Cabinets,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bundle(args) => bundle::run(args).map(drop),
        Task::Install(args) => install::run(args),
        Task::Cabinets => cabinets::run(),
    }
}

/// The top of the repository.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
