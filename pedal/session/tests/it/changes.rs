//! What counts as a change to be saved.

use stomprack_dsp::knob::Position;
use stomprack_pedal::{Control, Message, Patch};
use stomprack_session::Command;

use crate::support::*;

fn counts(bench: &mut Bench, action: impl FnOnce(&mut Bench)) -> bool {
    let before = bench.play().remote.changes();
    action(bench);
    bench.play().remote.changes() > before
}

fn counts_midi(bench: &mut Bench, bytes: &[u8]) -> bool {
    counts(bench, |bench| _ = bench.receive(bytes))
}

#[test]
fn every_way_of_changing_what_is_saved_counts() {
    let bench = &mut Bench::new(TREMOLO);
    let map = Some(stomprack_pedal::Setup::whole_range(RATE_KNOB));
    for message in [
        Message::SetParam {
            slot: 0,
            id: 0,
            value: 1,
        },
        Message::SetTrails {
            slot: 0,
            trails: true,
        },
        Message::SetGlobalBypass {
            bypass: true.into(),
        },
        Message::SetCcMap { controller: 3, map },
        Message::StorePreset { number: 70 },
        Message::StorePreset { number: 71 },
        // The same patch, so only the number changes.
        Message::RecallPreset { number: 70 },
        Message::ErasePreset { number: 2 },
    ] {
        assert!(counts_midi(bench, &sysex(&message)), "{message:?}");
    }
    assert!(counts_midi(bench, &[0xB0, 7, 5]), "the volume");
    assert!(counts_midi(bench, &[0xC0, 7]), "a Program Change");
    assert!(counts(bench, |bench| bench
        .remote
        .send(Command::Load(Box::default()))));
    assert!(counts(bench, |bench| {
        let preset = Some(Patch::default());
        bench
            .remote
            .run(move |pedal, _| pedal.presets_mut()[90] = preset);
    }));
    assert_eq!(bench.remote.presets()[90], Some(Patch::default()));
    assert!(counts(bench, |bench| {
        bench
            .session
            .with_pedal(&mut (), |pedal, _| pedal.set_preset_number(Some(9)));
    }));
}

#[test]
fn what_changes_nothing_that_is_saved_does_not_count() {
    let bench = &mut Bench::new(TREMOLO);
    let learn = Message::Learn {
        target: Some(RATE_KNOB.target()),
    };
    for message in [
        Message::RequestPatch,
        learn,
        Message::ErasePreset { number: 99 },
    ] {
        assert!(!counts_midi(bench, &sysex(&message)), "{message:?}");
    }
    assert!(!counts_midi(bench, &[0xC0, 99]), "an empty preset");
    assert!(!counts(bench, |bench| {
        bench.session.with_pedal(&mut (), |pedal, outlet| {
            pedal.set_host_tempo(Some(99.0), outlet)
        });
    }));
    assert_eq!(bench.remote.state().tempo, Some(99.0));
    let project = Bench::new("[[slot]]\neffect = 'chorus'").remote.save();
    assert!(!counts(bench, |bench| bench
        .remote
        .restore(&project)
        .unwrap()));
    assert_eq!(&bench.remote.state().patch, project.patch());
    assert_eq!(bench.remote.changes(), 0);
}

#[test]
fn modulation_does_not_count_and_hides_no_edit() {
    let bench = &mut Bench::new(TREMOLO);
    for level in [0.1, 0.9] {
        assert!(!counts(bench, |bench| bench.cv = [Some(level), Some(0.0)]));
        let depth = bench.remote.state().patch.slots[0].knobs()[1];
        assert_eq!(depth, Position::from_share(level.into()));
    }
    assert!(!counts(bench, |bench| {
        bench.cv[0] = Some(0.3);
        bench.session.with_pedal(&mut (), |pedal, outlet| {
            pedal.set_host_tempo(Some(99.0), outlet)
        });
    }));
    assert!(counts(bench, |bench| {
        bench.cv[0] = Some(0.5);
        bench
            .remote
            .send(Command::Set(Control::Volume, Position::MIN));
    }));
    assert!(
        counts(bench, |bench| bench.cv[1] = Some(1.0)),
        "a gate presses a switch"
    );
}
