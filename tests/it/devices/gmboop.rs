//! `gmboop probe`, and the pedal as a GMBoop instrument.

use serde_json::{Value, json};
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_pedal::{Patch, Pedal};
use stomprack_sysex::pedal::{Message, Setting};

use super::Bench;
use super::simulated::{shared, silent, slow};

const PIANO: &[u8] =
    b"\xF0\x7D\x00\x06\x01\x01\x00\x00\x01\x01\x00\x15\x6C\x58\x00\x02\x01\x40\x05Piano\xF7";
const BASS: &[u8] = b"\xF0\x7D\x00\x06\x01\x01\x02\x21\x05\x02\x00\x1C\x43\x04\x00\x00\x00\xF7";
const STRINGS: &[u8] =
    b"\xF0\x7D\x00\x07\x01\x01\x02\x04\x18\x00\x00\x01\x14\x15\x1C\x21\x26\x2B\xF7";

/// A piano and a bass, which note the blocks that they are asked for.
pub struct Robot {
    pub features: u8,
    pub asked: Vec<u8>,
}

impl Robot {
    pub fn new(features: u8) -> Self {
        let asked = Vec::new();
        Self { features, asked }
    }

    pub fn answer(&mut self, bytes: &[u8]) -> Vec<u8> {
        let [0xF0, 0x7D, 0, block, 0, ref rest @ ..] = *bytes else {
            return Vec::new();
        };
        self.asked.push(block);
        let tail = [1, 2, 3, self.features, 0, 0, 0, 0, 0xF7];
        match (block, rest[0]) {
            (1, _) => [
                &b"\xF0\x7D\x00\x01\x01\x01\x78\x2C\x51\x11\x01Robot"[..],
                &[0; 27],
                &tail,
            ]
            .concat(),
            (5, _) => b"\xF0\x7D\x00\x05\x01\x01\x02\x00\x00\x01\x02\x21\x05\xF7".into(),
            (6, 0) => PIANO.into(),
            (6, 2) => BASS.into(),
            (7, 2) => STRINGS.into(),
            _ => Vec::new(),
        }
    }
}

pub fn pedal() -> Pedal {
    offline_pedal(&Patch::default(), &Library::new())
}

pub fn pedal_answers(pedal: &mut Pedal, bytes: &[u8]) -> Vec<u8> {
    let mut sent = Vec::new();
    let message = vmidi::Message::parse(bytes).unwrap();
    pedal.receive(message, &mut |_, sysex: &[u8]| sent.extend(sysex));
    sent
}

#[test]
fn a_probe_prints_all_that_a_slow_device_says() {
    Bench::on_both(|bench| {
        let device = bench.plug("robot", slow(shared(Robot::new(0x38), Robot::answer).1));
        assert_eq!(
            bench.run(&device, "gmboop probe").out,
            "Robot 1.2.3 (GMBoop 1, id 12345678)\n\
            channel 1: Piano (piano, acoustic_grand)\n  notes        A0 to C8\n  \
            polyphony    88\n  controllers  1 64\n\
            channel 3: (bass, finger)\n  notes        E1 to G4\n  \
            polyphony    4\n  controllers  none\n  \
            strings      E1 A1 D2 G2, 24 frets, string CC 20, fret CC 21\n"
        );
    });
}

#[test]
fn a_probe_asks_only_for_the_blocks_that_are_advertised() {
    let bench = Bench::serial();
    for (features, blocks) in [
        (0x00, &[1][..]),
        (0x08, &[1, 5]),
        (0x10, &[1, 6]),
        (0x18, &[1, 5, 6, 6]),
        (0x28, &[1, 5]),
        (0x38, &[1, 5, 6, 6, 7]),
    ] {
        let (robot, answer) = shared(Robot::new(features), Robot::answer);
        bench.run(&bench.plug("robot", answer), "gmboop probe");
        assert_eq!(robot.lock().unwrap().asked, blocks);
    }
}

#[test]
fn silence_is_an_error_and_a_block_that_is_withheld_or_damaged_is_a_warning() {
    let bench = Bench::serial();
    bench.refuse(
        &bench.plug("mute", silent),
        "gmboop probe",
        "0.1",
        "no answer to the identity",
    );
    let mut robot = Robot::new(0x38);
    let device = bench.plug("robot", move |bytes| match robot.answer(bytes) {
        reply if reply == PIANO => [&reply[..12], &[0xF7]].concat(),
        reply if reply == STRINGS => Vec::new(),
        reply => reply,
    });
    let printed = bench.expect(
        0,
        &format!("gmboop probe --timeout 3 --port {}", device.name()),
    );
    assert!(
        printed.err.contains("block 6 of channel 1 is damaged"),
        "{printed:?}"
    );
    assert!(printed.err.contains("no answer to block 7 of channel 3"));
    assert!(printed.out.contains("not given") && printed.out.contains("E1 to G4"));
}

#[test]
fn the_pedal_reports_its_channel_tuning_and_real_controllers_in_both_versions() {
    let bench = Bench::serial();
    for version in [1, 2] {
        let mut pedal = pedal();
        let mut setup = *pedal.setup();
        for (key, value) in [
            (Setting::GmboopVersion, version),
            (Setting::Tuning, 1),
            (Setting::MidiChannel, 5),
        ] {
            assert!(setup.apply(&Message::SetSetting { key, value }));
        }
        let map = setup.mapping(7);
        for (controller, map) in [(7, None), (3, map)] {
            assert!(setup.apply(&Message::SetCcMap { controller, map }));
        }
        pedal.set_setup(setup);
        let device = bench.plug("pedal", move |bytes| pedal_answers(&mut pedal, bytes));
        let printed = bench.run(&device, "gmboop probe --json");
        let found: Value = serde_json::from_str(&printed.out).unwrap();
        assert_eq!(printed.err, "");
        assert_eq!(
            [&found["protocol"], &found["name"]],
            [&json!(version), &json!("Stomprack")]
        );
        let guitar = &found["instruments"][0];
        assert_eq!(
            [&guitar["channel"], &guitar["kind"]],
            [&json!(5), &json!("guitar")]
        );
        assert_eq!(
            guitar["strings"]["tuning"],
            json!([0x26, 0x2D, 0x32, 0x37, 0x3B, 0x40])
        );
        assert_eq!(guitar["controllers"].as_array().unwrap()[..3], [3, 11, 14]);
    }
}

#[test]
fn the_pedal_answers_blocks_1_5_6_and_7_and_takes_no_gmboop_message_for_a_command() {
    let pedal = &mut pedal();
    let before = (*pedal.patch(), pedal.revision());
    let identity = pedal_answers(pedal, b"\xF0\x7D\x00\x01\x00\xF7");
    assert_eq!(
        (identity.len(), &identity[11..21], identity[46]),
        (52, &b"Stomprack\0"[..], 0x38)
    );
    assert_eq!(
        pedal_answers(pedal, b"\xF0\x7D\x00\x05\x00\xF7"),
        b"\xF0\x7D\x00\x05\x01\x01\x01\x00\x1B\x04\xF7"
    );
    assert!(pedal_answers(pedal, b"\xF0\x7D\x00\x06\x00\x00\xF7").ends_with(b"\x09Stomprack\xF7"));
    assert!(
        pedal_answers(pedal, b"\xF0\x7D\x00\x07\x00\x00\xF7")
            .ends_with(b"\x28\x2D\x32\x37\x3B\x40\xF7")
    );
    for block in [1, 2, 3, 4, 5, 6, 7, 0x10, 0x11] {
        for (direction, length) in [0, 1, 2]
            .into_iter()
            .flat_map(|it| (0..60).map(move |length| (it, length)))
        {
            let sysex = [
                &[0xF0, 0x7D, 0, block, direction],
                &[1; 60][..length],
                &[0xF7],
            ]
            .concat();
            let is_request = matches!((block, direction, length), (1 | 5, 0, 0));
            assert_eq!(
                pedal_answers(pedal, &sysex).is_empty(),
                !is_request,
                "{sysex:02X?}"
            );
        }
    }
    assert_eq!((*pedal.patch(), pedal.revision()), before);
    // The same maker and sender byte, with a pedal's code: a request for the patch.
    assert_eq!(
        pedal_answers(pedal, b"\xF0\x7D\x00\x12\xF7")[..4],
        [0xF0, 0x7D, 1, 0x13]
    );
    assert!(!pedal_answers(pedal, b"\xF0\x7D\x03\x01\x00\xF7").starts_with(b"\xF0\x7D\x00"));
}

#[test]
fn the_pedal_obeys_master_volume() {
    let level = |message: &[u8]| {
        let (mut pedal, mut left, mut right) = (pedal(), [0.5; 9600], [0.5; 9600]);
        pedal_answers(&mut pedal, message);
        pedal.process(&mut left, &mut right, &mut ());
        left[9599]
    };
    let [full, half, none] = [[0x7F, 0x7F], [0, 0x40], [0, 0]]
        .map(|[low, high]| level(&[0xF0, 0x7F, 0x7F, 4, 1, low, high, 0xF7]));
    // General MIDI's law: the gain is the square of the value.
    assert!(
        (half / full - 0.25).abs() < 1e-3 && none.abs() < 1e-6,
        "{full} {half} {none}"
    );
}
