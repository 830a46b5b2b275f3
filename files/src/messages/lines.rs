//! Files of messages as JSON Lines.

use std::path::Path;

use serde::de::IgnoredAny;
use serde_json::{Deserializer, Value};
use vmidi::Message;

use super::{Object, from_json, json, to_json};
use crate::midi::{Event, Format, MidiFile, Time, check_count};
use crate::{Error, Result, text};

/// The longest JSON file that is read.
pub const MAX_BYTES: u64 = 256 << 20;
/// In one message. An MS2000's whole memory has about 30,000.
const MAX_VALUES: usize = 1_000_000;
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
    Ok(read_with_warning(path)?.0)
}

/// As [`read`], with a warning if the file's encoding had to be guessed.
pub fn read_with_warning(path: &Path) -> Result<(Vec<Event>, Option<Error>)> {
    text::read(path, MAX_BYTES, |text| parse_text(path, text))
}

/// As [`read`], for bytes already in memory. `path` is for the errors.
pub fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Event>> {
    parse_text(path, &text::decode(bytes))
}

/// Only one message at a time is held as JSON values, even in a list.
fn parse_text(path: &Path, text: &str) -> Result<Vec<Event>> {
    let mut values = Deserializer::from_str(text).into_iter::<IgnoredAny>();
    let mut events: Vec<Event> = Vec::new();
    loop {
        let start = text.len() - text[values.byte_offset()..].trim_start().len();
        let value = match values.next() {
            None => return Ok(events),
            Some(Err(error)) => return Err(Error::new(path, format_args!("is not JSON: {error}"))),
            Some(Ok(_)) => &text[start..values.byte_offset()],
        };
        let list = value.strip_prefix('[');
        for (object, number) in items(list.unwrap_or(value)).zip(1..) {
            let previous = events.last().map_or(Time::ZERO, |event| event.time);
            events.push(event(object, previous).map_err(|cause| {
                let line = text[..start].matches('\n').count() + 1;
                Error::new(path, cause).at(match list {
                    Some(_) => format!("line {line}, item {number}"),
                    None => format!("line {line}"),
                })
            })?);
            check_count(path, events.len())?;
        }
    }
}

/// The text of each value in `rest`, which is sound JSON from within a list.
fn items(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut values = Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        values.next()?.ok()?;
        let (item, after) = rest.split_at(values.byte_offset());
        rest = after.trim_start().trim_start_matches(',');
        Some(item)
    })
}

fn event(text: &str, previous: Time) -> std::result::Result<Event, String> {
    crate::json::check_size(text, MAX_VALUES)?;
    let value = serde_json::from_str(text).map_err(|error| format!("is not JSON: {error}"))?;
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
