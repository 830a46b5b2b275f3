//! The footswitches, the LEDs and the expression input.

use core::sync::atomic::{AtomicBool, AtomicU16, Ordering::Relaxed};

use cortex_m::peripheral::DWT;
use daisy_embassy::hal::Peri;
use daisy_embassy::hal::adc::{Adc, SampleTime};
use daisy_embassy::hal::gpio::{Input, Level, Output, Pull, Speed};
use daisy_embassy::hal::peripherals::{ADC1, IWDG1};
use daisy_embassy::hal::wdg::IndependentWatchdog;
use daisy_embassy::led::UserLed;
use daisy_embassy::pins::{SeedPin15, SeedPin22, SeedPin23, SeedPin27, SeedPin28};
use embassy_time::Timer;
use stomprack_firmware::{Board, Controls};

/// Long enough for the player to turn off several slots of a patch that leaves no time for chores.
pub const WATCHDOG_MICROSECONDS: u32 = 2_000_000;

/// Set by every block, and cleared by [`tend`] when it feeds the watchdog.
pub static HAS_PLAYED: AtomicBool = AtomicBool::new(false);
static EXPRESSION: AtomicU16 = AtomicU16::new(0);

pub struct Panel {
    switches: [Input<'static>; 2],
    lights: [Output<'static>; 2],
}

impl Panel {
    pub fn new(
        first_switch: SeedPin27<'static>,
        second_switch: SeedPin28<'static>,
        first_light: SeedPin22<'static>,
        second_light: SeedPin23<'static>,
    ) -> Self {
        Self {
            switches: [
                Input::new(first_switch, Pull::Up),
                Input::new(second_switch, Pull::Up),
            ],
            lights: [
                Output::new(first_light, Level::Low, Speed::Low),
                Output::new(second_light, Level::Low, Speed::Low),
            ],
        }
    }
}

impl Board for Panel {
    fn controls(&mut self) -> Controls {
        Controls {
            switches: self.switches.each_ref().map(Input::is_low),
            expression: f32::from(EXPRESSION.load(Relaxed)) / f32::from(u16::MAX),
        }
    }

    fn show(&mut self, lights: [bool; 2]) {
        for (light, is_on) in self.lights.iter_mut().zip(lights) {
            light.set_level(is_on.into());
        }
    }

    fn cycles(&mut self) -> u32 {
        DWT::cycle_count()
    }
}

pub struct Expression {
    converter: Adc<'static, ADC1>,
    pin: SeedPin15<'static>,
}

impl Expression {
    /// Takes a first reading, so that the player does not see a move at power-on.
    pub fn new(converter: Peri<'static, ADC1>, pin: SeedPin15<'static>) -> Self {
        let converter = Adc::new(converter);
        let mut expression = Self { converter, pin };
        expression.read();
        expression
    }

    fn read(&mut self) {
        let level = self
            .converter
            .blocking_read(&mut self.pin, SampleTime::CYCLES64_5);
        EXPRESSION.store(level, Relaxed);
    }
}

/// Reads the expression input every millisecond, and feeds the watchdog as long as audio plays.
#[embassy_executor::task]
pub async fn tend(
    mut expression: Expression,
    mut watchdog: IndependentWatchdog<'static, IWDG1>,
    mut running: UserLed<'static>,
) {
    watchdog.unleash();
    loop {
        Timer::after_millis(1).await;
        expression.read();
        if HAS_PLAYED.swap(false, Relaxed) {
            watchdog.pet();
            running.on();
        }
    }
}
