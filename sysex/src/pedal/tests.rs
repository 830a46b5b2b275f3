extern crate std;

use std::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::Error;

fn encoded(message: Message<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.encode(Sender::EDITOR, &mut bytes);
    bytes
}

fn framed(body: &[u8]) -> Vec<u8> {
    [&[0xF0, 0x7D], body, &[0xF7]].concat()
}

fn assert_round_trip(message: Message<'_>) {
    assert_eq!(decode(&encoded(message)), Ok((Sender::EDITOR, message)));
}

#[test]
fn q16_rounds_half_away_from_zero_and_sends_four_bits_last() {
    let gain = Message::SetOutputGain {
        decibels: Q16::from_f32(-3.5),
    };
    assert_eq!(encoded(gain), framed(&[3, 0x28, 0, 0, 0x72, 0x7F, 0x0F]));
    assert_eq!(
        decode(&framed(&[3, 0x28, 0, 0, 0x72, 0x7F, 0x7F])),
        Ok((Sender::EDITOR, gain))
    );
    assert_eq!(
        [2.5, -2.5].map(|steps| Q16::from_f64(steps / 65536.0)),
        [Q16(3), Q16(-3)]
    );
}

#[test]
fn older_editors_messages_have_no_sender() {
    let bytes = framed(&[0x20, 2, 1, 64]);
    let message = Message::SetParam {
        slot: 2,
        id: 1,
        value: 64,
    };
    assert_eq!(decode(&bytes), Ok((Sender::ABSENT, message)));
    assert_eq!(
        message.encode_into(Sender::ABSENT, &mut [0; 7]),
        Some(&bytes[..])
    );
    assert_eq!(
        Message::Tap.encode_into(Sender::ABSENT, &mut [0; 7]),
        Some(&framed(&[0, 0x64])[..])
    );
}

#[test]
fn gmboop_requests_are_another_devices() {
    for block in [1, 5, 6, 7, 0x10, 0x11] {
        assert_eq!(decode(&framed(&[0, block, 0])), Err(Error::OtherDevice));
    }
    assert_eq!(
        decode(&framed(&[0, 0x12])),
        Ok((Sender::UNKNOWN, Message::RequestPatch))
    );
}

#[test]
fn a_dump_is_332_bytes_or_322_without_gains_and_nothing_between() {
    let mut patch = Patch::default();
    assert_eq!(encoded(Message::LoadPatch { patch }).len(), 322);
    assert_round_trip(Message::LoadPatch { patch });
    patch.gains = Some(Gains::default());
    let mut dump = encoded(Message::PatchDump { patch });
    assert_eq!(dump.len(), 332);
    dump.drain(30..33);
    assert_eq!(decode(&dump), Err(Error::CutShort));
}

#[test]
fn effect_meta_has_the_documented_layout_in_both_dialects() {
    let knob = KnobInfo {
        id: 4,
        kind: 1,
        flags: 0x04,
        name: "K",
        description: "",
        prefix: "",
        suffix: "µs",
        range: Some(KnobRange {
            min: Q16(0),
            max: Q16(128),
            step: Q16(1),
        }),
        options: Some([Choice {
            value: 9,
            name: "On",
        }]),
    };
    for flags in [None, Some(0), Some(EffectInfo::TAKES_OVER)] {
        let info = EffectInfo {
            effect: 1,
            name: "Fx",
            short_name: "FX ",
            description: "d",
            flags,
        };
        let mut bytes = Vec::new();
        encode_effect_meta(Sender::EDITOR, &info, [knob], &mut bytes);
        let expected = [
            b"\x03\x38\x01\x02FxFX \x01d",
            flags.as_slice(),
            b"\x01\x04\x01\x07\x01K\0\0\x02?s\0\0\0\0\0\0\x01\0\0\0\x01\0\0\0\0\x01\x09\x02On",
        ];
        assert_eq!(bytes, framed(&expected.concat()));

        let Ok((_, Message::EffectMeta { mut meta })) = decode(&bytes) else {
            panic!("not an EFFECT_META");
        };
        assert_eq!(encoded(Message::EffectMeta { meta }), bytes);
        let read = meta.knobs.next().unwrap();
        assert_eq!(
            (meta.info, read.flags, read.range),
            (info, 0x04, knob.range)
        );
        assert_eq!(
            read.options.unwrap().collect::<Vec<_>>(),
            knob.options.unwrap()
        );
    }
}

#[test]
fn dialect_b_status_ends_with_each_slots_readouts() {
    let note = Readout {
        id: 0,
        value: Q16(5),
    };
    let mut bytes = Vec::new();
    encode_status(Sender::DEVICE, Levels::default(), [(7, [note])], &mut bytes);
    assert_eq!(bytes[24..], [1, 7, 1, 0, 5, 0, 0, 0, 0, 0xF7]);
    let Ok((
        _,
        Message::StatusUpdate {
            readouts: Some(slots),
            ..
        },
    )) = decode(&bytes)
    else {
        panic!("not a status in dialect B");
    };
    assert_eq!(
        slots.flat_map(|slot| slot.values).collect::<Vec<_>>(),
        [note]
    );
}

#[test]
fn text_is_packed_utf8_and_is_cut_between_characters() {
    let name = Name::new("aé").unwrap();
    assert_eq!(
        encoded(Message::SetName { name }),
        framed(&[3, 0x62, 3, 0b110, 0x61, 0x43, 0x29])
    );
    let long = ["a", &"音".repeat(16)].concat();
    assert_eq!((Name::new(&long), Name::truncated(&long).len()), (None, 46));
    assert_eq!(
        decode(&framed(&[3, 0x62, 1, 1, 0x7F])),
        Err(Error::Invalid("text"))
    );
}

#[test]
fn the_largest_chunk_makes_a_message_within_512_bytes() {
    let data = Data::new(&[0xFF; Data::MAX_BYTES]).unwrap();
    let chunk = Message::AssetChunk {
        kind: AssetKind::Ir,
        index: 0,
        offset: 0,
        checksum: 0,
        data,
    };
    assert!(encoded(chunk).len() <= 512);
    assert_round_trip(chunk);
}

#[test]
fn a_bundle_gives_back_its_records() {
    let records = [
        Message::SetParamFine {
            slot: 1,
            id: 2,
            value: 129,
        },
        Message::RecallPreset { number: 3 },
    ];
    let mut buffer = [0; 64];
    let mut writer = BundleWriter::new(&mut buffer);
    records.iter().for_each(|record| writer.push(record));
    let bundle = writer.finish().unwrap();
    assert_eq!(
        bundle.as_bytes(),
        [1, 5, 0, 0x60, 1, 2, 1, 1, 4, 0, 0x78, 3, 3, 0]
    );
    assert_eq!(bundle.records().collect::<Vec<_>>(), records);
    assert_round_trip(Message::WritePreset {
        number: 300,
        bundle,
    });
}

#[test]
fn a_bundle_is_refused_if_newer_nested_cut_or_too_long() {
    assert_eq!(Bundle::parse(&[2]), Err(Error::NewerVersion(2)));
    assert_eq!(
        Bundle::parse(&[1, 2, 0, 0x70, 1]),
        Err(Error::Invalid("bundle within a bundle"))
    );
    assert_eq!(
        Bundle::parse(&[1, 1, 0, 0x64, 2, 0, 0x65]),
        Err(Error::CutShort)
    );

    let written = |message: Message<'_>, count| {
        let mut buffer = [0; 8192];
        let mut writer = BundleWriter::new(&mut buffer);
        (0..count).for_each(|_| writer.push(&message));
        writer
            .finish()
            .map(|bundle| encoded(Message::PresetData { number: 0, bundle }).len())
    };
    assert_eq!(written(Message::Tap, 1362), Ok(MAX_MESSAGE_BYTES - 1));
    assert_eq!(written(Message::Tap, 1363), Err(Error::TooLong));
    assert!(
        written(
            Message::Setup {
                bundle: Bundle::EMPTY
            },
            1
        )
        .is_err()
    );
}

proptest! {
    #[test]
    fn our_own_fields_survive(byte in 0..128u8, wide in 0..16384u16, checksum: u32, text in ".{0,60}", data in vec(any::<u8>(), 0..40)) {
        let (target, name) = (Target(wide), Name::truncated(&text));
        assert_round_trip(Message::SetAsset { slot: byte, kind: AssetKind::Model, checksum, name });
        assert_round_trip(Message::SetCvMap { index: 0, map: Some(CvMap { input: byte, target, from: wide, to: 0 }) });
        assert_round_trip(Message::SetCcMap { controller: byte, map: None });
        assert_round_trip(Message::SetSetting { key: Setting::from_byte(byte).unwrap(), value: wide });
        assert_round_trip(Message::Refused { code: Code::UPLOAD_END, reason: Reason::NoRoom, text: Text::truncated(&text) });
        assert_round_trip(Message::UploadChunk { offset: !checksum, checksum, data: Data::new(&data).unwrap() });
    }

    /// Tries every length under every code, so that each message's own length is met.
    #[test]
    fn whatever_decodes_encodes_to_the_same_message(payload in vec(prop_oneof![0..2u8, 0..128u8], 24)) {
        for (code, _) in Code::ALL {
            let code = code.number().to_be_bytes();
            for length in 0..payload.len() {
                let bytes = framed(&[&[3], &code[usize::from(code[0] == 0)..], &payload[..length]].concat());
                if let Ok((_, message)) = decode(&bytes) {
                    assert_round_trip(message);
                }
            }
        }
    }

    #[test]
    fn any_patch_keeps_its_bytes(payload in vec(0..128u8, 317)) {
        let bytes = framed(&[&[3, 0x14], &payload[..]].concat());
        prop_assert_eq!(encoded(decode(&bytes).unwrap().1), bytes);
    }

    #[test]
    fn a_status_byte_within_is_never_accepted(mut body in vec(any::<u8>(), 1..40), place: prop::sample::Index) {
        *place.get_mut(&mut body) |= 0x80;
        prop_assert!(decode(&framed(&body)).is_err());
        prop_assert!(Bundle::parse(&body).is_err());
    }
}
