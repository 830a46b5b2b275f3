//! The build tasks that need the product's crates.
//!
//! They are a program of their own so that `cargo xtask bundle` does not compile the signal code a
//! second time. `cargo xtask` lists them, and passes them on.

mod amps;
mod cabinets;
mod emulate;
mod firmware;
mod flash;
mod parity;
mod release;

use std::path::Path;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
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
    /// Records today's Rust items, crates, commands and flags as those that later versions must keep
    Release,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Amps => amps::run(),
        Task::Cabinets => cabinets::run(),
        Task::Firmware(args) => firmware::run(args),
        Task::Flash(args) => flash::run(args),
        Task::Emulate(args) => emulate::run(args),
        Task::Parity(args) => parity::run(args),
        Task::Release => release::run(),
    }
}

/// The top of the repository.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

#[test]
fn the_released_tasks_and_flags_remain() {
    let command = <Task as clap::CommandFactory>::command();
    stomprack_released::check_command("xtask-tools", command);
}
