use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, vec2};
use stomprack_dsp::graph::SlotIndex;
use stomprack_pedal::{Control, SlotControl};
use stomprack_ui::Command;

use crate::hands::Hands;
use crate::rig::Rig;

const CROSS: &str = "Slot 1 Cross";

fn cross() -> Control {
    Control::Slot(SlotIndex::default(), SlotControl::Knob(2))
}

fn percent(rig: &Rig) -> f32 {
    (rig.bench.lock().pedal().get(cross()).share() * 1000.0).round() / 10.0
}

#[test]
fn a_drag_is_one_gesture_and_one_step_of_undo() {
    let mut rig = Rig::new(&["mixer"]);
    let at = rig.place("Effect 1 Cross");
    rig.drag(at, at - vec2(0.0, 100.0));
    assert_eq!(percent(&rig), 50.0);
    let sent = rig.bench.lock().sent.clone();
    let [first, between @ .., last] = &sent[..] else {
        panic!("{sent:?}")
    };
    assert_eq!(
        [first, last],
        [&Command::Begin(cross()), &Command::End(cross())]
    );
    assert!(matches!(between, [Command::Set(..), Command::Set(..)]));
    rig.undo();
    assert_eq!(percent(&rig), 0.0);
}

#[test]
fn shift_is_fine_the_wheel_steps_and_a_double_click_resets() {
    let mut rig = Rig::new(&["mixer"]);
    let at = rig.place(CROSS);
    rig.window.event(Event::ModifiersChanged(Modifiers::SHIFT));
    rig.drag(at, at - vec2(0.0, 100.0));
    rig.window.event(Event::ModifiersChanged(Modifiers::NONE));
    assert_eq!(percent(&rig), 5.0);

    rig.window.hover_at(at - vec2(1.0, 0.0));
    rig.window.hover_at(at);
    rig.window.event(Event::MouseWheel {
        unit: MouseWheelUnit::Line,
        delta: vec2(0.0, 3.0),
        modifiers: Modifiers::NONE,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
    });
    rig.settle();
    assert_eq!(percent(&rig), 11.0);
    rig.press_at(at, PointerButton::Primary, 2);
    assert_eq!(percent(&rig), 0.0);
}

#[test]
fn a_typed_value_is_taken_in_any_unit_and_a_bad_one_gets_the_range() {
    let mut rig = Rig::new(&["delay"]);
    rig.focus("Slot 1 Time");
    rig.window.event(Event::Text("0".into()));
    rig.settle();
    rig.enter(",5 s");
    assert_eq!(rig.knob(0, "time"), "500 ms");
    rig.enter("9000");
    assert!(rig.shows("10 ms to 4000 ms"));
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(!rig.shows("10 ms to 4000 ms"));
    assert_eq!(rig.knob(0, "time"), "500 ms");
}

#[test]
fn edits_add_up_while_the_pedal_is_late() {
    let mut rig = Rig::new(&["mixer", "delay"]);
    rig.bench.lock().is_late = true;
    rig.focus(CROSS);
    rig.key(Modifiers::NONE, Key::PageUp);
    rig.key(Modifiers::NONE, Key::ArrowDown);
    rig.menu(rig.body("Slot 2: Delay"), "Remove the effect");
    assert_eq!(percent(&rig), 0.0);
    rig.bench.lock().is_late = false;
    assert_eq!((percent(&rig), rig.keys()), (9.0, vec!["mixer"]));
}

#[test]
fn a_knobs_menu_learns_a_controller_and_takes_a_cv() {
    let mut rig = Rig::new(&["mixer"]);
    rig.menu(rig.place(CROSS), "MIDI learn");
    assert!(rig.shows("Move a MIDI controller for 1 Mixer: Cross"));
    rig.bench.receive(&[0xB0, 40, 0]);
    rig.bench.receive(&[0xB0, 40, 127]);
    rig.settle();
    assert_eq!(percent(&rig), 100.0);
    assert!(!rig.shows("Move a MIDI controller"));
    rig.menu(rig.place(CROSS), "Forget CC 40");
    assert_eq!(rig.bench.lock().pedal().setup().mapping(40), None);

    rig.menu(rig.place(CROSS), "CV 3");
    let map = rig.patch().cv_maps[0].unwrap();
    assert_eq!((map.input, map.target), (2, cross().target()));
    rig.click("Control");
    rig.click("Remove CV 3 from 1 Mixer: Cross");
    assert_eq!(rig.patch().cv_maps[0], None);
}

#[test]
fn a_knob_of_whole_numbers_steps_by_one() {
    let mut rig = Rig::new(&["pitch"]);
    rig.focus("Slot 1 Shift");
    rig.enter("3");
    rig.key(Modifiers::NONE, Key::ArrowUp);
    assert_eq!(rig.knob(0, "shift"), "4 st");
}
