//! The programs in a file, whatever dumps they are in.

use std::path::{Path, PathBuf};

use stomprack_dsp::RATE;
use stomprack_files::midi::{self, Event, Format, Time};
use stomprack_files::{Error, Result, disk, text};
use stomprack_sysex::ms2000::{Data, Dump, Global, Message, PROGRAMS, Program};

use super::{Place, name_of, salvage};

/// A file with more damaged dumps is refused, rather than each one reported.
const MAX_DAMAGED: usize = 1_000;

/// What one dump holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    /// The global channel, from 0.
    pub channel: u8,
    /// None, the edit buffer, or a bank.
    pub programs: Vec<Program>,
    /// The global settings.
    pub global: Option<Global>,
}

impl Memory {
    /// As much as is whole in the data of a dump, which may be cut short.
    pub(super) fn of(channel: u8, dump: Dump, data: Data<'_>) -> Self {
        let bytes: Vec<u8> = data.bytes().collect();
        let whole = bytes.as_chunks().0.iter().take(dump.programs());
        let rest = bytes.get(dump.programs() * Program::LEN..);
        let global = rest.and_then(|rest| rest.first_chunk());
        Self {
            channel,
            programs: whole.copied().map(Program).collect(),
            global: global.filter(|_| dump.has_global()).copied().map(Global),
        }
    }

    /// The dump of `program` alone.
    pub fn single(channel: u8, program: Program) -> Self {
        Self {
            channel,
            programs: vec![program],
            global: None,
        }
    }

    /// The kind of dump that holds it.
    pub fn dump(&self) -> Dump {
        match (self.programs.len(), self.global) {
            (0, Some(_)) => Dump::Global,
            (_, Some(_)) => Dump::All,
            (1, None) => Dump::Current,
            (_, None) => Dump::Bank,
        }
    }

    /// Its SysEx. A bank that is not full is filled with `INIT Program`.
    pub fn to_event(&self, time: Time) -> Event {
        let (dump, mut programs) = (self.dump(), self.programs.clone());
        programs.resize(dump.programs(), Program::default());
        let mut memory: Vec<u8> = programs.iter().flat_map(|program| program.0).collect();
        memory.extend(self.global.iter().flat_map(|global| global.0));
        let mut bytes = Vec::new();
        Message::Dump(dump, Data::Plain(&memory)).encode(self.channel, &mut bytes);
        Event::new(time, vmidi::Message::SysEx(&bytes)).expect("the codec writes data bytes")
    }

    /// Writes a file of dumps, whole or not at all.
    pub fn save_all(path: &Path, dumps: &[Self]) -> Result<()> {
        let events: Vec<_> = dumps.iter().map(|it| it.to_event(Time::ZERO)).collect();
        midi::write(path, &events, RATE).map(drop)
    }
}

/// A file's dumps. Its programs are numbered straight through them.
#[derive(Clone, Debug)]
pub struct Collection {
    path: PathBuf,
    /// Each message in order, and what it holds if it is a dump.
    messages: Vec<(Event, Option<Box<Memory>>)>,
    /// The file's format, if writing the messages in it would lose nothing.
    lossless_in: Option<Format>,
    is_cut_short: bool,
    warnings: Vec<Error>,
}

impl Collection {
    /// Reads a .syx, .mid or .prg. A bank that is cut short gives its whole programs, and a warning.
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse(path, &disk::read(path, midi::MAX_BYTES)?)
    }

    /// As [`open`](Self::open), for bytes already in memory.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self> {
        let salvaged = salvage::cut_dumps(path, bytes, MAX_DAMAGED + 1);
        let (events, mut warnings, format) = match midi::parse(path, bytes) {
            Ok(file) => (file.events, file.warnings, Some(file.format)),
            Err(_) if !salvaged.is_empty() => Default::default(),
            Err(error) => return Err(error),
        };
        let mut messages = Vec::new();
        for event in events {
            let memory = match (
                Message::decode(event.bytes()),
                Dump::started_by(event.bytes()),
            ) {
                (Ok((channel, Message::Dump(dump, data))), _) => {
                    Some(Box::new(Memory::of(channel, dump, data)))
                }
                (Err(stomprack_sysex::Error::CutShort), Some(_)) => continue,
                (Err(damage), Some(_)) => {
                    warnings.push(Error::new(
                        path,
                        format_args!("a dump is skipped: {damage}"),
                    ));
                    None
                }
                _ => None,
            };
            messages.push((event, memory));
        }
        if salvaged.len() > MAX_DAMAGED {
            let cause = format_args!("is over the limit of {MAX_DAMAGED} damaged dumps");
            return Err(Error::new(path, cause));
        }
        let is_cut_short = !salvaged.is_empty();
        for (memory, loss) in salvaged {
            warnings.push(Error::new(path, loss));
            if !memory.programs.is_empty() {
                messages.push((memory.to_event(Time::ZERO), Some(Box::new(memory))));
            }
        }
        if messages.iter().all(|(_, memory)| memory.is_none()) {
            let empty = Error::new(path, "holds no MS2000 or microKORG dump");
            return Err(warnings.pop().filter(|_| is_cut_short).unwrap_or(empty));
        }
        let mut collection = Self {
            path: path.to_owned(),
            messages,
            lossless_in: format.filter(|_| warnings.is_empty()),
            is_cut_short,
            warnings,
        };
        collection.warn_of_odd_programs();
        Ok(collection)
    }

    fn warn_of_odd_programs(&mut self) {
        let odd = self.programs().filter(|(_, it)| !it.is_in_range());
        let odd: Vec<_> = odd.map(|(place, _)| place.to_string()).collect();
        let which = match &odd[..] {
            [] => return,
            [first, _, _, _, _, ..] => format!("{first} and {} more", odd.len() - 1),
            few => few.join(", "),
        };
        let cause = format_args!("values are out of range, a sign of damage, in {which}");
        self.warnings.push(Error::new(&self.path, cause));
    }

    /// What is missing or odd. Show these to the user.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Whether a dump lacks its end.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// The dumps, of which there is at least one.
    pub fn dumps(&self) -> impl Iterator<Item = &Memory> {
        self.messages.iter().flat_map(|it| it.1.as_deref())
    }

    /// The channel of the first dump.
    pub fn channel(&self) -> u8 {
        self.dumps().next().map_or(0, |memory| memory.channel)
    }

    /// Every program.
    pub fn programs(&self) -> impl Iterator<Item = (Place, &Program)> {
        (0..)
            .map(Place)
            .zip(self.dumps().flat_map(|it| &it.programs))
    }

    /// The global settings, if the file has any.
    pub fn global(&self) -> Option<Global> {
        self.dumps().find_map(|memory| memory.global)
    }

    /// The program with this place or name. With `None`, the file's only program.
    pub fn find(&self, typed: Option<&str>) -> Result<(Place, Program)> {
        let place = typed.and_then(|typed| typed.parse::<Place>().ok());
        let count = self.programs().count();
        // A name such as `909` is no place.
        let real_place = place.filter(|place| place.0 < count);
        let found = self
            .programs()
            .filter(|(at, program)| match (typed, real_place) {
                (_, Some(place)) => *at == place,
                (Some(typed), None) => text::same_name(typed, &name_of(program)),
                (None, None) => true,
            });
        let found: Vec<_> = found.collect();
        let cause = match (&found[..], typed, place) {
            (&[(place, program)], ..) => return Ok((place, *program)),
            _ if count == 0 => "holds global settings, and no program".into(),
            (_, None, _) => format!("holds {count} programs; choose one by its place or name"),
            ([], _, Some(place)) => format!("has no {place}; its last is {}", Place(count - 1)),
            ([], Some(typed), None) => {
                text::unknown("program", typed, self.programs().map(|it| name_of(it.1)))
            }
            ([first, second, ..], Some(typed), _) => {
                format!("`{typed}` is the name of both {} and {}", first.0, second.0)
            }
        };
        Err(Error::new(&self.path, cause))
    }

    /// Puts `program` at `place`, in the dump that holds that place.
    pub fn replace(&mut self, Place(mut index): Place, program: Program) {
        for (event, memory) in &mut self.messages {
            let Some(memory) = memory else { continue };
            match memory.programs.get_mut(index) {
                Some(room) => {
                    *room = program;
                    *event = memory.to_event(event.time);
                    return;
                }
                None => index -= memory.programs.len(),
            }
        }
    }

    /// Writes all the file's messages to `path`, or back to the file if that would lose nothing.
    /// The result is a warning if `path` cannot hold them all.
    pub fn save(&self, path: Option<&Path>) -> Result<Option<Error>> {
        let own_format = Format::for_output(&self.path).ok();
        if path.is_none() && (own_format.is_none() || own_format != self.lossless_in) {
            let cause = "cannot be rewritten as it is; name a new file with --out";
            return Err(Error::new(&self.path, cause));
        }
        let events: Vec<_> = self.messages.iter().map(|it| it.0.clone()).collect();
        midi::write(path.unwrap_or(&self.path), &events, RATE)
    }

    /// A bank with the programs of `sources` in order from `start`, over those of `base`.
    pub fn merge(base: Option<&Self>, start: Place, sources: &[Self]) -> Result<Memory> {
        let mut bank = Memory {
            channel: base.or(sources.first()).map_or(0, Self::channel),
            programs: vec![Program::default(); PROGRAMS],
            global: base.and_then(Self::global),
        };
        let mut copy = |source: &Self, start: usize| {
            let count = source.programs().count();
            let room = bank.programs.get_mut(start..).unwrap_or_default();
            if count == 0 || count > room.len() {
                let cause = format!("has {count} programs, and the bank room for {}", room.len());
                return Err(Error::new(&source.path, cause));
            }
            for (room, (_, program)) in room.iter_mut().zip(source.programs()) {
                *room = *program;
            }
            Ok(start + count)
        };
        base.map(|base| copy(base, 0)).transpose()?;
        sources.iter().try_fold(start.0, |at, it| copy(it, at))?;
        Ok(bank)
    }
}
