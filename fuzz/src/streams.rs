//! MIDI as bytes, as USB packets and as vMIDI words.

use vmidi::usb::Packet;
use vmidi::{Message, Mode, Parser, Receiver, Word, parameter};

/// Small, so that inputs overflow it.
const ROOM: usize = 48;

type Messages = Vec<Vec<u8>>;

fn keep(messages: &mut Messages, message: Option<Message<'_>>) {
    if let Some(message) = message {
        let bytes = message.bytes().to_vec();
        assert_eq!(Message::parse(&bytes), Some(message));
        assert!(bytes.len() <= ROOM);
        messages.push(bytes);
    }
}

fn parsed(messages: &Messages) -> impl Iterator<Item = Message<'_>> {
    messages.iter().filter_map(|bytes| Message::parse(bytes))
}

fn from_bytes(bytes: &[u8]) -> Messages {
    let (mut parser, mut messages) = (Parser::new([0; ROOM]), Vec::new());
    for byte in bytes {
        keep(&mut messages, parser.push(*byte));
    }
    messages
}

fn from_packets(packets: impl Iterator<Item = Packet>) -> Messages {
    let (mut parser, mut messages) = (Parser::new([0; ROOM]), Vec::new());
    for packet in packets {
        keep(&mut messages, parser.push_packet(packet));
    }
    messages
}

fn from_samples(samples: &[f32], mode: Mode) -> Messages {
    let (mut one_by_one, mut at_once) = (Vec::new(), Vec::new());
    let mut receiver = Receiver::new([0; ROOM], mode);
    for sample in samples {
        keep(&mut one_by_one, receiver.push(*sample));
    }
    Receiver::new([0; ROOM], mode).process(samples, |_, it| keep(&mut at_once, Some(it)));
    assert_eq!(one_by_one, at_once);
    at_once
}

fn after_silence(samples: impl Iterator<Item = f32>) -> Vec<f32> {
    let silence = [0.0; Mode::GUARD_FRAMES];
    silence.into_iter().chain(samples).collect()
}

/// Messages that came by any way go by every way unchanged.
fn check_transports(messages: &Messages) {
    assert_eq!(&from_bytes(&messages.concat()), messages);
    let packets = parsed(messages).flat_map(|message| Packet::split(0, message));
    assert_eq!(&from_packets(packets), messages);
    for mode in [Mode::Raw, Mode::Scaled] {
        let words = parsed(messages).flat_map(Word::split);
        let samples = after_silence(words.map(|word| word.to_sample(mode)));
        assert_eq!(&from_samples(&samples, mode), messages);
    }
}

pub fn midi(bytes: &[u8]) -> bool {
    let packets = bytes.as_chunks().0.iter().copied().map(Packet);
    check_transports(&from_packets(packets));
    let (messages, mut parameters) = (from_bytes(bytes), parameter::Reader::default());
    check_transports(&messages);
    for message in parsed(&messages) {
        if let Message::Short(short) = message {
            parameters.push(short);
        }
    }
    !messages.is_empty()
}

/// The bytes are taken as any floats at all, and then as words, of which 00 00 00 is silence.
pub fn vmidi(bytes: &[u8]) -> bool {
    let mut count = 0;
    for mode in [Mode::Raw, Mode::Scaled] {
        let floats = bytes.as_chunks().0.iter().map(|it| f32::from_le_bytes(*it));
        let words = bytes.as_chunks().0.iter().map(|word| match word {
            [0, 0, 0] => 0.0,
            _ => Word(*word).to_sample(mode),
        });
        for samples in [after_silence(floats), after_silence(words)] {
            let messages = from_samples(&samples, mode);
            check_transports(&messages);
            count += messages.len();
        }
    }
    count > 0
}
