//! Where the pedal's messages and events go.

use std::ops::Range;

use stomprack_pedal::{Event, Origin, Outlet};

use crate::Param;
use crate::feed::{Fault, Feed};
use crate::link::Link;
use crate::reports::Reports;

/// Lists wait while a block has this many bytes, since hosts have small MIDI buffers.
const COMFORTABLE: usize = 16 << 10;

/// Messages with a label each, in fixed memory. Their bytes stay in place until it is cleared.
pub struct Tape<T> {
    bytes: Vec<u8>,
    entries: Vec<(T, Range<usize>)>,
}

impl<T: Copy> Tape<T> {
    pub fn new() -> Self {
        Self {
            bytes: Vec::with_capacity(128 << 10),
            entries: Vec::with_capacity(4_096),
        }
    }

    /// A message that does not fit is dropped.
    pub fn push(&mut self, label: T, message: &[u8]) {
        let place = self.bytes.len()..self.bytes.len() + message.len();
        if place.end <= self.bytes.capacity() && self.entries.len() < self.entries.capacity() {
            self.bytes.extend_from_slice(message);
            self.entries.push((label, place));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (T, &[u8])> {
        let entries = self.entries.iter();
        entries.map(|(label, place)| (*label, &self.bytes[place.clone()]))
    }

    pub fn is_crowded(&self) -> bool {
        self.bytes.len() >= COMFORTABLE
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.entries.clear();
    }
}

/// Which outputs a message is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum To {
    Both,
    Midi,
    Cable,
}

pub struct Outbox {
    /// With the frame at 48 kHz when each is due.
    pub said: Tape<(u64, To)>,
    /// The frame at 48 kHz where the current call to the pedal starts.
    pub now: u64,
    /// Whether the outputs are behind.
    pub is_busy: bool,
    pub link: Link,
    pub reports: Reports,
    pub feed: Option<Feed>,
    pub edits: u64,
    pub presets_have_changed: bool,
}

impl Outbox {
    pub fn new() -> Self {
        Self {
            said: Tape::new(),
            now: 0,
            is_busy: false,
            link: Link::new(),
            reports: Reports::default(),
            feed: None,
            edits: 0,
            presets_have_changed: false,
        }
    }

    pub fn fault(&mut self, fault: Fault) {
        if let Some(feed) = &mut self.feed {
            feed.fault(fault);
        }
    }
}

impl Outlet for Outbox {
    fn send(&mut self, frame: usize, sysex: &[u8]) {
        let is_the_links = self.link.offer(sysex) && self.link.is_on_host();
        let to = if is_the_links { To::Cable } else { To::Both };
        self.said.push((self.now + frame as u64, to), sysex);
        if let Some(feed) = &mut self.feed {
            feed.traffic(true, sysex);
        }
    }

    fn notify(&mut self, event: Event) {
        match event {
            Event::Moved(_, Origin::Cv) | Event::PatchChanged(Origin::Cv) => {}
            Event::Moved(control, _) => self.reports.note_played(Param::Pedal(control)),
            Event::PresetChanged(_) => {
                self.presets_have_changed = true;
                self.edits += 1;
            }
            Event::Refused(refusal) => self.fault(Fault::Refused(refusal)),
            Event::EngineFailed(slot) => self.fault(Fault::EngineFailed(slot)),
            _ => self.edits += 1,
        }
    }

    fn has_room(&self, _: usize) -> bool {
        !self.is_busy && !self.said.is_crowded()
    }
}
