//! The effects, a file to each, and the list of them.

mod any;
mod cabinet_ir;
mod chorus;
mod compressor;
mod delay;
mod flanger;
mod graphic_eq;
mod mixer;
mod neural_amp;
mod noise_gate;
mod overdrive;
mod phaser;
mod reverb;
mod sweep_delay;
mod tremolo;
mod tuner;

use any::effects;

use crate::knob::Position;
use crate::{EffectInfo, MAX_KNOBS, Voicing};

effects! {
    noise_gate::NoiseGate,
    compressor::Compressor,
    overdrive::Overdrive,
    neural_amp::NeuralAmp,
    cabinet_ir::CabinetIr,
    graphic_eq::GraphicEq,
    chorus::Chorus,
    flanger::Flanger,
    phaser::Phaser,
    tremolo::Tremolo,
    delay::Delay,
    sweep_delay::SweepDelay,
    reverb::Reverb,
    mixer::Mixer,
    tuner::Tuner,
}

/// The effect whose type on the wire is `id`.
pub fn by_id(id: u8) -> Option<&'static EffectInfo> {
    ALL.iter().copied().find(|info| info.id == id)
}

/// The effect whose name in a patch file is exactly `key`.
pub fn by_key(key: &str) -> Option<&'static EffectInfo> {
    ALL.iter().copied().find(|info| info.key == key)
}

/// The gain of an effect's tone filters at `hertz`, in decibels: an EQ's bands, the amp's tone stack
/// or the cabinet's cuts. Other effects have none.
pub fn response(
    info: &EffectInfo,
    knobs: &[Position; MAX_KNOBS],
    voicing: Voicing,
    hertz: f32,
) -> Option<f32> {
    let settings = Settings {
        knobs: *knobs,
        voicing,
        tempo: None,
    };
    AnyEffect::response(info, &settings, hertz)
}
