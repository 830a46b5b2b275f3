use egui::{Key, Modifiers};
use stomprack_files::library::Library;
use stomprack_files::{model, patch};
use stomprack_neural::{Shape, random};

use crate::hands::Hands;
use crate::rig::Rig;

/// The name of what the pedal itself plays in a slot.
fn playing(rig: &Rig, slot: usize) -> Option<String> {
    let inside = rig.bench.lock();
    let pedal = inside.pedal();
    Some(
        pedal.patch().slots[slot]
            .entry(pedal.catalogue())?
            .name
            .to_string(),
    )
}

#[test]
fn a_model_loads_through_the_dialog_from_any_folder() {
    let mut rig = Rig::new(&["neural_amp"]);
    let folder = rig.folder.path().join("Heß é 音");
    std::fs::create_dir(&folder).unwrap();
    model::write(&folder.join("Plexi.sram"), &random(Shape::Gru, 1)).unwrap();
    rig.click("Load…");
    rig.pick(&folder.with_file_name("nothing.nam"));
    assert!(rig.shows("There is no file called nothing.nam"));
    rig.key(Modifiers::COMMAND, Key::A);
    rig.pick(&folder);
    rig.click("Plexi.sram");
    rig.click("Open");
    assert_eq!(playing(&rig, 0).as_deref(), Some("Plexi"));

    model::write(&folder.join("Tweed.sram"), &random(Shape::Gru, 2)).unwrap();
    rig.click("Load…");
    rig.enter("Tweed.sram");
    assert_eq!(playing(&rig, 0).as_deref(), Some("Tweed"));
    rig.undo();
    assert_eq!(playing(&rig, 0).as_deref(), Some("Plexi"));
}

#[test]
fn a_dropped_response_becomes_a_cabinet_and_a_broken_file_changes_nothing() {
    let mut rig = Rig::new(&["overdrive"]);
    let path = rig.folder.path().join("Greenback.wav");
    let format = hound::WavSpec {
        channels: 1,
        sample_rate: 48_000,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(&path, format).unwrap();
    (0..64).for_each(|at| writer.write_sample(0.8_f32.powi(at)).unwrap());
    writer.finalize().unwrap();
    rig.drop_file(rig.place("Slot 3: empty"), &path);
    assert_eq!(rig.keys(), ["overdrive", "", "cabinet_ir"]);
    assert_eq!(playing(&rig, 2).as_deref(), Some("Greenback"));
    assert!(rig.shows("Cabinet IR response"));

    let (before, broken) = (rig.patch(), rig.folder.path().join("broken.nam"));
    std::fs::write(&broken, "{").unwrap();
    rig.drop_file(rig.place("Slot 2: empty"), &broken);
    assert!(rig.shows("broken.nam"));
    assert_eq!(rig.patch(), before);
    rig.click("Dismiss");
    assert!(!rig.shows("broken.nam"));
}

#[test]
fn a_preset_is_saved_found_again_and_deleted() {
    let mut rig = Rig::new(&["chorus", "reverb"]);
    rig.click("Save");
    rig.enter("AC/DC");
    let (saved, file) = (rig.patch(), rig.folder.path().join("presets/AC_DC.toml"));
    assert_eq!((saved.name.as_str(), file.exists()), ("AC/DC", true));

    rig.click("Next preset");
    assert_eq!(
        rig.patch().name,
        patch::factory(&Library::new())[0].patch.name
    );
    rig.key(Modifiers::COMMAND, Key::O);
    rig.enter("ac_dc");
    assert_eq!(rig.patch(), saved);

    rig.click("Browse presets");
    rig.click("Delete…");
    assert!(file.exists());
    rig.click("Delete AC_DC for good");
    assert!(!file.exists());
}

#[test]
fn an_export_imports_again_and_replaces_nothing_unasked() {
    for (button, name) in [("Export .toml…", "out.toml"), ("Export .syx…", "out.syx")] {
        let mut rig = Rig::new(&["phaser", "delay"]);
        let (before, path) = (rig.patch(), rig.folder.path().join(name));
        std::fs::write(&path, "old").unwrap();
        rig.click("Browse presets");
        rig.click(button);
        rig.pick(&path.with_extension(""));
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        rig.click("Replace");
        rig.click("Remove");
        rig.click("Browse presets");
        rig.click("Import…");
        rig.pick(&path);
        assert_eq!(rig.patch().slots, before.slots);
    }
}

#[test]
fn a_preset_from_a_newer_version_is_refused_and_kept() {
    let mut rig = Rig::new(&["chorus"]);
    let (before, path) = (rig.patch(), rig.folder.path().join("presets/Future.toml"));
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    std::fs::write(&path, "version = 3").unwrap();
    rig.key(Modifiers::COMMAND, Key::O);
    rig.enter("future");
    assert!(rig.shows("needs a newer Stomprack"));
    assert_eq!(rig.patch(), before);
    assert_eq!(std::fs::read(&path).unwrap(), b"version = 3");
}
