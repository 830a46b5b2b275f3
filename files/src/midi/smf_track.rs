//! The events of one track of a Standard MIDI File.

use std::ops::Range;

use vmidi::{Message, Parser, Short};

use super::{Place, Report, check_count};

pub(super) const META: u8 = 0xFF;
pub(super) const TEMPO: u8 = 0x51;
pub(super) const END_OF_TRACK: u8 = 0x2F;
/// Starts an event of any bytes: the rest of a SysEx, or a system message.
pub(super) const ESCAPE: u8 = 0xF7;

const CUT_SHORT: &str = "an event is cut short";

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
        rest: &bytes[range.clone()],
        tick: 0,
        running_status: None,
        parser: Parser::new(vec![0; range.len()]),
        items,
        repair: None,
    };
    while !track.rest.is_empty() {
        let (place, dropped) = (
            Place::Byte(range.end - track.rest.len()),
            track.parser.dropped(),
        );
        if let Err(cause) = track.read_event() {
            report.damage(
                place,
                format_args!("{cause}, so the rest of the track cannot be read"),
            );
            break;
        }
        if let Some(repair) = track.repair.take() {
            report.warn(place, repair);
        }
        if track.rest.is_empty() {
            track.parser.reset();
        }
        if track.parser.dropped() > dropped {
            report.damage(place, "a SysEx is damaged, or has no F7");
        }
        check_count(report.path, track.items.len())?;
    }
    track.items.push((track.tick, Item::End));
    Ok(())
}

struct Track<'a> {
    rest: &'a [u8],
    tick: u64,
    /// The specification ends it at a SysEx or meta event, but real files carry on with it.
    running_status: Option<u8>,
    /// Joins a SysEx that is split over events.
    parser: Parser<Vec<u8>>,
    items: &'a mut Vec<(u64, Item)>,
    /// What had to be mended in the last event.
    repair: Option<&'static str>,
}

impl<'a> Track<'a> {
    fn read_event(&mut self) -> Result<(), &'static str> {
        self.tick += u64::from(self.number()?);
        let status = match (self.rest.first(), self.running_status) {
            (Some(..0x80), Some(status)) => status,
            (Some(..0x80), None) => self.skip_to_status()?,
            _ => self.take(1)?[0],
        };
        match status {
            META => self.read_meta(),
            0xF0 | ESCAPE => self.read_sysex(status),
            _ => self.read_short(status),
        }
    }

    fn skip_to_status(&mut self) -> Result<u8, &'static str> {
        let stray = self.rest.iter().position(|byte| *byte >= 0x80);
        self.take(stray.ok_or("an event has no status")?)?;
        self.repair = Some("skipped stray bytes before an event");
        Ok(self.take(1)?[0])
    }

    fn read_meta(&mut self) -> Result<(), &'static str> {
        let kind = self.take(1)?[0];
        if kind == END_OF_TRACK {
            self.read_end();
            return Ok(());
        }
        if let (TEMPO, &[high, middle, low]) = (kind, self.counted()?) {
            let tempo = u32::from_be_bytes([0, high, middle, low]);
            self.items.push((self.tick, Item::Tempo(tempo)));
        }
        Ok(())
    }

    fn read_end(&mut self) {
        match self.rest {
            [0] => {}
            [] => self.repair = Some("the End of Track lacks its last byte"),
            _ => self.repair = Some("skipped what comes after the End of Track"),
        }
        self.rest = &[];
    }

    fn read_sysex(&mut self, status: u8) -> Result<(), &'static str> {
        let data = self.counted()?;
        // Some programs repeat the F0 within the event.
        if status == 0xF0 && !data.starts_with(&[0xF0]) {
            self.parser.push(status);
        }
        self.parser
            .feed(data, |message| self.items.push((self.tick, item(message))));
        Ok(())
    }

    fn read_short(&mut self, status: u8) -> Result<(), &'static str> {
        let data = self.take(Short::length(status).unwrap_or(1) - 1)?;
        // Programs that let a value overflow still give the event its usual length.
        let mut bytes = [status, 0, 0];
        for (clipped, byte) in bytes[1..].iter_mut().zip(data) {
            *clipped = (*byte).min(0x7F);
        }
        if !data.is_ascii() {
            self.repair = Some("a value over 127 is read as 127");
        }
        let short = Short::parse(&bytes).ok_or("an event is of no known kind")?;
        if short.channel().is_some() {
            self.running_status = Some(status);
        }
        self.items.push((self.tick, item(short.into())));
        Ok(())
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], &'static str> {
        self.rest.split_off(..count).ok_or(CUT_SHORT)
    }

    fn counted(&mut self) -> Result<&'a [u8], &'static str> {
        let count = self.number()?;
        self.take(count as usize)
    }

    /// A variable-length quantity: 7 bits a byte, most significant first.
    fn number(&mut self) -> Result<u32, &'static str> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.take(1)?[0];
            number = number << 7 | u32::from(byte & 0x7F);
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err("a number is longer than four bytes")
    }
}

fn item(message: Message<'_>) -> Item {
    Item::Message((*message.bytes()).into())
}
