//! What the events of one track of a Standard MIDI File mean, with their usual damage mended.

use std::ops::Range;

use vmidi::{Message, Parser, Short};

use super::smf_event::{Body, Cursor, ESCAPE, NO_STATUS, RawEvent, SYSEX, TEMPO};
use super::{Place, Report, check_count};

/// How often in one track stray bytes are looked for, since each search reads far ahead.
const MAX_SEARCHES: u32 = 8;
const DAMAGED_SYSEX: &str = "a SysEx is damaged, or has no F7";

pub(super) enum Item {
    Message(Box<[u8]>),
    /// Microseconds in a quarter note.
    Tempo(u32),
    End,
}

/// Appends the items of the track at `range`, each with its tick.
pub(super) fn read(
    bytes: &[u8],
    range: Range<usize>,
    items: &mut Vec<(u64, Item)>,
    report: &mut Report<'_>,
) -> crate::Result<()> {
    let mut track = Track {
        cursor: Cursor::new(&bytes[range.clone()]),
        tick: 0,
        searches: 0,
        parser: Parser::new(vec![0; range.len()]),
        items,
    };
    while !track.cursor.rest.is_empty() {
        let place = Place::Byte(range.end - track.cursor.rest.len());
        let dropped = track.parser.dropped();
        match track.read_event() {
            Outcome::Sound => {}
            Outcome::Mended(repair) => report.warn(place, repair),
            Outcome::Lost(cause) => report.damage(place, cause),
            Outcome::Unreadable(cause) => {
                let cause = format_args!("{cause}, so the rest of the track cannot be read");
                report.damage(place, cause);
                break;
            }
        }
        if track.cursor.rest.is_empty() {
            track.parser.reset();
        }
        if track.parser.dropped() > dropped {
            report.damage(place, DAMAGED_SYSEX);
        }
        check_count(report.path, track.items.len())?;
    }
    track.items.push((track.tick, Item::End));
    Ok(())
}

/// What became of one event.
enum Outcome {
    Sound,
    Mended(&'static str),
    Lost(&'static str),
    Unreadable(&'static str),
}

struct Track<'a> {
    cursor: Cursor<'a>,
    tick: u64,
    searches: u32,
    /// Joins a SysEx that is split over events.
    parser: Parser<Vec<u8>>,
    items: &'a mut Vec<(u64, Item)>,
}

impl Track<'_> {
    fn read_event(&mut self) -> Outcome {
        let start = self.cursor;
        let event = self.cursor.next_event();
        // A stray byte shifts all that follows, and so looks like one of these two faults.
        let is_doubtful = match &event {
            Ok(event) => event.has_high_value(),
            Err(cause) => *cause == NO_STATUS,
        };
        if is_doubtful && self.searches < MAX_SEARCHES {
            self.searches += 1;
            if let Some(cursor) = start.past_stray_bytes(event.is_ok().then_some(self.cursor)) {
                self.cursor = cursor;
                return Outcome::Mended("skipped stray bytes before an event");
            }
        }
        event.map_or_else(Outcome::Unreadable, |event| self.take_event(&event))
    }

    fn take_event(&mut self, event: &RawEvent<'_>) -> Outcome {
        self.tick += u64::from(event.wait);
        match event.body {
            Body::Short { status, data } => self.take_short(status, data),
            Body::SysEx { status, data } => self.take_sysex(status, data),
            Body::Meta {
                kind: TEMPO,
                data: &[high, middle, low],
            } => {
                let tempo = u32::from_be_bytes([0, high, middle, low]);
                self.items.push((self.tick, Item::Tempo(tempo)));
                Outcome::Sound
            }
            Body::Meta { .. } => Outcome::Sound,
            Body::End => match std::mem::take(&mut self.cursor.rest) {
                [0] => Outcome::Sound,
                [] => Outcome::Mended("the End of Track lacks its last byte"),
                _ => Outcome::Mended("skipped what comes after the End of Track"),
            },
        }
    }

    /// Programs that let a value overflow still give the event its usual length.
    fn take_short(&mut self, status: u8, data: &[u8]) -> Outcome {
        let mut bytes = [status, 0, 0];
        for (clipped, byte) in bytes[1..].iter_mut().zip(data) {
            *clipped = (*byte).min(0x7F);
        }
        if let Some(short) = Short::parse(&bytes) {
            self.items.push((self.tick, item(short.into())));
        }
        if data.is_ascii() {
            return Outcome::Sound;
        }
        Outcome::Mended("a value over 127 is read as 127")
    }

    fn take_sysex(&mut self, status: u8, data: &[u8]) -> Outcome {
        // Clock and Active Sensing get into a SysEx as it is recorded. Any other status byte is
        // damage, which a parser for cables would take for a message.
        let is_damage = |byte: &u8| !matches!(*byte, ..0x80 | SYSEX | ESCAPE | 0xF8 | 0xFE);
        let is_in_sysex = status == SYSEX || self.parser.is_mid_message();
        if is_in_sysex && data.iter().any(is_damage) {
            self.parser.reset();
            return Outcome::Lost("a SysEx has a byte over 127, and is left out");
        }
        // Some programs repeat the F0 within the event.
        if status == SYSEX && !data.starts_with(&[SYSEX]) {
            self.parser.push(status);
        }
        self.parser
            .feed(data, |message| self.items.push((self.tick, item(message))));
        Outcome::Sound
    }
}

fn item(message: Message<'_>) -> Item {
    Item::Message((*message.bytes()).into())
}
