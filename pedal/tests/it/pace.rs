//! Streams of moves, and the leeway that keeps their blocks long.

use proptest::prelude::*;
use stomprack_dsp::STEP;
use stomprack_pedal::{Control, Message};
use stomprack_sysex::pedal::{Q16, Sender};

use crate::rig::{Rig, encoded, index, knob, messages, sine};

const CHAIN: [&str; 3] = ["graphic_eq", "tremolo", "delay"];
const FRAMES: usize = 6 * STEP;

#[derive(Debug, PartialEq)]
struct Heard {
    samples: Vec<f32>,
    sent: Vec<Vec<u8>>,
}

/// Also gives the number of pieces that the audio was cut into.
fn play(events: &[(usize, Vec<u8>)], uses_leeway: bool) -> (Heard, usize) {
    let (mut rig, input) = (Rig::device(&CHAIN), sine(0.5, FRAMES + 4 * STEP));
    let (mut samples, mut pieces) = (Vec::new(), 1);
    for (frame, bytes) in events {
        let message = vmidi::Message::parse(bytes).unwrap();
        let leeway = usize::from(uses_leeway) * rig.pedal.leeway(message);
        if frame - samples.len() >= leeway.max(1) {
            samples.extend(rig.play(&input[samples.len()..*frame]));
            pieces += 1;
        }
        rig.midi(bytes);
    }
    samples.extend(rig.play(&input[samples.len()..]));
    let sent = rig.take_all();
    (Heard { samples, sent }, pieces)
}

fn band(value: u8) -> Vec<u8> {
    let (slot, id) = (0, 2);
    encoded(Sender::EDITOR, Message::SetParam { slot, id, value })
}

fn first_difference(one: &Heard, other: &Heard) -> Option<usize> {
    let mut pairs = one.samples.iter().zip(&other.samples);
    pairs.position(|(one, other)| one != other)
}

#[test]
fn a_second_move_in_a_step_is_heard_from_the_next() {
    let volume = |value| vec![0xB0, 7, value];
    let still = play(&[], false).0;
    let once = play(&[(70, volume(100))], false).0;
    let twice = play(&[(70, volume(100)), (80, volume(0))], false).0;
    // A glide leaves its old value after its first frames.
    let onset = first_difference(&still, &once).unwrap() - 70;
    assert!(onset <= 2);
    assert_eq!(first_difference(&once, &twice), Some(2 * STEP + onset));
    assert!(twice == play(&[(70, volume(100)), (2 * STEP, volume(0))], false).0);
}

#[test]
fn a_move_on_every_frame_cuts_a_step_in_two() {
    let kinds: [fn(u8) -> Vec<u8>; 4] = [
        band,
        |value| vec![0xB0, 72, value],
        |value| vec![0xB0, 7, value],
        |value| vec![0x90, value, 1],
    ];
    for kind in kinds {
        let events = Vec::from_iter((0..FRAMES).map(|frame| (frame, kind(frame as u8 % 100))));
        assert_eq!(play(&events, true).1, 2 * FRAMES / STEP);
    }
}

#[test]
fn a_waiting_move_is_in_the_patch_at_once_and_survives_a_reset() {
    let (mut rig, mut direct) = (Rig::device(&CHAIN), Rig::device(&CHAIN));
    rig.set(knob(0, 2), 100);
    rig.wait(3);
    assert_eq!(rig.pedal.leeway_of(knob(0, 2)), STEP - 3);
    rig.set(knob(0, 2), 16_000);
    assert_eq!(rig.get(knob(0, 2)), 16_000);
    rig.pedal.reset();
    direct.set(knob(0, 2), 16_000);
    assert!(rig.play(&sine(0.5, 500)) == direct.play(&sine(0.5, 500)));
}

#[test]
fn a_stream_is_told_twice_a_step_and_ends_on_its_last_value() {
    let stream = |frame: usize| (frame, vec![0xB0, 72, (frame % 100) as u8]);
    let (heard, _) = play(&Vec::from_iter((0..FRAMES).map(stream)), true);
    let told = messages(&heard.sent);
    assert_eq!(told.len(), 2 * FRAMES / STEP);
    let (slot, id, value) = (0, 2, ((FRAMES - 1) % 100) as u8);
    assert_eq!(told.last(), Some(&Message::SetParam { slot, id, value }));
}

#[test]
fn settling_tells_what_waits_when_the_audio_has_stopped() {
    let (mut rig, slot, id) = (Rig::device(&CHAIN), 0, 2);
    rig.cc(72, 1);
    rig.wait(3);
    rig.take();
    rig.cc(72, 2);
    assert!(rig.take().is_empty());
    rig.call(|pedal, outlet| pedal.settle(outlet));
    rig.cc(72, 3);
    let expected = [2, 3].map(|value| Message::SetParam { slot, id, value });
    assert_eq!(messages(&rig.take()), expected);
}

#[test]
fn switches_and_other_knobs_never_wait() {
    let mut rig = Rig::device(&CHAIN);
    let switch = Control::Slot(index(0), stomprack_pedal::SlotControl::Enabled);
    rig.set(switch, 0);
    rig.set(knob(0, 2), 100);
    rig.wait(1);
    for control in [switch, knob(0, 3), knob(1, 2), Control::Volume] {
        assert_eq!(rig.pedal.leeway_of(control), 0, "{control}");
    }
}

fn any_message() -> impl Strategy<Value = Vec<u8>> {
    let own = |message| encoded(Sender::EDITOR, message);
    let controllers = [6, 7, 11, 14, 20, 38, 70, 71, 72, 80, 82, 96, 98, 99];
    prop_oneof![
        8 => (prop::sample::select(controllers.to_vec()), prop_oneof![0..3u8, 0..128u8])
            .prop_map(|(controller, value)| vec![0xB0, controller, value]),
        8 => (0..3u8, 0..4u8, 0..128u8)
            .prop_map(move |(slot, id, value)| own(Message::SetParam { slot, id, value })),
        2 => (0..3u8, 0..128u8).prop_map(move |(slot, wet)| own(Message::SetMix { slot, dry: 0, wet })),
        2 => (0.0..12.0).prop_map(move |gain| own(Message::SetOutputGain { decibels: Q16::from_f64(gain) })),
        1 => Just(own(Message::RequestPatch)),
        1 => Just(vec![0xF8]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn leeway_changes_no_sample_and_no_message(
        mut events in prop::collection::vec((0..FRAMES, any_message()), 0..400),
    ) {
        events.sort_by_key(|event| event.0);
        prop_assert!(play(&events, true).0 == play(&events, false).0);
    }
}
