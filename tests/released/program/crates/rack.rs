// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: &str = rack::DEMO;
const _: () = { fn has<'a, 's>(a: &'s rack::Offline<'a>) -> &'s (impl Unpin + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s rack::module::Io<'a>) -> &'s (impl Unpin + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s rack::module::Setup<'a>) -> &'s (impl Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Cable) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Context) -> &'s (impl Clone + Default + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Document) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Edit) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Engine) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Group) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Handle) -> &'s (impl Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::HeldNotes) -> &'s (impl Auto + Clone + Default + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Jack) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Kind) -> &'s (impl Auto + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Knob) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Layout) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Lights) -> &'s (impl Auto + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::ModuleSpec) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Normal) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Notice) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Offline<'s>) -> &'s (impl files::audio::Processor<2> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Place) -> &'s (impl Auto + Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Port) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Rack) -> &'s (impl Auto + Clone + Default + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Refusal) -> &'s (impl Auto + Clone + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Setting) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::SettingKind) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Severity) -> &'s (impl Auto + Clone + Copy + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Signal) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::Solo) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::module::Built) -> &'s (impl Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::module::Direction) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::HardwareKnob) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::HardwareView) -> &'s (impl Unpin + rack::module::Companion + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::MonitorView) -> &'s (impl Send + Unpin + rack::module::Companion + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::PedalNews) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::PedalState) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::PedalView) -> &'s (impl Send + Unpin + rack::module::Companion + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s rack::modules::ScopeView) -> &'s (impl Send + Unpin + rack::module::Companion + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Companion for Own<(Unknown,)> where Self: std::any::Any {
    fn poll(self: &mut Self, _: &mut dyn FnMut(rack::Severity, String)) { loop {} }
    fn state(self: &mut Self) -> Option<String> { loop {} }
    fn wants_rebuild(self: &Self) -> bool { loop {} }
    fn finish(self: &mut Self, _: &mut dyn FnMut(rack::Severity, String)) { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Companion for Own<(Unknown,)> where Self: std::any::Any {
} };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Line for Own<(Unknown,)> where Self: Send {
    fn send(self: &mut Self, _: vmidi::Message<'_>) { loop {} }
    fn receive(self: &mut Self) -> Option<vmidi::Message<'_>> { loop {} }
    fn connections(self: &Self) -> u32 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Module for Own<(Unknown,)> where Self: Send {
    fn process(self: &mut Self, _: &mut rack::module::Io<'_>) { loop {} }
    fn receive(self: &mut Self, _: usize, _: vmidi::Message<'_>, _: &mut rack::module::Io<'_>) { loop {} }
    fn leeway(self: &Self, _: usize, _: vmidi::Message<'_>) -> usize { loop {} }
    fn receive_outside(self: &mut Self, _: vmidi::Message<'_>, _: &mut rack::module::Io<'_>) { loop {} }
    fn lend_pedal(self: &mut Self, _: &mut rack::module::Io<'_>, _: &mut dyn FnMut(&mut pedal::Pedal, &mut dyn pedal::Outlet)) { loop {} }
    fn keeps_time(self: &Self) -> bool { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Module for Own<(Unknown,)> where Self: Send {
} };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Plugins for Own<(Unknown,)> {
    fn load(self: &Self, _: &rack::module::Setup<'_>) -> Result<rack::module::Built, String> { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> rack::module::Ports for Own<(Unknown,)> {
    fn open(self: &Self, _: &str, _: rack::module::Direction) -> rack::module::OpenLine { loop {} }
} };
const _: f32 = rack::FULL_SCALE;
const _: f32 = rack::GATE;
const _: usize = rack::MAX_CABLES;
const _: usize = rack::MAX_MODULES;
const _: usize = rack::MAX_SYSEX;
const _: usize = rack::STEP;
const fn Group_ALL() -> &'static [rack::Group] { <rack::Group>::ALL }
const fn Knob_OFF() -> f32 { <rack::Knob>::OFF }
fn Cable(a: &rack::Cable) { match a { rack::Cable { from, to } => { is::<rack::Jack>(from); is::<rack::Jack>(to); } } }
fn Context(a: &rack::Context) { match a { rack::Context { is_live, prints, ports, plugins, library, .. } => { is::<bool>(is_live); is::<bool>(prints); is::<Option<std::rc::Rc<dyn rack::module::Ports>>>(ports); is::<Option<std::rc::Rc<dyn rack::module::Plugins>>>(plugins); is::<Option<files::library::Library>>(library); } } }
fn Context_live() -> rack::Context { <rack::Context>::live() }
fn Context_offline() -> rack::Context { <rack::Context>::offline() }
fn Document_amend(a: &mut rack::Document, b: impl IntoIterator<Item = rack::Edit>) -> Result<(), rack::Refusal> { <rack::Document>::amend(a, b) }
fn Document_can_redo(a: &rack::Document) -> bool { <rack::Document>::can_redo(a) }
fn Document_can_undo(a: &rack::Document) -> bool { <rack::Document>::can_undo(a) }
fn Document_capture(a: &mut rack::Document, b: &mut rack::Handle) { <rack::Document>::capture(a, b) }
fn Document_edit(a: &mut rack::Document, b: impl IntoIterator<Item = rack::Edit>) -> Result<(), rack::Refusal> { <rack::Document>::edit(a, b) }
fn Document_is_modified(a: &rack::Document) -> bool { <rack::Document>::is_modified(a) }
fn Document_new(a: rack::Rack) -> rack::Document { <rack::Document>::new(a) }
fn Document_open(a: &std::path::Path) -> files::Result<rack::Document> { <rack::Document>::open(a) }
fn Document_open_with_warning(a: &std::path::Path) -> files::Result<(rack::Document, Option<files::Error>)> { <rack::Document>::open_with_warning(a) }
fn Document_path<'s>(a: &'s rack::Document) -> Option<&'s std::path::Path> { <rack::Document>::path(a) }
fn Document_rack<'s>(a: &'s rack::Document) -> &'s rack::Rack { <rack::Document>::rack(a) }
fn Document_redo(a: &mut rack::Document) { <rack::Document>::redo(a) }
fn Document_save(a: &mut rack::Document, b: &std::path::Path) -> files::Result<()> { <rack::Document>::save(a, b) }
fn Document_undo(a: &mut rack::Document) { <rack::Document>::undo(a) }
fn Edit(a: &rack::Edit) { use rack::Edit as E; match a { E::Add(f0) => { is::<rack::ModuleSpec>(f0); } E::Remove(f0) => { is::<String>(f0); } E::Rename { module, id } => { is::<String>(module); is::<String>(id); } E::Move { module, place } => { is::<String>(module); is::<rack::Place>(place); } E::Connect(f0) => { is::<rack::Cable>(f0); } E::Disconnect(f0) => { is::<rack::Cable>(f0); } E::Turn { module, knob, value } => { is::<String>(module); is::<String>(knob); is::<f32>(value); } E::Set { module, setting, text } => { is::<String>(module); is::<String>(setting); is::<String>(text); } _ => {} } }
fn Engine_process(a: &mut rack::Engine, b: &mut [f32], c: &mut [f32], d: &mut dyn FnMut(usize, vmidi::Message<'_>)) { <rack::Engine>::process(a, b, c, d) }
fn Engine_receive(a: &mut rack::Engine, b: vmidi::Message<'_>) { <rack::Engine>::receive(a, b) }
fn Engine_set_has_input(a: &mut rack::Engine, b: bool) { <rack::Engine>::set_has_input(a, b) }
fn Group(a: &rack::Group) { use rack::Group as E; match a { E::Sound => {} E::Control => {} E::Vmidi => {} E::Device => {} _ => {} } }
fn Group_name(a: rack::Group) -> &'static str { <rack::Group>::name(a) }
fn Handle_companion<'s, T: rack::module::Companion>(a: &'s mut rack::Handle, b: &str) -> Option<&'s mut T> { <rack::Handle>::companion::<T>(a, b) }
fn Handle_fault<'s>(a: &'s rack::Handle, b: &str) -> Option<&'s rack::Notice> { <rack::Handle>::fault(a, b) }
fn Handle_finish(a: rack::Handle) -> Vec<rack::Notice> { <rack::Handle>::finish(a) }
fn Handle_frames(a: &rack::Handle) -> u64 { <rack::Handle>::frames(a) }
fn Handle_latency(a: &rack::Handle) -> u32 { <rack::Handle>::latency(a) }
fn Handle_lights<'s>(a: &'s rack::Handle, b: &str) -> Option<&'s rack::Lights> { <rack::Handle>::lights(a, b) }
fn Handle_load(a: &mut rack::Handle, b: &rack::Rack) { <rack::Handle>::load(a, b) }
fn Handle_poll(a: &mut rack::Handle) -> Vec<rack::Notice> { <rack::Handle>::poll(a) }
fn Handle_rebuild(a: &mut rack::Handle, b: &str) { <rack::Handle>::rebuild(a, b) }
fn Handle_state(a: &mut rack::Handle, b: &str) -> Option<String> { <rack::Handle>::state(a, b) }
fn Handle_sync(a: &mut rack::Handle, b: &rack::Rack) { <rack::Handle>::sync(a, b) }
fn HeldNotes_follow(a: &mut rack::HeldNotes, b: vmidi::Message<'_>) { <rack::HeldNotes>::follow(a, b) }
fn HeldNotes_release(a: &mut rack::HeldNotes, b: impl FnMut(vmidi::Short)) { <rack::HeldNotes>::release(a, b) }
fn Jack(a: &rack::Jack) { match a { rack::Jack { module, port } => { is::<String>(module); is::<String>(port); } } }
fn Jack_new(a: &str, b: &str) -> rack::Jack { <rack::Jack>::new(a, b) }
fn Kind(a: &rack::Kind) { match a { rack::Kind { key, name, group, about, details, inputs, outputs, knobs, settings, has_state, .. } => { is::<&'static str>(key); is::<&'static str>(name); is::<rack::Group>(group); is::<&'static str>(about); is::<&'static str>(details); is::<&'static [rack::Port]>(inputs); is::<&'static [rack::Port]>(outputs); is::<&'static [rack::Knob]>(knobs); is::<&'static [rack::Setting]>(settings); is::<bool>(has_state); } } }
fn Knob(a: &rack::Knob) { match a { rack::Knob { key, name, about, default, is_stepped, is_momentary, .. } => { is::<&'static str>(key); is::<&'static str>(name); is::<&'static str>(about); is::<f32>(default); is::<bool>(is_stepped); is::<bool>(is_momentary); } } }
fn Knob_limit(a: &rack::Knob, b: f32) -> f32 { <rack::Knob>::limit(a, b) }
fn Knob_options(a: &rack::Knob) -> &'static [&'static str] { <rack::Knob>::options(a) }
fn Knob_parse(a: &rack::Knob, b: &str) -> Result<f32, String> { <rack::Knob>::parse(a, b) }
fn Knob_range(a: &rack::Knob) -> (f32, f32) { <rack::Knob>::range(a) }
fn Knob_share(a: &rack::Knob, b: f32) -> f32 { <rack::Knob>::share(a, b) }
fn Knob_show(a: &rack::Knob, b: f32) -> String { <rack::Knob>::show(a, b) }
fn Knob_show_exactly(a: &rack::Knob, b: f32) -> String { <rack::Knob>::show_exactly(a, b) }
fn Knob_show_range(a: &rack::Knob) -> String { <rack::Knob>::show_range(a) }
fn Knob_unit(a: &rack::Knob) -> &'static str { <rack::Knob>::unit(a) }
fn Knob_value(a: &rack::Knob, b: f32) -> f32 { <rack::Knob>::value(a, b) }
fn Layout(a: &rack::Layout) { match a { rack::Layout { inputs, outputs, knobs, .. } => { is::<Vec<rack::Port>>(inputs); is::<Vec<rack::Port>>(outputs); is::<Vec<rack::Knob>>(knobs); } } }
fn Lights_dropped(a: &rack::Lights) -> u32 { <rack::Lights>::dropped(a) }
fn Lights_level(a: &rack::Lights, b: usize) -> f32 { <rack::Lights>::level(a, b) }
fn ModuleSpec(a: &rack::ModuleSpec) { match a { rack::ModuleSpec { place, state, .. } => { is::<Option<rack::Place>>(place); is::<Option<std::sync::Arc<str>>>(state); } } }
fn ModuleSpec_id<'s>(a: &'s rack::ModuleSpec) -> &'s str { <rack::ModuleSpec>::id(a) }
fn ModuleSpec_kind(a: &rack::ModuleSpec) -> &'static rack::Kind { <rack::ModuleSpec>::kind(a) }
fn ModuleSpec_knob(a: &rack::ModuleSpec, b: &rack::Knob) -> f32 { <rack::ModuleSpec>::knob(a, b) }
fn ModuleSpec_layout(a: &rack::ModuleSpec) -> rack::Layout { <rack::ModuleSpec>::layout(a) }
fn ModuleSpec_new(a: &str, b: &str) -> Result<rack::ModuleSpec, rack::Refusal> { <rack::ModuleSpec>::new(a, b) }
fn ModuleSpec_set_knob(a: &mut rack::ModuleSpec, b: &str, c: f32) -> Result<(), rack::Refusal> { <rack::ModuleSpec>::set_knob(a, b, c) }
fn ModuleSpec_set_setting(a: &mut rack::ModuleSpec, b: &str, c: &str) -> Result<(), rack::Refusal> { <rack::ModuleSpec>::set_setting(a, b, c) }
fn ModuleSpec_setting<'s>(a: &'s rack::ModuleSpec, b: &str) -> &'s str { <rack::ModuleSpec>::setting(a, b) }
fn Normal(a: &rack::Normal) { use rack::Normal as E; match a { E::Volts(f0) => { is::<f32>(f0); } E::Previous => {} _ => {} } }
fn Notice(a: &rack::Notice) { match a { rack::Notice { module, severity, text, .. } => { is::<String>(module); is::<rack::Severity>(severity); is::<String>(text); } } }
fn Offline_finish<'a>(a: rack::Offline<'a>) -> (Vec<files::midi::Event>, Vec<rack::Notice>) { <rack::Offline<'a>>::finish(a) }
fn Offline_new<'a>(a: &rack::Rack, b: rack::Context, c: &'a [files::midi::Event], d: bool) -> rack::Offline<'a> { <rack::Offline<'a>>::new(a, b, c, d) }
fn Offline_take_notices<'a>(a: &mut rack::Offline<'a>) -> Vec<rack::Notice> { <rack::Offline<'a>>::take_notices(a) }
fn Offline_write<'a>(a: &mut rack::Offline<'a>, b: &std::path::Path, c: u64, d: usize, e: &mut dyn FnMut(u64)) -> files::Result<()> { <rack::Offline<'a>>::write(a, b, c, d, e) }
fn Place(a: &rack::Place) { match a { rack::Place { row, column } => { is::<u16>(row); is::<u16>(column); } } }
fn Port(a: &rack::Port) { match a { rack::Port { key, name, signal, about, normal, .. } => { is::<&'static str>(key); is::<&'static str>(name); is::<rack::Signal>(signal); is::<&'static str>(about); is::<rack::Normal>(normal); } } }
fn Port_is_vmidi(a: &rack::Port) -> bool { <rack::Port>::is_vmidi(a) }
fn Rack(a: &rack::Rack) { match a { rack::Rack { name, about, folder, .. } => { is::<String>(name); is::<String>(about); is::<std::path::PathBuf>(folder); } } }
fn Rack_add(a: &mut rack::Rack, b: rack::ModuleSpec) -> Result<(), rack::Refusal> { <rack::Rack>::add(a, b) }
fn Rack_apply(a: &mut rack::Rack, b: rack::Edit) -> Result<(), rack::Refusal> { <rack::Rack>::apply(a, b) }
fn Rack_cables<'s>(a: &'s rack::Rack) -> &'s [rack::Cable] { <rack::Rack>::cables(a) }
fn Rack_connect(a: &mut rack::Rack, b: &rack::Cable) -> Result<(), rack::Refusal> { <rack::Rack>::connect(a, b) }
fn Rack_fit(a: &rack::Rack, b: &rack::Cable) -> Result<rack::Cable, rack::Refusal> { <rack::Rack>::fit(a, b) }
fn Rack_free_id(a: &rack::Rack, b: &str) -> String { <rack::Rack>::free_id(a, b) }
fn Rack_is_in(a: &std::path::Path) -> bool { <rack::Rack>::is_in(a) }
fn Rack_module<'s>(a: &'s rack::Rack, b: &str) -> Result<&'s rack::ModuleSpec, rack::Refusal> { <rack::Rack>::module(a, b) }
fn Rack_modules<'s>(a: &'s rack::Rack) -> &'s [rack::ModuleSpec] { <rack::Rack>::modules(a) }
fn Rack_parse(a: &std::path::Path, b: &str) -> files::Result<rack::Rack> { <rack::Rack>::parse(a, b) }
fn Rack_read(a: &std::path::Path) -> files::Result<rack::Rack> { <rack::Rack>::read(a) }
fn Rack_read_with_warning(a: &std::path::Path) -> files::Result<(rack::Rack, Option<files::Error>)> { <rack::Rack>::read_with_warning(a) }
fn Rack_write(a: &rack::Rack, b: &std::path::Path) -> files::Result<()> { <rack::Rack>::write(a, b) }
fn Setting(a: &rack::Setting) { match a { rack::Setting { key, name, kind, about, default, .. } => { is::<&'static str>(key); is::<&'static str>(name); is::<rack::SettingKind>(kind); is::<&'static str>(about); is::<&'static str>(default); } } }
fn SettingKind(a: &rack::SettingKind) { use rack::SettingKind as E; match a { E::Text => {} E::File(f0) => { is::<&'static [&'static str]>(f0); } E::NewFile => {} E::Patch => {} E::Effect => {} E::MidiInput => {} E::MidiOutput => {} E::Plugin => {} _ => {} } }
fn Severity(a: &rack::Severity) { use rack::Severity as E; match a { E::Note => {} E::Recovery => {} E::Warning => {} E::Error => {} } }
fn Signal(a: &rack::Signal) { use rack::Signal as E; match a { E::Audio => {} E::Cv => {} E::Pitch => {} E::Gate => {} E::Vmidi => {} _ => {} } }
fn Signal_name(a: rack::Signal) -> &'static str { <rack::Signal>::name(a) }
fn Solo_latency(a: &rack::Solo) -> u32 { <rack::Solo>::latency(a) }
fn Solo_lights(a: &rack::Solo) -> std::sync::Arc<rack::Lights> { <rack::Solo>::lights(a) }
fn Solo_new(a: &rack::ModuleSpec, b: &std::path::Path, c: &rack::Context) -> Result<(rack::Solo, Option<Box<dyn rack::module::Companion>>, Vec<String>), String> { <rack::Solo>::new(a, b, c) }
fn Solo_process(a: &mut rack::Solo, b: usize, c: &[&[f32]], d: &mut [&mut [f32]], e: &mut dyn FnMut(usize, vmidi::Message<'_>)) { <rack::Solo>::process(a, b, c, d, e) }
fn Solo_receive(a: &mut rack::Solo, b: Option<usize>, c: vmidi::Message<'_>, d: &mut dyn FnMut(usize, vmidi::Message<'_>)) { <rack::Solo>::receive(a, b, c, d) }
fn Solo_set_knob(a: &mut rack::Solo, b: usize, c: f32) { <rack::Solo>::set_knob(a, b, c) }
fn Solo_set_patched(a: &mut rack::Solo, b: u64) { <rack::Solo>::set_patched(a, b) }
fn Solo_with_pedal(a: &mut rack::Solo, b: &mut dyn FnMut(&mut pedal::Pedal, &mut dyn pedal::Outlet)) { <rack::Solo>::with_pedal(a, b) }
fn module_Built(a: &rack::module::Built) { match a { rack::module::Built { module, companion, latency, warnings, .. } => { is::<Box<dyn rack::module::Module>>(module); is::<Option<Box<dyn rack::module::Companion>>>(companion); is::<u32>(latency); is::<Vec<String>>(warnings); } } }
fn module_Built_new(a: impl rack::module::Module + 'static) -> rack::module::Built { <rack::module::Built>::new(a) }
fn module_Built_with(a: rack::module::Built, b: impl rack::module::Companion) -> rack::module::Built { <rack::module::Built>::with(a, b) }
fn module_Companion_as_dyn(a: &dyn rack::module::Companion) {}
fn module_Companion_implies<This: rack::module::Companion>(a: This) -> impl Sized + std::any::Any { a }
fn module_Direction(a: &rack::module::Direction) { use rack::module::Direction as E; match a { E::In => {} E::Out => {} E::Both => {} } }
fn module_Io_frames<'a>(a: &rack::module::Io<'a>) -> usize { <rack::module::Io<'a>>::frames(a) }
fn module_Io_has_room<'a>(a: &mut rack::module::Io<'a>, b: usize, c: usize, d: usize) -> bool { <rack::module::Io<'a>>::has_room(a, b, c, d) }
fn module_Io_input<'a>(a: &rack::module::Io<'a>, b: usize) -> &'a [f32] { <rack::module::Io<'a>>::input(a, b) }
fn module_Io_inputs<'a, const N: usize>(a: &rack::module::Io<'a>) -> [&'a [f32]; N] { <rack::module::Io<'a>>::inputs::<N>(a) }
fn module_Io_is_patched<'a>(a: &rack::module::Io<'a>, b: usize) -> bool { <rack::module::Io<'a>>::is_patched(a, b) }
fn module_Io_knob<'a>(a: &rack::module::Io<'a>, b: usize) -> f32 { <rack::module::Io<'a>>::knob(a, b) }
fn module_Io_knobs<'a, const N: usize>(a: &rack::module::Io<'a>) -> [f32; N] { <rack::module::Io<'a>>::knobs::<N>(a) }
fn module_Io_now<'a>(a: &rack::module::Io<'a>) -> u64 { <rack::module::Io<'a>>::now(a) }
fn module_Io_output<'a, 's>(a: &'s mut rack::module::Io<'a>, b: usize) -> &'s mut [f32] { <rack::module::Io<'a>>::output(a, b) }
fn module_Io_outputs<'a, 's, const N: usize>(a: &'s mut rack::module::Io<'a>) -> [&'s mut [f32]; N] { <rack::module::Io<'a>>::outputs::<N>(a) }
fn module_Io_send<'a, 'm>(a: &mut rack::module::Io<'a>, b: usize, c: usize, d: impl Into<vmidi::Message<'m>>) { <rack::module::Io<'a>>::send(a, b, c, d) }
fn module_Io_starts_step<'a>(a: &rack::module::Io<'a>) -> bool { <rack::module::Io<'a>>::starts_step(a) }
fn module_Line_as_dyn(a: &dyn rack::module::Line) {}
fn module_Line_implies<This: rack::module::Line>(a: This) -> impl Sized + Send { a }
fn module_Module_as_dyn(a: &dyn rack::module::Module) {}
fn module_Module_implies<This: rack::module::Module>(a: This) -> impl Sized + Send { a }
fn module_OpenLine(a: &rack::module::OpenLine) { is::<(Box<dyn rack::module::Line>, Box<dyn rack::module::Companion>)>(a) }
fn module_Plugins_as_dyn(a: &dyn rack::module::Plugins) {}
fn module_Ports_as_dyn(a: &dyn rack::module::Ports) {}
fn module_Setup<'a>(a: &rack::module::Setup<'a>) { match a { rack::module::Setup { spec, folder, context, .. } => { is::<&'a rack::ModuleSpec>(spec); is::<&'a std::path::Path>(folder); is::<&'a rack::Context>(context); } } }
fn module_cv_share(a: f32, b: f32) -> f32 { rack::module::cv_share(a, b) }
fn modules_ALL() { is::<&[&rack::Kind]>(&rack::modules::ALL) }
fn modules_HardwareKnob(a: &rack::modules::HardwareKnob) { match a { rack::modules::HardwareKnob { id, name, unit, range, options, value, .. } => { is::<u8>(id); is::<String>(name); is::<String>(unit); is::<Option<(f32, f32)>>(range); is::<Vec<(u8, String)>>(options); is::<Option<u8>>(value); } } }
fn modules_HardwareView_send(a: &mut rack::modules::HardwareView, b: &sysex::pedal::Message<'_>) { <rack::modules::HardwareView>::send(a, b) }
fn modules_HardwareView_slot<'s>(a: &'s rack::modules::HardwareView, b: u8) -> Option<(&'s str, Vec<rack::modules::HardwareKnob>)> { <rack::modules::HardwareView>::slot(a, b) }
fn modules_MonitorView_clear(a: &mut rack::modules::MonitorView) { <rack::modules::MonitorView>::clear(a) }
fn modules_MonitorView_lines<'s>(a: &'s rack::modules::MonitorView) -> &'s std::collections::VecDeque<String> { <rack::modules::MonitorView>::lines(a) }
fn modules_PedalNews(a: &rack::modules::PedalNews) { match a { rack::modules::PedalNews { peaks, readouts, samples, traffic, errors, .. } => { is::<dsp::graph::Peaks>(peaks); is::<Option<[Option<[f32; 2]>; 12]>>(readouts); is::<std::collections::VecDeque<f32>>(samples); is::<std::collections::VecDeque<(bool, Vec<u8>)>>(traffic); is::<std::collections::VecDeque<String>>(errors); } } }
fn modules_PedalState(a: &rack::modules::PedalState) { match a { rack::modules::PedalState { patch, setup, bypassed, volume, tempo, learning, .. } => { is::<pedal::Patch>(patch); is::<pedal::Setup>(setup); is::<bool>(bypassed); is::<dsp::knob::Position>(volume); is::<Option<f32>>(tempo); is::<Option<pedal::Control>>(learning); } } }
fn modules_PedalView_current<'s>(a: &'s rack::modules::PedalView) -> &'s rack::modules::PedalState { <rack::modules::PedalView>::current(a) }
fn modules_PedalView_library<'s>(a: &'s rack::modules::PedalView) -> &'s files::library::Library { <rack::modules::PedalView>::library(a) }
fn modules_PedalView_library_changed(a: &mut rack::modules::PedalView) { <rack::modules::PedalView>::library_changed(a) }
fn modules_PedalView_presets<'s>(a: &'s rack::modules::PedalView) -> &'s [Option<pedal::Patch>] { <rack::modules::PedalView>::presets(a) }
fn modules_PedalView_run(a: &mut rack::modules::PedalView, b: impl FnMut(&mut pedal::Pedal, &mut dyn pedal::Outlet) + Send + 'static) { <rack::modules::PedalView>::run(a, b) }
fn modules_PedalView_take_news(a: &mut rack::modules::PedalView) -> rack::modules::PedalNews { <rack::modules::PedalView>::take_news(a) }
fn modules_ScopeView_traces<'s>(a: &'s rack::modules::ScopeView) -> [&'s [(f32, f32)]; 2] { <rack::modules::ScopeView>::traces(a) }
fn reference() -> String { rack::reference() }
fn start(a: &rack::Rack, b: rack::Context) -> (rack::Engine, rack::Handle) { rack::start(a, b) }
numbered!(rack::Group: Sound = 0, Control = 1, Vmidi = 2, Device = 3);
numbered!(rack::Severity: Note = 0, Recovery = 1, Warning = 2, Error = 3);
numbered!(rack::Signal: Audio = 0, Cv = 1, Pitch = 2, Gate = 3, Vmidi = 4);
numbered!(rack::module::Direction: In = 0, Out = 1, Both = 2);
same_item!(rack::RATE, dsp::RATE);
same_item!(rack::module::Context, rack::Context);
same_item!(rack::module::Notice, rack::Notice);
same_item!(rack::module::Severity, rack::Severity);
use rack::module as _;
use rack::modules as _;
