//! What an effect is: one table that describes it, and the trait that plays it.

use stomprack_simd::Simd;

use crate::block::{Block, Span};
use crate::knob::{Knob, Position, Unit};
use crate::{AssetKind, Engine};

/// The most knobs that an effect has. A dump has room for no more.
pub const MAX_KNOBS: usize = 8;

/// The most read-only values that an effect has.
pub const MAX_READOUTS: usize = 2;

/// The most that [`Effect::lag`] may be.
pub const MAX_LAG: usize = 8;

/// Whether a patch keeps the stock firmware's quirks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Voicing {
    /// As the stock firmware sounds.
    Stock,
    /// Full bass, working attack and release knobs, and no aliasing.
    #[default]
    Studio,
}

/// The group that an effect is listed and coloured with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Family {
    Dynamics,
    Drive,
    Amp,
    Filter,
    Modulation,
    Delay,
    Reverb,
    Utility,
}

/// What the graph must do for an effect besides running it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Nothing.
    Plain,
    /// Let it ring on across a change of patch.
    Tail,
    /// Keep it out of other slots' tails, since it plays on for ever with no input.
    Loop,
    /// Lend it an engine from this library, chosen by knob 0.
    Engine(AssetKind),
    /// Feed it the pedal's input, and mute the output.
    TakeOver,
}

/// Cortex-M7 instructions a frame in the worst block with still knobs, without an engine's.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// In stock voicing.
    pub stock: u32,
    /// In studio voicing.
    pub studio: u32,
}

impl Cost {
    /// The same in both voicings.
    pub(crate) const fn both(instructions: u32) -> Self {
        Self {
            stock: instructions,
            studio: instructions,
        }
    }
}

/// A value that an effect shows and nobody sets.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Readout {
    /// As shown to people.
    pub name: &'static str,
    /// The unit of the value.
    pub unit: Unit,
    /// The lowest and the highest value.
    pub range: (f32, f32),
}

impl Readout {
    /// How far a compressor, gate or limiter is turning the signal down.
    pub(crate) const fn reduction(most: f32) -> Self {
        Self {
            name: "Reduction",
            unit: Unit::Decibels,
            range: (0.0, most),
        }
    }
}

/// An effect's one table. The sound, the metadata, the host's parameters, the editor, the patch
/// file and the manual all derive from it.
#[derive(Debug)]
#[non_exhaustive]
pub struct EffectInfo {
    /// The type on the wire. Ours start at 64.
    pub id: u8,
    /// As shown to people, in ASCII.
    pub name: &'static str,
    /// Three letters.
    pub short: &'static str,
    /// The name in a patch file.
    pub key: &'static str,
    /// One line of ASCII, at most 80 characters.
    pub about: &'static str,
    /// The group that it is listed with.
    pub family: Family,
    /// What the graph does for it.
    pub role: Role,
    /// In the order of their parameter ids.
    pub knobs: &'static [Knob],
    /// Their ids follow the knobs'.
    pub readouts: &'static [Readout],
    /// The samples of memory that it borrows.
    pub memory: usize,
    /// Its share of the pedal's processor.
    pub cost: Cost,
}

impl EffectInfo {
    /// The readouts that go on the wire. Of the stock effects, only the Tuner has any there.
    pub fn wire_readouts(&self) -> &'static [Readout] {
        match self.id >= 64 || self.role == Role::TakeOver {
            true => self.readouts,
            false => &[],
        }
    }

    /// Where the knobs stand when the effect is chosen.
    pub fn defaults(&self) -> [Position; MAX_KNOBS] {
        core::array::from_fn(|id| {
            self.knobs
                .get(id)
                .map_or(Position::MIN, |knob| knob.default)
        })
    }
}

impl PartialEq for EffectInfo {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for EffectInfo {}

/// All that an effect's sound depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub knobs: [Position; MAX_KNOBS],
    /// Never changes while an effect lives.
    pub voicing: Voicing,
    /// In beats a minute, once one is known.
    pub tempo: Option<f32>,
}

impl Settings {
    /// The value of each of `knobs`, in its own unit but that 100 % is 1.
    pub fn values<const N: usize>(&self, knobs: &[Knob; N]) -> [f32; N] {
        core::array::from_fn(|id| match knobs[id].unit {
            Unit::Percent => knobs[id].value(self.knobs[id]) / 100.0,
            _ => knobs[id].value(self.knobs[id]),
        })
    }
}

/// What an effect borrows while it processes a block.
pub struct Lent<'a> {
    /// [`EffectInfo::memory`] samples, the same ones every time. They start as rubbish.
    pub memory: &'a mut [f32],
    /// For [`Role::Engine`], unless the library is empty.
    pub engine: Option<&'a mut dyn Engine>,
}

/// The sound of an effect. No method allocates, and none clears a long line all at once.
pub trait Effect {
    const INFO: EffectInfo;

    /// Silent, with `settings` in force from the first frame.
    fn new(settings: &Settings) -> Self;

    /// Moves to `settings` without a click, starting at the next frame. This may come on every frame.
    fn update(&mut self, settings: &Settings);

    /// Replaces `block` with the effect's output. Mark it `#[inline(always)]`.
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>);

    /// For how many frames the output can be silent and then come back by itself, as an echo does.
    fn longest_gap(&self) -> u32 {
        0
    }

    /// By how many frames the output is late, at most [`MAX_LAG`]. The slot's dry signal waits too.
    fn lag(&self) -> usize {
        0
    }

    /// The gain of its tone filters at a frequency in Hz, in decibels, if it has any.
    fn response(_: &Settings, _hertz: f32) -> Option<f32> {
        None
    }

    /// The current [`EffectInfo::readouts`].
    fn readouts(&self) -> [f32; MAX_READOUTS] {
        [0.0; MAX_READOUTS]
    }
}
