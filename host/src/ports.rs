//! The MIDI ports that modules name.

use stomprack_link::{Address, Bridge, Pace, Status};
use stomprack_rack::Severity;
use stomprack_rack::module::{Companion, Direction, Line, OpenLine, Ports};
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
            dropped_while_away: 0,
            has_told_of_drops: false,
        };
        (Box::new(Bridged(bridge)), Box::new(watcher))
    }
}

/// A device that is there is connected before the first message. One that is not is waited for.
pub fn bridge(address: Address) -> Bridge {
    Bridge::open(address.clone(), Pace::NONE).unwrap_or_else(|_| Bridge::start(address, Pace::NONE))
}

struct Bridged(Bridge);

impl Line for Bridged {
    fn send(&mut self, message: Message<'_>) {
        self.0.send(message);
    }

    fn receive(&mut self) -> Option<Message<'_>> {
        self.0.receive()
    }

    fn connections(&self) -> u32 {
        self.0.status().connections()
    }
}

struct Watcher {
    name: String,
    status: Status,
    is_away: bool,
    /// The count when the device was last seen to be away, which explains those.
    dropped_while_away: u32,
    has_told_of_drops: bool,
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

        let dropped = self.status.dropped();
        if was_away || self.is_away {
            self.dropped_while_away = dropped;
            self.has_told_of_drops = false;
        } else if dropped > self.dropped_while_away && !self.has_told_of_drops {
            self.has_told_of_drops = true;
            let name = &self.name;
            let text = format!(
                "messages for {name:?} were damaged, too long or too many, and were dropped"
            );
            tell(Severity::Warning, text);
        }
    }
}
