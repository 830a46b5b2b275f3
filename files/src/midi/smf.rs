//! Standard MIDI Files: their chunks and their clock.
//!
//! `midly` is not used because it ends a track silently at a fault, with no offset, and takes
//! running status after a meta event for one. Real files have that.

use std::ops::Range;

use super::smf_track::{self, Item};
use super::{Event, Place, Report, Time, check_count};
use crate::Result;

/// Microseconds in a quarter note, until a file says otherwise: 120 BPM.
pub(super) const DEFAULT_TEMPO: u32 = 500_000;
const CHUNK_HEADER: usize = 8;
const MAC_BINARY_HEADER: usize = 128;

/// Where a Standard MIDI File lies in `bytes`: alone, in a RIFF (RMID) or after a MacBinary header.
pub(super) fn find(bytes: &[u8]) -> Option<Range<usize>> {
    let range = if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID") {
        riff_data(bytes)?
    } else if bytes.first() == Some(&0) {
        MAC_BINARY_HEADER..bytes.len()
    } else {
        0..bytes.len()
    };
    bytes
        .get(range.clone())?
        .starts_with(b"MThd")
        .then_some(range)
}

fn riff_data(bytes: &[u8]) -> Option<Range<usize>> {
    let mut start = 12;
    loop {
        let (id, body) = chunk(bytes, start, u32::from_le_bytes)?;
        if &id == b"data" {
            return Some(body.start..body.end.min(bytes.len()));
        }
        start = body.end.checked_next_multiple_of(2)?;
    }
}

/// The id of the chunk at `start`, and where it claims that its body lies.
fn chunk(
    bytes: &[u8],
    start: usize,
    length: fn([u8; 4]) -> u32,
) -> Option<([u8; 4], Range<usize>)> {
    let (id, rest) = bytes.get(start..)?.split_first_chunk()?;
    let body = start + CHUNK_HEADER;
    Some((
        *id,
        body..body.saturating_add(length(*rest.first_chunk()?) as usize),
    ))
}

pub(super) fn read(
    bytes: &[u8],
    range: Range<usize>,
    report: &mut Report<'_>,
) -> Result<Vec<Event>> {
    let bytes = &bytes[..range.end];
    let header = chunk(bytes, range.start, u32::from_be_bytes).map_or(0..0, |(_, body)| body);
    let refuse = |cause: &str| report.error(Place::Byte(range.start), cause);
    let Some((&[format, track_count, division, ..], _)) =
        bytes.get(header.clone()).map(<[u8]>::as_chunks::<2>)
    else {
        return Err(refuse("the MIDI file's header is cut short"));
    };
    let format = u16::from_be_bytes(format);
    if format > 2 {
        return Err(refuse(&format!(
            "the MIDI file is in format {format}; only 0, 1 and 2 exist"
        )));
    }
    let mut clock =
        Clock::new(division).ok_or_else(|| refuse("the MIDI file's unit of time is impossible"))?;

    let (mut events, mut items) = (Vec::new(), Vec::new());
    for track in tracks(
        bytes,
        header.end,
        u16::from_be_bytes(track_count).into(),
        report,
    ) {
        smf_track::read(bytes, track, &mut items, report)?;
        // In format 2 the tracks are separate pieces, which play one after another.
        if format == 2 {
            clock.play(&mut items, &mut events);
            check_count(report.path, events.len())?;
        }
    }
    clock.play(&mut items, &mut events);
    Ok(events)
}

fn tracks(
    bytes: &[u8],
    mut start: usize,
    promised: usize,
    report: &mut Report<'_>,
) -> Vec<Range<usize>> {
    let mut tracks = Vec::new();
    while let Some((id, body)) = chunk(bytes, start, u32::from_be_bytes) {
        if &id == b"MTrk" {
            if body.end > bytes.len() {
                report.damage(Place::Byte(start), "the file ends before this track does");
            }
            tracks.push(body.start..body.end.min(bytes.len()));
        }
        start = body.end;
    }
    if tracks.len() < promised {
        let cause = format_args!("only {} of the {promised} tracks are there", tracks.len());
        report.damage(Place::Byte(start.min(bytes.len())), cause);
    }
    tracks
}

/// Turns ticks into time, without rounding.
struct Clock {
    now: Time,
    /// What a tick adds to the time's numerator, or `None` where the tempo decides that.
    fixed_step: Option<u32>,
}

impl Clock {
    fn new(division: [u8; 2]) -> Option<Self> {
        let ticks = u64::from(division[1]);
        let (fixed_step, denominator) = match division[0].cast_signed() {
            0.. => (None, u64::from(u16::from_be_bytes(division)) * 1_000_000),
            // SMPTE time gives frames a second, negated; 29 stands for 30,000/1,001.
            -29 => (Some(1001), 30_000 * ticks),
            frames => (Some(1), u64::from(frames.unsigned_abs()) * ticks),
        };
        (denominator > 0).then_some(Self {
            now: Time {
                numerator: 0,
                denominator,
            },
            fixed_step,
        })
    }

    /// Moves the messages of tracks that play together from `items` to `events`.
    fn play(&mut self, items: &mut Vec<(u64, Item)>, events: &mut Vec<Event>) {
        items.sort_by_key(|(tick, _)| *tick);
        let (mut previous, mut tempo) = (0, DEFAULT_TEMPO);
        for (tick, item) in items.drain(..) {
            self.now.numerator +=
                u128::from(tick - previous) * u128::from(self.fixed_step.unwrap_or(tempo));
            previous = tick;
            match item {
                Item::Message(bytes) => events.push(Event {
                    time: self.now,
                    bytes,
                }),
                Item::Tempo(microseconds) => tempo = microseconds,
                Item::End => {}
            }
        }
    }
}
