//! Every change counts as unsaved and is autosaved, by whatever way it came.

use std::path::Path;

use stomprack_rack::Rack;
use tempfile::tempdir;

use crate::hands::Hands;
use crate::rig::Rig;

/// Enough for one autosave.
const POLLS: usize = 150;

/// A rack in which a MIDI Player sends `messages` to a Pedal, while its Play is on.
fn pedal_that_gets(messages: &[u8], plays: bool, folder: &Path) -> Rig {
    let mut track = vec![0];
    match messages {
        [0xF0, rest @ ..] => track.extend([&[0xF0, rest.len() as u8], rest].concat()),
        _ => track.extend(messages),
    }
    track.extend([0, 0xFF, 0x2F, 0]);
    let header = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0";
    let file = [&header[..], &[track.len() as u8], &track].concat();
    std::fs::write(folder.join("in.mid"), file).unwrap();
    let text = format!(
        "module = [
            {{ type = 'midi_player', file = 'in.mid', play = {plays} }},
            {{ type = 'pedal', patch = 'Slapback' }},
        ]
        cable = [{{ from = 'midi_player.vmidi', to = 'pedal.vmidi' }}]"
    );
    Rig::new(&text, folder)
}

fn from_editor(message: stomprack_pedal::Message<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.encode(stomprack_sysex::pedal::Sender::EDITOR, &mut bytes);
    bytes
}

fn store_preset() -> Vec<u8> {
    from_editor(stomprack_pedal::Message::StorePreset { number: 70 })
}

fn autosaved_state(folder: &Path, module: &str) -> Option<String> {
    let rack = Rack::read(&folder.join("autosave/1.toml")).ok()?;
    Some(rack.module(module).unwrap().state.as_deref()?.into())
}

#[test]
fn a_change_that_comes_down_a_cable_is_unsaved_and_autosaved() {
    let name = stomprack_pedal::Name::truncated("Renamed");
    let changes = [
        (store_preset(), "[device]"),
        (
            from_editor(stomprack_pedal::Message::SetName { name }),
            "Renamed",
        ),
        // The volume, which is kept as a Master Volume message.
        (vec![0xB0, 7, 64], "F07F7F0401"),
        (vec![0xC0, 3], "preset"),
    ];
    for (message, trace) in changes {
        let folder = tempdir().unwrap();
        let mut rig = pedal_that_gets(&message, true, folder.path());
        rig.wait(POLLS);
        rig.settle();
        assert!(rig.shows("Untitled •"), "{trace}");
        let state = autosaved_state(folder.path(), "pedal").unwrap();
        assert!(state.contains(trace), "{trace} is not in {state}");

        rig.click("Save");
        rig.enter(folder.path().join("saved").to_str().unwrap());
        rig.wait(POLLS);
        rig.settle();
        assert!(!rig.shows("•"), "{trace}");
        assert_eq!(autosaved_state(folder.path(), "pedal"), None);
    }
}

#[test]
fn a_stored_preset_stays_unsaved_when_the_racks_own_edits_are_undone() {
    let folder = tempdir().unwrap();
    let mut rig = pedal_that_gets(&store_preset(), false, folder.path());
    let play = rig.place("midi_player Play");
    rig.drag(play, play - egui::vec2(0.0, 200.0));
    rig.wait(POLLS);
    rig.click("Undo");
    rig.click("New");
    assert!(rig.shows("Save your changes?"));
    drop(rig);
    let state = autosaved_state(folder.path(), "pedal").unwrap();
    assert!(state.contains("[device]"));
}

#[test]
fn a_devices_own_state_counts_before_the_next_autosave_is_due() {
    let folder = tempdir().unwrap();
    let setup = "[[preset]]\nnumber = 1\nlatching = ['a']";
    let text = format!("[[module]]\ntype = 'stegosaurus'\nstate = \"\"\"{setup}\"\"\"");
    let mut rig = Rig::new(&text, folder.path());
    rig.click("stegosaurus A");
    rig.wait(20);
    rig.click("New");
    assert!(rig.shows("Save your changes?"));
    drop(rig);
    assert_ne!(
        autosaved_state(folder.path(), "stegosaurus").unwrap(),
        setup
    );
}

#[test]
fn a_knob_that_a_cv_sweeps_is_no_change() {
    let folder = tempdir().unwrap();
    let text = r#"
        [[module]]
        type = "lfo"
        rate = 5
        [[module]]
        type = "pedal"
        state = """
        slot = [{ effect = "phaser" }]
        cv = [{ input = 1, target = "slot 1 feedback" }]
        """
        [[cable]]
        from = "lfo.out"
        to = "pedal.cv_1""#;
    let mut rig = Rig::new(text, folder.path());
    rig.wait(POLLS);
    rig.settle();
    assert!(!rig.shows("•") && !rig.shows("Dismiss"));
    assert_eq!(autosaved_state(folder.path(), "pedal"), None);
    rig.click("Save");
    rig.enter(folder.path().join("saved").to_str().unwrap());
    let saved = rig.rack().module("pedal").unwrap().state.clone().unwrap();
    assert!(
        saved.contains("feedback = "),
        "the CV has moved it: {saved}"
    );
}

#[test]
fn the_demo_is_unsaved_only_once_the_user_has_changed_it() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(stomprack_rack::DEMO, folder.path());
    rig.click("Edit pedal");
    rig.wait(POLLS);
    assert_eq!(autosaved_state(folder.path(), "pedal"), None);
    rig.click("Footswitch 1");
    rig.wait(POLLS);
    assert!(autosaved_state(folder.path(), "pedal").is_some());
}

#[test]
fn an_autosave_that_failed_is_told_once_and_tried_again() {
    let folder = tempdir().unwrap();
    let obstacle = folder.path().join("autosave");
    std::fs::write(&obstacle, "a file in the folder's place").unwrap();
    let mut rig = pedal_that_gets(&store_preset(), true, folder.path());
    rig.wait(POLLS);
    rig.settle();
    rig.click("Dismiss");
    rig.wait(POLLS);
    rig.settle();
    assert!(!rig.shows("Dismiss"));
    std::fs::remove_file(obstacle).unwrap();
    rig.wait(POLLS);
    assert!(autosaved_state(folder.path(), "pedal").is_some());
}

#[test]
fn recovery_starts_no_recording() {
    let folder = tempdir().unwrap();
    let autosave = folder.path().join("autosave");
    std::fs::create_dir(&autosave).unwrap();
    let text = "module = [{ type = 'recorder', record = true }]";
    std::fs::write(autosave.join("1.toml"), text).unwrap();
    let mut rig = Rig::new("version = 1", folder.path());
    rig.click("Recover");
    rig.wait(20);
    assert_eq!(rig.knob("recorder", "record"), 0.0);
    drop(rig);
    assert!(!autosave.join("take.wav").exists());
}

#[test]
fn after_a_panic_the_dialog_closes_and_the_rack_is_autosaved_at_once() {
    let folder = tempdir().unwrap();
    let mut rig = pedal_that_gets(&store_preset(), true, folder.path());
    rig.click("Save as…");
    rig.wait(20);
    assert_eq!(autosaved_state(folder.path(), "pedal"), None);
    stomprack_ui::shell::App::recover(rig.window.state_mut());
    assert!(autosaved_state(folder.path(), "pedal").is_some());
    rig.settle();
    assert!(!rig.shows("Save the rack"));
}
