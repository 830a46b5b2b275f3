//! `stomprack devices`.

use serde_json::Value;

use super::Bench;
use super::gmboop::{Robot, pedal, pedal_answers};
use super::simulated::{Firmware, Synth, Writes, shared, silent, slow};

#[test]
fn whatever_answers_on_each_jack_port_is_named() {
    let bench = Bench::jack();
    let devices = [
        bench.plug("synth", slow(shared(Synth::new(), Synth::answer).1)),
        bench.plug("robot", shared(Robot::new(0), Robot::answer).1),
        bench.plug(
            "feet",
            shared(Firmware::new(Writes::Ignored), Firmware::answer).1,
        ),
        bench.plug("pedal", shared(pedal(), pedal_answers).1),
        bench.plug("loop", <[u8]>::to_vec),
        bench.plug("mute", silent),
    ];
    assert!(
        bench
            .expect(0, "devices")
            .out
            .contains("MIDI in, out jack:robot:in\n")
    );
    // Naming the ports leaves the computer's real devices alone.
    let ports: String = devices
        .iter()
        .map(|it| format!(" --port {}", it.name()))
        .collect();
    let out = bench
        .expect(0, &format!("devices --identify --json --timeout 5{ports}"))
        .out;
    let objects: Vec<Value> = out
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect();
    for (port, names) in [
        ("synth", &["Korg MS2000R on channel 3"][..]),
        ("robot", &["Robot 1.2.3 (GMBoop 1, id 12345678)"]),
        ("feet", &["Stegosaurus"]),
        ("pedal", &["Stomprack pedal ", "Stomprack "]),
        ("loop", &[]),
        ("mute", &[]),
    ] {
        let object = objects
            .iter()
            .find(|it| it["name"] == format!("jack:{port}"))
            .unwrap();
        let answers = object["answers"].as_array().unwrap();
        assert_eq!(answers.len(), names.len(), "{object}");
        for (answer, name) in answers.iter().zip(names) {
            assert!(
                answer["name"].as_str().unwrap().starts_with(name),
                "{object}"
            );
        }
    }
}

#[test]
fn a_serial_line_is_asked_when_it_is_named() {
    let bench = Bench::serial();
    let device = bench.plug("keys", |_| {
        b"\xF0\x7E\x10\x06\x02\x41\x01\x02\x03\x00\x01\x00\x00\x00\xF7".into()
    });
    let out = bench
        .expect(
            0,
            &format!("devices --identify --timeout 3 --port {}", device.name()),
        )
        .out;
    assert!(
        out.ends_with(" Roland, family 257, model 3, version 1.0.0.0\n"),
        "{out}"
    );
}
