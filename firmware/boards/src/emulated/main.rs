//! The firmware on QEMU's Cortex-M7 board. Its flash and its audio are files in QEMU's working
//! folder, and `stomprack-emulator` starts it.
#![no_std]
#![no_main]
#![allow(unsafe_code, reason = "a board faces the hardware")]

extern crate alloc;

mod devices;
mod files;
#[path = "../heap.rs"]
mod heap;
mod live;
mod lockstep;
#[path = "../memory.rs"]
mod memory;

use cortex_m_rt::{ExceptionFrame, entry, exception};
use stomprack_dsp::graph::Memory;
use stomprack_firmware::{Firmware, Hardware};

use files::FlashFile;
use memory::between;

#[entry]
fn main() -> ! {
    // SAFETY: `memory.x` sets this aside for the heap.
    unsafe { heap::add(between!(_heap_start, _heap_end)) };
    devices::Clock::start();
    let arguments = semihosting::experimental::env::args::<32>().expect("there is an argument");
    match (&arguments).next() {
        Some(Ok("live")) => live::run(),
        Some(Ok("lockstep")) => lockstep::run(),
        _ => panic!("the argument must be `live` or `lockstep`"),
    }
}

/// Call it once.
fn power_on(flash: FlashFile, wake_keeper: fn()) -> Firmware<FlashFile> {
    // SAFETY: `memory.x` sets this aside for the delay lines.
    let lines = unsafe { memory::samples(between!(_lines_start, _lines_end)) };
    // RAM wakes up full of rubbish, and the sound must not depend on it.
    lines.fill(f32::NAN);
    stomprack_firmware::start(Hardware {
        flash,
        memory: Memory::lent(&mut [], lines),
        serial: 7,
        resume: true,
        wake_keeper,
        use_fast_heap: heap::use_fast,
    })
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    panic!("a hard fault at {:#010x}", frame.pc());
}
