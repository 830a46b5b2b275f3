//! Commands and their answers.

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, effects};
use stomprack_pedal::{
    AssetRef, Control, Costs, Entry, Message, Name, Patch, Role, SNAPSHOTS, Scene,
};
use stomprack_sysex::pedal::{Bundle, Code, CvMap, Q16, Reason, Sender};
use stomprack_sysex::universal;

use crate::rig::{Rig, chain, codes, encoded, index, knob, messages, peak, sine};

const TURN: Message<'_> = Message::SetParam {
    slot: 0,
    id: 1,
    value: 99,
};

#[test]
fn a_command_is_silent_and_shows_in_the_next_dump() {
    let mut rig = Rig::device(&["mixer"]);
    rig.send(TURN);
    assert!(rig.take().is_empty());
    rig.send(Message::RequestPatch);
    let sent = rig.take();
    let [Message::PatchDump { patch }] = messages(&sent)[..] else {
        panic!("{sent:?}")
    };
    assert_eq!(patch.slots[0].pairs[1].value, 99);
}

#[test]
fn its_own_echo_and_damaged_messages_change_nothing() {
    let mut rig = Rig::device(&["mixer"]);
    rig.midi(&encoded(Sender::DEVICE, TURN));
    rig.midi(&[0xF0, 0x7D, 3, 0x20, 0, 0xF7]);
    rig.send(Message::SetParam {
        slot: 12,
        id: 0,
        value: 1,
    });
    assert_eq!(*rig.pedal.patch(), chain(&["mixer"]));
    assert!(rig.take().is_empty());
}

#[test]
fn a_newer_bundle_is_refused_with_a_reason() {
    let mut rig = Rig::device(&["mixer"]);
    rig.midi(&[0xF0, 0x7D, 3, 0x73, 2, 0xF7]);
    let sent = rig.take();
    assert!(matches!(
        messages(&sent)[..],
        [Message::Refused {
            reason: Reason::NewerVersion,
            ..
        }]
    ));
    assert_eq!(*rig.pedal.patch(), chain(&["mixer"]));
}

#[test]
fn every_effect_is_described_in_either_dialect() {
    for dialect in 0..2 {
        let mut rig = Rig::device(&[]);
        rig.midi(&[0xF0, 0x7D, 3, 0x6D, 1, dialect, 0, 0xF7]);
        rig.send(Message::RequestMeta);
        rig.wait(128 * effects::ALL.len() + 64);
        let sent = rig.take();
        let described = messages(&sent)
            .into_iter()
            .filter(|message| message.code() == Code::EFFECT_META);
        assert_eq!(described.count(), effects::ALL.len());
    }
}

#[test]
fn status_comes_every_150_ms_with_the_peaks() {
    let mut rig = Rig::device(&[]);
    rig.play(&sine(0.5, 48_000));
    let sent = rig.take_all();
    assert_eq!(codes(&sent), [Code::STATUS_UPDATE; 6]);
    let Message::StatusUpdate { levels, .. } = messages(&sent)[5] else {
        unreachable!()
    };
    assert!(
        (levels.output_peak.to_f32() - 0.5).abs() < 0.01,
        "{levels:?}"
    );
}

#[test]
fn it_answers_a_device_inquiry_and_obeys_master_volume() {
    let mut rig = Rig::device(&[]);
    rig.midi(&[0xF0, 0x7E, 0x7F, 6, 1, 0xF7]);
    let (_, reply) = universal::decode(&rig.take_all()[0]).unwrap();
    assert!(stomprack_pedal::is_stomprack(&reply));
    rig.midi(&[0xF0, 0x7F, 0x7F, 4, 1, 0, 0x40, 0xF7]);
    assert!((peak(&rig.play(&sine(1.0, 9_600))[4_800..]) - 0.25).abs() < 0.001);
}

#[test]
fn the_firmware_refuses_what_it_could_not_play_and_plays_on() {
    let mut rig = Rig::new(Role::Firmware, &chain(&["neural_amp"]));
    let small = Entry::new(AssetKind::Model, "Small", 1, 9, Costs::new(&[100], 0));
    let heavy = Entry::new(AssetKind::Model, "Heavy", 2, 9, Costs::new(&[20_000], 0));
    rig.pedal
        .change_catalogue(|catalogue| [small, heavy].map(|entry| catalogue.add(entry)));
    let before = *rig.pedal.patch();
    rig.send(Message::SetParam {
        slot: 0,
        id: 0,
        value: 1,
    });
    let sent = rig.take();
    let [Message::Refused { reason, text, .. }] = messages(&sent)[..] else {
        panic!("{sent:?}")
    };
    assert_eq!(reason, Reason::DoesNotFit);
    assert!(text.as_str().contains("processor"), "{text}");
    assert_eq!(*rig.pedal.patch(), before);
}

#[test]
fn the_largest_patch_fits_one_message_and_comes_back() {
    let name = Name::truncated(&"音".repeat(16));
    let mut patch = chain(&["neural_amp"; 12]);
    (patch.name, patch.tempo) = (name, Some(Q16::from_f64(133.3)));
    patch.cv_maps.fill(Some(CvMap {
        input: 7,
        target: knob(3, 3).target(),
        from: 1,
        to: 2,
    }));
    patch.select_snapshot(2);
    for slot in SlotIndex::all() {
        for snapshot in 0..SNAPSHOTS {
            let knobs = [Position::from_fine(1 + snapshot as u16); 8];
            patch.set_scene(
                slot,
                snapshot,
                Scene {
                    enabled: true,
                    knobs,
                },
            );
        }
        let slot = &mut patch.slots[slot.get()];
        (slot.trails, slot.options.own_level) = (true, true);
        slot.asset = Some(AssetRef {
            checksum: u32::MAX,
            name,
        });
    }
    let mut room = [0; Bundle::MAX_BYTES];
    assert_eq!(
        Patch::from_bundle(patch.to_bundle(&mut room).unwrap()),
        patch
    );
}

#[test]
fn control_numbers_never_change() {
    let number = |control: Control| control.target().0;
    assert_eq!(number(knob(11, 7)), 11 * 128 + 7);
    assert_eq!(
        number(Control::Slot(
            index(1),
            stomprack_pedal::SlotControl::Trails
        )),
        128 + 25
    );
    assert_eq!(
        [Control::InputGain, Control::Focus, Control::Cv(7)].map(number),
        [2048, 2057, 2439]
    );
    assert_eq!(Control::all().count(), 12 * 18 + 10 + 2 + 8 + 8);
    assert!(Control::all().all(|control| Control::from_target(control.target()) == Some(control)));
}
