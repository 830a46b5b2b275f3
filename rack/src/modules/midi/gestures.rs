//! The controllers, bends and pressures that a MIDI Player has moved, so that it can put them back.

use vmidi::{Channel, Message, Short};

use crate::controllers::{HOLD_2, NO_BEND, RESET_ALL_CONTROLLERS, SUSTAIN, is_down, reset_value};

/// What is away from its rest, on each channel.
#[derive(Default)]
pub struct Gestures([Moved; 16]);

#[derive(Clone, Copy)]
struct Moved {
    /// Only those that Reset All Controllers would move.
    controllers: [Option<u8>; 128],
    bend: Option<u16>,
    pressure: Option<u8>,
}

impl Default for Moved {
    fn default() -> Self {
        Self {
            controllers: [None; 128],
            bend: None,
            pressure: None,
        }
    }
}

impl Gestures {
    pub fn follow(&mut self, message: Message<'_>) {
        let Message::Short(short) = message else {
            return;
        };
        if let Some(channel) = short.channel() {
            self.0[usize::from(channel.index())].follow(short);
        }
    }

    /// Gives the messages that put all of it at rest. It is not forgotten.
    pub fn undo(&self, mut each: impl FnMut(Short)) {
        for (index, moved) in (0..).zip(&self.0) {
            moved.undo(Channel::new(index), &mut each);
        }
    }

    /// Gives the messages that move it back to where it was.
    pub fn redo(&self, mut each: impl FnMut(Short)) {
        for (index, moved) in (0..).zip(&self.0) {
            moved.redo(Channel::new(index), &mut each);
        }
    }
}

impl Moved {
    fn follow(&mut self, short: Short) {
        match short {
            Short::ControlChange {
                controller: RESET_ALL_CONTROLLERS,
                ..
            } => *self = Self::default(),
            Short::ControlChange {
                controller, value, ..
            } => {
                let is_moved = match controller {
                    // The lower values all mean up, and the pedal chooses its snapshots with them.
                    SUSTAIN..=HOLD_2 => is_down(value),
                    _ => reset_value(controller).is_some_and(|rest| value != rest),
                };
                self.controllers[usize::from(controller & 0x7F)] = is_moved.then_some(value);
            }
            Short::PitchBend { value, .. } => self.bend = (value != NO_BEND).then_some(value),
            Short::ChannelPressure { pressure, .. } => {
                self.pressure = (pressure > 0).then_some(pressure);
            }
            _ => {}
        }
    }

    /// Not every device knows Reset All Controllers, so what has one plain rest is sent by itself.
    fn undo(&self, channel: Channel, each: &mut impl FnMut(Short)) {
        let mut has_others = false;
        for (controller, _) in self.moved_controllers() {
            // Modulation, breath, foot, expression and the pedals.
            if matches!(controller, 1 | 2 | 4 | 11 | SUSTAIN..=HOLD_2) {
                each(control(
                    channel,
                    controller,
                    reset_value(controller).unwrap_or(0),
                ));
            } else {
                has_others = true;
            }
        }
        if self.bend.is_some() {
            each(Short::PitchBend {
                channel,
                value: NO_BEND,
            });
        }
        if self.pressure.is_some() {
            each(Short::ChannelPressure {
                channel,
                pressure: 0,
            });
        }
        // A device may give these any meaning, such as a pedal's knob, for which 0 is no rest.
        if has_others {
            each(control(channel, RESET_ALL_CONTROLLERS, 0));
        }
    }

    fn redo(&self, channel: Channel, each: &mut impl FnMut(Short)) {
        for (controller, value) in self.moved_controllers() {
            each(control(channel, controller, value));
        }
        if let Some(value) = self.bend {
            each(Short::PitchBend { channel, value });
        }
        if let Some(pressure) = self.pressure {
            each(Short::ChannelPressure { channel, pressure });
        }
    }

    fn moved_controllers(&self) -> impl Iterator<Item = (u8, u8)> {
        let all = (0..).zip(&self.controllers);
        all.filter_map(|(controller, value)| Some((controller, (*value)?)))
    }
}

fn control(channel: Channel, controller: u8, value: u8) -> Short {
    Short::ControlChange {
        channel,
        controller,
        value,
    }
}
