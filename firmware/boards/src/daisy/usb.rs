//! USB-MIDI, on the Seed's own socket.

use alloc::boxed::Box;

use daisy_embassy::hal::peripherals::USB_OTG_FS;
use daisy_embassy::hal::{self, bind_interrupts};
use daisy_embassy::usb::{DaisyUsb, UsbPeripherals};
use embassy_futures::join::join3;
use embassy_time::{Duration, Timer, with_timeout};
use embassy_usb::class::midi::{MidiClass, Receiver, Sender};
use embassy_usb::{Builder, Config};
use stomprack_firmware::{Inbox, Outbox, Socket};
use vmidi::usb::Packet;
use vmidi::{Message, Parser};

/// The pair that pid.codes keeps for testing. A pedal that is sold needs its own.
const VENDOR: u16 = 0x1209;
const PRODUCT: u16 = 0x0001;

const TRANSFER_BYTES: usize = 64;
/// A host takes nothing while no program has the port open.
const PATIENCE: Duration = Duration::from_millis(250);

bind_interrupts!(struct Interrupts {
    OTG_FS => hal::usb::InterruptHandler<USB_OTG_FS>;
});

pub struct Port {
    peripherals: UsbPeripherals<'static>,
    socket: Socket,
    parser: Parser<Box<[u8]>>,
    buffers: [&'static mut [u8]; 4],
}

impl Port {
    pub fn new(peripherals: UsbPeripherals<'static>, socket: Socket) -> Self {
        Self {
            peripherals,
            socket,
            parser: crate::parser(),
            buffers: [256; 4].map(crate::buffer),
        }
    }
}

#[embassy_executor::task]
pub async fn run(port: Port) {
    let UsbPeripherals { usb_otg_fs, pins } = port.peripherals;
    let [endpoints, configuration, capabilities, control] = port.buffers;
    let mut wiring = hal::usb::Config::default();
    wiring.vbus_detection = false;
    let driver = DaisyUsb::new_fs(usb_otg_fs, Interrupts, pins.DP, pins.DN, endpoints, wiring);

    let mut config = Config::new(VENDOR, PRODUCT);
    (config.manufacturer, config.product) = (Some("Stomprack"), Some("Stomprack"));
    (config.serial_number, config.max_power) = (Some(hal::uid::uid_hex()), 500);
    let mut builder = Builder::new(
        driver,
        config,
        configuration,
        capabilities,
        &mut [],
        control,
    );
    let (sender, receiver) = MidiClass::new(&mut builder, 1, 1, TRANSFER_BYTES as u16).split();
    let mut device = builder.build();
    let Socket { inbox, outbox } = port.socket;
    join3(
        device.run(),
        receive(receiver, port.parser, inbox),
        send(sender, outbox),
    )
    .await;
}

async fn receive(
    mut receiver: Receiver<'static, DaisyUsb>,
    mut parser: Parser<Box<[u8]>>,
    mut inbox: Inbox,
) {
    let mut transfer = [0; TRANSFER_BYTES];
    loop {
        // The host waits meanwhile, so no burst is too long.
        while !inbox.has_room() {
            Timer::after_millis(1).await;
        }
        let Ok(length) = receiver.read_packet(&mut transfer).await else {
            parser.reset();
            receiver.wait_connection().await;
            continue;
        };
        for packet in transfer[..length].as_chunks().0 {
            if let Some(message) = parser.push_packet(Packet(*packet)) {
                inbox.push(message);
            }
        }
    }
}

async fn send(mut sender: Sender<'static, DaisyUsb>, mut outbox: Outbox) {
    loop {
        let Some(message) = outbox.pop() else {
            Timer::after_millis(1).await;
            continue;
        };
        if !send_message(&mut sender, message).await {
            // Nobody listens, and old news must not greet whoever does next.
            while outbox.pop().is_some() {}
        }
    }
}

async fn send_message(sender: &mut Sender<'static, DaisyUsb>, message: Message<'_>) -> bool {
    let mut packets = Packet::split(0, message);
    loop {
        // A host may hold back a full transfer until a short one follows.
        let mut transfer = [[0; 4]; TRANSFER_BYTES / 4 - 1];
        let filled = transfer.iter_mut().zip(&mut packets);
        let count = filled.map(|(room, packet)| *room = packet.0).count();
        if count == 0 {
            return true;
        }
        let write = sender.write_packet(transfer[..count].as_flattened());
        if with_timeout(PATIENCE, write).await != Ok(Ok(())) {
            return false;
        }
    }
}
