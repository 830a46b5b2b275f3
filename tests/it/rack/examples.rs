//! Each example does what its `about` says.

use std::fs;

use stomprack_rack::Rack;

use super::{SECOND, amplitude, dump, example, peak, sine, take, write_input, write_messages};
use crate::support::Folder;

const INPUT: &[&str] = &["--in", "in.wav"];
const MIDI: &[&str] = &["--midi", "in.mid"];

fn loudest(samples: &[f32]) -> usize {
    samples
        .iter()
        .position(|sample| sample.abs() == peak(samples))
        .unwrap()
}

/// The crate has a copy of its own, since a package holds nothing from outside its folder.
#[test]
fn the_demo_is_among_the_examples() {
    let example = include_str!("../../../examples/cv-to-pedal.toml");
    assert_eq!(example, stomprack_rack::DEMO);
}

#[test]
fn every_example_plays_the_same_at_any_block_size() {
    let folder = Folder::new();
    write_messages(
        &folder,
        &[
            (1001, &[0x90, 57, 99]),
            (1002, &[0xB0, 80, 127]),
            (40_000, &[0x80, 57, 0]),
        ],
    );
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let racks: Vec<_> = files.filter(|path| Rack::is_in(path)).collect();
    assert!(racks.len() >= 10);
    for rack in &racks {
        let play = |block| {
            take(
                &folder,
                rack.to_str().unwrap(),
                &["--midi", "in.mid", "--block", block],
            )
        };
        let usual = play("8191");
        assert!(
            usual.left.len() == 2 * SECOND && peak(&usual.left) < 1.0,
            "{rack:?}"
        );
        assert!(
            peak(&usual.left) > 0.05 || !usual.sent.is_empty(),
            "{rack:?} does nothing"
        );
        assert!(play("7") == usual, "{rack:?}");
    }
}

#[test]
fn cv_to_pedal_sweeps_the_phaser_with_set_param() {
    let folder = Folder::new();
    let swept = take(&folder, &example("cv-to-pedal"), &[]);
    assert!(swept.sent.len() > 50);
    for (frame, bytes) in &swept.sent {
        assert_eq!(bytes[..6], [0xF0, 0x7D, 3, 0x20, 1, 3]);
        assert!((f32::from(bytes[6]) - 63.5 * (1.0 + sine(0.25, *frame))).abs() < 0.51);
    }
    let text = fs::read_to_string(example("cv-to-pedal")).unwrap();
    folder.write("still.toml", text.replace("\"pedal.vmidi\", ", ""));
    let still = take(&folder, "still.toml", &[]);
    let change: Vec<_> = swept
        .left
        .iter()
        .zip(&still.left)
        .map(|(swept, still)| swept - still)
        .collect();
    assert!(peak(&change) > 0.2 * peak(&still.left));
}

#[test]
fn envelope_filter_opens_for_loud_playing() {
    let folder = Folder::new();
    write_input(&folder, |frame| {
        sine(1500.0, frame) * if frame < SECOND { 0.005 } else { 0.3 }
    });
    let left = take(&folder, &example("envelope-filter"), INPUT).left;
    assert!(peak(&left[SECOND / 2..SECOND]) < 0.005 * 0.05);
    assert!(peak(&left[3 * SECOND / 2..]) > 0.3);
}

#[test]
fn clocked_delays_echo_in_time() {
    let folder = Folder::new();
    write_input(&folder, |frame| f32::from(frame == 65_000));
    let played = take(&folder, &example("clocked-delays"), INPUT);
    // A beat at 100 BPM is 28,800 frames.
    for (side, frames) in [(&played.left, 14_400), (&played.right, 9600)] {
        assert!(loudest(&side[65_001..]).abs_diff(frames - 1) <= 1);
    }
}

#[test]
fn hardware_pedal_lfo_greets_the_pedal_and_keeps_to_its_pace() {
    let sent = take(&Folder::new(), &example("hardware-pedal-lfo"), &[]).sent;
    assert_eq!(sent[0].1, [0xF0, 0x7E, 0x7F, 6, 1, 0xF7]);
    assert!(
        sent.windows(2)
            .all(|pair| pair[1].0 - pair[0].0 >= SECOND / 50)
    );
    assert!(
        sent[3..]
            .iter()
            .all(|(_, bytes)| bytes[..6] == [0xF0, 0x7D, 3, 0x20, 1, 3])
    );
    let values = || sent[3..].iter().map(|(_, bytes)| bytes[6]);
    assert_eq!((values().min(), values().max()), (Some(0), Some(127)));
}

#[test]
fn midi_synth_plays_the_key_while_it_is_held() {
    let folder = Folder::new();
    write_messages(
        &folder,
        &[(4800, &[0x90, 57, 99]), (48_000, &[0x80, 57, 0])],
    );
    let left = take(&folder, &example("midi-synth"), MIDI).left;
    assert_eq!(peak(&left[..4800]), 0.0);
    assert!(
        amplitude(&left[24_000..48_000], 220.0) > 0.1
            && amplitude(&left[24_000..48_000], 234.0) < 0.005
    );
    assert!(peak(&left[72_000..]) < 1e-4);
}

#[test]
fn dub_feedback_darkens_each_echo() {
    let folder = Folder::new();
    write_input(&folder, |frame| 0.5 * f32::from(frame == 0));
    let left = take(&folder, &example("dub-feedback"), INPUT).left;
    let echoes: Vec<_> = left
        .chunks_exact(18_000)
        .map(|echo| [50.0, 1500.0].map(|hertz| amplitude(echo, hertz)))
        .collect();
    for pair in echoes.windows(2) {
        let [low, high] = [0, 1].map(|band| pair[1][band] / pair[0][band]);
        assert!(
            (low - 0.75).abs() < 0.01 && (high - 0.75 * 0.5_f32.sqrt()).abs() < 0.01,
            "{low} {high}"
        );
    }
}

#[test]
fn keyboard_split_routes_notes_and_passes_a_dump() {
    let (folder, dump) = (Folder::new(), dump(37_163));
    write_messages(
        &folder,
        &[
            (10, &[0x90, 59, 1]),
            (20, &[0x90, 60, 2]),
            (30, &[0xB0, 1, 0]),
            (40, &dump),
        ],
    );
    let sent = take(&folder, &example("keyboard-split"), MIDI).sent;
    let (clock, rest): (Vec<_>, Vec<_>) = sent
        .iter()
        .map(|(_, bytes)| &bytes[..])
        .partition(|bytes| bytes[0] >= 0xF8);
    assert_eq!(clock.len(), 1 + 96);
    assert!(
        rest == [
            &[0x91, 47, 1][..],
            &[0x90, 60, 2],
            &[0xB0, 7, 40],
            &[0xB1, 1, 0],
            &dump
        ]
    );
}

#[test]
fn random_melody_sounds_the_notes_that_it_sends() {
    let played = take(&Folder::new(), &example("random-melody"), &[]);
    let mut notes: Vec<_> = played
        .sent
        .iter()
        .filter(|(_, bytes)| bytes[0] == 0x90)
        .map(|(_, bytes)| bytes[1])
        .collect();
    assert_eq!(notes.len(), 12);
    let level = |key: f64| amplitude(&played.left[..8000], 440.0 * ((key - 69.0) / 12.0).exp2());
    assert!(
        [-1.0, 1.0]
            .into_iter()
            .all(|step| level(notes[0].into()) > 3.0 * level(f64::from(notes[0]) + step))
    );
    notes.sort();
    notes.dedup();
    assert!(notes.len() > 6 && notes.iter().all(|key| (48..=72).contains(key)));
}

#[test]
fn pedalboard_sounds_as_render_does_and_answers_an_editor() {
    let folder = Folder::new();
    write_input(&folder, |frame| {
        sine(220.0, frame) * 0.25 * f32::from(frame < 2400)
    });
    write_messages(&folder, &[(100, &[0xF0, 0x7D, 3, 0x12, 0xF7])]);
    let played = take(&folder, &example("pedalboard"), &[INPUT, MIDI].concat());
    assert!(played.sent[0].1.starts_with(&[0xF0, 0x7D, 1, 0x13]) && played.sent[0].1.len() == 332);
    let rack = Rack::read(example("pedalboard").as_ref()).unwrap();
    folder.write(
        "patch.toml",
        rack.module("pedal").unwrap().state.as_deref().unwrap(),
    );
    folder.run(&["render", "patch.toml", "in.wav", "alone.wav", "--tail", "0"]);
    let [alone, _] = super::channels(&folder, "alone.wav");
    // Volts are five times samples, which rounds.
    assert!(
        peak(&alone[5760..]) > 0.02
            && played
                .left
                .iter()
                .zip(alone)
                .all(|(ours, theirs)| (ours - theirs).abs() < 1e-5)
    );
}
