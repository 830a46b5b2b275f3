//! Finds a compiler and an emulator for the Cortex-M7: the machine's own, or else those of
//! `xtask/scripts/m7-toolchain.sh`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};

use crate::Machine;

const TARGET: &str = "thumbv7em-none-eabihf";

fn workspace() -> &'static Path {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    here.ancestors().nth(2).unwrap_or(here)
}

/// Cargo's folder for what it builds.
pub fn target_folder() -> PathBuf {
    workspace().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

fn printed(command: &mut Command) -> Option<PathBuf> {
    let output = command.stderr(Stdio::inherit()).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim_end().into())
}

/// The script's `program`, or `None` if the machine has one of its own.
fn unpacked(program: &str, is_installed: impl FnOnce() -> bool) -> Result<Option<PathBuf>> {
    if env::var_os("STOMPRACK_M7").is_none() && is_installed() {
        return Ok(None);
    }
    let script = workspace().join("xtask/scripts/m7-toolchain.sh");
    let folder = printed(&mut Command::new(script)).with_context(|| {
        format!("this needs `rustup target add {TARGET}`, and QEMU's qemu-system-arm to emulate")
    })?;
    Ok(Some(folder.join("bin").join(program)))
}

fn has_target() -> bool {
    let arguments = ["--print", "target-libdir", "--target", TARGET];
    printed(Command::new("rustc").args(arguments)).is_some_and(|folder| folder.is_dir())
}

fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Runs a subcommand of Cargo's on one board. It has a folder of its own, so that a test may do this.
fn run(cargo: &mut Command, subcommand: &str, board: &str, more: &[&str]) -> Result<()> {
    cargo
        .current_dir(workspace())
        .args([subcommand, "--quiet", "--package", "stomprack-boards"])
        .args(["--features", board, "--target", TARGET, "--target-dir"])
        .arg(target_folder().join("m7"))
        .args(["--profile", "firmware"])
        .args(more)
        // These would replace the flags in `.cargo/config.toml`.
        .env_remove("RUSTFLAGS")
        .env_remove("CARGO_ENCODED_RUSTFLAGS");
    let status = cargo.status().context("cargo does not start")?;
    ensure!(status.success(), "`cargo {subcommand}` failed for {board}");
    Ok(())
}

/// Builds the board with this feature of `stomprack-boards`, and gives the path of its ELF file.
pub fn build(board: &str) -> Result<PathBuf> {
    let mut cargo = cargo();
    if let Some(rustc) = unpacked("rustc-m7", has_target)? {
        cargo.env("RUSTC", rustc).env("RUSTC_WRAPPER", "");
    }
    run(&mut cargo, "build", board, &[])?;
    let name = if board == "emulated" { board } else { "daisy" };
    Ok(target_folder().join(format!("m7/{TARGET}/firmware/{name}")))
}

/// Runs Clippy on a board, with warnings denied.
pub fn lint(board: &str) -> Result<()> {
    let mut clippy = cargo();
    if let Some(program) = unpacked("cargo-clippy-m7", has_target)? {
        ensure!(program.exists(), "{} is missing", program.display());
        clippy = Command::new(program);
        clippy.env("RUSTC_WRAPPER", "");
    }
    run(
        &mut clippy,
        "clippy",
        board,
        &["--no-deps", "--", "-Dwarnings"],
    )
}

/// The program and the arguments that start the emulated board in `mode`. The first call builds it.
pub(crate) fn qemu(machine: Machine, mode: &str, serial: &str) -> Result<Vec<PathBuf>> {
    static READY: Mutex<Option<[PathBuf; 2]>> = Mutex::new(None);
    let mut ready = READY.lock().unwrap_or_else(|error| error.into_inner());
    let [program, image] = match &*ready {
        Some(paths) => paths.clone(),
        None => {
            let installed = "qemu-system-arm";
            let is_installed = || printed(Command::new(installed).arg("--version")).is_some();
            let program = unpacked("qemu-m7", is_installed)?.unwrap_or(installed.into());
            ready.insert([program, build("emulated")?]).clone()
        }
    };
    let machine = match machine {
        Machine::Usual => "mps2-an500",
        Machine::Roomy => "mps3-an547",
    };
    // With -icount, time on the board is its instructions, however slow the host is.
    let options = format!(
        "-machine {machine} -icount shift=1 -display none -monitor none -nic none \
         -serial {serial} -semihosting-config enable=on,target=native,arg={mode} -kernel"
    );
    let options = options.split(' ').map(PathBuf::from);
    Ok([program]
        .into_iter()
        .chain(options)
        .chain([image])
        .collect())
}
