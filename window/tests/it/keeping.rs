//! A rack comes back with the files that it needs.

use std::path::Path;

use egui::{Pos2, pos2};
use tempfile::tempdir;

use crate::hands::Hands;
use crate::rig::Rig;
use crate::sounds::write_amp_and_cabinet;

const BARE_CASE: Pos2 = pos2(1100.0, 600.0);
const RACK: &str = r#"
    [[module]]
    type = "player"
    file = "originals/Greenback.wav"
    [[module]]
    type = "pedal"
    state = 'slot = [{ effect = "neural_amp", model = "originals/Plexi.sram" }]'"#;

fn answer(rig: &mut Rig, button: &str, path: &Path) {
    rig.click(button);
    rig.enter(path.to_str().unwrap());
}

fn assert_is_whole(rig: &mut Rig) {
    assert!(!rig.shows("issing") && !rig.shows("Dismiss"));
    rig.click("Edit pedal");
    assert!(rig.shows("Slot 1: Neural Amp"));
    assert!(!rig.shows("issing") && !rig.shows("Dismiss"));
}

#[test]
fn an_exported_rack_opens_on_another_computer_by_dialog_or_by_drop() {
    let [home, stick, other, third] = [(); 4].map(|()| tempdir().unwrap());
    write_amp_and_cabinet(&home.path().join("originals"));
    let mut rig = Rig::new(RACK, home.path());
    answer(&mut rig, "Export…", &stick.path().join("Gig"));
    assert!(!rig.shows("•"));
    drop(rig);
    home.close().unwrap();
    let path = stick.path().join("Gig.stomprack");
    let exported = std::fs::read(&path).unwrap();

    let mut rig = Rig::new("version = 1", other.path());
    answer(&mut rig, "Open…", &path);
    answer(&mut rig, "Save", &other.path().join("Gig"));
    assert!(other.path().join("Gig.toml").exists());
    assert_eq!(std::fs::read(&path).unwrap(), exported);
    assert_is_whole(&mut rig);

    // The editor is no obstacle to it.
    let mut rig = Rig::new("module = [{ type = 'pedal' }]", third.path());
    rig.click("Edit pedal");
    rig.drop_file(BARE_CASE, &path);
    assert_is_whole(&mut rig);
}

#[test]
fn missing_files_are_named_survive_a_save_and_are_located_together() {
    let folder = tempdir().unwrap();
    let [amp, _] = write_amp_and_cabinet(&folder.path().join("moved"));
    let path = folder.path().join("saved.toml");
    let mut rig = Rig::new(RACK, folder.path());
    rig.settle();
    assert!(rig.shows("2 files are missing: Greenback.wav, Plexi.sram"));
    rig.click("Dismiss");
    assert!(!rig.shows("Dismiss"), "each file is told of once");
    answer(&mut rig, "Save", &path);

    let mut rig = Rig::new("version = 1", folder.path());
    answer(&mut rig, "Open…", &path);
    rig.click("Dismiss");
    rig.click("Missing files…");
    answer(&mut rig, "Plexi.sram", &amp);
    assert!(rig.shows("saved •"));
    rig.click("Save");
    assert_is_whole(&mut rig);
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.contains("moved/Plexi.sram") && text.contains("moved/Greenback.wav"));
}

#[test]
fn a_model_that_is_dropped_on_the_rack_goes_to_the_pedal_under_it() {
    let folder = tempdir().unwrap();
    let [amp, _] = write_amp_and_cabinet(&folder.path().join("originals"));
    let text = "module = [{ type = 'pedal', id = 'a' }, { type = 'pedal', id = 'b' }]";
    let mut rig = Rig::new(text, folder.path());
    rig.drop_file(rig.title("b"), &amp);
    assert!(rig.shows("Editing b") && rig.shows("Slot 1: Neural Amp"));

    let mut rig = Rig::new("version = 1", folder.path());
    rig.drop_file(BARE_CASE, &amp);
    assert!(rig.shows("Add a Pedal module"));
}
