//! Reads version 2's JSON descriptor without allocating. It skips the keys that it has no use for.

use stomprack_sysex::gmboop::{Capabilities, Kind, Strings};

use super::json::Json;
use super::{Found, FullName};

/// Longer than any word that a descriptor chooses from.
const WORD_BYTES: usize = 32;

/// Gives each instrument to `each`, and returns the device's name.
pub(super) fn read(text: &str, mut each: impl FnMut(Found)) -> Result<FullName, &'static str> {
    let root = Json::parse(text)?;
    if root.get("gmb_descriptor").number() != Some(2.0) {
        return Err("the descriptor is not of version 2");
    }
    let instruments = root.get("instruments");
    if !instruments.is_list() {
        return Err("the descriptor has no list of instruments");
    }
    for found in instruments.items().filter_map(instrument) {
        each(found);
    }
    Ok(root.get("device").get("name").text())
}

/// `None` for one that has no channel.
fn instrument(object: Json<'_>) -> Option<Found> {
    let channel = data_byte(object.get("channel"))?;
    let kind = Kind::named(&object.get("type").text::<WORD_BYTES>()).unwrap_or_default();
    let subtype = kind.subtype_named(&object.get("subtype").text::<WORD_BYTES>());
    let mut found = Found {
        capabilities: Capabilities {
            channel,
            program: data_byte(object.get("gm_program")).unwrap_or(127),
            kind,
            subtype: subtype.unwrap_or(0),
            name: object.get("name").text(),
            ..Capabilities::default()
        },
        full_name: object.get("name").text(),
        ..Found::default()
    };
    if object.get("configured").flag() == Some(false) {
        return Some(found);
    }

    let limits = &mut found.capabilities;
    limits.polyphony = data_byte(object.get("polyphony").get("max")).unwrap_or(127);
    let notes = object.get("notes");
    if notes.is_object() {
        found.knows_notes = true;
        limits.discrete = notes.get("mode").text::<WORD_BYTES>() == "discrete";
        limits.notes = data_bytes(notes.get("list"));
        let listed = limits.notes.iter().copied();
        limits.lowest = data_byte(notes.get("min"))
            .or(listed.clone().min())
            .unwrap_or(0);
        limits.highest = data_byte(notes.get("max")).or(listed.max()).unwrap_or(127);
    }
    let controllers = object.get("expression").get("cc");
    found.knows_controllers = controllers.is_list();
    limits.controllers = data_bytes(controllers);
    found.strings = strings(object.get("physical"), channel);
    Some(found)
}

fn strings(physical: Json<'_>, channel: u8) -> Option<Strings> {
    let tuning = physical.get("tuning");
    if !tuning.is_list() {
        return None;
    }
    let mut strings = Strings {
        channel,
        frets: data_byte(physical.get("fret_count")).unwrap_or(0),
        fretless: physical.get("fretless").flag() == Some(true),
        capo: data_byte(physical.get("capo")).unwrap_or(0),
        tuning: data_bytes(tuning),
        ..Strings::default()
    };
    let selection = physical.get("selection");
    if let Some(string) = data_byte(selection.get("cc_string"))
        && let Some(fret) = data_byte(selection.get("cc_fret"))
    {
        strings.selects_by_controller = true;
        strings.string_controller = string;
        strings.fret_controller = fret;
    }
    Some(strings)
}

/// A whole number from 0 to 127. Any other value is as if it had not been given.
fn data_byte(value: Json<'_>) -> Option<u8> {
    let number = value.number()?;
    (number.fract() == 0.0 && (0.0..=127.0).contains(&number)).then_some(number as u8)
}

/// The first `N` of those in a list.
fn data_bytes<const N: usize>(list: Json<'_>) -> heapless::Vec<u8, N> {
    list.items().filter_map(data_byte).take(N).collect()
}
