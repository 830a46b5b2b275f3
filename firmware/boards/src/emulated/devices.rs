//! The board's timers and UART, which are those of Arm's Cortex-M System Design Kit.

use core::ops::Range;
use core::ptr::with_exposed_provenance_mut as register;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use stomprack_firmware::{Board, Controls};

/// The rate of the timers, in hertz.
const TICK_RATE: u32 = 25_000_000;
/// QEMU is told to take 2 ns for an instruction, which is close to a cycle of the real board.
const INSTRUCTIONS_A_TICK: u32 = 20;

const CPU_ID: usize = 0xE000_ED00;
const SYSTICK_CONTROL: usize = 0xE000_E010;
const SYSTICK_RELOAD: usize = 0xE000_E014;
const SYSTICK_VALUE: usize = 0xE000_E018;
const SYSTICK_MOST: u32 = 0xFF_FFFF;

const TIMER_CONTROL: usize = 0x4000_0000;
const TIMER_VALUE: usize = 0x4000_0004;
const TIMER_RELOAD: usize = 0x4000_0008;
const METRONOME_CONTROL: usize = 0x4000_1000;
const METRONOME_RELOAD: usize = 0x4000_1008;
const METRONOME_INTERRUPT: usize = 0x4000_100C;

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

#[derive(Clone, Copy)]
pub enum Machine {
    /// mps2-an500, a Cortex-M7 with too little memory for a looper.
    Usual,
    /// mps3-an547, a Cortex-M55 that runs the same instructions. It only plays in lockstep.
    Roomy,
}

impl Machine {
    pub fn find() -> Self {
        const CORTEX_M7: u32 = 0xC27;
        match read(CPU_ID) >> 4 & 0xFFF {
            CORTEX_M7 => Self::Usual,
            _ => Self::Roomy,
        }
    }

    pub fn heap(self) -> Range<usize> {
        match self {
            Self::Usual => 0x2008_0000..0x2040_0000,
            Self::Roomy => 0x2100_0000..0x2140_0000,
        }
    }

    /// For the delay lines. The larger is as large as the Daisy's.
    pub fn lines(self) -> Range<usize> {
        match self {
            Self::Usual => 0x6000_0000..0x6100_0000,
            Self::Roomy => 0x6000_0000..0x6360_0000,
        }
    }
}

/// Counts instructions.
pub struct Clock;

impl Clock {
    pub fn start() {
        let (reload, most, control, on) = match Machine::find() {
            Machine::Usual => (TIMER_RELOAD, u32::MAX, TIMER_CONTROL, 1),
            Machine::Roomy => (SYSTICK_RELOAD, SYSTICK_MOST, SYSTICK_CONTROL, 0b101),
        };
        write(reload, most);
        write(control, on);
    }

    /// It wraps.
    pub fn now() -> u32 {
        static TICKS: AtomicU32 = AtomicU32::new(0);
        if let Machine::Usual = Machine::find() {
            return (!read(TIMER_VALUE)).wrapping_mul(INSTRUCTIONS_A_TICK);
        }
        // SysTick has only 24 bits, and runs at 32 MHz here.
        let before = TICKS.load(Relaxed);
        let ticks = before.wrapping_add((!read(SYSTICK_VALUE)).wrapping_sub(before) & SYSTICK_MOST);
        TICKS.store(ticks, Relaxed);
        (u64::from(ticks) * 500 / 32) as u32
    }
}

/// Interrupts at a steady rate, as a codec would.
pub struct Metronome;

impl Metronome {
    pub fn start(hertz: u32) {
        write(METRONOME_RELOAD, TICK_RATE / hertz);
        write(METRONOME_CONTROL, 0b1001);
    }

    pub fn clear_interrupt() {
        write(METRONOME_INTERRUPT, 1);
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
