//! Commands on their way to a pedal: sent at its pace, with the moves of one control merged.

use std::collections::VecDeque;
use std::time::Duration;

use stomprack_link::Pace;
use stomprack_sysex::pedal::{Code, Message, decode};
use vmidi::Queue;

const LONGEST_MOVE: usize = 16;

/// Which control a move is for: its kind, its slot and its knob.
type Key = (Code, u8, u8);

enum Entry {
    Move(Key, [u8; LONGEST_MOVE], usize),
    /// The next in the queue of others. No move is merged across one.
    Other,
}

pub struct Throttle {
    order: VecDeque<Entry>,
    others: Queue<Box<[u8]>>,
    free_at: Duration,
}

impl Throttle {
    pub fn new() -> Self {
        Self {
            order: VecDeque::with_capacity(256),
            others: Queue::new(vec![0; 16 << 10].into()),
            free_at: Duration::ZERO,
        }
    }

    /// Returns false if there is no room.
    pub fn push(&mut self, sysex: &[u8]) -> bool {
        let has_room = self.order.len() < self.order.capacity();
        let Some(key) = key_of(sysex).filter(|_| sysex.len() <= LONGEST_MOVE) else {
            let is_kept = has_room && self.others.push(vmidi::Message::SysEx(sysex));
            self.order.extend(is_kept.then_some(Entry::Other));
            return is_kept;
        };
        let mut bytes = [0; LONGEST_MOVE];
        bytes[..sysex.len()].copy_from_slice(sysex);
        let entry = Entry::Move(key, bytes, sysex.len());
        let newest_first = self.order.iter_mut().rev();
        let mut moves = newest_first.take_while(|old| matches!(old, Entry::Move(..)));
        match moves.find(|old| matches!(old, Entry::Move(known, ..) if *known == key)) {
            Some(old) => *old = entry,
            None if has_room => self.order.push_back(entry),
            None => return false,
        }
        true
    }

    /// Sends the next message if `pace` lets it start by `latest`, and says whether it did. `send`
    /// is told how long after `now` that is.
    pub fn pop(
        &mut self,
        (now, latest): (Duration, Duration),
        pace: Pace,
        send: impl FnOnce(Duration, &[u8]),
    ) -> bool {
        let start = self.free_at.max(now);
        let Some(entry) = self.order.pop_front_if(|_| start <= latest) else {
            return false;
        };
        let bytes = match &entry {
            Entry::Move(_, bytes, length) => &bytes[..*length],
            Entry::Other => match self.others.pop() {
                Some(vmidi::Message::SysEx(bytes)) => bytes,
                _ => return false,
            },
        };
        self.free_at = start + pace.time_for(bytes.len());
        send(start - now, bytes);
        true
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn clear(&mut self) {
        self.order.clear();
        self.others.clear();
    }

    /// Clears it, for use with another clock.
    pub fn restart(&mut self) {
        self.clear();
        self.free_at = Duration::ZERO;
    }
}

fn key_of(sysex: &[u8]) -> Option<Key> {
    let (_, message) = decode(sysex).ok()?;
    match message {
        Message::SetParam { slot, id, .. } | Message::SetParamFine { slot, id, .. } => {
            Some((Code::SET_PARAM, slot, id))
        }
        Message::SetMix { slot, .. } | Message::SetEnabled { slot, .. } => {
            Some((message.code(), slot, 0))
        }
        Message::SetInputGain { .. } | Message::SetOutputGain { .. } | Message::SetTempo { .. } => {
            Some((message.code(), 0, 0))
        }
        _ => None,
    }
}
