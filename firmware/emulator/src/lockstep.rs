//! One run of the board through a piece of audio, which repeats to the bit and to the instruction.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::{FLASH_FILE, toolchain};

/// Which of QEMU's boards runs the firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    /// A Cortex-M7, with 16 MiB for delay lines.
    Usual,
    /// A Cortex-M55 that runs the same image, with as much memory as a Daisy. A looper needs it.
    Roomy,
}

/// A MIDI message, and the block before which it arrives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cue {
    /// Counted from 0.
    pub block: usize,
    /// One whole message.
    pub bytes: Vec<u8>,
}

/// What the board did.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// Its output.
    pub frames: Vec<[f32; 2]>,
    /// What the player took for each block, to the nearest 20.
    pub instructions: Vec<u32>,
    /// The most bytes of stack that were in use.
    pub stack: u32,
}

/// Switches on a board with this flash, and plays the whole blocks of `input` through it.
pub fn record(
    machine: Machine,
    flash: &[u8],
    input: &[[f32; 2]],
    cues: &[Cue],
) -> Result<Recording> {
    let folder = run(machine, "lockstep", flash, input, cues)?;
    let (samples, mut instructions) = (words(&folder, "out.f32")?, words(&folder, "counts.u32")?);
    let frames = samples.as_chunks().0.iter();
    Ok(Recording {
        frames: frames.map(|frame| frame.map(f32::from_bits)).collect(),
        stack: instructions.pop().context("the board counted nothing")?,
        instructions,
    })
}

/// As [`record`], but gives for each block the addresses at which the player was found.
pub fn profile(flash: &[u8], input: &[[f32; 2]], cues: &[Cue]) -> Result<Vec<Vec<u32>>> {
    let addresses = words(
        &run(Machine::Usual, "profile", flash, input, cues)?,
        "profile.u32",
    )?;
    Ok(addresses.split(|it| *it == 0).map(<[_]>::to_vec).collect())
}

fn words(folder: &TempDir, name: &str) -> Result<Vec<u32>> {
    let bytes = fs::read(folder.path().join(name))?;
    Ok(bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect())
}

/// Gives the folder with the board's files.
fn run(
    machine: Machine,
    mode: &str,
    flash: &[u8],
    input: &[[f32; 2]],
    cues: &[Cue],
) -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    let path = |name| folder.path().join(name);
    let audio = input.as_flattened().iter().flat_map(|it| it.to_le_bytes());
    let script = cues.iter().flat_map(|cue| {
        let head = [cue.block, cue.bytes.len()].map(|number| (number as u32).to_le_bytes());
        [head.as_flattened(), &cue.bytes].concat()
    });
    crate::write_factory(folder.path())?;
    fs::write(path(FLASH_FILE), flash)?;
    fs::write(path("in.f32"), audio.collect::<Vec<_>>())?;
    fs::write(path("script.bin"), script.collect::<Vec<_>>())?;

    let words = toolchain::qemu(machine, mode, "null")?;
    let mut qemu = Command::new(&words[0]);
    let run = qemu.args(&words[1..]).current_dir(&folder).output();
    let run = run.context("QEMU does not start")?;
    let complaint = String::from_utf8_lossy(&run.stderr);
    ensure!(run.status.success(), "the board stopped: {complaint}");
    Ok(folder)
}
