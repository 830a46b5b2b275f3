//! The modules, a file to each, and the list of them.

mod control;
mod device;
mod midi;
mod pedal;
mod sound;

pub use device::hardware_view::{HardwareKnob, HardwareView};
pub use midi::monitor::MonitorView;
pub(crate) use pedal::effect_file::EffectFile;
pub(crate) use pedal::is_pedal;
pub(crate) use pedal::state::Saved as SavedPedal;
pub use pedal::view::{PedalNews, PedalView};
pub use sound::scope::ScopeView;
pub use stomprack_session::State as PedalState;

use crate::Kind;

/// Every kind of module, in the order that they are listed.
pub static ALL: &[&Kind] = &[
    &sound::audio::IN,
    &sound::audio::OUT,
    &pedal::KIND,
    &pedal::effect::KIND,
    &sound::mixer::KIND,
    &sound::vca::KIND,
    &sound::filter::KIND,
    &sound::oscillator::KIND,
    &sound::pluck::KIND,
    &sound::player::KIND,
    &sound::recorder::KIND,
    &sound::scope::KIND,
    &control::lfo::KIND,
    &control::envelope::KIND,
    &control::follower::KIND,
    &control::sample_and_hold::KIND,
    &control::attenuverter::KIND,
    &control::clock::KIND,
    &control::sequencer::KIND,
    &midi::ports::IN,
    &midi::ports::OUT,
    &midi::merger::KIND,
    &midi::channel::KIND,
    &midi::cc_mapper::KIND,
    &midi::cc_to_note::KIND,
    &midi::repeater::KIND,
    &midi::midi_to_cv::KIND,
    &midi::cv_to_midi::KIND,
    &midi::cv_to_sysex::KIND,
    &midi::monitor::KIND,
    &midi::player::KIND,
    &device::hardware_pedal::KIND,
    &device::stegosaurus::KIND,
    &device::ms2000::KIND,
    &device::gmboop::KIND,
    &device::plugin::KIND,
];
