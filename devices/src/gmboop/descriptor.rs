//! Reads version 2's JSON descriptor without allocating. It skips the keys that it has no use for.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use stomprack_sysex::gmboop::{Capabilities, Kind, Name, Strings};

use super::Found;

/// The parser recurses, so nesting has a limit.
const MAX_DEPTH: usize = 16;

/// Gives each instrument to `each`, and returns the device's name.
pub(super) fn read(text: &str, mut each: impl FnMut(Found)) -> Result<Name, &'static str> {
    let mut depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth =
            depth.saturating_sub(b"]}".contains(&byte).into()) + usize::from(b"[{".contains(&byte));
        Some(*depth)
    });
    if depths.any(|depth| depth > MAX_DEPTH) {
        return Err("the descriptor is nested too deeply");
    }
    let parsed = serde_json_core::from_str_escaped::<Descriptor>(text, &mut [0; 1024]);
    let (descriptor, _) = parsed.map_err(|_| "the descriptor is not JSON of the right form")?;
    if descriptor.gmb_descriptor != 2 {
        return Err("the descriptor is not of version 2");
    }
    for instrument in descriptor.instruments.0 {
        each(instrument.into());
    }
    Ok(descriptor.device.name.unwrap_or_default().0)
}

#[derive(Deserialize)]
struct Descriptor {
    gmb_descriptor: u32,
    #[serde(default)]
    device: Device,
    instruments: List<Instrument, 16>,
}

#[derive(Default, Deserialize)]
struct Device {
    name: Option<Text>,
}

#[derive(Deserialize)]
struct Instrument {
    channel: u8,
    configured: Option<bool>,
    name: Option<Text>,
    gm_program: Option<u8>,
    #[serde(rename = "type")]
    kind: Option<Text>,
    subtype: Option<Text>,
    notes: Option<Notes>,
    polyphony: Option<Polyphony>,
    expression: Option<Expression>,
    physical: Option<Physical>,
}

#[derive(Deserialize)]
struct Notes {
    min: Option<u8>,
    max: Option<u8>,
    mode: Option<Text>,
    list: Option<List<u8, 127>>,
}

#[derive(Deserialize)]
struct Polyphony {
    max: Option<u8>,
}

#[derive(Deserialize)]
struct Expression {
    cc: Option<List<u8, 127>>,
}

#[derive(Deserialize)]
struct Physical {
    tuning: Option<List<u8, 16>>,
    fret_count: Option<u8>,
    fretless: Option<bool>,
    capo: Option<u8>,
    selection: Option<Selection>,
}

#[derive(Deserialize)]
struct Selection {
    cc_string: Option<u8>,
    cc_fret: Option<u8>,
}

impl From<Instrument> for Found {
    fn from(it: Instrument) -> Self {
        let kind = it
            .kind
            .and_then(|it| Kind::named(&it.0))
            .unwrap_or_default();
        let subtype = it.subtype.and_then(|it| kind.subtype_named(&it.0));
        let mut found = Self {
            capabilities: Capabilities {
                channel: it.channel,
                program: it.gm_program.unwrap_or(127),
                kind,
                subtype: subtype.unwrap_or(0),
                name: it.name.unwrap_or_default().0,
                ..Capabilities::default()
            },
            ..Self::default()
        };
        if it.configured == Some(false) {
            return found;
        }
        let limits = &mut found.capabilities;
        limits.polyphony = it.polyphony.and_then(|it| it.max).unwrap_or(127);
        if let Some(notes) = it.notes {
            found.knows_notes = true;
            limits.discrete = notes.mode.is_some_and(|mode| mode.0 == "discrete");
            limits.notes = notes.list.map(|list| list.0).unwrap_or_default();
            let listed = limits.notes.iter().copied();
            limits.lowest = notes.min.or(listed.clone().min()).unwrap_or(0);
            limits.highest = notes.max.or(listed.max()).unwrap_or(127);
        }
        if let Some(List(controllers)) = it.expression.and_then(|it| it.cc) {
            (limits.controllers, found.knows_controllers) = (controllers, true);
        }
        found.strings = it.physical.and_then(|body| body.strings(it.channel));
        found
    }
}

impl Physical {
    fn strings(self, channel: u8) -> Option<Strings> {
        let controllers = self.selection.and_then(|it| it.cc_string.zip(it.cc_fret));
        let (string_controller, fret_controller) = controllers.unwrap_or((20, 21));
        Some(Strings {
            version: 1,
            channel,
            frets: self.fret_count.unwrap_or(0),
            fretless: self.fretless == Some(true),
            capo: self.capo.unwrap_or(0),
            selects_by_controller: controllers.is_some(),
            string_controller,
            fret_controller,
            tuning: self.tuning?.0,
        })
    }
}

/// As much of a string as fits a name.
#[derive(Default)]
struct Text(Name);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_str(Self::default())
    }
}

impl Visitor<'_> for Text {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("text")
    }

    fn visit_str<E: de::Error>(mut self, text: &str) -> Result<Self, E> {
        _ = text.chars().try_for_each(|letter| self.0.push(letter));
        Ok(self)
    }
}

/// The first `N` items of a list.
struct List<T, const N: usize>(heapless::Vec<T, N>);

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for List<T, N> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(Items(PhantomData))
    }
}

struct Items<T, const N: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const N: usize> Visitor<'de> for Items<T, N> {
    type Value = List<T, N>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut list = heapless::Vec::new();
        while let Some(item) = items.next_element()? {
            _ = list.push(item);
        }
        Ok(List(list))
    }
}
