//! Events that wait for their frame, in fixed memory.

use vmidi::{Message, Queue, Short};

use crate::Param;
use crate::rig::{Rig, Source};

const EVENTS: usize = 16_384;

/// Something that a host sends.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A parameter's new value.
    Param(Param, f64),
    /// A MIDI message.
    Midi(Message<'a>),
    /// The tempo in beats a minute, if the host has one.
    Tempo(Option<f64>),
}

#[derive(Clone, Copy)]
enum Kind {
    Param(Param, f64),
    Short(Short),
    /// The next in the queue.
    SysEx,
    Tempo(Option<f64>),
}

impl Kind {
    fn rank(self) -> u8 {
        match self {
            Self::Tempo(_) => 0,
            Self::Param(param, _) => param.rank(),
            Self::Short(_) | Self::SysEx => u8::MAX,
        }
    }
}

struct Event {
    /// The frame at 48 kHz, the rank within it, and the order of arrival.
    place: (u64, u8, u64),
    kind: Kind,
}

pub struct Timeline {
    source: Source,
    /// Those from `next` on are still to come.
    events: Vec<Event>,
    next: usize,
    arrivals: u64,
    sysex: Queue<Box<[u8]>>,
    last_sysex: u64,
    /// The last values that found no room, so that a parameter still ends up where it should.
    overflow: Vec<(Param, f64)>,
}

impl Timeline {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            events: Vec::with_capacity(EVENTS),
            next: 0,
            arrivals: 0,
            sysex: Queue::new(vec![0; 128 << 10].into()),
            last_sysex: 0,
            overflow: Vec::with_capacity(Param::COUNT),
        }
    }

    pub fn add(&mut self, mut due: u64, input: Input<'_>) {
        if self.events.len() == EVENTS {
            if let Input::Param(param, value) = input
                && param.index().is_some()
            {
                self.overflow.retain(|(known, _)| *known != param);
                self.overflow.push((param, value));
            }
            return;
        }
        let kind = match input {
            Input::Param(param, value) => Kind::Param(param, value),
            Input::Tempo(bpm) => Kind::Tempo(bpm),
            Input::Midi(Message::Short(short)) => Kind::Short(short),
            Input::Midi(sysex) if self.sysex.push(sysex) => {
                // They leave the queue in the order that they came.
                due = due.max(self.last_sysex);
                self.last_sysex = due;
                Kind::SysEx
            }
            Input::Midi(_) => return,
        };
        self.arrivals += 1;
        let place = (due, kind.rank(), self.arrivals);
        self.events.push(Event { place, kind });
    }

    /// Puts what was added in order.
    pub fn sort(&mut self) {
        self.events[self.next..].sort_unstable_by_key(|event| event.place);
    }

    /// When the next event is due.
    pub fn due(&self) -> u64 {
        let next = self.events.get(self.next);
        next.map_or(u64::MAX, |event| event.place.0)
    }

    /// Carries out all that is due by `now`.
    pub fn play(&mut self, now: u64, rig: &mut Rig) {
        while self.next < self.events.len() && self.due() <= now {
            self.play_next(rig);
        }
        if self.next == self.events.len() {
            for (param, value) in self.overflow.drain(..) {
                rig.set(param, value);
            }
        }
    }

    /// Carries out the next event before its frame, if that changes nothing, and says whether it did.
    pub fn play_early(&mut self, now: u64, rig: &mut Rig) -> bool {
        let Some(event) = self.events.get(self.next) else {
            return false;
        };
        let pedal = &rig.pedal;
        let leeway = match event.kind {
            Kind::Param(Param::Pedal(control), _) => pedal.leeway_of(control),
            Kind::Short(short) => pedal.leeway(short.into()),
            Kind::SysEx => self.sysex.front().map_or(0, |sysex| pedal.leeway(sysex)),
            Kind::Param(..) | Kind::Tempo(_) => 0,
        };
        let is_early = event.place.0 < now + leeway as u64;
        if is_early {
            rig.outbox.now = event.place.0;
            self.play_next(rig);
            rig.outbox.now = now;
        }
        is_early
    }

    fn play_next(&mut self, rig: &mut Rig) {
        self.next += 1;
        match self.events[self.next - 1].kind {
            Kind::Param(param, value) => rig.set(param, value),
            Kind::Tempo(bpm) => rig.pedal.set_host_tempo(bpm, &mut rig.outbox),
            Kind::Short(short) => rig.receive(short.into(), self.source),
            Kind::SysEx => {
                if let Some(sysex) = self.sysex.pop() {
                    rig.receive(sysex, self.source);
                }
            }
        }
    }

    /// Makes room, by forgetting what has been played.
    pub fn tidy(&mut self) {
        self.events.drain(..std::mem::take(&mut self.next));
    }

    /// Makes all that is still to come due at frame 0, for when the count starts again.
    pub fn bring_forward(&mut self) {
        self.sort();
        for (turn, event) in (0..).zip(&mut self.events) {
            event.place = (0, 0, turn);
        }
        self.last_sysex = 0;
    }

    /// Carries out everything now.
    pub fn flush(&mut self, rig: &mut Rig) {
        self.sort();
        self.play(u64::MAX, rig);
        self.tidy();
        self.last_sysex = 0;
    }
}

/// Carries out the events that the pedal can take at `now`, in order, and says until when it can
/// then play, up to `end`.
pub fn play_both([first, second]: [&mut Timeline; 2], now: u64, end: u64, rig: &mut Rig) -> u64 {
    first.play(now, rig);
    second.play(now, rig);
    loop {
        let sooner = match first.due() <= second.due() {
            true => &mut *first,
            false => &mut *second,
        };
        if sooner.due() >= end || !sooner.play_early(now, rig) {
            return sooner.due().min(end);
        }
    }
}
