//! Registered and non-registered parameters (RPN and NRPN), which travel as runs of controllers.

use crate::{Channel, Short};

const DATA_COARSE: u8 = 6;
const DATA_FINE: u8 = 38;
const INCREMENT: u8 = 96;
const DECREMENT: u8 = 97;
const NRPN_LOW: u8 = 98;
const NRPN_HIGH: u8 = 99;
const RPN_LOW: u8 = 100;
const RPN_HIGH: u8 = 101;
const RESET_ALL_CONTROLLERS: u8 = 121;
/// The number that selects no parameter.
const NULL: u16 = 0x3FFF;

/// A parameter, by its 14-bit number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    /// One that the MIDI specification defines.
    Rpn(u16),
    /// One that the device defines.
    Nrpn(u16),
}

/// What is done to a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// The upper 7 bits of the value. Some senders follow it with `Fine`, and some never do.
    Coarse(u8),
    /// All 14 bits of the value.
    Fine(u16),
    /// One step up. The byte is the controller's value, which the specification says to ignore.
    Increment(u8),
    /// One step down, likewise.
    Decrement(u8),
}

/// A change to one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// The channel that carries it.
    pub channel: Channel,
    /// What changes.
    pub parameter: Parameter,
    /// How it changes.
    pub entry: Entry,
}

impl Change {
    /// The three or four controllers that make this change.
    pub fn messages(self) -> impl Iterator<Item = Short> {
        let (first, second) = match self.entry {
            Entry::Coarse(value) => ((DATA_COARSE, value), None),
            Entry::Fine(value) => ((DATA_COARSE, high(value)), Some((DATA_FINE, low(value)))),
            Entry::Increment(value) => ((INCREMENT, value), None),
            Entry::Decrement(value) => ((DECREMENT, value), None),
        };
        let data = [first].into_iter().chain(second);
        select(self.channel, self.parameter)
            .into_iter()
            .chain(data.map(move |pair| control(self.channel, pair)))
    }
}

/// The controllers that select no parameter, so that stray data entry changes nothing.
pub fn null(channel: Channel) -> [Short; 2] {
    select(channel, Parameter::Rpn(NULL))
}

fn select(channel: Channel, parameter: Parameter) -> [Short; 2] {
    let pairs = match parameter {
        Parameter::Rpn(number) => [(RPN_HIGH, high(number)), (RPN_LOW, low(number))],
        Parameter::Nrpn(number) => [(NRPN_HIGH, high(number)), (NRPN_LOW, low(number))],
    };
    pairs.map(|pair| control(channel, pair))
}

fn control(channel: Channel, (controller, value): (u8, u8)) -> Short {
    Short::ControlChange {
        channel,
        controller,
        value,
    }
}

fn high(number: u16) -> u8 {
    low(number >> 7)
}

fn low(number: u16) -> u8 {
    number as u8 & 0x7F
}

fn join(high: u8, low: u8) -> u16 {
    u16::from(high & 0x7F) << 7 | u16::from(low & 0x7F)
}

/// What a message meant to a [`Reader`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// It is no part of a parameter change. Data entry with no parameter selected is a plain controller.
    Unrelated,
    /// It is part of a change that is not complete.
    Partial,
    /// It changes a parameter.
    Change(Change),
}

/// Follows the parameter selected on each channel. Number 16,383 selects none, as RPN or NRPN.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    channels: [Selection; 16],
}

#[derive(Clone, Copy, Debug)]
struct Selection {
    /// The two halves of the NRPN, then of the RPN, in the order of their controllers.
    halves: [u8; 4],
    registered: bool,
    coarse: Option<u8>,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            halves: [0x7F; 4],
            registered: true,
            coarse: None,
        }
    }
}

impl Selection {
    fn parameter(&self) -> Option<Parameter> {
        let [nrpn_low, nrpn_high, rpn_low, rpn_high] = self.halves;
        let parameter = match self.registered {
            true => Parameter::Rpn(join(rpn_high, rpn_low)),
            false => Parameter::Nrpn(join(nrpn_high, nrpn_low)),
        };
        (!matches!(parameter, Parameter::Rpn(NULL) | Parameter::Nrpn(NULL))).then_some(parameter)
    }

    fn control(&mut self, channel: Channel, controller: u8, value: u8) -> Reading {
        if let NRPN_LOW..=RPN_HIGH = controller {
            self.halves[usize::from(controller - NRPN_LOW)] = value;
            (self.registered, self.coarse) = (controller >= RPN_LOW, None);
            return Reading::Partial;
        }
        if controller == RESET_ALL_CONTROLLERS {
            *self = Self::default();
        }
        let Some(parameter) = self.parameter() else {
            return Reading::Unrelated;
        };
        let entry = match (controller, self.coarse) {
            (DATA_COARSE, _) => Entry::Coarse(*self.coarse.insert(value)),
            (DATA_FINE, Some(coarse)) => Entry::Fine(join(coarse, value)),
            (DATA_FINE, None) => return Reading::Partial,
            (INCREMENT, _) => Entry::Increment(value),
            (DECREMENT, _) => Entry::Decrement(value),
            _ => return Reading::Unrelated,
        };
        Reading::Change(Change {
            channel,
            parameter,
            entry,
        })
    }
}

impl Reader {
    /// What [`push`](Self::push) would give, with nothing changed.
    pub fn peek(&self, message: Short) -> Reading {
        let Short::ControlChange {
            channel,
            controller,
            value,
        } = message
        else {
            return Reading::Unrelated;
        };
        let mut selection = self.channels[usize::from(channel.index())];
        selection.control(channel, controller, value)
    }

    /// Takes the next message.
    pub fn push(&mut self, message: Short) -> Reading {
        match message {
            Short::ControlChange {
                channel,
                controller,
                value,
            } => self.channels[usize::from(channel.index())].control(channel, controller, value),
            Short::Reset => {
                *self = Self::default();
                Reading::Unrelated
            }
            _ => Reading::Unrelated,
        }
    }
}
