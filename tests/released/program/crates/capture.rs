// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'a, 's>(a: &'s capture::Progress<'a>) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s capture::Capture) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s capture::Findings) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s capture::Pair) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s capture::Settings) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s capture::simulation::Amp) -> &'s (impl Auto + std::fmt::Debug + ?Sized) { a } };
const _: [capture::simulation::Amp; 6] = capture::simulation::AMPS;
const _: [usize; 7] = capture::UNITS;
const _: u32 = capture::RATE;
fn Capture_esr(a: &capture::Capture) -> f64 { <capture::Capture>::esr(a) }
fn Capture_model<'s>(a: &'s capture::Capture) -> &'s neural::Model { <capture::Capture>::model(a) }
fn Capture_save(a: &capture::Capture, b: &std::path::Path) -> files::Result<()> { <capture::Capture>::save(a, b) }
fn Capture_was_hurried(a: &capture::Capture) -> bool { <capture::Capture>::was_hurried(a) }
fn Findings(a: &capture::Findings) { match a { capture::Findings { delay, inverted, warnings, .. } => { is::<isize>(delay); is::<bool>(inverted); is::<Vec<files::Error>>(warnings); } } }
fn Pair_new(a: Vec<f32>, b: Vec<f32>) -> Result<capture::Pair, String> { <capture::Pair>::new(a, b) }
fn Pair_record(a: &std::path::Path, b: &std::path::Path) -> files::Result<(capture::Pair, capture::Findings)> { <capture::Pair>::record(a, b) }
fn Pair_through(a: &neural::Model, b: Vec<f32>) -> Result<capture::Pair, String> { <capture::Pair>::through(a, b) }
fn Progress<'a>(a: &capture::Progress<'a>) { match a { capture::Progress { share, best, improved, .. } => { is::<f64>(share); is::<&'a capture::Capture>(best); is::<bool>(improved); } } }
fn Settings(a: &capture::Settings) { match a { capture::Settings { units, steps, time, seed, .. } => { is::<usize>(units); is::<u64>(steps); is::<Option<std::time::Duration>>(time); is::<u64>(seed); } } }
fn check_name(a: &std::path::Path) -> files::Result<()> { capture::check_name(a) }
fn esr(a: &[f32], b: &[f32]) -> f64 { capture::esr(a, b) }
fn plot(a: &capture::Capture, b: &capture::Pair) -> String { capture::plot(a, b) }
fn signal(a: usize, b: u64) -> Vec<f32> { capture::signal(a, b) }
fn simulation_Amp(a: &capture::simulation::Amp) { match a { capture::simulation::Amp { name, .. } => { is::<&'static str>(name); } } }
fn simulation_Amp_play(a: &capture::simulation::Amp, b: &[f32]) -> Vec<f32> { <capture::simulation::Amp>::play(a, b) }
fn train(a: &capture::Pair, b: capture::Settings, c: &mut dyn FnMut(capture::Progress<'_>) -> bool) -> capture::Capture { capture::train(a, b, c) }
use capture::simulation as _;
