//! One slot of a patch. It keeps the bytes that a stock pedal would echo in its dump.

use stomprack_dsp::graph::{Route, SlotIndex};
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, AssetOptions, EffectInfo, MAX_KNOBS, Role, effects};
use stomprack_sysex::pedal::{self as wire, Name, Switch};

use super::SNAPSHOTS;

/// Names a model or impulse response in any library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AssetRef {
    /// The CRC-32 of its stored form.
    pub checksum: u32,
    /// As shown to people. It is the second way to find it.
    pub name: Name,
}

/// When a slot makes its effect's output mono.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// When it sums its inputs.
    Auto,
    /// Always.
    Mono,
    /// Never.
    Stereo,
}

/// What a snapshot remembers of a slot. The choice of model or impulse response is not part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scene {
    /// Whether the slot is heard.
    pub enabled: bool,
    /// By parameter id.
    pub knobs: [Position; MAX_KNOBS],
}

/// One slot of a [`Patch`](super::Patch).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    effect: u8,
    /// Whether the effect is heard.
    pub enabled: Switch,
    /// The sources of the left and the right input: a slot's index, or [`Slot::INPUT`].
    pub sources: [u8; 2],
    /// Whether the two inputs are summed.
    pub sum_to_mono: Switch,
    /// From 0 to 127. At 0 the source takes what `wet` leaves.
    pub dry: u8,
    /// From 0 to 127.
    pub wet: u8,
    /// A [`Policy`], as its byte.
    pub policy: u8,
    /// Whether echoes and reverb ring on after the slot is turned off.
    pub trails: bool,
    /// The model or impulse response. Without one, knob 0 chooses by index.
    pub asset: Option<AssetRef>,
    /// How that is played.
    pub options: AssetOptions,
    /// Ids and values, in the order that they were first set. Those past `pair_count` are zero.
    pairs: [(u8, Position); MAX_KNOBS],
    pair_count: u8,
    /// `None` while all snapshots are alike. The entry of the current snapshot is out of date.
    pub(super) scenes: Option<[Scene; SNAPSHOTS]>,
}

impl Slot {
    /// The source that stands for the pedal's input.
    pub const INPUT: u8 = wire::Slot::HARDWARE_INPUT;

    /// An empty slot, in series at `index`.
    pub fn off(index: SlotIndex) -> Self {
        Self {
            effect: 0,
            enabled: Switch::OFF,
            sources: [Self::source(index.previous()); 2],
            sum_to_mono: Switch::OFF,
            dry: 0,
            wet: 127,
            policy: Policy::Auto as u8,
            trails: false,
            asset: None,
            options: AssetOptions::default(),
            pairs: Default::default(),
            pair_count: 0,
            scenes: None,
        }
    }

    /// An enabled `effect` with its default knobs, in series at `index`.
    pub fn new(index: SlotIndex, effect: &EffectInfo) -> Self {
        let mut slot = Self::off(index);
        slot.set_effect(effect.id);
        slot
    }

    /// The effect's type id. 0 is Off, and so is any that this version does not know.
    pub fn effect(&self) -> u8 {
        self.effect
    }

    /// The effect's table.
    pub fn info(&self) -> Option<&'static EffectInfo> {
        effects::by_id(self.effect)
    }

    /// Which library the effect plays from, if any.
    pub fn asset_kind(&self) -> Option<AssetKind> {
        match self.info()?.role {
            Role::Engine(kind) => Some(kind),
            _ => None,
        }
    }

    /// Chooses an effect with its default knobs, and enables it in every snapshot.
    pub fn set_effect(&mut self, effect: u8) {
        (self.effect, self.enabled) = (effect, Switch::ON);
        (self.pairs, self.pair_count, self.scenes) = Default::default();
        (self.asset, self.options) = Default::default();
        let knobs = self.info().map_or(&[][..], |info| info.knobs);
        for (id, knob) in (0..).zip(knobs).filter(|(_, knob)| !knob.optional) {
            self.store(id, knob.default);
        }
    }

    /// Where the knobs stand, by parameter id. A knob that was never set is at its default.
    pub fn knobs(&self) -> [Position; MAX_KNOBS] {
        let Some(info) = self.info() else {
            return Default::default();
        };
        let mut knobs = info.defaults();
        for (id, value) in self.pairs() {
            if usize::from(id) < info.knobs.len() {
                knobs[usize::from(id)] = value;
            }
        }
        knobs
    }

    /// Where one knob stands, given its default.
    pub(crate) fn knob_or(&self, id: u8, default: Position) -> Position {
        let mut pairs = self.pairs[..self.pair_count.into()].iter();
        pairs
            .rfind(|pair| pair.0 == id)
            .map_or(default, |pair| pair.1)
    }

    /// Every id that has been set, with its value, in the order of the dump.
    pub fn pairs(&self) -> impl Iterator<Item = (u8, Position)> + use<> {
        self.pairs.into_iter().take(self.pair_count.into())
    }

    /// Sets knob `id`, while the list of pairs has room. Knob 0 of an amp or cabinet chooses by index.
    pub fn set_knob(&mut self, id: u8, value: Position) {
        if id == 0 && self.asset.is_some() && self.knobs()[0] != value {
            self.asset = None;
        }
        self.store(id, value);
    }

    /// Says whether there was room for it.
    pub(crate) fn store(&mut self, id: u8, value: Position) -> bool {
        let count = usize::from(self.pair_count);
        let mut found = false;
        for pair in self.pairs[..count].iter_mut().filter(|pair| pair.0 == id) {
            (pair.1, found) = (value, true);
        }
        if let (false, Some(free)) = (found, self.pairs.get_mut(count)) {
            *free = (id, value);
            self.pair_count += 1;
            found = true;
        }
        found
    }

    /// The byte in [`sources`](Self#structfield.sources) for `route`.
    pub fn source(route: Route) -> u8 {
        match route {
            Route::Input => Self::INPUT,
            Route::Slot(slot) => slot.get() as u8,
            Route::Silence => Self::INPUT - 1,
        }
    }

    /// What the two sources stand for.
    pub fn routes(&self) -> [Route; 2] {
        self.sources
            .map(|source| match SlotIndex::new(source.into()) {
                Some(slot) => Route::Slot(slot),
                None if source == Self::INPUT => Route::Input,
                None => Route::Silence,
            })
    }

    /// What the policy's byte stands for.
    pub fn channel_policy(&self) -> Policy {
        match self.policy {
            0 => Policy::Auto,
            1 => Policy::Mono,
            _ => Policy::Stereo,
        }
    }

    /// What the slot does now.
    pub fn scene(&self) -> Scene {
        self.tidy(Scene {
            enabled: self.enabled.is_on(),
            knobs: self.knobs(),
        })
    }

    /// `scene`, with zero for what a snapshot does not hold.
    pub(super) fn tidy(&self, mut scene: Scene) -> Scene {
        let count = self.info().map_or(0, |info| info.knobs.len());
        scene.knobs[count..].fill(Position::MIN);
        if self.asset_kind().is_some() {
            scene.knobs[0] = Position::MIN;
        }
        scene
    }

    pub(super) fn enter(&mut self, scene: Scene) {
        let (now, scene) = (self.scene(), self.tidy(scene));
        if now.enabled != scene.enabled {
            self.enabled = scene.enabled.into();
        }
        for (id, (old, new)) in (0..).zip(now.knobs.into_iter().zip(scene.knobs)) {
            if old != new {
                self.store(id, new);
            }
        }
    }

    pub(super) fn from_wire(index: SlotIndex, slot: &wire::Slot) -> Self {
        let mut pairs = <[(u8, Position); MAX_KNOBS]>::default();
        for (room, pair) in pairs.iter_mut().zip(slot.used_pairs()) {
            *room = (pair.id, Position::from_wire(pair.value));
        }
        Self {
            effect: slot.effect,
            enabled: slot.enabled,
            sources: [slot.left, slot.right],
            sum_to_mono: slot.sum_to_mono,
            dry: slot.dry,
            wet: slot.wet,
            policy: slot.policy,
            pairs,
            pair_count: slot.used_pairs().len() as u8,
            ..Self::off(index)
        }
    }

    pub(super) fn to_wire(self, index: usize) -> wire::Slot {
        wire::Slot {
            index: index as u8,
            effect: self.effect,
            enabled: self.enabled,
            left: self.sources[0],
            right: self.sources[1],
            sum_to_mono: self.sum_to_mono,
            dry: self.dry,
            wet: self.wet,
            policy: self.policy,
            pair_count: self.pair_count,
            pairs: self.pairs.map(|(id, value)| wire::Pair {
                id,
                value: value.wire(),
            }),
        }
    }
}
