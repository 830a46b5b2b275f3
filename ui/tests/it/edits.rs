//! An edit changes what the user touched, and nothing that has come by another way.

use egui::{Key, Modifiers, vec2};
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_pedal::{Control, Message, Pedal, SlotControl};
use stomprack_ui::Command;

use crate::hands::Hands;
use crate::rig::{Rig, sine};

/// Changes the pedal behind the editor's back.
fn outside(rig: &Rig, change: impl FnOnce(&mut Pedal)) {
    let session = &mut rig.bench.lock().session;
    session.with_pedal(&mut (), |pedal, _| change(pedal));
}

fn turn_outside(rig: &Rig, slot: usize, key: &str, text: &str) {
    let knobs = rig.patch().slots[slot].info().unwrap().knobs;
    let id = knobs.iter().position(|knob| knob.key == key).unwrap();
    let value: Position = knobs[id].parse(text).unwrap();
    let index = SlotIndex::new(slot).unwrap();
    let control = Control::Slot(index, SlotControl::Knob(id as u8));
    outside(rig, |pedal| pedal.set(control, value, &mut ()));
}

/// The peak of what a looper in the first slot plays when the guitar is silent.
fn loop_peak(rig: &Rig) -> f32 {
    let [mut left, mut right] = [[0.0; 9600]; 2];
    // The first pass lets the fades and tails of an edit end.
    for _ in 0..2 {
        left.fill(0.0);
        right.fill(0.0);
        outside(rig, |pedal| pedal.process(&mut left, &mut right, &mut ()));
    }
    left.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn no_edit_erases_a_loop_that_a_footswitch_closes_while_it_is_on_its_way() {
    type Edit = fn(&mut Rig);
    let edits: [(&str, Edit); 6] = [
        ("remove", |rig| {
            rig.menu(rig.body("Slot 2: Tremolo"), "Remove the effect");
        }),
        ("move", |rig| {
            rig.drag(rig.body("Slot 2: Tremolo"), rig.body("Slot 3: Chorus"));
        }),
        ("duplicate", |rig| {
            rig.menu(rig.body("Slot 3: Chorus"), "Duplicate");
        }),
        ("undo", Rig::undo),
        ("redo", |rig| {
            rig.undo();
            rig.click("Redo");
        }),
        ("save", |rig| {
            rig.click("Save");
            rig.enter("Mine");
        }),
    ];
    for (name, edit) in edits {
        let mut rig = Rig::new(&["looper", "tremolo", "chorus"]);
        turn_outside(&rig, 0, "action", "Record");
        rig.settle();
        rig.click("Footswitch 3");
        rig.bench.play(sine(220.0, 0.5, 9600));

        let sent_before = rig.bench.lock().sent.len();
        rig.bench.lock().is_late = true;
        edit(&mut rig);
        turn_outside(&rig, 0, "action", "Play");
        assert!(loop_peak(&rig) > 0.2, "{name}");
        rig.bench.lock().is_late = false;

        assert!(rig.bench.lock().sent.len() > sent_before, "{name}");
        assert_eq!(rig.knob(0, "action"), "Play", "{name}");
        assert!(loop_peak(&rig) > 0.2, "{name}");
    }
}

#[test]
fn undo_and_redo_send_one_knob_and_leave_what_a_controller_has_done() {
    let mut rig = Rig::new(&["mixer", "delay"]);
    let at = rig.place("Effect 1 Cross");
    rig.drag(at, at - vec2(0.0, 100.0));
    let turned = rig.knob(0, "cross");
    turn_outside(&rig, 1, "time", "250 ms");

    let sent_before = rig.bench.lock().sent.len();
    rig.undo();
    let message = Message::SetParamFine {
        slot: 0,
        id: 2,
        value: 0,
    };
    let sent = rig.bench.lock().sent[sent_before..].to_vec();
    assert_eq!(sent, [Command::Message(Box::new(message))]);
    assert_eq!(rig.knob(1, "time"), "250 ms");

    turn_outside(&rig, 1, "time", "700 ms");
    rig.click("Redo");
    assert_eq!(rig.knob(0, "cross"), turned);
    assert_eq!(rig.knob(1, "time"), "700 ms");
}

#[test]
fn an_effect_that_moves_or_moves_back_keeps_what_a_controller_has_done() {
    let mut rig = Rig::new(&["delay", "chorus"]);
    turn_outside(&rig, 0, "time", "250 ms");
    rig.drag(rig.body("Slot 1: Delay"), rig.body("Slot 2: Chorus"));
    assert_eq!(rig.knob(1, "time"), "250 ms");
    turn_outside(&rig, 1, "time", "700 ms");
    rig.undo();
    assert_eq!(rig.keys(), ["delay", "chorus"]);
    assert_eq!(rig.knob(0, "time"), "700 ms");
}

#[test]
fn undo_acts_on_the_snapshot_that_was_edited() {
    let mut rig = Rig::new(&["overdrive"]);
    rig.click("Snapshot 2");
    rig.click("Footswitch 1");
    let select = Message::SelectSnapshot { snapshot: 2 };
    outside(&rig, |pedal| pedal.command(&select, &mut ()).unwrap());
    assert!(!rig.patch().scene(SlotIndex::default(), 1).enabled);
    rig.undo();
    assert_eq!(rig.patch().snapshot(), 2);
    assert!(rig.patch().scene(SlotIndex::default(), 1).enabled);
}

#[test]
fn undo_leaves_an_effect_that_has_taken_the_place_of_the_edited_one() {
    let mut rig = Rig::new(&[]);
    rig.click("Slot 1: empty");
    rig.enter("delay");
    let other = crate::rig::series(&["looper"]);
    outside(&rig, |pedal| pedal.load(&other, &mut ()).unwrap());
    rig.undo();
    assert_eq!(rig.keys(), ["looper"]);
    assert!(rig.shows("has been replaced since"));
}

#[test]
fn undo_never_sets_a_looper_to_record() {
    let mut rig = Rig::new(&["looper"]);
    rig.focus("Slot 1 Action");
    rig.key(Modifiers::NONE, Key::ArrowUp);
    assert_eq!(rig.knob(0, "action"), "Record");
    rig.click("Snapshot 2");
    turn_outside(&rig, 0, "action", "Play");
    rig.undo();
    assert_eq!(rig.patch().snapshot(), 0);
    assert_eq!(rig.knob(0, "action"), "Play");
    rig.undo();
    assert_eq!(rig.knob(0, "action"), "Play");

    for removal in ["Remove", "Next preset"] {
        turn_outside(&rig, 0, "action", "Record");
        rig.click(removal);
        rig.undo();
        assert_eq!(rig.knob(0, "action"), "Stop", "{removal}");
    }
}
