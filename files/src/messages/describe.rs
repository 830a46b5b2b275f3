//! A message in one line, for people.

use serde_json::Value;
use stomprack_dsp::effects;
use vmidi::Message;

use super::{Object, to_json};
use crate::midi::hex;
use crate::text::printable;

const MAX_CHARACTERS: usize = 200;
/// Of a longer list, only so many items are shown.
const MAX_ITEMS: usize = 8;

/// `message` in one line of at most 200 characters, safe on a terminal. It allocates.
pub fn describe(message: Message<'_>) -> String {
    match to_json(message) {
        Ok(object) => describe_json(&object),
        Err(damage) => {
            let bytes = message.bytes();
            let start = hex::spell(&bytes[..bytes.len().min(MAX_ITEMS)]);
            format!(
                "damaged sysex: {damage}; {} bytes from {start}",
                bytes.len()
            )
        }
    }
}

/// As [`describe`], for what [`to_json`] gave.
pub fn describe_json(object: &Object) -> String {
    let word = |key| object.get(key).and_then(Value::as_str).unwrap_or_default();
    let mut line = format!("{} {}", word("device"), word("message"));
    let fields = fields(object, word("device") == "pedal");
    if !fields.is_empty() {
        line = format!("{line}: {fields}");
    }
    let line = printable(&line);
    match line.chars().nth(MAX_CHARACTERS) {
        Some(_) => format!("{line:.*}…", MAX_CHARACTERS - 1),
        None => line.into_owned(),
    }
}

fn fields(object: &Object, is_pedal: bool) -> String {
    let field = |(key, value): (&String, &Value)| match (key.as_str(), value) {
        ("device" | "message" | "time", _) | (_, Value::Null) => None,
        ("hex", Value::String(hex)) => Some(format!(
            "{} bytes, {}",
            hex.len().div_ceil(3),
            list(hex.split(' ').map(str::to_owned), " ")
        )),
        ("patch", _) if is_pedal => Some(patch(value)),
        ("effect", _) if is_pedal && !object.contains_key("name") => {
            Some(format!("effect {}", effect(value)))
        }
        (_, Value::Object(inner)) => Some(fields(inner, is_pedal)),
        _ => Some(format!("{key} {}", brief(value))),
    };
    object
        .iter()
        .filter_map(field)
        .collect::<Vec<_>>()
        .join(", ")
}

/// An object within a list goes by its name.
fn brief(value: &Value) -> String {
    match value {
        Value::Array(items) if items.len() > MAX_ITEMS => format!(
            "({}) [{}]",
            items.len(),
            list(items.iter().map(brief), ", ")
        ),
        Value::Array(items) => format!("[{}]", list(items.iter().map(brief), ", ")),
        Value::Object(object) => match object.get("message").or(object.get("name")) {
            Some(name) => brief(name),
            None => format!("({})", fields(object, false)),
        },
        Value::String(text) => format!("\"{}\"", text.trim_end()),
        _ => value.to_string(),
    }
}

fn list(mut items: impl Iterator<Item = String>, gap: &str) -> String {
    let mut shown: Vec<_> = items.by_ref().take(MAX_ITEMS).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown.join(gap)
}

fn patch(patch: &Value) -> String {
    let count = patch["slot_count"].as_u64().unwrap_or(0) as usize;
    let slots = patch["slots"]
        .as_array()
        .into_iter()
        .flatten()
        .take(count)
        .enumerate();
    let used = slots
        .filter(|(_, slot)| slot["effect"] != 0)
        .map(|(index, slot)| {
            let state = if slot["enabled"] == false {
                " (off)"
            } else {
                ""
            };
            format!("{index} {}{state}", effect(&slot["effect"]))
        });
    let slots = format!("slots [{}]", used.collect::<Vec<_>>().join(", "));
    match &patch["gains"] {
        Value::Null => slots,
        gains => format!(
            "{slots}, input {} dB, output {} dB",
            gains["input"], gains["output"]
        ),
    }
}

fn effect(id: &Value) -> String {
    match id
        .as_u64()
        .and_then(|id| effects::by_id(id.try_into().ok()?))
    {
        Some(info) => info.name.into(),
        None if *id == 0 => "Off".into(),
        None => format!("#{id}"),
    }
}
