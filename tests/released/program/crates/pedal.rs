// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s, F: FnMut(usize, &[u8])>(a: &'s F) -> &'s (impl pedal::Outlet + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ()) -> &'s (impl pedal::Outlet + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::AssetRef) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::ButtonMode) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Catalogue) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Config) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Control) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Costs) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Dialect) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Entry) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Event) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Misfit) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Origin) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Patch) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Pedal) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Policy) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Refusal) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Role) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Scene) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Setup) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Slot) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::SlotControl) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::Tuning) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::assets::Amp) -> &'s (impl Auto + dsp::Engine + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s pedal::assets::Error) -> &'s (impl Auto + From<dsp::convolver::IrError> + From<neural::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown> pedal::Outlet for Own<(Unknown,)> {
    fn send(self: &mut Self, _: usize, _: &[u8]) { loop {} }
    fn notify(self: &mut Self, _: pedal::Event) { loop {} }
    fn has_room(self: &Self, _: usize) -> bool { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> pedal::Outlet for Own<(Unknown,)> {
    fn send(self: &mut Self, _: usize, _: &[u8]) { loop {} }
} };
const _: [pedal::Tuning; 9] = pedal::TUNINGS;
const _: dsp::knob::Knob = pedal::knobs::BYPASS;
const _: dsp::knob::Knob = pedal::knobs::DRY;
const _: dsp::knob::Knob = pedal::knobs::ENABLED;
const _: dsp::knob::Knob = pedal::knobs::INPUT;
const _: dsp::knob::Knob = pedal::knobs::OUTPUT;
const _: dsp::knob::Knob = pedal::knobs::SUM_TO_MONO;
const _: dsp::knob::Knob = pedal::knobs::TEMPO;
const _: dsp::knob::Knob = pedal::knobs::TRAILS;
const _: dsp::knob::Knob = pedal::knobs::VOICING;
const _: dsp::knob::Knob = pedal::knobs::VOLUME;
const _: dsp::knob::Knob = pedal::knobs::WET;
const _: sysex::universal::Message = pedal::IDENTITY;
const _: usize = pedal::CV_INPUTS;
const _: usize = pedal::CV_MAPS;
const _: usize = pedal::PRESETS;
const _: usize = pedal::SNAPSHOTS;
const _: usize = pedal::assets::PEDAL_MODEL_MEMORY;
const _: usize = pedal::assets::PEDAL_STORED_BYTES;
const fn ButtonMode_ALL() -> [(pedal::ButtonMode, &'static str); 8] { <pedal::ButtonMode>::ALL }
const fn Catalogue_CAPACITY() -> usize { <pedal::Catalogue>::CAPACITY }
const fn Costs_DESKTOP_ONLY() -> u32 { <pedal::Costs>::DESKTOP_ONLY }
const fn Slot_INPUT() -> u8 { <pedal::Slot>::INPUT }
fn AssetRef(a: &pedal::AssetRef) { match a { pedal::AssetRef { checksum, name } => { is::<u32>(checksum); is::<sysex::pedal::Name>(name); } } }
fn ButtonMode(a: &pedal::ButtonMode) { use pedal::ButtonMode as E; match a { E::Unused => {} E::Toggle => {} E::Tap => {} E::Snapshot => {} E::NextPreset => {} E::PreviousPreset => {} E::Bypass => {} E::Step => {} _ => {} } }
fn ButtonMode_of(a: sysex::pedal::Button) -> pedal::ButtonMode { <pedal::ButtonMode>::of(a) }
fn Catalogue_add(a: &mut pedal::Catalogue, b: pedal::Entry) -> Option<usize> { <pedal::Catalogue>::add(a, b) }
fn Catalogue_at<'s>(a: &'s pedal::Catalogue, b: dsp::AssetKind, c: usize) -> Option<&'s pedal::Entry> { <pedal::Catalogue>::at(a, b, c) }
fn Catalogue_entries<'s>(a: &'s pedal::Catalogue, b: dsp::AssetKind) -> &'s [pedal::Entry] { <pedal::Catalogue>::entries(a, b) }
fn Catalogue_find(a: &pedal::Catalogue, b: dsp::AssetKind, c: &pedal::AssetRef) -> Option<usize> { <pedal::Catalogue>::find(a, b, c) }
fn Catalogue_remove(a: &mut pedal::Catalogue, b: dsp::AssetKind, c: usize) -> Option<pedal::Entry> { <pedal::Catalogue>::remove(a, b, c) }
fn Config(a: &pedal::Config) { match a { pedal::Config { role, memory, loader, catalogue, width, serial, .. } => { is::<pedal::Role>(role); is::<dsp::graph::Memory>(memory); is::<Box<dyn dsp::Loader>>(loader); is::<pedal::Catalogue>(catalogue); is::<simd::Width>(width); is::<u32>(serial); } } }
fn Config_new(a: pedal::Role, b: dsp::graph::Memory, c: Box<dyn dsp::Loader>) -> pedal::Config { <pedal::Config>::new(a, b, c) }
fn Control(a: &pedal::Control) { use pedal::Control as E; match a { E::Slot(f0, f1) => { is::<dsp::graph::SlotIndex>(f0); is::<pedal::SlotControl>(f1); } E::InputGain => {} E::OutputGain => {} E::Volume => {} E::Bypass => {} E::Voicing => {} E::Tempo => {} E::Tap => {} E::Snapshot => {} E::Preset => {} E::Focus => {} E::Footswitch(f0) => { is::<u8>(f0); } E::FocusKnob(f0) => { is::<u8>(f0); } E::Cv(f0) => { is::<u8>(f0); } _ => {} } }
fn Control_all() -> impl Iterator<Item = pedal::Control> { <pedal::Control>::all() }
fn Control_from_target(a: sysex::pedal::Target) -> Option<pedal::Control> { <pedal::Control>::from_target(a) }
fn Control_is_index(a: pedal::Control) -> bool { <pedal::Control>::is_index(a) }
fn Control_is_trigger(a: pedal::Control) -> bool { <pedal::Control>::is_trigger(a) }
fn Control_knob(a: pedal::Control, b: &pedal::Patch) -> Option<&'static dsp::knob::Knob> { <pedal::Control>::knob(a, b) }
fn Control_name(a: pedal::Control, b: &pedal::Patch) -> impl std::fmt::Display + use<> { <pedal::Control>::name(a, b) }
fn Control_target(a: pedal::Control) -> sysex::pedal::Target { <pedal::Control>::target(a) }
fn Costs_new(a: &[u32], b: usize) -> pedal::Costs { <pedal::Costs>::new(a, b) }
fn Costs_size_count(a: &pedal::Costs) -> usize { <pedal::Costs>::size_count(a) }
fn Costs_with(a: &pedal::Costs, b: dsp::AssetOptions) -> u32 { <pedal::Costs>::with(a, b) }
fn Dialect(a: &pedal::Dialect) { use pedal::Dialect as E; match a { E::A => {} E::B => {} } }
fn Entry(a: &pedal::Entry) { match a { pedal::Entry { kind, name, checksum, size, factory, costs, .. } => { is::<dsp::AssetKind>(kind); is::<sysex::pedal::Name>(name); is::<u32>(checksum); is::<u32>(size); is::<bool>(factory); is::<pedal::Costs>(costs); } } }
fn Entry_new(a: dsp::AssetKind, b: &str, c: u32, d: u32, e: pedal::Costs) -> pedal::Entry { <pedal::Entry>::new(a, b, c, d, e) }
fn Entry_reference(a: &pedal::Entry) -> pedal::AssetRef { <pedal::Entry>::reference(a) }
fn Event(a: &pedal::Event) { use pedal::Event as E; match a { E::Moved(f0, f1) => { is::<pedal::Control>(f0); is::<pedal::Origin>(f1); } E::PatchChanged(f0) => { is::<pedal::Origin>(f0); } E::SetupChanged => {} E::PresetChanged(f0) => { is::<u8>(f0); } E::Refused(f0) => { is::<pedal::Refusal>(f0); } E::EngineFailed(f0) => { is::<dsp::graph::SlotIndex>(f0); } _ => {} } }
fn Misfit(a: &pedal::Misfit) { use pedal::Misfit as E; match a { E::Processor(f0) => { is::<u32>(f0); } E::Memory(f0) => { is::<u32>(f0); } E::TooLarge(f0, f1) => { is::<dsp::graph::SlotIndex>(f0); is::<dsp::AssetKind>(f1); } E::Missing(f0, f1) => { is::<dsp::graph::SlotIndex>(f0); is::<sysex::pedal::Name>(f1); } _ => {} } }
fn Origin(a: &pedal::Origin) { use pedal::Origin as E; match a { E::Local => {} E::SysEx(f0) => { is::<sysex::pedal::Sender>(f0); } E::Midi => {} E::Cv => {} _ => {} } }
fn Outlet_as_dyn(a: &dyn pedal::Outlet) {}
fn Patch(a: &pedal::Patch) { match a { pedal::Patch { name, voicing, slots, buttons, tempo, cv_maps, .. } => { is::<sysex::pedal::Name>(name); is::<dsp::Voicing>(voicing); is::<[pedal::Slot; 12]>(slots); is::<[sysex::pedal::Button; 2]>(buttons); is::<Option<sysex::pedal::Q16>>(tempo); is::<[Option<sysex::pedal::CvMap>; 16]>(cv_maps); } } }
fn Patch_apply(a: &mut pedal::Patch, b: &sysex::pedal::Message<'_>) -> bool { <pedal::Patch>::apply(a, b) }
fn Patch_extras(a: &pedal::Patch, b: &mut dyn FnMut(&sysex::pedal::Message<'static>)) { <pedal::Patch>::extras(a, b) }
fn Patch_fit(a: &pedal::Patch, b: &pedal::Catalogue) -> Result<dsp::graph::Load, pedal::Misfit> { <pedal::Patch>::fit(a, b) }
fn Patch_from_bundle(a: sysex::pedal::Bundle<'_>) -> pedal::Patch { <pedal::Patch>::from_bundle(a) }
fn Patch_from_dump(a: &sysex::pedal::Patch, b: sysex::pedal::Gains) -> pedal::Patch { <pedal::Patch>::from_dump(a, b) }
fn Patch_gains(a: &pedal::Patch) -> sysex::pedal::Gains { <pedal::Patch>::gains(a) }
fn Patch_is_plain(a: &pedal::Patch) -> bool { <pedal::Patch>::is_plain(a) }
fn Patch_plan(a: &pedal::Patch, b: &pedal::Catalogue) -> dsp::graph::Plan { <pedal::Patch>::plan(a, b) }
fn Patch_power_on() -> pedal::Patch { <pedal::Patch>::power_on() }
fn Patch_scene(a: &pedal::Patch, b: dsp::graph::SlotIndex, c: usize) -> pedal::Scene { <pedal::Patch>::scene(a, b, c) }
fn Patch_select_snapshot(a: &mut pedal::Patch, b: usize) { <pedal::Patch>::select_snapshot(a, b) }
fn Patch_set_input_gain(a: &mut pedal::Patch, b: sysex::pedal::Q16) { <pedal::Patch>::set_input_gain(a, b) }
fn Patch_set_output_gain(a: &mut pedal::Patch, b: sysex::pedal::Q16) { <pedal::Patch>::set_output_gain(a, b) }
fn Patch_set_scene(a: &mut pedal::Patch, b: dsp::graph::SlotIndex, c: usize, d: pedal::Scene) { <pedal::Patch>::set_scene(a, b, c, d) }
fn Patch_snapshot(a: &pedal::Patch) -> usize { <pedal::Patch>::snapshot(a) }
fn Patch_to_bundle<'a>(a: &pedal::Patch, b: &'a mut [u8]) -> Result<sysex::pedal::Bundle<'a>, sysex::Error> { <pedal::Patch>::to_bundle(a, b) }
fn Patch_to_dump(a: &pedal::Patch) -> sysex::pedal::Patch { <pedal::Patch>::to_dump(a) }
fn Pedal_announce(a: &mut pedal::Pedal, b: &mut dyn pedal::Outlet) { <pedal::Pedal>::announce(a, b) }
fn Pedal_catalogue<'s>(a: &'s pedal::Pedal) -> &'s pedal::Catalogue { <pedal::Pedal>::catalogue(a) }
fn Pedal_change_catalogue<T>(a: &mut pedal::Pedal, b: impl FnOnce(&mut pedal::Catalogue) -> T) -> T { <pedal::Pedal>::change_catalogue::<T>(a, b) }
fn Pedal_command(a: &mut pedal::Pedal, b: &sysex::pedal::Message<'_>, c: &mut dyn pedal::Outlet) -> Result<(), pedal::Refusal> { <pedal::Pedal>::command(a, b, c) }
fn Pedal_flush(a: &mut pedal::Pedal, b: &mut dyn pedal::Outlet) { <pedal::Pedal>::flush(a, b) }
fn Pedal_get(a: &pedal::Pedal, b: pedal::Control) -> dsp::knob::Position { <pedal::Pedal>::get(a, b) }
fn Pedal_is_bypassed(a: &pedal::Pedal) -> bool { <pedal::Pedal>::is_bypassed(a) }
fn Pedal_latency(a: &pedal::Pedal) -> u32 { <pedal::Pedal>::latency(a) }
fn Pedal_learning(a: &pedal::Pedal) -> Option<pedal::Control> { <pedal::Pedal>::learning(a) }
fn Pedal_leeway(a: &pedal::Pedal, b: vmidi::Message<'_>) -> usize { <pedal::Pedal>::leeway(a, b) }
fn Pedal_leeway_of(a: &pedal::Pedal, b: pedal::Control) -> usize { <pedal::Pedal>::leeway_of(a, b) }
fn Pedal_load(a: &mut pedal::Pedal, b: &pedal::Patch, c: &mut dyn pedal::Outlet) -> Result<(), pedal::Refusal> { <pedal::Pedal>::load(a, b, c) }
fn Pedal_longest_gap(a: &pedal::Pedal) -> u32 { <pedal::Pedal>::longest_gap(a) }
fn Pedal_new(a: pedal::Config) -> pedal::Pedal { <pedal::Pedal>::new(a) }
fn Pedal_patch<'s>(a: &'s pedal::Pedal) -> &'s pedal::Patch { <pedal::Pedal>::patch(a) }
fn Pedal_prepare(a: &mut pedal::Pedal) -> bool { <pedal::Pedal>::prepare(a) }
fn Pedal_preset(a: &pedal::Pedal) -> Option<u8> { <pedal::Pedal>::preset(a) }
fn Pedal_presets<'s>(a: &'s pedal::Pedal) -> &'s [Option<pedal::Patch>] { <pedal::Pedal>::presets(a) }
fn Pedal_presets_mut<'s>(a: &'s mut pedal::Pedal) -> &'s mut [Option<pedal::Patch>] { <pedal::Pedal>::presets_mut(a) }
fn Pedal_process(a: &mut pedal::Pedal, b: &mut [f32], c: &mut [f32], d: &mut dyn pedal::Outlet) { <pedal::Pedal>::process(a, b, c, d) }
fn Pedal_process_with_cv(a: &mut pedal::Pedal, b: &mut [f32], c: &mut [f32], d: &dyn Fn(usize, usize) -> Option<f32>, e: &mut dyn pedal::Outlet) { <pedal::Pedal>::process_with_cv(a, b, c, d, e) }
fn Pedal_readouts(a: &pedal::Pedal, b: dsp::graph::SlotIndex) -> Option<[f32; 2]> { <pedal::Pedal>::readouts(a, b) }
fn Pedal_receive(a: &mut pedal::Pedal, b: vmidi::Message<'_>, c: &mut dyn pedal::Outlet) { <pedal::Pedal>::receive(a, b, c) }
fn Pedal_receive_patch(a: &mut pedal::Pedal, b: sysex::pedal::Sender, c: Option<u16>, d: &pedal::Patch, e: &mut dyn pedal::Outlet) { <pedal::Pedal>::receive_patch(a, b, c, d, e) }
fn Pedal_reset(a: &mut pedal::Pedal) { <pedal::Pedal>::reset(a) }
fn Pedal_revision(a: &pedal::Pedal) -> u32 { <pedal::Pedal>::revision(a) }
fn Pedal_set(a: &mut pedal::Pedal, b: pedal::Control, c: dsp::knob::Position, d: &mut dyn pedal::Outlet) { <pedal::Pedal>::set(a, b, c, d) }
fn Pedal_set_cpu_load(a: &mut pedal::Pedal, b: f32, c: f32) { <pedal::Pedal>::set_cpu_load(a, b, c) }
fn Pedal_set_host_tempo(a: &mut pedal::Pedal, b: Option<f64>, c: &mut dyn pedal::Outlet) { <pedal::Pedal>::set_host_tempo(a, b, c) }
fn Pedal_set_peer_is_stomprack(a: &mut pedal::Pedal, b: bool) { <pedal::Pedal>::set_peer_is_stomprack(a, b) }
fn Pedal_set_preset_number(a: &mut pedal::Pedal, b: Option<u8>) { <pedal::Pedal>::set_preset_number(a, b) }
fn Pedal_set_setup(a: &mut pedal::Pedal, b: pedal::Setup) { <pedal::Pedal>::set_setup(a, b) }
fn Pedal_settle(a: &mut pedal::Pedal, b: &mut dyn pedal::Outlet) { <pedal::Pedal>::settle(a, b) }
fn Pedal_setup<'s>(a: &'s pedal::Pedal) -> &'s pedal::Setup { <pedal::Pedal>::setup(a) }
fn Pedal_take_peaks(a: &mut pedal::Pedal) -> dsp::graph::Peaks { <pedal::Pedal>::take_peaks(a) }
fn Pedal_tempo(a: &pedal::Pedal) -> Option<f32> { <pedal::Pedal>::tempo(a) }
fn Policy(a: &pedal::Policy) { use pedal::Policy as E; match a { E::Auto => {} E::Mono => {} E::Stereo => {} } }
fn Refusal(a: &pedal::Refusal) { use pedal::Refusal as E; match a { E::Misfit(f0) => { is::<pedal::Misfit>(f0); } E::NoPreset(f0) => { is::<u16>(f0); } E::Unreadable(f0) => { is::<sysex::Error>(f0); } E::Unsupported => {} _ => {} } }
fn Refusal_reason(a: &pedal::Refusal) -> sysex::pedal::Reason { <pedal::Refusal>::reason(a) }
fn Role(a: &pedal::Role) { use pedal::Role as E; match a { E::Device => {} E::Firmware => {} E::Plugin => {} _ => {} } }
fn Role_sender(a: pedal::Role) -> sysex::pedal::Sender { <pedal::Role>::sender(a) }
fn Scene(a: &pedal::Scene) { match a { pedal::Scene { enabled, knobs } => { is::<bool>(enabled); is::<[dsp::knob::Position; 8]>(knobs); } } }
fn Setup(a: &pedal::Setup) { match a { pedal::Setup { channel, dialect, gmboop, .. } => { is::<Option<vmidi::Channel>>(channel); is::<pedal::Dialect>(dialect); is::<sysex::gmboop::Protocol>(gmboop); } } }
fn Setup_apply(a: &mut pedal::Setup, b: &sysex::pedal::Message<'_>) -> bool { <pedal::Setup>::apply(a, b) }
fn Setup_can_map(a: u8) -> bool { <pedal::Setup>::can_map(a) }
fn Setup_from_bundle(a: sysex::pedal::Bundle<'_>) -> pedal::Setup { <pedal::Setup>::from_bundle(a) }
fn Setup_mapping(a: &pedal::Setup, b: u8) -> Option<sysex::pedal::CcMap> { <pedal::Setup>::mapping(a, b) }
fn Setup_mappings(a: &pedal::Setup) -> impl Iterator<Item = (u8, sysex::pedal::CcMap)> { <pedal::Setup>::mappings(a) }
fn Setup_to_bundle<'a>(a: &pedal::Setup, b: &'a mut [u8]) -> Result<sysex::pedal::Bundle<'a>, sysex::Error> { <pedal::Setup>::to_bundle(a, b) }
fn Setup_tuning(a: &pedal::Setup) -> &'static pedal::Tuning { <pedal::Setup>::tuning(a) }
fn Setup_whole_range(a: pedal::Control) -> sysex::pedal::CcMap { <pedal::Setup>::whole_range(a) }
fn Slot(a: &pedal::Slot) { match a { pedal::Slot { enabled, sources, sum_to_mono, dry, wet, policy, trails, asset, options, .. } => { is::<sysex::pedal::Switch>(enabled); is::<[u8; 2]>(sources); is::<sysex::pedal::Switch>(sum_to_mono); is::<u8>(dry); is::<u8>(wet); is::<u8>(policy); is::<bool>(trails); is::<Option<pedal::AssetRef>>(asset); is::<dsp::AssetOptions>(options); } } }
fn SlotControl(a: &pedal::SlotControl) { use pedal::SlotControl as E; match a { E::Knob(f0) => { is::<u8>(f0); } E::Enabled => {} E::Toggle => {} E::Dry => {} E::Wet => {} E::Effect => {} E::Left => {} E::Right => {} E::SumToMono => {} E::Policy => {} E::Trails => {} _ => {} } }
fn Slot_asset_command(a: &pedal::Slot, b: dsp::graph::SlotIndex) -> Option<sysex::pedal::Message<'static>> { <pedal::Slot>::asset_command(a, b) }
fn Slot_asset_kind(a: &pedal::Slot) -> Option<dsp::AssetKind> { <pedal::Slot>::asset_kind(a) }
fn Slot_channel_policy(a: &pedal::Slot) -> pedal::Policy { <pedal::Slot>::channel_policy(a) }
fn Slot_effect(a: &pedal::Slot) -> u8 { <pedal::Slot>::effect(a) }
fn Slot_entry<'a>(a: &pedal::Slot, b: &'a pedal::Catalogue) -> Option<&'a pedal::Entry> { <pedal::Slot>::entry(a, b) }
fn Slot_info(a: &pedal::Slot) -> Option<&'static dsp::EffectInfo> { <pedal::Slot>::info(a) }
fn Slot_knobs(a: &pedal::Slot) -> [dsp::knob::Position; 8] { <pedal::Slot>::knobs(a) }
fn Slot_new(a: dsp::graph::SlotIndex, b: &dsp::EffectInfo) -> pedal::Slot { <pedal::Slot>::new(a, b) }
fn Slot_off(a: dsp::graph::SlotIndex) -> pedal::Slot { <pedal::Slot>::off(a) }
fn Slot_options_command(a: dsp::graph::SlotIndex, b: dsp::AssetOptions) -> sysex::pedal::Message<'static> { <pedal::Slot>::options_command(a, b) }
fn Slot_pairs(a: &pedal::Slot) -> impl Iterator<Item = (u8, dsp::knob::Position)> + use<> { <pedal::Slot>::pairs(a) }
fn Slot_resolve(a: &mut pedal::Slot, b: &pedal::Catalogue) { <pedal::Slot>::resolve(a, b) }
fn Slot_routes(a: &pedal::Slot) -> [dsp::graph::Route; 2] { <pedal::Slot>::routes(a) }
fn Slot_scene(a: &pedal::Slot) -> pedal::Scene { <pedal::Slot>::scene(a) }
fn Slot_set_effect(a: &mut pedal::Slot, b: u8) { <pedal::Slot>::set_effect(a, b) }
fn Slot_set_knob(a: &mut pedal::Slot, b: u8, c: dsp::knob::Position) { <pedal::Slot>::set_knob(a, b, c) }
fn Slot_source(a: dsp::graph::Route) -> u8 { <pedal::Slot>::source(a) }
fn Tuning(a: &pedal::Tuning) { match a { pedal::Tuning { name, notes, .. } => { is::<&'static str>(name); is::<&'static [u8]>(notes); } } }
fn assets_Amp_new(a: &[u8], b: dsp::AssetOptions, c: simd::Width) -> Result<pedal::assets::Amp, pedal::assets::Error> { <pedal::assets::Amp>::new(a, b, c) }
fn assets_Amp_rate(a: &pedal::assets::Amp) -> u32 { <pedal::assets::Amp>::rate(a) }
fn assets_Error(a: &pedal::assets::Error) { use pedal::assets::Error as E; match a { E::Model(f0) => { is::<neural::Error>(f0); } E::Ir(f0) => { is::<dsp::convolver::IrError>(f0); } E::Rate(f0) => { is::<u32>(f0); } _ => {} } }
fn assets_engine(a: dsp::AssetKind, b: &[u8], c: dsp::AssetOptions, d: simd::Width) -> Result<Box<dyn dsp::Engine>, pedal::assets::Error> { pedal::assets::engine(a, b, c, d) }
fn assets_entry(a: dsp::AssetKind, b: &str, c: &[u8]) -> Result<pedal::Entry, pedal::assets::Error> { pedal::assets::entry(a, b, c) }
fn assets_factory() -> impl Iterator<Item = (dsp::AssetKind, &'static str, &'static [u8])> { pedal::assets::factory() }
fn assets_size(a: &neural::Model, b: dsp::AssetOptions) -> &neural::Network { pedal::assets::size(a, b) }
fn dsp_kind(a: sysex::pedal::AssetKind) -> dsp::AssetKind { pedal::dsp_kind(a) }
fn is_stomprack(a: &sysex::universal::Message) -> bool { pedal::is_stomprack(a) }
fn wire_kind(a: dsp::AssetKind) -> sysex::pedal::AssetKind { pedal::wire_kind(a) }
numbered!(pedal::ButtonMode: Unused = 0, Toggle = 1, Tap = 2, Snapshot = 64, NextPreset = 65, PreviousPreset = 66, Bypass = 67, Step = 68);
numbered!(pedal::Dialect: A = 0, B = 1);
numbered!(pedal::Policy: Auto = 0, Mono = 1, Stereo = 2);
numbered!(pedal::Role: Device = 0, Firmware = 1, Plugin = 2);
same_item!(pedal::Message, sysex::pedal::Message);
same_item!(pedal::Name, sysex::pedal::Name);
use pedal::assets as _;
use pedal::knobs as _;
