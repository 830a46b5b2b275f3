use std::path::Path;

use stomprack_devices::ms2000::{Collection, Memory, Place, to_patch};
use stomprack_files::midi::Time;
use stomprack_pedal::Patch;
use stomprack_sysex::ms2000::{Field, Program};

fn bank() -> Vec<u8> {
    let bank = Memory {
        programs: vec![Program::default(); 128],
        ..Memory::default()
    };
    bank.to_event(Time::ZERO).bytes().to_vec()
}

#[test]
fn a_cut_bank_gives_its_whole_programs_in_any_container() {
    // Three programs are 762 bytes, which pack to 871.
    let cut = &bank()[..5 + 871];
    let hex: String = cut.iter().map(|byte| format!("{byte:02X} ")).collect();
    let head = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\x91\x33\0\xF0\x82\xA2\x2A";
    for (file, count) in [
        (cut.to_vec(), 3),
        (cut[..cut.len() - 1].to_vec(), 2),
        ([cut, &[0xF7]].concat(), 3),
        (
            [&cut[..99], &[0xF8], &cut[99..], b"\xF0\x43\xF7"].concat(),
            3,
        ),
        (hex.into_bytes(), 3),
        ([head, &cut[1..]].concat(), 3),
    ] {
        let collection = Collection::parse(Path::new("f"), &file).unwrap();
        let programs: Vec<_> = collection.programs().map(|it| *it.1).collect();
        assert_eq!(programs, vec![Program::default(); count]);
        let warning = collection.warnings().last().unwrap().to_string();
        assert!(
            warning.ends_with(&format!("lacks A0{} to H16", count + 1)),
            "{warning}"
        );
    }
}

#[test]
fn a_place_is_read_as_the_panel_shows_it_or_as_a_number() {
    let read = |text: &str| text.parse::<Place>().ok().map(|place| place.0);
    assert_eq!(
        ["a1", "B.01", "H16", "17"].map(read),
        [0, 16, 127, 16].map(Some)
    );
    assert_eq!(["A17", "I01", "0", "A", "é"].map(read), [None; 5]);
}

fn patch_of(fields: &[(&str, i32)]) -> Patch {
    let mut program = Program::default();
    for (name, value) in fields {
        program.set(Field::named(name).unwrap(), *value).unwrap();
    }
    to_patch(&program)
}

fn knob(patch: &Patch, slot: usize, key: &str) -> f32 {
    let slot = patch.slots[slot];
    let mut knobs = slot.info().unwrap().knobs.iter().zip(slot.knobs());
    let (knob, position) = knobs.find(|(knob, _)| knob.key == key).unwrap();
    knob.value(position)
}

#[test]
fn a_synced_delay_keeps_its_length_in_time() {
    let delay = |note| {
        patch_of(&[
            ("tempo", 100),
            ("delay_depth", 64),
            ("delay_sync", 1),
            ("delay_note", note),
        ])
    };
    let (eighth, dotted_eighth) = (delay(5), delay(7));
    assert_eq!(eighth.tempo.unwrap().to_f32(), 100.0);
    // The pedal has half a beat as its second division, and no three quarters.
    assert_eq!(
        ["synced", "division"].map(|key| knob(&eighth, 0, key)),
        [1.0, 1.0]
    );
    assert_eq!(knob(&dotted_eighth, 0, "synced"), 0.0);
    assert!((knob(&dotted_eighth, 0, "time") - 450.0).abs() < 0.2);
}

#[test]
fn the_effects_keep_their_order_and_one_that_is_not_heard_takes_no_slot() {
    let keys =
        |patch: Patch| Vec::from_iter(patch.slots.iter().filter_map(|it| Some(it.info()?.key)));
    assert!(keys(patch_of(&[])).is_empty());
    for (mod_type, depth, effect) in [
        (0, 30, "chorus"),
        (0, 127, "flanger"),
        (1, 127, "chorus"),
        (2, 1, "phaser"),
    ] {
        let patch = patch_of(&[
            ("mod_type", mod_type),
            ("mod_depth", depth),
            ("delay_depth", 127),
            ("delay_type", 2),
            ("eq_low_frequency", 14),
            ("eq_low_gain", 12),
            ("eq_high_gain", -12),
        ]);
        assert_eq!(keys(patch), [effect, "sweep_delay", "graphic_eq"]);
        assert!(knob(&patch, 2, "band_100") > 6.0 && knob(&patch, 2, "band_6400") < -6.0);
    }
}
