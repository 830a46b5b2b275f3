//! Devices that answer bytes with bytes. They are written from the protocols, without the codecs.

use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

/// A device that the test can look into while it is plugged in.
pub fn shared<T: Send + 'static>(
    device: T,
    answer: fn(&mut T, &[u8]) -> Vec<u8>,
) -> (Arc<Mutex<T>>, impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) {
    let device = Arc::new(Mutex::new(device));
    let inner = device.clone();
    (device, move |bytes: &[u8]| {
        answer(&mut inner.lock().unwrap(), bytes)
    })
}

pub fn silent(_: &[u8]) -> Vec<u8> {
    Vec::new()
}

pub fn slow(
    mut answer: impl FnMut(&[u8]) -> Vec<u8> + Send,
) -> impl FnMut(&[u8]) -> Vec<u8> + Send {
    move |bytes| {
        thread::sleep(Duration::from_millis(300));
        answer(bytes)
    }
}

/// An MS2000's SysEx on `channel`, with `data` packed.
pub fn korg(channel: u8, function: u8, data: &[u8]) -> Vec<u8> {
    let mut sysex = vec![0xF0, 0x42, 0x30 + channel, 0x58, function];
    for group in data.chunks(7) {
        sysex.push(
            group
                .iter()
                .zip(0..)
                .map(|(byte, bit)| byte >> 7 << bit)
                .sum(),
        );
        sysex.extend(group.iter().map(|byte| byte & 0x7F));
    }
    sysex.push(0xF7);
    sysex
}

/// A program whose unused bytes are not zero.
pub fn program(name: &str, tempo: u8) -> Vec<u8> {
    let mut bytes = stomprack_sysex::ms2000::Program::default().0;
    bytes[..12].copy_from_slice(format!("{name:12}").as_bytes());
    (bytes[13], bytes[31]) = (0xAB, tempo);
    bytes.to_vec()
}

/// `Sound 1` at 101 BPM to `Sound 128`, and then global settings.
pub fn memory() -> Vec<u8> {
    let programs = (1..=128).flat_map(|number| program(&format!("Sound {number}"), 100 + number));
    programs.chain([0xFB]).chain([0; 199]).collect()
}

pub const BANK: usize = 128 * 254;

/// An MS2000R on channel 3, whose clock runs through its dumps.
pub struct Synth {
    pub memory: Vec<u8>,
    pub edit_buffer: Vec<u8>,
    pub is_protected: bool,
}

impl Synth {
    pub const CHANNEL: u8 = 2;

    pub fn new() -> Self {
        Self {
            memory: memory(),
            edit_buffer: program("Edited", 200),
            is_protected: false,
        }
    }

    pub fn answer(&mut self, bytes: &[u8]) -> Vec<u8> {
        let (function, body) = match bytes {
            [0xF0, 0x7E, _, 6, 1, 0xF7] => {
                return b"\xF0\x7E\x02\x06\x02\x42\x58\x00\x08\x00\x07\x01\x01\x00\xF7".into();
            }
            [0xF0, 0x42, 0x32, 0x58, function, body @ .., 0xF7] => (*function, body),
            _ => return Vec::new(),
        };
        let unpack = |group: &[u8]| {
            Vec::from_iter((1..group.len()).map(|at| group[at] | group[0] >> (at - 1) << 7))
        };
        let data: Vec<u8> = body.chunks(8).flat_map(unpack).collect();
        let load = |room: &mut [u8]| {
            room.copy_from_slice(&data);
            (0x23, &[][..])
        };
        let (function, data) = match function {
            0x10 => (0x40, &self.edit_buffer[..]),
            0x1C => (0x4C, &self.memory[..BANK]),
            0x0E => (0x51, &self.memory[BANK..]),
            0x0F => (0x50, &self.memory[..]),
            0x40 => load(&mut self.edit_buffer),
            0x11 if self.is_protected => (0x22, &[][..]),
            _ if self.is_protected => (0x24, &[][..]),
            0x4C => load(&mut self.memory[..BANK]),
            0x51 => load(&mut self.memory[BANK..]),
            0x50 => load(&mut self.memory),
            0x11 => {
                self.memory[usize::from(body[1]) * 254..][..254].copy_from_slice(&self.edit_buffer);
                (0x21, &[][..])
            }
            _ => (0x26, &[][..]),
        };
        let reply = korg(Self::CHANNEL, function, data);
        reply
            .chunks(100)
            .flat_map(|chunk| [chunk, &[0xF8]].concat())
            .collect()
    }
}

/// What a [`Firmware`] does with a write.
#[derive(Clone, Copy)]
pub enum Writes {
    /// As version 0.1.3 does.
    Ignored,
    /// As it would with its length check mended: to the current preset, and never to slot 0, but
    /// always acknowledged.
    ToCurrent,
    Refused,
}

/// The real Stegosaurus firmware, with its faults.
pub struct Firmware {
    pub memory: Vec<[[u8; 7]; 17]>,
    pub current: u8,
    writes: Writes,
}

impl Firmware {
    /// It is on preset 8. In every preset all four switches latch, which makes a mask of F0.
    pub fn new(writes: Writes) -> Self {
        let preset = |number| {
            let mut slots = [[0; 7]; 17];
            slots[0] = [0xF0, 0x80, 0, 0, 0, 0, 0];
            slots[3] = [1, 2, 0, 15, number, 0, 0];
            slots
        };
        Self {
            memory: (0..128).map(preset).collect(),
            current: 7,
            writes,
        }
    }

    pub fn answer(&mut self, bytes: &[u8]) -> Vec<u8> {
        // It pays no heed to the condition.
        let [0xF0, 0, 0x53, 0x4D, _, _, _, code, ref body @ .., 0xF7] = *bytes else {
            return bytes.into();
        };
        let current = &mut self.memory[usize::from(self.current)];
        let (condition, payload) = match (code, body, self.writes) {
            (0, _, Writes::Ignored) => return bytes.into(),
            (0, [_, slot, content @ ..], Writes::ToCurrent) => {
                if (1..=16).contains(slot) {
                    current[usize::from(*slot)].copy_from_slice(content);
                }
                (1, Vec::new())
            }
            (1, [_, slot], _) => (1, [body, &current[usize::from(*slot)]].concat()),
            (2, [0, preset], _) => {
                self.current = *preset;
                (1, Vec::new())
            }
            (3, [0], _) => (1, vec![0, self.current, 0x90, 0xF0, 0x20, 0xC1]),
            (4, [preset], _) => (
                1,
                [body, self.memory[usize::from(*preset)].as_flattened()].concat(),
            ),
            _ => (2, Vec::new()),
        };
        [bytes, &bytes[..6], &[condition, code], &payload, &[0xF7]].concat()
    }
}
