//! Ports and bridges, over a pseudo-terminal and a real JACK server.
#![cfg(target_os = "linux")]

use std::time::Duration;

use stomprack_link::testing::{JackServer, PATIENCE, Peer, pty, wait_until};
use stomprack_link::{Address, Bridge, Error, Pace, Port, list};
use vmidi::{Message, Short};

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

const START: Message = Message::Short(Short::Start);

fn echo(end: (Port, String)) -> Peer {
    Peer::start(end, |message| message.bytes().to_vec())
}

fn open(name: &str) -> Port {
    Port::open(&Address::both(name)).unwrap()
}

/// The lengths include an MS2000's whole memory, which is more than a JACK port's buffer.
fn check_echoes(port: &mut Port) {
    for length in [2, 3, 4097, 37_392] {
        let mut sysex: Vec<u8> = (0..length).map(|index| (index % 127) as u8).collect();
        (sysex[0], sysex[length - 1]) = (0xF0, 0xF7);
        for message in [START, Message::SysEx(&sysex)] {
            port.send(message).unwrap();
            assert_eq!(port.receive(PATIENCE).unwrap(), Some(message));
        }
    }
    assert_eq!(port.receive(Duration::from_millis(30)), Ok(None));
}

fn assert_unplugged(port: &mut Port) {
    let outcome = port.receive(PATIENCE);
    assert!(
        matches!(outcome, Err(Error::Unplugged { .. })),
        "{outcome:?}"
    );
}

#[test]
fn a_serial_line_carries_whole_messages_and_reports_a_hang_up() {
    let device = echo(pty());
    let mut port = open(device.name());
    check_echoes(&mut port);
    drop(device);
    assert_unplugged(&mut port);
}

#[test]
fn a_jack_device_is_listed_heard_missed_and_found_again() {
    let mut server = JackServer::start();
    let device = echo(server.port("Echo Box"));
    let listed = Address {
        input: Some("jack:Echo Box:out".into()),
        output: Some("jack:Echo Box:in".into()),
    };
    assert!(list().contains(&listed));
    let mut port = open("jack:echo");
    check_echoes(&mut port);
    drop(device);
    assert_unplugged(&mut port);
    assert!(matches!(port.reopen(), Err(Error::NotFound { .. })));
    let _device = echo(server.port("Echo Box"));
    port.reopen().unwrap();
    check_echoes(&mut port);
    server.stop();
    assert_unplugged(&mut port);
}

#[test]
fn what_is_sent_just_before_closing_reaches_a_virtual_port() {
    let _server = JackServer::start();
    let mut listener = Port::open(&Address::input("virtual:ear")).unwrap();
    let mut bridge = Bridge::open(Address::output("jack:ear"), Pace::NONE).unwrap();
    assert!(bridge.send(START));
    drop(bridge);
    assert_eq!(listener.receive(PATIENCE), Ok(Some(START)));
    assert!(matches!(
        listener.send(START),
        Err(Error::Unsendable { .. })
    ));
}

#[test]
fn waiting_skips_clocks_and_damage_and_raw_bytes_are_untouched() {
    let (mut device, name) = pty();
    let mut port = open(&name);
    let noisy = [0xF0, 0x01, 0x90, 60, 1, 0xF0, 0x02, 0xF8, 0x03, 0xF7];
    device.send_bytes(&noisy).unwrap();
    let sysex = |message: Message| (message.bytes()[0] == 0xF0).then(|| message.bytes().to_vec());
    assert_eq!(
        port.wait_for(PATIENCE, sysex),
        Ok(Some(vec![0xF0, 2, 3, 0xF7]))
    );
    assert_eq!(port.dropped(), 1);
    device.send_bytes(&noisy).unwrap();
    let mut raw = Vec::new();
    while raw.len() < noisy.len() {
        raw.extend(port.receive_bytes(PATIENCE).unwrap());
    }
    assert_eq!(raw, noisy);
}

#[test]
fn a_pace_holds_each_message_for_its_time_on_the_line() {
    assert_eq!(Pace::DIN.time_for(3125), Duration::from_secs(1));
    assert_eq!(Pace::STOCK_PEDAL.time_for(8), Duration::from_millis(20));
    let (_device, name) = pty();
    let mut port = open(&name);
    port.set_pace(Pace::STOCK_PEDAL);
    let start = std::time::Instant::now();
    (0..4).for_each(|_| port.send(START).unwrap());
    // Load can only lengthen this.
    assert!(start.elapsed() >= Duration::from_millis(60));
}

#[test]
fn a_bridge_follows_a_device_that_comes_and_goes_without_allocating() {
    let server = JackServer::start();
    let mut bridge = Bridge::start(Address::both("jack:late"), Pace::DIN);
    let status = bridge.status().clone();
    wait_until("it is missed", || status.error().is_some());
    assert!(!bridge.send(START));
    for visit in 1..=2 {
        let device = echo(server.port("late"));
        wait_until("it connects", || status.is_connected());
        assert_no_alloc::assert_no_alloc(|| {
            assert!(bridge.send(START));
            wait_until("it echoes", || bridge.receive() == Some(START));
        });
        assert_eq!((status.connections(), status.dropped()), (visit, 1));
        drop(device);
        wait_until("it is missed", || !status.is_connected());
    }
    assert_eq!(assert_no_alloc::violation_count(), 0);
}

#[test]
fn a_name_that_is_no_serial_line_is_refused() {
    let error = |name: &str| Port::open(&Address::both(name)).unwrap_err().to_string();
    assert!(error("./Cargo.toml").ends_with("it is not a serial line"));
    assert!(error("./missing").contains("No such file"));
    assert!(error(&format!("{}@fast", pty().1)).contains("baud rate"));
}

#[test]
fn a_bridge_counts_what_arrives_damaged_and_what_it_had_no_time_to_send() {
    let (mut device, name) = pty();
    let mut bridge = Bridge::open(Address::both(&name), Pace::DIN).unwrap();
    let status = bridge.status().clone();
    // A note cuts a SysEx short.
    device.send_bytes(&[0xF0, 1, 2, 0x90, 60, 100]).unwrap();
    wait_until("the damage is counted", || status.dropped() == 1);

    // Together these take a minute on a cable, and a bridge that is dropped has half a second.
    let dump = [&[0xF0][..], &[0; 2_000], &[0xF7]].concat();
    for _ in 0..100 {
        assert!(bridge.send(Message::SysEx(&dump)));
    }
    drop(bridge);
    let mut heard = 0;
    while heard + status.dropped() - 1 < 100 {
        assert_eq!(
            device.receive(PATIENCE).unwrap(),
            Some(Message::SysEx(&dump))
        );
        heard += 1;
    }
    assert!(status.dropped() > 1);
}

#[test]
fn a_port_counts_what_nothing_read_in_time_and_a_flush_tells_of_a_lost_server() {
    let mut server = JackServer::start();
    let (mut device, name) = server.port("flood");
    let port = open(&name);
    let dump = [&[0xF0][..], &[0; 4_000], &[0xF7]].concat();
    wait_until("the queue overflows", || {
        device.send(Message::SysEx(&dump)).unwrap();
        port.dropped() > 0
    });
    device.flush().unwrap();

    device.send(START).unwrap();
    server.stop();
    wait_until("the loss is seen", || device.send(START).is_err());
    // The last that it took may or may not have left, but it cannot be known to have.
    assert!(matches!(device.flush(), Err(Error::Unplugged { .. })));
}
