//! Shows the messages on a cable.

use std::collections::VecDeque;

use stomprack_files::messages::describe;
use stomprack_session::pipe;
use vmidi::{Message, Short};

use crate::module::{Built, Companion, Io, Module};
use crate::{Group, Kind, Knob, Port, RATE, Severity};

const LINES: usize = 500;

pub static KIND: Kind = Kind {
    key: "monitor",
    name: "Monitor",
    group: Group::Vmidi,
    about: "Explains the messages on a cable, as `stomprack decode` does, and passes them on.",
    details: "They show on its panel, and `stomprack run` prints them.",
    inputs: &[Port::VMIDI],
    outputs: &[Port::VMIDI],
    knobs: &[
        Knob::switch("clock", "Clock", false).about("Whether Clock and Active Sensing are shown.")
    ],
    build: |setup| {
        let (seen, arriving) = pipe::pipe(crate::MAX_SYSEX);
        let view = MonitorView {
            arriving,
            lines: VecDeque::new(),
            prints: setup.context.prints,
            missed: 0,
        };
        Ok(Built::new(Monitor(seen)).with(view))
    },
    ..Kind::PLAIN
};

struct Monitor(pipe::Writer);

impl Module for Monitor {
    fn keeps_time(&self) -> bool {
        false
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        io.send(0, 0, message);
        if io.knob(0) == 1.0
            || !matches!(message, Message::Short(Short::Clock | Short::ActiveSensing))
        {
            self.0.push(io.now(), message);
        }
    }
}

/// What a Monitor shows.
pub struct MonitorView {
    arriving: pipe::Reader,
    lines: VecDeque<String>,
    prints: bool,
    missed: u32,
}

impl MonitorView {
    /// The last 500 messages with their times, oldest first.
    pub fn lines(&self) -> &VecDeque<String> {
        &self.lines
    }

    /// Forgets them.
    pub fn clear(&mut self) {
        self.lines.clear();
    }

    fn show(&mut self, line: String, tell: &mut dyn FnMut(Severity, String)) {
        if self.prints {
            tell(Severity::Note, line.clone());
        }
        if self.lines.len() == LINES {
            self.lines.pop_front();
        }
        self.lines.push_back(line);
    }
}

impl Companion for MonitorView {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        while let Some((frame, message)) = self.arriving.pop() {
            let line = format!(
                "{:.3} s  {}",
                frame as f64 / f64::from(RATE),
                describe(message)
            );
            self.show(line, tell);
        }
        let missed = self.arriving.dropped();
        if let more @ 1.. = missed.wrapping_sub(std::mem::replace(&mut self.missed, missed)) {
            self.show(format!("{more} more came too fast to show"), tell);
        }
    }
}
