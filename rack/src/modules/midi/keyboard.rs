//! Which one note sounds, by MIDI 1.0's rules for keys, pedals and the channel mode messages.

use vmidi::Channel;

#[derive(Clone, Copy, PartialEq)]
struct Key {
    channel: Channel,
    number: u8,
}

/// The keys and pedals of a keyboard with one voice. Only [`new`](Self::new) allocates.
pub struct Keyboard {
    /// The keys that are down, oldest first. Each is there once, so it never outgrows its room.
    down: Vec<Key>,
    /// The newest of those that were down when the sostenuto pedal went down.
    caught: Option<Key>,
    /// For each channel. A pedal acts on all, so that a foot controller may have its own channel.
    is_sostenuto_down: [bool; 16],
    is_sustain_down: [bool; 16],
    sounding: Option<Key>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self {
            down: Vec::with_capacity(16 * 128),
            caught: None,
            is_sostenuto_down: [false; 16],
            is_sustain_down: [false; 16],
            sounding: None,
        }
    }

    /// The number of the key that sounds.
    pub fn sounding(&self) -> Option<u8> {
        self.sounding.map(|key| key.number)
    }

    pub fn press(&mut self, channel: Channel, number: u8) {
        let key = Key { channel, number };
        self.down.retain(|down| *down != key);
        self.down.push(key);
        self.choose();
    }

    pub fn release(&mut self, channel: Channel, number: u8) {
        self.down.retain(|down| *down != Key { channel, number });
        self.choose();
    }

    /// All Notes Off lifts a channel's keys, and leaves the pedals to hold what they hold.
    pub fn release_all(&mut self, channel: Channel) {
        self.down.retain(|down| down.channel != channel);
        self.choose();
    }

    /// All Sound Off ends a channel's notes whatever the pedals do. They stay down for later notes.
    pub fn silence(&mut self, channel: Channel) {
        self.caught.take_if(|key| key.channel == channel);
        self.sounding.take_if(|key| key.channel == channel);
        self.release_all(channel);
    }

    pub fn set_sustain(&mut self, channel: Channel, is_down: bool) {
        self.is_sustain_down[usize::from(channel.index())] = is_down;
        self.choose();
    }

    pub fn set_sostenuto(&mut self, channel: Channel, is_down: bool) {
        let was_any_down = self.is_sostenuto_down.contains(&true);
        self.is_sostenuto_down[usize::from(channel.index())] = is_down;
        // A continuous pedal sends many values on its way down, and only the first catches.
        if self.is_sostenuto_down.contains(&true) != was_any_down {
            self.caught = self.down.last().copied().filter(|_| is_down);
        }
        self.choose();
    }

    /// Lifts every key and both pedals.
    pub fn reset(&mut self) {
        self.down.clear();
        self.caught = None;
        self.is_sostenuto_down.fill(false);
        self.is_sustain_down.fill(false);
        self.choose();
    }

    fn choose(&mut self) {
        let sustained = self
            .sounding
            .filter(|_| self.is_sustain_down.contains(&true));
        self.sounding = self.down.last().copied().or(sustained).or(self.caught);
    }
}
