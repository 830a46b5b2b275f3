//! Moves dumps to and from a real synth.

use std::thread;
use std::time::{Duration, Instant};

use stomprack_files::midi::Time;
use stomprack_link::{Pace, Port};
use stomprack_sysex::ms2000::{self, Dump, Message};
use stomprack_sysex::universal::{self, ALL_DEVICES};

use super::{Memory, Place};
use crate::{Error, Result};

/// The synth gets this long to settle after it has taken a message.
const REST: Duration = Duration::from_millis(400);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
const ADVICE: &str = "check both cables, its global channel, and that its MIDI filter has SysEx on";

/// A conversation with a synth.
#[derive(Debug)]
pub struct Client {
    port: Port,
    timeout: Duration,
    channel: u8,
    ready_at: Instant,
}

impl Client {
    /// Without a `channel`, from 0, it asks the synth for it, and takes the first if no answer comes.
    pub fn new(mut port: Port, channel: Option<u8>, timeout: Duration) -> Result<Self> {
        let channel = match channel {
            Some(channel) => channel,
            None => ask_channel(&mut port, timeout)?.unwrap_or(0),
        };
        Ok(Self {
            port,
            timeout,
            channel,
            ready_at: Instant::now(),
        })
    }

    /// Fetches a dump. `progress` hears how many bytes have come. The time-out counts from the last.
    pub fn pull(&mut self, dump: Dump, mut progress: impl FnMut(usize)) -> Result<Memory> {
        self.send(Message::Request(dump))?;
        let (mut sysex, mut most, mut last_heard) = (Vec::new(), 0, Instant::now());
        let is_ours = |sysex: &[u8]| Dump::started_by(sysex).is_some_and(|it| it.1 == dump);
        loop {
            let left = self.timeout.saturating_sub(last_heard.elapsed());
            // The synth's clock and active sensing go on in the middle of a dump.
            for byte in self.port.receive_bytes(left)? {
                match byte {
                    0xF8.. => continue,
                    0xF7 | ..0x80 if sysex.is_empty() => continue,
                    0xF7 | ..0x80 => sysex.push(byte),
                    0xF0 => sysex = vec![byte],
                    _ => sysex.clear(),
                }
                if is_ours(&sysex) && (most + 1..=dump.message_len()).contains(&sysex.len()) {
                    (most, last_heard) = (sysex.len(), Instant::now());
                }
                if byte != 0xF7 {
                    continue;
                }
                match Message::decode(&sysex) {
                    Ok((channel, Message::Dump(kind, data))) if kind == dump => {
                        return Ok(Memory::of(channel, dump, data));
                    }
                    Ok((_, Message::LoadFailed | Message::BadFormat)) => {
                        return Err(self.fault("refused to send the dump"));
                    }
                    Err(damage) if is_ours(&sysex) => {
                        return Err(self.fault(format_args!("sent a damaged dump: {damage}")));
                    }
                    _ => sysex.clear(),
                }
            }
            progress(most);
            if left.is_zero() && last_heard.elapsed() >= self.timeout {
                let all = dump.message_len();
                return Err(match most {
                    0 => self.silence("the request"),
                    _ => self.fault(format_args!("stopped after {most} of {all} bytes")),
                });
            }
        }
    }

    /// Sends a dump, and waits until it is taken. `progress` hears how many bytes a MIDI cable
    /// would have carried so far, since drivers do not tell.
    pub fn push(&mut self, memory: &Memory, progress: impl FnMut(usize)) -> Result<()> {
        let mut memory = memory.clone();
        memory.channel = self.channel;
        let event = memory.to_event(Time::ZERO);
        self.command(event.bytes(), Message::LoadDone, "the dump", progress)
    }

    /// Stores the edit buffer at `place`.
    pub fn store(&mut self, place: Place) -> Result<()> {
        let program = u8::try_from(place.0).ok().filter(u8::is_ascii);
        let program = program.ok_or_else(|| self.fault(format_args!("has no place {place}")))?;
        let mut bytes = Vec::new();
        Message::WriteRequest { program }.encode(self.channel, &mut bytes);
        let what = format!("the write to {place}");
        self.command(&bytes, Message::WriteDone, &what, |_| {})
    }

    fn send(&mut self, message: Message<'_>) -> Result<()> {
        let mut bytes = Vec::new();
        message.encode(self.channel, &mut bytes);
        Ok(self.port.send_bytes(&bytes)?)
    }

    fn command(
        &mut self,
        bytes: &[u8],
        done: Message<'static>,
        what: &str,
        mut progress: impl FnMut(usize),
    ) -> Result<()> {
        thread::sleep(self.ready_at.saturating_duration_since(Instant::now()));
        let (start, on_line) = (Instant::now(), Pace::DIN.time_for(bytes.len()));
        self.port.send_bytes(bytes)?;
        let deadline = Instant::now() + on_line + self.timeout;
        // Any channel will do, since new global settings may have changed it.
        let verdict = |reply: vmidi::Message<'_>| match Message::decode(&reply.bytes()).ok()?.1 {
            reply if reply == done => Some(Ok(())),
            Message::LoadFailed | Message::WriteFailed => Some(Err("is its memory protected?")),
            Message::BadFormat => Some(Err("it arrived damaged")),
            _ => None,
        };
        loop {
            let is_last_chance = Instant::now() >= deadline;
            match self.port.wait_for(PROGRESS_INTERVAL, verdict)? {
                Some(outcome) => {
                    self.ready_at = Instant::now() + REST;
                    return outcome.map_err(|why| self.fault(format!("refused {what}; {why}")));
                }
                None if is_last_chance => return Err(self.silence(what)),
                None => {
                    let share = start.elapsed().div_duration_f64(on_line).min(1.0);
                    progress((share * bytes.len() as f64) as usize);
                }
            }
        }
    }

    fn silence(&self, what: &str) -> Error {
        let (channel, timeout) = (self.channel + 1, self.timeout);
        self.fault(format_args!(
            "did not answer {what} on channel {channel} in {timeout:?}; {ADVICE}"
        ))
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::on(&self.port, format_args!("the synth {cause}"))
    }
}

fn ask_channel(port: &mut Port, timeout: Duration) -> Result<Option<u8>> {
    let mut bytes = Vec::new();
    universal::Message::DeviceInquiry.encode(ALL_DEVICES, &mut bytes);
    port.send_bytes(&bytes)?;
    Ok(port.wait_for(timeout, |message| {
        let (id, reply) = universal::decode(&message.bytes()).ok()?;
        ms2000::model(&reply).map(|_| id & 0x0F)
    })?)
}
