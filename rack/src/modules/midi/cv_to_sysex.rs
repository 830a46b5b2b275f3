//! From a voltage to the pedal's commands.

use stomprack_dsp::knob::Position;
use stomprack_pedal::knobs;
use stomprack_sysex::pedal::{Message, Q16, Sender};

use crate::module::{Built, Io, Module};
use crate::parts::{CV_RANGE, SEND_RATE, Ticker, cv_share};
use crate::{Group, Kind, Knob, Port};

pub static KIND: Kind = Kind {
    key: "cv_to_sysex",
    name: "CV to SysEx",
    group: Group::Vmidi,
    about: "Turns a voltage into the SysEx that moves a control on a pedal, real or not.",
    details: "It sends as 3, and only when the value changes. A switch is on in the upper half of its travel.",
    inputs: &[Port::cv("cv", "CV")],
    outputs: &[Port::VMIDI],
    knobs: &[
        Knob::choice(
            "control",
            "Control",
            &["Knob", "Enabled", "Bypass", "Input", "Output"],
            0,
        ),
        Knob::whole("slot", "Slot", (1, 12), 1),
        Knob::whole("knob", "Knob", (1, 8), 1)
            .about("Counted from 1, in the order that `stomprack effects` lists them."),
        Knob::percent("from", "From", 0.0).about("The control's travel at the lowest CV."),
        Knob::percent("to", "To", 100.0).about("Its travel at the highest."),
        Knob::switch("fine", "Fine", false)
            .about("Sends 14 bits, which the stock firmware ignores."),
        CV_RANGE,
        SEND_RATE,
    ],
    build: |_| Ok(Built::new(Converter::default())),
    ..Kind::PLAIN
};

#[derive(Default)]
struct Converter {
    ticker: Ticker,
    sent: Option<Message<'static>>,
}

impl Module for Converter {
    fn process(&mut self, io: &mut Io<'_>) {
        let [control, slot, knob, from, to, fine, range, rate] = io.knobs();
        if !self.ticker.is_due(io, rate) || !io.is_patched(0) {
            return;
        }
        let share = (from + (to - from) * cv_share(io.input(0)[0], range)) / 100.0;
        let exact = Position::from_share(share.into());
        let position = if fine == 1.0 {
            exact
        } else {
            Position::from_wire(exact.wire())
        };
        let (slot, id, switch) = (slot as u8 - 1, knob as u8 - 1, (share > 0.5).into());
        let message = match control as u8 {
            0 if fine == 1.0 => Message::SetParamFine {
                slot,
                id,
                value: position.fine(),
            },
            0 => Message::SetParam {
                slot,
                id,
                value: position.wire(),
            },
            1 => Message::SetEnabled {
                slot,
                enabled: switch,
            },
            2 => Message::SetGlobalBypass { bypass: switch },
            3 => Message::SetInputGain {
                decibels: Q16::from_f32(knobs::INPUT.value(position)),
            },
            _ => Message::SetOutputGain {
                decibels: Q16::from_f32(knobs::OUTPUT.value(position)),
            },
        };
        if self.sent.replace(message) != Some(message)
            && let Some(bytes) = message.encode_into(Sender::EDITOR, &mut [0; 16])
        {
            io.send(0, 0, vmidi::Message::SysEx(bytes));
        }
    }
}
