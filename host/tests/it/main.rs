//! A rack on a real JACK server, with devices that come and go.
#![cfg(target_os = "linux")]

use std::path::Path;
use std::time::Duration;

use stomprack_host::{Live, Settings, audio_devices, context};
use stomprack_link::testing::{JackServer, PATIENCE, pty, wait_until};
use stomprack_rack::{Rack, Severity};
use vmidi::Message;

fn start(text: &str) -> Live {
    let rack = Rack::parse(Path::new("rack.toml"), text).unwrap();
    Live::start(&rack, Settings::default(), context(true))
}

fn poll_until(live: &mut Live, what: &str, mut is_so: impl FnMut(&mut Live) -> bool) {
    wait_until(what, || {
        live.poll();
        is_so(live)
    });
}

#[test]
fn a_lost_server_is_reported_and_the_rack_plays_on_when_one_is_back() {
    let mut server = JackServer::start();
    assert_eq!(audio_devices()[0].name, "jack");
    let mut live = start("module = [{ type = 'lfo' }]");
    assert_eq!(
        (live.status().device.as_deref(), live.status().rate),
        (Some("jack"), 48_000)
    );
    poll_until(&mut live, "it plays", |live| live.handle().frames() > 4800);
    server.stop();
    poll_until(&mut live, "the loss is seen", |live| {
        live.status().device.is_none()
    });
    assert_eq!(
        live.status().error.unwrap(),
        "the audio device \"jack\" was lost"
    );
    drop(server);

    let _server = JackServer::start();
    poll_until(&mut live, "it is back", |live| {
        live.status().device.is_some()
    });
    live.choose(Settings {
        output: Some("no such card".into()),
        ..Settings::default()
    });
    assert!(live.status().error.unwrap().contains("no such card"));
    live.choose(Settings::default());
    let frames = live.handle().frames();
    assert!(frames > 4800 && live.status().device.is_some());
    poll_until(&mut live, "it plays again", |live| {
        live.handle().frames() > frames + 4800
    });
    assert_eq!(live.finish(), []);
}

#[test]
fn a_late_cycle_is_counted() {
    let _server = JackServer::start();
    let mut live = start("version = 1");
    let before = live.status().dropouts;
    let dawdle = jack::contrib::ClosureProcessHandler::new(|_, _| {
        std::thread::sleep(Duration::from_millis(30));
        jack::Control::Continue
    });
    let slow = stomprack_link::jack_client("slow")
        .unwrap()
        .activate_async((), dawdle)
        .unwrap();
    poll_until(&mut live, "dropouts are counted", |live| {
        live.status().dropouts > before + 3
    });
    drop(slow);
    live.finish();
}

#[test]
fn modules_reach_ports_by_name_and_tell_of_one_that_is_away() {
    let _server = JackServer::start();
    let ((mut keyboard, input), (mut synth, output)) = (pty(), pty());
    let mut live = start(&format!(
        "module = [{{ type = 'midi_in', port = '{input}' }}, {{ type = 'midi_out', port = '{output}' }}]
        cable = [{{ from = 'midi_in.vmidi', to = 'midi_out.vmidi' }}]"
    ));
    let dump = [&[0xF0][..], &[0; 3000], &[0xF7]].concat();
    keyboard.send(Message::SysEx(&dump)).unwrap();
    assert_eq!(
        synth.receive(PATIENCE).unwrap(),
        Some(Message::SysEx(&dump))
    );
    drop(keyboard);
    poll_until(&mut live, "the loss is told", |live| {
        live.handle().fault("midi_in").is_some()
    });
    assert_eq!(
        live.handle().fault("midi_in").unwrap().severity,
        Severity::Warning
    );
    live.finish();
}

#[test]
fn a_rack_that_stops_ends_the_notes_and_lifts_the_pedal_on_its_ports() {
    let _server = JackServer::start();
    let ((mut keyboard, input), (mut synth, output)) = (pty(), pty());
    let live = start(&format!(
        "module = [{{ type = 'midi_in', port = '{input}' }}, {{ type = 'midi_out', port = '{output}' }}]
        cable = [{{ from = 'midi_in.vmidi', to = 'midi_out.vmidi' }}]"
    ));
    for bytes in [[0x90, 60, 100], [0xB0, 64, 127]] {
        keyboard.send_bytes(&bytes).unwrap();
        assert_eq!(synth.receive(PATIENCE).unwrap(), Message::parse(&bytes));
    }
    live.finish();
    for bytes in [[0x80, 60, 0], [0xB0, 64, 0]] {
        assert_eq!(synth.receive(PATIENCE).unwrap(), Message::parse(&bytes));
    }
}

/// A note cuts each SysEx short.
const THREE_DAMAGED: [[u8; 5]; 3] = [[0xF0, 0x01, 0x90, 60, 1]; 3];

#[test]
fn what_a_modules_port_drops_is_counted_each_time() {
    let _server = JackServer::start();
    let (mut device, name) = pty();
    let mut live = start(&format!(
        "module = [{{ type = 'midi_in', port = '{name}' }}]"
    ));
    let mut dropped = 0;
    for total in [3, 6] {
        device.send_bytes(THREE_DAMAGED.as_flattened()).unwrap();
        wait_until("all are reported", || {
            for notice in live.poll() {
                let (_, count) = notice.text.split_once("Dropped: ").unwrap();
                dropped += count.parse::<u32>().unwrap();
            }
            dropped == total
        });
    }
    live.finish();
}

#[test]
fn what_the_racks_own_jack_port_drops_is_counted() {
    let _server = JackServer::start();
    let mut live = start("version = 1");
    let address = stomprack_link::Address::output("jack:stomprack-rack:midi_in");
    let mut device = stomprack_link::Port::open(&address).unwrap();
    device.send_bytes(THREE_DAMAGED.as_flattened()).unwrap();
    poll_until(&mut live, "all are reported", |live| {
        live.status()
            .warning
            .is_some_and(|text| text.ends_with("Dropped: 3"))
    });
    live.finish();
}
