//! The effects, a file to each, and the list of them.

mod any;
mod cabinet_ir;
mod chorus;
mod compressor;
mod delay;
mod flanger;
mod fuzz;
mod graphic_eq;
mod hall;
mod limiter;
mod looper;
mod mixer;
mod neural_amp;
mod noise_gate;
mod overdrive;
mod parametric_eq;
mod phaser;
mod pitch;
mod plate;
mod reverb;
mod screamer;
mod sweep_delay;
mod tape_delay;
mod tremolo;
mod tuner;
mod volume;
mod wah;

use any::effects;

use crate::knob::Position;
use crate::{EffectInfo, MAX_KNOBS, Voicing};

effects! {
    noise_gate::NoiseGate,
    compressor::Compressor,
    limiter::Limiter,
    overdrive::Overdrive,
    screamer::Screamer,
    fuzz::Fuzz,
    neural_amp::NeuralAmp,
    cabinet_ir::CabinetIr,
    graphic_eq::GraphicEq,
    parametric_eq::ParametricEq,
    wah::Wah,
    chorus::Chorus,
    flanger::Flanger,
    phaser::Phaser,
    tremolo::Tremolo,
    pitch::Pitch,
    delay::Delay,
    sweep_delay::SweepDelay,
    tape_delay::TapeDelay,
    reverb::Reverb,
    hall::Hall,
    plate::Plate,
    volume::Volume,
    mixer::Mixer,
    looper::Looper,
    tuner::Tuner,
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
