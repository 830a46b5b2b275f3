extern crate std;

use std::vec::Vec;

use proptest::array::{uniform7, uniform16};
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

fn bytes(id: u16, message: Message) -> Vec<u8> {
    let mut out = Vec::new();
    message.encode(id, &mut out);
    out
}

#[test]
fn a_write_and_a_refusal_have_the_firmwares_bytes() {
    let content = Slot {
        trigger: Trigger::ShortPress,
        action: Action::ControlChange,
        switch: Switch::C,
        channel: 15,
        data: [69, 8, 0],
    };
    let (preset, slot) = (5, 1);
    let write = Message::WriteSlot {
        preset,
        slot,
        content,
    };
    assert_eq!(
        bytes(3, write),
        b"\xF0\x00SM\x03\x00\x00\x00\x05\x01\x03\x01\x02\x0F\x45\x08\x00\xF7"
    );
    assert_eq!(
        bytes(257, Message::Refused { code: 9 }),
        b"\xF0\x00SM\x01\x02\x02\x09\xF7"
    );
}

#[test]
fn switch_a_travels_in_the_third_byte_and_is_also_read_from_the_top_bit() {
    let switches = Switches {
        latching: [true, true, false, true],
        on: [true, false, false, true],
    };
    assert_eq!(Slot::from(switches), [0x50, 0x10, 3, 0, 0, 0, 0].into());
    assert_eq!(
        Switches::from(Slot::from([0xD0, 0x90, 0, 0, 0, 0, 0])),
        switches
    );
}

#[test]
fn a_reply_is_found_by_length_among_echoes_junk_and_status_bytes() {
    let echo = bytes(4, Message::GetPreset { preset: 9 });
    let reply = [
        &b"\xF0\x00SM\x04\x00\x01\x04\x09\xF0\x80"[..],
        &[0; 117],
        &[0xF7],
    ]
    .concat();
    let stream = [&echo, &reply[..40], &reply].concat();
    let Some(Message::Preset { preset: 9, content }) = Message::find_reply(&stream, 4) else {
        panic!("the reply was missed");
    };
    assert_eq!(content.switches.latching, [true; 4]);
    assert_eq!(Message::find_reply(&stream, 5), None);
    assert_eq!(Message::find_reply(&stream[..stream.len() - 1], 4), None);

    let junk = b"\xF0\x00SM\x04\x00\x01\x03\x00\x07\x90\xF0\x01\xC3\xF7";
    let (parameter, value) = (CURRENT_PRESET, 7);
    let reply = Message::Parameter { parameter, value };
    assert_eq!(Message::find_reply(junk, 4), Some(reply));
    assert_eq!(Message::decode(junk), Ok((4, reply)));
}

#[test]
fn ids_skip_zero() {
    assert_eq!([0, 1, 16_382, 16_383].map(next_id), [1, 2, 16_383, 1]);
}

proptest! {
    #[test]
    fn decoding_undoes_encoding(
        id in 0..0x4000u16,
        (first, second) in (0..128u8, 0..128u8),
        slots in uniform16(uniform7(0..128u8).prop_map(Slot::from)),
        (latching, on) in any::<([bool; 4], [bool; 4])>(),
    ) {
        let content = Preset { switches: Switches { latching, on }, slots };
        for (message, length) in [
            (Message::WriteSlot { preset: first, slot: second, content: slots[0] }, 18),
            (Message::SlotWritten, 9),
            (Message::ReadSlot { preset: first, slot: second }, 11),
            (Message::Slot { preset: first, slot: second, content: slots[0] }, 18),
            (Message::SetParameter { parameter: first, value: second }, 11),
            (Message::ParameterSet, 9),
            (Message::GetParameter { parameter: first }, 10),
            (Message::Parameter { parameter: first, value: second }, 11),
            (Message::GetPreset { preset: first }, 10),
            (Message::Preset { preset: first, content }, MAX_LEN),
            (Message::Refused { code: first }, 9),
        ] {
            let sysex = bytes(id, message);
            prop_assert_eq!(sysex.len(), length);
            prop_assert!(sysex[1..length - 1].is_ascii());
            prop_assert_eq!(Message::decode(&sysex), Ok((id, message)));
        }
    }

    #[test]
    fn any_bytes_give_a_value_or_an_error(
        (condition, code) in (0..4u8, 0..6u8),
        payload in vec(any::<u8>(), 130),
    ) {
        let whole = [&MAKER[..], &[1, 0, condition, code], &payload].concat();
        for length in 0..whole.len() {
            let sysex = [&whole[..length], &[0xF7]].concat();
            if let Ok((id, message)) = Message::decode(&sysex) {
                prop_assert_eq!(Ok(message.header(id)), Header::of(&sysex));
                prop_assert_eq!(Message::find_reply(&sysex, id).is_some(), condition != REQUEST);
            }
        }
    }
}
