//! USB-MIDI 1.0 event packets: a cable number, a code and three MIDI bytes.

use crate::message::padded;
use crate::{FIRST_REAL_TIME, Message, Parser, SYSEX_END, SYSEX_START, Storage};

const SINGLE_BYTE: u8 = 0xF;
/// MIDI bytes in a packet, by its Code Index Number (table 4-1 of the class specification).
const LENGTHS: [u8; 16] = [0, 0, 2, 3, 3, 1, 2, 3, 3, 3, 3, 3, 2, 2, 3, 1];

/// One event packet, as it lies in a bulk transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet(pub [u8; 4]);

impl Packet {
    /// The packets of `message`, for the virtual cable from 0 to 15.
    pub fn split(cable: u8, message: Message<'_>) -> impl Iterator<Item = Self> {
        let bytes = message.bytes();
        (0..bytes.len()).step_by(3).map(move |start| {
            let group = &bytes[start..bytes.len().min(start + 3)];
            let [first, second, third] = padded(group);
            Self([cable << 4 | code(group), first, second, third])
        })
    }

    /// The virtual cable. Each needs a parser of its own.
    pub fn cable(self) -> u8 {
        self.0[0] >> 4
    }

    /// The MIDI bytes, without padding. A reserved code has none.
    pub fn bytes(&self) -> &[u8] {
        &self.0[1..][..usize::from(LENGTHS[usize::from(self.code())])]
    }

    fn code(self) -> u8 {
        self.0[0] & 0x0F
    }
}

fn code(group: &[u8]) -> u8 {
    match *group {
        [.., SYSEX_END] => 0x4 + group.len() as u8,
        [..0x80 | SYSEX_START, ..] => 0x4,
        [status @ ..SYSEX_START, ..] => status >> 4,
        [FIRST_REAL_TIME..=0xFF, ..] => SINGLE_BYTE,
        [_] => 0x5,
        _ => group.len() as u8,
    }
}

impl<S: Storage> Parser<S> {
    /// Takes the next USB packet, and gives the message that it completes.
    pub fn push_packet(&mut self, packet: Packet) -> Option<Message<'_>> {
        let step = match packet.code() {
            // Some hosts send any byte this way, even within a SysEx.
            SINGLE_BYTE => self.step(packet.0[1]),
            _ => self.step_group(packet.bytes()),
        };
        self.message(step)
    }
}
