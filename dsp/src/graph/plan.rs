//! What the graph is asked to play, and what that would take of the pedal.

use core::fmt;

use crate::knob::Position;
use crate::{Asset, EffectInfo, MAX_KNOBS, Role, Voicing};

/// The number of slots.
pub const SLOTS: usize = 12;

/// One of the 12 slots. It counts from 0 in code and on the wire, and prints from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SlotIndex(u8);

impl SlotIndex {
    /// The slot at `index`, from 0 to 11.
    pub const fn new(index: usize) -> Option<Self> {
        if index < SLOTS {
            Some(Self(index as u8))
        } else {
            None
        }
    }

    /// All 12, in order.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..SLOTS as u8).map(Self)
    }

    /// From 0 to 11.
    pub const fn get(self) -> usize {
        self.0 as usize
    }

    /// The source of this slot in a plain series.
    pub const fn previous(self) -> Route {
        match self.0 {
            0 => Route::Input,
            index => Route::Slot(Self(index - 1)),
        }
    }
}

impl fmt::Display for SlotIndex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0 + 1).fmt(out)
    }
}

/// Where one channel of a slot comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The pedal's input, after the input gain.
    Input,
    /// A slot's output. The slot itself, or a later one, reads as silence.
    Slot(SlotIndex),
    /// Nothing.
    Silence,
}

/// What one slot is asked to play.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SlotPlan {
    /// `None` is Off.
    pub effect: Option<&'static EffectInfo>,
    /// A slot that is not enabled passes the running signal.
    pub enabled: bool,
    /// Echoes and reverb ring on after the slot is disabled, and in bypass.
    pub trails: bool,
    /// By parameter id.
    pub knobs: [Position; MAX_KNOBS],
    /// The model or impulse response, for an effect that plays one.
    pub asset: Option<Asset>,
    /// The source of the left and of the right channel.
    pub routes: [Route; 2],
    /// Makes the source mono.
    pub mono_in: bool,
    /// Makes the effect's output mono.
    pub mono_out: bool,
    /// The gain of the source in the slot's output.
    pub dry: f32,
    /// The gain of the effect in the slot's output.
    pub wet: f32,
}

impl SlotPlan {
    /// An enabled, fully wet `effect` with its default knobs, in series at `index`.
    pub fn new(index: SlotIndex, effect: Option<&'static EffectInfo>) -> Self {
        Self {
            effect,
            enabled: true,
            trails: false,
            knobs: effect.map(EffectInfo::defaults).unwrap_or_default(),
            asset: None,
            routes: [index.previous(); 2],
            mono_in: false,
            mono_out: false,
            dry: 0.0,
            wet: 1.0,
        }
    }

    /// The effect, if it is enabled.
    pub fn playing(&self) -> Option<&'static EffectInfo> {
        self.effect.filter(|_| self.enabled)
    }

    /// What the slot takes of the pedal as it stands.
    pub fn load(&self, voicing: Voicing) -> Load {
        let load = |info| Load::of_effect(info, self.asset, voicing);
        self.playing().map(load).unwrap_or_default()
    }
}

/// What the whole graph is asked to play.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// In the order that they run.
    pub slots: [SlotPlan; SLOTS],
    /// Changing it is a change of patch.
    pub voicing: Voicing,
    /// A factor, not decibels.
    pub input_gain: f32,
    /// A factor, not decibels.
    pub output_gain: f32,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            slots: core::array::from_fn(|index| SlotPlan::new(SlotIndex(index as u8), None)),
            voicing: Voicing::default(),
            input_gain: 1.0,
            output_gain: 1.0,
        }
    }
}

impl Plan {
    /// Whether a tuner listens.
    pub(super) fn is_muted(&self) -> bool {
        let mut playing = self.slots.iter().filter_map(SlotPlan::playing);
        playing.any(|info| info.role == Role::TakeOver)
    }

    /// Whether something is to ring on in bypass.
    pub(super) fn has_trails(&self) -> bool {
        let mut trailing = self
            .slots
            .iter()
            .filter(|slot| slot.trails)
            .filter_map(|slot| slot.effect);
        trailing.any(|info| info.role == Role::Tail) && !self.is_muted()
    }

    /// What the plan takes of the pedal.
    pub fn load(&self) -> Load {
        let slots = self.slots.iter().map(|slot| slot.load(self.voicing));
        slots.fold(Load::CHAIN, Load::plus)
    }
}

/// A share of the pedal's processor and memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// Cortex-M7 instructions a frame.
    pub instructions: u32,
    /// Samples of delay memory.
    pub memory: usize,
}

impl Load {
    /// The most that the pedal runs at once, ringing tails included. What is left of its 10,000
    /// cycles a frame goes to fades, commands and waiting for memory.
    pub const PEDAL: Self = Self {
        instructions: 5_900,
        memory: 12 << 20,
    };

    /// The gains, meters and checks around the slots, and the firmware's own loop.
    pub(super) const CHAIN: Self = Self {
        instructions: 285,
        memory: 0,
    };

    /// The routing, blend and DC blocker around an effect, with all of them in use.
    const SLOT_INSTRUCTIONS: u32 = 95;

    pub(super) fn of_effect(info: &EffectInfo, asset: Option<Asset>, voicing: Voicing) -> Self {
        let effect = match voicing {
            Voicing::Stock => info.cost.stock,
            Voicing::Studio => info.cost.studio,
        };
        let engine = asset.map_or(0, |asset| asset.cost);
        Self {
            instructions: engine.saturating_add(effect + Self::SLOT_INSTRUCTIONS),
            memory: info.memory,
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            instructions: self.instructions.saturating_add(other.instructions),
            memory: self.memory + other.memory,
        }
    }

    /// Whether the pedal can run this much.
    pub fn fits_pedal(self) -> bool {
        self.instructions <= Self::PEDAL.instructions && self.memory <= Self::PEDAL.memory
    }
}
