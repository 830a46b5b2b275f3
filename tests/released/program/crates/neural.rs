// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s>(a: &'s neural::Activation) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Architecture) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Builder) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Cell) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Conv) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Error) -> &'s (impl Auto + Clone + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Layer) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Model) -> &'s (impl Auto + Clone + From<neural::Network> + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Network) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Operator) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Player) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Recurrent) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Shape) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Signal) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s neural::Stack) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: std::ops::RangeInclusive<u32> = neural::limits::RATES;
const _: usize = neural::limits::CHANNELS;
const _: usize = neural::limits::CONTROLS;
const _: usize = neural::limits::HISTORY;
const _: usize = neural::limits::OPERATIONS;
const _: usize = neural::limits::REACH;
const _: usize = neural::limits::SIZES;
const _: usize = neural::limits::UNITS;
const _: usize = neural::limits::WEIGHTS;
const fn Shape_ALL() -> &'static [neural::Shape] { <neural::Shape>::ALL }
fn Activation(a: &neural::Activation) { use neural::Activation as E; match a { E::Tanh => {} E::RoughTanh => {} E::Sigmoid => {} E::Silu => {} E::Softsign => {} E::Hardswish => {} E::Elu => {} E::Leaky(f0) => { is::<Vec<f32>>(f0); } E::Clip { knees, slopes } => { is::<[f32; 2]>(knees); is::<[f32; 2]>(slopes); } _ => {} } }
fn Activation_suits_a_stack(a: &neural::Activation) -> bool { <neural::Activation>::suits_a_stack(a) }
fn Architecture(a: &neural::Architecture) { use neural::Architecture as E; match a { E::WaveNet => {} E::Lstm => {} E::Gru => {} E::ConvNet => {} E::Linear => {} _ => {} } }
fn Builder_activate(a: &mut neural::Builder, b: neural::Signal, c: neural::Activation) -> neural::Result<neural::Signal> { <neural::Builder>::activate(a, b, c) }
fn Builder_channels(a: &neural::Builder, b: neural::Signal) -> neural::Result<usize> { <neural::Builder>::channels(a, b) }
fn Builder_combine(a: &mut neural::Builder, b: neural::Signal, c: neural::Operator, d: neural::Signal) -> neural::Result<neural::Signal> { <neural::Builder>::combine(a, b, c, d) }
fn Builder_conv(a: &mut neural::Builder, b: neural::Signal, c: neural::Conv) -> neural::Result<neural::Signal> { <neural::Builder>::conv(a, b, c) }
fn Builder_finish(a: neural::Builder, b: neural::Signal, c: Option<f32>) -> neural::Result<neural::Network> { <neural::Builder>::finish(a, b, c) }
fn Builder_input(a: &neural::Builder) -> neural::Signal { <neural::Builder>::input(a) }
fn Builder_new(a: neural::Architecture, b: u32, c: usize) -> neural::Result<neural::Builder> { <neural::Builder>::new(a, b, c) }
fn Builder_recurrent(a: &mut neural::Builder, b: neural::Signal, c: neural::Recurrent) -> neural::Result<neural::Signal> { <neural::Builder>::recurrent(a, b, c) }
fn Builder_select(a: &mut neural::Builder, b: neural::Signal, c: usize, d: usize) -> neural::Result<neural::Signal> { <neural::Builder>::select(a, b, c, d) }
fn Builder_stack(a: &mut neural::Builder, b: neural::Stack) -> neural::Result<(neural::Signal, neural::Signal)> { <neural::Builder>::stack(a, b) }
fn Cell(a: &neural::Cell) { use neural::Cell as E; match a { E::Lstm => {} E::Gru => {} _ => {} } }
fn Cell_gates(a: neural::Cell) -> usize { <neural::Cell>::gates(a) }
fn Cell_states(a: neural::Cell) -> usize { <neural::Cell>::states(a) }
fn Conv(a: &neural::Conv) { match a { neural::Conv { kernel, dilation, weights, bias } => { is::<usize>(kernel); is::<usize>(dilation); is::<Vec<f32>>(weights); is::<Vec<f32>>(bias); } } }
fn Conv_dense(a: Vec<f32>, b: Vec<f32>) -> neural::Conv { <neural::Conv>::dense(a, b) }
fn Error(a: &neural::Error) { use neural::Error as E; match a { E::Limit { what, found, least, most } => { is::<&'static str>(what); is::<usize>(found); is::<usize>(least); is::<usize>(most); } E::Mismatch { what, found, needed } => { is::<&'static str>(what); is::<usize>(found); is::<usize>(needed); } E::NotFinite => {} E::Foreign => {} E::Newer(f0) => { is::<u8>(f0); } E::CutShort => {} E::Damaged(f0) => { is::<&'static str>(f0); } _ => {} } }
fn Layer(a: &neural::Layer) { match a { neural::Layer { conv, mixin, residual } => { is::<neural::Conv>(conv); is::<Vec<f32>>(mixin); is::<neural::Conv>(residual); } } }
fn Model_checksum(a: &neural::Model) -> u32 { <neural::Model>::checksum(a) }
fn Model_controls(a: &neural::Model) -> usize { <neural::Model>::controls(a) }
fn Model_from_bytes(a: &[u8]) -> neural::Result<neural::Model> { <neural::Model>::from_bytes(a) }
fn Model_largest<'s>(a: &'s neural::Model) -> &'s neural::Network { <neural::Model>::largest(a) }
fn Model_new(a: Vec<neural::Network>) -> neural::Result<neural::Model> { <neural::Model>::new(a) }
fn Model_only(a: &neural::Model, b: usize) -> Option<neural::Model> { <neural::Model>::only(a, b) }
fn Model_rate(a: &neural::Model) -> u32 { <neural::Model>::rate(a) }
fn Model_recurrent(a: u32, b: Vec<neural::Recurrent>, c: neural::Conv, d: bool) -> neural::Result<neural::Model> { <neural::Model>::recurrent(a, b, c, d) }
fn Model_sizes<'s>(a: &'s neural::Model) -> &'s [neural::Network] { <neural::Model>::sizes(a) }
fn Model_stored_len(a: &[u8]) -> neural::Result<usize> { <neural::Model>::stored_len(a) }
fn Model_to_bytes(a: &neural::Model) -> Vec<u8> { <neural::Model>::to_bytes(a) }
fn Network_architecture(a: &neural::Network) -> neural::Architecture { <neural::Network>::architecture(a) }
fn Network_controls(a: &neural::Network) -> usize { <neural::Network>::controls(a) }
fn Network_level(a: &neural::Network) -> f32 { <neural::Network>::level(a) }
fn Network_pedal_cost(a: &neural::Network) -> u32 { <neural::Network>::pedal_cost(a) }
fn Network_pedal_memory(a: &neural::Network) -> usize { <neural::Network>::pedal_memory(a) }
fn Network_playing_rate(a: &neural::Network, b: u32) -> u32 { <neural::Network>::playing_rate(a, b) }
fn Network_rate(a: &neural::Network) -> u32 { <neural::Network>::rate(a) }
fn Network_receptive_field(a: &neural::Network) -> Option<u32> { <neural::Network>::receptive_field(a) }
fn Network_tail(a: &neural::Network) -> u32 { <neural::Network>::tail(a) }
fn Network_weights(a: &neural::Network) -> usize { <neural::Network>::weights(a) }
fn Operator(a: &neural::Operator) { use neural::Operator as E; match a { E::Add => {} E::Subtract => {} E::Multiply => {} _ => {} } }
fn Player_idle(a: &neural::Player) -> f32 { <neural::Player>::idle(a) }
fn Player_new(a: &neural::Network, b: u32) -> neural::Player { <neural::Player>::new(a, b) }
fn Player_process(a: &mut neural::Player, b: &mut [f32]) { <neural::Player>::process(a, b) }
fn Player_rate(a: &neural::Player) -> u32 { <neural::Player>::rate(a) }
fn Player_set_controls(a: &mut neural::Player, b: [f32; 2]) { <neural::Player>::set_controls(a, b) }
fn Player_settle(a: &mut neural::Player) { <neural::Player>::settle(a) }
fn Player_tail(a: &neural::Player) -> u32 { <neural::Player>::tail(a) }
fn Player_with_width(a: &neural::Network, b: u32, c: simd::Width) -> neural::Player { <neural::Player>::with_width(a, b, c) }
fn Recurrent(a: &neural::Recurrent) { match a { neural::Recurrent { cell, units, input_weights, hidden_weights, input_bias, hidden_bias, state } => { is::<neural::Cell>(cell); is::<usize>(units); is::<Vec<f32>>(input_weights); is::<Vec<f32>>(hidden_weights); is::<Vec<f32>>(input_bias); is::<Vec<f32>>(hidden_bias); is::<Vec<f32>>(state); } } }
fn Result<T>(a: &neural::Result<T>) { is::<Result<T, neural::Error>>(a) }
fn Shape(a: &neural::Shape) { use neural::Shape as E; match a { E::Standard => {} E::Lite => {} E::Feather => {} E::Nano => {} E::A2Full => {} E::A2Lite => {} E::A2 => {} E::Lstm => {} E::Gru => {} _ => {} } }
fn Stack(a: &neural::Stack) { match a { neural::Stack { input, condition, skip, activation, layers } => { is::<neural::Signal>(input); is::<neural::Signal>(condition); is::<Option<neural::Signal>>(skip); is::<neural::Activation>(activation); is::<Vec<neural::Layer>>(layers); } } }
fn random(a: neural::Shape, b: u32) -> neural::Model { neural::random(a, b) }
fn tanh<V: simd::Lanes>(a: V) -> V { neural::tanh::<V>(a) }
numbered!(neural::Architecture: WaveNet = 0, Lstm = 1, Gru = 2, ConvNet = 3, Linear = 4);
numbered!(neural::Cell: Lstm = 0, Gru = 1);
numbered!(neural::Operator: Add = 0, Subtract = 1, Multiply = 2);
numbered!(neural::Shape: Standard = 0, Lite = 1, Feather = 2, Nano = 3, A2Full = 4, A2Lite = 5, A2 = 6, Lstm = 7, Gru = 8);
use neural::limits as _;
