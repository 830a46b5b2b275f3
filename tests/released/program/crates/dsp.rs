// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'a, 's>(a: &'s dsp::knob::Shown<'a>) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Asset) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::AssetKind) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::AssetOptions) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Cost) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Delivery) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::EffectInfo) -> &'s (impl Auto + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Family) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::NoEngines) -> &'s (impl Auto + Default + dsp::Loader + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Readout) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Role) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::Voicing) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::convolver::Convolver) -> &'s (impl Auto + Clone + dsp::Engine + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::convolver::FactoryCabinet) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::convolver::Ir) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::convolver::IrError) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::Graph) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::Load) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::Memory) -> &'s (impl Send + Sync + Unpin + std::panic::RefUnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::Peaks) -> &'s (impl Auto + Clone + Copy + Default + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::Plan) -> &'s (impl Auto + Clone + Copy + Default + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::Route) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::SlotIndex) -> &'s (impl Auto + Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + std::fmt::Display + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::graph::SlotPlan) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::BadValue) -> &'s (impl Auto + Clone + Copy + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::Knob) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::Law) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::Position) -> &'s (impl Auto + Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::Shown<'s>) -> &'s (impl std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::Unit) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown> dsp::Engine for Own<(Unknown,)> where Self: Send {
    fn process(self: &mut Self, _: &mut [f32]) { loop {} }
    fn has_controls(self: &Self) -> bool { loop {} }
    fn set_controls(self: &mut Self, _: [f32; 2]) { loop {} }
    fn tail(self: &Self) -> u32 { loop {} }
    fn latency(self: &Self) -> u32 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> dsp::Engine for Own<(Unknown,)> where Self: Send {
    fn process(self: &mut Self, _: &mut [f32]) { loop {} }
    fn tail(self: &Self) -> u32 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> dsp::Loader for Own<(Unknown,)> where Self: Send {
    fn request(self: &mut Self, _: dsp::graph::SlotIndex, _: dsp::Asset) { loop {} }
    fn poll(self: &mut Self) -> Option<dsp::Delivery> { loop {} }
    fn retire(self: &mut Self, _: Box<dyn dsp::Engine>) { loop {} }
} };
const _: u32 = dsp::RATE;
const _: usize = dsp::MAX_KNOBS;
const _: usize = dsp::MAX_READOUTS;
const _: usize = dsp::STEP;
const _: usize = dsp::convolver::MAX_TAPS;
const _: usize = dsp::convolver::PEDAL_TAPS;
const _: usize = dsp::graph::SLOTS;
const fn convolver_Ir_HEADER_BYTES() -> usize { <dsp::convolver::Ir>::HEADER_BYTES }
const fn convolver_Ir_stored_len_for(a: usize) -> usize { <dsp::convolver::Ir>::stored_len_for(a) }
const fn graph_Load_PEDAL() -> dsp::graph::Load { <dsp::graph::Load>::PEDAL }
const fn graph_SlotIndex_get(a: dsp::graph::SlotIndex) -> usize { <dsp::graph::SlotIndex>::get(a) }
const fn graph_SlotIndex_new(a: usize) -> Option<dsp::graph::SlotIndex> { <dsp::graph::SlotIndex>::new(a) }
const fn graph_SlotIndex_previous(a: dsp::graph::SlotIndex) -> dsp::graph::Route { <dsp::graph::SlotIndex>::previous(a) }
const fn knob_Knob_about(a: dsp::knob::Knob, b: &'static str) -> dsp::knob::Knob { <dsp::knob::Knob>::about(a, b) }
const fn knob_Knob_exponential(a: &'static str, b: &'static str, c: (f32, f32, dsp::knob::Unit), d: u8) -> dsp::knob::Knob { <dsp::knob::Knob>::exponential(a, b, c, d) }
const fn knob_Knob_linear(a: &'static str, b: &'static str, c: (f32, f32, dsp::knob::Unit), d: u8) -> dsp::knob::Knob { <dsp::knob::Knob>::linear(a, b, c, d) }
const fn knob_Knob_list(a: &'static str, b: &'static str, c: &'static [&'static str], d: u8) -> dsp::knob::Knob { <dsp::knob::Knob>::list(a, b, c, d) }
const fn knob_Knob_new(a: &'static str, b: &'static str, c: dsp::knob::Law, d: dsp::knob::Unit, e: u8) -> dsp::knob::Knob { <dsp::knob::Knob>::new(a, b, c, d, e) }
const fn knob_Knob_optional(a: dsp::knob::Knob) -> dsp::knob::Knob { <dsp::knob::Knob>::optional(a) }
const fn knob_Knob_percent(a: &'static str, b: &'static str, c: u8) -> dsp::knob::Knob { <dsp::knob::Knob>::percent(a, b, c) }
const fn knob_Knob_switch(a: &'static str, b: &'static str, c: bool) -> dsp::knob::Knob { <dsp::knob::Knob>::switch(a, b, c) }
const fn knob_Knob_with_off(a: dsp::knob::Knob) -> dsp::knob::Knob { <dsp::knob::Knob>::with_off(a) }
const fn knob_Position_MAX() -> dsp::knob::Position { <dsp::knob::Position>::MAX }
const fn knob_Position_MIN() -> dsp::knob::Position { <dsp::knob::Position>::MIN }
const fn knob_Position_fine(a: dsp::knob::Position) -> u16 { <dsp::knob::Position>::fine(a) }
const fn knob_Position_from_fine(a: u16) -> dsp::knob::Position { <dsp::knob::Position>::from_fine(a) }
const fn knob_Position_from_share(a: f64) -> dsp::knob::Position { <dsp::knob::Position>::from_share(a) }
const fn knob_Position_from_wire(a: u8) -> dsp::knob::Position { <dsp::knob::Position>::from_wire(a) }
const fn knob_Position_is_wire(a: dsp::knob::Position) -> bool { <dsp::knob::Position>::is_wire(a) }
const fn knob_Position_share(a: dsp::knob::Position) -> f32 { <dsp::knob::Position>::share(a) }
const fn knob_Position_wire(a: dsp::knob::Position) -> u8 { <dsp::knob::Position>::wire(a) }
const fn knob_Unit_symbol(a: dsp::knob::Unit) -> &'static str { <dsp::knob::Unit>::symbol(a) }
fn Asset(a: &dsp::Asset) { match a { dsp::Asset { kind, checksum, options, cost } => { is::<dsp::AssetKind>(kind); is::<u32>(checksum); is::<dsp::AssetOptions>(options); is::<u32>(cost); } } }
fn AssetKind(a: &dsp::AssetKind) { use dsp::AssetKind as E; match a { E::Model => {} E::Ir => {} } }
fn AssetOptions(a: &dsp::AssetOptions) { match a { dsp::AssetOptions { own_level, pedal_size, size, .. } => { is::<bool>(own_level); is::<bool>(pedal_size); is::<Option<u8>>(size); } } }
fn Cost(a: &dsp::Cost) { match a { dsp::Cost { stock, studio } => { is::<u32>(stock); is::<u32>(studio); } } }
fn Delivery(a: &dsp::Delivery) { match a { dsp::Delivery { slot, engine } => { is::<dsp::graph::SlotIndex>(slot); is::<Option<Box<dyn dsp::Engine>>>(engine); } } }
fn EffectInfo(a: &dsp::EffectInfo) { match a { dsp::EffectInfo { id, name, short, key, about, family, role, knobs, readouts, memory, cost, .. } => { is::<u8>(id); is::<&'static str>(name); is::<&'static str>(short); is::<&'static str>(key); is::<&'static str>(about); is::<dsp::Family>(family); is::<dsp::Role>(role); is::<&'static [dsp::knob::Knob]>(knobs); is::<&'static [dsp::Readout]>(readouts); is::<usize>(memory); is::<dsp::Cost>(cost); } } }
fn EffectInfo_defaults(a: &dsp::EffectInfo) -> [dsp::knob::Position; 8] { <dsp::EffectInfo>::defaults(a) }
fn EffectInfo_wire_readouts(a: &dsp::EffectInfo) -> &'static [dsp::Readout] { <dsp::EffectInfo>::wire_readouts(a) }
fn Engine_as_dyn(a: &dyn dsp::Engine) {}
fn Engine_implies<This: dsp::Engine>(a: This) -> impl Sized + Send { a }
fn Family(a: &dsp::Family) { use dsp::Family as E; match a { E::Dynamics => {} E::Drive => {} E::Amp => {} E::Filter => {} E::Modulation => {} E::Delay => {} E::Reverb => {} E::Utility => {} _ => {} } }
fn Loader_as_dyn(a: &dyn dsp::Loader) {}
fn Loader_implies<This: dsp::Loader>(a: This) -> impl Sized + Send { a }
fn Readout(a: &dsp::Readout) { match a { dsp::Readout { name, unit, range, .. } => { is::<&'static str>(name); is::<dsp::knob::Unit>(unit); is::<(f32, f32)>(range); } } }
fn Role(a: &dsp::Role) { use dsp::Role as E; match a { E::Plain => {} E::Tail => {} E::Loop => {} E::Engine(f0) => { is::<dsp::AssetKind>(f0); } E::TakeOver => {} _ => {} } }
fn Voicing(a: &dsp::Voicing) { use dsp::Voicing as E; match a { E::Stock => {} E::Studio => {} } }
fn convolver_Convolver_new(a: &[f32], b: f32) -> dsp::convolver::Convolver { <dsp::convolver::Convolver>::new(a, b) }
fn convolver_Convolver_with_width(a: &[f32], b: f32, c: simd::Width) -> dsp::convolver::Convolver { <dsp::convolver::Convolver>::with_width(a, b, c) }
fn convolver_FACTORY() { is::<&[dsp::convolver::FactoryCabinet]>(&dsp::convolver::FACTORY) }
fn convolver_FactoryCabinet(a: &dsp::convolver::FactoryCabinet) { match a { dsp::convolver::FactoryCabinet { name, description, bytes, .. } => { is::<&'static str>(name); is::<&'static str>(description); is::<&'static [u8]>(bytes); } } }
fn convolver_IrError(a: &dsp::convolver::IrError) { use dsp::convolver::IrError as E; match a { E::Foreign => {} E::Version(f0) => { is::<u32>(f0); } E::Size { found, expected } => { is::<usize>(found); is::<usize>(expected); } E::Length(f0) => { is::<usize>(f0); } E::Tap(f0) => { is::<usize>(f0); } E::Level => {} _ => {} } }
fn convolver_Ir_checksum(a: &dsp::convolver::Ir) -> u32 { <dsp::convolver::Ir>::checksum(a) }
fn convolver_Ir_cost(a: &dsp::convolver::Ir, b: dsp::AssetOptions) -> u32 { <dsp::convolver::Ir>::cost(a, b) }
fn convolver_Ir_cut_to_fit(a: Vec<f32>) -> Result<dsp::convolver::Ir, dsp::convolver::IrError> { <dsp::convolver::Ir>::cut_to_fit(a) }
fn convolver_Ir_engine(a: &dsp::convolver::Ir, b: dsp::AssetOptions, c: simd::Width) -> dsp::convolver::Convolver { <dsp::convolver::Ir>::engine(a, b, c) }
fn convolver_Ir_for_pedal(a: &dsp::convolver::Ir) -> dsp::convolver::Ir { <dsp::convolver::Ir>::for_pedal(a) }
fn convolver_Ir_from_bytes(a: &[u8]) -> Result<dsp::convolver::Ir, dsp::convolver::IrError> { <dsp::convolver::Ir>::from_bytes(a) }
fn convolver_Ir_is_stored_form(a: &[u8]) -> bool { <dsp::convolver::Ir>::is_stored_form(a) }
fn convolver_Ir_levelling_gain(a: &dsp::convolver::Ir) -> f32 { <dsp::convolver::Ir>::levelling_gain(a) }
fn convolver_Ir_new(a: Vec<f32>) -> Result<dsp::convolver::Ir, dsp::convolver::IrError> { <dsp::convolver::Ir>::new(a) }
fn convolver_Ir_stored_len(a: &[u8]) -> Result<usize, dsp::convolver::IrError> { <dsp::convolver::Ir>::stored_len(a) }
fn convolver_Ir_taps<'s>(a: &'s dsp::convolver::Ir) -> &'s [f32] { <dsp::convolver::Ir>::taps(a) }
fn convolver_Ir_to_bytes(a: &dsp::convolver::Ir) -> Vec<u8> { <dsp::convolver::Ir>::to_bytes(a) }
fn convolver_cost(a: usize) -> u32 { dsp::convolver::cost(a) }
fn convolver_memory(a: usize) -> usize { dsp::convolver::memory(a) }
fn effects_ALL() { is::<&[&dsp::EffectInfo]>(&dsp::effects::ALL) }
fn effects_by_id(a: u8) -> Option<&'static dsp::EffectInfo> { dsp::effects::by_id(a) }
fn effects_by_key(a: &str) -> Option<&'static dsp::EffectInfo> { dsp::effects::by_key(a) }
fn effects_response(a: &dsp::EffectInfo, b: &[dsp::knob::Position; 8], c: dsp::Voicing, d: f32) -> Option<f32> { dsp::effects::response(a, b, c, d) }
fn graph_Graph_latency(a: &dsp::graph::Graph) -> u32 { <dsp::graph::Graph>::latency(a) }
fn graph_Graph_load(a: &mut dsp::graph::Graph, b: &dsp::graph::Plan) { <dsp::graph::Graph>::load(a, b) }
fn graph_Graph_longest_gap(a: &dsp::graph::Graph) -> u32 { <dsp::graph::Graph>::longest_gap(a) }
fn graph_Graph_new(a: dsp::graph::Memory, b: Box<dyn dsp::Loader>, c: simd::Width) -> dsp::graph::Graph { <dsp::graph::Graph>::new(a, b, c) }
fn graph_Graph_plan<'s>(a: &'s dsp::graph::Graph) -> &'s dsp::graph::Plan { <dsp::graph::Graph>::plan(a) }
fn graph_Graph_prepare(a: &mut dsp::graph::Graph) -> bool { <dsp::graph::Graph>::prepare(a) }
fn graph_Graph_process(a: &mut dsp::graph::Graph, b: &mut [f32], c: &mut [f32]) { <dsp::graph::Graph>::process(a, b, c) }
fn graph_Graph_readouts(a: &dsp::graph::Graph, b: dsp::graph::SlotIndex) -> Option<[f32; 2]> { <dsp::graph::Graph>::readouts(a, b) }
fn graph_Graph_reset(a: &mut dsp::graph::Graph) { <dsp::graph::Graph>::reset(a) }
fn graph_Graph_set_bypass(a: &mut dsp::graph::Graph, b: bool) { <dsp::graph::Graph>::set_bypass(a, b) }
fn graph_Graph_set_gains(a: &mut dsp::graph::Graph, b: f32, c: f32) { <dsp::graph::Graph>::set_gains(a, b, c) }
fn graph_Graph_set_slot(a: &mut dsp::graph::Graph, b: dsp::graph::SlotIndex, c: dsp::graph::SlotPlan) { <dsp::graph::Graph>::set_slot(a, b, c) }
fn graph_Graph_set_tempo(a: &mut dsp::graph::Graph, b: Option<f32>) { <dsp::graph::Graph>::set_tempo(a, b) }
fn graph_Graph_take_failure(a: &mut dsp::graph::Graph) -> Option<dsp::graph::SlotIndex> { <dsp::graph::Graph>::take_failure(a) }
fn graph_Graph_take_peaks(a: &mut dsp::graph::Graph) -> dsp::graph::Peaks { <dsp::graph::Graph>::take_peaks(a) }
fn graph_Load(a: &dsp::graph::Load) { match a { dsp::graph::Load { instructions, memory, .. } => { is::<u32>(instructions); is::<usize>(memory); } } }
fn graph_Load_fits_pedal(a: dsp::graph::Load) -> bool { <dsp::graph::Load>::fits_pedal(a) }
fn graph_Memory_lent(a: &'static mut [f32], b: &'static mut [f32]) -> dsp::graph::Memory { <dsp::graph::Memory>::lent(a, b) }
fn graph_Memory_on_heap() -> dsp::graph::Memory { <dsp::graph::Memory>::on_heap() }
fn graph_Memory_on_heap_for(a: &dsp::EffectInfo) -> dsp::graph::Memory { <dsp::graph::Memory>::on_heap_for(a) }
fn graph_Peaks(a: &dsp::graph::Peaks) { match a { dsp::graph::Peaks { input, output } => { is::<f32>(input); is::<f32>(output); } } }
fn graph_Plan(a: &dsp::graph::Plan) { match a { dsp::graph::Plan { slots, voicing, input_gain, output_gain, .. } => { is::<[dsp::graph::SlotPlan; 12]>(slots); is::<dsp::Voicing>(voicing); is::<f32>(input_gain); is::<f32>(output_gain); } } }
fn graph_Plan_load(a: &dsp::graph::Plan) -> dsp::graph::Load { <dsp::graph::Plan>::load(a) }
fn graph_Route(a: &dsp::graph::Route) { use dsp::graph::Route as E; match a { E::Input => {} E::Slot(f0) => { is::<dsp::graph::SlotIndex>(f0); } E::Silence => {} } }
fn graph_SlotIndex_all() -> impl DoubleEndedIterator<Item = dsp::graph::SlotIndex> + ExactSizeIterator + Clone { <dsp::graph::SlotIndex>::all() }
fn graph_SlotPlan(a: &dsp::graph::SlotPlan) { match a { dsp::graph::SlotPlan { effect, enabled, trails, knobs, asset, routes, mono_in, mono_out, dry, wet, .. } => { is::<Option<&'static dsp::EffectInfo>>(effect); is::<bool>(enabled); is::<bool>(trails); is::<[dsp::knob::Position; 8]>(knobs); is::<Option<dsp::Asset>>(asset); is::<[dsp::graph::Route; 2]>(routes); is::<bool>(mono_in); is::<bool>(mono_out); is::<f32>(dry); is::<f32>(wet); } } }
fn graph_SlotPlan_load(a: &dsp::graph::SlotPlan, b: dsp::Voicing) -> dsp::graph::Load { <dsp::graph::SlotPlan>::load(a, b) }
fn graph_SlotPlan_new(a: dsp::graph::SlotIndex, b: Option<&'static dsp::EffectInfo>) -> dsp::graph::SlotPlan { <dsp::graph::SlotPlan>::new(a, b) }
fn graph_SlotPlan_playing(a: &dsp::graph::SlotPlan) -> Option<&'static dsp::EffectInfo> { <dsp::graph::SlotPlan>::playing(a) }
fn knob_Knob(a: &dsp::knob::Knob) { match a { dsp::knob::Knob { name, key, about, law, unit, default, has_off, optional, whole, repeats_from, .. } => { is::<&'static str>(name); is::<&'static str>(key); is::<&'static str>(about); is::<dsp::knob::Law>(law); is::<dsp::knob::Unit>(unit); is::<dsp::knob::Position>(default); is::<bool>(has_off); is::<bool>(optional); is::<bool>(whole); is::<u8>(repeats_from); } } }
fn knob_Knob_choice(a: &dsp::knob::Knob, b: dsp::knob::Position) -> usize { <dsp::knob::Knob>::choice(a, b) }
fn knob_Knob_is_off(a: &dsp::knob::Knob, b: dsp::knob::Position) -> bool { <dsp::knob::Knob>::is_off(a, b) }
fn knob_Knob_options(a: &dsp::knob::Knob) -> &'static [&'static str] { <dsp::knob::Knob>::options(a) }
fn knob_Knob_parse(a: &dsp::knob::Knob, b: &str) -> Result<dsp::knob::Position, dsp::knob::BadValue> { <dsp::knob::Knob>::parse(a, b) }
fn knob_Knob_parse_value(a: &dsp::knob::Knob, b: &str) -> Result<f64, dsp::knob::BadValue> { <dsp::knob::Knob>::parse_value(a, b) }
fn knob_Knob_position(a: &dsp::knob::Knob, b: f64) -> Option<dsp::knob::Position> { <dsp::knob::Knob>::position(a, b) }
fn knob_Knob_position_of_choice(a: &dsp::knob::Knob, b: usize) -> dsp::knob::Position { <dsp::knob::Knob>::position_of_choice(a, b) }
fn knob_Knob_range(a: &dsp::knob::Knob) -> (f32, f32) { <dsp::knob::Knob>::range(a) }
fn knob_Knob_show<'s>(a: &'s dsp::knob::Knob, b: dsp::knob::Position) -> dsp::knob::Shown<'s> { <dsp::knob::Knob>::show(a, b) }
fn knob_Knob_show_exactly<'s>(a: &'s dsp::knob::Knob, b: dsp::knob::Position) -> dsp::knob::Shown<'s> { <dsp::knob::Knob>::show_exactly(a, b) }
fn knob_Knob_show_range(a: &dsp::knob::Knob) -> impl std::fmt::Display { <dsp::knob::Knob>::show_range(a) }
fn knob_Knob_snap(a: &dsp::knob::Knob, b: dsp::knob::Position) -> dsp::knob::Position { <dsp::knob::Knob>::snap(a, b) }
fn knob_Knob_step(a: &dsp::knob::Knob, b: dsp::knob::Position) -> Option<dsp::knob::Position> { <dsp::knob::Knob>::step(a, b) }
fn knob_Knob_value(a: &dsp::knob::Knob, b: dsp::knob::Position) -> f32 { <dsp::knob::Knob>::value(a, b) }
fn knob_Law(a: &dsp::knob::Law) { use dsp::knob::Law as E; match a { E::Linear(f0, f1) => { is::<f32>(f0); is::<f32>(f1); } E::Exponential(f0, f1) => { is::<f32>(f0); is::<f32>(f1); } E::Choice(f0) => { is::<&'static [&'static str]>(f0); } E::IndexOrBand { options, starts } => { is::<&'static [&'static str]>(options); is::<&'static [u8]>(starts); } E::Library(f0) => { is::<dsp::AssetKind>(f0); } _ => {} } }
fn knob_Unit(a: &dsp::knob::Unit) { use dsp::knob::Unit as E; match a { E::None => {} E::Percent => {} E::Milliseconds => {} E::Seconds => {} E::Decibels => {} E::Hertz => {} E::Ratio => {} E::Semitones => {} E::Cents => {} _ => {} } }
numbered!(dsp::AssetKind: Model = 0, Ir = 1);
numbered!(dsp::Family: Dynamics = 0, Drive = 1, Amp = 2, Filter = 3, Modulation = 4, Delay = 5, Reverb = 6, Utility = 7);
numbered!(dsp::Voicing: Stock = 0, Studio = 1);
numbered!(dsp::knob::Unit: None = 0, Percent = 1, Milliseconds = 2, Seconds = 3, Decibels = 4, Hertz = 5, Ratio = 6, Semitones = 7, Cents = 8);
use dsp::convolver as _;
use dsp::effects as _;
use dsp::graph as _;
use dsp::knob as _;
