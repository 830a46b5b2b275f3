//! A board on the test bench. Every block that it plays is checked for allocations.

use assert_no_alloc::{assert_no_alloc, violation_count};
use stomprack_dsp::graph::Memory;
use stomprack_firmware::{BLOCK, Board, Controls, Firmware, Flash, Hardware};
use stomprack_pedal::{Message, Name, Patch, Pedal};
use stomprack_sysex::pedal::{self as wire, Bundle, Code, Reason, Sender};

pub const USB: usize = 0;
pub const DIN: usize = 1;
/// In blocks.
pub const SECOND: usize = 1_500;

/// Three pages of records, and 136 KiB for uploads.
pub fn small_flash() -> Vec<u8> {
    vec![0xFF; 21 * 8_192]
}

pub fn named(name: &str) -> Patch {
    let mut patch = Patch::default();
    patch.name = Name::truncated(name);
    patch
}

#[derive(Default)]
pub struct Panel {
    pub controls: Controls,
    pub lights: [bool; 2],
    /// What each block seems to take.
    pub block_cycles: u32,
    now: u32,
}

impl Board for Panel {
    fn controls(&mut self) -> Controls {
        self.now = self.now.wrapping_add(self.block_cycles);
        self.controls
    }

    fn show(&mut self, lights: [bool; 2]) {
        self.lights = lights;
    }

    fn cycles(&mut self) -> u32 {
        self.now
    }
}

pub type Answer = Result<u32, (Reason, String)>;

pub struct Bench<F: Flash> {
    firmware: Firmware<F>,
    pub panel: Panel,
    /// While this is set, the keeper gets no time, as during a long erase.
    pub keeper_is_stuck: bool,
}

impl<F: Flash> Bench<F> {
    pub fn new(flash: F) -> Self {
        Self::power_on(flash, true)
    }

    pub fn power_on(flash: F, resume: bool) -> Self {
        let firmware = stomprack_firmware::start(Hardware {
            flash,
            factory: stomprack_firmware::factory::pack().leak(),
            memory: Memory::on_heap(),
            serial: 1,
            resume,
            wake_keeper: || {},
            use_fast_heap: |_| {},
        });
        Self {
            firmware,
            panel: Panel::default(),
            keeper_is_stuck: false,
        }
    }

    pub fn pedal(&self) -> &Pedal {
        self.firmware.player.pedal()
    }

    /// Plays a block of two steady levels.
    pub fn play(&mut self, levels: [f32; 2]) -> [[f32; BLOCK]; 2] {
        let mut block = levels.map(|level| [level; BLOCK]);
        let [left, right] = &mut block;
        assert_no_alloc(|| self.firmware.player.play(&mut self.panel, left, right));
        assert_eq!(violation_count(), 0, "the player used the heap");
        while !self.keeper_is_stuck && self.firmware.keeper.work() {}
        block
    }

    pub fn wait(&mut self, blocks: usize) {
        for _ in 0..blocks {
            self.play([0.0; 2]);
        }
    }

    pub fn send_bytes(&mut self, port: usize, bytes: &[u8]) {
        let message = vmidi::Message::parse(bytes).unwrap();
        self.firmware.sockets[port].inbox.push(message);
    }

    pub fn send(&mut self, port: usize, message: &Message<'_>) {
        let mut room = [0; wire::MAX_MESSAGE_BYTES];
        self.send_bytes(
            port,
            message.encode_into(Sender::EDITOR, &mut room).unwrap(),
        );
    }

    /// All that has been sent to `port` since the last call.
    pub fn sent(&mut self, port: usize) -> Vec<Vec<u8>> {
        let outbox = &mut self.firmware.sockets[port].outbox;
        std::iter::from_fn(|| Some(outbox.pop()?.bytes().to_vec())).collect()
    }

    /// The codes of those, without the meters.
    pub fn codes(&mut self, port: usize) -> Vec<Code> {
        let sent = self.sent(port).into_iter();
        let codes = sent.map(|bytes| wire::header(&bytes).unwrap().1);
        codes.filter(|code| *code != Code::STATUS_UPDATE).collect()
    }

    /// Gives the detail of the ACK, or why the command was refused.
    pub fn ask(&mut self, message: &Message<'_>) -> Answer {
        self.send(USB, message);
        self.wait(8);
        let answer = |bytes: &Vec<u8>| match wire::decode(bytes).unwrap().1 {
            Message::Ack { code, detail } if code == message.code() => Some(Ok(detail)),
            Message::Refused { reason, text, .. } => Some(Err((reason, text.to_string()))),
            _ => None,
        };
        self.sent(USB).iter().find_map(answer).expect("an answer")
    }

    pub fn load(&mut self, patch: &Patch) -> Answer {
        let mut room = [0; Bundle::MAX_BYTES];
        let bundle = patch.to_bundle(&mut room).unwrap();
        self.ask(&Message::LoadFullPatch { bundle })
    }
}
