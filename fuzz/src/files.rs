//! Models, audio, and files of messages.

use stomprack_dsp::convolver::Ir;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{AssetKind, RATE, effects};
use stomprack_files::audio::{Reader, Summary};
use stomprack_files::library::Library;
use stomprack_files::midi::{self, Event};
use stomprack_files::{ir, messages, model, patch};
use stomprack_neural::Model;
use stomprack_pedal::{Patch, Slot};

use crate::codecs::check_json;
use crate::sound::{self, FACTORY};
use crate::{accepted, assert_printable, file_of, nowhere};

/// Plays it as a slot does.
fn play_asset(kind: AssetKind, effect: &str, stored: &[u8]) {
    let (library, mut patch) = (Library::new(), Patch::default());
    let slot = &mut patch.slots[0];
    *slot = Slot::new(SlotIndex::default(), effects::by_key(effect).unwrap());
    slot.asset = Some(library.add_stored(kind, "input", stored).unwrap());
    slot.resolve(&library.catalogue());
    sound::play(&patch, &library);
}

pub fn model(bytes: &[u8]) -> bool {
    let Some(loaded) = accepted(model::parse(bytes, nowhere())) else {
        return false;
    };
    loaded.summary();
    let stored = loaded.model.to_bytes();
    assert_eq!(Model::from_bytes(&stored).unwrap().to_bytes(), stored);
    play_asset(AssetKind::Model, "neural_amp", &stored);
    true
}

/// The same file is read as a recording and as an impulse response.
pub fn audio(bytes: &[u8]) -> bool {
    let file = file_of(bytes, ".wav");
    let summary = Reader::open(file.path()).and_then(|reader| Summary::measure(reader, drop));
    let summary = accepted(summary);
    assert!(summary.iter().all(|it| it.rate > 0 && it.peak.is_finite()));
    let Some(loaded) = accepted(ir::load(file.path())) else {
        return summary.is_some();
    };
    let stored = loaded.ir.to_bytes();
    assert_eq!(Ir::from_bytes(&stored).unwrap().to_bytes(), stored);
    play_asset(AssetKind::Ir, "cabinet_ir", &stored);
    true
}

/// A .syx, hex text, a MIDI file or JSON.
pub fn messages(bytes: &[u8]) -> bool {
    let typed = accepted(messages::parse(nowhere(), bytes));
    typed.iter().for_each(|events| check_events(events));
    let Some(file) = accepted(midi::parse(nowhere(), bytes)) else {
        return typed.is_some();
    };
    for warning in &file.warnings {
        assert_printable(&warning.to_string());
    }
    assert!(file.events.is_sorted_by_key(|it| it.time.frame(RATE)));
    check_events(&file.events);
    FACTORY.with(|library| accepted(patch::from_messages(&file, nowhere(), library)));
    true
}

fn check_events(events: &[Event]) {
    for event in events {
        assert!(event.message().is_well_formed());
        check_json(event.message());
    }
}
