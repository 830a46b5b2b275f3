//! Controllers, NRPNs, footswitches and CV.

use stomprack_pedal::{ButtonMode, Control, Message, Role, SlotControl};
use stomprack_sysex::pedal::{Code, CvMap, Setting};

use crate::rig::{Rig, chain, codes, index, knob, messages};

fn nrpn(rig: &mut Rig, control: Control, value: u16) {
    let number = control.target().0;
    for (controller, part) in [
        (99, number >> 7),
        (98, number),
        (6, value >> 7),
        (38, value),
    ] {
        rig.cc(controller, part as u8 & 0x7F);
    }
}

#[test]
fn an_nrpn_sets_any_knob_to_14_bits_and_is_told() {
    let mut rig = Rig::device(&["mixer"; 12]);
    for slot in 0..12 {
        nrpn(&mut rig, knob(slot, 2), 12_345);
        assert_eq!(rig.get(knob(slot, 2)), 12_345);
    }
    let sent = rig.take();
    assert_eq!(
        messages(&sent).last(),
        Some(&Message::SetParamFine {
            slot: 11,
            id: 2,
            value: 12_345
        })
    );
    nrpn(&mut rig, Control::Slot(index(4), SlotControl::Enabled), 0);
    assert!(!rig.is_on(4));
}

#[test]
fn controllers_turn_the_knobs_of_the_slot_in_focus_on_the_chosen_channel() {
    let mut rig = Rig::device(&["mixer", "mixer"]);
    rig.send(Message::SetSetting {
        key: Setting::MidiChannel,
        value: 1,
    });
    rig.cc(14, 1);
    rig.cc(71, 10);
    rig.midi(&[0xB1, 71, 127]);
    assert_eq!(
        [rig.get(knob(0, 1)), rig.get(knob(1, 1))],
        [64 * 129, 10 * 129]
    );
}

#[test]
fn learning_maps_the_next_controller_and_frees_the_old_one() {
    let mut rig = Rig::device(&["mixer"]);
    for controller in [3, 9] {
        rig.send(Message::Learn {
            target: Some(knob(0, 0).target()),
        });
        rig.cc(controller, controller);
    }
    rig.cc(3, 100);
    assert_eq!((rig.get(knob(0, 0)), rig.pedal.learning()), (9 * 129, None));
}

#[test]
fn both_kinds_of_footswitch_need_one_press_even_across_a_preset_change() {
    for press in [&[127, 0][..], &[127]] {
        for controller in [20, 80] {
            let mut rig = Rig::device(&["mixer"]);
            rig.pedal.presets_mut()[5] = Some(chain(&["overdrive"]));
            let stomp = |rig: &mut Rig| {
                press.iter().for_each(|value| rig.cc(controller, *value));
                rig.is_on(0)
            };
            assert_eq!([(); 3].map(|()| stomp(&mut rig)), [false, true, false]);
            rig.midi(&[0xC0, 5]);
            assert!(rig.is_on(0) && !stomp(&mut rig));
        }
    }
}

#[test]
fn a_footswitch_reports_as_a_stock_pedal_does_and_can_bypass() {
    let mut rig = Rig::device(&["mixer"]);
    rig.send(Message::PressButton { button: 0 });
    assert_eq!(codes(&rig.take()), [Code::BUTTON_STATE, Code::SET_ENABLED]);
    rig.send(Message::SetButton {
        button: 1,
        slot: 0,
        mode: ButtonMode::Bypass as u8,
    });
    rig.cc(81, 127);
    assert!(rig.pedal.is_bypassed());
}

#[test]
fn cv_sweeps_a_knob_over_its_range_and_is_told_at_a_cables_pace() {
    let mut patch = chain(&["mixer"]);
    patch.cv_maps[0] = Some(CvMap {
        input: 2,
        target: knob(0, 0).target(),
        from: 12_900,
        to: 1_290,
    });
    let mut rig = Rig::new(Role::Plugin, &patch);
    let (mut left, mut right) = (vec![0.0; 52_800], vec![0.0; 52_800]);
    let ramp = |input, frame| (input == 2).then_some(frame as f32 / 48_000.0);
    rig.call(|pedal, outlet| pedal.process_with_cv(&mut left, &mut right, &ramp, outlet));
    assert_eq!(rig.get(knob(0, 0)), 1_290);
    let sent = rig.take();
    let value = |message| match message {
        Message::SetParam {
            slot: 0,
            id: 0,
            value,
        } => Some(value),
        _ => None,
    };
    let values: Vec<_> = messages(&sent).into_iter().filter_map(value).collect();
    assert_eq!((values.len(), values[0], values[50]), (51, 100, 10));
    assert!(values.is_sorted_by(|a, b| a > b));

    // A CV that stands still leaves the knob to others.
    rig.set(knob(0, 0), 5_000);
    rig.call(|pedal, outlet| {
        pedal.process_with_cv(&mut left, &mut right, &|_, _| Some(1.0), outlet)
    });
    assert_eq!(rig.get(knob(0, 0)), 5_000);
}

#[test]
fn the_expression_controller_stands_in_for_the_first_cv() {
    let mut patch = chain(&["mixer"]);
    patch.cv_maps[0] = Some(CvMap {
        input: 0,
        target: knob(0, 2).target(),
        from: 0,
        to: 8_000,
    });
    let mut rig = Rig::new(Role::Device, &patch);
    rig.cc(11, 127);
    assert_eq!(rig.get(knob(0, 2)), 8_000);
}
