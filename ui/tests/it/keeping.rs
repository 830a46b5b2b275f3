//! A sound comes back with its own model and impulse response.

use std::path::Path;

use egui::{Key, Modifiers};
use stomprack_ui::{Backend, Command};
use tempfile::tempdir;

use crate::hands::Hands;
use crate::rig::{Rig, sine};
use crate::sounds::write_amp_and_cabinet;

/// An editor that plays the files which it has written into `originals`.
fn with_own_files(originals: &Path) -> Rig {
    let mut rig = Rig::new(&[]);
    for file in write_amp_and_cabinet(originals) {
        rig.drop_file(rig.place("Slot 12: empty") + egui::vec2(0.0, 200.0), &file);
    }
    assert_eq!(rig.keys(), ["neural_amp", "cabinet_ir"]);
    rig
}

/// The pedal's patch, played from its start with what its library has.
fn sound(rig: &Rig) -> Vec<f32> {
    let mut pedal = stomprack_files::performance::offline_pedal(&rig.patch(), &rig.library);
    assert_eq!(pedal.catalogue(), rig.bench.lock().pedal().catalogue());
    let mut left = sine(220.0, 0.2, 2048);
    let mut right = left.clone();
    pedal.process(&mut left, &mut right, &mut ());
    assert_ne!(left, sine(220.0, 0.2, 2048));
    left
}

fn export(rig: &mut Rig, button: &str, path: &Path) {
    rig.click("Browse presets");
    rig.click(button);
    rig.pick(path);
}

#[test]
fn a_user_preset_outlives_its_original_files() {
    let folder = tempdir().unwrap();
    let originals = folder.path().join("originals");
    let mut rig = with_own_files(&originals);
    rig.click("Save");
    rig.enter("Mine");
    let saved = sound(&rig);
    std::fs::remove_dir_all(originals).unwrap();

    let mut rig = Rig::in_folder(&[], rig.folder);
    rig.key(Modifiers::COMMAND, Key::O);
    rig.enter("mine");
    assert!(!rig.shows("issing"));
    assert_eq!(sound(&rig), saved);
}

#[test]
fn an_export_opens_on_another_computer_by_dialog_or_by_drop() {
    let folder = tempdir().unwrap();
    let originals = folder.path().join("originals");
    let mut rig = with_own_files(&originals);
    export(&mut rig, "Export…", &folder.path().join("Heß é"));
    let saved = sound(&rig);
    let path = folder.path().join("Heß é.stomprack");
    std::fs::remove_dir_all(originals).unwrap();

    let mut rig = Rig::new(&[]);
    export(&mut rig, "Import…", &path);
    assert_eq!(sound(&rig), saved);
    let mut rig = Rig::new(&[]);
    rig.drop_file(rig.place("Slot 5: empty"), &path);
    assert_eq!(sound(&rig), saved);
}

#[test]
fn missing_files_are_named_survive_a_save_and_are_located_together() {
    let folder = tempdir().unwrap();
    let [originals, moved, path] =
        ["originals", "moved", "a.toml"].map(|name| folder.path().join(name));
    let mut rig = with_own_files(&originals);
    export(&mut rig, "Export .toml…", &path);
    let saved = sound(&rig);
    std::fs::rename(originals, &moved).unwrap();

    let mut rig = Rig::new(&[]);
    rig.drop_file(rig.place("Slot 5: empty"), &path);
    assert!(rig.shows("2 files are missing: Plexi.sram, Greenback.wav"));
    rig.click("Dismiss");
    assert!(!rig.shows("Dismiss"), "each file is told of once");
    rig.click("Save");
    rig.enter("Mine");

    let mut rig = Rig::in_folder(&[], rig.folder);
    rig.key(Modifiers::COMMAND, Key::O);
    rig.enter("mine");
    let broken = folder.path().join("Greenback.wav");
    std::fs::write(&broken, "RIFF").unwrap();
    for chosen in [broken, moved.join("Greenback.wav")] {
        assert!(rig.shows("2 files are missing"));
        rig.click("Locate…");
        rig.click("Greenback.wav");
        rig.pick(&chosen);
    }
    assert!(rig.shows("Greenback.wav: "), "the broken one is named");
    assert!(!rig.shows("issing"));
    assert_eq!(sound(&rig), saved);
}

#[test]
fn a_located_file_also_goes_into_the_stored_presets() {
    let mut rig = Rig::new(&[]);
    let [amp, _] = write_amp_and_cabinet(&rig.folder.path().join("originals"));
    let path = rig.folder.path().join("a.toml");
    let text = "slot = [{ effect = 'neural_amp', model = 'gone/Tweed.nam' }]";
    std::fs::write(&path, text).unwrap();
    rig.drop_file(rig.place("Slot 5: empty"), &path);
    let store = stomprack_pedal::Message::StorePreset { number: 70 };
    rig.bench.send(Command::Message(Box::new(store)));

    rig.click("Locate…");
    rig.pick(&amp);
    let stored = rig.bench.lock().pedal().presets()[70].unwrap();
    assert_eq!(stored.slots[0].asset.unwrap().name.as_str(), "Plexi");
    assert_eq!(stored.slots[0].asset, rig.patch().slots[0].asset);
}
