// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'de, 's>(a: &'s host::plugins::Details) -> &'s (impl serde::de::Deserialize<'de> + ?Sized) { a } };
const _: () = { fn has<'de, 's>(a: &'s host::plugins::Parameter) -> &'s (impl serde::de::Deserialize<'de> + ?Sized) { a } };
const _: () = { fn has<'de, 's>(a: &'s host::plugins::PluginInfo) -> &'s (impl serde::de::Deserialize<'de> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::AudioDevice) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::Live) -> &'s (impl Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::Settings) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::Status) -> &'s (impl Auto + Clone + Default + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::plugins::Details) -> &'s (impl Auto + Clone + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::plugins::Installed) -> &'s (impl Default + Send + Unpin + rack::module::Plugins + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::plugins::Parameter) -> &'s (impl Auto + Clone + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::plugins::PluginInfo) -> &'s (impl Auto + Clone + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s host::plugins::Scan) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
fn AudioDevice(a: &host::AudioDevice) { match a { host::AudioDevice { name, inputs, outputs, .. } => { is::<String>(name); is::<bool>(inputs); is::<bool>(outputs); } } }
fn Live_choose(a: &mut host::Live, b: host::Settings) { <host::Live>::choose(a, b) }
fn Live_finish(a: host::Live) -> Vec<rack::Notice> { <host::Live>::finish(a) }
fn Live_handle<'s>(a: &'s mut host::Live) -> &'s mut rack::Handle { <host::Live>::handle(a) }
fn Live_poll(a: &mut host::Live) -> Vec<rack::Notice> { <host::Live>::poll(a) }
fn Live_settings<'s>(a: &'s host::Live) -> &'s host::Settings { <host::Live>::settings(a) }
fn Live_start(a: &rack::Rack, b: host::Settings, c: rack::Context) -> host::Live { <host::Live>::start(a, b, c) }
fn Live_status(a: &host::Live) -> host::Status { <host::Live>::status(a) }
fn Settings(a: &host::Settings) { match a { host::Settings { output, input, block, midi_input, midi_output, unconnected } => { is::<Option<String>>(output); is::<Option<String>>(input); is::<Option<u32>>(block); is::<Option<String>>(midi_input); is::<Option<String>>(midi_output); is::<bool>(unconnected); } } }
fn Status(a: &host::Status) { match a { host::Status { device, error, warning, rate, dropouts, load, .. } => { is::<Option<String>>(device); is::<Option<String>>(error); is::<Option<String>>(warning); is::<u32>(rate); is::<u32>(dropouts); is::<f32>(load); } } }
fn audio_devices() -> Vec<host::AudioDevice> { host::audio_devices() }
fn context(a: bool) -> rack::Context { host::context(a) }
fn plugins_Details(a: &host::plugins::Details) { match a { host::plugins::Details { inputs, outputs, parameters, .. } => { is::<Vec<(String, usize)>>(inputs); is::<Vec<(String, usize)>>(outputs); is::<Vec<host::plugins::Parameter>>(parameters); } } }
fn plugins_Installed_find(a: &host::plugins::Installed, b: &str, c: &std::path::Path) -> Result<(host::plugins::PluginInfo, host::plugins::Details), String> { <host::plugins::Installed>::find(a, b, c) }
fn plugins_Installed_probed_by(a: &std::path::Path) -> host::plugins::Installed { <host::plugins::Installed>::probed_by(a) }
fn plugins_Installed_scan(a: &host::plugins::Installed) -> host::plugins::Scan { <host::plugins::Installed>::scan(a) }
fn plugins_Parameter(a: &host::plugins::Parameter) { match a { host::plugins::Parameter { id, name, range, default, is_stepped, .. } => { is::<u32>(id); is::<String>(name); is::<(f64, f64)>(range); is::<f64>(default); is::<bool>(is_stepped); } } }
fn plugins_PluginInfo(a: &host::plugins::PluginInfo) { match a { host::plugins::PluginInfo { id, name, vendor, path, .. } => { is::<String>(id); is::<String>(name); is::<String>(vendor); is::<std::path::PathBuf>(path); } } }
fn plugins_Scan(a: &host::plugins::Scan) { match a { host::plugins::Scan { plugins, broken, .. } => { is::<Vec<host::plugins::PluginInfo>>(plugins); is::<Vec<String>>(broken); } } }
fn plugins_probe(a: &std::path::Path, b: Option<&str>) -> String { host::plugins::probe(a, b) }
fn plugins_scan() -> host::plugins::Scan { host::plugins::scan() }
use host::plugins as _;
