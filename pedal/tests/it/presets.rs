//! Presets and snapshots, and how they sound when they change.

use stomprack_dsp::knob::Position;
use stomprack_pedal::{ButtonMode, Message, Patch, Role};
use stomprack_sysex::pedal::{Code, Q16};

use crate::rig::{Rig, chain, codes, knob, peak, sine};

fn with_gains(mut patch: Patch, input: f64, output: f64) -> Patch {
    patch.set_input_gain(Q16::from_f64(input));
    patch.set_output_gain(Q16::from_f64(output));
    patch
}

#[test]
fn a_preset_is_stored_listed_and_recalled_with_its_gains() {
    let loud = with_gains(chain(&["mixer"]), 12.0, -3.0);
    let mut rig = Rig::new(Role::Device, &loud);
    rig.send(Message::StorePreset { number: 127 });
    rig.pedal.load(&Patch::default(), &mut ()).unwrap();
    rig.send(Message::ListPresets);
    rig.wait(128);
    assert_eq!(
        codes(&rig.take()),
        [Code::ACK, Code::PRESET_ENTRY, Code::ACK]
    );
    rig.midi(&[0xC0, 3]);
    assert_eq!(
        *rig.pedal.patch(),
        Patch::default(),
        "an empty preset changes nothing"
    );
    rig.midi(&[0xC0, 127]);
    assert_eq!((*rig.pedal.patch(), rig.pedal.preset()), (loud, Some(127)));
}

#[test]
fn a_footswitch_steps_through_the_stored_presets() {
    let mut patch = Patch::default();
    patch.buttons[0].mode = ButtonMode::NextPreset as u8;
    let mut rig = Rig::new(Role::Device, &patch);
    (rig.pedal.presets_mut()[3], rig.pedal.presets_mut()[90]) = (Some(patch), Some(patch));
    let numbers = [(); 3].map(|()| {
        rig.cc(80, 127);
        rig.pedal.preset()
    });
    assert_eq!(numbers, [3, 90, 3].map(Some));
}

#[test]
fn snapshots_keep_their_own_knobs_and_change_with_no_gap() {
    let mut rig = Rig::device(&["mixer", "mixer"]);
    rig.cc(69, 1);
    rig.set(knob(0, 0), 16_383);
    rig.cc(103, 0);
    rig.send(Message::SelectSnapshot { snapshot: 0 });
    assert_eq!((rig.get(knob(0, 0)), rig.is_on(1)), (64 * 129, true));
    let before = peak(&rig.play(&sine(0.5, 4_800))[2_400..]);
    rig.send(Message::SetButton {
        button: 0,
        slot: 0,
        mode: ButtonMode::Snapshot as u8,
    });
    rig.cc(80, 127);
    assert_eq!((rig.get(knob(0, 0)), rig.is_on(1)), (16_383, false));
    let after = rig.play(&sine(0.5, 4_800));
    assert!(after.chunks(120).all(|cycle| peak(cycle) > 0.98 * before));
    assert!(peak(&after[2_400..]) > 3.5 * before);
}

#[test]
fn echoes_ring_on_across_a_program_change() {
    let mut echo = chain(&["delay"]);
    [40, 0, 0, 90, 64]
        .into_iter()
        .zip(0..)
        .for_each(|(value, id)| echo.slots[0].set_knob(id, Position::from_wire(value)));
    let [changed, still] = [true, false].map(|changes| {
        let mut rig = Rig::new(Role::Device, &echo);
        rig.pedal.presets_mut()[0] = Some(chain(&["overdrive", "chorus"]));
        rig.play(&sine(0.5, 2_400));
        rig.wait(2_400);
        if changes {
            rig.midi(&[0xC0, 0]);
        }
        peak(&rig.play(&[0.0; 48_000])[9_600..])
    });
    assert!(
        still > 0.01 && (changed / still - 1.0).abs() < 0.05,
        "{changed} and {still}"
    );
}

#[test]
fn a_change_between_opposite_gains_is_never_a_db_louder_than_either() {
    let presets = [(24.0, -12.0), (0.0, 12.0)]
        .map(|(input, output)| with_gains(chain(&["overdrive", "reverb"]), input, output));
    let loudest = |from: usize, to: usize| {
        let mut rig = Rig::new(Role::Device, &presets[from]);
        rig.pedal.presets_mut()[0] = Some(presets[to]);
        let before = peak(&rig.play(&sine(0.05, 48_000)));
        rig.midi(&[0xC0, 0]);
        before.max(peak(&rig.play(&sine(0.05, 48_000))))
    };
    let limit = 1.122 * loudest(0, 0).max(loudest(1, 1));
    assert!(loudest(0, 1) <= limit && loudest(1, 0) <= limit);
}
