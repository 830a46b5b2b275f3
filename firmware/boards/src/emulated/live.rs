//! Runs as the real board does: the player in one interrupt, MIDI in a lower one, and the keeper
//! in the time that they leave.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m::interrupt::{self, InterruptNumber, Mutex};
use cortex_m::peripheral::NVIC;
use cortex_m_rt::exception;
use stomprack_dsp::RATE;
use stomprack_firmware::{BLOCK, Player, Socket};
use vmidi::Parser;

use crate::devices::{Bare, Clock, Metronome, Uart};
use crate::files::{Codec, FlashFile};

const BLOCKS_A_SECOND: u32 = RATE / BLOCK as u32;

/// What an interrupt works on. It takes that out, and puts it back.
type Post<T> = Mutex<Cell<Option<Box<T>>>>;

static AUDIO: Post<Audio> = Mutex::new(Cell::new(None));
static MIDI: Post<Midi> = Mutex::new(Cell::new(None));
static BLOCKS: AtomicU32 = AtomicU32::new(0);

fn put<T>(post: &Post<T>, worker: Box<T>) {
    interrupt::free(|section| post.borrow(section).set(Some(worker)));
}

fn visit<T>(post: &Post<T>, work: fn(&mut T)) {
    if let Some(mut worker) = interrupt::free(|section| post.borrow(section).take()) {
        work(&mut worker);
        put(post, worker);
    }
}

#[derive(Clone, Copy)]
enum Interrupt {
    UartReceived = 0,
    UartSent = 1,
    Metronome = 9,
}

// SAFETY: these are the numbers of the first UART's and the second timer's interrupts.
unsafe impl InterruptNumber for Interrupt {
    fn number(self) -> u16 {
        self as u16
    }
}

pub fn run() -> ! {
    let firmware = crate::power_on(FlashFile::open(wait_for_erase), || {});
    let (player, mut keeper, [_, socket]) = (firmware.player, firmware.keeper, firmware.sockets);
    let codec = Codec::open();
    put(&AUDIO, Box::new(Audio { player, codec }));
    put(&MIDI, Box::new(Midi::new(socket)));

    let mut core = cortex_m::Peripherals::take().expect("nothing else takes them");
    for (interrupt, priority) in [
        (Interrupt::Metronome, 0x40),
        (Interrupt::UartReceived, 0x80),
        (Interrupt::UartSent, 0x80),
    ] {
        // SAFETY: no critical section is open, and none relies on priorities.
        unsafe {
            core.NVIC.set_priority(interrupt, priority);
            NVIC::unmask(interrupt);
        }
    }
    Metronome::start(BLOCKS_A_SECOND);
    loop {
        if !keeper.work() {
            cortex_m::asm::wfi();
        }
    }
}

/// The real chip takes some 50 ms, during which the player goes on.
fn wait_for_erase() {
    let start = BLOCKS.load(Relaxed);
    while start != 0 && BLOCKS.load(Relaxed).wrapping_sub(start) < BLOCKS_A_SECOND / 20 {
        cortex_m::asm::wfi();
    }
}

struct Audio {
    player: Player,
    codec: Option<Codec>,
}

impl Audio {
    fn play(&mut self) {
        let input = self.codec.as_mut().and_then(Codec::read);
        let mut block = input.unwrap_or_default();
        let [left, right] = &mut block;
        self.player.play(&mut Bare(Clock::now), left, right);
        if let (Some(codec), Some(_)) = (&mut self.codec, input) {
            codec.write(&block);
        }
    }
}

struct Midi {
    uart: Uart,
    socket: Socket,
    parser: Parser<Box<[u8]>>,
    /// The rest of the message that is being sent, last byte first.
    unsent: Vec<u8>,
}

impl Midi {
    fn new(socket: Socket) -> Self {
        Self {
            uart: Uart::start(),
            socket,
            parser: Parser::new(vec![0; Socket::LONGEST_MESSAGE].into()),
            unsent: Vec::with_capacity(Socket::LONGEST_MESSAGE),
        }
    }

    fn pump(&mut self) {
        self.uart.clear_interrupts();
        while self.socket.inbox.has_room()
            && let Some(byte) = self.uart.receive()
        {
            if let Some(message) = self.parser.push(byte) {
                self.socket.inbox.push(message);
            }
        }
        if self.unsent.is_empty()
            && let Some(message) = self.socket.outbox.pop()
        {
            self.unsent.extend(message.bytes().iter().rev());
        }
        while self.unsent.pop_if(|byte| self.uart.send(*byte)).is_some() {}
    }
}

#[exception]
unsafe fn DefaultHandler(number: i16) {
    if number != Interrupt::Metronome as i16 {
        return visit(&MIDI, Midi::pump);
    }
    Metronome::clear_interrupt();
    visit(&AUDIO, Audio::play);
    BLOCKS.fetch_add(1, Relaxed);
    NVIC::pend(Interrupt::UartSent);
}
