use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use stomprack_dsp::effects;
use stomprack_pedal::Slot;

use crate::hands::Hands;
use crate::rig::Rig;

#[test]
fn opening_and_looking_around_sends_nothing_and_then_nothing_repaints() {
    let mut rig = Rig::new(&["neural_amp", "cabinet_ir", "delay"]);
    let revision = rig.bench.lock().pedal().revision();
    for tab in [
        "MIDI",
        "Control",
        "Pedal link",
        "Spectrum",
        "Browse presets",
        "Done",
    ] {
        rig.click(tab);
    }
    rig.window.remove_cursor();
    rig.window.run_steps(10);
    assert_eq!(rig.window.run(), 1);
    rig.bench.play(vec![0.0; 1600]);
    rig.window.state_mut().poll();
    rig.bench.play(vec![0.0; 1600]);
    assert!(!rig.window.state_mut().poll());
    let inside = rig.bench.lock();
    assert_eq!(
        (&inside.sent[..], inside.pedal().revision()),
        (&[][..], revision)
    );
}

#[test]
fn an_effect_is_chosen_by_click_or_by_search_and_undone_and_redone() {
    let mut rig = Rig::new(&[]);
    rig.click("Slot 1: empty");
    rig.click("Overdrive");
    rig.click("Slot 2: empty");
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(!rig.shows("Effect for slot"));
    rig.click("Slot 3: empty");
    rig.enter("del");
    assert_eq!(rig.keys(), ["overdrive", "", "delay"]);
    rig.undo();
    assert_eq!(rig.keys(), ["overdrive"]);
    rig.click("Redo");
    assert_eq!(rig.keys(), ["overdrive", "", "delay"]);
}

#[test]
fn every_effect_has_a_face_and_all_its_knobs() {
    for group in effects::ALL.chunks(12) {
        let mut rig = Rig::new(&group.iter().map(|it| it.key).collect::<Vec<_>>());
        for (number, info) in (1..).zip(group) {
            rig.window
                .get_by_label(&format!("Slot {number}: {}", info.name))
                .click_accesskit();
            rig.window.run_steps(2);
            let skipped = usize::from(rig.patch().slots[number - 1].asset_kind().is_some());
            for knob in &info.knobs[skipped..] {
                assert!(
                    rig.shows(&format!("Slot {number} {}", knob.name)),
                    "{}",
                    knob.name
                );
            }
        }
    }
}

#[test]
fn a_footswitch_belongs_to_its_snapshot() {
    let mut rig = Rig::new(&["overdrive"]);
    rig.click("Snapshot 2");
    rig.click("Footswitch 1");
    assert!(!rig.patch().slots[0].enabled.is_on());
    rig.click("Snapshot 1");
    assert!(rig.patch().slots[0].enabled.is_on());
}

#[test]
fn effects_are_dragged_into_a_new_order() {
    let mut rig = Rig::new(&["overdrive", "chorus", "delay"]);
    rig.drag(rig.body("Slot 1: Overdrive"), rig.body("Slot 3: Delay"));
    assert_eq!(rig.keys(), ["chorus", "delay", "overdrive"]);
    assert_eq!(rig.patch().slots[0].sources, [Slot::INPUT; 2]);
    assert_eq!(rig.patch().slots[2].sources, [1, 1]);
}

#[test]
fn cables_are_connected_from_either_end_and_never_backwards() {
    let mut rig = Rig::new(&["overdrive", "chorus", "mixer"]);
    let before = rig.patch();
    let left = rig.place("L+R input of slot 3") - vec2(0.0, 24.0);
    rig.drag(rig.place("Output of slot 1"), left);
    assert_eq!(rig.patch().slots[2].sources, [0, 1]);
    rig.drag(rig.place("L+R input of slot 2"), rig.place("Input jack"));
    assert_eq!(rig.patch().slots[1].sources, [Slot::INPUT; 2]);

    rig.drag(rig.place("Output of slot 3"), rig.body("Slot 1: Overdrive"));
    assert!(rig.shows("only those after it"));
    rig.undo();
    rig.undo();
    assert_eq!(rig.patch(), before);
}

#[test]
fn one_menu_item_makes_a_parallel_path() {
    let mut rig = Rig::new(&["delay", "reverb", "tremolo"]);
    rig.menu(rig.body("Slot 2: Reverb"), "Run in parallel with Delay");
    assert_eq!(rig.keys(), ["delay", "reverb", "mixer", "tremolo"]);
    let sources = rig.patch().slots.map(|it| it.sources);
    assert_eq!(sources[1..4], [[Slot::INPUT; 2], [0, 1], [2, 2]]);
}

#[test]
fn the_keyboard_reaches_every_part_and_arranges_the_board() {
    let mut rig = Rig::new(&["overdrive", "delay"]);
    let mut reached = Vec::new();
    for _ in 0..50 {
        rig.window.key_press(Key::Tab);
        rig.window.step();
        let focused = rig.window.query_all_by(|node| node.is_focused());
        reached.extend(focused.filter_map(|it| it.accesskit_node().label()));
    }
    for name in [
        "Browse presets",
        "Snapshot 4",
        "Tempo",
        "Main Input",
        "Footswitch 2",
        "Slot 12: empty",
        "Slot 1 Drive",
        "Left source",
        "Pedal link",
        "Voicing",
    ] {
        assert!(
            reached.iter().any(|it| it == name),
            "{name} is not in {reached:?}"
        );
    }
    rig.focus("Slot 1: Overdrive");
    rig.key(Modifiers::COMMAND, Key::ArrowRight);
    assert_eq!(rig.keys(), ["delay", "overdrive"]);
    rig.key(Modifiers::NONE, Key::Delete);
    assert_eq!(rig.keys(), ["delay"]);
}
