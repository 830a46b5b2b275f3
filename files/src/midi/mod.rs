//! Files of MIDI messages: SysEx dumps, as binary or hex text, and Standard MIDI Files.

pub mod cable;
pub(crate) mod hex;
mod smf;
mod smf_chunks;
mod smf_event;
mod smf_track;
mod smf_write;
mod syx;
#[cfg(test)]
mod tests;
mod time;

use std::fmt;
use std::path::Path;

use vmidi::Message;

pub use time::Time;

use crate::{Error, Result, disk};

/// The extensions that files of messages have. A file is told by its content all the same.
pub const EXTENSIONS: &[&str] = &["mid", "midi", "smf", "syx", "sysex", "hex"];
/// The longest file that is read.
pub const MAX_BYTES: u64 = 32 << 20;
/// The most messages that are read from one file.
pub const MAX_MESSAGES: usize = 4_000_000;
const MAX_WARNINGS: usize = 20;

/// A whole, well-formed message and its time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    /// From the start of the file. Everything in a SysEx dump is at zero.
    pub time: Time,
    bytes: Box<[u8]>,
}

impl Event {
    /// `message` at `time`, or `None` if it is a malformed SysEx.
    pub fn new(time: Time, message: Message<'_>) -> Option<Self> {
        message.is_well_formed().then(|| Self {
            time,
            bytes: (*message.bytes()).into(),
        })
    }

    /// The message.
    pub fn message(&self) -> Message<'_> {
        vmidi::Short::parse(&self.bytes).map_or(Message::SysEx(&self.bytes), Message::Short)
    }

    /// The message's bytes, with F0 and F7 if it is a SysEx.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

/// How a file holds its messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SysEx messages, one after another.
    Binary,
    /// The same, written in hexadecimal.
    HexText,
    /// A Standard MIDI File. Only this format has times, and messages other than SysEx.
    Standard,
}

impl Format {
    /// The format that [`write`] would use for `path`. Ask before long work, to fail early.
    pub fn for_output(path: &Path) -> Result<Self> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        match extension.as_str() {
            "syx" | "sysex" | "" => Ok(Self::Binary),
            "hex" | "txt" => Ok(Self::HexText),
            "mid" | "midi" | "smf" | "prg" => Ok(Self::Standard),
            _ => Err(disk::unwritable(
                path,
                "a file of messages must end in .syx, .mid or .hex",
            )),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Binary => "SysEx",
            Self::HexText => "SysEx as hex text",
            Self::Standard => "Standard MIDI File",
        })
    }
}

/// What a file of messages held.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MidiFile {
    /// What the file turned out to be.
    pub format: Format,
    /// The messages, in order of time.
    pub events: Vec<Event>,
    /// To the last End of Track, which may come after a rest. Zero for a SysEx dump.
    pub length: Time,
    /// What was skipped, and where. Show these to the user.
    pub warnings: Vec<Error>,
    /// Whether a message was lost, and not just bytes between messages.
    pub is_damaged: bool,
}

/// Reads a file of messages. Its content decides the format, whatever its name.
///
/// Damage is skipped with a warning. It is an error only if no message is left.
pub fn read(path: &Path) -> Result<MidiFile> {
    parse(path, &disk::read(path, MAX_BYTES)?)
}

/// As [`read`], for bytes already in memory. `path` is for the errors and warnings.
pub fn parse(path: &Path, bytes: &[u8]) -> Result<MidiFile> {
    let mut report = Report {
        path,
        warnings: Vec::new(),
        count: 0,
        first_damage: None,
    };
    let (format, events, length) = match smf_chunks::find(bytes, &mut report) {
        Some(range) => {
            let (events, length) = smf::read(bytes, range, &mut report)?;
            (Format::Standard, events, length)
        }
        None => {
            let (format, events) = syx::read(bytes, &mut report)?;
            (format, events, Time::ZERO)
        }
    };
    let Report {
        mut warnings,
        count,
        first_damage,
        ..
    } = report;
    match first_damage {
        Some(damage) if events.is_empty() => return Err(damage),
        None if events.is_empty() && count > 0 && format != Format::Standard => {
            return Err(Error::new(path, "holds no SysEx, and is not a MIDI file"));
        }
        _ if count > MAX_WARNINGS => {
            warnings.push(Error::new(
                path,
                format_args!("has {} more faults", count - MAX_WARNINGS),
            ));
        }
        _ => {}
    }
    Ok(MidiFile {
        format,
        events,
        length,
        warnings,
        is_damaged: first_damage.is_some(),
    })
}

/// Writes `events` in the format that the extension names, whole or not at all.
///
/// In a MIDI file, a tick is one frame at `rate`. The other formats hold only SysEx, and the result
/// is a warning if anything had to be left out.
pub fn write(path: &Path, events: &[Event], rate: u32) -> Result<Option<Error>> {
    let format = Format::for_output(path)?;
    let is_sysex = |event: &&Event| matches!(event.message(), Message::SysEx(_));
    let dumps = events.iter().filter(is_sysex).map(Event::bytes);
    let left_out = events.len() - dumps.clone().count();
    let bytes = match format {
        Format::Binary => dumps.flatten().copied().collect(),
        Format::HexText => dumps
            .map(|dump| hex::spell(dump) + "\n")
            .collect::<String>()
            .into_bytes(),
        Format::Standard => {
            smf_write::encode(events, rate).map_err(|cause| disk::unwritable(path, cause))?
        }
    };
    disk::write(path, &bytes)?;
    Ok((left_out > 0 && format != Format::Standard).then(|| {
        let cause = format_args!(
            "holds only SysEx, so it lacks {left_out} of the messages; a .mid file would keep all"
        );
        Error::new(path, cause)
    }))
}

/// As [`write()`], for whole SysEx messages, which have no times.
pub fn write_sysex(path: &Path, messages: &[Vec<u8>]) -> Result<()> {
    let event = |bytes: &Vec<u8>| Event::new(Time::ZERO, Message::SysEx(bytes));
    let events: Vec<_> = messages.iter().filter_map(event).collect();
    write(path, &events, stomprack_dsp::RATE).map(drop)
}

/// A place in a file. Bytes count from 0 and lines from 1.
#[derive(Clone, Copy, Debug)]
enum Place {
    Byte(usize),
    Line(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Byte(offset) => write!(out, "byte {offset}"),
            Self::Line(number) => write!(out, "line {number}"),
        }
    }
}

/// Collects the faults of one file.
struct Report<'a> {
    path: &'a Path,
    warnings: Vec<Error>,
    count: usize,
    first_damage: Option<Error>,
}

impl Report<'_> {
    fn error(&self, place: Place, cause: impl fmt::Display) -> Error {
        Error::new(self.path, cause).at(place)
    }

    fn warn(&mut self, place: Place, cause: impl fmt::Display) {
        self.count += 1;
        if self.count <= MAX_WARNINGS {
            self.warnings.push(self.error(place, cause));
        }
    }

    /// Warns that a message was lost.
    fn damage(&mut self, place: Place, cause: impl fmt::Display) {
        if self.first_damage.is_none() {
            self.first_damage = Some(self.error(place, &cause));
        }
        self.warn(place, cause);
    }
}

/// Refuses a file that has more than [`MAX_MESSAGES`].
pub(crate) fn check_count(path: &Path, count: usize) -> Result<()> {
    if count > MAX_MESSAGES {
        return Err(Error::new(
            path,
            format_args!("is over the limit of {MAX_MESSAGES} messages"),
        ));
    }
    Ok(())
}
