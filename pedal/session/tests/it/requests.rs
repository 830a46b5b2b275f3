//! From other threads to the pedal.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use stomprack_dsp::knob::Position;
use stomprack_pedal::{Control, Message};
use stomprack_session::{Backend, Command};

use crate::support::*;

#[test]
fn requests_of_every_kind_are_carried_out_in_order_and_show_after_the_block() {
    let mut bench = Bench::new(TREMOLO);
    let remote = bench.remote.clone();
    remote.send(Command::Set(Control::Volume, Position::from_fine(100)));
    remote.run(|pedal, outlet| {
        let doubled = 2 * pedal.get(Control::Volume).fine();
        pedal.set(RATE_KNOB, Position::from_fine(doubled), outlet);
    });
    remote.send(Command::Message(Box::new(Message::StorePreset {
        number: 70,
    })));
    assert!(!remote.is_settled());
    assert_eq!(remote.state().volume, Position::MAX);

    bench.play();
    assert!(remote.is_settled());
    assert_eq!(remote.state().volume.fine(), 100);
    assert_eq!(remote.preset(), Some(70));
    assert_eq!(
        remote.presets()[70].unwrap().slots[0].knobs()[0].fine(),
        200
    );
}

#[test]
fn a_sender_never_waits_for_audio_and_loses_nothing() {
    let mut bench = Bench::new("");
    let remote = bench.remote.clone();
    let sender = thread::spawn(move || (0..5_000).for_each(|number| remote.send_own(number)));
    sender.join().unwrap();
    while !bench.remote.is_settled() {
        bench.play();
    }
    assert_eq!(bench.own_requests, Vec::from_iter(0..5_000));
}

#[test]
fn messages_that_are_sent_together_leave_the_pedal_as_one_bundle() {
    let mut bench = Bench::new(TREMOLO);
    let mut watcher = bench.remote.watch();
    let turn = |id, value| Message::SetParam { slot: 0, id, value };
    watcher.send_together(vec![turn(0, 11), turn(1, 22)]);
    bench.play();
    let knobs = watcher.state().patch.slots[0].knobs();
    assert_eq!([knobs[0].wire(), knobs[1].wire()], [11, 22]);
    let traffic = news_of(&mut watcher).traffic;
    let [(_, sent)] = &traffic[..] else {
        panic!("{traffic:?}")
    };
    let (_, message) = stomprack_sysex::pedal::decode(sent).unwrap();
    assert!(matches!(message, Message::Bundle { .. }));
}

#[test]
fn a_request_that_panics_leaves_nobody_waiting() {
    let mut bench = Bench::new("");
    bench.remote.run(|_, _| panic!("in a request"));
    let take_requests = AssertUnwindSafe(|| bench.session.take_requests(&mut (), |_, _, _| {}));
    assert!(catch_unwind(take_requests).is_err());
    assert!(bench.play().remote.is_settled());
}

#[test]
fn an_editor_that_closes_in_the_middle_of_a_drag_lets_go() {
    let mut bench = Bench::new(TREMOLO);
    let mut watcher = bench.remote.watch();
    watcher.send(Command::Begin(RATE_KNOB));
    drop(watcher);
    assert_eq!(bench.play().holds, [(RATE_KNOB, true), (RATE_KNOB, false)]);
}
