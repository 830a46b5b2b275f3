//! Notes where the player is, every so many instructions, for `cargo xtask parity --profile`.
//!
//! `profile.u32` has each block's addresses, and then a zero.

use core::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use semihosting::fs::File;
use semihosting::io::Write;

/// A prime number of ticks, so that no loop keeps step with it.
const PERIOD: u32 = 11;

static ADDRESSES: [AtomicU32; 8_192] = [const { AtomicU32::new(0) }; _];
static COUNT: AtomicUsize = AtomicUsize::new(0);

pub struct Sampler {
    timer: SYST,
    file: File,
}

impl Sampler {
    pub fn start(mut timer: SYST) -> Self {
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(PERIOD - 1);
        timer.enable_interrupt();
        let file = File::create(c"profile.u32").expect("profile.u32 opens");
        Self { timer, file }
    }

    pub fn watch(&mut self, block: impl FnOnce()) {
        self.timer.enable_counter();
        block();
        self.timer.disable_counter();
        let addresses = ADDRESSES.iter().take(COUNT.swap(0, Relaxed));
        let words = addresses.map(|it| it.load(Relaxed)).chain([0]);
        let bytes: alloc::vec::Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
        self.file.write_all(&bytes).expect("profile.u32 is written");
    }
}

/// The processor has pushed eight words, of which the seventh is the interrupted address.
#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn SysTick() {
    core::arch::naked_asm!("ldr r0, [sp, #24]", "b {}", sym note);
}

extern "C" fn note(address: u32) {
    if let Some(room) = ADDRESSES.get(COUNT.fetch_add(1, Relaxed)) {
        room.store(address, Relaxed);
    }
}
