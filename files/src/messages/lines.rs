//! Files of messages as JSON Lines.

use std::path::Path;

use serde_json::{Deserializer, Value};
use vmidi::Message;

use super::{Object, from_json, json, to_json};
use crate::midi::{Event, Format, MidiFile, Time, check_count};
use crate::{Error, Result, disk, text};

/// The longest JSON file that is read.
pub const MAX_BYTES: u64 = 256 << 20;
/// The version of the JSON form, which a line without `json_version` is in.
const VERSION: f64 = 1.0;

/// Each message of `file` as JSON, with its `time` in seconds if the format has times.
/// A damaged message gives an error in its place. `path` is for those.
pub fn decode<'a>(path: &'a Path, file: &'a MidiFile) -> impl Iterator<Item = Result<Object>> + 'a {
    file.events.iter().zip(1..).map(move |(event, number)| {
        let mut object = to_json(event.message())
            .map_err(|damage| Error::new(path, damage).at(format_args!("message {number}")))?;
        if file.format == Format::Standard {
            object.insert(
                "time".into(),
                ((event.time.seconds() * 1e9).round() / 1e9).into(),
            );
        }
        Ok(object)
    })
}

/// Reads what [`decode`] gave. Objects may also span lines, or stand in a list.
/// A message with no `time` comes at the time of the one before.
pub fn read(path: &Path) -> Result<Vec<Event>> {
    parse(path, &disk::read(path, MAX_BYTES)?)
}

/// As [`read`], for bytes already in memory. `path` is for the errors.
pub fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Event>> {
    let text = text::decode(bytes);
    let mut values = Deserializer::from_str(&text).into_iter::<Value>();
    let mut events: Vec<Event> = Vec::new();
    loop {
        let start = values.byte_offset();
        let (objects, is_list) = match values.next() {
            None => return Ok(events),
            Some(Err(error)) => return Err(Error::new(path, format_args!("is not JSON: {error}"))),
            Some(Ok(Value::Array(objects))) => (objects, true),
            Some(Ok(object)) => (vec![object], false),
        };
        for (object, number) in objects.into_iter().zip(1..) {
            let previous = events.last().map_or(Time::ZERO, |event| event.time);
            events.push(event(object, previous).map_err(|cause| {
                let before = &text[..text.len() - text[start..].trim_start().len()];
                let line = before.matches('\n').count() + 1;
                Error::new(path, cause).at(if is_list {
                    format!("line {line}, item {number}")
                } else {
                    format!("line {line}")
                })
            })?);
            check_count(path, events.len())?;
        }
    }
}

fn event(value: Value, previous: Time) -> std::result::Result<Event, String> {
    let Value::Object(mut object) = value else {
        return Err("a message must be an object, with `device` and `message`".into());
    };
    match object.shift_remove("json_version") {
        Some(version) if json::number(&version) != Some(VERSION) => {
            return Err(format!(
                "is in version {version} of the JSON form, which needs a newer Stomprack"
            ));
        }
        _ => {}
    }
    let time = match object.shift_remove("time") {
        None | Some(Value::Null) => previous,
        Some(time) => json::number(&time)
            .filter(|seconds| (0.0..=1e9).contains(seconds))
            .map(Time::from_seconds)
            .ok_or("`time`: must be a number of seconds from 0 to 1000000000")?,
    };
    let bytes = from_json(&object)?;
    Message::parse(&bytes)
        .and_then(|message| Event::new(time, message))
        .ok_or_else(|| "the fields make no valid message".into())
}
