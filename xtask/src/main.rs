//! Build tasks, run as `cargo xtask TASK`.

mod amps;
mod bundle;
mod cabinets;
mod dist;
mod emulate;
mod firmware;
mod flash;
mod install;
mod parity;

use std::path::Path;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Builds the plugin, and bundles it as CLAP and VST3 in target/bundled
    Bundle(bundle::Args),
    /// Bundles the plugin, and puts it where hosts look
    Install(install::Args),
    /// Packs the command, the plugins, the firmware, the examples and the manual in an archive in target
    Dist,
    /// Synthesises the factory cabinets, and plots them for the docs
    Cabinets,
    /// Builds the Daisy Seed's firmware in target/daisy, and checks its addresses and size
    Firmware(firmware::Args),
    /// Builds the firmware, and loads it onto a Daisy Seed with dfu-util
    Flash(flash::Args),
    /// Runs the firmware on an emulated board, which `stomprack pedal` can talk to
    Emulate(emulate::Args),
    /// Compares the emulated pedal with the desktop, sample by sample, and counts its instructions
    Parity(parity::Args),
    /// Trains the factory amp models on the simulated amps
    Amps,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bundle(args) => bundle::run(args).map(drop),
        Task::Install(args) => install::run(args),
        Task::Dist => dist::run(),
        Task::Amps => amps::run(),
        Task::Cabinets => cabinets::run(),
        Task::Firmware(args) => firmware::run(args),
        Task::Flash(args) => flash::run(args),
        Task::Emulate(args) => emulate::run(args),
        Task::Parity(args) => parity::run(args),
    }
}

/// The top of the repository.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
