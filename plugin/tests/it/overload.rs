//! Bursts that fill the plugin's queues, and a thread with little stack.

use std::cell::Cell;
use std::sync::Arc;
use std::thread;

use stomprack_pedal::{Control, Message};
use stomprack_plugin::{Input, Instance, Output, Param, Ports, Processor};
use stomprack_sysex::pedal::Sender;

use crate::allocations;
use crate::support::*;

const FRAMES: usize = 4_096;
const PRESET: Param = Param::Pedal(Control::Preset);

/// Plays one block of a patch with a tremolo in every slot, with what `schedule` gives it.
fn play(schedule: impl FnOnce(&mut Processor)) -> (Arc<Instance>, Processor) {
    let instance = Instance::new();
    let patch = "[[slot]]\neffect = 'tremolo'\n".repeat(12);
    instance.load(&state(&patch).to_bytes()[..]).unwrap();
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    let samples = vec![Cell::new(0.0); FRAMES];
    let mut ports = Ports::new(FRAMES);
    ports.plug_output(0, 0, &samples);
    let ((), allocated) = allocations::count(|| {
        schedule(&mut processor);
        processor.process(&ports);
    });
    assert_eq!(allocated, 0);
    (instance, processor)
}

/// Rate, depth, dry and wet of each slot.
fn lane(number: usize) -> Param {
    use stomprack_pedal::SlotControl::{Dry, Knob, Wet};
    in_slot(number / 4, [Knob(0), Knob(1), Dry, Wet][number % 4])
}

/// Ramps to 1, with a point on every frame, one parameter after another as VST3 hosts give them.
fn automate(processor: &mut Processor, lanes: usize) {
    for param in (0..lanes).map(lane) {
        for frame in 0..FRAMES {
            let value = (frame + 1) as f64 / FRAMES as f64;
            processor.schedule(frame, Input::Param(param, value));
        }
    }
}

fn midi(bytes: &[u8]) -> Input<'_> {
    Input::Midi(vmidi::Message::parse(bytes).unwrap())
}

#[test]
fn a_program_change_behind_dense_automation_is_played_and_nothing_is_lost() {
    let (instance, _processor) = play(|processor| {
        automate(processor, 16);
        processor.schedule(FRAMES - 1, midi(&[0xC0, 5]));
    });
    assert_eq!(instance.value(PRESET), 5.0);
    assert_eq!(instance.take_warnings(), [""; 0]);
}

#[test]
fn automation_past_all_room_is_thinned_with_a_warning_and_crowds_out_no_midi() {
    let (instance, _processor) = play(|processor| {
        automate(processor, 48);
        processor.schedule(FRAMES - 1, midi(&[0xB0, 7, 0]));
    });
    assert!((0..48).all(|number| instance.value(lane(number)) == 1.0));
    assert_eq!(instance.value(Param::Pedal(Control::Volume)), 0.0);
    // There is room for 32 lanes. Each of the others keeps its last point.
    let skipped = 16 * (FRAMES - 1);
    let warnings = instance.take_warnings();
    assert!(
        matches!(&warnings[..], [text] if text.ends_with(&format!("skipped: {skipped}"))),
        "{warnings:?}"
    );
}

#[test]
fn a_value_that_was_thinned_keeps_its_place_before_a_program_change() {
    let (instance, _processor) = play(|processor| {
        automate(processor, 48);
        processor.schedule(FRAMES - 1, midi(&[0xC0, 5]));
    });
    assert_eq!(
        Some(instance.patch()),
        stomprack_files::patch::factory_bank()[5]
    );
}

#[test]
fn every_request_in_a_flood_is_answered_or_counted_as_lost() {
    const REQUESTS: usize = 200_000;
    let request = sysex(Sender::EDITOR, &Message::RequestPatch);
    let (instance, processor) = play(|processor| {
        for number in 0..REQUESTS {
            processor.schedule(number * FRAMES / REQUESTS, midi(&request));
        }
    });
    let is_answer = |output: &Output<'_>| matches!(output, Output::SysEx(..));
    let answers = processor.outputs().filter(is_answer).count();
    let count_in = |text: &String| text.rsplit(' ').next().unwrap().parse::<usize>().unwrap();
    let lost: Vec<_> = instance.take_warnings().iter().map(count_in).collect();
    assert!(answers > 1_000 && lost.len() == 2, "{answers}, {lost:?}");
    assert_eq!(answers + lost[0] + lost[1], REQUESTS);
}

#[test]
fn an_instance_is_made_saved_and_loaded_on_a_small_stack() {
    let work = || {
        let instance = Instance::new();
        instance.load(&instance.save().to_bytes()[..]).unwrap();
        assert_eq!(instance.value(PRESET), 127.0);
    };
    // musl gives a thread this much, which is the least of any system.
    let small = thread::Builder::new().stack_size(128 << 10);
    small.spawn(work).unwrap().join().unwrap();
}
