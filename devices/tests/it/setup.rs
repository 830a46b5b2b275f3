use std::path::Path;

use stomprack_devices::stegosaurus::Setup;
use stomprack_sysex::stegosaurus::Slot;

pub const VERSION_1: &str = include_str!("version-1.toml");

pub fn read(text: &str) -> Result<Setup, String> {
    Setup::from_toml(text, Path::new("f")).map_err(|error| error.to_string())
}

#[test]
fn version_1_reads_as_the_protocols_bytes_and_is_written_back_the_same() {
    let setup = read(VERSION_1).unwrap();
    let preset = setup.presets[&0].preset;
    assert_eq!(preset.slot(0), Some([0x10, 0x10, 1, 0, 0, 0, 0].into()));
    assert_eq!(preset.slot(3), Some([3, 1, 0, 2, 2, 100, 5].into()));
    assert_eq!(setup.to_string(), VERSION_1);
}

#[test]
fn keys_may_be_typed_loosely_or_left_to_their_defaults() {
    let text = "[[Preset]]\nnumber = \"7\"\n[[Preset]]\nLatching = 'b'\n\
        [[Preset.slots]]\nswitch = 'b'\naction = 'Control Change'\ncontroller = 9";
    let preset = read(text).unwrap().presets[&7].preset;
    assert_eq!(preset.switches.latching, [false, true, false, false]);
    assert_eq!(preset.slots[0], Slot::from([3, 1, 1, 1, 9, 127, 0]));
}

#[test]
fn a_mistake_is_refused_with_its_line() {
    let slot = |keys: &str| format!("[[preset]]\nslots = [\n{{ {keys} }}]");
    let up = "{ switch = 'A', action = 'preset_up' },";
    for (text, cause) in [
        (
            "version = 2".into(),
            "line 1: this set-up is version 2 and needs a newer",
        ),
        (
            "[[preset]]\n[[preset]]\nnumber = 1".into(),
            "line 2: preset 1 is given twice",
        ),
        (
            "[[preset]]\nnumber = 128\n[[preset]]".into(),
            "line 3: this would be preset 129",
        ),
        (
            format!("[[preset]]\nslots = [{}]", up.repeat(17)),
            "room for 16 slots",
        ),
        (
            slot("action = 'preset_up'"),
            "line 3: this slot has no `switch`",
        ),
        (slot("switch = 'E', action = 'preset_up'"), "no switch `E`"),
        (
            slot("switch = 'A', action = 'preset_upp'"),
            "the nearest is `preset_up`",
        ),
        (
            slot("switch = 'A', action = 'preset_up', program = 1"),
            "has no `program`",
        ),
        (
            slot("switch = 'A', action = 'program_change', program = 128"),
            "from 0 to 127",
        ),
    ] {
        let error = read(&text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
