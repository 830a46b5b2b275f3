//! One open connection.

use std::collections::VecDeque;
use std::time::{Duration, Instant};
use std::{fmt, io, thread};

use vmidi::{Message, Parser};

use crate::transport::{self, Ends};
use crate::{Address, Error, MAX_MESSAGE, Pace, Result};

/// A connection to a device. Its calls block, so the audio thread uses a [`Bridge`](crate::Bridge).
pub struct Port {
    address: Address,
    /// `None` between a failed [`reopen`](Self::reopen) and a good one.
    ends: Option<Ends>,
    unread: VecDeque<u8>,
    parser: Parser<Box<[u8]>>,
    message: Vec<u8>,
    pace: Pace,
    free_at: Instant,
}

impl Port {
    /// Finds the ports and connects to them, with [`Pace::NONE`].
    pub fn open(address: &Address) -> Result<Self> {
        Ok(Self::over(address.clone(), transport::open(address)?))
    }

    pub(crate) fn over(address: Address, ends: Ends) -> Self {
        Self {
            address,
            ends: Some(ends),
            unread: VecDeque::new(),
            parser: Parser::new(vec![0; MAX_MESSAGE].into()),
            message: Vec::new(),
            pace: Pace::NONE,
            free_at: Instant::now(),
        }
    }

    /// Looks for the same address again, after [`Error::Unplugged`]. The pace stays.
    pub fn reopen(&mut self) -> Result<()> {
        // Some drivers let only one client hold a port.
        self.ends = None;
        self.unread.clear();
        self.parser.reset();
        self.ends = Some(transport::open(&self.address)?);
        Ok(())
    }

    /// The address as it was given. It prints as a name.
    pub fn address(&self) -> &Address {
        &self.address
    }

    /// Sets how long each message keeps the next one waiting.
    pub fn set_pace(&mut self, pace: Pace) {
        self.pace = pace;
    }

    /// How long a send would now wait for the pace.
    pub fn busy_for(&self) -> Duration {
        self.free_at.saturating_duration_since(Instant::now())
    }

    /// Waits for the pace, and sends `message`.
    pub fn send(&mut self, message: Message<'_>) -> Result<()> {
        self.send_bytes(&message.bytes())
    }

    /// As [`send`](Self::send), unchecked. A system port takes only one whole message at a time.
    pub fn send_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let cause = match &self.address.output {
            None => Some("it is open as an input only"),
            _ if bytes.len() > MAX_MESSAGE => Some("the message is over 65,535 bytes"),
            _ => None,
        };
        if let Some(cause) = cause {
            let name = self.address.to_string();
            return Err(Error::Unsendable { name, cause });
        }
        thread::sleep(self.busy_for());
        self.with_ends(|ends| ends.write(bytes))?;
        self.free_at = Instant::now() + self.pace.time_for(bytes.len());
        Ok(())
    }

    /// Waits until all that was sent has left. Dropping the port waits too, but cannot tell of a failure.
    pub fn flush(&mut self) -> Result<()> {
        self.with_ends(Ends::drain)
    }

    /// The next whole message, or `None` if `timeout` passes first. Damaged ones are skipped.
    pub fn receive(&mut self, timeout: Duration) -> Result<Option<Message<'_>>> {
        let start = Instant::now();
        let mut is_late = false;
        while !self.parse_unread() {
            if is_late {
                return Ok(None);
            }
            // The read after the deadline keeps a stalled thread from missing a reply that is there.
            let left = timeout.saturating_sub(start.elapsed());
            is_late = left.is_zero();
            let bytes = self.receive_bytes(left)?;
            self.unread.extend(bytes);
        }
        Ok(Message::parse(&self.message))
    }

    /// Skips messages until `pick` accepts one, or gives `None` after `timeout`.
    ///
    /// The time counts from when the last message sent has left, at the pace that is set.
    pub fn wait_for<T>(
        &mut self,
        timeout: Duration,
        mut pick: impl FnMut(Message<'_>) -> Option<T>,
    ) -> Result<Option<T>> {
        let (start, timeout) = (Instant::now(), timeout.saturating_add(self.busy_for()));
        while let Some(message) = self.receive(timeout.saturating_sub(start.elapsed()))? {
            if let Some(picked) = pick(message) {
                return Ok(Some(picked));
            }
            if start.elapsed() > timeout && self.unread.is_empty() {
                break;
            }
        }
        Ok(None)
    }

    /// The bytes that have come, unparsed, as soon as there are any. Empty if `timeout` passes first.
    pub fn receive_bytes(&mut self, timeout: Duration) -> Result<Vec<u8>> {
        const LONGEST_WAIT: Duration = Duration::from_millis(250);
        let start = Instant::now();
        let mut bytes: Vec<u8> = self.unread.drain(..).collect();
        while bytes.is_empty() {
            let left = timeout.saturating_sub(start.elapsed());
            self.with_ends(|ends| ends.read(&mut bytes, left.min(LONGEST_WAIT)))?;
            if left.is_zero() {
                break;
            }
        }
        Ok(bytes)
    }

    /// How many arriving messages were damaged, too long, or not read in time.
    pub fn dropped(&self) -> u32 {
        let overflowed = self.ends.as_ref().map_or(0, Ends::overflowed);
        self.parser.dropped().saturating_add(overflowed)
    }

    fn parse_unread(&mut self) -> bool {
        while let Some(byte) = self.unread.pop_front() {
            if let Some(message) = self.parser.push(byte) {
                self.message.clear();
                self.message.extend_from_slice(&message.bytes());
                return true;
            }
        }
        false
    }

    fn with_ends(&mut self, work: impl FnOnce(&mut Ends) -> io::Result<()>) -> Result<()> {
        let ends = self.ends.as_mut();
        let ends = ends.ok_or_else(|| io::Error::other("it has not come back"));
        ends.and_then(work).map_err(|cause| Error::Unplugged {
            name: self.address.to_string(),
            cause: cause.to_string(),
        })
    }
}

impl fmt::Debug for Port {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Port").field(&self.address).finish()
    }
}
