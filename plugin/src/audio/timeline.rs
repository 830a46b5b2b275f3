//! Events that wait for their frame, in fixed memory.

use stomprack_session::Loss;
use vmidi::{Message, Queue, Short};

use crate::Param;
use crate::audio_state::{AudioState, Source};
use crate::stale::StaleFilter;

/// A value on every frame of a block of 4,096, for 32 parameters. Past that, automation is thinned.
const VALUES: usize = 131_072;
/// This much more room is for MIDI alone, so that no amount of automation can crowd it out.
const MESSAGES: usize = 32_768;
/// Two whole banks of the longest presets.
const SYSEX_BYTES: usize = 1 << 20;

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
    /// A value that the host only sent back.
    Stale,
}

impl Kind {
    fn value(self) -> Option<(Param, f64)> {
        match self {
            Self::Param(param, value) => Some((param, value)),
            _ => None,
        }
    }

    fn rank(self) -> u8 {
        match self {
            Self::Tempo(_) => 0,
            Self::Param(param, _) => param.rank(),
            Self::Short(_) | Self::SysEx | Self::Stale => u8::MAX,
        }
    }
}

/// Events are played in the order of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    /// At 48 kHz.
    frame: u64,
    rank: u8,
    arrival: u64,
}

#[derive(Clone, Copy)]
struct Event {
    place: Place,
    kind: Kind,
}

pub struct Timeline {
    source: Source,
    /// Those from `next` on are still to come.
    events: Vec<Event>,
    next: usize,
    /// How many of the first are left from the last block.
    left_over: usize,
    arrivals: u64,
    sysex: Queue<Box<[u8]>>,
    last_sysex: u64,
    /// Each parameter's last value that found no room, so that it still ends up where it should.
    overflow: Box<[Option<Event>]>,
    skipped_values: u64,
    lost_messages: u64,
}

impl Timeline {
    pub fn new(source: Source) -> Self {
        // A cable carries no parameters.
        let values = if source == Source::Host { VALUES } else { 0 };
        Self {
            source,
            events: Vec::with_capacity(values + MESSAGES + Param::COUNT),
            next: 0,
            left_over: 0,
            arrivals: 0,
            sysex: Queue::new(vec![0; SYSEX_BYTES].into()),
            last_sysex: 0,
            overflow: vec![None; Param::COUNT].into(),
            skipped_values: 0,
            lost_messages: 0,
        }
    }

    pub fn add(&mut self, due: u64, input: Input<'_>) {
        // The last places are kept for `overflow`.
        let has_room = self.events.len() + Param::COUNT < self.events.capacity();
        match input {
            Input::Param(param, value) if self.events.len() >= VALUES => {
                self.thin(due, param, value)
            }
            Input::Param(param, value) => self.push(due, Kind::Param(param, value)),
            Input::Midi(message) if !message.is_well_formed() => {}
            Input::Midi(_) | Input::Tempo(_) if !has_room => self.lost_messages += 1,
            Input::Tempo(bpm) => self.push(due, Kind::Tempo(bpm)),
            Input::Midi(Message::Short(short)) => self.push(due, Kind::Short(short)),
            Input::Midi(sysex) => self.push_sysex(due, sysex),
        }
    }

    fn event(&mut self, frame: u64, kind: Kind) -> Event {
        self.arrivals += 1;
        let place = Place {
            frame,
            rank: kind.rank(),
            arrival: self.arrivals,
        };
        Event { place, kind }
    }

    fn push(&mut self, due: u64, kind: Kind) {
        let event = self.event(due, kind);
        self.events.push(event);
    }

    fn push_sysex(&mut self, due: u64, sysex: Message<'_>) {
        if !self.sysex.push(sysex) {
            self.lost_messages += 1;
            return;
        }
        // They leave the queue in the order that they came.
        self.last_sysex = self.last_sysex.max(due);
        self.push(self.last_sysex, Kind::SysEx);
    }

    /// Keeps a value only if it is the latest of its parameter.
    fn thin(&mut self, due: u64, param: Param, value: f64) {
        let Some(index) = param.index() else {
            return;
        };
        let new = self.event(due, Kind::Param(param, value));
        let kept = &mut self.overflow[index];
        if kept.is_some() {
            self.skipped_values += 1;
        }
        if kept.is_none_or(|old| old.place < new.place) {
            *kept = Some(new);
        }
    }

    pub fn report_losses(&mut self, audio: &AudioState) {
        audio
            .session
            .count_loss(Loss::Automation, std::mem::take(&mut self.skipped_values));
        audio
            .session
            .count_loss(Loss::Input, std::mem::take(&mut self.lost_messages));
    }

    /// Puts what was added in order.
    pub fn sort(&mut self) {
        let room = self.events.capacity() - self.events.len();
        self.events
            .extend(self.overflow.iter_mut().filter_map(Option::take).take(room));
        self.events[self.next..].sort_unstable_by_key(|event| event.place);
    }

    /// Leaves out the values that the host only sends back. The events must be in order.
    pub fn drop_stale(&mut self, audio: &AudioState) {
        let mut filter = StaleFilter::new(&audio.outlet.reports);
        let is_same_frame = |a: &Event, b: &Event| a.place.frame == b.place.frame;
        for frame in self.events[self.next..].chunk_by_mut(is_same_frame) {
            let verdict = filter.judge(frame.iter().filter_map(|event| event.kind.value()));
            for event in frame {
                if event
                    .kind
                    .value()
                    .is_some_and(|(param, value)| verdict.is_stale(param, value))
                {
                    event.kind = Kind::Stale;
                }
            }
        }
    }

    /// The last value of `param` from an earlier block that the resampler still holds back.
    pub fn waiting_value(&self, wanted: Param) -> Option<f64> {
        let mut values = self.events[..self.left_over]
            .iter()
            .filter_map(|event| event.kind.value());
        let (_, value) = values.rfind(|(param, _)| *param == wanted)?;
        Some(value)
    }

    /// When the next event is due.
    pub fn due(&self) -> u64 {
        let next = self.events.get(self.next);
        next.map_or(u64::MAX, |event| event.place.frame)
    }

    /// Carries out all that is due by `now`.
    pub fn play(&mut self, now: u64, audio: &mut AudioState) {
        while self.next < self.events.len() && self.due() <= now {
            self.play_next(audio);
        }
    }

    /// Carries out the next event before its frame, if that changes nothing, and says whether it did.
    pub fn play_early(&mut self, now: u64, audio: &mut AudioState) -> bool {
        let Some(event) = self.events.get(self.next) else {
            return false;
        };
        let pedal = audio.session.pedal();
        let leeway = match event.kind {
            Kind::Param(Param::Pedal(control), _) => pedal.leeway_of(control),
            Kind::Short(short) => pedal.leeway(short.into()),
            Kind::SysEx => self.sysex.front().map_or(0, |sysex| pedal.leeway(sysex)),
            Kind::Param(..) | Kind::Tempo(_) | Kind::Stale => 0,
        };
        let is_early = event.place.frame < now + leeway as u64;
        if is_early {
            audio.outlet.now = event.place.frame;
            self.play_next(audio);
            audio.outlet.now = now;
        }
        is_early
    }

    fn play_next(&mut self, audio: &mut AudioState) {
        self.next += 1;
        match self.events[self.next - 1].kind {
            Kind::Param(param, value) => audio.set(param, value),
            Kind::Tempo(bpm) => audio.set_host_tempo(bpm),
            Kind::Stale => {}
            Kind::Short(short) => audio.receive(short.into(), self.source),
            Kind::SysEx => {
                if let Some(sysex) = self.sysex.pop() {
                    audio.receive(sysex, self.source);
                }
            }
        }
    }

    /// Makes room, by forgetting what has been played.
    pub fn tidy(&mut self) {
        self.events.drain(..std::mem::take(&mut self.next));
        self.left_over = self.events.len();
    }

    /// Makes all that is still to come due at frame 0, for when the count starts again.
    pub fn bring_forward(&mut self) {
        self.sort();
        for (arrival, event) in (0..).zip(&mut self.events) {
            event.place = Place {
                frame: 0,
                rank: 0,
                arrival,
            };
        }
        self.last_sysex = 0;
    }

    /// Carries out everything now.
    pub fn flush(&mut self, audio: &mut AudioState) {
        self.sort();
        self.drop_stale(audio);
        self.play(u64::MAX, audio);
        self.tidy();
        self.last_sysex = 0;
    }
}

/// Carries out the events that the pedal can take at `now`, in order, and says until when it can
/// then play, up to `end`.
pub fn play_both(
    [first, second]: [&mut Timeline; 2],
    now: u64,
    end: u64,
    audio: &mut AudioState,
) -> u64 {
    first.play(now, audio);
    second.play(now, audio);
    loop {
        let sooner = if first.due() <= second.due() {
            &mut *first
        } else {
            &mut *second
        };
        if sooner.due() >= end || !sooner.play_early(now, audio) {
            return sooner.due().min(end);
        }
    }
}
