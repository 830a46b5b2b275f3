//! The footswitches, the LEDs, the expression input and the right jack.

use stomprack_dsp::effects;
use stomprack_dsp::graph::SlotIndex;
use stomprack_firmware::Flash;
use stomprack_pedal::{Control, Patch, Slot};
use stomprack_sysex::pedal::{Code, CvMap};

use crate::bench::{Bench, SECOND, USB, small_flash};

/// Holds a switch down and up in turn, for these numbers of blocks.
fn stomp(bench: &mut Bench<impl Flash>, switch: usize, blocks: &[usize]) {
    for (turn, blocks) in blocks.iter().enumerate() {
        bench.panel.controls.switches[switch] = turn % 2 == 0;
        bench.wait(*blocks);
    }
}

#[test]
fn a_bouncing_press_toggles_once_and_a_spike_never() {
    let (mut image, mut patch) = (small_flash(), Patch::default());
    patch.slots[0] = Slot::new(SlotIndex::default(), effects::ALL[0]);
    let mut bench = Bench::new(&mut image);
    bench.load(&patch).unwrap();
    stomp(&mut bench, 0, &[1, 50, 2, 50]);
    assert!(bench.panel.lights[0] && bench.codes(USB).is_empty());

    stomp(&mut bench, 0, &[1, 1, 4, 3, 5, 2, 200, 6, 4, 9, 3, 100]);
    assert_eq!(bench.codes(USB), [Code::BUTTON_STATE, Code::SET_ENABLED]);
    assert!(!bench.panel.lights[0]);
    stomp(&mut bench, 0, &[100, 100]);
    assert!(bench.panel.lights[0]);
}

#[test]
fn taps_set_the_tempo_and_the_led_blinks_with_it() {
    let mut image = small_flash();
    let mut bench = Bench::new(&mut image);
    stomp(&mut bench, 1, &[150, 600, 150, 600, 150, 300]);
    assert_eq!(bench.pedal().tempo(), Some(120.0));
    let mut blinks = 0;
    for _ in 0..2 * SECOND {
        let was_lit = bench.panel.lights[1];
        bench.wait(1);
        blinks += usize::from(bench.panel.lights[1] && !was_lit);
    }
    assert_eq!(blinks, 4);
}

#[test]
fn the_expression_input_counts_only_once_it_moves() {
    let (mut image, mut patch) = (small_flash(), Patch::default());
    patch.cv_maps[0] = Some(CvMap {
        input: 0,
        target: Control::InputGain.target(),
        from: 0,
        to: 16_383,
    });
    let mut bench = Bench::new(&mut image);
    bench.panel.controls.expression = 0.5;
    bench.load(&patch).unwrap();
    let mut gain_at = |levels: [f32; 2]| {
        for block in 0..SECOND / 4 {
            bench.panel.controls.expression = levels[block % 2];
            bench.wait(1);
        }
        bench.pedal().patch().gains().input.to_f32()
    };
    assert_eq!(gain_at([0.48, 0.53]), 0.0, "noise is no move");
    assert_eq!(gain_at([0.99; 2]), 24.0);
    assert!((gain_at([0.5; 2]) - 12.0).abs() < 0.1);
    assert_eq!(gain_at([0.01; 2]), 0.0);
}

#[test]
fn an_unplugged_right_input_takes_the_left_without_a_step() {
    let (mut image, patch) = (small_flash(), Patch::default());
    Bench::new(&mut image).load(&patch).unwrap();
    let mut bench = Bench::new(&mut image);
    let mut right_after = |levels: [f32; 2]| -> Vec<f32> {
        (0..SECOND).flat_map(|_| bench.play(levels)[1]).collect()
    };
    // 26 dB below the left is a quiet signal, and 34 dB is crosstalk.
    assert!(right_after([0.5, 0.025]).iter().all(|it| *it == 0.025));
    let taken = right_after([0.5, 0.01]);
    assert_eq!(taken.last(), Some(&0.5));
    assert!(taken.windows(2).all(|it| (it[1] - it[0]).abs() < 0.002));
    assert_eq!(right_after([0.5, 0.25]).last(), Some(&0.25));
}
