//! Any message as JSON and back, byte for byte, and as one line for people.
//!
//! ```
//! use stomprack_files::messages::{describe, from_json, to_json};
//! use vmidi::Message;
//!
//! let bytes = [0xF0, 0x7D, 3, 0x20, 1, 2, 64, 0xF7];
//! let object = to_json(Message::SysEx(&bytes)).unwrap();
//! assert_eq!(object["message"], "set_param");
//! assert_eq!(from_json(&object).unwrap(), bytes);
//! assert_eq!(describe(Message::SysEx(&bytes)), "pedal set_param: sender 3, slot 1, id 2, value 64");
//! ```

mod describe;
mod devices;
mod json;
mod lines;
mod pedal;
mod pedal_fields;
mod standard;
mod summary;
#[cfg(test)]
mod tests;

use serde_json::{Map, Value};
use stomprack_sysex::Error;
use vmidi::Message;

pub use describe::{describe, describe_json};
pub use lines::{MAX_BYTES, decode, parse, read, read_with_warning};
pub use summary::Summary;

use crate::midi::hex;
use json::{Fields, Outcome, Scratch};

/// A message as JSON: `device`, `message`, then its named fields.
pub type Object = Map<String, Value>;

/// The id that MIDI keeps for non-commercial use.
const FREE_MAKER: u8 = 0x7D;
const DEVICES: [&str; 7] = [
    "pedal",
    "gmboop",
    "stegosaurus",
    "ms2000",
    "universal",
    "midi",
    "unknown",
];

/// `message` as JSON. One that no codec knows is of the device `unknown`, and keeps its bytes in `hex`.
///
/// The error is for a damaged message: one whose header is known, and whose content does not fit it.
/// The maker's id 7D is free for all to use, so a message of that maker that does not fit is unknown.
pub fn to_json(message: Message<'_>) -> Result<Object, Error> {
    let sysex = match message {
        Message::Short(short) => return Ok(standard::short_to_json(short)),
        Message::SysEx(_) if !message.is_well_formed() => return Err(Error::Invalid("data byte")),
        Message::SysEx(sysex) => sysex,
    };
    let known = match known_to_json(sysex) {
        Err(_) if sysex[1] == FREE_MAKER => None,
        outcome => outcome?,
    };
    let as_hex = || object("unknown", "sysex", [("hex", hex::spell(sysex).into())]);
    Ok(known.unwrap_or_else(as_hex))
}

/// Why a message that [`to_json`] keeps as unknown is not the one that it starts like.
/// It may be another program's, or it may be damaged.
pub fn misfit(message: Message<'_>) -> Option<Error> {
    match message {
        Message::SysEx(sysex @ [_, FREE_MAKER, ..]) => known_to_json(sysex).err(),
        _ => None,
    }
}

fn known_to_json(sysex: &[u8]) -> Result<Option<Object>, Error> {
    let mut damage = None;
    for codec in [
        pedal::to_json,
        standard::universal_to_json,
        devices::gmboop::to_json,
        devices::stegosaurus::to_json,
        devices::ms2000::to_json,
    ] {
        match codec(sysex) {
            Ok(object) => return Ok(Some(object)),
            Err(Error::OtherDevice | Error::UnknownCode(_) | Error::NewerVersion(_)) => {}
            Err(error) => damage = damage.or(Some(error)),
        }
    }
    damage.map_or(Ok(None), Err)
}

/// The bytes of the whole message that `object` describes, or which field is wrong and why.
pub fn from_json(object: &Object) -> Result<Vec<u8>, String> {
    let scratch = Scratch::new();
    let fields = Fields::new(object, &scratch);
    let typed = fields.name("device")?;
    let device = json::choose("device", typed, DEVICES.map(|name| (name, name)))?;
    let fields = fields.besides(&["device"]);
    Ok(match device {
        "pedal" => pedal::from_json(fields)?,
        "midi" => standard::short_from_json(fields)?,
        "universal" => standard::universal_from_json(fields)?,
        "gmboop" => devices::gmboop::from_json(fields)?,
        "stegosaurus" => devices::stegosaurus::from_json(fields)?,
        "ms2000" => devices::ms2000::from_json(fields)?,
        _ => unknown_from_json(fields)?,
    })
}

fn unknown_from_json(fields: Fields<'_>) -> Outcome<Vec<u8>> {
    fields.allow(&["message", "hex"])?;
    let json::Hex(bytes) = fields.get("hex")?;
    match Message::parse(&bytes) {
        Some(message) if *message.bytes() == bytes => Ok(bytes),
        _ => Err("`hex` must be one whole message; a SysEx is F0, bytes up to 7F, then F7".into()),
    }
}

fn object<K: Into<String>>(
    device: &str,
    message: &str,
    fields: impl IntoIterator<Item = (K, Value)>,
) -> Object {
    let head = [
        ("device".into(), device.into()),
        ("message".into(), message.into()),
    ];
    head.into_iter()
        .chain(fields.into_iter().map(|(key, value)| (key.into(), value)))
        .collect()
}
