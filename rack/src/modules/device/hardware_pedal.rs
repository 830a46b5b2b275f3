//! A real pedal on a MIDI port.

use stomprack_dsp::knob::Position;
use stomprack_sysex::pedal::{self as wire, Code, Sender};
use stomprack_sysex::universal;
use vmidi::Message;

use super::hardware_view::{HardwareView, Link};
use super::pacer::Pacer;
use crate::module::{Built, Connection, Direction, Io, Module, Setup};
use crate::parts::{CV_RANGE, Ticker, cv_share};
use crate::{Group, Kind, Knob, Port, Setting, SettingKind};

const CV_INPUTS: usize = 4;
const CV_RATE: f32 = 50.0;
const DEVICE_INQUIRY: &[u8] = &[0xF0, 0x7E, universal::ALL_DEVICES, 0x06, 0x01, 0xF7];

pub static KIND: Kind = Kind {
    key: "hardware_pedal",
    name: "Hardware Pedal",
    group: Group::Device,
    about: "A real pedal, with Stomprack's firmware or the stock one.",
    details: "It asks the pedal what it is, and for its effects and its patch, from which the panel's knobs are built. \
        Each CV input sweeps the knob that its `slot` and `knob` name. Moves of one knob are merged while they wait. \
        A stock pedal gets one command in 20 ms, at 7 bits.",
    inputs: &[
        Port::cv("cv_1", "CV 1"),
        Port::cv("cv_2", "CV 2"),
        Port::cv("cv_3", "CV 3"),
        Port::cv("cv_4", "CV 4"),
        Port::VMIDI.about("Goes to the pedal."),
    ],
    outputs: &[Port::VMIDI.about("What the pedal sends.")],
    knobs: &[
        Knob::whole("slot_1", "Slot 1", (1, 12), 1),
        Knob::whole("knob_1", "Knob 1", (1, 8), 1),
        Knob::whole("slot_2", "Slot 2", (1, 12), 1),
        Knob::whole("knob_2", "Knob 2", (1, 8), 2),
        Knob::whole("slot_3", "Slot 3", (1, 12), 1),
        Knob::whole("knob_3", "Knob 3", (1, 8), 3),
        Knob::whole("slot_4", "Slot 4", (1, 12), 1),
        Knob::whole("knob_4", "Knob 4", (1, 8), 4),
        CV_RANGE,
        Knob::choice("cable", "Cable", &["DIN", "USB"], 0)
            .about("On DIN, it keeps to 31,250 baud."),
    ],
    settings: &[Setting::new(
        "port",
        "Port",
        SettingKind::MidiOutput,
        "A [port's name](ports.md). With none, the rack's own MIDI input and output.",
    )],
    build,
    ..Kind::PLAIN
};

fn build(setup: &Setup<'_>) -> Result<Built, String> {
    let (connection, watcher) = Connection::open(setup, Direction::Both);
    let (view, link) = HardwareView::new(watcher);
    let pedal = HardwarePedal {
        connection,
        connections: 0,
        pacer: Pacer::new(),
        link,
        ticker: Ticker::default(),
        turned: [None; _],
    };
    Ok(Built::new(pedal).with(view))
}

struct HardwarePedal {
    connection: Connection,
    connections: u32,
    pacer: Pacer,
    link: Link,
    ticker: Ticker,
    /// What each CV input last did.
    turned: [Option<(u8, u8, Position)>; CV_INPUTS],
}

impl HardwarePedal {
    fn greet(&mut self) {
        (self.pacer.is_stomprack, self.turned) = (false, [None; _]);
        self.pacer.push(Message::SysEx(DEVICE_INQUIRY));
        self.ask(wire::Message::RequestMeta);
        self.ask(wire::Message::RequestPatch);
    }

    fn ask(&mut self, request: wire::Message<'_>) {
        if let Some(bytes) = request.encode_into(Sender::EDITOR, &mut [0; 8]) {
            self.pacer.push(Message::SysEx(bytes));
        }
    }

    fn read_cv(&mut self, io: &Io<'_>) {
        for input in (0..CV_INPUTS).filter(|input| io.is_patched(*input)) {
            let exact =
                Position::from_share(cv_share(io.input(input)[0], io.knob(2 * CV_INPUTS)).into());
            let value = if self.pacer.is_stomprack {
                exact
            } else {
                Position::from_wire(exact.wire())
            };
            let [slot, id] = [0, 1].map(|knob| io.knob(2 * input + knob) as u8 - 1);
            if self.turned[input] != Some((slot, id, value)) && self.pacer.turn(slot, id, value) {
                self.turned[input] = Some((slot, id, value));
            }
        }
    }
}

fn hear(message: Message<'_>, pacer: &mut Pacer, link: &mut Link, io: &mut Io<'_>) {
    io.send(0, 0, message);
    let Message::SysEx(bytes) = message else {
        return;
    };
    pacer.is_stomprack |=
        universal::decode(bytes).is_ok_and(|(_, reply)| stomprack_pedal::is_stomprack(&reply));
    if !wire::header(bytes).is_ok_and(|(_, code)| code == Code::STATUS_UPDATE) {
        link.traffic.push(io.now(), message);
    }
}

impl Module for HardwarePedal {
    fn process(&mut self, io: &mut Io<'_>) {
        if !io.starts_step() {
            return;
        }
        if std::mem::replace(&mut self.connections, self.connection.connections())
            != self.connections
        {
            self.greet();
        }
        while let Some(message) = self.connection.receive() {
            hear(message, &mut self.pacer, &mut self.link, io);
        }
        while let Some((_, message)) = self.link.commands.pop() {
            self.link.overflows.note(self.pacer.push(message));
        }
        if self.ticker.is_due(io, CV_RATE) {
            self.read_cv(io);
        }
        self.pacer.is_usb = io.knob(2 * CV_INPUTS + 1) == 1.0;
        self.pacer.release(io.now(), |message| {
            self.link.traffic.push(io.now(), message);
            self.connection.send(io, 0, message);
        });
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        match message {
            Message::Short(short) if short.is_real_time() => self.connection.send(io, 0, message),
            _ => self.link.overflows.note(self.pacer.push(message)),
        }
    }

    fn receive_outside(&mut self, message: Message<'_>, io: &mut Io<'_>) {
        if self.connection.is_racks_own() {
            hear(message, &mut self.pacer, &mut self.link, io);
        }
    }
}
