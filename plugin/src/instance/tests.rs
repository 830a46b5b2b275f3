//! The audio thread and the others meet at the rig. The blocks are long, so that however slow the
//! machine is, none of them counts as late.

use std::cell::Cell;

use stomprack_dsp::effects;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_fixtures as fixtures;
use stomprack_pedal::Slot;

use super::*;
use crate::{Ports, Processor};

const LONG: usize = 20 * 48_000;

fn play(processor: &mut Processor, level: f32, frames: usize) -> Vec<f32> {
    let mut samples = vec![level; frames];
    let (channel, mut ports) = (Cell::from_mut(&mut samples[..]), Ports::new(frames));
    ports.plug_input(0, 0, channel.as_slice_of_cells());
    ports.plug_output(0, 0, channel.as_slice_of_cells());
    processor.process(&ports);
    samples
}

#[test]
fn while_audio_runs_saving_and_the_editor_leave_the_rig_alone() {
    let instance = Instance::new();
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    play(&mut processor, 0.5, LONG);
    let handled = instance.view(|now| now.status.handled);
    instance.save();
    instance.send(Request::Watch(None));
    instance.tick(Duration::ZERO);
    assert_eq!(instance.view(|now| now.status.handled), handled);
    play(&mut processor, 0.5, 64);
    assert_eq!(instance.view(|now| now.status.handled), handled + 1);
}

#[test]
fn the_first_block_after_a_pause_is_heard_though_another_thread_has_the_rig() {
    let instance = Instance::new();
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    let rig = instance.rig_if_idle().unwrap();
    let audio = thread::spawn(move || play(&mut processor, 0.5, LONG));
    while instance.is_idle() {
        thread::yield_now();
    }
    thread::sleep(Duration::from_millis(20));
    drop(rig);
    assert_eq!(audio.join().unwrap()[0], 0.5);
}

#[test]
fn a_reset_is_not_lost_though_another_thread_has_the_rig() {
    let (instance, mut patch) = (Instance::new(), Patch::default());
    patch.slots[0] = Slot::new(SlotIndex::default(), effects::by_key("hall").unwrap());
    instance.restore(&State::playing(&patch, instance.library()));
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    play(&mut processor, 0.5, 4_800);
    assert!(play(&mut processor, 0.0, 4_800) != [0.0; 4_800]);
    instance.note_block(None);
    let rig = instance.rig_if_idle().unwrap();
    processor.reset();
    drop(rig);
    assert!(play(&mut processor, 0.0, 4_800) == [0.0; 4_800]);
}

#[test]
fn a_full_state_of_version_1_opens_whole() {
    let (instance, mut state) = (
        Instance::new(),
        State::read(&fixtures::read("plugin.state")[..]).unwrap(),
    );
    // No port is opened for a test.
    assert_eq!(state.link.take(), Some(Route::Port("Größe 音".into())));
    instance.load(&state.to_bytes()[..]).unwrap();
    let (saved, mut patch) = (instance.save(), fixtures::patch());
    let catalogue = instance.library().catalogue();
    patch.slots.iter_mut().for_each(|it| it.resolve(&catalogue));
    let sound = Sound {
        patch,
        setup: fixtures::setup(),
        volume: Position::from_fine(12_000),
        preset: Some(127),
        effects_off: true,
        bypassed: true,
        raw_vmidi: true,
    };
    assert_eq!((saved.sound, saved.window), (sound, Some([1_300, 900])));
    let stored = fixtures::presets().into_iter().map(|it| (it.0, Some(it.1)));
    assert_eq!(
        saved.presets,
        Vec::from_iter([(0, None)].into_iter().chain(stored))
    );
    for (slot, (kind, _, stored)) in patch.slots[1..].iter().zip(fixtures::files()) {
        let held = instance
            .library()
            .stored(kind, slot.asset.unwrap().checksum);
        assert_eq!(held.as_deref(), Some(&stored[..]));
    }
}
