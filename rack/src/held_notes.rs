//! Keeps track of notes, so that none hangs when its source goes away.

use vmidi::{Channel, Message, Short};

use crate::controllers::{HOLD_PEDALS, NO_BEND, RESET_ALL_CONTROLLERS, is_down};

/// The notes that have started and not ended, and the pedals and bends that act on them.
#[derive(Clone, Default)]
pub struct HeldNotes([HeldOnChannel; 16]);

#[derive(Clone, Copy, Default)]
struct HeldOnChannel {
    /// A bit for each key.
    keys: u128,
    pedals: [bool; HOLD_PEDALS.len()],
    is_bent: bool,
}

impl HeldNotes {
    /// Takes note of a message.
    #[inline]
    pub fn follow(&mut self, message: Message<'_>) {
        let Message::Short(short) = message else {
            return;
        };
        if let Some(channel) = short.channel() {
            self.0[usize::from(channel.index())].follow(short);
        }
    }

    /// Gives a Note Off for each note, lifts each pedal, centres each bend, and forgets them.
    pub fn release(&mut self, mut each: impl FnMut(Short)) {
        for (index, held) in (0..).zip(&mut self.0) {
            std::mem::take(held).release(Channel::new(index), &mut each);
        }
    }
}

impl HeldOnChannel {
    #[inline]
    fn follow(&mut self, short: Short) {
        match short {
            Short::NoteOn {
                key, velocity: 1.., ..
            } => self.keys |= 1 << (key & 0x7F),
            Short::NoteOn { key, .. } | Short::NoteOff { key, .. } => {
                self.keys &= !(1 << (key & 0x7F));
            }
            Short::ControlChange {
                controller: RESET_ALL_CONTROLLERS,
                ..
            } => {
                self.pedals.fill(false);
                self.is_bent = false;
            }
            Short::ControlChange {
                controller, value, ..
            } => {
                if let Some(index) = HOLD_PEDALS.iter().position(|pedal| *pedal == controller) {
                    self.pedals[index] = is_down(value);
                }
            }
            Short::PitchBend { value, .. } => self.is_bent = value != NO_BEND,
            _ => {}
        }
    }

    fn release(mut self, channel: Channel, each: &mut impl FnMut(Short)) {
        while self.keys != 0 {
            each(Short::NoteOff {
                channel,
                key: self.keys.trailing_zeros() as u8,
                velocity: 0,
            });
            self.keys &= self.keys - 1;
        }
        for (controller, is_down) in HOLD_PEDALS.into_iter().zip(self.pedals) {
            if is_down {
                each(Short::ControlChange {
                    channel,
                    controller,
                    value: 0,
                });
            }
        }
        if self.is_bent {
            each(Short::PitchBend {
                channel,
                value: NO_BEND,
            });
        }
    }
}
