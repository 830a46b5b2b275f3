// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: &str = emulator::FLASH_FILE;
const _: () = { fn has<'s>(a: &'s emulator::Cue) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s emulator::Emulator) -> &'s (impl Auto + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s emulator::Machine) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s emulator::Recording) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
fn Cue(a: &emulator::Cue) { match a { emulator::Cue { block, bytes } => { is::<usize>(block); is::<Vec<u8>>(bytes); } } }
fn Emulator_port(a: &emulator::Emulator) -> String { <emulator::Emulator>::port(a) }
fn Emulator_restart(a: &mut emulator::Emulator) -> anyhow::Result<()> { <emulator::Emulator>::restart(a) }
fn Emulator_start() -> anyhow::Result<emulator::Emulator> { <emulator::Emulator>::start() }
fn Emulator_start_in(a: &std::path::Path) -> anyhow::Result<emulator::Emulator> { <emulator::Emulator>::start_in(a) }
fn Emulator_switch_off(a: &mut emulator::Emulator) { <emulator::Emulator>::switch_off(a) }
fn Machine(a: &emulator::Machine) { use emulator::Machine as E; match a { E::Usual => {} E::Roomy => {} } }
fn Recording(a: &emulator::Recording) { match a { emulator::Recording { frames, instructions, stack } => { is::<Vec<[f32; 2]>>(frames); is::<Vec<u32>>(instructions); is::<u32>(stack); } } }
fn blank_flash() -> Vec<u8> { emulator::blank_flash() }
fn build(a: &str) -> anyhow::Result<std::path::PathBuf> { emulator::build(a) }
fn lint(a: &str) -> anyhow::Result<()> { emulator::lint(a) }
fn profile(a: &[u8], b: &[[f32; 2]], c: &[emulator::Cue]) -> anyhow::Result<Vec<Vec<u32>>> { emulator::profile(a, b, c) }
fn record(a: emulator::Machine, b: &[u8], c: &[[f32; 2]], d: &[emulator::Cue]) -> anyhow::Result<emulator::Recording> { emulator::record(a, b, c, d) }
fn target_folder() -> std::path::PathBuf { emulator::target_folder() }
numbered!(emulator::Machine: Usual = 0, Roomy = 1);
