extern crate std;

use std::collections::BTreeSet;
use std::string::ToString;
use std::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

fn bytes(channel: u8, message: Message<'_>) -> Vec<u8> {
    let mut out = Vec::new();
    message.encode(channel, &mut out);
    out
}

fn field(name: &str) -> Field {
    Field::named(name).unwrap_or_else(|| panic!("there is no {name}"))
}

#[test]
fn bit_j_of_a_groups_first_byte_belongs_to_byte_j() {
    let plain = [0x80, 1, 2, 3, 4, 5, 6, 0xFF, 0];
    let packed = [1, 0, 1, 2, 3, 4, 5, 6, 1, 0x7F, 0];
    let mut out = Vec::new();
    Data::Plain(&plain).write(&mut out);
    assert_eq!(out, packed);
    assert!(Data::Packed(&packed).bytes().eq(plain));
}

#[test]
fn dumps_are_as_long_as_the_synths() {
    assert_eq!(Dump::ALL.map(Dump::message_len), [297, 37_163, 235, 37_392]);
}

#[test]
fn a_parameter_change_carries_a_signed_value_low_bits_first() {
    let number = field("timbre2.transpose").number().unwrap();
    assert_eq!(
        bytes(2, Message::ParameterChange { number, value: -12 }),
        [0xF0, 0x42, 0x32, 0x58, 0x41, 0x54, 0x01, 0x74, 0x7F, 0xF7]
    );
}

#[test]
fn fields_lie_where_korg_says() {
    for (name, value, offset, byte, number) in [
        ("tempo", 300, 31, 0x2C, 0x1F),
        ("mode", 2, 16, 0x20, 0x10),
        ("arp_swing", -100, 36, 0x9C, 0x24),
        ("eq_low_gain", -12, 29, 52, 0x28),
        ("timbre1.patch4_destination", 7, 88, 0x70, 0x7C),
        ("timbre2.row3_steps.16", 63, 253, 127, 0x14B),
        ("vocoder.lfo2_sync", 1, 83, 0x80, 0x1A3),
        ("vocoder.band_pans.16", 127, 115, 127, 0x1CF),
    ] {
        let mut memory = [0; Program::LEN];
        field(name).write(&mut memory, value).unwrap();
        assert_eq!((memory[offset], field(name).number()), (byte, Some(number)));
    }
}

#[test]
fn no_two_fields_share_a_bit_a_name_or_a_number() {
    use Section::*;
    for sections in [
        &[Common, Timbre1, Timbre2][..],
        &[Common, Vocoder],
        &[Global],
    ] {
        let mut free = [0xFF; Program::LEN];
        for field in sections.iter().flat_map(|section| section.fields()) {
            assert_eq!(field.read(&free), field.read(&[0xFF; 254]), "{field}");
            assert!(field.capacity().contains(field.range().end()), "{field}");
            field.erase(&mut free);
        }
    }
    let mut numbers = BTreeSet::from_iter(0..NAME_LEN as u16);
    for field in Field::of_program() {
        assert_eq!(Field::named(&field.to_string()), Some(field));
        assert!(
            field.number().is_none_or(|it| numbers.insert(it)),
            "{field}"
        );
    }
}

#[test]
fn a_change_is_refused_out_of_range_or_in_another_mode() {
    let mut program = Program::default();
    assert!(program.is_in_range());
    program.change(0, b'M'.into()).unwrap();
    program.change(0x1F, 138).unwrap();
    assert_eq!(program.name(), b"MNIT Program");
    assert_eq!(program.0[30..32], [0, 138]);
    let before = program;
    for (number, value) in [(0, 7), (0x1F, 301), (0x181, 0), (0x3FFF, 0)] {
        assert!(program.change(number, value).is_err());
    }
    assert_eq!(program, before);
}

#[test]
fn nrpns_follow_korgs_tables() {
    let mut program = Program::default();
    program.set(field("timbre1.row2_target"), 1).unwrap();
    for (high, low, data, name, value) in [
        (0, 0x02, 0x40, "arp_on", 1),
        (0, 0x07, 0x55, "arp_type", 3),
        (0, 0x0A, 0x40, "arp_gate", 50),
        (4, 0x09, 0x7F, "timbre1.patch2_destination", 7),
        (4, 0x10, 0x00, "timbre1.row1_steps.1", -63),
        (4, 0x2F, 0x7F, "timbre1.row2_steps.16", 24),
    ] {
        program.enter(high << 7 | low, data).unwrap();
        assert_eq!(program.get(field(name)), value, "{name}");
    }
    for (field, nrpn) in Field::of_program().filter_map(|it| Some((it, Nrpn::of(it)?))) {
        assert!(field.range().all(|it| nrpn.value(nrpn.data(it)) == it));
    }
}

#[test]
fn an_identity_names_the_model() {
    let reply = b"\xF0\x7E\x00\x06\x02\x42\x58\x00\x08\x00\x07\x01\x01\x00\xF7";
    assert_eq!(model(&universal::decode(reply).unwrap().1), Some("MS2000R"));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn decoding_undoes_encoding(
        (channel, byte, number, value) in (0..16u8, 0..128u8, 0..0x4000u16, -8192..8192i16),
        program in vec(any::<u8>(), Program::LEN),
    ) {
        let memory = program.repeat(PROGRAMS + 1);
        let mode = Mode::from(byte);
        let mut messages = std::vec![
            Message::WriteRequest { program: byte },
            Message::ModeRequest,
            Message::ModeData { mode, reserved: [0, 0, 0, 4] },
            Message::ModeChange { mode },
            Message::ParameterChange { number, value },
            Message::WriteDone,
            Message::WriteFailed,
            Message::LoadDone,
            Message::LoadFailed,
            Message::BadFormat,
        ];
        for (dump, len) in Dump::ALL.into_iter().zip([254, 32_512, 200, 32_712]) {
            messages.extend([Message::Request(dump), Message::Dump(dump, Data::Plain(&memory[..len]))]);
        }
        for message in messages {
            let sysex = bytes(channel, message);
            prop_assert_eq!(Message::decode(&sysex), Ok((channel, message)));
        }
    }

    #[test]
    fn writing_a_field_back_changes_no_byte(memory in vec(any::<u8>(), Program::LEN)) {
        for field in Field::of_program().chain(Section::Global.fields()) {
            let mut copy = memory.clone();
            field.erase(&mut copy);
            field.write(&mut copy, field.read(&memory)).unwrap();
            prop_assert_eq!(&copy, &memory);
        }
    }

    #[test]
    fn any_bytes_give_a_value_or_an_error(body in vec(0..=128u8, 300), length in 0..6usize) {
        for function in 0..=0xFF {
            for body in [&body[..length], &body[..229], &body[..291]] {
                let sysex = [&[0xF0, 0x42, 0x30, 0x58, function], body, &[0xF7]].concat();
                prop_assert!(Message::decode(&sysex[..length]).is_err());
                if let Ok((channel, message)) = Message::decode(&sysex) {
                    prop_assert_eq!(bytes(channel, message), &sysex[..]);
                }
            }
        }
    }
}
