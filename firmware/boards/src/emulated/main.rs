//! The firmware on QEMU's Cortex-M7 board. Its flash and its audio are files in QEMU's working
//! folder, and `stomprack-emulator` starts it.
#![no_std]
#![no_main]
#![allow(unsafe_code, reason = "a board faces the hardware")]

extern crate alloc;

#[path = "../copy.rs"]
mod copy;
mod devices;
mod files;
#[path = "../heap.rs"]
mod heap;
mod live;
mod lockstep;
#[path = "../memory.rs"]
mod memory;
mod sampler;

use cortex_m_rt::{ExceptionFrame, entry, exception};
use stomprack_dsp::graph::Memory;
use stomprack_firmware::{Firmware, Hardware};

use devices::Machine;
use files::FlashFile;

#[entry]
fn main() -> ! {
    // SAFETY: it is RAM that `memory.x` leaves alone.
    unsafe { heap::add(Machine::find().heap()) };
    devices::Clock::start();
    let arguments = semihosting::experimental::env::args::<32>().expect("there is an argument");
    match (&arguments).next() {
        Some(Ok("live")) => live::run(),
        Some(Ok("lockstep")) => lockstep::run(false),
        Some(Ok("profile")) => lockstep::run(true),
        _ => panic!("the argument must be `live`, `lockstep` or `profile`"),
    }
}

/// Call it once.
fn power_on(flash: FlashFile, wake_keeper: fn()) -> Firmware<FlashFile> {
    // SAFETY: it is RAM that `memory.x` leaves alone.
    let lines = unsafe { memory::samples(Machine::find().lines()) };
    // RAM wakes up full of rubbish, and the sound must not depend on it.
    lines.fill(f32::NAN);
    let hardware = Hardware {
        flash,
        factory: files::read_all(c"factory.bin")
            .expect("factory.bin opens")
            .leak(),
        memory: Memory::lent(&mut [], lines),
        serial: 7,
        resume: true,
        wake_keeper,
        use_fast_heap: heap::use_fast,
    };
    memory::with_deep_stack(|| stomprack_firmware::start(hardware))
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    panic!("a hard fault at {:#010x}", frame.pc());
}
