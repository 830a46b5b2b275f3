//! How one slot gets from what it plays to what it is asked to play, without a click.
//!
//! Its output is its voice plus as much of the running signal as `through` lets by. An old voice
//! fades out before a new one fades in, so a slot never runs two.

use super::order::Progress;
use super::resources::Resources;
use super::voice::Voice;
use super::{Load, SlotIndex, SlotPlan};
use crate::Role;
use crate::effect::Settings;
use crate::glide::Fade;

pub struct Slot {
    pub voice: Option<Voice>,
    pub through: Fade,
}

/// What a slot is asked to play.
pub struct Aim<'a> {
    pub index: SlotIndex,
    pub plan: &'a SlotPlan,
    pub settings: Settings,
}

/// Whether a slot needs more attention.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Course {
    Arrived,
    UnderWay,
    /// Its effect cannot start until some other gives up processor time or memory.
    NeedsRoom,
}

impl Slot {
    pub const EMPTY: Self = Self {
        voice: None,
        through: Fade::new(true),
    };

    /// Plays `aim` from the next frame, with no fade of its own.
    pub fn start(&mut self, aim: &Aim<'_>, resources: &mut Resources) {
        let progress = resources.order(aim.index, Some(aim.plan));
        let playing = aim.plan.playing();
        if let (Some(info), Progress::Ready) = (playing, progress) {
            self.voice = Voice::new(aim.index, info, aim.plan, aim.settings, true, resources);
        }
        // Until an amp comes, the raw guitar would be a burst of the wrong sound.
        let awaits_engine =
            playing.is_some() && aim.plan.asset.is_some() && progress == Progress::Waiting;
        self.through = Fade::new(self.voice.is_none() && !awaits_engine);
    }

    /// Takes the next step toward `aim`. `has_room` says whether a further load can be run now.
    pub fn follow(
        &mut self,
        aim: &Aim<'_>,
        resources: &mut Resources,
        has_room: impl Fn(Load) -> bool,
    ) -> Course {
        self.drop_if_done(resources);
        let needed = match &self.voice {
            Some(voice) if voice.plays(aim.plan) => None,
            _ => Some(aim.plan),
        };
        let progress = resources.order(aim.index, needed);
        if self.voice.is_none() {
            match (aim.plan.playing(), progress) {
                (Some(_), Progress::Waiting) => return Course::UnderWay,
                (Some(info), Progress::Ready) => {
                    if has_room(aim.plan.load(aim.settings.voicing)) {
                        self.voice =
                            Voice::new(aim.index, info, aim.plan, aim.settings, false, resources);
                    }
                    if self.voice.is_none() {
                        self.through.set(true);
                        return Course::NeedsRoom;
                    }
                }
                _ => self.through.set(true),
            }
        }
        match &mut self.voice {
            Some(voice) => steer(voice, &mut self.through, aim, progress),
            None => Course::Arrived,
        }
    }

    /// Passes the running signal in place of an effect that can sound with no input, or stops that.
    pub fn hush(&mut self, hushed: bool) {
        if let Some(voice) = &mut self.voice {
            let hushed = hushed && matches!(voice.info.role, Role::Tail | Role::Loop);
            voice.heard.set(!hushed);
            if hushed {
                self.through.set(true);
            }
        }
    }

    pub fn loops(&self) -> bool {
        self.voice
            .as_ref()
            .is_some_and(|voice| voice.info.role == Role::Loop)
    }

    /// Drops a voice that has faded out.
    pub fn drop_if_done(&mut self, resources: &mut Resources) {
        if self
            .voice
            .as_ref()
            .is_some_and(|voice| voice.level.is_shut())
        {
            self.clear(resources);
        }
    }

    pub fn clear(&mut self, resources: &mut Resources) {
        if let Some(voice) = self.voice.take() {
            voice.give_back(resources);
        }
    }

    pub fn load(&self) -> Load {
        self.voice.as_ref().map(Voice::load).unwrap_or_default()
    }
}

/// Sets the fades of a slot that has a voice.
fn steer(voice: &mut Voice, through: &mut Fade, aim: &Aim<'_>, progress: Progress) -> Course {
    let plan = aim.plan;
    let same_effect = Some(voice.info) == plan.effect;
    // The old model plays on until the new one is ready.
    let stays = same_effect && (voice.asset == plan.asset || progress != Progress::Ready);
    let updated = !same_effect || voice.update(plan, aim.settings);
    let plays = stays && plan.enabled;
    let trails = stays && !plays && plan.trails && voice.info.role == Role::Tail;
    voice.await_rest(trails);
    voice.feed.set(plays);
    voice.level.set(plays || trails && !voice.has_rung_out());
    // Between two amps, the raw guitar would be a burst of the wrong sound.
    let swaps_engine = same_effect && plan.enabled && plan.asset.is_some();
    through.set(!plays && !swaps_engine);
    if plays && updated {
        Course::Arrived
    } else {
        Course::UnderWay
    }
}
