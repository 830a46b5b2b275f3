use proptest::collection::vec;
use proptest::prelude::*;
use vmidi::usb::Packet;
use vmidi::{Channel, Message, Parser, Short};

use crate::{any_message, message, sysex};

fn parse(stream: &[u8]) -> (Vec<Vec<u8>>, u32) {
    let mut parser = Parser::new([0; 8]);
    let mut messages = Vec::new();
    parser.feed(stream, |message| messages.push(message.bytes().to_vec()));
    (messages, parser.dropped())
}

#[test]
fn every_status_gives_back_its_bytes() {
    for status in (0x80..=0xFF).filter(|status| !matches!(status, 0xF0 | 0xF7)) {
        let bytes = [status, 0x35, 0x4A];
        assert_eq!(
            *message(&bytes).bytes(),
            bytes[..Short::length(status).unwrap()]
        );
    }
}

#[test]
fn pitch_bend_sends_its_low_bits_first() {
    let bend = Short::PitchBend {
        channel: Channel::new(0),
        value: 8193,
    };
    assert_eq!(*bend.bytes(), [0xE0, 0x01, 0x40]);
    assert_eq!(
        bend.on_channel(Channel::from_number(16).unwrap()).status(),
        0xEF
    );
    assert_eq!(Short::Clock.on_channel(Channel::new(3)), Short::Clock);
}

#[test]
fn running_status_outlives_real_time_but_not_system_common() {
    let (messages, dropped) = parse(&[0x90, 60, 0xF8, 1, 62, 2, 0xC1, 5, 6, 0xF3, 1, 7]);
    let expected: [&[u8]; 6] = [
        &[0xF8],
        &[0x90, 60, 1],
        &[0x90, 62, 2],
        &[0xC1, 5],
        &[0xC1, 6],
        &[0xF3, 1],
    ];
    assert_eq!((messages, dropped), (expected.map(Vec::from).to_vec(), 0));
}

#[test]
fn real_time_inside_sysex_harms_neither() {
    assert_eq!(
        parse(&[0xF0, 1, 0xFE, 2, 0xF7]),
        (vec![vec![0xFE], sysex(&[1, 2])], 0)
    );
}

#[test]
fn a_damaged_message_is_dropped_and_counted_once() {
    assert_eq!(parse(&[0xF0, 1, 0xF0, 2, 0xF7]), (vec![sysex(&[2])], 1));
    assert_eq!(parse(&[0xF0, 1, 0xF6]), (vec![vec![0xF6]], 1));
    assert_eq!(parse(&[0x90, 1, 0xC0, 2]), (vec![vec![0xC0, 2]], 1));
    assert_eq!(parse(&[1, 2, 0xF7]), (vec![], 1));
}

#[test]
fn a_sysex_may_fill_the_storage_and_no_more() {
    assert_eq!(parse(&sysex(&[1; 6])), (vec![sysex(&[1; 6])], 0));
    assert_eq!(parse(&sysex(&[1; 7])), (vec![], 1));
}

#[test]
fn usb_packets_follow_the_class_specification() {
    let packets = |bytes: &[u8]| {
        Packet::split(1, message(bytes))
            .map(|packet| packet.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(packets(&[0x92, 60, 1]), [[0x19, 0x92, 60, 1]]);
    assert_eq!(packets(&[0xF8]), [[0x1F, 0xF8, 0, 0]]);
    assert_eq!(packets(&[0xF6]), [[0x15, 0xF6, 0, 0]]);
    assert_eq!(packets(&[0xF3, 4]), [[0x12, 0xF3, 4, 0]]);
    assert_eq!(packets(&[0xF2, 4, 5]), [[0x13, 0xF2, 4, 5]]);
    assert_eq!(packets(&sysex(&[])), [[0x16, 0xF0, 0xF7, 0]]);
    assert_eq!(packets(&sysex(&[1])), [[0x17, 0xF0, 1, 0xF7]]);
    assert_eq!(
        packets(&sysex(&[1, 2])),
        [[0x14, 0xF0, 1, 2], [0x15, 0xF7, 0, 0]]
    );
}

#[test]
fn usb_single_bytes_and_padding_may_come_within_a_sysex() {
    let mut parser = Parser::new([0; 8]);
    for packet in [[0x04, 0xF0, 1, 2], [0; 4], [0x0F, 3, 0, 0]] {
        assert_eq!(parser.push_packet(Packet(packet)), None);
    }
    let last = parser.push_packet(Packet([0x06, 4, 0xF7, 0]));
    assert_eq!(last, Some(Message::SysEx(&sysex(&[1, 2, 3, 4]))));
}

proptest! {
    #[test]
    fn messages_survive_bytes_and_packets(sent in vec(any_message(), 0..20)) {
        let (mut from_bytes, mut from_packets) = (Vec::new(), Vec::new());
        let mut parser = Parser::new([0; 64]);
        parser.feed(&sent.concat(), |message| from_bytes.push(message.bytes().to_vec()));
        for packet in sent.iter().flat_map(|bytes| Packet::split(0, message(bytes))) {
            from_packets.extend(parser.push_packet(packet).map(|message| message.bytes().to_vec()));
        }
        prop_assert_eq!(&from_bytes, &sent);
        prop_assert_eq!(&from_packets, &sent);
    }

    #[test]
    fn noise_gives_only_well_formed_messages(noise in vec(any::<[u8; 4]>(), 0..100)) {
        let mut parser = Parser::new([0; 6]);
        parser.feed(noise.as_flattened(), |message| assert!(message.is_well_formed()));
        for packet in noise {
            prop_assert!(parser.push_packet(Packet(packet)).is_none_or(Message::is_well_formed));
        }
    }
}
