//! Modules for vMIDI cables. Each takes and gives whole messages, so none can damage a SysEx.

pub mod cc_mapper;
pub mod cc_to_note;
pub mod channel;
pub mod cv_to_midi;
pub mod cv_to_sysex;
mod gestures;
mod keyboard;
pub mod merger;
pub mod midi_to_cv;
pub mod monitor;
pub mod player;
pub mod ports;
pub mod repeater;
