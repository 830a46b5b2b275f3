//! The firmware on a Daisy Seed. `docs/reference/pedal.md` has the wiring.
#![no_std]
#![no_main]
#![allow(unsafe_code, reason = "a board faces the hardware")]

extern crate alloc;

mod audio;
mod chip;
#[path = "../copy.rs"]
mod copy;
mod din;
mod flash;
#[path = "../heap.rs"]
mod heap;
#[path = "../memory.rs"]
mod memory;
mod panel;
mod usb;

use alloc::boxed::Box;
use alloc::vec;

use daisy_embassy::hal::interrupt::{InterruptExt, Priority};
use daisy_embassy::hal::wdg::IndependentWatchdog;
use daisy_embassy::hal::{self, interrupt};
use embassy_executor::InterruptExecutor;
use stomprack_dsp::graph::Memory;
use stomprack_firmware::{Firmware, Hardware, Socket};
use vmidi::Parser;

use memory::between;

// Each runs in the interrupt of a UART that is not used. The drivers' own interrupts are above both.
static AUDIO: InterruptExecutor = InterruptExecutor::new();
static CHORES: InterruptExecutor = InterruptExecutor::new();

#[interrupt]
unsafe fn UART4() {
    // SAFETY: this is the interrupt that it was started on.
    unsafe { AUDIO.on_interrupt() }
}

#[interrupt]
unsafe fn UART5() {
    // SAFETY: as above.
    unsafe { CHORES.on_interrupt() }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut core = cortex_m::Peripherals::take().expect("nothing else takes them");
    chip::take_over(&mut core);
    let has_crashed = chip::take_watchdog_flag();
    let chip = hal::init(daisy_embassy::default_rcc());
    let seed = daisy_embassy::new_daisy_board!(chip);
    let mut sdram = seed.sdram.build(&mut core.MPU, &mut core.SCB);
    sdram.init(&mut embassy_time::Delay);
    chip::enable_caches(&mut core);

    // SAFETY: `daisy.x` sets each of these aside, and the SDRAM is running.
    let memory = unsafe {
        heap::add(between!(_tcm_heap_start, _tcm_heap_end));
        heap::add(between!(_sram_heap_start, _sram_heap_end));
        heap::add(between!(_heap_start, _heap_end));
        Memory::lent(
            memory::samples(between!(_short_lines_start, _short_lines_end)),
            memory::samples(between!(_lines_start, _lines_end)),
        )
    };
    let mut flash = flash::Chip::new(seed.flash);
    chip::load_itcm(&flash.read_image(between!(_itcm_image_start, _itcm_image_end)));
    let hardware = Hardware {
        factory: flash
            .read_image(between!(_factory_start, _factory_end))
            .leak(),
        flash,
        memory,
        serial: crc32fast::hash(&hal::uid::uid()),
        resume: !has_crashed,
        wake_keeper: || {},
        use_fast_heap: heap::use_fast,
    };
    let firmware = memory::with_deep_stack(|| stomprack_firmware::start(hardware));
    let Firmware {
        player,
        mut keeper,
        sockets: [usb, din],
    } = firmware;

    // All that allocates is done here, before the interrupts take these over.
    let pins = seed.pins;
    let panel = panel::Panel::new(pins.d27, pins.d28, pins.d22, pins.d23);
    let expression = panel::Expression::new(chip.ADC1, pins.d15);
    let usb = usb::Port::new(seed.usb_peripherals, usb);
    let din = din::Port::new(chip.USART1, pins.d14, pins.d13, din);
    let watchdog = IndependentWatchdog::new(chip.IWDG1, panel::WATCHDOG_MICROSECONDS);

    interrupt::UART4.set_priority(Priority::P4);
    interrupt::UART5.set_priority(Priority::P8);
    let (audio, chores) = (
        AUDIO.start(interrupt::UART4),
        CHORES.start(interrupt::UART5),
    );
    let once = "each task is started once";
    chores.spawn(usb::run(usb).expect(once));
    chores.spawn(din::run(din).expect(once));
    chores.spawn(panel::tend(expression, watchdog, seed.user_led).expect(once));
    audio.spawn(audio::run(seed.audio_peripherals, player, panel).expect(once));

    // It never sleeps: the count of cycles would stop, and a varying supply current is heard as a whine.
    loop {
        keeper.work();
    }
}

/// Memory for a driver, which lasts as long as the power.
fn buffer(bytes: usize) -> &'static mut [u8] {
    vec![0; bytes].leak()
}

fn parser() -> Parser<Box<[u8]>> {
    Parser::new(vec![0; Socket::LONGEST_MESSAGE].into())
}
