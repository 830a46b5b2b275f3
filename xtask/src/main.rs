//! Build tasks, run as `cargo xtask TASK`.

mod cabinets;

use std::path::Path;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Synthesises the factory cabinets, and plots them for the docs
    Cabinets,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Cabinets => cabinets::run(),
    }
}

/// The top of the repository.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
