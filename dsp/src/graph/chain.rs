//! One patch as it sounds: twelve slots between two gains.

use super::resources::Resources;
use super::slot::{Aim, Course, Slot};
use super::timing::{SlotStatus, Timing};
use super::voice::Voice;
use super::{Load, Plan, Route, SLOTS, SlotIndex};
use crate::Role;
use crate::effect::Settings;
use crate::glide::{Fade, Glide};

/// Which slots ring on after their patch is left.
pub type Ringing = [bool; SLOTS];

pub struct SlotChain {
    pub slots: [Slot; SLOTS],
    pub input_gain: Glide,
    pub output_gain: Glide,
    /// Fades the input.
    pub entry: Fade,
    /// Fades the output.
    pub exit: Fade,
    /// Shut while a tuner listens.
    pub unmuted: Fade,
    pub bypass: Fade,
    /// Open while a slot asks to ring on in bypass. Bypass then shuts the slots' input, not their output.
    pub trails: Fade,
}

impl SlotChain {
    /// Empty and silent.
    pub const IDLE: Self = Self {
        slots: [Slot::EMPTY; SLOTS],
        input_gain: Glide::new(1.0),
        output_gain: Glide::new(1.0),
        entry: Fade::new(false),
        exit: Fade::new(false),
        unmuted: Fade::new(true),
        bypass: Fade::new(false),
        trails: Fade::new(false),
    };

    /// Makes an idle chain play `plan`. It stays silent until its entry and exit are opened.
    pub fn start(&mut self, plan: &Plan, tempo: Option<f32>, resources: &mut Resources) {
        for (slot, aim) in self.slots.iter_mut().zip(aims(plan, tempo)) {
            slot.start(&aim, resources);
        }
        self.input_gain = Glide::new(plan.input_gain);
        self.output_gain = Glide::new(plan.output_gain);
        self.trails = Fade::new(plan.has_trails());
    }

    /// Takes the next step toward `plan`, while `beside` is being run elsewhere.
    pub fn follow(
        &mut self,
        plan: &Plan,
        tempo: Option<f32>,
        beside: Load,
        resources: &mut Resources,
    ) -> Course {
        self.input_gain.set(plan.input_gain);
        self.output_gain.set(plan.output_gain);
        self.trails.set(plan.has_trails());
        let only_trails = plan.has_trails() && self.bypass.is_opening();
        let mut course = Course::Arrived;
        for aim in aims(plan, tempo) {
            let (before, rest) = self.slots.split_at_mut(aim.index.get());
            let Some((slot, after)) = rest.split_first_mut() else {
                break;
            };
            let has_room = |more: Load| {
                let others = before.iter().chain(after.iter()).map(Slot::load);
                others
                    .fold(Load::CHAIN.plus(beside).plus(more), Load::plus)
                    .fits_pedal()
                    || !plan.load().fits_pedal()
            };
            course = course.max(slot.follow(&aim, resources, has_room));
            slot.hush(only_trails && !aim.plan.trails);
        }
        course
    }

    /// Its timing once it plays `plan`. A slot whose engine is on its way keeps the latency that it
    /// had `before`.
    pub fn timing(&self, plan: &Plan, resources: &Resources, before: &Timing) -> Timing {
        Timing::new(plan, |index| {
            let slot = &plan.slots[index.get()];
            let voice = self.voice(index);
            let voice = voice.filter(|voice| Some(voice.info) == slot.effect);
            let is_lacking = voice.is_none() && resources.is_lacking(index);
            let mut latency = 0;
            if let Some(asset) = slot.asset
                && !is_lacking
            {
                // An old model plays on until the new one is ready.
                let ready = resources.ready_latency(index, asset);
                let known = ready.or(voice.map(Voice::latency));
                latency = known.unwrap_or(before.slots[index.get()].latency);
            }
            SlotStatus {
                latency,
                is_lacking,
            }
        })
    }

    /// Ends the trails of the slots that `plan` has disabled.
    pub fn cut_trails(&mut self, plan: &Plan) {
        for (slot, plan) in self.slots.iter_mut().zip(&plan.slots) {
            if let (Some(voice), false) = (&mut slot.voice, plan.enabled) {
                voice.level.set(false);
            }
        }
    }

    /// The delays and reverbs, and the slots that they are heard through.
    pub fn tails(&self) -> Ringing {
        let (mut ringing, mut carries) = ([false; SLOTS], [false; SLOTS]);
        let mut running = false;
        for (index, slot) in self.slots.iter().enumerate() {
            if slot.loops() {
                carries[index] = running;
                continue;
            }
            if let Some(voice) = &slot.voice {
                let rings =
                    |route: &Route| matches!(route, Route::Slot(source) if carries[source.get()]);
                ringing[index] = voice.info.role == Role::Tail || voice.routes().iter().any(rings);
            }
            running = ringing[index] || running && !slot.through.is_shut();
            carries[index] = running;
        }
        ringing.map(|rings| rings && running)
    }

    /// What the slots in `chosen` take of the pedal.
    pub fn load(&self, chosen: Ringing) -> Load {
        let slots = self.slots.iter().zip(chosen).filter(|(_, chosen)| *chosen);
        slots
            .map(|(slot, _)| slot.load())
            .fold(Load::CHAIN, Load::plus)
    }

    /// Fades out the input, and every slot but those in `ringing`.
    pub fn leave(&mut self, ringing: Ringing) {
        self.entry.set(false);
        if !ringing.contains(&true) {
            return self.exit.set(false);
        }
        for (slot, rings) in self.slots.iter_mut().zip(ringing) {
            if slot.loops() {
                slot.through.set(true);
            }
            match &mut slot.voice {
                Some(voice) if rings => voice.await_rest(true),
                Some(voice) => voice.level.set(false),
                None => {}
            }
        }
    }

    /// Lets go of whatever has fallen silent since [`leave`](Self::leave).
    pub fn wind_down(&mut self, resources: &mut Resources) {
        for slot in &mut self.slots {
            if self.exit.is_shut() {
                slot.clear(resources);
            } else {
                slot.drop_if_done(resources);
            }
        }
        if self.voices().all(Voice::has_rung_out) {
            self.exit.set(false);
        }
    }

    /// Becomes idle at once. Its engines and its memory are held for the next start.
    pub fn reset(&mut self, resources: &mut Resources) {
        for slot in &mut self.slots {
            if let Some(voice) = slot.voice.take() {
                voice.give_back_for_reuse(resources);
            }
        }
        *self = Self::IDLE;
    }

    /// Drops every voice whose state is spoilt. Returns whether there was one.
    pub fn drop_blown_up(&mut self, resources: &mut Resources) -> bool {
        if self.is_silent() {
            return false;
        }
        let mut found = false;
        for slot in &mut self.slots {
            if slot.voice.as_ref().is_some_and(Voice::has_blown_up) {
                slot.clear(resources);
                found = true;
            }
        }
        found
    }

    /// Whether it is not played at all.
    #[inline(always)]
    pub fn is_silent(&self) -> bool {
        self.exit.is_shut() && self.entry.is_shut()
    }

    pub fn voice(&self, slot: SlotIndex) -> Option<&Voice> {
        self.slots[slot.get()].voice.as_ref()
    }

    pub fn voices(&self) -> impl Iterator<Item = &Voice> {
        self.slots.iter().filter_map(|slot| slot.voice.as_ref())
    }
}

fn aims(plan: &Plan, tempo: Option<f32>) -> impl Iterator<Item = Aim<'_>> {
    SlotIndex::all()
        .zip(&plan.slots)
        .map(move |(index, slot)| Aim {
            index,
            plan: slot,
            settings: Settings {
                knobs: slot.knobs,
                voicing: plan.voicing,
                tempo,
            },
        })
}
