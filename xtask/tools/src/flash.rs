//! Loads the firmware onto a Daisy Seed that is waiting in its bootloader.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::firmware::{self, Revision};

/// The bootloader looks for an image at this address in the QSPI flash.
const DESTINATION: &str = "0x90040000:leave";
const DEVICE: &str = ",0483:df11";

#[derive(clap::Args)]
pub struct Args {
    /// The board's revision
    revision: Revision,
}

pub fn run(args: Args) -> Result<()> {
    let missing = "dfu-util does not start; install it from your system's packages";
    Command::new("dfu-util")
        .arg("--version")
        .output()
        .context(missing)?;
    let image = firmware::build(args.revision)?;
    eprintln!("Connect the Seed by USB, and press RESET. While its LED breathes, press BOOT.");
    let status = Command::new("dfu-util")
        .args(["--wait", "--alt", "0", "--dfuse-address", DESTINATION])
        .args(["--device", DEVICE, "--download"])
        .arg(image)
        .status()
        .context(missing)?;
    ensure!(
        status.success(),
        "dfu-util reported a failure. If it printed \"File downloaded successfully\", the Seed only \
         restarted before it could answer. If not, it may lack the Daisy bootloader: see docs/reference/pedal.md"
    );
    Ok(())
}
