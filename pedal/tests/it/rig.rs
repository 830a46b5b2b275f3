//! A pedal on the bench, with all that it sends.

use stomprack_dsp::graph::{Memory, SlotIndex};
use stomprack_dsp::knob::Position;
use stomprack_dsp::{NoEngines, effects};
use stomprack_pedal::{Config, Control, Message, Patch, Pedal, Role, Slot, SlotControl};
use stomprack_sysex::pedal::{Code, Sender, decode, header};
use vmidi::Short;

pub fn index(slot: usize) -> SlotIndex {
    SlotIndex::new(slot).unwrap()
}

pub fn knob(slot: usize, id: u8) -> Control {
    Control::Slot(index(slot), SlotControl::Knob(id))
}

/// These effects in series, with their defaults.
pub fn chain(keys: &[&str]) -> Patch {
    let mut patch = Patch::default();
    for (slot, key) in keys.iter().enumerate() {
        patch.slots[slot] = Slot::new(index(slot), effects::by_key(key).unwrap());
    }
    patch
}

pub fn encoded(sender: Sender, message: Message<'_>) -> Vec<u8> {
    message
        .encode_into(sender, &mut [0; 4096])
        .unwrap()
        .to_vec()
}

pub fn messages(sent: &[Vec<u8>]) -> Vec<Message<'_>> {
    sent.iter().map(|sysex| decode(sysex).unwrap().1).collect()
}

pub fn codes(sent: &[Vec<u8>]) -> Vec<Code> {
    sent.iter().map(|sysex| header(sysex).unwrap().1).collect()
}

pub struct Rig {
    pub pedal: Pedal,
    sent: Vec<Vec<u8>>,
}

impl Rig {
    pub fn new(role: Role, patch: &Patch) -> Self {
        let mut pedal = Pedal::new(Config::new(
            role,
            Memory::on_heap(),
            Box::new(NoEngines::default()),
        ));
        pedal.load(patch, &mut ()).unwrap();
        Self {
            pedal,
            sent: Vec::new(),
        }
    }

    pub fn device(keys: &[&str]) -> Self {
        Self::new(Role::Device, &chain(keys))
    }

    pub fn call(&mut self, call: impl FnOnce(&mut Pedal, &mut dyn stomprack_pedal::Outlet)) {
        call(&mut self.pedal, &mut |_: usize, sysex: &[u8]| {
            self.sent.push(sysex.to_vec())
        });
    }

    pub fn midi(&mut self, bytes: &[u8]) {
        let message =
            Short::parse(bytes).map_or(vmidi::Message::SysEx(bytes), vmidi::Message::Short);
        self.call(|pedal, outlet| pedal.receive(message, outlet));
    }

    pub fn cc(&mut self, controller: u8, value: u8) {
        self.midi(&[0xB0, controller, value]);
    }

    /// Sends `message` as an editor would.
    pub fn send(&mut self, message: Message<'_>) {
        self.midi(&encoded(Sender::EDITOR, message));
    }

    pub fn set(&mut self, control: Control, fine: u16) {
        self.call(|pedal, outlet| pedal.set(control, Position::from_fine(fine), outlet));
    }

    pub fn get(&self, control: Control) -> u16 {
        self.pedal.get(control).fine()
    }

    pub fn is_on(&self, slot: usize) -> bool {
        self.pedal.patch().slots[slot].enabled.is_on()
    }

    /// Gives the left output.
    pub fn play(&mut self, input: &[f32]) -> Vec<f32> {
        let (mut left, mut right) = (input.to_vec(), input.to_vec());
        self.call(|pedal, outlet| pedal.process(&mut left, &mut right, outlet));
        left
    }

    pub fn wait(&mut self, frames: usize) {
        self.play(&vec![0.0; frames]);
    }

    pub fn take_all(&mut self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.sent)
    }

    /// What was sent since the last call, without status updates.
    pub fn take(&mut self) -> Vec<Vec<u8>> {
        let is_news = |sysex: &Vec<u8>| header(sysex).unwrap().1 != Code::STATUS_UPDATE;
        self.take_all().into_iter().filter(is_news).collect()
    }
}

pub fn sine(level: f32, frames: usize) -> Vec<f32> {
    (0..frames)
        .map(|frame| level * (frame as f32 * std::f32::consts::TAU / 120.0).sin())
        .collect()
}

pub fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}
