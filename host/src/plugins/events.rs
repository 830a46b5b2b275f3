//! One step's events to and from a plugin, in fixed memory.
#![allow(
    unsafe_code,
    reason = "a SysEx event holds only a pointer to its bytes"
)]

use std::ops::Range;

use clack_extensions::note_ports::NoteDialects;
use clack_host::events::Match;
use clack_host::events::event_types::{
    MidiEvent, MidiSysExEvent, NoteOffEvent, NoteOnEvent, ParamValueEvent,
};
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use stomprack_rack::MAX_SYSEX;
use vmidi::{Channel, Message, Short};

const MOST_EVENTS: usize = 2048;

/// Bytes that stay where they are until it is cleared.
struct Arena(Vec<u8>);

impl Arena {
    fn new() -> Self {
        Self(Vec::with_capacity(2 * MAX_SYSEX))
    }

    fn add(&mut self, bytes: &[u8]) -> Option<Range<usize>> {
        let range = self.0.len()..self.0.len() + bytes.len();
        (range.end <= self.0.capacity()).then(|| self.0.extend_from_slice(bytes))?;
        Some(range)
    }
}

pub struct Inbox {
    events: EventBuffer,
    sysex: Arena,
    dialects: NoteDialects,
}

impl Inbox {
    pub fn new(dialects: NoteDialects) -> Self {
        Self {
            events: EventBuffer::with_capacity(MOST_EVENTS),
            sysex: Arena::new(),
            dialects,
        }
    }

    pub fn as_input(&self) -> InputEvents<'_> {
        self.events.as_input()
    }

    pub fn clear(&mut self) {
        self.events.clear();
        self.sysex.0.clear();
    }

    fn push(&mut self, event: &impl AsRef<UnknownEvent>) -> Option<()> {
        ((self.events.len() as usize) < MOST_EVENTS).then(|| self.events.push(event))
    }

    /// Sets a parameter at the start of the step. `None` if there is no room.
    pub fn set(&mut self, id: u32, value: f64) -> Option<()> {
        self.push(&ParamValueEvent::new(
            0,
            ClapId::new(id),
            Pckn::match_all(),
            value,
        ))
    }

    /// Adds `message`, if the plugin takes its kind. `None` if there is no room.
    pub fn add(&mut self, time: u32, message: Message<'_>) -> Option<()> {
        let note = |channel: Channel, key: u8| {
            Pckn::new(
                0_u16,
                u16::from(channel.index()),
                u16::from(key),
                Match::All,
            )
        };
        let takes_midi = self
            .dialects
            .intersects(NoteDialects::MIDI | NoteDialects::MIDI_MPE);
        match message {
            Message::Short(short) if takes_midi => {
                self.push(&MidiEvent::new(time, 0, short.to_array()))
            }
            Message::SysEx(bytes) if takes_midi => {
                let range = self.sysex.add(bytes)?;
                // SAFETY: the arena never grows, and is cleared only with the events.
                self.push(&unsafe { MidiSysExEvent::new(time, 0, &self.sysex.0[range]) })
            }
            _ if !self.dialects.contains(NoteDialects::CLAP) => Some(()),
            Message::Short(Short::NoteOn {
                channel,
                key,
                velocity: velocity @ 1..,
            }) => self.push(&NoteOnEvent::new(
                time,
                note(channel, key),
                f64::from(velocity) / 127.0,
            )),
            Message::Short(
                Short::NoteOn {
                    channel,
                    key,
                    velocity,
                }
                | Short::NoteOff {
                    channel,
                    key,
                    velocity,
                },
            ) => self.push(&NoteOffEvent::new(
                time,
                note(channel, key),
                f64::from(velocity) / 127.0,
            )),
            _ => Some(()),
        }
    }
}

pub struct Outbox {
    messages: Vec<(usize, Range<usize>)>,
    bytes: Arena,
    next: usize,
}

impl Outbox {
    pub fn new() -> Self {
        Self {
            messages: Vec::with_capacity(MOST_EVENTS),
            bytes: Arena::new(),
            next: 0,
        }
    }

    pub fn clear(&mut self) {
        self.messages.clear();
        self.bytes.0.clear();
        self.next = 0;
    }

    /// The next message and its frame, if that is before `end`.
    pub fn pop_before(&mut self, end: usize) -> Option<(usize, Message<'_>)> {
        let (time, range) = self
            .messages
            .get(self.next)
            .filter(|(time, _)| *time < end)?
            .clone();
        self.next += 1;
        Some((time, Message::parse(&self.bytes.0[range])?))
    }
}

fn note(status: u8, pckn: Pckn, velocity: f64, softest: f64) -> Option<Message<'static>> {
    let (channel, key) = (
        pckn.raw_channel().clamp(0, 15) as u8,
        u8::try_from(pckn.raw_key()).ok()?,
    );
    Short::parse(&[
        status | channel,
        key,
        (velocity * 127.0).round().clamp(softest, 127.0) as u8,
    ])
    .map(Message::Short)
}

impl OutputEventBuffer for Outbox {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        let message = match event.as_core_event() {
            Some(CoreEventSpace::Midi(midi)) => Short::parse(&midi.data()).map(Message::Short),
            Some(CoreEventSpace::MidiSysEx(sysex)) if !sysex.buffer_ptr().is_null() => {
                // SAFETY: CLAP keeps the bytes valid during this call, in which they are copied.
                Message::parse(unsafe { sysex.data() })
            }
            Some(CoreEventSpace::NoteOn(on)) => note(0x90, on.pckn(), on.velocity(), 1.0),
            Some(CoreEventSpace::NoteOff(off)) => note(0x80, off.pckn(), off.velocity(), 0.0),
            _ => None,
        };
        let Some(message) = message else {
            return Ok(());
        };
        let range = self
            .bytes
            .add(&message.bytes())
            .filter(|_| self.messages.len() < MOST_EVENTS)
            .ok_or(TryPushError::new())?;
        let earliest = self.messages.last().map_or(0, |(time, _)| *time);
        self.messages.push((
            (event.header().time() as usize).clamp(earliest, stomprack_rack::STEP - 1),
            range,
        ));
        Ok(())
    }
}
