use proptest::collection::vec;
use proptest::prelude::*;
use vmidi::{Message, Mode, Receiver, Sender, Short, Word};

use crate::{any_message, message, sysex};

fn send(messages: &[Vec<u8>], mode: Mode) -> Vec<f32> {
    let mut sender = Sender::new(vec![0; 100_000], mode);
    assert!(messages.iter().all(|bytes| sender.send(message(bytes))));
    std::iter::from_fn(|| (!sender.is_idle()).then(|| sender.next_sample())).collect()
}

fn receive(cable: &[f32], mode: Mode) -> (Vec<Vec<u8>>, u32) {
    let mut receiver = Receiver::new(vec![0; 100_000], mode);
    let mut messages = Vec::new();
    receiver.process(cable, |_, message| messages.push(message.bytes().to_vec()));
    (messages, receiver.dropped())
}

fn raw(words: &[u32]) -> Vec<f32> {
    words.iter().map(|&word| -(word as f32)).collect()
}

#[test]
fn a_sysex_is_cut_into_threes_and_its_zero_word_is_a_quarter() {
    let cable = send(&[sysex(&[0x7D, 3, 0, 0, 0, 0x40])], Mode::Raw);
    assert_eq!(cable, [-(0xF07D03 as f32), -0.25, -(0x40F700 as f32)]);
}

#[test]
fn unused_bytes_gaps_and_real_time_words_do_no_harm() {
    let cable = raw(&[0xC005FF, 0xF07D03, 0, 0xF8AAAA, 0x05F7D5, 0xF0F799]);
    let expected = vec![vec![0xC0, 5], vec![0xF8], sysex(&[0x7D, 3, 5]), sysex(&[])];
    assert_eq!(receive(&cable, Mode::Raw), (expected, 0));
}

#[test]
fn a_damaged_sysex_is_dropped_whole_and_counted_once() {
    let interrupted = raw(&[0xF07D03, 0x903C01, 0x010203, 0x04F700]);
    assert_eq!(
        receive(&interrupted, Mode::Raw),
        (vec![vec![0x90, 60, 1]], 1)
    );
    assert_eq!(
        receive(&raw(&[0xF07D03, 0x01F802, 0xF70000]), Mode::Raw),
        (vec![], 1)
    );
}

#[test]
fn raw_samples_are_rounded_and_impossible_ones_are_no_word() {
    let word = |sample| Word::from_sample(sample, Mode::Raw);
    assert_eq!(word(-1.5), Some(Word([0, 0, 2])));
    assert_eq!(word(-8_388_609.0), Some(Word([0x80, 0, 1])));
    for sample in [0.0, -0.0, 1.0, f32::NAN, f32::NEG_INFINITY, -16_777_216.0] {
        assert_eq!(word(sample), None);
    }
}

#[test]
fn a_sysex_of_70_kilobytes_crosses_in_both_modes() {
    let sent = vec![sysex(
        &(0..70_000).map(|n| (n / 7 % 128) as u8).collect::<Vec<_>>(),
    )];
    for mode in [Mode::Raw, Mode::Scaled] {
        assert_eq!(receive(&send(&sent, mode), mode), (sent.clone(), 0));
    }
}

#[test]
fn clock_overtakes_a_long_sysex_but_not_a_song_position() {
    let (dump, position) = (sysex(&[1; 300]), vec![0xF2, 0, 1]);
    let mut sender = Sender::new([0; 512], Mode::Raw);
    let mut cable = [1.0; 128];
    sender.send(message(&dump));
    sender.fill(&mut cable[..10]);
    for next in [
        Short::Clock.into(),
        message(&position),
        Short::Continue.into(),
    ] {
        sender.send(next);
    }
    sender.fill(&mut cable[10..]);
    assert_eq!(cable[10], -(0xF80000 as f32));
    assert_eq!(
        receive(&cable, Mode::Raw),
        (vec![vec![0xF8], dump, position, vec![0xFB]], 0)
    );
}

#[test]
fn audio_after_silence_is_no_message() {
    for (hertz, level, steps) in [
        (82.0, -1.0, 32768.0),
        (220.0, 0.9, 8_388_608.0),
        (997.0, -0.7, 1e9),
    ] {
        let sine = (0..48_000).map(|n| (n as f32 * hertz / 48_000.0 * std::f32::consts::TAU).sin());
        let mut audio = vec![0.0; 100];
        audio.extend(sine.map(|x| (x * level * steps).round() / steps));
        assert_eq!(receive(&audio, Mode::Scaled).0.len(), 0);
        assert_eq!(receive(&audio, Mode::Raw).0.len(), 0);
    }
}

#[test]
fn a_scaled_input_listens_again_only_after_a_full_run_of_zeros() {
    let heard_after = |zeros| {
        let mut cable = [vec![0.0; 64], vec![0.1], vec![0.0; zeros]].concat();
        cable.push(-0.75);
        receive(&cable, Mode::Scaled).0
    };
    assert_eq!(heard_after(Mode::GUARD_FRAMES - 1).len(), 0);
    assert_eq!(heard_after(Mode::GUARD_FRAMES), [[0xC0, 0]]);
}

proptest! {
    #[test]
    fn messages_survive_the_cable_at_any_block_size(mut sent in vec(any_message(), 0..20), block in 1..150usize, scaled: bool) {
        let mode = if scaled { Mode::Scaled } else { Mode::Raw };
        sent.retain(|bytes| bytes[0] < 0xF8);
        let cable = send(&sent, mode);
        prop_assert!(!scaled || cable.iter().all(|sample| (-1.0..=0.0).contains(sample)));
        let (mut receiver, mut heard) = (Receiver::new([0; 64], mode), Vec::new());
        for (index, samples) in cable.chunks(block).enumerate() {
            receiver.process(samples, |frame, message| {
                let last = Word::split(message).last().unwrap();
                assert_eq!(cable[index * block + frame], last.to_sample(mode));
                heard.push(message.bytes().to_vec());
            });
        }
        prop_assert_eq!(heard, sent);
    }

    #[test]
    fn any_words_give_only_well_formed_messages(words in vec(0..0x100_0000u32, 0..300)) {
        let mut receiver = Receiver::new([0; 5], Mode::Raw);
        for sample in raw(&words) {
            prop_assert!(receiver.push(sample).is_none_or(Message::is_well_formed));
        }
    }
}
