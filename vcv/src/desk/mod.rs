//! The half of a module that may be slow.

mod actions;
pub mod face;
mod menu;
mod scale;
pub mod state;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use ringbuf::traits::{Consumer, Producer};
use stomprack_dsp::MAX_READOUTS;
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::{AssetKind, EffectInfo, effects};
use stomprack_files::library::Library;
use stomprack_pedal::Patch;
use stomprack_rack::module::Companion;
use stomprack_rack::modules::PedalView;
use stomprack_rack::{Context, ModuleSpec, RATE, Solo};

#[cfg(test)]
pub use {actions::Action, menu::Item};

use crate::audio::{Core, Hatch, Player, Shared};
use crate::model::{Job, Model, SLOT_PARAM, slot_at};
use crate::{Result, tell};

/// No file can lie in this folder, so a saved module is the same wherever it is opened.
const NOWHERE: &str = "\0";
const NOTICE_TIME: Duration = Duration::from_secs(8);

/// A companion that may change threads.
struct Travelling(Box<dyn Companion>);

#[allow(unsafe_code)]
// SAFETY: Only ports and plugins tie a companion to a thread, and `build` offers neither. All
// other companions are made of queues, `Arc`s and plain data.
unsafe impl Send for Travelling {}

pub struct Desk {
    model: &'static Model,
    spec: ModuleSpec,
    /// It knows no paths, so a saved patch names its files by checksum.
    library: Library,
    /// The same files with their paths, for patch files that the user saves.
    files: Library,
    companion: Option<Travelling>,
    shared: Arc<Shared>,
    hatch: Hatch,
    /// A core for which the hatch had no room.
    waiting: Option<Box<Core>>,
    /// State that could not be loaded, and why. It is saved as it came until the user edits.
    refused: Option<(String, String)>,
    notice: Option<(String, Instant)>,
    readouts: [Option<[f32; MAX_READOUTS]>; SLOTS],
    /// The number and name of a Stegosaurus's preset, until its state changes.
    caption: Option<(u8, String)>,
    /// The names of the MIDI input and output.
    ports: [String; 2],
}

struct Made {
    core: Box<Core>,
    companion: Option<Travelling>,
    warnings: Vec<String>,
}

fn build(
    model: &Model,
    spec: &mut ModuleSpec,
    library: &Library,
    params: &[f32],
    overrules: bool,
) -> Result<Made> {
    let knobs = spec.layout().knobs;
    for (param, &at) in model.params.iter().zip(params) {
        if let Job::Knob(index) = param.job
            && let Some(knob) = knobs.get(index)
        {
            spec.set_knob(knob.key, param.value(knob, at))
                .map_err(tell)?;
        }
    }
    let mut context = Context::live();
    context.library = Some(library.clone());
    let (solo, companion, warnings) = Solo::new(spec, Path::new(NOWHERE), &context)?;
    Ok(Made {
        core: Core::new(solo, spec, params, overrules),
        companion: companion.map(Travelling),
        warnings,
    })
}

impl Desk {
    /// Both halves of a new module.
    pub fn new(model: &'static Model) -> Result<(Self, Player)> {
        Self::open(model, None, &model.defaults(), RATE)
    }

    /// Both halves of a module that was `saved`. If that is refused, the module is as new and says why.
    pub fn open(
        model: &'static Model,
        saved: Option<&str>,
        params: &[f32],
        rate: u32,
    ) -> Result<(Self, Player)> {
        let start = |saved: Option<&str>| -> Result<_> {
            let (mut spec, library) = (
                ModuleSpec::new(model.slug, model.kind.key).map_err(tell)?,
                Library::new(),
            );
            if let Some(text) = saved {
                state::read(text, &mut spec, &library)?;
            }
            let made = build(model, &mut spec, &library, params, false)?;
            Ok((spec, library, made))
        };
        let (refused, (spec, library, made)) = match start(saved) {
            Ok(started) => (None, started),
            Err(cause) => (saved.map(|text| (text.into(), cause)), start(None)?),
        };
        let shared = Shared::new(params);
        let (player, hatch) = Player::new(model, made.core, shared.clone(), rate);
        let desk = Self {
            model,
            spec,
            library,
            files: Library::new(),
            companion: made.companion,
            shared,
            hatch,
            waiting: None,
            refused,
            notice: made
                .warnings
                .into_iter()
                .next()
                .map(|text| (text, Instant::now())),
            readouts: Default::default(),
            caption: None,
            ports: Default::default(),
        };
        Ok((desk, player))
    }

    /// Why the saved state was refused, if it was.
    pub fn refusal(&self) -> Option<&str> {
        self.refused.as_ref().map(|(_, cause)| cause.as_str())
    }

    pub fn latency(&self) -> u32 {
        self.shared.latency.load(Relaxed)
    }

    /// Builds the module anew from `spec`, and keeps the old one if that fails. With `params`, the
    /// knobs go there.
    fn rebuild(
        &mut self,
        mut spec: ModuleSpec,
        library: Library,
        params: Option<Vec<f32>>,
    ) -> Result<()> {
        let overrules = params.is_some();
        let params = params.unwrap_or_else(|| self.params());
        let made = build(self.model, &mut spec, &library, &params, overrules)?;
        (self.spec, self.library, self.companion) = (spec, library, made.companion);
        (self.waiting, self.caption) = (Some(made.core), None);
        self.poll();
        Ok(())
    }

    /// Catches up with the player. It must be called a few times a second, window or no window.
    pub fn poll(&mut self) {
        self.hatch.spent.clear();
        if let Some(core) = self.waiting.take() {
            self.waiting = self.hatch.fresh.try_push(core).err();
            self.shared.is_edited.store(true, Relaxed);
        }
        let mut notice = None;
        if let Some(Travelling(companion)) = &mut self.companion {
            companion.poll(&mut |_, text| notice = Some(text));
        }
        if let Some(mut news) = self.view_mut::<PedalView>().map(PedalView::take_news) {
            self.readouts = news.readouts.unwrap_or(self.readouts);
            notice = news.errors.pop_back().or(notice);
        }
        self.notice
            .take_if(|(_, since)| since.elapsed() > NOTICE_TIME);
        self.notice = notice
            .map(|text| (text, Instant::now()))
            .or(self.notice.take());
    }

    /// Brings the module's state into `spec`.
    fn capture(&mut self) {
        self.poll();
        if let Some(state) = self
            .companion
            .as_mut()
            .and_then(|companion| companion.0.state())
            && self.spec.state.as_deref() != Some(&state)
        {
            (self.spec.state, self.caption) = (Some(state.into()), None);
        }
    }

    /// All that Rack must keep besides the params.
    pub fn save(&mut self) -> String {
        self.capture();
        if let Some((text, _)) = &self.refused {
            return text.clone();
        }
        let patches = self.view::<PedalView>().into_iter().flat_map(|view| {
            let presets = view.presets().iter().flatten();
            presets.chain([&view.current().patch])
        });
        let catalogue = self.library.catalogue();
        let slots = patches.flat_map(|patch| &patch.slots);
        let mut used: Vec<_> = slots.filter_map(|slot| slot.entry(&catalogue)).collect();
        if let Some(kind) = self
            .asset_kind(SlotIndex::default())
            .filter(|_| self.patch().is_none())
        {
            used.extend(catalogue.entries(kind));
        }
        state::write(&self.spec, &self.library, used)
    }

    /// Notes the names of the MIDI ports. A module that talks both ways greets its new device.
    pub fn connect(&mut self, ports: [String; 2]) -> Result<()> {
        if std::mem::replace(&mut self.ports, ports) == self.ports
            || !(self.model.reads_port && self.model.writes_port)
        {
            return Ok(());
        }
        self.rebuild(self.spec.clone(), self.library.clone(), None)
    }

    fn params(&self) -> Vec<f32> {
        self.shared
            .params
            .iter()
            .map(|at| at.load(Relaxed))
            .collect()
    }

    fn view<T: Companion>(&self) -> Option<&T> {
        (&*self.companion.as_ref()?.0 as &dyn Any).downcast_ref()
    }

    fn view_mut<T: Companion>(&mut self) -> Option<&mut T> {
        (&mut *self.companion.as_mut()?.0 as &mut dyn Any).downcast_mut()
    }

    /// The patch, if this is a Pedal.
    fn patch(&self) -> Option<&Patch> {
        Some(&self.view::<PedalView>()?.current().patch)
    }

    /// The slot that a Pedal's knobs turn.
    fn slot(&self) -> SlotIndex {
        self.patch().map_or(SlotIndex::default(), |_| {
            slot_at(self.shared.params[SLOT_PARAM].load(Relaxed))
        })
    }

    /// The effect in a Pedal's slot, or that of an Effect.
    fn effect(&self, slot: SlotIndex) -> Option<&'static EffectInfo> {
        match self.patch() {
            Some(patch) => patch.slots[slot.get()].info(),
            None => effects::by_key(self.spec.setting("effect")),
        }
    }

    fn asset_kind(&self, slot: SlotIndex) -> Option<AssetKind> {
        stomprack_pedal::Slot::new(slot, self.effect(slot)?).asset_kind()
    }

    /// The model or impulse response that the chosen slot plays.
    fn asset(&self) -> Option<stomprack_pedal::Entry> {
        let (slot, catalogue) = (self.slot(), self.library.catalogue());
        let entries = catalogue.entries(self.asset_kind(slot)?);
        match (self.patch(), self.spec.setting("file")) {
            (Some(patch), _) => patch.slots[slot.get()].entry(&catalogue),
            (None, "") => entries.first(),
            (None, name) => entries.iter().rfind(|entry| entry.name.trim() == name),
        }
        .copied()
    }
}
