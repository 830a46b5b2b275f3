//! A GMBoop host: discovers an instrument, and fits a stream of notes to it.

use stomprack_devices::gmboop::{Discovery, Fit, Fitter};
use stomprack_files::messages::describe;
use stomprack_session::pipe;
use stomprack_sysex::SliceSink;
use stomprack_sysex::gmboop::{self as wire, MAX_LONG_LEN};
use vmidi::{Channel, Message};

use crate::module::{Built, Companion, Io, Module};
use crate::parts::{Trigger, gate};
use crate::{Group, Kind, Knob, Port, RATE, Severity};

const REPLY: usize = 2;
const VMIDI: usize = 1;
/// How many frames an answer is waited for.
const PATIENCE: u64 = RATE as u64;
/// How often a block is asked for. The identity is asked for until it comes.
const TRIES: u8 = 3;
/// The descriptions of an instrument on every channel, many times over.
const FOUND_BYTES: usize = 64 * MAX_LONG_LEN;

pub static KIND: Kind = Kind {
    key: "gmboop",
    name: "GMBoop",
    group: Group::Device,
    about: "Asks a GMBoop instrument what it can play, and fits notes to its range, polyphony and controllers.",
    details: "Connect its output to the instrument, and the instrument's output to `reply`. \
        It asks once a second until it has an answer, and meanwhile limits nothing. See [GMBoop](gmboop.md).",
    inputs: &[
        Port::gate("probe", "Probe").about("Asks again."),
        Port::VMIDI.about("What to play."),
        Port::vmidi("reply", "Reply").about("From the instrument."),
    ],
    outputs: &[
        Port::gate("ready", "Ready").about("Open once the instrument is known."),
        Port::VMIDI.about("To the instrument."),
    ],
    knobs: &[
        Knob::whole("channel", "Channel", (0, 16), 0)
            .about("The instrument that plays everything. With 0, the one on each message's channel, or else the first."),
        Knob::choice("out_of_range", "Out of Range", &["Move", "Drop"], 0)
            .about("What becomes of a note that the instrument lacks."),
        Knob::button("probe", "Probe"),
    ],
    build: |_| {
        let (found, arriving) = pipe::pipe(FOUND_BYTES);
        let host = Host {
            discovery: Discovery::new(),
            fitter: Fitter::default(),
            probe: Trigger::default(),
            ask_at: 0,
            tries: 0,
            is_ready: false,
            found,
        };
        Ok(Built::new(host).with(Announcer(arriving)))
    },
    ..Kind::PLAIN
};

struct Host {
    discovery: Discovery,
    fitter: Fitter,
    probe: Trigger,
    /// The frame at which the discovery's request is next sent.
    ask_at: u64,
    tries: u8,
    is_ready: bool,
    found: pipe::Writer,
}

impl Host {
    /// The old limits hold until the new ones are known.
    fn restart(&mut self) {
        self.discovery.restart();
        (self.ask_at, self.tries, self.is_ready) = (0, 0, false);
    }

    fn ask(&mut self, frame: usize, io: &mut Io<'_>) {
        if self.tries == TRIES {
            self.discovery.give_up();
            self.tries = 0;
        }
        let now = io.now() + frame as u64;
        if let Some(request) = self.discovery.request() {
            with_sysex(&request, |sysex| io.send(VMIDI, frame, sysex));
            (self.ask_at, self.tries) = (now + PATIENCE, self.tries + 1);
            return;
        }
        self.is_ready = true;
        self.fitter.set_instruments(self.discovery.instruments());
        for found in self.discovery.instruments() {
            let block = found.capabilities.clone();
            let rest = found.full_name[block.name.len()..]
                .chars()
                .filter(char::is_ascii);
            let rest = rest.take(wire::RestOfName::new().capacity()).collect();
            let message = wire::Message::LongCapabilities(block, rest);
            with_sysex(&message, |sysex| _ = self.found.push(now, sysex));
        }
    }
}

fn with_sysex(message: &wire::Message, take: impl FnOnce(Message<'_>)) {
    let mut buffer = [0; MAX_LONG_LEN];
    let mut sink = SliceSink::new(&mut buffer);
    message.encode(&mut sink);
    if let Some(sysex) = sink.finish() {
        take(Message::SysEx(sysex));
    }
}

impl Module for Host {
    fn process(&mut self, io: &mut Io<'_>) {
        let button = gate(io.knob(2) == 1.0);
        for (frame, volts) in io.input(0).iter().enumerate() {
            if self.probe.rises(volts.max(button)) {
                self.restart();
            }
            if !self.is_ready && io.now() + frame as u64 >= self.ask_at {
                self.ask(frame, io);
            }
            io.output(0)[frame] = gate(self.is_ready);
        }
    }

    fn receive(&mut self, port: usize, message: Message<'_>, io: &mut Io<'_>) {
        match (port, message) {
            (REPLY, _) => match wire::Message::decode(&message.bytes()) {
                Ok(wire::Message::Changed { .. }) => self.restart(),
                Ok(reply) => {
                    let is_answer = self.discovery.hear(reply);
                    if is_answer {
                        (self.ask_at, self.tries) = (0, 0);
                    }
                }
                Err(_) => {}
            },
            (_, Message::SysEx(_)) => io.send(VMIDI, 0, message),
            (_, Message::Short(short)) => {
                let [channel, out_of_range] = io.knobs();
                let fit = Fit {
                    channel: Channel::from_number(channel as u8),
                    drops: out_of_range == 1.0,
                };
                self.fitter
                    .fit(short, fit, &mut |fitted| io.send(VMIDI, 0, fitted));
            }
        }
    }
}

/// Tells the user what was found.
struct Announcer(pipe::Reader);

impl Companion for Announcer {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        while let Some((_, message)) = self.0.pop() {
            tell(Severity::Note, describe(message));
        }
    }
}
