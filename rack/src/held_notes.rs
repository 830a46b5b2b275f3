//! Keeps track of notes, so that none hangs when its source goes away.

use vmidi::{Channel, Message, Short};

/// The notes that have started and not ended.
#[derive(Clone, Default)]
pub struct HeldNotes([u128; 16]);

impl HeldNotes {
    /// Takes note of a message.
    #[inline]
    pub fn follow(&mut self, message: Message<'_>) {
        match message {
            Message::Short(Short::NoteOn {
                channel,
                key,
                velocity: 1..,
            }) => self.0[usize::from(channel.index())] |= 1 << (key & 0x7F),
            Message::Short(
                Short::NoteOn { channel, key, .. } | Short::NoteOff { channel, key, .. },
            ) => {
                self.0[usize::from(channel.index())] &= !(1 << (key & 0x7F));
            }
            _ => {}
        }
    }

    /// Gives a Note Off for each, and forgets them.
    pub fn release(&mut self, mut each: impl FnMut(Short)) {
        for (index, keys) in (0..).zip(&mut self.0) {
            while *keys != 0 {
                each(Short::NoteOff {
                    channel: Channel::new(index),
                    key: keys.trailing_zeros() as u8,
                    velocity: 0,
                });
                *keys &= *keys - 1;
            }
        }
    }
}
