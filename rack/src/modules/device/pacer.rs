//! Holds messages until a pedal can take them, and merges moves of the same knob meanwhile.

use std::collections::VecDeque;

use stomprack_dsp::knob::Position;
use stomprack_sysex::pedal::{self as wire, Sender};
use vmidi::{Message, Queue};

use crate::{MAX_SYSEX, RATE};

const MOST_WAITING: usize = 4096;
/// A stock pedal loses commands that come faster than one in 20 ms.
const STOCK_FRAMES: u64 = RATE as u64 / 50;
/// Ten bits to a byte, at 31,250 baud.
const DIN_BYTES_PER_SECOND: u64 = 3125;

/// How long a MIDI cable takes to carry so many bytes.
pub fn frames_on_din(bytes: usize) -> u64 {
    (bytes as u64 * u64::from(RATE)).div_ceil(DIN_BYTES_PER_SECOND)
}

#[derive(Clone, Copy)]
enum Item {
    Knob {
        slot: u8,
        id: u8,
        value: Position,
    },
    /// The first message of the queue.
    Other,
}

pub struct Pacer {
    order: VecDeque<Item>,
    others: Queue<Box<[u8]>>,
    free_at: u64,
    pub is_stomprack: bool,
    pub is_usb: bool,
}

impl Pacer {
    pub fn new() -> Self {
        let others = Queue::new(vec![0; 2 * MAX_SYSEX].into());
        Self {
            order: VecDeque::with_capacity(MOST_WAITING),
            others,
            free_at: 0,
            is_stomprack: false,
            is_usb: false,
        }
    }

    /// Returns false if there is no room for `message`.
    pub fn push(&mut self, message: Message<'_>) -> bool {
        if let Message::SysEx(bytes) = message {
            match wire::decode(bytes) {
                Ok((_, wire::Message::SetParam { slot, id, value })) => {
                    return self.turn(slot, id, Position::from_wire(value));
                }
                Ok((_, wire::Message::SetParamFine { slot, id, value })) => {
                    return self.turn(slot, id, Position::from_fine(value));
                }
                _ => {}
            }
        }
        let fits = self.order.len() < MOST_WAITING && self.others.push(message);
        self.order.extend(fits.then_some(Item::Other));
        fits
    }

    /// A move never overtakes another kind of message, which might change what its knob means.
    pub fn turn(&mut self, slot: u8, id: u8, value: Position) -> bool {
        let (new, has_room) = (
            Item::Knob { slot, id, value },
            self.order.len() < MOST_WAITING,
        );
        let mut moves = self
            .order
            .iter_mut()
            .rev()
            .take_while(|item| matches!(item, Item::Knob { .. }));
        match moves.find(|item| matches!(**item, Item::Knob { slot: other, id: knob, .. } if (other, knob) == (slot, id))) {
            Some(old) => *old = new,
            None if has_room => self.order.push_back(new),
            None => return false,
        }
        true
    }

    /// Gives `send` what may leave at the frame `now`.
    pub fn release(&mut self, now: u64, mut send: impl FnMut(Message<'_>)) {
        let mut buffer = [0; 16];
        while now >= self.free_at
            && let Some(item) = self.order.pop_front()
        {
            let message = match item {
                Item::Other => self.others.pop(),
                Item::Knob { slot, id, value } => {
                    let command = match self.is_stomprack && !value.is_wire() {
                        true => wire::Message::SetParamFine {
                            slot,
                            id,
                            value: value.fine(),
                        },
                        false => wire::Message::SetParam {
                            slot,
                            id,
                            value: value.wire(),
                        },
                    };
                    command
                        .encode_into(Sender::EDITOR, &mut buffer)
                        .map(Message::SysEx)
                }
            };
            let Some(message) = message else { continue };
            let on_din = frames_on_din(message.bytes().len());
            let is_slow = !self.is_stomprack && matches!(message, Message::SysEx(_));
            self.free_at =
                now + (on_din * u64::from(!self.is_usb)).max(STOCK_FRAMES * u64::from(is_slow));
            send(message);
        }
    }
}
