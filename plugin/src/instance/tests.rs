//! The audio thread and the others meet at the audio state. The blocks are long, so that however slow the
//! machine is, none of them counts as late.

use std::cell::Cell;

use stomprack_dsp::effects;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_fixtures as fixtures;
use stomprack_pedal::Slot;

use super::*;
use crate::{Ports, Processor, State};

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
fn while_audio_runs_saving_and_the_editor_leave_the_pedal_alone() {
    let instance = Instance::new();
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    play(&mut processor, 0.5, LONG);
    instance.save();
    instance.pull();
    instance.tick(Duration::ZERO);
    assert!(!instance.remote.is_settled());
    play(&mut processor, 0.5, 64);
    assert!(instance.remote.is_settled());
}

#[test]
fn the_first_block_after_a_pause_is_heard_though_another_thread_has_the_pedal() {
    let instance = Instance::new();
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    let borrowed = instance.audio.if_idle().unwrap();
    let audio = thread::spawn(move || play(&mut processor, 0.5, LONG));
    while instance.audio.is_idle() {
        thread::yield_now();
    }
    thread::sleep(Duration::from_millis(20));
    drop(borrowed);
    assert_eq!(audio.join().unwrap()[0], 0.5);
}

#[test]
fn a_reset_is_not_lost_though_another_thread_has_the_pedal() {
    let (instance, mut patch) = (Instance::new(), Patch::default());
    patch.slots[0] = Slot::new(SlotIndex::default(), effects::by_key("hall").unwrap());
    instance
        .restore(&State::playing(&patch, instance.library()))
        .unwrap();
    let mut processor = Processor::new(&instance, 48_000.0).unwrap();
    play(&mut processor, 0.5, 4_800);
    assert!(play(&mut processor, 0.0, 4_800) != [0.0; 4_800]);
    instance.note_block(None);
    let borrowed = instance.audio.if_idle().unwrap();
    processor.reset();
    drop(borrowed);
    assert!(play(&mut processor, 0.0, 4_800) == [0.0; 4_800]);
}

#[test]
fn a_full_state_of_version_1_opens_whole() {
    let (instance, mut state) = (
        Instance::new(),
        State::read(&fixtures::read("plugin.state")[..]).unwrap(),
    );
    // No port is opened for a test.
    assert_eq!(
        state.plugin.link.take(),
        Some(Route::Port("Größe 音".into()))
    );
    instance.load(&state.to_bytes()[..]).unwrap();
    let (saved, mut patch) = (instance.save(), fixtures::patch());
    let catalogue = instance.library().catalogue();
    for slot in &mut patch.slots {
        slot.resolve(&catalogue);
    }
    assert_eq!(saved.settings.patch, patch);
    assert_eq!(saved.settings.setup, fixtures::setup());
    assert_eq!(saved.settings.volume, Position::from_fine(12_000));
    assert_eq!(saved.settings.preset, Some(127));
    assert!(saved.settings.effects_off && saved.plugin.bypassed && saved.plugin.raw_vmidi);
    assert_eq!(saved.plugin.window, Some([1_300, 900]));
    let stored = fixtures::presets()
        .into_iter()
        .map(|(number, preset)| (number, Some(preset)));
    assert_eq!(
        saved.changed_presets(),
        Vec::from_iter([(0, None)].into_iter().chain(stored))
    );
    for (slot, (kind, _, stored)) in patch.slots[1..].iter().zip(fixtures::files()) {
        let held = instance
            .library()
            .stored(kind, slot.asset.unwrap().checksum);
        assert_eq!(held.as_deref(), Some(&stored[..]));
    }
}
