//! Plays the input file once, with messages at set blocks, and counts the player's instructions.
//!
//! The keeper runs the moment that it is needed, with the clock stopped. So a model arrives at the
//! same frame as in an offline render, and every run gives the same samples and counts.
//!
//! | file | holds, in little-endian |
//! |---|---|
//! | `script.bin` | for each message, its block and its length as 32-bit numbers, then its bytes |
//! | `counts.u32` | the instructions of each block, then the most bytes of stack that were used |

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m::interrupt::{self, Mutex};
use stomprack_firmware::Keeper;

use crate::devices::{Bare, Clock};
use crate::files::{self, Codec, FlashFile};
use crate::memory::between;
use crate::sampler::Sampler;

static KEEPER: Mutex<Cell<Option<Box<Keeper<FlashFile>>>>> = Mutex::new(Cell::new(None));
static KEEPERS_TIME: AtomicU32 = AtomicU32::new(0);

pub fn run(profiles: bool) -> ! {
    let firmware = crate::power_on(FlashFile::open(|| {}), run_keeper);
    let (mut player, [mut socket, _]) = (firmware.player, firmware.sockets);
    interrupt::free(|section| KEEPER.borrow(section).set(Some(Box::new(firmware.keeper))));
    let mut codec = Codec::open().expect("in.f32 opens");
    let script = files::read_all(c"script.bin").expect("script.bin opens");
    let mut script = cues(&script).peekable();

    let core = cortex_m::Peripherals::take().filter(|_| profiles);
    let mut sampler = core.map(|core| Sampler::start(core.SYST));

    let mut counts = Vec::new();
    while let Some(mut block) = codec.read() {
        while let Some((_, message)) = script.next_if(|(due, _)| *due <= counts.len()) {
            socket.inbox.push(message);
        }
        let (start, [left, right]) = (players_time(), &mut block);
        let mut play = || player.play(&mut Bare(players_time), left, right);
        match &mut sampler {
            Some(sampler) => sampler.watch(play),
            None => play(),
        }
        counts.push(players_time().wrapping_sub(start).to_le_bytes());
        codec.write(&block);
        run_keeper();
        while socket.outbox.pop().is_some() {}
    }
    counts.push(deepest_stack().to_le_bytes());
    semihosting::fs::write(c"counts.u32", counts.as_flattened()).expect("counts.u32 is written");
    semihosting::process::exit(0)
}

fn cues(mut script: &[u8]) -> impl Iterator<Item = (usize, vmidi::Message<'_>)> {
    core::iter::from_fn(move || {
        let mut number = || Some(usize::from_le_bytes(*script.split_off(..4)?.first_chunk()?));
        let (block, length) = (number()?, number()?);
        Some((block, vmidi::Message::parse(script.split_off(..length)?)?))
    })
}

fn players_time() -> u32 {
    Clock::now().wrapping_sub(KEEPERS_TIME.load(Relaxed))
}

fn run_keeper() {
    let start = Clock::now();
    interrupt::free(|section| {
        if let Some(mut keeper) = KEEPER.borrow(section).take() {
            while keeper.work() {}
            KEEPER.borrow(section).set(Some(keeper));
        }
    });
    KEEPERS_TIME.fetch_add(Clock::now().wrapping_sub(start), Relaxed);
}

fn deepest_stack() -> u32 {
    let stack = between!(_stack_end, _stack_start);
    // SAFETY: the start-up code has painted all of the stack, and this stops at the first word in use.
    let word = |address: &usize| unsafe { (*address as *const u32).read_volatile() };
    let mut addresses = stack.clone().step_by(4);
    let lowest = addresses.find(|address| word(address) != cortex_m_rt::STACK_PAINT_VALUE);
    (stack.end - lowest.unwrap_or(stack.start)) as u32
}
