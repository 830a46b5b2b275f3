//! The Pedal, the Effect and the Hardware Pedal.

use std::path::Path;

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_pedal::{Control, SlotControl};
use stomprack_rack::modules::{HardwareView, PedalView};
use stomprack_rack::{Context, Edit, Rack};
use stomprack_sysex::pedal::Message;

use crate::support::{Rig, SECOND, assert_near, peak, rack};

const TREMOLO: &str = r#"type = 'pedal', state = "[[slot]]\neffect = 'tremolo'\ndepth = 0\n[[cv]]\ninput = 2\ntarget = 'slot 1 depth'""#;
const DEPTH: Control = Control::Slot(SlotIndex::new(0).unwrap(), SlotControl::Knob(1));

fn view(rig: &mut Rig) -> &mut PedalView {
    rig.handle.companion("pedal").unwrap()
}

#[test]
fn cv_moves_what_the_patch_maps_and_a_gate_presses_a_footswitch() {
    let modules = format!("type = 'audio_in'\ntype = 'clock'\n{TREMOLO}");
    let mut rig = Rig::new(
        &modules,
        "audio_in.left > pedal.cv_2, clock.beat > pedal.footswitch_1",
    );
    let slot = view(rig.feed(&[0.5; 4096])).current().patch.slots[0];
    assert_eq!(
        (slot.knobs()[1], slot.enabled.is_on()),
        (Position::from_share(0.25), false)
    );
    assert!(
        view(rig.play(SECOND / 2)).current().patch.slots[0]
            .enabled
            .is_on()
    );
}

#[test]
fn what_an_editor_or_a_cable_changes_is_saved_and_survives_an_undone_removal() {
    let mut rig = Rig::new(
        &format!("type = 'midi_in'\n{TREMOLO}"),
        "midi_in.vmidi > pedal.vmidi",
    );
    rig.play(4096);
    rig.document.capture(&mut rig.handle);
    assert!(!rig.document.is_modified());
    view(&mut rig).run(|pedal, outlet| {
        pedal.set(DEPTH, Position::from_fine(1234), outlet);
        pedal
            .command(&Message::StorePreset { number: 100 }, outlet)
            .unwrap();
        pedal.set(DEPTH, Position::from_fine(77), outlet);
        pedal.set(Control::Volume, Position::from_fine(9_001), outlet);
        pedal
            .command(
                &Message::Learn {
                    target: Some(DEPTH.target()),
                },
                outlet,
            )
            .unwrap();
    });
    rig.play(64).send(&[0xB0, 3, 127]).play(2048);
    let before = *view(&mut rig).current();
    assert!(before.setup.mapping(3).is_some() && before.patch.slots[0].knobs()[1] == Position::MAX);
    assert!(
        view(&mut rig)
            .take_news()
            .traffic
            .contains(&(false, vec![0xB0, 3, 127]))
    );

    rig.document.capture(&mut rig.handle);
    let saved = rig.document.rack().to_string();
    rig.edit([Edit::Remove("pedal".into())])
        .play(2048)
        .document
        .undo();
    rig.handle.sync(rig.document.rack());
    assert_eq!(*view(&mut rig).current(), before);
    let mut reopened = Rig::of(Rack::parse(Path::new("saved.toml"), &saved).unwrap());
    assert_eq!(*view(&mut reopened).current(), before);
    assert_eq!(
        view(reopened.send(&[0xC0, 100]).play(2048))
            .current()
            .patch
            .slots[0]
            .knobs()[1]
            .fine(),
        1234
    );
}

#[test]
fn a_pedal_saved_in_another_folder_keeps_its_cabinet() {
    let folder = tempfile::tempdir().unwrap();
    let home = folder.path().join("Heß é 音");
    std::fs::create_dir(&home).unwrap();
    let mut writer =
        stomprack_files::audio::Writer::create(&home.join("cab.wav"), 48_000, 1).unwrap();
    writer.write(&[0.5, 0.25, -0.25]).unwrap();
    writer.finish().unwrap();
    let key = stomprack_dsp::effects::by_key("cabinet_ir").unwrap().knobs[0].key;
    let text = format!(
        "[[module]]\ntype = 'pedal'\nstate = \"[[slot]]\\neffect = 'cabinet_ir'\\n{key} = 'cab.wav'\""
    );
    Rack::parse(&home.join("rack.toml"), &text)
        .unwrap()
        .write(&folder.path().join("moved.toml"))
        .unwrap();
    let mut rig = Rig::of(Rack::read(&folder.path().join("moved.toml")).unwrap());
    assert_eq!(rig.play(64).notices, []);
    assert_eq!(
        view(&mut rig).current().patch.slots[0]
            .asset
            .unwrap()
            .name
            .as_str(),
        "cab"
    );
}

#[test]
fn an_effects_cv_is_added_to_its_knob() {
    let modules = "type = 'audio_in'\ntype = 'audio_out'\ntype = 'effect', effect = 'tremolo', rate = 10, depth = 20
        id = 'cv', type = 'attenuverter', offset = 3";
    let mut rig = Rig::new(
        modules,
        "audio_in.left > effect.left, cv.out > effect.depth, effect.right > audio_out.left",
    );
    let lowest = |rig: &mut Rig| {
        rig.feed(&[0.2, -0.2].repeat(SECOND / 4))
            .left
            .iter()
            .rev()
            .take(9600)
            .fold(f32::MAX, |low, volts| low.min(volts.abs()))
    };
    assert_near(lowest(&mut rig), 0.5, 0.01);
    assert_near(lowest(rig.turn("effect", "depth", 50.0)), 0.2, 0.01);
    assert_near(peak(&rig.left[SECOND / 2..]), 1.0, 0.01);
}

/// Plays an Effect on the left and a Pedal with that effect on the right, in each voicing in turn.
fn side_by_side(effect: &str, file: &str, context: Context) -> Rig {
    let input: Vec<_> = (0..200 * stomprack_rack::STEP)
        .map(|frame| (frame % 200) as f32 / 400.0 - 0.25)
        .collect();
    let modules = format!(
        "type = 'audio_in'\ntype = 'audio_out'\ntype = 'effect', effect = '{effect}', file = '{file}'
        type = 'pedal', state = \"slot = [{{ effect = '{effect}' }}]\""
    );
    let cables = "audio_in.left > effect.left, audio_in.left > pedal.left, effect.left > audio_out.left, pedal.left > audio_out.right";
    let mut rig = Rig::in_context(rack(&modules, cables), context);
    rig.feed(&input);
    view(&mut rig).run(|pedal, outlet| pedal.set(Control::Voicing, Position::MIN, outlet));
    rig.turn("effect", "voicing", 0.0).feed(&input);
    rig
}

#[test]
fn an_effect_sounds_as_it_does_in_the_pedal_across_a_change_of_voicing() {
    for effect in stomprack_dsp::effects::ALL {
        let key = effect.key;
        let offline = side_by_side(key, "", Context::offline());
        assert!(offline.left == offline.right, "{key}");

        // Live, a new voicing's engine or long memory comes from another thread, in its own time.
        let plays_file = matches!(effect.role, stomprack_dsp::Role::Engine(_));
        let waits_for_loader = plays_file || effect.memory > 8_192;
        let live = side_by_side(key, "", Context::live());
        assert!(waits_for_loader || live.left == live.right, "{key}");
        let change = offline.left.len() / 2;
        assert!(live.left[..change] == offline.left[..change], "{key}");
        assert!(live.right[..change] == offline.left[..change], "{key}");
        if !plays_file {
            continue;
        }

        // The two would also agree if neither played its file.
        let without_file = side_by_side(key, "gone.nam", Context::offline());
        for end in [change, 2 * change] {
            let difference: Vec<_> = (end - 1_000..end)
                .map(|frame| offline.left[frame] - without_file.left[frame])
                .collect();
            assert!(peak(&difference) > 0.1, "{key}");
        }
    }
}

/// A Hardware Pedal, with a Pedal module in a second rack as the device on its port.
#[test]
fn a_hardware_pedal_learns_its_knobs_from_the_device_and_turns_them() {
    let mut device = Rig::new(
        &format!("type = 'midi_in'\ntype = 'midi_out'\n{TREMOLO}"),
        "midi_in.vmidi > pedal.vmidi, pedal.vmidi > midi_out.vmidi",
    );
    let modules = "id = 'it', type = 'hardware_pedal', knob_1 = 2\nid = 'cv', type = 'attenuverter', offset = 3\ntype = 'monitor'";
    let mut rig = Rig::new(modules, "cv.out > it.cv_1, it.vmidi > monitor.vmidi");
    let mut talk = |rig: &mut Rig| {
        for _ in 0..100 {
            rig.messages()
                .iter()
                .for_each(|bytes| _ = device.send(bytes));
            device
                .messages()
                .iter()
                .for_each(|bytes| _ = rig.send(bytes));
        }
        view(&mut device).current().patch.slots[0].knobs()
    };
    // All 14 bits arrive, since the device has said that it is Stomprack.
    assert_eq!(talk(&mut rig)[1], Position::from_share(0.3));
    let panel = rig.handle.companion::<HardwareView>("it").unwrap();
    let (name, knobs) = panel.slot(0).unwrap();
    assert_eq!(
        (name, &*knobs[0].name, &*knobs[0].unit, knobs[0].range),
        ("Tremolo", "Rate", "Hz", Some((0.5, 15.0)))
    );
    assert_eq!((knobs[1].value, knobs[2].options.len()), (Some(38), 3));
    panel.send(&Message::SetParam {
        slot: 0,
        id: 0,
        value: 99,
    });
    assert_eq!(talk(&mut rig)[0].wire(), 99);
    let replies = rig
        .handle
        .companion::<stomprack_rack::modules::MonitorView>("monitor")
        .unwrap()
        .lines();
    assert!(
        replies
            .iter()
            .any(|line| line.to_lowercase().contains("patch_dump"))
    );
}

#[test]
fn moves_for_a_stock_pedal_are_merged_but_never_across_another_command() {
    let mut rig = Rig::new(
        "type = 'midi_in'\nid = 'it', type = 'hardware_pedal'",
        "midi_in.vmidi > it.vmidi",
    );
    let (turn, set_type) = (
        |value| [0xF0, 0x7D, 3, 0x20, 0, 0, value, 0xF7],
        [0xF0, 0x7D, 3, 0x22, 0, 1, 0xF7],
    );
    rig.send(&turn(1))
        .send(&turn(2))
        .send(&set_type)
        .send(&turn(3))
        .send(&turn(4))
        .play(SECOND / 2);
    assert_eq!(
        rig.sent[3..],
        [
            (2880, turn(2).to_vec()),
            (3840, set_type.to_vec()),
            (4800, turn(4).to_vec())
        ]
    );
}
