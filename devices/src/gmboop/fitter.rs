//! Fits a stream of notes to what some instruments can play.

use stomprack_sysex::gmboop::{Capabilities, Kind};
use vmidi::{Channel, Short};

use super::Found;

const MAX_HELD: usize = 256;
const ALL_SOUND_OFF: u8 = 120;
const ALL_NOTES_OFF: u8 = 123;

/// How notes are fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fit {
    /// The instrument that plays everything. With `None` a message goes to the one on its own
    /// channel, or else to the first.
    pub channel: Option<Channel>,
    /// Whether a note that cannot be played is left out, rather than moved.
    pub drops: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Note {
    channel: Channel,
    key: u8,
}

#[derive(Clone, Copy, Debug)]
struct Held {
    asked: Note,
    played: Note,
}

/// Keeps to the instruments' notes, polyphony and controllers, and ends every note that it starts,
/// even if the instruments change meanwhile. It never allocates.
#[derive(Clone, Debug, Default)]
pub struct Fitter {
    instruments: heapless::Vec<Found, 16>,
    /// The oldest first.
    held: heapless::Vec<Held, MAX_HELD>,
}

impl Fitter {
    /// Sets the instruments. With none, nothing is limited.
    pub fn set_instruments(&mut self, instruments: &[Found]) {
        self.instruments = instruments.iter().take(16).cloned().collect();
    }

    /// Gives `send` what `message` becomes.
    pub fn fit(&mut self, message: Short, fit: Fit, send: &mut impl FnMut(Short)) {
        if message == Short::Reset {
            while self.end_first(|_| true, 0, send) {}
        }
        let Some(source) = message.channel() else {
            return send(message);
        };
        let wanted = fit.channel.unwrap_or(source);
        let mut instruments = self.instruments.iter();
        let own = instruments.find(|it| it.capabilities.channel == wanted.index());
        let found = own.or(self.instruments.first().filter(|_| fit.channel.is_none()));
        let channel = found.map_or(wanted, |it| Channel::new(it.capabilities.channel));
        let note = |channel, key| Note { channel, key };
        match message {
            Short::NoteOn {
                key,
                velocity: velocity @ 1..,
                ..
            } => {
                let limits = found.map(|it| &it.capabilities);
                let voices = limits.map_or(MAX_HELD, |it| it.polyphony.max(1).into());
                if let Some(fitted) = limits.map_or(Some(key), |it| playable(it, key, fit)) {
                    let (asked, played) = (note(source, key), note(channel, fitted));
                    self.start(Held { asked, played }, voices, send);
                    send(Short::NoteOn {
                        channel,
                        key: fitted,
                        velocity,
                    });
                }
            }
            Short::NoteOn { key, velocity, .. } | Short::NoteOff { key, velocity, .. } => {
                self.end_first(|held| held.asked == note(source, key), velocity, send);
            }
            Short::KeyPressure { key, pressure, .. } => {
                if let Some(held) = self.held.iter().find(|it| it.asked == note(source, key)) {
                    let Note { channel, key } = held.played;
                    send(Short::KeyPressure {
                        channel,
                        key,
                        pressure,
                    });
                }
            }
            Short::ControlChange {
                controller: ALL_SOUND_OFF | ALL_NOTES_OFF..,
                ..
            } => {
                // A home-made instrument may not know these, so each note is ended too.
                while self.end_first(|held| held.asked.channel == source, 0, send) {}
                send(message.on_channel(channel));
            }
            Short::ControlChange { controller, .. }
                if found.is_some_and(|it| !obeys(it, controller)) => {}
            _ => send(message.on_channel(channel)),
        }
    }

    /// Makes room for a note by ending others, the oldest first, and holds it.
    fn start(&mut self, new: Held, voices: usize, send: &mut impl FnMut(Short)) {
        while self.end_first(
            |it| it.asked == new.asked || it.played == new.played,
            0,
            send,
        ) {}
        let shares_voices = |held: &Held| held.played.channel == new.played.channel;
        while self.held.iter().filter(|it| shares_voices(it)).count() >= voices {
            self.end_first(shares_voices, 0, send);
        }
        while self.held.push(new).is_err() {
            self.end_first(|_| true, 0, send);
        }
    }

    fn end_first(
        &mut self,
        is_meant: impl Fn(&Held) -> bool,
        velocity: u8,
        send: &mut impl FnMut(Short),
    ) -> bool {
        let Some(index) = self.held.iter().position(is_meant) else {
            return false;
        };
        let Note { channel, key } = self.held.remove(index).played;
        send(Short::NoteOff {
            channel,
            key,
            velocity,
        });
        true
    }
}

/// The key itself, or else the nearest of its octaves, or else the nearest key.
/// Another drum is no stand-in for a missing one.
fn playable(limits: &Capabilities, key: u8, fit: Fit) -> Option<u8> {
    let can_play = |key: &u8| match limits.discrete {
        true => limits.notes.contains(key),
        false => (limits.lowest..=limits.highest).contains(key),
    };
    if can_play(&key) {
        return Some(key);
    }
    let may_move = !fit.drops && limits.kind != Kind::Drums;
    let keys = (0..128).filter(|it| may_move && can_play(it));
    keys.min_by_key(|it| (it % 12 != key % 12, it.abs_diff(key)))
}

fn obeys(found: &Found, controller: u8) -> bool {
    let selectors = found.strings.as_ref().filter(|it| it.selects_by_controller);
    !found.knows_controllers
        || controller >= ALL_SOUND_OFF
        || found.capabilities.controllers.contains(&controller)
        || selectors
            .is_some_and(|it| [it.string_controller, it.fret_controller].contains(&controller))
}
