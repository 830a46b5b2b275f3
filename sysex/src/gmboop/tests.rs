extern crate std;

use std::string::String;
use std::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

const PIANO: &[u8] =
    b"\xF0\x7D\x00\x06\x01\x01\x00\x00\x01\x01\x00\x15\x6C\x58\x00\x02\x01\x40\x05Piano\xF7";
const BASS: &[u8] = b"\xF0\x7D\x00\x07\x01\x01\x02\x04\x18\x00\x00\x01\x14\x15\x1C\x21\x26\x2B\xF7";

fn bytes(message: &Message) -> Vec<u8> {
    let mut out = Vec::new();
    message.encode(&mut out);
    out
}

fn instruments() -> [Instrument; 2] {
    let (Ok(Message::Capabilities(piano)), Ok(Message::Strings(strings))) =
        (Message::decode(PIANO), Message::decode(BASS))
    else {
        panic!("the vectors are blocks 6 and 7");
    };
    let bass = Capabilities {
        channel: 2,
        kind: Kind::Bass,
        ..Capabilities::default()
    };
    [(piano, None), (bass, Some(strings))].map(|(capabilities, strings)| Instrument {
        capabilities,
        strings,
    })
}

fn device(protocol: Protocol, instruments: &[Instrument]) -> Device<'_> {
    Device {
        protocol,
        id: 0xDEAD_BEEF,
        name: "Flûte \"2\"",
        firmware: [1, 2, 3],
        instruments,
    }
}

#[test]
fn the_protocols_vectors_have_their_documented_fields() {
    let [piano, bass] = instruments();
    let (piano, bass) = (piano.capabilities, bass.strings.unwrap());
    assert_eq!(
        (piano.lowest, piano.highest, piano.polyphony),
        (21, 108, 88)
    );
    assert_eq!((&*piano.controllers, &*piano.name), (&[1, 64][..], "Piano"));
    assert_eq!(piano.kind.subtype_name(1), Some("acoustic_grand"));
    assert_eq!((bass.channel, bass.frets), (2, 24));
    assert_eq!(bass.tuning, [28, 33, 38, 43]);
}

#[test]
fn a_version_1_device_answers_each_block_and_no_unknown_channel() {
    let instruments = instruments();
    let device = device(Protocol::Version1, &instruments);
    let ask = |request| device.answer(&request).as_ref().map(bytes);
    let identity = ask(Message::IdentityRequest).unwrap();
    assert_eq!(identity.len(), 52);
    assert_eq!(identity[6..11], [0x6F, 0x7D, 0x36, 0x75, 0x0D]);
    assert_eq!(identity[11..21], *b"Fl?te \"2\"\0");
    assert_eq!(identity[43..], [1, 2, 3, 0x38, 0, 0, 0, 0, 0xF7]);
    let list = ask(Message::InstrumentsRequest).unwrap();
    assert_eq!(list[5..], [1, 2, 0, 0, 1, 2, 127, 5, 0xF7]);
    assert_eq!(
        ask(Message::CapabilitiesRequest { channel: 0 }).unwrap(),
        PIANO
    );
    assert_eq!(ask(Message::StringsRequest { channel: 2 }).unwrap(), BASS);
    assert_eq!(ask(Message::StringsRequest { channel: 0 }), None);
    assert_eq!(ask(Message::CapabilitiesRequest { channel: 1 }), None);
    assert_eq!(ask(Message::DescriptorRequest { index: 0 }), None);
    assert_eq!(ask(Message::decode(PIANO).unwrap()), None);
}

#[test]
fn a_version_2_descriptor_has_the_size_and_revision_of_its_handshake() {
    let mut instruments = instruments();
    let first = device(Protocol::Version2, &instruments);
    let reply = first.answer(&Message::IdentityRequest).unwrap();
    assert_eq!(bytes(&reply).len(), 24);
    let Message::Handshake(handshake) = reply else {
        panic!("{reply:?}");
    };
    let mut json = String::new();
    let pieces = (0..).map_while(|index| first.answer(&Message::DescriptorRequest { index }));
    for piece in pieces {
        let Message::Descriptor { total, text, .. } = piece else {
            panic!("{piece:?}");
        };
        assert_eq!(u32::from(total), handshake.descriptor_size.div_ceil(200));
        json += &text;
    }
    assert_eq!(json.len() as u32, handshake.descriptor_size);
    assert!(json.contains(&std::format!("\"revision\":{},", handshake.revision)));
    assert!(
        json.contains(r#""name":"Fl\u00fbte \u00222\u0022""#),
        "{json}"
    );

    let before = first.change_notice().unwrap();
    instruments[1].strings.as_mut().unwrap().tuning[0] = 26;
    let after = device(Protocol::Version2, &instruments).change_notice();
    assert_ne!(after.unwrap(), before);
    assert_eq!(bytes(&before).len(), 12);
}

#[test]
fn pedal_messages_are_not_claimed() {
    for pedal in [
        &[0xF0, 0x7D, 0x00, 0x12, 0xF7][..],
        &[0xF0, 0x7D, 0x01, 0x01, 0x00, 0xF7],
        &[0xF0, 0x7D, 0x20, 0x01, 0x00, 0x40, 0xF7],
    ] {
        assert_eq!(Message::decode(pedal), Err(Error::OtherDevice));
    }
}

#[test]
fn the_fullest_block_6_has_the_maximum_length() {
    let full = Capabilities {
        notes: (0..127).collect(),
        controllers: (0..127).collect(),
        name: core::iter::repeat_n('x', 32).collect(),
        ..Capabilities::default()
    };
    assert_eq!(bytes(&Message::Capabilities(full)).len(), MAX_LEN);
}

prop_compose! {
    fn messages()(
        b in vec(0..128_u8, 16), id: u32, word: u32, flag: bool,
        list in vec(0..128_u8, 0..=127), name in "[ -~]{0,32}", text in "[ -~]{0,200}",
    ) -> [Message; 12] {
        let name: Name = name.parse().unwrap();
        let (version, channel, firmware) = (b[0], b[1], [b[2], b[3], b[4]]);
        let (index, total) = (id as u16 >> 2, word as u16 >> 2);
        let entry = |n: &u8| Entry { channel, program: *n, kind: Kind::from(n / 4) };
        [
            Message::IdentityRequest,
            Message::InstrumentsRequest,
            Message::CapabilitiesRequest { channel },
            Message::StringsRequest { channel },
            Message::DescriptorRequest { index },
            Message::Descriptor { total, index, text: text.parse().unwrap() },
            Message::Changed { revision: id, flags: b[5] },
            Message::Identity(Identity { version, id, name: name.clone(), firmware, features: word }),
            Message::Handshake(Handshake {
                id, firmware, descriptor_size: word >> 11, revision: word, flags: b[5],
            }),
            Message::Instruments(Instruments {
                version, instruments: list.iter().take(16).map(entry).collect(),
            }),
            Message::Capabilities(Capabilities {
                version, channel, program: b[6], kind: b[7].into(), subtype: b[8], discrete: flag,
                lowest: b[9], highest: b[10], polyphony: b[11], name,
                notes: list.iter().copied().collect(),
                controllers: list.iter().rev().skip(1).copied().collect(),
            }),
            Message::Strings(Strings {
                version, channel, frets: b[12], fretless: flag, capo: b[13],
                selects_by_controller: !flag, string_controller: b[14], fret_controller: b[15],
                tuning: list.iter().take(6).copied().collect(),
            }),
        ]
    }
}

proptest! {
    #[test]
    fn decoding_undoes_encoding(messages in messages()) {
        for message in messages {
            prop_assert_eq!(Message::decode(&bytes(&message)), Ok(message));
        }
    }

    #[test]
    fn damaged_messages_give_a_value_or_an_error(
        messages in messages(), place: prop::sample::Index, byte: u8, cut: bool,
    ) {
        for message in messages {
            let mut damaged = bytes(&message);
            let place = place.index(damaged.len());
            damaged[place] = byte;
            if cut {
                damaged.splice(place.., [0xF7]);
            }
            if let Ok(read) = Message::decode(&damaged) {
                prop_assert_eq!(bytes(&read).len(), damaged.len());
            }
        }
    }
}
