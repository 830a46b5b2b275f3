//! Messages on their way to a hardware pedal, which takes them more slowly than they are made.

mod role;

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::time::Duration;

use stomprack_sysex::Pace;
use vmidi::parameter::{self, Change, Entry, Reading};
use vmidi::{Message, Queue, Short};

use role::{Constraint, ControllerHistory, Key, Role};

const MOST_WAITING: usize = 4_096;
/// A SET_ASSET with the longest name fits.
const LONGEST_MOVE: usize = 64;
/// For how long other messages may hold the line before the waiting moves go first. Eight moves
/// take the stock firmware 160 ms, so with one message's overrun they lag by under a quarter second.
const OTHERS_TURN: Duration = Duration::from_millis(60);
/// No foot is faster than this while a message waits, so any more are a gate or flat automation.
const MOST_PRESSES: usize = 4;
/// Data Entry, its fine half, Increment and Decrement.
const DATA_CONTROLLERS: [u8; 4] = [6, 38, 96, 97];

#[derive(Clone, Copy)]
enum Content {
    Short(Short),
    /// An RPN or NRPN, whose controllers must leave together.
    Parameter(Change),
    SysEx {
        bytes: [u8; LONGEST_MOVE],
        length: u8,
    },
    /// The next in the queue of long messages.
    Long,
}

#[derive(Clone, Copy)]
struct Waiting {
    content: Content,
    role: Role,
    /// Its place in the order of arrival. A move that replaces another inherits this.
    arrival: u64,
}

/// Sends messages at a pedal's pace, in fixed memory.
///
/// One value waits for each control, whatever else is in the queue. Messages keep their order
/// wherever that bears on the result.
pub struct Pacer {
    waiting: VecDeque<Waiting>,
    long_messages: Queue<Box<[u8]>>,
    arrivals: u64,
    parameters: parameter::Reader,
    /// By channel, and then by controller.
    controllers: Box<[[ControllerHistory; 128]]>,
    /// The last message, if it was part of a parameter.
    last_change: Option<Change>,
    free_at: Duration,
    /// For how long other messages have held the line since the moves last went first.
    others_time: Duration,
    /// While this is set, the moves up to this arrival go first.
    moves_first_until: Option<u64>,
}

impl Pacer {
    /// A pacer with room for `bytes` of long messages, beside thousands of short ones.
    pub fn new(bytes: usize) -> Self {
        Self {
            waiting: VecDeque::with_capacity(MOST_WAITING),
            long_messages: Queue::new(vec![0; bytes].into()),
            arrivals: 0,
            parameters: parameter::Reader::default(),
            controllers: vec![[ControllerHistory::default(); 128]; 16].into(),
            last_change: None,
            free_at: Duration::ZERO,
            others_time: Duration::ZERO,
            moves_first_until: None,
        }
    }

    /// Takes `message`, and returns false if there is no room for it.
    #[must_use]
    pub fn push(&mut self, message: Message<'_>) -> bool {
        match message {
            Message::Short(short) => self.push_short(short),
            Message::SysEx(sysex) => self.push_sysex(sysex),
        }
    }

    fn push_short(&mut self, short: Short) -> bool {
        match self.parameters.push(short) {
            // The parameter is selected again in front of each of its values.
            Reading::Partial => return true,
            Reading::Change(change) => {
                return self.add(Content::Parameter(change), Role::of_change(change));
            }
            Reading::Unrelated => {}
        }
        let mut is_press = false;
        if let Short::ControlChange {
            channel,
            controller,
            value,
        } = short
        {
            // The sender has no parameter selected, but the pedal may have.
            if DATA_CONTROLLERS.contains(&controller) {
                return true;
            }
            let histories = &mut self.controllers[usize::from(channel.index())];
            is_press = histories[usize::from(controller & 0x7F)].follow(value);
            is_press =
                is_press && self.presses_of(Key::Controller(channel, controller)) < MOST_PRESSES;
        }
        self.add(Content::Short(short), Role::of_short(short, is_press))
    }

    fn presses_of(&self, key: Key) -> usize {
        let is_press = |waiting: &&Waiting| waiting.role == Role::Press(key);
        self.waiting.iter().filter(is_press).count()
    }

    fn push_sysex(&mut self, sysex: &[u8]) -> bool {
        let role = Role::of_sysex(sysex);
        if sysex.len() <= LONGEST_MOVE {
            let mut bytes = [0; LONGEST_MOVE];
            bytes[..sysex.len()].copy_from_slice(sysex);
            let length = sysex.len() as u8;
            return self.add(Content::SysEx { bytes, length }, role);
        }
        // Long messages leave their queue in order, so none of them can be merged as a move.
        let role = match role {
            Role::Move(_) => Role::Neutral,
            other => other,
        };
        self.has_room()
            && self.long_messages.push(Message::SysEx(sysex))
            && self.add(Content::Long, role)
    }

    fn has_room(&self) -> bool {
        self.waiting.len() < MOST_WAITING
    }

    fn add(&mut self, content: Content, role: Role) -> bool {
        self.arrivals += 1;
        let new = Waiting {
            content,
            role,
            arrival: self.arrivals,
        };
        if let Role::Move(key) = role
            && let Some(old) = self.find_replaceable(key)
        {
            self.replace(old, new, key);
            return true;
        }
        if !self.has_room() {
            return false;
        }
        if let Role::Effect(_) | Role::Load(_) = role {
            self.supersede(role);
        }
        self.waiting.push_back(new);
        true
    }

    /// The place of the waiting value that a new one for `key` makes pointless.
    fn find_replaceable(&self, key: Key) -> Option<usize> {
        let is_decisive = |waiting: &Waiting| {
            waiting.role == Role::Move(key)
                || waiting.role.constraint_on(key) == Constraint::Separates
        };
        let place = self.waiting.iter().rposition(is_decisive)?;
        (self.waiting[place].role == Role::Move(key)).then_some(place)
    }

    /// Puts `new` as near to the place of the value at `old` as the messages after that allow.
    fn replace(&mut self, old: usize, mut new: Waiting, key: Key) {
        new.arrival = self.waiting[old].arrival;
        let constrains = |waiting: &Waiting| waiting.role.constraint_on(key) != Constraint::None;
        let last_constraint = self.waiting.iter().rposition(constrains).unwrap_or(old);
        if last_constraint == old {
            self.waiting[old] = new;
            return;
        }
        // Moves that are put back again and again keep their order of arrival, so none starves.
        self.waiting.remove(old);
        let later = self.waiting.range(last_constraint..);
        let older = later
            .take_while(|waiting| waiting.arrival < new.arrival)
            .count();
        self.waiting.insert(last_constraint + older, new);
    }

    /// Withdraws an effect or a whole patch that would be replaced by another of this `role`.
    fn supersede(&mut self, role: Role) {
        let is_decisive = |waiting: &Waiting| waiting.role == role || waiting.role == Role::Capture;
        let Some(place) = self.waiting.iter().rposition(is_decisive) else {
            return;
        };
        if self.waiting[place].role != role {
            return;
        }
        self.waiting[place].role = Role::Superseded;
        // The knobs of an effect go with it.
        for waiting in self.waiting.range_mut(place..) {
            if let (Role::Move(key), Role::Effect(slot)) = (waiting.role, role)
                && key.effect_slot() == Some(slot)
            {
                waiting.role = Role::Superseded;
            }
        }
        // A long message keeps its entry until its bytes can leave their queue.
        self.waiting.retain(|waiting| {
            waiting.role != Role::Superseded || matches!(waiting.content, Content::Long)
        });
    }

    /// Gives `send` each message that `pace` lets start within `window`, with its delay from the
    /// window's start. The times are on any one clock.
    pub fn release(
        &mut self,
        window: RangeInclusive<Duration>,
        pace: Pace,
        mut send: impl FnMut(Duration, Message<'_>),
    ) {
        let (now, latest) = window.into_inner();
        while self.free_at.max(now) <= latest
            && let Some(next) = self.take_next()
        {
            let start = self.free_at.max(now);
            let mut end = start;
            let mut send_one = |message: Message<'_>| {
                send(end - now, message);
                end += time_on_line(message, pace);
            };
            let last_change = self.last_change.take();
            match next.content {
                Content::Short(short) => send_one(short.into()),
                Content::SysEx { bytes, length } => {
                    send_one(Message::SysEx(&bytes[..length.into()]))
                }
                Content::Parameter(change) => {
                    for short in change.messages().skip(already_sent(last_change, change)) {
                        send_one(short.into());
                    }
                    self.last_change = Some(change);
                }
                Content::Long => {
                    if let Some(message) = self.long_messages.pop()
                        && next.role != Role::Superseded
                    {
                        send_one(message);
                    }
                }
            }
            self.free_at = end;
            if !matches!(next.role, Role::Move(_)) {
                self.others_time += end - start;
            }
        }
    }

    fn take_next(&mut self) -> Option<Waiting> {
        if self.waiting.is_empty() {
            self.others_time = Duration::ZERO;
        }
        if self.others_time >= OTHERS_TURN {
            self.others_time = Duration::ZERO;
            self.moves_first_until = Some(self.arrivals);
        }
        if let Some(last_arrival) = self.moves_first_until
            && let Some(place) = self.first_free_move(last_arrival)
        {
            return self.waiting.remove(place);
        }
        self.moves_first_until = None;
        self.waiting.pop_front()
    }

    /// The place of the first move that may overtake all that is in front of it.
    fn first_free_move(&self, last_arrival: u64) -> Option<usize> {
        self.waiting
            .iter()
            .enumerate()
            .position(|(place, waiting)| {
                let Role::Move(key) = waiting.role else {
                    return false;
                };
                let mut in_front = self.waiting.range(..place);
                waiting.arrival <= last_arrival
                    && in_front.all(|other| other.role.constraint_on(key) == Constraint::None)
            })
    }

    /// Whether nothing waits.
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Forgets all that waits.
    pub fn clear(&mut self) {
        self.waiting.clear();
        self.long_messages.clear();
        self.last_change = None;
    }

    /// Forgets the time as well, for use with another clock.
    pub fn restart(&mut self) {
        self.clear();
        self.free_at = Duration::ZERO;
    }
}

/// The stock firmware needs a pause only after a SysEx.
fn time_on_line(message: Message<'_>, pace: Pace) -> Duration {
    let length = message.bytes().len();
    match message {
        Message::SysEx(_) => pace.time_for(length),
        Message::Short(_) => pace.without_pause().time_for(length),
    }
}

/// How many of the controllers of `change` were the last to leave: those of its coarse half, or none.
fn already_sent(last: Option<Change>, change: Change) -> usize {
    let Entry::Fine(value) = change.entry else {
        return 0;
    };
    let coarse_half = Change {
        entry: Entry::Coarse((value >> 7) as u8),
        ..change
    };
    if last == Some(coarse_half) { 3 } else { 0 }
}
