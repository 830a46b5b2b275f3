//! Looper.

use crate::measure::{SECOND, assert_near, click, distance, peak, silence, sine, spectrum};
use crate::rig::{Rig, series};

/// A looper with a second of 200 Hz in it, about to play.
fn looping() -> Rig {
    let mut rig = Rig::new(&series(&["looper action=record"]));
    let tone = sine(200.0, 0.2, SECOND);
    rig.play(&tone);
    rig.turn("action=play");
    rig.play(&tone);
    rig
}

fn overdub(rig: &mut Rig, hertz: f64, frames: usize) {
    rig.turn("action=overdub");
    rig.play(&sine(hertz, 0.2, frames));
    rig.turn("action=play");
    rig.play(&silence(640));
}

/// Which of 200, 300, 400 and 500 Hz are in the loop.
fn heard(rig: &mut Rig) -> Vec<usize> {
    let spectrum = spectrum(&rig.play(&silence(SECOND + 640)));
    [200, 300, 400, 500]
        .into_iter()
        .filter(|&hertz| spectrum[hertz] > 0.01)
        .collect()
}

#[test]
fn it_repeats_what_was_recorded_with_no_seam() {
    let mut rig = looping();
    assert!(
        distance(
            &rig.play(&silence(2 * SECOND)),
            &[Rig::new(&series(&["looper"])).play(&sine(200.0, 0.2, 2 * SECOND))].concat()
        ) < 0.01
    );
    assert_eq!(rig.readouts()[1], 1.0);
}

#[test]
fn no_action_clicks() {
    let (tone, mut rig, mut output) = (
        sine(217.0, 0.2, 4 * SECOND),
        Rig::new(&series(&["looper"])),
        Vec::new(),
    );
    let actions = [
        "action=record",
        "action=play",
        "action=overdub",
        "action=play",
        "undo=on",
        "undo=off",
        "action=overdub",
        "undo=on",
        "action=stop",
        "action=overdub",
        "action=record",
        "action=stop",
        "action=play",
    ];
    for gap in [7_001, 300, 40] {
        for action in actions {
            output.extend(rig.play(&tone[output.len()..][..gap]));
            rig.turn(action);
        }
        output.extend(rig.play(&tone[output.len()..][..20_000]));
    }
    assert!(click(&output, 2_000) < -70.0, "{}", click(&output, 2_000));
}

#[test]
fn undo_takes_away_only_the_last_overdub_and_can_be_undone() {
    let mut rig = looping();
    overdub(&mut rig, 300.0, SECOND);
    overdub(&mut rig, 400.0, SECOND);
    assert_eq!(heard(&mut rig), [200, 300, 400]);
    rig.turn("undo=on");
    assert_eq!(heard(&mut rig), [200, 300]);
    rig.turn("undo=off");
    assert_eq!(heard(&mut rig), [200, 300, 400]);
}

#[test]
fn an_overdub_after_an_undo_replaces_the_undone_one_even_within_one_lap() {
    let mut rig = looping();
    overdub(&mut rig, 300.0, SECOND);
    rig.turn("undo=on");
    overdub(&mut rig, 400.0, 9_600);
    overdub(&mut rig, 500.0, 9_600);
    assert_eq!(heard(&mut rig), [200, 400, 500]);
}

#[test]
fn stop_keeps_the_loop_and_record_replaces_it() {
    let mut rig = looping();
    overdub(&mut rig, 300.0, SECOND);
    rig.turn("action=stop");
    assert_eq!(heard(&mut rig), []);
    rig.turn("action=play");
    assert_eq!(heard(&mut rig), [200, 300]);
    rig.turn("action=record");
    rig.play(&sine(500.0, 0.2, SECOND + 512));
    rig.turn("action=play");
    assert_eq!(heard(&mut rig), [500]);
}

#[test]
fn it_holds_a_minute_and_then_plays_by_itself() {
    let mut rig = Rig::new(&series(&["looper action=record, level=50"]));
    rig.play(&[silence(59 * SECOND), sine(200.0, 0.2, SECOND)].concat());
    let output = rig.play(&silence(60 * SECOND));
    assert!(peak(&output[SECOND..59 * SECOND]) < 1e-6);
    assert_near(spectrum(&output)[200], 0.1, 1e-3);
}

#[test]
fn a_footswitch_records_and_then_goes_between_play_and_overdub() {
    let knob = series(&["looper"]).slots[0].effect.unwrap().knobs[0];
    let presses = std::iter::successors(Some(knob.default), |&position| knob.step(position));
    let names: Vec<String> = presses
        .take(6)
        .map(|position| knob.show(position).to_string())
        .collect();
    assert_eq!(
        names,
        ["Stop", "Record", "Play", "Overdub", "Play", "Overdub"]
    );
}
