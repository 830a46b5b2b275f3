//! SysEx dumps, as binary or as hex text.

use vmidi::Message;

use super::{Event, Format, Place, Report, Time, check_count, hex};
use crate::{Error, Result, text};

pub(super) fn read(bytes: &[u8], report: &mut Report<'_>) -> Result<(Format, Vec<Event>)> {
    // Audio has F0 and F7 all over it, and would pass for a damaged dump.
    if [&b"RIFF"[..], b"RF64", b"FORM", b"fLaC", b"ID3", b"OggS"]
        .iter()
        .any(|magic| bytes.starts_with(magic))
    {
        return Err(Error::new(
            report.path,
            "holds audio, not MIDI messages; `stomprack vmidi decode` reads vMIDI words",
        ));
    }
    if !is_text(bytes) {
        let items = bytes
            .iter()
            .enumerate()
            .map(|(offset, &byte)| (Place::Byte(offset), Ok(byte)));
        return Ok((Format::Binary, split(items, report)?));
    }
    let text = text::decode(bytes);
    let items = text
        .lines()
        .zip(1..)
        .flat_map(|(line, number)| hex::scan(line).map(move |item| (Place::Line(number), item)));
    Ok((Format::HexText, split(items, report)?))
}

/// A binary dump is never valid UTF-8, and it has an F0. Text in another encoding has that byte only
/// in a comment, unless it is UTF-16.
fn is_text(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
    let spells_one = bytes.windows(2).any(|it| it.eq_ignore_ascii_case(b"F0"));
    let starts_one = |line: &[u8]| line.iter().find(|it| b"#;/\xF0".contains(it)) == Some(&0xF0);
    let is_commented = spells_one && !bytes.contains(&0) && !lines.any(starts_one);
    let is_utf_16 = matches!(bytes, [0xFF, 0xFE, _, 0, ..] | [0xFE, 0xFF, 0, ..]);
    let is_plain = !bytes.contains(&0xF0) || str::from_utf8(bytes).is_ok();
    !bytes.is_empty() && (is_plain || is_commented || is_utf_16)
}

enum State {
    Between,
    /// So many bytes or words, from this place on, belong to no message.
    Junk(Place, usize),
    Message(Place),
    /// In the rest of a message that has been reported as damaged.
    Damaged,
}

/// Finds the messages among bytes, and among words that should have been bytes.
fn split<'a>(
    items: impl Iterator<Item = (Place, std::result::Result<u8, &'a str>)>,
    report: &mut Report<'_>,
) -> Result<Vec<Event>> {
    let (mut events, mut message, mut state) = (Vec::new(), Vec::new(), State::Between);
    for (place, item) in items {
        state = match (state, item) {
            (state, Ok(0xF0)) => {
                close(state, report);
                message = vec![0xF0];
                State::Message(place)
            }
            (State::Message(start), Ok(byte @ ..0x80)) => {
                message.push(byte);
                State::Message(start)
            }
            (State::Message(_), Ok(0xF7)) => {
                message.push(0xF7);
                events.extend(Event::new(Time::ZERO, Message::SysEx(&message)));
                check_count(report.path, events.len())?;
                State::Between
            }
            (State::Message(start), Ok(byte @ 0xF8..)) => {
                report.warn(
                    place,
                    format_args!("skipped the real-time byte {byte:02X} within a SysEx"),
                );
                State::Message(start)
            }
            (State::Message(start), fault) => {
                let fault = fault.map_or_else(not_hexadecimal, |byte| {
                    format!("{byte:02X} is not a data byte")
                });
                report.damage(
                    place,
                    format_args!("{fault}, so the SysEx that starts at {start} is damaged"),
                );
                State::Damaged
            }
            (State::Damaged, Ok(0xF7)) => State::Between,
            (State::Damaged, _) => State::Damaged,
            (State::Between, _) => State::Junk(place, 1),
            (State::Junk(start, count), _) => State::Junk(start, count + 1),
        };
    }
    close(state, report);
    Ok(events)
}

fn not_hexadecimal(word: &str) -> String {
    format!("`{word:.20}` is not hexadecimal")
}

/// Reports what was under way when a new message began or the file ended.
fn close(state: State, report: &mut Report<'_>) {
    match state {
        State::Between | State::Damaged => {}
        State::Junk(start @ Place::Line(_), _) => report.warn(start, "skipped text outside F0…F7"),
        State::Junk(start, 1) => report.warn(start, "skipped 1 byte outside F0…F7"),
        State::Junk(start, count) => {
            report.warn(start, format_args!("skipped {count} bytes outside F0…F7"))
        }
        State::Message(start) => report.damage(start, "the SysEx is cut short: it has no F7"),
    }
}
