//! Standard MIDI Files: their header and their clock.
//!
//! `midly` is not used because it ends a track silently at a fault, with no offset, and takes
//! running status after a meta event for one. Real files have that.

use std::ops::Range;

use super::smf_chunks::{self, HEADER_BYTES};
use super::smf_track::{self, Item};
use super::{Event, Place, Report, Time, check_count};
use crate::Result;

/// Microseconds in a quarter note, until a file says otherwise: 120 BPM.
pub(super) const DEFAULT_TEMPO: u32 = 500_000;

/// The messages of the file that lies at `range`, and the time at which its last track ends.
pub(super) fn read(
    bytes: &[u8],
    range: Range<usize>,
    report: &mut Report<'_>,
) -> Result<(Vec<Event>, Time)> {
    let bytes = &bytes[..range.end];
    let refuse = |cause: &str| report.error(Place::Byte(range.start), cause);
    let header = bytes[range.start..].first_chunk::<HEADER_BYTES>();
    let Some((&[.., format, track_count, division], _)) = header.map(|all| all.as_chunks::<2>())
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

    let tracks = smf_chunks::tracks(bytes, range.start, report);
    let promised = u16::from_be_bytes(track_count);
    if tracks.len() < promised.into() {
        let cause = format_args!("only {} of the {promised} tracks are there", tracks.len());
        report.damage(Place::Byte(bytes.len()), cause);
    }
    let (mut events, mut items) = (Vec::new(), Vec::new());
    for track in tracks {
        smf_track::read(bytes, track, &mut items, report)?;
        // In format 2 the tracks are separate pieces, which play one after another.
        if format == 2 {
            clock.play(&mut items, &mut events);
            check_count(report.path, events.len())?;
        }
    }
    clock.play(&mut items, &mut events);
    Ok((events, clock.now))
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
