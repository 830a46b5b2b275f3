//! What the pedal says: answers, and the changes that others should follow.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt::Write;

use stomprack_dsp::graph::SlotIndex;
use stomprack_sysex::pedal::{self as wire, Bundle, Code, Explanation, Message, Sender};
use stomprack_sysex::{Error, SliceSink};

use super::{Pedal, Role};
use crate::{Event, Origin, Outlet, Patch, Refusal};

/// An amp's EFFECT_META with a full library is the longest message.
const LONGEST_MESSAGE: usize = 8_192;

/// One call into the pedal: where its messages go, when, and what caused it.
pub struct Turn<'a> {
    pub outlet: &'a mut dyn Outlet,
    pub origin: Origin,
    frame: usize,
}

impl<'a> Turn<'a> {
    pub fn new(outlet: &'a mut dyn Outlet, origin: Origin) -> Self {
        Self {
            outlet,
            origin,
            frame: 0,
        }
    }

    pub fn at(self, frame: usize) -> Self {
        Self { frame, ..self }
    }

    /// Runs `work` as if the front end itself had asked for it, so that its changes are told.
    pub fn as_local(&mut self, work: impl FnOnce(&mut Turn<'_>)) {
        work(&mut Turn::new(self.outlet, Origin::Local).at(self.frame));
    }

    /// Whether a SysEx caused it that expects an answer. A pedal's reports expect none.
    pub fn is_request(&self) -> bool {
        matches!(self.origin, Origin::SysEx(sender) if sender != Sender::DEVICE)
    }
}

/// The room in which messages are encoded.
pub struct Mouth {
    pub sender: Sender,
    message: Box<[u8]>,
    bundle: Box<[u8]>,
}

impl Mouth {
    pub fn new(sender: Sender) -> Self {
        Self {
            sender,
            message: vec![0; LONGEST_MESSAGE].into_boxed_slice(),
            bundle: vec![0; Bundle::MAX_BYTES].into_boxed_slice(),
        }
    }

    pub fn say(&mut self, message: &Message<'_>, turn: &mut Turn<'_>) {
        if let Some(bytes) = message.encode_into(self.sender, &mut self.message) {
            turn.outlet.send(turn.frame, bytes);
        }
    }

    /// Sends what `write` writes. Unless it is `urgent`, it is held back when the outlet is full,
    /// and then this returns false.
    pub fn write(
        &mut self,
        urgent: bool,
        turn: &mut Turn<'_>,
        write: impl FnOnce(&mut SliceSink<'_>),
    ) -> bool {
        let mut sink = SliceSink::new(&mut self.message);
        write(&mut sink);
        let Some(bytes) = sink.finish() else {
            return true;
        };
        let goes = urgent || turn.outlet.has_room(bytes.len());
        if goes {
            turn.outlet.send(turn.frame, bytes);
        }
        goes
    }

    /// Sends the message that `wrap` makes of the bundle that `fill` writes.
    pub fn say_bundle(
        &mut self,
        turn: &mut Turn<'_>,
        fill: impl FnOnce(&mut [u8]) -> Result<Bundle<'_>, Error>,
        wrap: impl FnOnce(Bundle<'_>) -> Message<'_>,
    ) {
        if let Ok(bundle) = fill(&mut self.bundle)
            && let Some(bytes) = wrap(bundle).encode_into(self.sender, &mut self.message)
        {
            turn.outlet.send(turn.frame, bytes);
        }
    }
}

/// What the plugin knows of the pedal that it follows.
#[derive(Default)]
pub struct Peer {
    pub is_stomprack: bool,
    /// A pedal answers SET_TYPE with a dump, by when the plugin may have moved on.
    answers_due: heapless::Deque<wire::Patch, 4>,
}

impl Peer {
    /// Whether a dump from the pedal says something that the plugin does not know better.
    pub fn has_news(&mut self, dump: &wire::Patch, ours: &Patch) -> bool {
        let is_alike = |other: &wire::Patch| other.slots == dump.slots && other.gains == dump.gains;
        let answered = self.answers_due.iter().position(is_alike);
        for _ in 0..answered.map_or(0, |place| place + 1) {
            self.answers_due.pop_front();
        }
        !self.is_stomprack && answered.is_none() && *dump != ours.to_dump()
    }
}

impl Pedal {
    /// Says whether the pedal that the plugin follows runs Stomprack. If so, the plugin follows its
    /// full patches and not its plain dumps, and leaves out the messages that only a stock pedal
    /// needs. An answer to a Device Inquiry sets this too, and so does any message of Stomprack's own.
    pub fn set_peer_is_stomprack(&mut self, is_stomprack: bool) {
        self.peer.is_stomprack = is_stomprack;
    }

    /// Sends the whole patch: as a command from the plugin, and as news from a device.
    pub fn announce(&mut self, outlet: &mut dyn Outlet) {
        self.report_patch(&mut Turn::new(outlet, Origin::Local));
    }

    /// A device tells of changes that no SysEx made. The plugin tells of all but its pedal's own.
    pub(super) fn tells(&self, turn: &Turn<'_>) -> bool {
        match (self.role, turn.origin) {
            // CV moves are gathered up, and told at a pace that a cable can carry.
            (_, Origin::Cv) => false,
            (Role::Plugin, origin) => origin != Origin::SysEx(Sender::DEVICE),
            (_, origin) => !matches!(origin, Origin::SysEx(_)),
        }
    }

    pub(super) fn report(&mut self, message: &Message<'_>, turn: &mut Turn<'_>) {
        if self.tells(turn) {
            self.mouth.say(message, turn);
        }
    }

    /// Tells of a command that has changed slot `index`.
    pub(super) fn report_slot(
        &mut self,
        index: SlotIndex,
        message: &Message<'_>,
        turn: &mut Turn<'_>,
    ) {
        if !self.tells(turn) {
            return;
        }
        match *message {
            Message::SetParam { id, .. } | Message::SetParamFine { id, .. } => {
                self.say_knob(index, id, turn)
            }
            Message::SetAsset { .. } => self.say_knob(index, 0, turn),
            Message::SetType { .. } if self.role == Role::Plugin => {
                if self.peer.answers_due.is_full() {
                    self.peer.answers_due.pop_front();
                }
                _ = self.peer.answers_due.push_back(self.patch.to_dump());
                self.mouth.say(message, turn);
            }
            _ => self.mouth.say(message, turn),
        }
    }

    /// Sends a knob's value in the stock form, and then what that form leaves out.
    pub(super) fn say_knob(&mut self, index: SlotIndex, id: u8, turn: &mut Turn<'_>) {
        let (slot, it) = (index.get() as u8, &self.patch.slots[index.get()]);
        let Some((_, position)) = it.pairs().find(|pair| pair.0 == id) else {
            return;
        };
        let (value, fine) = (position.wire(), position.fine());
        let asset = it.asset_command(index).filter(|_| id == 0);
        let exact = asset.or((!position.is_wire()).then_some(Message::SetParamFine {
            slot,
            id,
            value: fine,
        }));
        // Two libraries seldom have the same indices.
        let misleads = asset.is_some() && self.role != Role::Plugin;
        if exact.is_none() || !(self.peer.is_stomprack || misleads) {
            self.mouth.say(&Message::SetParam { slot, id, value }, turn);
        }
        if let Some(exact) = exact {
            self.mouth.say(&exact, turn);
        }
    }

    pub(super) fn report_patch(&mut self, turn: &mut Turn<'_>) {
        if self.role != Role::Plugin {
            self.say_full_patch(turn);
            return self.say_dump(turn);
        }
        let patch = &self.patch;
        if !self.peer.is_stomprack {
            self.mouth.say(
                &Message::LoadPatch {
                    patch: patch.to_dump(),
                },
                turn,
            );
        }
        if self.peer.is_stomprack || !patch.is_plain() {
            self.mouth.say_bundle(
                turn,
                |room| patch.to_bundle(room),
                |bundle| Message::LoadFullPatch { bundle },
            );
        }
    }

    pub(super) fn say_dump(&mut self, turn: &mut Turn<'_>) {
        let patch = self.patch.to_dump();
        self.mouth.say(&Message::PatchDump { patch }, turn);
    }

    pub(super) fn say_full_patch(&mut self, turn: &mut Turn<'_>) {
        let patch = &self.patch;
        self.mouth.say_bundle(
            turn,
            |room| patch.to_bundle(room),
            |bundle| Message::FullPatch { bundle },
        );
    }

    pub(super) fn acknowledge(&mut self, code: Code, detail: u32, turn: &mut Turn<'_>) {
        if turn.is_request() {
            self.mouth.say(&Message::Ack { code, detail }, turn);
        }
    }

    pub(super) fn refuse(&mut self, code: Code, refusal: Refusal, turn: &mut Turn<'_>) {
        turn.outlet.notify(Event::Refused(refusal));
        if turn.is_request() {
            let mut text = Explanation::EMPTY;
            // What does not fit is cut off.
            _ = write!(text, "{refusal}");
            let reason = refusal.reason();
            self.mouth
                .say(&Message::Refused { code, reason, text }, turn);
        }
    }
}
