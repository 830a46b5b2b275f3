//! The link to a pedal on the floor: finding it, settling whose patch to keep, and following it.
//!
//! The [`Pedal`] knows what to pass on and what to follow. This decides when it may.

mod throttle;

use std::time::{Duration, Instant};

use stomprack_link::Pace;
use stomprack_pedal::{Patch, Pedal, is_stomprack};
use stomprack_sysex::SliceSink;
use stomprack_sysex::pedal::{self as wire, Code, Message, Sender};
use stomprack_sysex::universal::{self, ALL_DEVICES};

use crate::feed::Fault;
use throttle::Throttle;

const ASK_EVERY: Duration = Duration::from_secs(1);
/// A pedal sends its status every 150 ms, so one that is quiet for this long has gone.
const LONGEST_QUIET: Duration = Duration::from_secs(3);

/// How far the link has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// None is wanted.
    #[default]
    Off,
    /// No pedal has sent its patch yet, or it has gone.
    Searching,
    /// The two patches differ. Nothing passes until the user has chosen one.
    Choosing,
    /// The user has chosen the pedal's, which is on its way.
    Pulling,
    /// The two follow each other.
    Following,
}

/// What to do with a message from a pedal.
pub struct Verdict {
    pub is_followed: bool,
    pub fault: Option<Fault>,
}

pub struct Link {
    stage: Stage,
    is_on_host: bool,
    is_stomprack: bool,
    throttle: Throttle,
    /// A change was lost, so the pedal needs the whole patch.
    is_behind: bool,
    /// The time that has been played. A port's pace goes by `started` instead, because a host may
    /// run blocks in bursts.
    clock: Duration,
    started: Instant,
    heard_at: Duration,
    ask_at: Duration,
}

impl Link {
    pub fn new() -> Self {
        Self {
            stage: Stage::Off,
            is_on_host: false,
            is_stomprack: false,
            throttle: Throttle::new(),
            is_behind: false,
            clock: Duration::ZERO,
            started: Instant::now(),
            heard_at: Duration::ZERO,
            ask_at: Duration::ZERO,
        }
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn is_on_host(&self) -> bool {
        self.stage != Stage::Off && self.is_on_host
    }

    pub fn is_stomprack(&self) -> bool {
        self.is_stomprack
    }

    pub fn start(&mut self, is_on_host: bool) {
        (self.stage, self.is_on_host) = (Stage::Searching, is_on_host);
        self.throttle.restart();
        self.search();
    }

    pub fn stop(&mut self) {
        self.search();
        self.stage = Stage::Off;
    }

    /// Starts afresh with whatever pedal answers, if a link is wanted.
    pub fn search(&mut self) {
        if self.stage != Stage::Off {
            self.stage = Stage::Searching;
        }
        self.throttle.clear();
        (self.is_stomprack, self.is_behind, self.ask_at) = (false, false, self.clock);
    }

    pub fn pull(&mut self) {
        if matches!(self.stage, Stage::Choosing | Stage::Following) {
            (self.stage, self.ask_at) = (Stage::Pulling, self.clock);
        }
    }

    pub fn push(&mut self) {
        if matches!(self.stage, Stage::Choosing | Stage::Following) {
            self.throttle.clear();
            (self.stage, self.is_behind) = (Stage::Following, true);
        }
    }

    /// Whether the whole patch must be offered now.
    pub fn take_need_for_patch(&mut self) -> bool {
        std::mem::take(&mut self.is_behind)
    }

    /// Takes what the plugin's pedal says, and returns whether it is the link's business.
    pub fn offer(&mut self, sysex: &[u8]) -> bool {
        let Some(code) = command_code(sysex).filter(|_| self.stage != Stage::Off) else {
            return false;
        };
        let is_wanted = self.stage == Stage::Following && !self.is_behind;
        if is_wanted && (self.is_stomprack || !code.is_extension()) && !self.throttle.push(sysex) {
            self.push();
        }
        true
    }

    /// Sends `message` to the linked pedal alone.
    pub fn tell(&mut self, message: &Message<'_>) {
        if (self.is_stomprack || !message.code().is_extension())
            && let Some(sysex) = message.encode_into(Sender::PLUGIN, &mut [0; 16])
        {
            self.throttle.push(sysex);
        }
    }

    /// Takes a SysEx for which [`is_from_pedal`] holds.
    pub fn hear(&mut self, sysex: &[u8], ours: &Pedal) -> Verdict {
        self.heard_at = self.clock;
        let mut fault = None;
        let message = wire::decode(sysex).map(|(_, message)| message);
        let is_own_kind = message.is_ok_and(|message| message.code().is_extension());
        if !self.is_stomprack && (is_own_kind || is_identity(sysex)) {
            (self.is_stomprack, self.ask_at) = (true, self.clock);
        }
        let is_alike = match message {
            Ok(Message::FullPatch { bundle }) => Some(is_alike(Patch::from_bundle(bundle), ours)),
            Ok(Message::PatchDump { patch }) if !self.is_stomprack => {
                let is_fresh = patch.slots == Patch::power_on().to_dump().slots;
                fault = (is_fresh && self.stage == Stage::Pulling).then_some(Fault::PowerOnPatch);
                let ours = ours.patch().to_dump();
                Some(patch.slots == ours.slots && patch.gains == ours.gains)
            }
            Ok(Message::Refused { text, .. }) => {
                fault = Some(Fault::PedalRefused(text));
                // Its patch is no longer ours.
                self.stage = match self.stage {
                    Stage::Following => Stage::Choosing,
                    other => other,
                };
                None
            }
            _ => None,
        };
        let was_following = self.stage == Stage::Following;
        let is_pulled = self.stage == Stage::Pulling && is_alike.is_some();
        self.stage = match (self.stage, is_alike) {
            (Stage::Searching | Stage::Choosing, Some(true)) => Stage::Following,
            (Stage::Searching, Some(false)) => Stage::Choosing,
            (Stage::Pulling, Some(_)) => Stage::Following,
            (stage, _) => stage,
        };
        Verdict {
            is_followed: was_following || is_pulled,
            fault,
        }
    }

    /// Lets `time` pass, and gives `send` what is due, with its delay from the start of that time.
    pub fn run(&mut self, time: Duration, mut send: impl FnMut(Duration, &[u8])) {
        if self.stage == Stage::Off {
            return;
        }
        if self.stage != Stage::Searching && self.clock > self.heard_at + LONGEST_QUIET {
            self.search();
        }
        let is_asking = matches!(self.stage, Stage::Searching | Stage::Pulling);
        if is_asking && self.clock >= self.ask_at && self.throttle.is_empty() {
            self.ask_at = self.clock + ASK_EVERY;
            self.ask();
        }
        let window = match (self.is_on_host, self.is_stomprack) {
            (true, _) => (self.clock, self.clock + time),
            (false, evens_out) => {
                let now = self.started.elapsed();
                (now, if evens_out { now + time } else { now })
            }
        };
        let pace = match self.is_stomprack {
            true => Pace::DIN,
            false => Pace::STOCK_PEDAL,
        };
        while self.throttle.pop(window, pace, &mut send) {}
        self.clock += time;
    }

    /// A Stomprack pedal answers in order, so it is known for one before its plain dump comes.
    fn ask(&mut self) {
        if self.is_stomprack {
            return self.tell(&Message::RequestFullPatch);
        }
        let room = &mut [0; 8];
        let mut sink = SliceSink::new(room);
        universal::Message::DeviceInquiry.encode(ALL_DEVICES, &mut sink);
        self.throttle.push(sink.finish().unwrap_or_default());
        self.tell(&Message::RequestPatch);
    }
}

/// Whether a pedal on the floor sent `sysex`.
pub fn is_from_pedal(sysex: &[u8]) -> bool {
    is_identity(sysex) || matches!(wire::header(sysex), Ok((Sender::DEVICE, _)))
}

fn is_identity(sysex: &[u8]) -> bool {
    universal::decode(sysex).is_ok_and(|(_, reply)| is_stomprack(&reply))
}

/// The code of a message that changes a pedal. The others answer someone's question.
fn command_code(sysex: &[u8]) -> Option<Code> {
    let (_, code) = wire::header(sysex).ok()?;
    let commands = [
        Code::LOAD_PATCH.number()..=Code::SET_GLOBAL_BYPASS.number(),
        Code::SET_PARAM_FINE.number()..=Code::SET_CV_MAP.number(),
        Code::SELECT_SNAPSHOT.number()..=Code::SET_SNAPSHOT.number(),
    ];
    let is_listed = commands.iter().any(|range| range.contains(&code.number()));
    (is_listed || matches!(code, Code::BUNDLE | Code::LOAD_FULL_PATCH)).then_some(code)
}

/// Whether `theirs` is our patch, but for the tempo and the places of files in the two libraries.
fn is_alike(mut theirs: Patch, ours: &Pedal) -> bool {
    for slot in &mut theirs.slots {
        slot.resolve(ours.catalogue());
    }
    theirs.tempo = ours.patch().tempo;
    theirs == *ours.patch()
}
