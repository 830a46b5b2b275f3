//! A real pedal on a MIDI port.

use std::time::Duration;

use stomprack_dsp::knob::Position;
use stomprack_session::Pacer;
use stomprack_sysex::pedal::{self as wire, Code, Sender};
use stomprack_sysex::{Pace, universal};
use vmidi::Message;

use super::hardware_view::{HardwareQueues, HardwareView};
use crate::module::{Built, Connection, Direction, Io, Module, Setup};
use crate::parts::{CV_RANGE, Ticker, cv_share};
use crate::{Group, Kind, Knob, MAX_SYSEX, Port, RATE, Setting, SettingKind};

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
    let (view, queues) = HardwareView::new(watcher);
    let pedal = HardwarePedal {
        connection,
        connections: 0,
        conversation: Conversation {
            pacer: Pacer::new(2 * MAX_SYSEX),
            is_stomprack: false,
        },
        queues,
        ticker: Ticker::default(),
        turned: [None; _],
    };
    Ok(Built::new(pedal).with(view))
}

#[derive(Clone, Copy, PartialEq)]
struct KnobMove {
    slot: u8,
    id: u8,
    value: Position,
}

/// What waits for the pedal, and what kind of pedal it is.
struct Conversation {
    pacer: Pacer,
    is_stomprack: bool,
}

impl Conversation {
    /// Returns false if there is no room for `message`.
    fn push(&mut self, message: Message<'_>) -> bool {
        match knob_move_in(message) {
            Some(knob_move) => self.turn(knob_move),
            None => self.pacer.push(message),
        }
    }

    /// A move goes out as an editor's, whoever made it, and at 7 bits for the stock firmware.
    fn turn(&mut self, KnobMove { slot, id, value }: KnobMove) -> bool {
        if self.is_stomprack && !value.is_wire() {
            let value = value.fine();
            self.command(wire::Message::SetParamFine { slot, id, value })
        } else {
            let value = value.wire();
            self.command(wire::Message::SetParam { slot, id, value })
        }
    }

    fn command(&mut self, command: wire::Message<'_>) -> bool {
        let room = &mut [0; 16];
        let sysex = command.encode_into(Sender::EDITOR, room);
        sysex.is_some_and(|sysex| self.pacer.push(Message::SysEx(sysex)))
    }

    fn hear(&mut self, message: Message<'_>, queues: &mut HardwareQueues, io: &mut Io<'_>) {
        io.send(0, 0, message);
        let Message::SysEx(bytes) = message else {
            return;
        };
        self.is_stomprack |=
            universal::decode(bytes).is_ok_and(|(_, reply)| stomprack_pedal::is_stomprack(&reply));
        if !wire::header(bytes).is_ok_and(|(_, code)| code == Code::STATUS_UPDATE) {
            queues.traffic.push(io.now(), message);
        }
    }
}

fn knob_move_in(message: Message<'_>) -> Option<KnobMove> {
    let Message::SysEx(bytes) = message else {
        return None;
    };
    let (_, command) = wire::decode(bytes).ok()?;
    match command {
        wire::Message::SetParam { slot, id, value } => {
            let value = Position::from_wire(value);
            Some(KnobMove { slot, id, value })
        }
        wire::Message::SetParamFine { slot, id, value } => {
            let value = Position::from_fine(value);
            Some(KnobMove { slot, id, value })
        }
        _ => None,
    }
}

struct HardwarePedal {
    connection: Connection,
    connections: u32,
    conversation: Conversation,
    queues: HardwareQueues,
    ticker: Ticker,
    /// What each CV input last did.
    turned: [Option<KnobMove>; CV_INPUTS],
}

impl HardwarePedal {
    fn greet(&mut self) {
        let conversation = &mut self.conversation;
        conversation.is_stomprack = false;
        self.turned = [None; _];
        let overflows = &self.queues.overflows;
        overflows.note(conversation.push(Message::SysEx(DEVICE_INQUIRY)));
        overflows.note(conversation.command(wire::Message::RequestMeta));
        overflows.note(conversation.command(wire::Message::RequestPatch));
    }

    fn read_cv(&mut self, io: &Io<'_>) {
        for input in (0..CV_INPUTS).filter(|input| io.is_patched(*input)) {
            let share = cv_share(io.input(input)[0], io.knob(2 * CV_INPUTS));
            let mut value = Position::from_share(share.into());
            if !self.conversation.is_stomprack {
                value = Position::from_wire(value.wire());
            }
            let [slot, id] = [0, 1].map(|knob| io.knob(2 * input + knob) as u8 - 1);
            let knob_move = KnobMove { slot, id, value };
            if self.turned[input] == Some(knob_move) {
                continue;
            }
            // One that finds no room is tried again at the next reading.
            let is_queued = self.conversation.turn(knob_move);
            if is_queued {
                self.turned[input] = Some(knob_move);
            }
        }
    }

    fn pace(&self, io: &Io<'_>) -> Pace {
        let pace = if self.conversation.is_stomprack {
            Pace::DIN
        } else {
            Pace::STOCK_PEDAL
        };
        let is_usb = io.knob(2 * CV_INPUTS + 1) == 1.0;
        if is_usb {
            pace.without_baud_limit()
        } else {
            pace
        }
    }
}

fn time_of(frame: u64) -> Duration {
    Duration::from_secs(frame) / RATE
}

impl Module for HardwarePedal {
    fn process(&mut self, io: &mut Io<'_>) {
        if !io.starts_step() {
            return;
        }
        let connections = self.connection.connections();
        if connections != self.connections {
            self.connections = connections;
            self.greet();
        }
        while let Some(message) = self.connection.receive() {
            self.conversation.hear(message, &mut self.queues, io);
        }
        while let Some((_, message)) = self.queues.commands.pop() {
            self.queues.overflows.note(self.conversation.push(message));
        }
        if self.ticker.is_due(io, CV_RATE) {
            self.read_cv(io);
        }
        let now = time_of(io.now());
        let pace = self.pace(io);
        self.conversation
            .pacer
            .release(now..=now, pace, |_, message| {
                self.queues.traffic.push(io.now(), message);
                self.connection.send(io, 0, message);
            });
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        match message {
            Message::Short(short) if short.is_real_time() => self.connection.send(io, 0, message),
            _ => self.queues.overflows.note(self.conversation.push(message)),
        }
    }

    fn receive_outside(&mut self, message: Message<'_>, io: &mut Io<'_>) {
        if self.connection.is_racks_own() {
            self.conversation.hear(message, &mut self.queues, io);
        }
    }
}
