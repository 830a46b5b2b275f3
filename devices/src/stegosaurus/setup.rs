//! Some presets, as a set-up file holds them.

use std::collections::BTreeMap;
use std::fmt;

use stomprack_files::text::printable;
use stomprack_files::typed::quote;
use stomprack_sysex::stegosaurus::{Action, Preset, Slot, Switch, Switches, Trigger};

/// The version of the file that is written, and the newest that is read.
pub(super) const VERSION: u32 = 1;

/// A preset and what people call it. The controller does not store the name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Named {
    /// It may be empty.
    pub name: String,
    /// What the controller stores.
    pub preset: Preset,
}

impl From<Preset> for Named {
    fn from(preset: Preset) -> Self {
        let name = String::new();
        Self { name, preset }
    }
}

/// Any of a controller's presets. It prints as its TOML file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// By their numbers on the wire, from 0.
    pub presets: BTreeMap<u8, Named>,
    /// The preset that a rack module starts on.
    pub current: Option<u8>,
    /// The switches that it starts with on, in place of that preset's own.
    pub on: Option<[bool; 4]>,
}

impl Setup {
    /// What each preset does, in words.
    pub fn describe(&self) -> String {
        let mut lines = Vec::new();
        for (number, Named { name, preset }) in &self.presets {
            let title = format!("preset {} {}", number + 1, printable(name));
            lines.push(title.trim_end().to_owned());
            let slots = used(preset).map(|slot| describe(slot, preset.switches));
            lines.extend(slots.map(|(cause, effect)| format!("  {cause:<16}{effect}")));
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }
}

fn describe(slot: Slot, switches: Switches) -> (String, String) {
    let cause = match slot.trigger {
        Trigger::EnterPreset => "on entering".into(),
        Trigger::ExitPreset => "on leaving".into(),
        press => format!("{} {press}", slot.switch).replace('_', " "),
    };
    let (index, [number, on, off]) = (usize::from(u8::from(slot.switch)), slot.data);
    let channel = slot.channel;
    let effect = match slot.action {
        Action::ControlChange if slot.trigger.is_press() && switches.latching[index] => {
            let start = if switches.on[index] { "on" } else { "off" };
            format!("CC {number} = {on} or {off}, channel {channel}; starts {start}")
        }
        Action::ControlChange => format!("CC {number} = {on}, channel {channel}"),
        Action::ProgramChange => format!("Program Change {number}, channel {channel}"),
        step => step.to_string().replace('_', " "),
    };
    (cause, effect)
}

/// The slots that do something, with zero for each field that has no bearing on it.
pub(super) fn used(preset: &Preset) -> impl Iterator<Item = Slot> {
    numbered(preset).map(|(_, slot)| slot)
}

/// The same, each with its number from 1.
fn numbered(preset: &Preset) -> impl Iterator<Item = (u8, Slot)> {
    (1..).zip(&preset.slots).filter_map(|(number, slot)| {
        let switch = match slot.trigger {
            Trigger::EnterPreset | Trigger::ExitPreset => Switch::A,
            press if press.is_press() && slot.switch.name().is_some() => slot.switch,
            _ => return None,
        };
        let (channel, data) = match slot.action {
            Action::PresetUp | Action::PresetDown => (0, [0; 3]),
            _ if slot.channel > 16 => return None,
            Action::ControlChange => (slot.channel, slot.data),
            Action::ProgramChange => (slot.channel, [slot.data[0], 0, 0]),
            _ => return None,
        };
        let tidy = Slot {
            switch,
            channel,
            data,
            ..*slot
        };
        Some((number, tidy))
    })
}

impl fmt::Display for Setup {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "version = {VERSION}")?;
        if let Some(current) = self.current {
            writeln!(out, "current = {}", current + 1)?;
        }
        if let Some(on) = self.on {
            write_switches(out, "on", on)?;
        }
        for (number, Named { name, preset }) in &self.presets {
            writeln!(out, "\n[[preset]]\nnumber = {}", number + 1)?;
            if !name.is_empty() {
                writeln!(out, "name = {}", quote(name))?;
            }
            let Switches { latching, on } = preset.switches;
            for (key, flags) in [("latching", latching), ("on", on)] {
                if flags.contains(&true) {
                    write_switches(out, key, flags)?;
                }
            }
            if used(preset).next().is_some() {
                writeln!(out, "slots = [")?;
                let mut next = 1;
                for (number, slot) in numbered(preset) {
                    write_slot(out, (number != next).then_some(number), slot)?;
                    next = number + 1;
                }
                writeln!(out, "]")?;
            }
        }
        Ok(())
    }
}

fn write_switches(out: &mut fmt::Formatter<'_>, key: &str, flags: [bool; 4]) -> fmt::Result {
    let set = Switch::ALL.iter().zip(flags).filter(|(_, flag)| *flag);
    let names: Vec<_> = set.map(|(switch, _)| format!("\"{switch}\"")).collect();
    writeln!(out, "{key} = [{}]", names.join(", "))
}

fn write_slot(out: &mut fmt::Formatter<'_>, place: Option<u8>, slot: Slot) -> fmt::Result {
    let (channel, [number, on, off]) = (slot.channel, slot.data);
    let place = place.map_or(String::new(), |place| format!("number = {place}, "));
    write!(out, "  {{ {place}trigger = \"{}\"", slot.trigger)?;
    if slot.trigger.is_press() {
        write!(out, ", switch = \"{}\"", slot.switch)?;
    }
    write!(out, ", action = \"{}\"", slot.action)?;
    match slot.action {
        Action::ProgramChange => write!(out, ", channel = {channel}, program = {number}")?,
        Action::ControlChange => {
            write!(
                out,
                ", channel = {channel}, controller = {number}, value = {on}"
            )?;
        }
        _ => {}
    }
    if off != 0 {
        write!(out, ", off_value = {off}")?;
    }
    writeln!(out, " }},")
}
