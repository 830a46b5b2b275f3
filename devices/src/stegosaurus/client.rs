//! Programs a real controller. It trusts only what it reads back, since firmware 0.1.3 ignores
//! good writes, acknowledges bad ones, and reads and writes the current preset whatever was asked.

use std::time::{Duration, Instant};

use stomprack_link::Port;
use stomprack_sysex::stegosaurus::{CURRENT_PRESET, Message, Preset, SLOTS, next_id};

use super::Setup;
use super::setup::used;
use crate::{Error, Result};

/// A conversation with a controller.
#[derive(Debug)]
pub struct Client {
    port: Port,
    timeout: Duration,
    id: u16,
    /// What has come since the last request that was waited for, without real-time bytes.
    heard: Vec<u8>,
}

impl Client {
    /// `timeout` is for each reply.
    pub fn new(port: Port, timeout: Duration) -> Self {
        Self {
            port,
            timeout,
            id: 0,
            heard: Vec::new(),
        }
    }

    /// The preset with this number, from 0.
    pub fn pull(&mut self, number: u8) -> Result<Preset> {
        let what = format!("the request for preset {}", number + 1);
        match self.ask(Message::GetPreset { preset: number }, &what)? {
            Message::Preset { preset, content } if preset == number => Ok(content),
            _ => Err(self.fault(format_args!("gave the wrong reply to {what}"))),
        }
    }

    /// Makes the controller hold the presets of `setup`, and says how many had to be changed.
    /// `progress` is called after each. The controller ends on the preset that it started on.
    pub fn push(&mut self, setup: &Setup, mut progress: impl FnMut()) -> Result<usize> {
        let parameter = CURRENT_PRESET;
        let what = "the request for its current preset";
        let start = match self.ask(Message::GetParameter { parameter }, what)? {
            Message::Parameter { value, .. } => value,
            _ => return Err(self.fault(format_args!("gave the wrong reply to {what}"))),
        };
        let (mut changed, mut has_moved) = (0, false);
        let outcome = setup.presets.iter().try_for_each(|(&number, wanted)| {
            let (held, wanted) = (self.pull(number)?, &wanted.preset);
            if held.switches != wanted.switches || !used(&held).eq(used(wanted)) {
                has_moved = true;
                self.select(number)?;
                self.store(number, held, wanted)?;
                changed += 1;
            }
            progress();
            Ok(())
        });
        let restored = if has_moved {
            self.select(start)
        } else {
            Ok(())
        };
        outcome.and(restored).map(|()| changed)
    }

    fn select(&mut self, value: u8) -> Result<()> {
        let parameter = CURRENT_PRESET;
        let what = format!("the change to preset {}", u16::from(value) + 1);
        self.ask(Message::SetParameter { parameter, value }, &what)
            .map(drop)
    }

    /// Slot 0 goes last, as the one that a firmware is least likely to take.
    fn store(&mut self, preset: u8, mut held: Preset, wanted: &Preset) -> Result<()> {
        for slot in (1..=SLOTS as u8).chain([0]) {
            let Some(content) = wanted.slot(slot).filter(|it| held.slot(slot) != Some(*it)) else {
                continue;
            };
            // Replies come in order, so an acknowledgement that never comes costs no wait.
            let write = self.send(Message::WriteSlot {
                preset,
                slot,
                content,
            })?;
            held = self.pull(preset)?;
            if held.slot(slot) == Some(content) {
                continue;
            }
            let what = match slot {
                0 => format!("the latching of preset {}", preset + 1),
                _ => format!("slot {slot} of preset {}", preset + 1),
            };
            let cause = match Message::find_reply(&self.heard, write) {
                Some(Message::Refused { .. }) => format!("refused to write {what}"),
                Some(_) => format!("acknowledged {what}, but did not store it"),
                None => format!("ignored the write to {what}, as firmware 0.1.3 does"),
            };
            return Err(self.fault(format_args!("{cause}; all before it is stored")));
        }
        Ok(())
    }

    fn send(&mut self, request: Message) -> Result<u16> {
        let mut bytes = Vec::new();
        self.id = next_id(self.id);
        request.encode(self.id, &mut bytes);
        self.port.send_bytes(&bytes)?;
        Ok(self.id)
    }

    fn ask(&mut self, request: Message, what: &str) -> Result<Message> {
        self.heard.clear();
        let (id, start) = (self.send(request)?, Instant::now());
        loop {
            let left = self.timeout.saturating_sub(start.elapsed());
            let bytes = self.port.receive_bytes(left)?;
            self.heard
                .extend(bytes.into_iter().filter(|byte| *byte < 0xF8));
            let cause = match Message::find_reply(&self.heard, id) {
                Some(Message::Refused { .. }) => format!("refused {what}"),
                Some(reply) => return Ok(reply),
                None if left.is_zero() => format!("did not answer {what} in {:?}", self.timeout),
                None => continue,
            };
            return Err(self.fault(cause));
        }
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::on(&self.port, format_args!("the Stegosaurus {cause}"))
    }
}
