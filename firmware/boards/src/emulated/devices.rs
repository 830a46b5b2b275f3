//! The board's timer and UART, which are those of Arm's Cortex-M System Design Kit.

use core::ptr::with_exposed_provenance_mut as register;

use stomprack_firmware::{Board, Controls};

/// The rate of the timer and of SysTick, in hertz.
pub const TICK_RATE: u32 = 25_000_000;
/// QEMU is told to take 2 ns for an instruction, which is close to a cycle of the real board.
const INSTRUCTIONS_A_TICK: u32 = 20;

const TIMER_CONTROL: usize = 0x4000_0000;
const TIMER_VALUE: usize = 0x4000_0004;
const TIMER_RELOAD: usize = 0x4000_0008;

const UART_DATA: usize = 0x4000_4000;
const UART_STATE: usize = 0x4000_4004;
const UART_CONTROL: usize = 0x4000_4008;
const UART_INTERRUPTS: usize = 0x4000_400C;
const UART_DIVIDER: usize = 0x4000_4010;
// In the state, and among the interrupts.
const SEND: u32 = 1;
const RECEIVE: u32 = 2;

fn read(address: usize) -> u32 {
    // SAFETY: the constants above are the only addresses given, and each is a register.
    unsafe { register::<u32>(address).read_volatile() }
}

fn write(address: usize, value: u32) {
    // SAFETY: as in `read`.
    unsafe { register::<u32>(address).write_volatile(value) }
}

/// Counts instructions.
pub struct Clock;

impl Clock {
    pub fn start() {
        write(TIMER_RELOAD, u32::MAX);
        write(TIMER_CONTROL, 1);
    }

    /// It wraps.
    pub fn now() -> u32 {
        (!read(TIMER_VALUE)).wrapping_mul(INSTRUCTIONS_A_TICK)
    }
}

/// A board with no panel, whose cycles are those that this function counts.
pub struct Bare(pub fn() -> u32);

impl Board for Bare {
    fn controls(&mut self) -> Controls {
        Controls::default()
    }

    fn show(&mut self, _: [bool; 2]) {}

    fn cycles(&mut self) -> u32 {
        self.0()
    }
}

/// The MIDI port.
pub struct Uart(());

impl Uart {
    /// Enables both directions and their interrupts.
    pub fn start() -> Self {
        write(UART_DIVIDER, TICK_RATE / 31_250);
        write(UART_CONTROL, 0b1111);
        // QEMU offers no input until this has been read once.
        read(UART_DATA);
        Self(())
    }

    pub fn clear_interrupts(&mut self) {
        write(UART_INTERRUPTS, SEND | RECEIVE);
    }

    pub fn receive(&mut self) -> Option<u8> {
        (read(UART_STATE) & RECEIVE != 0).then(|| read(UART_DATA) as u8)
    }

    /// False if the last byte has not left yet.
    pub fn send(&mut self, byte: u8) -> bool {
        let is_free = read(UART_STATE) & SEND == 0;
        if is_free {
            write(UART_DATA, byte.into());
        }
        is_free
    }
}
