//! The user's own models and impulse responses.

use stomprack_dsp::convolver::Ir;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, effects};
use stomprack_files::library::Library;
use stomprack_neural::{Shape, random};
use stomprack_pedal::{Patch, Slot};

use crate::Dice;

/// Each plays one model into one impulse response, which this adds to `library`.
pub fn patches(library: &Library, dice: &mut Dice) -> Vec<Patch> {
    let pairs = [
        (Shape::Nano, 1),
        (Shape::Gru, 300),
        (Shape::Lstm, 2_048),
        (Shape::A2Lite, 2_049),
        (Shape::A2, 9_000),
        (Shape::Feather, 48_000),
    ];
    let patch = |(shape, length): (Shape, u16)| {
        let tap = |at| (0.6 + dice.sample()) * (-9.0 * f32::from(at) / f32::from(length)).exp();
        let ir = Ir::new((0..length).map(tap).collect()).unwrap();
        let model = random(shape, dice.below(1 << 30) as u32);
        let files = [
            ("neural_amp", AssetKind::Model, model.to_bytes()),
            ("cabinet_ir", AssetKind::Ir, ir.to_bytes()),
        ];
        let mut patch = Patch::default();
        for (index, (effect, kind, stored)) in SlotIndex::all().zip(files) {
            let slot = &mut patch.slots[index.get()];
            *slot = Slot::new(index, effects::by_key(effect).unwrap());
            let name = format!("Größe {length}");
            slot.asset = Some(library.add_stored(kind, &name, &stored).unwrap());
        }
        patch
    };
    pairs.map(patch).into()
}
