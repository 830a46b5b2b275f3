//! One effect while it plays, with all that it has borrowed.

use alloc::boxed::Box;

use stomprack_simd::{Simd, Width};

use super::alignment::{Alignment, Path};
use super::memory::Region;
use super::resources::Resources;
use super::wiring::{Sources, Wiring, copy, fade};
use super::{Load, Memory, Route, SlotIndex, SlotPlan};
use crate::block::{Block, STEP, Span, peak};
use crate::effect::{Lent, Settings};
use crate::effects::AnyEffect;
use crate::glide::Fade;
use crate::{Asset, EffectInfo, Engine, MAX_READOUTS, Role};

/// A tail is over below −100 dBFS.
const QUIET: f32 = 1e-5;
/// Half a cycle of the lowest note can be that quiet at any level.
const SHORTEST_REST: u32 = 2_400;

pub struct Voice {
    pub info: &'static EffectInfo,
    pub asset: Option<Asset>,
    /// Fades what the effect hears, so that no edge enters a delay line.
    pub feed: Fade,
    /// Fades what the slot gives.
    pub level: Fade,
    /// The same, but the voice lives on while it is shut.
    pub heard: Fade,
    slot: SlotIndex,
    effect: AnyEffect,
    settings: Settings,
    wiring: Wiring,
    region: Region,
    engine: Option<Box<dyn Engine>>,
    /// For how many frames the tail has been quiet, while something waits for it to end.
    rest: Option<u32>,
    step_was_loud: bool,
}

impl Voice {
    /// Starts `info` as `plan` says, at full level if `open`. Gives `None` if there is no memory.
    pub fn new(
        slot: SlotIndex,
        info: &'static EffectInfo,
        plan: &SlotPlan,
        settings: Settings,
        open: bool,
        resources: &mut Resources,
    ) -> Option<Self> {
        let region = resources.take_memory(slot, info.memory)?;
        let effect = AnyEffect::new(info, &settings);
        Some(Self {
            slot,
            region,
            engine: plan.asset.and_then(|_| resources.take_engine(slot)),
            info,
            asset: plan.asset,
            feed: Fade::new(open),
            level: Fade::new(open),
            heard: Fade::new(true),
            settings,
            wiring: Wiring::new(plan, settings.voicing, effect.lag()),
            effect,
            rest: None,
            step_was_loud: false,
        })
    }

    pub fn give_back(self, resources: &mut Resources) {
        resources.give_back_memory(self.slot, self.region);
        resources.retire_engine(self.engine);
    }

    /// As [`give_back`](Self::give_back), but its engine is reset for the slot's next voice.
    pub fn give_back_for_reuse(mut self, resources: &mut Resources) {
        if let Some(asset) = self.asset
            && let Some(engine) = self.engine.take()
        {
            resources.reuse_engine(self.slot, asset, engine);
        }
        self.give_back(resources);
    }

    /// Whether it has the effect and the engine that `plan` names.
    pub fn plays(&self, plan: &SlotPlan) -> bool {
        Some(self.info) == plan.effect && self.asset == plan.asset
    }

    /// Whether it is fading out for good, and so will free its memory.
    pub fn is_leaving(&self) -> bool {
        !self.level.is_opening()
    }

    /// Heads for `plan`. Returns false if this must be called again later.
    pub fn update(&mut self, plan: &SlotPlan, settings: Settings) -> bool {
        if settings != self.settings {
            self.effect.update(&settings);
            self.settings = settings;
        }
        self.wiring.update(plan)
    }

    /// Starts or stops listening for the end of the tail.
    pub fn await_rest(&mut self, listen: bool) {
        self.rest = listen.then(|| self.rest.unwrap_or(0));
    }

    pub fn has_rung_out(&self) -> bool {
        self.rest > Some(self.longest_gap() + SHORTEST_REST)
    }

    pub fn has_blown_up(&self) -> bool {
        self.wiring.has_blown_up()
    }

    pub fn longest_gap(&self) -> u32 {
        self.effect.longest_gap() + self.engine.as_ref().map_or(0, |engine| engine.tail())
    }

    pub fn latency(&self) -> u32 {
        self.engine.as_ref().map_or(0, |engine| engine.latency())
    }

    pub fn load(&self) -> Load {
        Load::of_effect(self.info, self.asset, self.settings.voicing)
    }

    pub fn routes(&self) -> [Route; 2] {
        self.wiring.routes()
    }

    pub fn readouts(&self) -> [f32; MAX_READOUTS] {
        self.effect.readouts()
    }

    /// Fills `output` with the slot's sound. `scratch` is overwritten.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        (width, memory): (Width, &mut Memory),
        sources: &Sources<'_>,
        (output, scratch): (&mut Block, &mut Block),
        mut alignment: Option<&mut Alignment>,
        span: Span,
    ) {
        if self.info.role == Role::TakeOver {
            copy::<S::Wide>(sources.get(Route::Input), output, span);
        } else {
            self.wiring.gather::<S::Wide>(sources, output, span);
            if let Some(alignment) = &mut alignment {
                alignment.delay(Path::Source(self.slot.get()), output, span);
            }
            self.wiring.admit::<S::Wide>(self.feed, output, span);
        }
        // A dry signal that waits needs its past at hand when the blend is next turned up.
        let is_aligned = alignment.is_some();
        self.wiring
            .keep_dry::<S::Wide>(output, scratch, is_aligned, span);
        if let Some(alignment) = alignment {
            alignment.delay(Path::Dry(self.slot.get()), scratch, span);
        }
        let lent = Lent {
            memory: memory.samples(&mut self.region),
            engine: self.engine.as_deref_mut().map(|engine| engine as _),
        };
        self.effect.process(width, output, span, lent);
        self.wiring.finish::<S>(scratch, output, span);
        if let Some(rest) = &mut self.rest {
            self.step_was_loud |=
                peak(&output.left[..span.len()], &output.right[..span.len()]) > QUIET;
            if span.ends_step() {
                *rest = if self.step_was_loud {
                    0
                } else {
                    rest.saturating_add(STEP as u32)
                };
                self.step_was_loud = false;
            }
        }
        fade::<S::Wide>(output, span, self.level);
        fade::<S::Wide>(output, span, self.heard);
        self.heard.advance(span);
        self.feed.advance(span);
        self.level.advance(span);
    }
}
