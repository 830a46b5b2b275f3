//! What the audio thread shows the others.

use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, RATE, Role};
use stomprack_pedal::{Control, PRESETS, Patch, Setup};

use crate::{Param, Stage};

/// The presets, by Program Change number.
pub type Bank = Box<[Option<Patch>; PRESETS]>;

/// Everything that is saved, but for the presets and the files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sound {
    pub patch: Patch,
    pub setup: Setup,
    pub volume: Position,
    pub preset: Option<u8>,
    /// The pedal's global bypass.
    pub effects_off: bool,
    /// The host's.
    pub bypassed: bool,
    pub raw_vmidi: bool,
}

impl Default for Sound {
    fn default() -> Self {
        Self {
            patch: Patch::default(),
            setup: Setup::default(),
            volume: Position::MAX,
            preset: None,
            effects_off: false,
            bypassed: false,
            raw_vmidi: false,
        }
    }
}

/// The plugin at the end of a block.
#[derive(Clone, Copy)]
pub struct Snapshot {
    pub sound: Sound,
    /// By [`Param::index`].
    pub values: [f64; Param::COUNT],
    pub tempo: Option<f32>,
    pub learning: Option<Control>,
    pub status: Status,
}

/// The part of a [`Snapshot`] that the pedal's revision does not cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// The pedal's own, in frames at 48 kHz.
    pub latency: u32,
    pub stage: Stage,
    /// How many requests have been carried out.
    pub handled: u64,
    /// How often something has changed that is saved and may be no parameter.
    pub edits: u64,
    /// How often the presets or the library have changed.
    pub lists: u64,
}

/// The names of parameters change when this does.
pub fn effects_of(patch: &Patch) -> [u8; stomprack_dsp::graph::SLOTS] {
    patch.slots.each_ref().map(|slot| slot.effect())
}

/// For how many seconds `patch` can sound after its input stops, or `None` if there is no bound, as
/// with a delay at full feedback. `gap` is the pedal's longest, in frames.
pub fn tail_seconds(patch: &Patch, gap: u32) -> Option<f64> {
    /// Long enough for any filter, chorus or flanger to die away.
    const RINGING: f64 = 2.0;
    let roles = || {
        patch
            .slots
            .iter()
            .filter_map(|slot| Some(slot.info()?.role))
    };
    let has_cabinet = roles().any(|role| role == Role::Engine(AssetKind::Ir));
    let gap = if has_cabinet { gap.div_ceil(RATE) } else { 0 };
    (!roles().any(|role| role == Role::Tail)).then_some(RINGING + f64::from(gap))
}
