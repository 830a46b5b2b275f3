//! From TOML to a set-up.

use std::path::Path;

use stomprack_files::typed::{self, Document, Table, Value};
use stomprack_files::{Error, Result, text};
use stomprack_sysex::stegosaurus::{Action, PRESETS, SLOTS, Slot, Switch, Trigger};

use super::setup::VERSION;
use super::{Named, Setup};

const MAX_BYTES: u64 = 4 << 20;

impl Setup {
    /// Reads a set-up file.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self::open_with_warning(path)?.0)
    }

    /// As [`open`](Self::open), with a warning if the file's encoding had to be guessed.
    pub fn open_with_warning(path: &Path) -> Result<(Self, Option<Error>)> {
        text::read(path, MAX_BYTES, |text| Self::from_toml(text, path))
    }

    /// Whether `path` is a TOML file of presets, and so not a patch or a rack.
    pub fn is_in(path: &Path) -> bool {
        typed::has_key(path, MAX_BYTES, "preset")
    }

    /// Reads the text of one. `path` is for the errors.
    pub fn from_toml(text: &str, path: &Path) -> Result<Self> {
        let document = Document::parse(path, text)?;
        let root = document.root();
        root.version("set-up", VERSION)?;
        root.check_keys("key", &["version", "current", "on", "preset"])?;
        let mut setup = Self {
            current: root.get("current").map(preset_number).transpose()?,
            on: root.get("on").map(switches).transpose()?,
            ..Self::default()
        };
        let mut next = 0;
        for table in root.tables("preset")? {
            let number = table.get("number").map_or(Ok(next), preset_number)?;
            if usize::from(number) == PRESETS {
                return Err(table.fault("this would be preset 129, and the last is 128"));
            }
            if setup.presets.insert(number, preset(&table)?).is_some() {
                return Err(table.fault(format_args!("preset {} is given twice", number + 1)));
            }
            next = number + 1;
        }
        Ok(setup)
    }
}

fn preset_number(value: Value<'_>) -> Result<u8> {
    value.whole(1, PRESETS).map(|number| number as u8 - 1)
}

fn switches(value: Value<'_>) -> Result<[bool; 4]> {
    let mut flags = [false; 4];
    for item in value.items() {
        flags[item.choice("switch", (0..).zip(Switch::NAMES))?] = true;
    }
    Ok(flags)
}

fn preset(table: &Table<'_>) -> Result<Named> {
    table.check_keys("key", &["number", "name", "latching", "on", "slots"])?;
    let mut named = Named::default();
    if let Some(name) = table.get("name") {
        named.name = name.text()?;
    }
    let flags = |key| table.get(key).map_or(Ok([false; 4]), switches);
    named.preset.switches.latching = flags("latching")?;
    named.preset.switches.on = flags("on")?;
    let mut next = 1;
    for table in table.tables("slots")? {
        let number = table
            .get("number")
            .map_or(Ok(next), |it| it.whole(1, SLOTS))?;
        match named.preset.slots.get_mut(number - 1) {
            Some(room) if room.trigger == Trigger::None => *room = slot(&table)?,
            Some(_) => return Err(table.fault(format_args!("slot {number} is given twice"))),
            None => return Err(table.fault(format_args!("a preset has room for {SLOTS} slots"))),
        }
        next = number + 1;
    }
    Ok(named)
}

fn slot(table: &Table<'_>) -> Result<Slot> {
    const ALWAYS: [&str; 4] = ["number", "trigger", "action", "switch"];
    const OF_CONTROL: [&str; 4] = ["channel", "controller", "value", "off_value"];
    table.check_keys("key", &[&ALWAYS[..], &OF_CONTROL, &["program"]].concat())?;
    // The first name of a trigger or action is that of an empty slot.
    let pick = |value: Value<'_>, what, names: &'static [&str], first: u8| {
        value.choice(what, (first..).zip(&names[first.into()..]))
    };
    let trigger = match table.get("trigger") {
        Some(value) => pick(value, "trigger", Trigger::NAMES, 1)?.into(),
        None => Trigger::ShortPress,
    };
    let action = pick(table.need("slot", "action")?, "action", Action::NAMES, 1)?.into();
    let switch = match (trigger.is_press(), table.get("switch")) {
        (true, _) => pick(table.need("slot", "switch")?, "switch", Switch::NAMES, 0)?,
        (false, Some(value)) => return Err(value.fault(format_args!("{trigger} has no switch"))),
        (false, None) => 0,
    };
    let byte = |value: Value<'_>| value.whole(0, 127).map(|number| number as u8);
    let needed = |key| byte(table.need("slot", key)?);
    let optional = |key, default| table.get(key).map_or(Ok(default), byte);
    let (keys, data): (&[&str], _) = match action {
        Action::ControlChange => {
            let (on, off) = (optional("value", 127)?, optional("off_value", 0)?);
            (&OF_CONTROL, [needed("controller")?, on, off])
        }
        Action::ProgramChange => (&["channel", "program"], [needed("program")?, 0, 0]),
        _ => (&[], [0; 3]),
    };
    let is_used = |key| ALWAYS.iter().chain(keys).any(|it| text::same_name(it, key));
    if let Some(stray) = table.values().find(|value| !is_used(value.key())) {
        return Err(stray.fault(format_args!("{action} has no `{}`", stray.key())));
    }
    let channel = table.get("channel").map(|it| it.whole(0, 16)).transpose()?;
    Ok(Slot {
        trigger,
        action,
        switch: switch.into(),
        channel: channel.map_or(u8::from(!keys.is_empty()), |channel| channel as u8),
        data,
    })
}
