//! The emulated board, reached as any client reaches it.
#![cfg(unix)]

use std::time::Duration;

use stomprack_emulator::Emulator;
use stomprack_link::{Address, Port};
use stomprack_pedal::{IDENTITY, Message, Name, Patch};
use stomprack_sysex::pedal::{self as wire, Bundle, Sender};
use stomprack_sysex::universal;

const PATIENCE: Duration = Duration::from_secs(120);

fn encoded(message: &Message<'_>) -> Vec<u8> {
    let mut room = [0; wire::MAX_MESSAGE_BYTES];
    let bytes = message.encode_into(Sender::EDITOR, &mut room);
    bytes.unwrap().to_vec()
}

fn answer<T>(port: &mut Port, mut pick: impl FnMut(Message<'_>) -> Option<T>) -> T {
    let picked = port.wait_for(PATIENCE, |it| pick(wire::decode(&it.bytes()).ok()?.1));
    picked.unwrap().expect("the board answers")
}

#[test]
fn it_answers_a_device_inquiry() {
    let board = Emulator::start().unwrap();
    let mut port = Port::open(&Address::both(&board.port())).unwrap();
    port.send_bytes(&[0xF0, 0x7E, 0x7F, 6, 1, 0xF7]).unwrap();
    let reply = port.wait_for(PATIENCE, |it| universal::decode(&it.bytes()).ok());
    assert_eq!(reply.unwrap().unwrap().1, IDENTITY);
}

/// Each pair of commands has an answer of its own.
#[test]
fn it_loses_none_of_a_burst_of_a_thousand_commands() {
    let board = Emulator::start().unwrap();
    let mut port = Port::open(&Address::both(&board.port())).unwrap();
    let commands = (0..500).flat_map(|count| {
        let name = Name::truncated(&count.to_string());
        [Message::SetName { name }, Message::RequestFullPatch]
    });
    let burst: Vec<u8> = commands.flat_map(|it| encoded(&it)).collect();
    port.send_bytes(&burst).unwrap();
    let name = |bundle: Bundle<'_>| Patch::from_bundle(bundle).name.to_string();
    for count in 0..500 {
        let heard = answer(&mut port, |message| match message {
            Message::FullPatch { bundle } => Some(name(bundle)),
            _ => None,
        });
        assert_eq!(heard, count.to_string());
    }
}
