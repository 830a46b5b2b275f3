//! Where the pedal's messages go: an answer to the port that asked, and news to both.

use stomprack_pedal::{Event, Message, Outlet};
use stomprack_sysex::pedal::{self as wire, Code};

use super::saving::Unsaved;
use crate::queues::{Port, Receipt};
use crate::socket::Feed;

/// Lists and meters wait while a port has this much to send: a third of a second on DIN.
const BUSY_BYTES: usize = 1_024;

/// The ACK for one of these means that the change will outlast a power cut.
const LASTING: [Code; 6] = [
    Code::LOAD_FULL_PATCH,
    Code::SETUP,
    Code::STORE_PRESET,
    Code::RECALL_PRESET,
    Code::ERASE_PRESET,
    Code::WRITE_PRESET,
];

/// The parts of a list, which go out a step at a time after the request.
const LISTED: [Code; 5] = [
    Code::EFFECT_DISCOVERED,
    Code::EFFECT_META,
    Code::PRESET_ENTRY,
    Code::ASSET_ENTRY,
    Code::ACK,
];

/// More than the pedal lets wait.
const MOST_LISTS: usize = 16;

pub struct Router {
    departures: [Feed; 2],
    /// Where the last SysEx came from.
    asker: Port,
    is_answering: bool,
    /// Who asked for each list that the pedal has yet to finish, oldest first.
    list_askers: heapless::Deque<Port, MOST_LISTS>,
    pub unsaved: Unsaved,
}

impl Router {
    pub fn new(departures: [Feed; 2], revision: u32) -> Self {
        Self {
            departures,
            asker: 0,
            is_answering: false,
            list_askers: heapless::Deque::new(),
            unsaved: Unsaved::new(revision),
        }
    }

    /// Sends all that `work` says to `port` alone.
    pub fn answering(&mut self, port: Port, work: impl FnOnce(&mut Self)) {
        self.asker = port;
        self.is_answering = true;
        work(self);
        self.is_answering = false;
    }

    /// Keeps in step with the pedal, which has `waiting` lists to send. Call it after each SysEx,
    /// which may ask for one, and after each block, which may end one.
    pub fn follow_lists(&mut self, waiting: usize) {
        if waiting > self.list_askers.len() {
            _ = self.list_askers.push_back(self.asker);
        } else if waiting < self.list_askers.len() {
            self.list_askers.pop_front();
        }
    }

    /// The port that the next part of a list is for.
    fn list_port(&self) -> Port {
        self.list_askers.front().copied().unwrap_or(self.asker)
    }

    pub fn send_to(&mut self, port: Port, sysex: &[u8]) {
        self.departures[port].push(vmidi::Message::SysEx(sysex));
    }

    /// Keeps back an ACK that must wait for the flash, and says whether it did.
    fn withhold(&mut self, ack: &[u8]) -> bool {
        let Ok((_, Message::Ack { code, detail })) = wire::decode(ack) else {
            return false;
        };
        let port = self.asker;
        LASTING.contains(&code) && self.unsaved.promise(Receipt { port, code, detail })
    }
}

impl Outlet for Router {
    fn send(&mut self, _: usize, sysex: &[u8]) {
        let code = wire::header(sysex).ok().map(|(_, code)| code);
        if code == Some(Code::ACK) && self.withhold(sysex) {
            return;
        }
        if self.is_answering {
            return self.send_to(self.asker, sysex);
        }
        if code.is_some_and(|code| LISTED.contains(&code)) {
            return self.send_to(self.list_port(), sysex);
        }
        for port in 0..self.departures.len() {
            let is_busy = self.departures[port].backlog() > BUSY_BYTES;
            if !(is_busy && code == Some(Code::STATUS_UPDATE)) {
                self.send_to(port, sysex);
            }
        }
    }

    fn notify(&mut self, event: Event) {
        self.unsaved.note(event);
    }

    fn has_room(&self, _: usize) -> bool {
        let port = self.list_port();
        // A slow or deaf port must not hold up the other's list. Its queue has room for its own.
        let other_is_waiting = self.list_askers.iter().any(|asker| *asker != port);
        other_is_waiting || self.departures[port].backlog() <= BUSY_BYTES
    }
}
