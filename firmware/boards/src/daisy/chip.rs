//! The STM32H750 itself: taking it over from the bootloader, its memories, and what follows a crash.

use core::panic::PanicInfo;

use cortex_m::Peripherals;
use cortex_m::asm::{dsb, isb};
use daisy_embassy::hal::pac::RCC;
use daisy_embassy::hal::pac::rcc::vals::Sw;
use daisy_embassy::hal::peripherals::IWDG1;
use daisy_embassy::hal::wdg::IndependentWatchdog;

use crate::memory::between;

/// Undoes whatever the bootloader has left running.
pub fn take_over(core: &mut Peripherals) {
    cortex_m::interrupt::disable();
    core.SYST.disable_interrupt();
    core.SYST.disable_counter();
    cortex_m::peripheral::SCB::clear_pendst();
    for (enabled, pending) in core.NVIC.icer.iter().zip(&core.NVIC.icpr) {
        // SAFETY: this only masks interrupts and forgets them.
        unsafe {
            enabled.write(u32::MAX);
            pending.write(u32::MAX);
        }
    }
    core.SCB.disable_dcache(&mut core.CPUID);
    core.SCB.disable_icache();

    // A PLL cannot be set up while it runs.
    RCC.cr().modify(|it| it.set_hsion(true));
    while !RCC.cr().read().hsirdy() {}
    RCC.cfgr().modify(|it| it.set_sw(Sw::HSI));
    while RCC.cfgr().read().sws() != Sw::HSI {}
    for pll in 0..3 {
        RCC.cr().modify(|it| it.set_pllon(pll, false));
        while RCC.cr().read().pllrdy(pll) {}
    }
    RCC.ahb2enr().modify(|it| {
        it.set_sram1en(true);
        it.set_sram2en(true);
        it.set_sram3en(true);
    });

    core.DCB.enable_trace();
    cortex_m::peripheral::DWT::unlock();
    core.DWT.enable_cycle_counter();
    // SAFETY: no critical section is open, and every interrupt is masked.
    unsafe { cortex_m::interrupt::enable() };
}

/// No effect may run before this.
pub fn load_itcm(code: &[u8]) {
    let addresses = between!(_itcm_start, _itcm_end).step_by(4);
    for (address, word) in addresses.zip(code.as_chunks().0) {
        // SAFETY: `daisy.x` sets the place aside, and no code has run from it yet.
        unsafe { (address as *mut u32).write_volatile(u32::from_le_bytes(*word)) };
    }
    dsb();
    isb();
}

/// Sets up the MPU in place of `daisy-embassy`, which puts the SDRAM at the wrong address.
/// The fields are those of MPU_RASR in the Armv7-M Architecture Reference Manual.
pub fn enable_caches(core: &mut Peripherals) {
    const NO_CODE: u32 = 1 << 28;
    const READ_WRITE: u32 = 0b011 << 24;
    const UNCACHED: u32 = 0b001 << 19;
    const WRITE_BACK: u32 = UNCACHED | 0b11 << 16;
    /// Leaves out the eighths of the address space that are on the chip.
    const EXTERNAL_ONLY: u32 = 0x87 << 8;
    const ON_OVER_THE_DEFAULT_MAP: u32 = 0b101;
    // Each has its start and the power of two of its size. A later one overrides an earlier one.
    const REGIONS: [(u32, u32, u32); 3] = [
        // A speculative read of a bus with nothing on it can hang the processor.
        (0, 32, EXTERNAL_ONLY),
        (0xC000_0000, 26, READ_WRITE | WRITE_BACK),
        // The codec's DMA buffers.
        (0x3000_0000, 12, READ_WRITE | UNCACHED),
    ];
    dsb();
    // SAFETY: all that the firmware uses stays accessible, and the caches are still off.
    unsafe {
        core.MPU.ctrl.write(0);
        for number in 0..(core.MPU._type.read() >> 8 & 0xFF) {
            let region = REGIONS.get(number as usize);
            let (start, attributes) = region.map_or((0, 0), |&(start, power, attributes)| {
                (start, NO_CODE | attributes | (power - 1) << 1 | 1)
            });
            core.MPU.rnr.write(number);
            core.MPU.rbar.write(start);
            core.MPU.rasr.write(attributes);
        }
        core.MPU.ctrl.write(ON_OVER_THE_DEFAULT_MAP);
    }
    dsb();
    isb();
    core.SCB.enable_icache();
    core.SCB.enable_dcache(&mut core.CPUID);
}

/// Whether it was the watchdog that restarted the chip.
pub fn take_watchdog_flag() -> bool {
    let flags = RCC.rsr().read();
    RCC.rsr().modify(|it| it.set_rmvf(true));
    RCC.rsr().modify(|it| it.set_rmvf(false));
    flags.iwdg1rstf()
}

/// Restarts at once, before the codec's last block is heard as a buzz.
fn crash() -> ! {
    cortex_m::interrupt::disable();
    // SAFETY: its owner will never run again.
    let mut watchdog = IndependentWatchdog::new(unsafe { IWDG1::steal() }, 1_000);
    watchdog.unleash();
    watchdog.pet();
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    crash()
}

#[cortex_m_rt::exception]
unsafe fn HardFault(_: &cortex_m_rt::ExceptionFrame) -> ! {
    crash()
}

/// The drivers insist on a log. A pedal has nowhere to send one.
#[defmt::global_logger]
struct NoLog;

// SAFETY: it has no state to guard.
unsafe impl defmt::Logger for NoLog {
    fn acquire() {}
    unsafe fn flush() {}
    unsafe fn release() {}
    unsafe fn write(_: &[u8]) {}
}
