//! The largest models that are accepted.

use core::ops::RangeInclusive;

/// Weights in a model, over all of its sizes.
pub const WEIGHTS: usize = 1 << 21;
/// Sizes in a model.
pub const SIZES: usize = 32;
/// Operations in a network. Each layer of a stack counts as one.
pub const OPERATIONS: usize = 4_096;
/// Channels in a signal.
pub const CHANNELS: usize = 1_024;
/// Units in a recurrent layer.
pub const UNITS: usize = 256;
/// Frames that a network looks back.
pub const REACH: usize = 1 << 17;
/// Samples of history that a player keeps, over all channels.
pub const HISTORY: usize = 1 << 24;
/// Knob inputs.
pub const CONTROLS: usize = 2;
/// Sample rates, in hertz.
pub const RATES: RangeInclusive<u32> = 8_000..=384_000;
