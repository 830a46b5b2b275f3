//! MIDI on five-pin or TRS jacks.

use alloc::boxed::Box;

use daisy_embassy::hal::gpio::Pull;
use daisy_embassy::hal::peripherals::USART1;
use daisy_embassy::hal::usart::{BufferedInterruptHandler, BufferedUart, Config};
use daisy_embassy::hal::{Peri, bind_interrupts};
use daisy_embassy::pins::{SeedPin13, SeedPin14};
use embassy_futures::join::join;
use embassy_time::Timer;
use embedded_io_async::{Read, Write};
use stomprack_firmware::Socket;
use vmidi::Parser;

bind_interrupts!(struct Interrupts {
    USART1 => BufferedInterruptHandler<USART1>;
});

pub struct Port {
    uart: BufferedUart<'static>,
    socket: Socket,
    parser: Parser<Box<[u8]>>,
}

impl Port {
    pub fn new(
        uart: Peri<'static, USART1>,
        input: SeedPin14<'static>,
        output: SeedPin13<'static>,
        socket: Socket,
    ) -> Self {
        let mut config = Config::default();
        (config.baudrate, config.rx_pull) = (31_250, Pull::Up);
        // The input's buffer lasts a second, which outlasts any overload.
        let (sent, received) = (crate::buffer(64), crate::buffer(4_096));
        let uart = BufferedUart::new(uart, input, output, sent, received, Interrupts, config);
        Self {
            uart: uart.expect("the clock divides to 31,250 baud"),
            socket,
            parser: crate::parser(),
        }
    }
}

#[embassy_executor::task]
pub async fn run(mut port: Port) {
    let (mut output, mut input) = port.uart.split();
    let receive = async {
        let mut bytes = [0; 32];
        loop {
            match input.read(&mut bytes).await {
                Ok(count) => port
                    .parser
                    .feed(&bytes[..count], |it| port.socket.inbox.push(it)),
                Err(_) => port.parser.reset(),
            }
        }
    };
    let send = async {
        loop {
            match port.socket.outbox.pop() {
                Some(message) => _ = output.write_all(&message.bytes()).await,
                None => Timer::after_millis(1).await,
            }
        }
    };
    join(receive, send).await;
}
