//! What surrounds an effect in its slot: the routes, the mono sums, the blend and the DC blocker.

use stomprack_simd::{Lanes, Simd};

use super::blocker::DcBlocker;
use super::{Route, SLOTS, SlotPlan};
use crate::Voicing;
use crate::block::{Block, STEP, Span};
use crate::effect::MAX_LAG;
use crate::glide::{Fade, Glide};
use crate::parts::math::between;

/// The signals that one slot can draw on.
pub struct Sources<'a> {
    /// Silence, the input, and then the outputs of the slots before this one.
    pub blocks: &'a [Block],
    /// Which of `blocks` each slot gave as its output. An empty slot only points to an earlier one.
    pub taps: &'a [usize; SLOTS],
}

impl Sources<'_> {
    pub const SILENCE: usize = 0;
    pub const INPUT: usize = 1;
    pub const FIRST_SLOT: usize = 2;

    #[inline(always)]
    pub fn get(&self, route: Route) -> &Block {
        &self.blocks[match route {
            Route::Input => Self::INPUT,
            Route::Slot(slot) => self.taps[slot.get()],
            Route::Silence => Self::SILENCE,
        }]
    }
}

pub struct Wiring {
    routes: [Route; 2],
    old_routes: [Route; 2],
    /// From the old routes to the new.
    rerouted: Fade,
    mono_in: Fade,
    mono_out: Fade,
    dry: Glide,
    wet: Glide,
    /// By how many frames the dry signal is delayed, and the last frames of each channel.
    lag: usize,
    recent: [[f32; MAX_LAG]; 2],
    blocker: DcBlocker,
}

impl Wiring {
    pub fn new(plan: &SlotPlan, voicing: Voicing, lag: usize) -> Self {
        Self {
            lag,
            recent: [[0.0; MAX_LAG]; 2],
            routes: plan.routes,
            old_routes: plan.routes,
            rerouted: Fade::new(true),
            mono_in: Fade::new(plan.mono_in),
            mono_out: Fade::new(plan.mono_out),
            dry: Glide::new(plan.dry),
            wet: Glide::new(plan.wet),
            blocker: DcBlocker::new(voicing),
        }
    }

    /// Heads for `plan`. Returns false if its routes must wait for an earlier crossfade to end.
    pub fn update(&mut self, plan: &SlotPlan) -> bool {
        self.mono_in.set(plan.mono_in);
        self.mono_out.set(plan.mono_out);
        self.dry.set(plan.dry);
        self.wet.set(plan.wet);
        if plan.routes != self.routes && self.rerouted.is_still() {
            (self.old_routes, self.routes) = (self.routes, plan.routes);
            self.rerouted = Fade::new(false);
            self.rerouted.set(true);
        }
        plan.routes == self.routes
    }

    pub fn routes(&self) -> [Route; 2] {
        self.routes
    }

    /// Fills `source` with what the routes give.
    #[inline(always)]
    pub fn gather<L: Lanes>(&self, sources: &Sources<'_>, source: &mut Block, span: Span) {
        let (left, right) = (
            &sources.get(self.routes[0]).left,
            &sources.get(self.routes[1]).right,
        );
        for frame in span.vectors::<L>() {
            source.store(frame, L::load(&left[frame..]), L::load(&right[frame..]));
        }
        if !self.rerouted.is_still() {
            let old_left = &sources.get(self.old_routes[0]).left;
            let old_right = &sources.get(self.old_routes[1]).right;
            for frame in span.vectors::<L>() {
                let (way, (left, right)) = (self.rerouted.at(frame), source.load::<L>(frame));
                let left = between(L::load(&old_left[frame..]), left, way);
                let right = between(L::load(&old_right[frame..]), right, way);
                source.store(frame, left, right);
            }
        }
    }

    /// Turns what was [gathered](Self::gather) into what the effect is to hear.
    #[inline(always)]
    pub fn admit<L: Lanes>(&self, feed: Fade, source: &mut Block, span: Span) {
        narrow::<L>(source, span, self.mono_in);
        fade::<L>(source, span, feed);
    }

    /// Fills `dry` with the source as [`finish`](Self::finish) needs it, if it does or `always`.
    #[inline(always)]
    pub fn keep_dry<L: Lanes>(
        &mut self,
        source: &Block,
        dry: &mut Block,
        always: bool,
        span: Span,
    ) {
        if self.lag > 0 {
            let channels = [&source.left, &source.right]
                .into_iter()
                .zip(dry.channels());
            for ((source, dry), recent) in channels.zip(&mut self.recent) {
                let mut joined = [0.0; MAX_LAG + STEP];
                joined[..MAX_LAG].copy_from_slice(recent);
                joined[MAX_LAG..].copy_from_slice(&source[..]);
                dry.copy_from_slice(&joined[MAX_LAG - self.lag..][..STEP]);
                recent.copy_from_slice(&joined[span.len()..][..MAX_LAG]);
            }
        } else if always || self.blends() {
            copy::<L>(source, dry, span);
        }
    }

    #[inline(always)]
    fn blends(&self) -> bool {
        let still = self.dry.is_still() && self.wet.is_still();
        !(still && self.dry.target() == 0.0 && self.wet.target() == 1.0)
    }

    /// Turns the effect's output, in `block`, into the slot's.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, source: &Block, block: &mut Block, span: Span) {
        narrow::<S::Wide>(block, span, self.mono_out);
        if self.blends() {
            let (dry, wet) = (self.dry, self.wet);
            for frame in span.vectors::<S::Wide>() {
                let (dry, wet) = (dry.at::<S::Wide>(frame), wet.at(frame));
                let (source, effect) =
                    (source.load::<S::Wide>(frame), block.load::<S::Wide>(frame));
                let left = effect.0.mul_add(wet, source.0 * dry);
                let right = effect.1.mul_add(wet, source.1 * dry);
                block.store(frame, left, right);
            }
        }
        self.blocker.process::<S>(block, span);
        self.rerouted.advance(span);
        self.mono_in.advance(span);
        self.mono_out.advance(span);
        self.dry.advance(span);
        self.wet.advance(span);
    }

    /// Whether the slot has given a NaN, or a level that no sound has. The blocker remembers either.
    pub fn has_blown_up(&self) -> bool {
        !self
            .blocker
            .last_outputs()
            .iter()
            .all(|last| last.abs() < 1e9)
    }
}

#[inline(always)]
pub fn copy<L: Lanes>(from: &Block, to: &mut Block, span: Span) {
    for frame in span.vectors::<L>() {
        let (left, right) = from.load::<L>(frame);
        to.store(frame, left, right);
    }
}

/// Multiplies `block` by `gain`.
#[inline(always)]
pub fn fade<L: Lanes>(block: &mut Block, span: Span, gain: Fade) {
    if !gain.is_open() {
        for frame in span.vectors::<L>() {
            let (gain, (left, right)) = (gain.at::<L>(frame), block.load::<L>(frame));
            block.store(frame, left * gain, right * gain);
        }
    }
}

/// Makes `block` mono as far as `mono` is open.
#[inline(always)]
fn narrow<L: Lanes>(block: &mut Block, span: Span, mono: Fade) {
    if mono.is_shut() {
        return;
    }
    for frame in span.vectors::<L>() {
        let (left, right) = block.load::<L>(frame);
        let middle = (left + right) * L::splat(0.5);
        if mono.is_open() {
            block.store(frame, middle, middle);
        } else {
            let way = mono.at(frame);
            block.store(
                frame,
                between(left, middle, way),
                between(right, middle, way),
            );
        }
    }
}
