use stomprack_dsp::graph::Load;
use stomprack_ui::{Command, LinkCommand, LinkStage};

use crate::hands::Hands;
use crate::rig::{Rig, sine};

#[test]
fn the_tuner_borrows_a_slot_names_the_note_and_gives_the_slot_back() {
    let mut rig = Rig::new(&["overdrive"]);
    let before = rig.patch();
    rig.click("Tuner");
    // 20 cents above the A string.
    rig.bench
        .play(sine(110.0 * 2_f32.powf(20.0 / 1200.0), 0.3, 48_000));
    rig.settle();
    assert!(rig.shows("Tuner: A +20 cents"));
    rig.click("Tuner");
    assert_eq!(rig.patch(), before);
}

#[test]
fn the_gauge_shows_the_pedals_load_or_why_the_patch_does_not_fit() {
    let rig = Rig::new(&["reverb"]);
    let load = rig.patch().fit(&Default::default()).unwrap();
    let percent = 100.0 * load.instructions as f32 / Load::PEDAL.instructions as f32;
    assert!(rig.shows(&format!("Pedal CPU {percent:.0} %")) && !rig.shows("Desktop only"));
    assert!(Rig::new(&["cabinet_ir"; 12]).shows("Desktop only: it needs"));
}

#[test]
fn the_monitor_decodes_messages_and_errors_are_shown() {
    let mut rig = Rig::new(&["graphic_eq"]);
    assert!(rig.shows("Graphic EQ response"));
    rig.click("MIDI");
    rig.bench.receive(&[0xF8]);
    rig.bench.receive(&[0x90, 60, 100]);
    rig.bench.receive(&[0xC0, 98]);
    rig.settle();
    assert!(rig.shows("note_on") && !rig.shows("midi clock"));
    assert!(rig.shows("A command was refused: there is no preset 99"));
}

#[test]
fn a_link_overwrites_nothing_until_the_user_chooses() {
    let mut rig = Rig::new(&[]);
    for name in ["Pedal link", "Link port", "Stomprack Pedal", "Spectrum"] {
        rig.click(name);
    }
    rig.bench.lock().link.as_mut().unwrap().stage = LinkStage::Choosing;
    rig.settle();
    rig.click("Push to the hardware pedal");
    let commands = [
        LinkCommand::Connect(Some("Stomprack Pedal".into())),
        LinkCommand::Push,
    ];
    assert_eq!(rig.bench.lock().sent, commands.map(Command::Link));
}
