//! Patch files, as TOML and as dumps.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::{Law, Position};
use stomprack_dsp::{Voicing, effects};
use stomprack_files::library::Library;
use stomprack_files::patch::{self, from_toml, to_sysex, to_toml};
use stomprack_pedal::{Patch, Slot};

const VERSION_1: &str = include_str!("version-1.toml");

fn read(text: &str) -> Result<Patch, String> {
    let loaded = from_toml(text, Path::new("p.toml"), &Library::new());
    loaded
        .map(|loaded| loaded.patch)
        .map_err(|error| error.to_string())
}

fn written(patch: &Patch) -> String {
    to_toml(patch, Path::new("p.toml"), &Library::new())
}

#[test]
fn a_file_of_version_1_opens_whole() {
    let loaded = from_toml(VERSION_1, Path::new("p.toml"), &Library::new()).unwrap();
    let patch = loaded.patch;
    assert_eq!(
        loaded.warnings,
        ["p.toml: line 22: `Elsewhere` is not in the library"]
    );
    assert_eq!(
        (patch.name.as_str(), patch.voicing, patch.snapshot()),
        ("Café \u{7} 音", Voicing::Stock, 1)
    );
    assert_eq!(
        (
            patch.slots[4].sources,
            patch.slots[4].dry,
            patch.slots[4].wet
        ),
        ([0, 126], 32, 64)
    );
    assert!(patch.scene(SlotIndex::default(), 0).enabled && !patch.slots[0].enabled.is_on());
    let lines = |text: &str| text.parse::<toml::Table>().unwrap();
    assert_eq!(lines(&written(&patch)), lines(VERSION_1));
}

#[test]
fn a_dump_loses_nothing_and_starts_with_what_a_stock_pedal_takes() {
    let (folder, library, patch) = (
        tempfile::tempdir().unwrap(),
        Library::new(),
        read(VERSION_1).unwrap(),
    );
    for name in ["p.syx", "p.mid", "p.hex", "p.toml", "p"] {
        let path = folder.path().join(name);
        patch::save(&path, &patch, &library).unwrap();
        assert_eq!(patch::open(&path, &library).unwrap().patch, patch, "{name}");
    }
    let codes = |patch: &Patch| {
        to_sysex(patch)
            .iter()
            .map(|sysex| sysex[3])
            .collect::<Vec<_>>()
    };
    assert_eq!(codes(&patch), [0x14, 0x73]);
    assert_eq!(codes(&read("voicing = 'stock'").unwrap()), [0x14]);
}

#[test]
fn a_dump_that_is_cut_or_is_none_is_refused() {
    let (folder, whole) = (
        tempfile::tempdir().unwrap(),
        to_sysex(&read(VERSION_1).unwrap()).concat(),
    );
    let (path, closed) = (
        folder.path().join("p.syx"),
        [&whole[..100], &[0xF7]].concat(),
    );
    for bytes in [
        &whole[..100],
        &whole[..whole.len() - 9],
        &closed,
        &[0xF0, 0x43, 1, 0xF7],
    ] {
        fs::write(&path, bytes).unwrap();
        assert_eq!(
            patch::open(&path, &Library::new()).unwrap_err().path(),
            path
        );
    }
}

#[test]
fn spelling_does_not_matter() {
    let clean = "[[slot]]\neffect = 'sweep_delay'\ntime = 120.5\npan_depth = 40\n[[slot]]\neffect = 'mixer'\nfrom = 1";
    let loose = "[[Slot]]\nEffect = ' Sweep Delay'\nTIME = '0,1205S'\n'Pan Depth' = '40%'\n[[slot]]\neffect = 'MIX'\nfrom = 'Slot 1'";
    assert_eq!(read(loose).unwrap(), read(clean).unwrap());
}

#[test]
fn a_fault_has_its_line_and_its_cure() {
    let slot = |lines: &str| format!("[[slot]]\neffect = 'delay'\n{lines}");
    for (text, expected) in [
        (
            "[[slot]]\neffect = 'revreb'".into(),
            "line 2: there is no effect `revreb`; the nearest is `reverb`",
        ),
        (
            slot("feedbak = 3"),
            "line 3: there is no knob or setting `feedbak`; the nearest is `feedback`",
        ),
        (
            slot("time = '9 s'"),
            "line 3: time = 9 s: this is out of range; it takes 10 ms to 4000 ms",
        ),
        (slot("time = 120 ms"), "put quotes around"),
        (slot("time = “120”"), "use straight quotes"),
        (slot("mix = 1\nMix = 2"), "line 4: `mix` is given twice"),
        (slot("from = 13"), "a slot from 1 to 12"),
        (slot("snapshot_2 = { tim = 20 }"), "the nearest is `time`"),
        (
            slot("[[cv]]\ninput = 1\ntarget = 'slot 1 feedbak'"),
            "the nearest is `slot 1 feedback`",
        ),
        (slot("").repeat(13), "line 25: a patch has room for 12"),
        (
            "[[slot]]\nmix = 3".into(),
            "line 1: this slot has no `effect`",
        ),
        (
            "[[slot]]\neffect = 'neural_amp'\nmodel = 'Cargo.toml'".into(),
            "line 3: ./Cargo.toml: ",
        ),
        (
            "[[slot]]\neffect = 'neural_amp'\nmodel = \"C:\\Models\\a.nam\"".into(),
            "in single quotes",
        ),
        (
            "version = 3\nnew_key = 1".into(),
            "line 1: this patch is version 3 and needs a newer Stomprack",
        ),
        ("[[module]]".into(), "is a rack"),
    ] {
        let error = read(&text).unwrap_err();
        assert!(
            error.starts_with("p.toml: ") && error.contains(expected),
            "{error}"
        );
    }
}

#[test]
fn every_factory_preset_has_a_name_of_its_own_and_fits_the_pedal() {
    let library = Library::new();
    for preset in patch::factory(&library) {
        let name = preset.patch.name.as_str();
        let found = patch::open(Path::new(&name.to_uppercase()), &library).unwrap();
        assert_eq!(
            (found.patch, found.warnings.len()),
            (preset.patch, 0),
            "{name}"
        );
        assert!(
            !preset.about.is_empty() && !preset.category.is_empty(),
            "{name}"
        );
        assert_eq!(preset.patch.fit(&library.catalogue()).err(), None, "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_knob_of_every_effect_keeps_14_bits(fine in prop::array::uniform8(0..=16_383_u16)) {
        for effects in effects::ALL.chunks(12) {
            let mut patch = Patch::default();
            for (index, info) in SlotIndex::all().zip(effects) {
                let mut slot = Slot::new(index, info);
                for (id, knob) in (0..).zip(info.knobs).filter(|(_, knob)| !matches!(knob.law, Law::Library(_))) {
                    let position = knob.snap(Position::from_fine(fine[usize::from(id)]));
                    let rounded = knob.position(knob.value(position).into()).filter(|_| knob.whole);
                    let position = rounded.unwrap_or(position);
                    slot.set_knob(id, if knob.is_off(position) { Position::MIN } else { position });
                }
                patch.slots[index.get()] = slot;
            }
            prop_assert_eq!(read(&written(&patch)), Ok(patch));
        }
    }

    #[test]
    fn a_damaged_file_gives_a_patch_or_an_error_with_a_place(at in 0..VERSION_1.chars().count(), junk in "[ -~\n“音]{0,3}") {
        let mut letters: Vec<_> = VERSION_1.chars().collect();
        letters.splice(at..=at, junk.chars());
        if let Err(error) = read(&String::from_iter(letters)) {
            prop_assert!(error.starts_with("p.toml: line "), "{}", error);
        }
    }
}
