//! The VST3 adapter against the SDK's contract.
#![expect(unsafe_code, reason = "VST3 is a foreign interface")]
#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "every pointer is made here"
)]

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use std::{mem, thread};

use vmidi::Channel;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kIsHidden, kIsReadOnly};
use vst3::Steinberg::Vst::RestartFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper};

use crate::gain::{self, CLASS, GAIN, MODE, PROGRAM, Shared};
use crate::vst3_host::{Call, Frame, Vst3, legacy_event, pointer};

fn factory() -> ComPtr<IPluginFactory> {
    unsafe { ComPtr::from_raw(gain::vst3_factory().cast()) }.unwrap()
}

fn inactive() -> (Vst3, Arc<Shared>) {
    (Vst3::new(&factory(), CLASS).unwrap(), gain::newest())
}

/// It has had a block.
fn playing() -> (Vst3, Arc<Shared>) {
    let (host, gain) = inactive();
    host.start();
    host.send(&[], &[]);
    (host, gain)
}

fn silence() -> [Vec<Vec<f32>>; 1] {
    [vec![vec![0.0; 64]; 2]]
}

#[test]
fn a_product_is_listed_played_saved_and_loaded() {
    assert!(Vst3::new(&factory(), [4, 3, 2, 1]).is_none());
    let (host, _) = playing();
    let names = [(GAIN, "Gain"), (MODE, "Mode"), (PROGRAM, "Program")];
    assert_eq!(
        host.params()[..3],
        names.map(|(id, name)| (id, name.into()))
    );
    assert_eq!(host.hear(&[0.5; 3], &[(GAIN, 0, 0.25)]), [0.125; 3]);
    assert_eq!(host.save(), b"0.25 0 0");
    assert!(host.load(b"0.5 3 0"));
    assert_eq!([GAIN, MODE].map(|id| host.value(id)), [0.5, 1.0]);
    assert!(host.view(c"editor").is_none());
}

#[test]
fn a_refused_rate_leaves_the_last_good_one() {
    let (host, gain) = inactive();
    assert!(host.set_up(96_000.0));
    for _ in ["inactive", "active"] {
        assert!(!host.set_up(1_234_567.8));
        host.set_active(true);
        assert_eq!(gain.rate.load(Relaxed), 96_000);
    }
    assert!(!host.set_up(1_234_567.8));
    assert_eq!(host.hear(&[0.5], &[(GAIN, 0, 0.5)]), [0.25]);
}

#[test]
fn turning_processing_off_and_on_resets_once_and_asks_the_host_for_nothing() {
    let (host, gain) = playing();
    assert_eq!(gain.resets.load(Relaxed), 0);
    host.set_processing(false);
    host.set_processing(true);
    host.send(&[], &[]);
    host.send(&[], &[]);
    assert_eq!(gain.resets.load(Relaxed), 1);
    assert_eq!(host.calls(), []);
}

#[test]
fn points_are_joined_by_straight_lines_whatever_the_block_size() {
    const FRAMES: usize = 8_192;
    let line = |frame: usize| 1.0 - (frame + 1) as f64 / FRAMES as f64;
    for length in [8_192, 4_096, 512, 32] {
        let (host, _) = inactive();
        host.start();
        let mut heard = Vec::new();
        for start in (0..FRAMES).step_by(length) {
            let point = (GAIN, length as i32 - 1, line(start + length - 1));
            heard.extend(host.hear(&vec![1.0; length], &[point]));
        }
        for (frame, sample) in heard.into_iter().enumerate() {
            // It is on the line every 64 frames, and holds that value until the next.
            let allowed = if frame % 64 == 0 {
                1e-6
            } else {
                64.0 / FRAMES as f64
            };
            let error = (f64::from(sample) - line(frame)).abs();
            assert!(error < allowed, "{error} at {frame} in blocks of {length}");
        }
    }
}

#[test]
fn two_neighbouring_points_make_a_jump() {
    let (host, _) = playing();
    let heard = host.hear(&[1.0; 512], &[(GAIN, 299, 1.0), (GAIN, 300, 0.25)]);
    assert_eq!(heard[..300], [1.0; 300]);
    assert_eq!(heard[300..], [0.25; 212]);
}

#[test]
fn a_value_that_no_block_brings_is_still_saved() {
    let (host, _) = inactive();
    host.set(GAIN, 0.25);
    assert_eq!(host.save(), b"0.25 0 0");

    // The host stops calling without saying so.
    let (host, _) = playing();
    host.keep_playing();
    host.set(GAIN, 0.5);
    assert_eq!(host.save(), b"0.5 0 0");

    let (host, gain) = playing();
    host.keep_playing();
    host.set(GAIN, 0.75);
    host.set_active(false);
    assert_eq!(gain.get(GAIN), Some(0.75));
}

#[test]
fn a_value_is_taken_at_once_when_the_host_has_stopped_without_saying_so() {
    let (host, gain) = playing();
    let start = Instant::now();
    while gain.get(GAIN) != Some(0.25) {
        assert!(start.elapsed() < Duration::from_secs(60));
        host.set(GAIN, 0.25);
        thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn while_blocks_come_the_controller_only_shows_a_value_and_not_for_ever() {
    let (host, _) = playing();
    host.keep_playing();
    host.set(GAIN, 0.25);
    assert_eq!(host.hear(&[1.0; 64], &[]), [1.0; 64]);
    assert_eq!(host.value(GAIN), 0.25);
    assert_eq!(host.save(), b"1 0 0");
    host.hear(&vec![0.0; 48_000], &[]);
    assert_eq!(host.value(GAIN), 1.0);
}

/// The SDK's formula is `min(stepCount, share * (stepCount + 1))`, with the fraction dropped.
#[test]
fn each_step_has_an_equal_part_of_the_range() {
    let (host, gain) = playing();
    let cases = [
        (MODE, 0.2, 0.0),
        (MODE, 0.25, 1.0),
        (MODE, 0.8, 3.0),
        (MODE, 1.0, 3.0),
        (PROGRAM, 100.0 / 128.0, 100.0),
        (PROGRAM, f64::from(99.0_f32 / 127.0), 99.0),
    ];
    for (id, share, step) in cases {
        host.send(&[(id, 0, share)], &[]);
        assert_eq!(gain.get(id), Some(step));
        assert_eq!(host.text(id, share), Some(step.to_string()));
        let plain = unsafe { host.controller.normalizedParamToPlain(id, share) };
        assert_eq!(plain, step);
    }
}

#[test]
fn a_program_that_is_chosen_again_is_a_program_change_but_one_that_is_written_back_is_not() {
    let (host, gain) = playing();
    let fifth = (PROGRAM, 0, 4.0 / 127.0);
    host.send(&[fifth], &[]);
    host.send(&[fifth, (GAIN, 0, 1.0), (MODE, 0, 0.0)], &[]);
    assert!(host.load(b"1 0 4"));
    host.send(&[fifth], &[]);
    assert_eq!(gain.take_midi(), []);
    host.send(&[fifth], &[]);
    assert_eq!(gain.take_midi(), [(0, vec![0xC0, 4])]);
}

#[test]
fn notes_and_legacy_events_arrive_and_leave_as_they_came() {
    let (host, gain) = playing();
    let mut note: Event = unsafe { mem::zeroed() };
    note.sampleOffset = 1;
    note.__field0.noteOn.channel = 2;
    note.__field0.noteOn.pitch = 60;
    note.__field0.noteOn.velocity = 100.0 / 127.0;
    let events = vec![
        note,
        legacy_event(2, 3, 130, 5),
        legacy_event(3, 0, 7, 99),
        legacy_event(4, 0, 129, 1),
        legacy_event(5, 16, 7, 99),
        legacy_event(6, 0, 7, -1),
    ];
    let expected = [
        (1, vec![0x92, 60, 100]),
        (2, vec![0xC3, 5]),
        (3, vec![0xB0, 7, 99]),
        (4, vec![0xE0, 1, 0]),
    ];
    let block = host.process(&mut silence(), &[], events);
    assert_eq!(gain.take_midi(), expected);
    host.process(&mut silence(), &[], block.other_events);
    assert_eq!(gain.take_midi(), expected);
}

#[test]
fn hidden_parameters_are_read_only_and_writing_them_back_plays_nothing() {
    let (host, gain) = playing();
    let hidden = &host.infos()[3..];
    for info in hidden {
        assert_eq!(info.flags, kIsHidden | kIsReadOnly);
        let text = host.text(info.id, 64.0 / 127.0).unwrap();
        assert_eq!(host.parse(info.id, &text), Some(64.0 / 127.0));
    }
    let zeros: Vec<_> = hidden.iter().map(|info| (info.id, 0, 0.0)).collect();
    host.send(&zeros, &[]);
    let volume = host.id_for(7);
    host.send(&[(volume, 0, 0.002)], &[]);
    assert_eq!(gain.take_midi(), []);
    // A controller still plays among values that are only written back.
    let shown = |id| if id == volume { 0.0 } else { host.value(id) };
    let points: Vec<_> = hidden
        .iter()
        .map(|info| (info.id, 0, shown(info.id)))
        .collect();
    host.send(&points, &[]);
    assert_eq!(gain.take_midi(), [(0, vec![0xB0, 7, 0])]);
}

#[test]
fn no_mapping_is_refused_and_only_the_products_channel_is_heard() {
    let (host, gain) = playing();
    *gain.channel.lock().unwrap() = Channel::from_number(3);
    let listed: HashSet<_> = host.infos().iter().map(|info| info.id).collect();
    for channel in 0..16 {
        for controller in 0..=130 {
            assert!(listed.contains(&host.id_on_channel(channel, controller)));
        }
        host.send(&[(host.id_on_channel(channel, 7), 0, 1.0)], &[]);
        assert_eq!(gain.take_midi().len(), usize::from(channel == 2));
    }
}

#[test]
fn with_a_run_loop_news_comes_by_its_timer_with_no_editor_and_no_audio() {
    let run_loop = ComWrapper::new(Frame::default());
    let factory = factory();
    let with_context = factory.cast::<IPluginFactory3>().unwrap();
    unsafe { with_context.setHostContext(pointer::<IPlugFrame, _>(&run_loop).cast()) };
    let host = Vst3::new(&factory, CLASS).unwrap();
    let gain = gain::newest();
    gain.latency.store(7, Relaxed);
    run_loop.tick();
    assert_eq!(host.calls(), [Call::Restart(kLatencyChanged)]);
    assert_eq!(host.latency(), 7);

    // Nor does it then call the host back from within `setParamNormalized`.
    host.start();
    gain.has_new_labels.store(true, Relaxed);
    gain.has_news.store(true, Relaxed);
    host.send(&[], &[]);
    assert_eq!(host.calls(), []);
    run_loop.tick();
    let flags = kParamTitlesChanged | kParamValuesChanged;
    assert_eq!(host.calls(), [Call::Restart(flags)]);

    unsafe { host.component.terminate() };
    assert!(run_loop.timer.borrow().is_none());
}

#[test]
fn wakes_between_two_looks_of_the_host_do_not_cancel() {
    let (host, gain) = playing();
    let mut seen = HashSet::new();
    for _ in 0..100 {
        gain.has_news.store(true, Relaxed);
        let [(_, share)] = host.send(&[], &[]).changes[..] else {
            panic!("only Wake moves");
        };
        assert!(seen.insert((share as f32).to_bits()));
    }
}

#[test]
fn the_main_buses_adapt_though_another_is_refused() {
    let (host, _) = inactive();
    assert!(!host.arrange(&[1, 6], &[1]));
    assert_eq!(host.channels(), [1, 1]);
    assert!(host.arrange(&[2, 0], &[2]));
    assert!(!host.arrange(&[0, 1], &[6]));
    assert_eq!(host.channels(), [2, 2]);
}

#[test]
fn a_selected_unit_is_kept() {
    let (host, _) = inactive();
    let units = host.controller.cast::<IUnitInfo>().unwrap();
    unsafe {
        assert_eq!(units.selectUnit(1), kResultOk);
        assert_eq!(units.selectUnit(2), kInvalidArgument);
        assert_eq!(units.getSelectedUnit(), 1);
    }
}

#[test]
fn only_a_silent_channel_is_flagged() {
    let (host, _) = playing();
    let mut buses = silence();
    assert_eq!(host.play(&mut buses, &[], &[]).silence_flags, [0b11]);
    buses[0][0][63] = 1e-20;
    assert_eq!(host.play(&mut buses, &[], &[]).silence_flags, [0b10]);
}

#[test]
fn a_panic_in_any_call_is_shown_to_the_user_and_leaves_the_state() {
    type Attempt = fn(&Vst3) -> bool;
    let attempts: [(&str, Attempt); 10] = [
        ("parameter", |host| unsafe {
            host.controller.getParameterInfo(0, &mut mem::zeroed()) != kResultOk
        }),
        ("value", |host| host.value(GAIN) == 0.0),
        ("text", |host| host.text(GAIN, 0.0).is_none()),
        ("parse", |host| host.parse(GAIN, "1").is_none()),
        ("set", |host| {
            host.set(GAIN, 0.0);
            host.value(GAIN) == 0.5
        }),
        ("save", |host| host.save() == b"0.5 2 9"),
        ("load", |host| !host.load(b"0.1 1 broken")),
        ("activate", |host| !host.set_up(48_000.0)),
        ("take_notices", |host| host.load(b"0.5 2 9")),
        ("editor", |host| host.view(c"editor").is_none()),
    ];
    for (method, fails_cleanly) in attempts {
        if method == "editor" && !cfg!(feature = "editor") {
            continue;
        }
        let (host, gain) = inactive();
        assert!(host.load(b"0.5 2 9"));
        gain.break_method(method);
        assert!(fails_cleanly(&host) && fails_cleanly(&host), "{method}");
        gain.break_method("");
        let faults = gain.faults.lock().unwrap().clone();
        let expected = format!("Gain had an internal error: {method} is broken");
        assert!(
            faults.len() == 1 && faults[0].starts_with(&expected),
            "{faults:?}"
        );
        assert_eq!(host.save(), b"0.5 2 9");
        host.start();
        assert_eq!(host.hear(&[1.0], &[]), [0.5]);
    }
}

#[test]
fn a_panic_while_it_is_made_or_dropped_does_not_end_the_host() {
    gain::FAILS_TO_START.set(true);
    assert!(Vst3::new(&factory(), CLASS).is_none());
    gain::FAILS_TO_START.set(false);
    let (host, gain) = playing();
    gain.break_method("drop");
    drop(host);
    assert_eq!(Arc::strong_count(&gain), 1);
}

#[test]
fn a_block_with_a_panic_is_silent_and_after_three_the_input_passes() {
    let (mut host, gain) = playing();
    host.may_allocate = true;
    host.send(&[(GAIN, 0, 0.5)], &[]);
    gain.break_method("process");
    assert_eq!(host.hear(&[1.0], &[]), [0.0]);
    gain.break_method("");
    assert_eq!(host.hear(&[1.0], &[]), [0.5]);
    assert_eq!(gain.resets.load(Relaxed), 1);

    gain.break_method("process");
    let heard = [(); 3].map(|()| host.hear(&[1.0], &[])[0]);
    assert_eq!(heard, [0.0, 0.0, 1.0]);
    let faults = gain.faults.lock().unwrap().clone();
    assert!(faults.len() == 2 && faults[1].contains("passes its input unchanged"));
    assert_eq!(host.save(), b"0.5 0 0");
}
