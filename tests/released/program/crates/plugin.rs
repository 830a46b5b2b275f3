// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: &std::ffi::CStr = plugin::testing::CLAP_ID;
const _: () = { fn has<'a, 's>(a: &'s plugin::Input<'a>) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s plugin::Output<'a>) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s plugin::Ports<'a>) -> &'s (impl Clone + Copy + Default + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::Instance) -> &'s (impl Auto + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::Param) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::Processor) -> &'s (impl Send + Unpin + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::Report) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::Route) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::Stage) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::State) -> &'s (impl Auto + Clone + Default + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s plugin::StateError) -> &'s (impl From<sysex::Error> + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const fn Param_COUNT() -> usize { <plugin::Param>::COUNT }
fn Input<'a>(a: &plugin::Input<'a>) { use plugin::Input as E; match a { E::Param(f0, f1) => { is::<plugin::Param>(f0); is::<f64>(f1); } E::Midi(f0) => { is::<vmidi::Message<'a>>(f0); } E::Tempo(f0) => { is::<Option<f64>>(f0); } _ => {} } }
fn Instance_connect(a: &plugin::Instance, b: Option<plugin::Route>) { <plugin::Instance>::connect(a, b) }
fn Instance_library<'s>(a: &'s plugin::Instance) -> &'s files::library::Library { <plugin::Instance>::library(a) }
fn Instance_link_stage(a: &plugin::Instance) -> plugin::Stage { <plugin::Instance>::link_stage(a) }
fn Instance_load(a: &plugin::Instance, b: impl std::io::Read) -> Result<(), plugin::StateError> { <plugin::Instance>::load(a, b) }
fn Instance_new() -> std::sync::Arc<plugin::Instance> { <plugin::Instance>::new() }
fn Instance_patch(a: &plugin::Instance) -> pedal::Patch { <plugin::Instance>::patch(a) }
fn Instance_pull(a: &plugin::Instance) { <plugin::Instance>::pull(a) }
fn Instance_push(a: &plugin::Instance) { <plugin::Instance>::push(a) }
fn Instance_save(a: &plugin::Instance) -> plugin::State { <plugin::Instance>::save(a) }
fn Instance_set_offline(a: &plugin::Instance, b: bool) { <plugin::Instance>::set_offline(a, b) }
fn Instance_value(a: &plugin::Instance, b: plugin::Param) -> f64 { <plugin::Instance>::value(a, b) }
fn Output<'a>(a: &plugin::Output<'a>) { use plugin::Output as E; match a { E::SysEx(f0, f1) => { is::<usize>(f0); is::<&'a [u8]>(f1); } E::Param(f0) => { is::<plugin::Report>(f0); } _ => {} } }
fn Param(a: &plugin::Param) { use plugin::Param as E; match a { E::Bypass => {} E::RawVmidi => {} E::Pedal(f0) => { is::<pedal::Control>(f0); } _ => {} } }
fn Param_all() -> impl Iterator<Item = plugin::Param> { <plugin::Param>::all() }
fn Param_from_id(a: u32) -> Option<plugin::Param> { <plugin::Param>::from_id(a) }
fn Param_id(a: plugin::Param) -> u32 { <plugin::Param>::id(a) }
fn Param_steps(a: plugin::Param) -> u8 { <plugin::Param>::steps(a) }
fn Ports_new<'a>(a: usize) -> plugin::Ports<'a> { <plugin::Ports<'a>>::new(a) }
fn Ports_plug_input<'a>(a: &mut plugin::Ports<'a>, b: usize, c: usize, d: &'a [std::cell::Cell<f32>]) { <plugin::Ports<'a>>::plug_input(a, b, c, d) }
fn Ports_plug_output<'a>(a: &mut plugin::Ports<'a>, b: usize, c: usize, d: &'a [std::cell::Cell<f32>]) { <plugin::Ports<'a>>::plug_output(a, b, c, d) }
fn Processor_latency(a: &plugin::Processor) -> u32 { <plugin::Processor>::latency(a) }
fn Processor_new(a: &std::sync::Arc<plugin::Instance>, b: f64) -> Result<plugin::Processor, files::audio::RateError> { <plugin::Processor>::new(a, b) }
fn Processor_outputs<'s>(a: &'s plugin::Processor) -> impl Iterator<Item = plugin::Output<'s>> { <plugin::Processor>::outputs(a) }
fn Processor_process(a: &mut plugin::Processor, b: &plugin::Ports<'_>) { <plugin::Processor>::process(a, b) }
fn Processor_reset(a: &mut plugin::Processor) { <plugin::Processor>::reset(a) }
fn Processor_schedule(a: &mut plugin::Processor, b: usize, c: plugin::Input<'_>) { <plugin::Processor>::schedule(a, b, c) }
fn Processor_tail(a: &plugin::Processor) -> Option<u32> { <plugin::Processor>::tail(a) }
fn Report(a: &plugin::Report) { use plugin::Report as E; match a { E::Begin(f0) => { is::<plugin::Param>(f0); } E::Played(f0, f1) => { is::<plugin::Param>(f0); is::<f64>(f1); } E::Moved(f0, f1) => { is::<plugin::Param>(f0); is::<f64>(f1); } E::End(f0) => { is::<plugin::Param>(f0); } } }
fn Route(a: &plugin::Route) { use plugin::Route as E; match a { E::Host => {} E::Port(f0) => { is::<String>(f0); } } }
fn Stage(a: &plugin::Stage) { use plugin::Stage as E; match a { E::Off => {} E::Searching => {} E::Choosing => {} E::Pulling => {} E::Following => {} _ => {} } }
fn StateError(a: &plugin::StateError) { use plugin::StateError as E; match a { E::Foreign => {} E::Newer(f0) => { is::<u32>(f0); } E::Damaged(f0) => { is::<&'static str>(f0); } E::Stream(f0) => { is::<std::io::Error>(f0); } E::Patch(f0) => { is::<sysex::Error>(f0); } E::Asset(f0, f1) => { is::<sysex::pedal::Name>(f0); is::<pedal::assets::Error>(f1); } _ => {} } }
fn State_patch<'s>(a: &'s plugin::State) -> &'s pedal::Patch { <plugin::State>::patch(a) }
fn State_playing(a: &pedal::Patch, b: &files::library::Library) -> plugin::State { <plugin::State>::playing(a, b) }
fn State_read(a: impl std::io::Read) -> Result<plugin::State, plugin::StateError> { <plugin::State>::read(a) }
fn State_to_bytes(a: &plugin::State) -> Vec<u8> { <plugin::State>::to_bytes(a) }
fn preset_file(a: &plugin::State) -> Vec<u8> { plugin::preset_file(a) }
fn testing_clap_path() -> std::path::PathBuf { plugin::testing::clap_path() }
numbered!(plugin::Stage: Off = 0, Searching = 1, Choosing = 2, Pulling = 3, Following = 4);
use plugin::testing as _;
