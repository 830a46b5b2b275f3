//! A DAW's project keeps every file that its patch and presets name.

use stomprack_dsp::convolver::Ir;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, effects};
use stomprack_files::library::Library;
use stomprack_pedal::{Catalogue, Patch, Slot};
use stomprack_plugin::{Instance, State};

/// A patch with a cabinet for each of `numbers`, as a host stores it.
fn with_cabinets(numbers: &[usize]) -> State {
    let (library, mut patch) = (Library::new(), Patch::default());
    for (index, number) in SlotIndex::all().zip(numbers) {
        let stored = Ir::new(vec![1.0, *number as f32]).unwrap().to_bytes();
        let asset = library.add_stored(AssetKind::Ir, &number.to_string(), &stored);
        let mut slot = Slot::new(index, effects::by_key("cabinet_ir").unwrap());
        slot.asset = Some(asset.unwrap());
        patch.slots[index.get()] = slot;
    }
    State::playing(&patch, &library)
}

#[test]
fn a_new_impulse_response_does_not_push_out_the_oldest_that_its_project_also_names() {
    let instance = Instance::new();
    let factory = instance.library().catalogue().entries(AssetKind::Ir).len();
    for number in 0..Catalogue::CAPACITY - factory {
        let auditioned = with_cabinets(&[number]).to_bytes();
        instance.load(&auditioned[..]).unwrap();
    }
    let project = with_cabinets(&[0, 500]);
    instance.load(&project.to_bytes()[..]).unwrap();

    let reopened = Instance::new();
    reopened.load(&instance.save().to_bytes()[..]).unwrap();
    let wanted = project.patch();
    for instance in [instance, reopened] {
        assert_eq!(instance.library().used([wanted]).len(), 2);
        let patch = instance.patch();
        for (ours, theirs) in patch.slots.iter().zip(&wanted.slots) {
            assert_eq!(ours.asset, theirs.asset);
        }
        // The store must not be what makes up for a loss.
        let saved = instance.save().to_bytes();
        assert_eq!(saved.windows(4).filter(|tag| tag == b"SRIR").count(), 2);
    }
}
