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
pub struct CallContext<'a> {
    pub outlet: &'a mut dyn Outlet,
    pub origin: Origin,
    frame: usize,
}

impl<'a> CallContext<'a> {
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
    pub fn as_local(&mut self, work: impl FnOnce(&mut CallContext<'_>)) {
        work(&mut CallContext::new(self.outlet, Origin::Local).at(self.frame));
    }

    /// Whether a SysEx caused it that expects an answer. A pedal's reports expect none.
    pub fn is_request(&self) -> bool {
        matches!(self.origin, Origin::SysEx(sender) if sender != Sender::DEVICE)
    }
}

/// The room in which messages are encoded.
pub struct MessageEncoder {
    pub sender: Sender,
    message: Box<[u8]>,
    bundle: Box<[u8]>,
}

impl MessageEncoder {
    pub fn new(sender: Sender) -> Self {
        Self {
            sender,
            message: vec![0; LONGEST_MESSAGE].into_boxed_slice(),
            bundle: vec![0; Bundle::MAX_BYTES].into_boxed_slice(),
        }
    }

    pub fn say(&mut self, message: &Message<'_>, call: &mut CallContext<'_>) {
        if let Some(bytes) = message.encode_into(self.sender, &mut self.message) {
            call.outlet.send(call.frame, bytes);
        }
    }

    /// Sends what `write` writes. Unless it is `urgent`, it is held back when the outlet is full,
    /// and then this returns false.
    pub fn write(
        &mut self,
        urgent: bool,
        call: &mut CallContext<'_>,
        write: impl FnOnce(&mut SliceSink<'_>),
    ) -> bool {
        let mut sink = SliceSink::new(&mut self.message);
        write(&mut sink);
        let Some(bytes) = sink.finish() else {
            return true;
        };
        let goes = urgent || call.outlet.has_room(bytes.len());
        if goes {
            call.outlet.send(call.frame, bytes);
        }
        goes
    }

    /// Sends the message that `wrap` makes of the bundle that `fill` writes.
    pub fn say_bundle(
        &mut self,
        call: &mut CallContext<'_>,
        fill: impl FnOnce(&mut [u8]) -> Result<Bundle<'_>, Error>,
        wrap: impl FnOnce(Bundle<'_>) -> Message<'_>,
    ) {
        if let Ok(bundle) = fill(&mut self.bundle)
            && let Some(bytes) = wrap(bundle).encode_into(self.sender, &mut self.message)
        {
            call.outlet.send(call.frame, bytes);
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
        self.report_patch(&mut CallContext::new(outlet, Origin::Local));
    }

    /// A device tells of changes that no SysEx made. The plugin tells of all but its pedal's own.
    pub(super) fn tells(&self, call: &CallContext<'_>) -> bool {
        match (self.role, call.origin) {
            // CV moves are gathered up, and told at a pace that a cable can carry.
            (_, Origin::Cv) => false,
            (Role::Plugin, origin) => origin != Origin::SysEx(Sender::DEVICE),
            (_, origin) => !matches!(origin, Origin::SysEx(_)),
        }
    }

    pub(super) fn report(&mut self, message: &Message<'_>, call: &mut CallContext<'_>) {
        if self.tells(call) {
            self.encoder.say(message, call);
        }
    }

    /// Tells of a command that has changed slot `index`.
    pub(super) fn report_slot(
        &mut self,
        index: SlotIndex,
        message: &Message<'_>,
        call: &mut CallContext<'_>,
    ) {
        if !self.tells(call) {
            return;
        }
        match *message {
            Message::SetParam { id, .. } | Message::SetParamFine { id, .. } => {
                self.say_knob(index, id, call)
            }
            Message::SetAsset { .. } => self.say_knob(index, 0, call),
            Message::SetType { .. } if self.role == Role::Plugin => {
                if self.peer.answers_due.is_full() {
                    self.peer.answers_due.pop_front();
                }
                _ = self.peer.answers_due.push_back(self.patch.to_dump());
                self.encoder.say(message, call);
            }
            _ => self.encoder.say(message, call),
        }
    }

    /// Sends a knob's value in the stock form, and then what that form leaves out.
    pub(super) fn say_knob(&mut self, index: SlotIndex, id: u8, call: &mut CallContext<'_>) {
        let slot = index.get() as u8;
        let content = &self.patch.slots[index.get()];
        let Some((_, position)) = content.pairs().find(|(other, _)| *other == id) else {
            return;
        };
        let (value, fine) = (position.wire(), position.fine());
        let asset = content.asset_command(index).filter(|_| id == 0);
        let exact = asset.or((!position.is_wire()).then_some(Message::SetParamFine {
            slot,
            id,
            value: fine,
        }));
        // Two libraries seldom have the same indices.
        let misleads = asset.is_some() && self.role != Role::Plugin;
        if exact.is_none() || !(self.peer.is_stomprack || misleads) {
            self.encoder
                .say(&Message::SetParam { slot, id, value }, call);
        }
        if let Some(exact) = exact {
            self.encoder.say(&exact, call);
        }
    }

    pub(super) fn report_patch(&mut self, call: &mut CallContext<'_>) {
        if self.role != Role::Plugin {
            self.say_full_patch(call);
            return self.say_dump(call);
        }
        let patch = &self.patch;
        if !self.peer.is_stomprack {
            self.encoder.say(
                &Message::LoadPatch {
                    patch: patch.to_dump(),
                },
                call,
            );
        }
        if self.peer.is_stomprack || !patch.is_plain() {
            self.encoder.say_bundle(
                call,
                |room| patch.to_bundle(room),
                |bundle| Message::LoadFullPatch { bundle },
            );
        }
    }

    pub(super) fn say_dump(&mut self, call: &mut CallContext<'_>) {
        let patch = self.patch.to_dump();
        self.encoder.say(&Message::PatchDump { patch }, call);
    }

    pub(super) fn say_full_patch(&mut self, call: &mut CallContext<'_>) {
        let patch = &self.patch;
        self.encoder.say_bundle(
            call,
            |room| patch.to_bundle(room),
            |bundle| Message::FullPatch { bundle },
        );
    }

    pub(super) fn acknowledge(&mut self, code: Code, detail: u32, call: &mut CallContext<'_>) {
        if call.is_request() {
            self.encoder.say(&Message::Ack { code, detail }, call);
        }
    }

    pub(super) fn refuse(&mut self, code: Code, refusal: Refusal, call: &mut CallContext<'_>) {
        call.outlet.notify(Event::Refused(refusal));
        if call.is_request() {
            let mut text = Explanation::EMPTY;
            // What does not fit is cut off.
            _ = write!(text, "{refusal}");
            let reason = refusal.reason();
            self.encoder
                .say(&Message::Refused { code, reason, text }, call);
        }
    }
}
