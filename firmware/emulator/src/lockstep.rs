//! One run of the board through a piece of audio, which repeats to the bit and to the instruction.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{FLASH_FILE, toolchain};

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
pub fn record(flash: &[u8], input: &[[f32; 2]], cues: &[Cue]) -> Result<Recording> {
    let folder = tempfile::tempdir()?;
    let path = |name| folder.path().join(name);
    let audio = input.as_flattened().iter().flat_map(|it| it.to_le_bytes());
    let script = cues.iter().flat_map(|cue| {
        let head = [cue.block, cue.bytes.len()].map(|number| (number as u32).to_le_bytes());
        [head.as_flattened(), &cue.bytes].concat()
    });
    fs::write(path(FLASH_FILE), flash)?;
    fs::write(path("in.f32"), audio.collect::<Vec<_>>())?;
    fs::write(path("script.bin"), script.collect::<Vec<_>>())?;

    let words = toolchain::qemu("lockstep", "null")?;
    let mut qemu = Command::new(&words[0]);
    let run = qemu.args(&words[1..]).current_dir(&folder).output();
    let run = run.context("QEMU does not start")?;
    let complaint = String::from_utf8_lossy(&run.stderr);
    ensure!(run.status.success(), "the board stopped: {complaint}");

    let numbers = |name| fs::read(path(name)).map(|bytes| bytes.as_chunks().0.to_vec());
    let samples = numbers("out.f32")?;
    let frames = samples.as_chunks().0.iter();
    let counts = numbers("counts.u32")?.into_iter().map(u32::from_le_bytes);
    let mut instructions: Vec<_> = counts.collect();
    Ok(Recording {
        frames: frames.map(|frame| frame.map(f32::from_le_bytes)).collect(),
        stack: instructions.pop().context("the board counted nothing")?,
        instructions,
    })
}
