//! A reset on the audio thread.

use assert_no_alloc::{assert_no_alloc, violation_count};
use stomprack_dsp::convolver::Ir;
use stomprack_dsp::graph::{Memory, SlotIndex};
use stomprack_dsp::{AssetKind, effects};
use stomprack_files::library::{Library, wait_until_ready};
use stomprack_files::patch::factory_bank;
use stomprack_files::performance::offline_pedal;
use stomprack_neural::{Shape, random};
use stomprack_pedal::{Patch, Role, Slot};

use super::{chord, play, read};

/// Plays `patch` live for a length that fits no block or partition, resets, and plays `frames` more.
fn assert_reset_is_as_new(patch: &Patch, library: &Library, frames: usize) {
    let loader = library.background_loader();
    let mut pedal = library.new_pedal(Role::Device, Memory::on_demand(), loader);
    pedal.load(patch, &mut ()).unwrap();
    wait_until_ready(&mut pedal);
    play(&mut pedal, &chord(frames + 37));
    let latency = pedal.latency();

    let is_ready = assert_no_alloc(|| {
        pedal.reset();
        pedal.prepare()
    });
    assert_eq!(violation_count(), 0);
    assert!(is_ready, "{} has to load something", patch.name);
    assert_eq!(pedal.latency(), latency);
    let fresh = play(&mut offline_pedal(patch, library), &chord(frames));
    assert!(fresh[0].iter().any(|sample| *sample != 0.0));
    assert!(play(&mut pedal, &chord(frames)) == fresh, "{}", patch.name);
}

fn playing(effect: &str, kind: AssetKind, stored: &[u8], library: &Library) -> Patch {
    let mut patch = Patch::default();
    patch.slots[0] = Slot::new(SlotIndex::default(), effects::by_key(effect).unwrap());
    patch.slots[0].asset = Some(library.add_stored(kind, "own", stored).unwrap());
    patch
}

#[test]
fn every_factory_preset_is_as_new_after_a_reset() {
    let library = Library::new();
    for patch in factory_bank().iter().flatten() {
        assert_reset_is_as_new(patch, &library, 24_000);
    }
}

#[test]
fn every_kind_of_model_is_as_new_after_a_reset() {
    let library = Library::new();
    for &shape in Shape::ALL {
        let stored = random(shape, 1).to_bytes();
        let patch = playing("neural_amp", AssetKind::Model, &stored, &library);
        assert_reset_is_as_new(&patch, &library, 4_800);
    }
    let resampled = "[[slot]]\neffect = 'neural_amp'\nmodel = '44100.nam'\ndry = 50\nwet = 50";
    assert_reset_is_as_new(&read(resampled, &library), &library, 4_800);
}

#[test]
fn a_response_with_every_size_of_partition_is_as_new_after_a_reset() {
    let library = Library::new();
    let stored = Ir::new(chord(70_000)).unwrap().to_bytes();
    let patch = playing("cabinet_ir", AssetKind::Ir, &stored, &library);
    assert_reset_is_as_new(&patch, &library, 75_000);
}

#[test]
fn a_reset_ends_the_tails_of_the_patch_before() {
    let library = Library::new();
    let mut pedal = offline_pedal(&read("[[slot]]\neffect = 'hall'", &library), &library);
    play(&mut pedal, &chord(9_600));
    let next = read(
        "[[slot]]\neffect = 'delay'\n[[slot]]\neffect = 'plate'",
        &library,
    );
    pedal.load(&next, &mut ()).unwrap();
    play(&mut pedal, &chord(2_400));
    pedal.reset();
    let silence = vec![0.0; 48_000];
    assert!(play(&mut pedal, &silence) == [silence.clone(), silence]);
}
