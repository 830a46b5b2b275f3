use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::{Value, json};
use stomprack_sysex::ms2000::{Data, Dump, Message, Program};

use crate::messages::tests::{assert_round_trip, error, json_of};
use crate::midi::hex;

fn init_program() -> Value {
    let mut bytes = Vec::new();
    Message::Dump(Dump::Current, Data::Plain(&Program::default().0)).encode(0, &mut bytes);
    json_of(&hex::spell(&bytes)).unwrap()
}

#[test]
fn each_device_has_named_fields_and_channels_from_1() {
    for (bytes, object) in [
        (
            "F0 7D 00 05 01 01 01 00 00 01 F7",
            json!({"device": "gmboop", "message": "instruments", "version": 1,
                "instruments": [{"channel": 1, "program": 0, "kind": "piano"}]}),
        ),
        (
            "F0 00 53 4D 03 00 00 00 05 01 03 01 02 0F 45 08 00 F7",
            json!({"device": "stegosaurus", "message": "write_slot", "id": 3, "preset": 5,
                "slot": 1, "trigger": "short_press", "action": "control_change", "switch": "C",
                "channel": 15, "data": [69, 8, 0]}),
        ),
        (
            "F0 00 53 4D 01 00 01 03 00 07 01 02 03 04 F7",
            json!({"device": "stegosaurus", "message": "parameter", "id": 1, "parameter": 0,
                "value": 7, "padding": [1, 2, 3, 4]}),
        ),
        (
            "F0 42 32 58 41 54 01 74 7F F7",
            json!({"device": "ms2000", "message": "parameter_change", "channel": 3,
                "parameter": "timbre2.transpose", "value": -12}),
        ),
    ] {
        assert_eq!(json_of(bytes), Ok(object));
    }
    let program = &init_program()["programs"][0];
    assert_eq!(program["name"], "INIT Program");
    assert_eq!(program["timbre1"]["filter_type"], "low_pass_24");
    assert_eq!(program["timbre2"]["row1_steps"], json!(vec![0; 16]));
}

#[test]
fn a_mistake_in_a_program_is_refused_by_name() {
    let refusal = |pointer: &str, value: Value| {
        let mut dump = init_program();
        *dump["programs"][0].pointer_mut(pointer).unwrap() = value;
        error(&dump.to_string())
    };
    assert_eq!(
        refusal("/timbre1/cutoff", json!(128)),
        "f: line 1: `programs[0].timbre1.cutoff`: must be a whole number from 0 to 127, not 128"
    );
    assert!(refusal("/mod_type", json!("fazer")).ends_with("the nearest is `phaser`"));
    assert!(refusal("/name", json!("Thirteen long")).contains("at most 12"));
    assert!(refusal("/mode", json!("vocoder")).contains("vocoder`: is missing"));
    let request = r#"{"device":"gmboop","message":"strings_request","channel":0}"#;
    assert!(error(request).ends_with("from 1 to 16"));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(16))]

    #[test]
    fn any_ms2000_program_or_global_comes_back(body in vec(0..128u8, 291)) {
        for (function, length) in [(0x40, 291), (0x51, 229), (0x41, 4), (0x42, 5), (0x23, 0)] {
            let head = [0xF0, 0x42, 0x30 | body[0] & 15, 0x58, function];
            prop_assert!(assert_round_trip(&[&head, &body[..length], &[0xF7]].concat()));
        }
    }

    #[test]
    fn any_stegosaurus_or_gmboop_message_comes_back(body in vec(prop_oneof![3 => 0..2u8, 1 => 0..128u8], 120)) {
        for (code, direction) in (0..18).flat_map(|code| [0, 1, 2].map(|it| (code, it))) {
            for length in (0..20).chain([46, 120]) {
                for head in [&[0xF0, 0, 0x53, 0x4D, 1, 2, direction, code][..], &[0xF0, 0x7D, 0, code, direction]] {
                    assert_round_trip(&[head, &body[..length], &[0xF7]].concat());
                }
            }
        }
    }
}
