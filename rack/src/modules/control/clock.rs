//! A clock that counts in MIDI's ticks, whether it leads or follows.

use stomprack_dsp::knob::{Law, Unit};
use vmidi::{Message, Short};

use crate::module::{Built, Io, Module};
use crate::parts::{Pulse, Trigger, gate};
use crate::{Group, Kind, Knob, Port, RATE};

const TICKS_PER_BEAT: u32 = 24;
const TICKS_PER_BAR: u32 = 4 * TICKS_PER_BEAT;
/// The ticks in each option of `division`.
const DIVISIONS: [u32; 8] = [96, 48, 24, 12, 8, 6, 4, 3];
/// A tick is due when the sum of the tempo over the frames reaches this. Whole tempos never drift.
const TICK: f64 = (60 * RATE / TICKS_PER_BEAT) as f64;

const VMIDI_IN: usize = 1;
const VMIDI_OUT: usize = 4;

pub static KIND: Kind = Kind {
    key: "clock",
    name: "Clock",
    group: Group::Control,
    about: "Gates and MIDI clock, at its own tempo or at that of an incoming MIDI clock.",
    inputs: &[
        Port::gate("reset", "Reset").about("Goes back to the start of the bar."),
        Port::VMIDI.about("With a cable here it follows Clock, Start, Stop, Continue and Song Position, and ignores `tempo` and `run`."),
    ],
    outputs: &[
        Port::gate("pulse", "Pulse").about("Once in each `division`."),
        Port::gate("beat", "Beat").about("Once in each quarter note."),
        Port::gate("bar", "Bar").about("Once in four beats."),
        Port::gate("reset", "Reset").about("A trigger at each start."),
        Port::VMIDI.about("Clock, Start and Stop."),
    ],
    knobs: &[
        Knob::new("tempo", "Tempo", Law::Linear(20.0, 400.0), Unit::None, 120.0).measured_in("BPM"),
        Knob::choice("division", "Division", &["1/1", "1/2", "1/4", "1/8", "1/8T", "1/16", "1/16T", "1/32"], 3),
        Knob::switch("run", "Run", true),
    ],
    build: |_| Ok(Built::new(Clock::default())),
    ..Kind::PLAIN
};

#[derive(Default)]
struct Clock {
    /// The place in the bar of the last tick, while the gates play.
    tick: Option<u32>,
    next_tick: u32,
    is_stopped: bool,
    is_leading: bool,
    phase: f64,
    reset: Trigger,
    started: Pulse,
}

impl Clock {
    fn obey(&mut self, message: Short, frame: usize, io: &mut Io<'_>) {
        match message {
            Short::Clock if self.is_stopped => {}
            Short::Clock => {
                (self.tick, self.next_tick) =
                    (Some(self.next_tick), (self.next_tick + 1) % TICKS_PER_BAR)
            }
            Short::Start => {
                (self.tick, self.next_tick, self.is_stopped, self.phase) = (None, 0, false, TICK);
                self.started.fire();
            }
            Short::Continue => self.is_stopped = false,
            Short::Stop => (self.tick, self.is_stopped) = (None, true),
            Short::SongPosition(sixteenths) => {
                self.next_tick = u32::from(sixteenths) * 6 % TICKS_PER_BAR
            }
            _ => return,
        }
        io.send(VMIDI_OUT, frame, message);
    }

    fn lead(&mut self, tempo: f32, runs: bool, frame: usize, io: &mut Io<'_>) {
        if runs != std::mem::replace(&mut self.is_leading, runs) {
            self.obey(if runs { Short::Start } else { Short::Stop }, frame, io);
        }
        if runs {
            if self.phase >= TICK {
                self.phase -= TICK;
                self.obey(Short::Clock, frame, io);
            }
            self.phase += f64::from(tempo);
        }
    }
}

impl Module for Clock {
    fn process(&mut self, io: &mut Io<'_>) {
        let [tempo, division, run] = io.knobs();
        let lengths = [DIVISIONS[division as usize], TICKS_PER_BEAT, TICKS_PER_BAR];
        for (frame, &reset) in io.input(0).iter().enumerate() {
            if self.reset.rises(reset) && !self.is_stopped {
                self.obey(Short::Start, frame, io);
            }
            match io.is_patched(VMIDI_IN) {
                true => self.is_leading = false,
                false => self.lead(tempo, run == 1.0, frame, io),
            }
            for (output, length) in lengths.into_iter().enumerate() {
                io.output(output)[frame] =
                    gate(self.tick.is_some_and(|tick| tick % length < length / 2));
            }
            io.output(3)[frame] = self.started.next();
        }
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        if let Message::Short(short) = message {
            self.obey(short, 0, io);
        }
    }
}
