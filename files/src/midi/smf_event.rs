//! Where each event of a track starts and ends.

use vmidi::Short;

pub(super) const META: u8 = 0xFF;
pub(super) const TEMPO: u8 = 0x51;
pub(super) const END_OF_TRACK: u8 = 0x2F;
pub(super) const SYSEX: u8 = 0xF0;
/// Starts an event of any bytes: the rest of a SysEx, or a system message.
pub(super) const ESCAPE: u8 = 0xF7;

pub(super) const NO_STATUS: &str = "an event has no status";
const CUT_SHORT: &str = "an event is cut short";
/// The most stray bytes in a row that are looked past.
const MAX_STRAY: usize = 16;
/// How many bytes are read on trial, to choose between two readings.
const TRIAL_BYTES: usize = 16 << 10;

/// An event as the file has it.
pub(super) struct RawEvent<'a> {
    /// Ticks since the one before.
    pub wait: u32,
    pub body: Body<'a>,
}

pub(super) enum Body<'a> {
    Short { status: u8, data: &'a [u8] },
    SysEx { status: u8, data: &'a [u8] },
    Meta { kind: u8, data: &'a [u8] },
    End,
}

impl RawEvent<'_> {
    /// Whether it has a status byte where a value should be.
    pub fn has_high_value(&self) -> bool {
        matches!(self.body, Body::Short { data, .. } if !data.is_ascii())
    }
}

/// A place between two events.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub rest: &'a [u8],
    /// The specification ends it at a SysEx or meta event, but real files carry on with it.
    running_status: Option<u8>,
}

impl<'a> Cursor<'a> {
    pub fn new(track: &'a [u8]) -> Self {
        Self {
            rest: track,
            running_status: None,
        }
    }

    /// The End of Track's length, which should be the track's last byte, is left unread.
    pub fn next_event(&mut self) -> Result<RawEvent<'a>, &'static str> {
        let wait = self.number()?;
        let status = match self.rest.first() {
            Some(..0x80) => self.running_status.ok_or(NO_STATUS)?,
            _ => self.take(1)?[0],
        };
        let body = match status {
            META => match self.take(1)?[0] {
                END_OF_TRACK => Body::End,
                kind => Body::Meta {
                    kind,
                    data: self.counted()?,
                },
            },
            SYSEX | ESCAPE => Body::SysEx {
                status,
                data: self.counted()?,
            },
            _ => Body::Short {
                status,
                data: self.take(Short::length(status).unwrap_or(1) - 1)?,
            },
        };
        if status < SYSEX {
            self.running_status = Some(status);
        }
        Ok(RawEvent { wait, body })
    }

    /// The place after some stray bytes, if more of the track makes sense from there than from
    /// `rival`, which is the place after a doubtful event here.
    pub fn past_stray_bytes(self, rival: Option<Self>) -> Option<Self> {
        let trial_end = self.rest.len().saturating_sub(TRIAL_BYTES);
        let mut least_unread = rival.map_or(usize::MAX, |rival| rival.unread_on_trial(trial_end));
        let mut best = None;
        for stray in 1..self.rest.len().min(MAX_STRAY + 1) {
            let rest = &self.rest[stray..];
            let unread = Self { rest, ..self }.unread_on_trial(trial_end);
            if unread < least_unread.min(rest.len()) {
                least_unread = unread;
                best = Some(Self { rest, ..self });
            }
        }
        best
    }

    /// How many bytes are left after the sound events from here, but no fewer than `trial_end`.
    fn unread_on_trial(mut self, trial_end: usize) -> usize {
        while self.rest.len() > trial_end {
            let unread = self.rest.len();
            match self.next_event() {
                Ok(RawEvent {
                    body: Body::End, ..
                }) if self.rest.len() <= 1 => break,
                Ok(event) if !event.has_high_value() => {}
                _ => return unread,
            }
        }
        trial_end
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
