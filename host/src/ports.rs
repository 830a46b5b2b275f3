//! The MIDI ports that modules name.

use stomprack_link::{Address, Bridge, Pace, Status};
use stomprack_rack::module::{Companion, Direction, Line, LossReporter, OpenLine, Ports};
use stomprack_rack::{HeldNotes, Severity};
use vmidi::Message;

pub struct System;

impl Ports for System {
    fn open(&self, name: &str, direction: Direction) -> OpenLine {
        let bridge = bridge(match direction {
            Direction::In => Address::input(name),
            Direction::Out => Address::output(name),
            Direction::Both => Address::both(name),
        });
        let watcher = Watcher {
            name: name.into(),
            status: bridge.status().clone(),
            is_away: false,
            drops: LossReporter::default(),
        };
        (Box::new(Bridged::new(bridge)), Box::new(watcher))
    }
}

/// A device that is there is connected before the first message. One that is not is waited for.
pub fn bridge(address: Address) -> Bridge {
    Bridge::open(address.clone(), Pace::NONE).unwrap_or_else(|_| Bridge::start(address, Pace::NONE))
}

/// A port that leaves no instrument droning when the rack stops, or its module is removed.
pub struct Bridged {
    bridge: Bridge,
    held: HeldNotes,
}

impl Bridged {
    pub fn new(bridge: Bridge) -> Self {
        let held = HeldNotes::default();
        Self { bridge, held }
    }
}

impl Line for Bridged {
    fn send(&mut self, message: Message<'_>) {
        self.held.follow(message);
        self.bridge.send(message);
    }

    fn receive(&mut self) -> Option<Message<'_>> {
        self.bridge.receive()
    }

    fn connections(&self) -> u32 {
        self.bridge.status().connections()
    }
}

impl Drop for Bridged {
    fn drop(&mut self) {
        // The bridge sends what is waiting before it ends.
        self.held
            .release(|release| _ = self.bridge.send(release.into()));
    }
}

struct Watcher {
    name: String,
    status: Status,
    is_away: bool,
    drops: LossReporter,
}

impl Watcher {
    fn tell_of_drops(&self, count: Option<u64>, tell: &mut dyn FnMut(Severity, String)) {
        if let Some(count) = count {
            let name = &self.name;
            let text = format!(
                "messages for {name:?} were damaged, too long or too many. Dropped: {count}"
            );
            tell(Severity::Warning, text);
        }
    }
}

impl Companion for Watcher {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        let error = self.status.error();
        let was_away = self.is_away;
        self.is_away = error.is_some();
        match error {
            Some(error) if !was_away => tell(Severity::Warning, format!("{error}; waiting for it")),
            None if was_away => tell(Severity::Recovery, format!("{:?} is connected", self.name)),
            _ => {}
        }

        let dropped = self.status.dropped().into();
        if was_away || self.is_away {
            // The user has been told why these were lost.
            self.drops.excuse(dropped);
        }
        let count = self.drops.poll(dropped);
        self.tell_of_drops(count, tell);
    }

    fn finish(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        self.poll(tell);
        let count = self.drops.flush(self.status.dropped().into());
        self.tell_of_drops(count, tell);
    }
}
