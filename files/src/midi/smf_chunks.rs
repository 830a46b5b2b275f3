//! Finds a Standard MIDI File and its tracks, forgiving wrong lengths and stray bytes.

use std::ops::Range;

use super::smf_event::{END_OF_TRACK, META};
use super::{Place, Report};

const CHUNK_HEADER: usize = 8;
/// The header chunk, with the one length that it has ever had.
const HEADER_START: &[u8] = b"MThd\0\0\0\x06";
pub(super) const HEADER_BYTES: usize = CHUNK_HEADER + 6;
const TRACK: &[u8] = b"MTrk";
const TRACK_END: &[u8] = &[META, END_OF_TRACK, 0];
const MAC_BINARY_HEADER: usize = 128;
/// How far into a file its header is looked for.
const MAX_LEAD: usize = 4_096;

/// Where a Standard MIDI File lies in `bytes`: alone, in a RIFF (RMID), after a MacBinary header
/// or after stray bytes.
pub(super) fn find(bytes: &[u8], report: &mut Report<'_>) -> Option<Range<usize>> {
    let wrapped = if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID") {
        riff_data(bytes)?
    } else if bytes.first() == Some(&0) {
        mac_binary_data(bytes)
    } else {
        0..bytes.len()
    };
    let data = bytes.get(wrapped.clone()).unwrap_or_default();
    if data.starts_with(b"MThd") {
        return Some(wrapped);
    }
    let start = position(&bytes[..bytes.len().min(MAX_LEAD)], HEADER_START)?;
    report_stray(0..start, report);
    Some(start..bytes.len())
}

fn riff_data(bytes: &[u8]) -> Option<Range<usize>> {
    let mut start = 12;
    loop {
        let body = body_at(bytes, start, u32::from_le_bytes)?;
        if bytes[start..].starts_with(b"data") {
            return Some(body.start..body.end.min(bytes.len()));
        }
        start = body.end.checked_next_multiple_of(2)?;
    }
}

/// The data fork, whose length is at byte 83. Padding and a resource fork may follow it.
fn mac_binary_data(bytes: &[u8]) -> Range<usize> {
    let field = bytes.get(83..).and_then(<[u8]>::first_chunk);
    let length = field.map_or(0, |field| u32::from_be_bytes(*field) as usize);
    match MAC_BINARY_HEADER.saturating_add(length) {
        end if length > 0 && end <= bytes.len() => MAC_BINARY_HEADER..end,
        _ => MAC_BINARY_HEADER..bytes.len(),
    }
}

/// Where the chunk at `start` claims that its body lies.
fn body_at(bytes: &[u8], start: usize, length: fn([u8; 4]) -> u32) -> Option<Range<usize>> {
    let header: &[u8; CHUNK_HEADER] = bytes.get(start..)?.first_chunk()?;
    let length = length(*header.last_chunk()?) as usize;
    let body = start + CHUNK_HEADER;
    Some(body..body.saturating_add(length))
}

/// The events of each track, in the file whose header is at `header`.
pub(super) fn tracks(bytes: &[u8], header: usize, report: &mut Report<'_>) -> Vec<Range<usize>> {
    let mut tracks = Vec::new();
    let mut start = header + HEADER_BYTES;
    // The specification lets the header grow.
    match body_at(bytes, header, u32::from_be_bytes) {
        Some(body) if body.end == start => {}
        Some(body) if body.end > start && !bytes[start..].starts_with(TRACK) => {
            start = body.end.min(next_track(bytes, start));
        }
        _ => report.warn(Place::Byte(header), "the header's length is wrong"),
    }
    while start < bytes.len() {
        let body = body_at(bytes, start, u32::from_be_bytes);
        if let Some(claimed) = body.filter(|_| bytes[start..].starts_with(TRACK)) {
            let events = track_events(bytes, claimed, report);
            start = events.end;
            tracks.push(events);
        } else if let Some(end) = other_chunk_end(bytes, start) {
            start = end;
        } else {
            let next = next_track(bytes, start + 1);
            report_stray(start..next, report);
            start = next;
        }
    }
    tracks
}

/// Where a track's events really lie. Its End of Track is better evidence than its length.
fn track_events(bytes: &[u8], claimed: Range<usize>, report: &mut Report<'_>) -> Range<usize> {
    let Range { start, end } = claimed;
    let place = Place::Byte(start - CHUNK_HEADER);
    let limit = track_limit(bytes, claimed.clone());
    let is_followed_well = end == limit || other_chunk_end(bytes, end).is_some();
    if end <= limit && (bytes[claimed.clone()].ends_with(TRACK_END) || is_followed_well) {
        return claimed;
    }
    let mut endings = bytes[start..limit].windows(TRACK_END.len());
    if let Some(last) = endings.rposition(|ending| ending == TRACK_END) {
        report.warn(place, "this track's length is wrong; it is read to its end");
        return start..start + last + TRACK_END.len();
    }
    if end > bytes.len() && limit == bytes.len() {
        report.damage(place, "the file ends before this track does");
    } else if end > limit {
        report.damage(place, "the next track starts before this one ends");
    }
    start..end.min(limit)
}

/// The start of the track after this one, or else the end of the file.
fn track_limit(bytes: &[u8], claimed: Range<usize>) -> usize {
    let mut limit = next_track(bytes, claimed.start);
    // A text or a SysEx may spell `MTrk`. That is no track, if this one ends where it says.
    let ends_as_claimed = bytes
        .get(claimed.clone())
        .is_some_and(|events| events.ends_with(TRACK_END));
    while ends_as_claimed && limit < claimed.end && !bytes[..limit].ends_with(TRACK_END) {
        limit = next_track(bytes, limit + 1);
    }
    limit
}

/// The end of the chunk at `start`, if one of another kind than a track is plainly there.
fn other_chunk_end(bytes: &[u8], start: usize) -> Option<usize> {
    let body = body_at(bytes, start, u32::from_be_bytes)?;
    let is_named = |at: usize| {
        let name = bytes.get(at..).and_then(<[u8]>::first_chunk::<4>);
        name.is_some_and(|name| name.iter().all(|letter| matches!(letter, b' '..=b'~')))
    };
    let ends_well = body.end == bytes.len() || is_named(body.end);
    let is_track = bytes[start..].starts_with(TRACK);
    (is_named(start) && !is_track && ends_well).then_some(body.end)
}

fn next_track(bytes: &[u8], from: usize) -> usize {
    position(&bytes[from..], TRACK).map_or(bytes.len(), |offset| from + offset)
}

fn position(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|part| part == wanted)
}

fn report_stray(range: Range<usize>, report: &mut Report<'_>) {
    let place = Place::Byte(range.start);
    match range.len() {
        1 => report.warn(place, "skipped 1 byte outside the tracks"),
        count => report.warn(
            place,
            format_args!("skipped {count} bytes outside the tracks"),
        ),
    }
}
