//! A model for another rate is late, and every other path waits for it.

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_pedal::{Control, Message, Pedal, SlotControl};

use super::{chord, play, read};

/// The resampler's filters are 80 frames long at the lower rate: 87.07 at 48 kHz. Each way is
/// rounded up.
const LATE_44K: u32 = 88;
const LATE_8K: u32 = 480;
const LATE_96K: u32 = 80;

/// An amp that changes nothing. Its knobs' defaults are a little above 0 dB.
fn wire(rate: u32, more: &str) -> String {
    let flat = "own_level = true\ninput = 0\noutput = 0\nbass = 0\nmid = 0\ntreble = 0";
    format!("[[slot]]\neffect = 'neural_amp'\nmodel = '{rate}.nam'\n{flat}\n{more}\n")
}

/// A slot that changes nothing.
fn plain(more: &str) -> String {
    format!("[[slot]]\neffect = 'mixer'\nmix_a = 100\nmix_b = 100\n{more}\n")
}

fn pedal(slots: &[String]) -> Pedal {
    let library = Library::new();
    offline_pedal(&read(&slots.concat(), &library), &library)
}

fn bypass(pedal: &mut Pedal, is_on: bool) {
    let bypass = is_on.into();
    let command = Message::SetGlobalBypass { bypass };
    pedal.command(&command, &mut ()).unwrap();
}

fn enable(pedal: &mut Pedal, slot: usize, is_on: bool) {
    let control = Control::Slot(SlotIndex::new(slot).unwrap(), SlotControl::Enabled);
    let position = if is_on { Position::MAX } else { Position::MIN };
    pedal.set(control, position, &mut ());
}

/// Both outputs are the input, `latency` frames late, and the pedal says so before and after.
#[track_caller]
fn assert_is_a_delay(pedal: &mut Pedal, latency: u32) {
    assert_eq!(pedal.latency(), latency, "before it plays");
    let input = chord(24_000);
    let late = latency as usize;
    // A frame more or less would differ by 0.024. Each slot's DC blocker shifts the phase a little.
    let tolerance = 0.012;
    for output in play(pedal, &input) {
        let pairs = output[late..].iter().zip(&input).skip(12_000);
        let error = pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(error < tolerance, "{error}");
    }
    assert_eq!(pedal.latency(), latency);
}

#[test]
fn the_latency_is_the_measured_one_for_any_routing() {
    let halves = "dry = 50\nwet = 50";
    let from_input = "from = 'input'";
    let cases = [
        (0, vec![wire(48_000, halves)]),
        (LATE_44K, vec![wire(44_100, halves)]),
        (LATE_96K, vec![wire(96_000, halves)]),
        (LATE_8K, vec![wire(8_000, halves)]),
        (LATE_44K, vec![wire(44_100, "enabled = false")]),
        // In series.
        (LATE_44K + LATE_8K, vec![wire(44_100, ""), wire(8_000, "")]),
        // Beside the input, on either side.
        (
            LATE_44K,
            vec![wire(44_100, ""), plain("from = [1, 'input']")],
        ),
        (
            LATE_44K,
            vec![wire(44_100, ""), plain("from = ['input', 1]")],
        ),
        // Beside another model.
        (
            LATE_8K,
            vec![
                wire(8_000, ""),
                wire(96_000, from_input),
                plain("from = [1, 2]"),
            ],
        ),
        // Not heard at all.
        (0, vec![wire(44_100, ""), plain(from_input)]),
        // A disabled slot ignores its routes.
        (
            LATE_44K,
            vec![wire(44_100, ""), plain("from = 'input'\nenabled = false")],
        ),
    ];
    for (latency, slots) in cases {
        println!("{}", slots.concat());
        assert_is_a_delay(&mut pedal(&slots), latency);
    }
}

#[test]
fn bypass_waits_for_twelve_of_the_latest_models() {
    let mut pedal = pedal(&vec![wire(8_000, ""); 12]);
    bypass(&mut pedal, true);
    assert_is_a_delay(&mut pedal, 12 * LATE_8K);
}

#[test]
fn a_footswitch_and_bypass_leave_the_sound_in_time() {
    let mut pedal = pedal(&[wire(44_100, "")]);
    let input = chord(60_000);
    let mut output = Vec::new();
    for (index, piece) in input.chunks(10_001).enumerate() {
        match index {
            1 | 2 => enable(&mut pedal, 0, index == 2),
            3 | 4 => bypass(&mut pedal, index == 3),
            _ => {}
        }
        let [left, _] = play(&mut pedal, piece);
        output.extend(left);
        assert_eq!(pedal.latency(), LATE_44K);
    }
    let pairs = output[LATE_44K as usize..].iter().zip(&input).skip(5_000);
    let error = pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    // While the model fades in, its input and its output both fade, and the level dips.
    assert!(error < 0.12, "{error}");
    let settled = output[LATE_44K as usize..].iter().zip(&input).enumerate();
    let mut settled = settled.filter(|(frame, _)| frame % 10_001 > 5_000 && frame % 10_001 < 9_000);
    assert!(settled.all(|(_, (a, b))| (a - b).abs() < 0.012));
}

#[test]
fn a_path_that_starts_or_stops_waiting_does_not_click_at_any_block_size() {
    let library = Library::new();
    let beside = |rate| {
        let slots = [
            wire(rate, "dry = 50\nwet = 50"),
            plain("from = [1, 'input']"),
        ];
        read(&slots.concat(), &library)
    };
    let patches = [
        beside(48_000),
        beside(44_100),
        beside(8_000),
        beside(48_000),
    ];
    let input = chord(5_003 * patches.len());
    let render = |block: usize| {
        let mut pedal = offline_pedal(&patches[0], &library);
        let mut right = Vec::new();
        for (patch, piece) in patches.iter().zip(input.chunks(5_003)) {
            pedal.load(patch, &mut ()).unwrap();
            for block in piece.chunks(block) {
                let [_, played] = play(&mut pedal, block);
                right.extend(played);
            }
        }
        right
    };
    let output = render(4_096);
    assert!(render(1) == output && render(37) == output);
    // The chord's own second difference is at most 0.2/20² + 0.1/7² = 0.0025.
    let bend = |three: &[f32]| (three[0] - 2.0 * three[1] + three[2]).abs();
    let sharpest = output[100..].windows(3).map(bend).fold(0.0, f32::max);
    assert!(sharpest < 0.003, "{sharpest}");
}
