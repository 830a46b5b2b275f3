//! The host's parameters.

use stomprack_dsp::effects;
use stomprack_pedal::{Control, Message, SlotControl};
use stomprack_plugin::testing::CLAP_ID;
use stomprack_plugin::{Param, Report};

use crate::host::Host;
use crate::support::*;
use crate::take::{Sent, Take};

#[test]
fn the_ids_never_change() {
    let mut expected: Vec<_> = [
        (0x4000, "Bypass"),
        (0x800, "Input"),
        (0x801, "Output"),
        (0x802, "Volume"),
        (0x803, "Effects Off"),
        (0x804, "Voicing"),
        (0x807, "Snapshot"),
        (0x808, "Preset"),
        (0x4001, "vMIDI Words"),
    ]
    .map(|(id, name)| (id, name.to_owned()))
    .into();
    for slot in 0..12 {
        let named = [(20, "Effect"), (16, "Enabled"), (18, "Dry"), (19, "Wet")];
        let knobs = (0..8).map(|id| (id, format!("Knob {}", id + 1)));
        let all = named
            .map(|(id, name)| (id, name.to_owned()))
            .into_iter()
            .chain(knobs);
        expected
            .extend(all.map(|(id, name)| (slot * 128 + id, format!("Slot {} {name}", slot + 1))));
    }
    assert_eq!(Host::new().params(), expected);
    assert_eq!(CLAP_ID, c"org.stomprack.pedal");
}

#[test]
fn a_new_effect_renames_its_knobs_and_gives_them_units() {
    let mut host = Host::playing(&state(""), 48_000);
    let (rescans, time) = (host.rescans(), knob(1, 0));
    let delay = Message::SetType { slot: 1, effect: 1 };
    let heard = host.play(&Take::silence(64).with(0, command(&delay)));
    assert!(
        heard
            .reports
            .contains(&Report::Moved(in_slot(1, SlotControl::Effect), 1.0))
    );
    assert_eq!(host.rescans(), rescans + 1);
    assert!(
        host.params()
            .contains(&(time.id(), "Slot 2 Delay Time".into()))
    );
    assert_eq!(
        [0.0, 0.5, 1.0].map(|at| host.text(time, at)),
        ["10 ms", "200 ms", "4000 ms"]
    );
    assert!((host.parse(time, "0,2 S").unwrap() - 0.5).abs() < 1e-4);
    assert_eq!(host.parse(time, "9 s"), None);
    assert_eq!(
        host.parse(in_slot(1, SlotControl::Effect), "reverb"),
        Some(14.0)
    );
}

#[test]
fn the_defaults_are_a_new_plugins_values_whatever_the_patch() {
    let mut new = Host::new();
    let values: Vec<_> = Param::all().map(|param| new.value(param)).collect();
    assert_eq!(Host::playing(&board().0, 48_000).defaults(), values);
}

#[test]
fn every_text_can_be_typed_back() {
    let mut host = Host::playing(&state(""), 48_000);
    let chooser = in_slot(0, SlotControl::Effect);
    for (index, effect) in effects::ALL.iter().enumerate() {
        host.play(&Take::silence(1).with(0, Sent::Param(chooser, effect.id.into())));
        let others = Param::all().take(if index == 0 { 13 } else { 0 });
        for param in (0..8).map(|id| knob(0, id)).chain(others) {
            for share in [0.0, 0.013, 0.31, 0.5, 0.77, 1.0] {
                let text = host.text(param, share * f64::from(param.steps().max(1)));
                let value = host.parse(param, &text);
                let again = value.map(|value| host.text(param, value));
                assert_eq!(again, Some(text), "{param:?} of {}", effect.name);
            }
        }
    }
}

#[test]
fn automation_starts_on_its_frame_without_a_click_and_is_not_echoed() {
    for (rate, early) in [(48_000, 0), (96_000, 8)] {
        let mut host = Host::playing(&state(""), rate);
        let mute = Sent::Param(Param::Pedal(Control::Volume), 0.0);
        let heard = host.play(&Take::of(vec![0.5; 12_000]).with(1_111, mute));
        let (left, start) = (&heard.audio[0], 1_111 + host.latency());
        assert!(
            left[600..start - early]
                .iter()
                .all(|sample| (sample - 0.5).abs() < 1e-4)
        );
        assert!(left[start + early + 2] < 0.49995);
        assert!(
            left[600..]
                .windows(2)
                .all(|pair| (pair[1] - pair[0]).abs() < 0.005)
        );
        assert!(left[11_999].abs() < 1e-3);
        assert!(heard.reports.is_empty());
    }
}

#[test]
fn an_effect_and_its_knob_may_come_in_either_order() {
    let mut host = Host::playing(&state(""), 48_000);
    let take = Take::silence(64).with(5, Sent::Param(knob(0, 0), 1.0));
    host.play(&take.with(5, Sent::Param(in_slot(0, SlotControl::Effect), 1.0)));
    assert_eq!(host.value(knob(0, 0)), 1.0);
}

#[test]
fn a_host_that_sends_every_value_back_changes_nothing() {
    let mut host = Host::playing(&board().0, 48_000);
    let (before, mut take) = (host.save(), Take::silence(64));
    // Many hosts keep values in 32 bits.
    let echo = |param| (0, Sent::Param(param, (host.value(param) as f32).into()));
    take.events = Param::all().map(echo).collect();
    assert!(host.play(&take).sysex.is_empty());
    assert_eq!(host.save(), before);
}

#[test]
fn more_points_than_there_is_room_for_still_end_at_the_last() {
    let mut host = Host::playing(&board().0, 48_000);
    let mut take = Take::silence(8_192);
    let point = |frame: usize, id| (frame, Sent::Param(knob(5, id), frame as f64 / 8_191.0));
    take.events = (0..8_192)
        .flat_map(|frame| [0, 1, 2].map(|id| point(frame, id)))
        .collect();
    host.blocks = vec![8_192];
    host.play(&take);
    assert_eq!([0, 1, 2].map(|id| host.value(knob(5, id))), [1.0; 3]);
}
