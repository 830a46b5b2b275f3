//! A client for a pedal on a MIDI port, with Stomprack's firmware or the stock one.

mod asset;
mod backup;
mod patches;
mod stock;
mod uploads;

use std::fmt::{self, Display};
use std::time::Duration;

pub use asset::Asset;
pub use backup::Backup;
use stomprack_files::text::printable;
use stomprack_link::{Pace, Port};
use stomprack_pedal::{Message, is_stomprack};
use stomprack_sysex::pedal::{self as wire, Code, Levels, MAX_MESSAGE_BYTES, Reason, Sender};
use stomprack_sysex::universal::{self, ALL_DEVICES};
pub use uploads::{Progress, Uploaded};

use crate::{Error, Result};

/// What a pedal runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Firmware {
    /// Stomprack, of this version.
    Stomprack([u8; 3]),
    /// The firmware that the protocol comes from. It has one patch, and stores nothing.
    Stock,
}

impl Display for Firmware {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stomprack([major, minor, patch]) => {
                write!(out, "Stomprack {major}.{minor}.{patch}")
            }
            Self::Stock => out.write_str("stock"),
        }
    }
}

/// A conversation with a pedal. Each request waits for its answer, so none is lost on any cable.
#[derive(Debug)]
pub struct Client {
    port: Port,
    timeout: Duration,
    firmware: Firmware,
    warnings: Vec<String>,
}

/// The pedal did not carry out a request.
struct Refusal(Reason, String);

impl Client {
    /// Finds out which firmware is on `port`. `timeout` is for each reply.
    pub fn connect(mut port: Port, timeout: Duration) -> Result<Self> {
        port.set_pace(Pace::STOCK_PEDAL);
        let mut client = Self {
            port,
            timeout,
            firmware: Firmware::Stock,
            warnings: Vec::new(),
        };
        // The first dump may be news that was on its way already.
        client.inquire()?;
        if client.firmware == Firmware::Stock {
            client.inquire()?;
        }
        if client.firmware != Firmware::Stock {
            client.port.set_pace(Pace::NONE);
        }
        Ok(client)
    }

    /// Only Stomprack answers a Device Inquiry. Both answer the request after it, which saves
    /// waiting for an answer that is not going to come.
    fn inquire(&mut self) -> Result<()> {
        let mut inquiry = Vec::new();
        universal::Message::DeviceInquiry.encode(ALL_DEVICES, &mut inquiry);
        self.port.send_bytes(&inquiry)?;
        self.send(&Message::RequestPatch)?;
        let dump = self.port.wait_for(self.timeout, |message| {
            let bytes = message.bytes();
            if let Ok((_, reply)) = universal::decode(&bytes)
                && let universal::Message::DeviceIdentity { version, .. } = reply
                && is_stomprack(&reply)
            {
                self.firmware = Firmware::Stomprack([version[0], version[1], version[2]]);
            }
            (wire::header(&bytes) == Ok((Sender::DEVICE, Code::PATCH_DUMP))).then_some(())
        })?;
        dump.ok_or_else(|| {
            let seconds = self.timeout.as_secs_f32();
            let advice = "check its power, and the cables both to it and from it";
            self.fault(format_args!(
                "no pedal answered within {seconds} s; {advice}"
            ))
        })
    }

    /// What the pedal runs.
    pub fn firmware(&self) -> Firmware {
        self.firmware
    }

    /// What was left out or changed since the last call. Show these to the user.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The meters, from the next STATUS_UPDATE.
    pub fn levels(&mut self) -> Result<Levels> {
        let levels = self.listen(Code::STATUS_UPDATE, Duration::ZERO, |reply| match reply {
            Message::StatusUpdate { levels, .. } => Some(levels),
            _ => None,
        });
        self.accepted("a status", levels)
    }

    fn fault(&self, cause: impl Display) -> Error {
        Error::on(&self.port, cause)
    }

    /// Fails on a stock pedal, which cannot do `what`.
    fn need_stomprack(&self, what: &str) -> Result<()> {
        match self.firmware {
            Firmware::Stock => Err(self.fault(format_args!("the stock firmware cannot {what}"))),
            _ => Ok(()),
        }
    }

    fn send(&mut self, message: &Message<'_>) -> Result<()> {
        Ok(self.port.send_bytes(&encoded(message))?)
    }

    /// Waits for the reply that `pick` takes, or a refusal of `code`. `None` is silence.
    fn listen<T>(
        &mut self,
        code: Code,
        longer_by: Duration,
        mut pick: impl FnMut(Message<'_>) -> Option<T>,
    ) -> Heard<T> {
        Ok(self.port.wait_for(self.timeout + longer_by, |message| {
            let bytes = message.bytes();
            let reply = match wire::decode(&bytes) {
                Ok((Sender::DEVICE, reply)) => reply,
                _ => return None,
            };
            match reply {
                Message::Refused {
                    code: its,
                    reason,
                    text,
                } if its == code => Some(Err(Refusal(reason, printable(&text).into_owned()))),
                _ => pick(reply).map(Ok),
            }
        })?)
    }

    /// The reply, or the error for its absence. `what` names the thing that was sent or asked for.
    fn accepted<T>(&self, what: impl Display, heard: Heard<T>) -> Result<T> {
        match heard? {
            Some(Ok(reply)) => Ok(reply),
            Some(Err(Refusal(_, text))) => {
                Err(self.fault(format_args!("the pedal refused {what}: {text}")))
            }
            None => Err(self.fault(format_args!(
                "the pedal fell silent over {what}; check its power and its cables"
            ))),
        }
    }

    /// Sends `request`, and waits for the reply that `pick` takes.
    fn ask<T>(
        &mut self,
        what: impl Display,
        request: &Message<'_>,
        pick: impl FnMut(Message<'_>) -> Option<T>,
    ) -> Result<T> {
        self.send(request)?;
        // A whole patch takes over a second on a DIN cable.
        let heard = self.listen(request.code(), Pace::DIN.time_for(MAX_MESSAGE_BYTES), pick);
        self.accepted(what, heard)
    }

    /// Sends `command`, and gives the detail of its ACK.
    fn command(&mut self, what: impl Display, command: &Message<'_>) -> Result<u32> {
        self.ask(what, command, ack_of(command.code()))
    }

    /// Sends `request`, and gathers what `pick` takes until the ACK that ends the list.
    fn list<T>(
        &mut self,
        what: &str,
        request: &Message<'_>,
        mut pick: impl FnMut(Message<'_>) -> Option<T>,
    ) -> Result<Vec<T>> {
        self.send(request)?;
        let (mut items, code) = (Vec::new(), request.code());
        while items.len() <= 2 * stomprack_pedal::Catalogue::CAPACITY {
            let heard = self.listen(code, Duration::ZERO, |reply| match pick(reply) {
                Some(item) => Some(Ok(item)),
                None => ack_of(code)(reply).map(Err),
            });
            match self.accepted(what, heard)? {
                Ok(item) => items.push(item),
                Err(count) if count as usize == items.len() => return Ok(items),
                Err(_) => break,
            }
        }
        Err(self.fault(format_args!("{what} was damaged on the way")))
    }
}

type Heard<T> = Result<Option<std::result::Result<T, Refusal>>>;

fn ack_of(command: Code) -> impl Fn(Message<'_>) -> Option<u32> {
    move |reply| match reply {
        Message::Ack { code, detail } if code == command => Some(detail),
        _ => None,
    }
}

fn encoded(message: &Message<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.encode(Sender::EDITOR, &mut bytes);
    bytes
}
