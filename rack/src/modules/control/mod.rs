//! Modules that make control voltages.

pub mod attenuverter;
pub mod clock;
pub mod envelope;
pub mod follower;
pub mod lfo;
pub mod sample_and_hold;
pub mod sequencer;
