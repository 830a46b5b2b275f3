//! Queues of whole MIDI messages between a board's ports and the player.

use alloc::boxed::Box;
use alloc::vec;

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_pedal::Patch;
use stomprack_sysex::pedal::{self as wire, Code, Sender};
use vmidi::Message;

/// Holds a burst of some thousand commands, or the answers to a few hundred.
const QUEUE_BYTES: usize = 128 << 10;
/// Each message follows its length.
const PREFIX: usize = size_of::<u16>();
/// In a queue of arrivals, an empty SysEx stands for the next [`DecodedPatch`].
pub(crate) const DECODED_PATCH_MARK: Message<'static> = Message::SysEx(&[0xF0, 0xF7]);
const MOST_DECODED_PATCHES: usize = 8;

/// A whole patch, read as it arrives. That takes a third of a block, which the player cannot spare.
pub(crate) struct DecodedPatch {
    pub sender: Sender,
    /// The preset to store it as, if it is not to be played.
    pub number: Option<u16>,
    pub patch: Patch,
}

impl DecodedPatch {
    fn read(sysex: &[u8]) -> Option<Self> {
        let (sender, code) = wire::header(sysex).ok()?;
        if sender == Sender::DEVICE || ![Code::LOAD_FULL_PATCH, Code::WRITE_PRESET].contains(&code)
        {
            return None;
        }
        let (number, bundle) = match wire::decode(sysex).ok()?.1 {
            wire::Message::LoadFullPatch { bundle } => (None, bundle),
            wire::Message::WritePreset { number, bundle } if !bundle.is_empty() => {
                (Some(number), bundle)
            }
            _ => return None,
        };
        let patch = Patch::from_bundle(bundle);
        Some(Self {
            sender,
            number,
            patch,
        })
    }
}

/// The board's end of one MIDI port.
pub struct Socket {
    /// Takes what arrives.
    pub inbox: Inbox,
    /// Gives what is to be sent.
    pub outbox: Outbox,
}

/// The player's end.
pub(crate) struct Plug {
    pub arrivals: Outbox,
    pub patches: HeapCons<DecodedPatch>,
    pub departures: Feed,
}

pub(crate) fn pairs() -> ([Socket; 2], [Plug; 2]) {
    let (usb_socket, usb_plug) = pair();
    let (din_socket, din_plug) = pair();
    ([usb_socket, din_socket], [usb_plug, din_plug])
}

fn pair() -> (Socket, Plug) {
    let (feed, arrivals) = message_queue();
    let (departures, outbox) = message_queue();
    let (patches_out, patches_in) = HeapRb::new(MOST_DECODED_PATCHES).split();

    let inbox = Inbox {
        feed,
        patches: patches_out,
    };
    let plug = Plug {
        arrivals,
        patches: patches_in,
        departures,
    };
    (Socket { inbox, outbox }, plug)
}

fn message_queue() -> (Feed, Outbox) {
    let (producer, queue) = HeapRb::new(QUEUE_BYTES).split();
    let message = vec![0; Socket::LONGEST_MESSAGE].into();
    (Feed(producer), Outbox { queue, message })
}

impl Socket {
    /// The most bytes in a message, either way.
    pub const LONGEST_MESSAGE: usize = 8_192;
}

/// Takes the messages that arrive at a port.
pub struct Inbox {
    feed: Feed,
    patches: HeapProd<DecodedPatch>,
}

impl Inbox {
    /// Whether any message would fit now. A port that can hold its sender back does so until then.
    pub fn has_room(&self) -> bool {
        self.feed.0.vacant_len() >= PREFIX + Socket::LONGEST_MESSAGE && !self.patches.is_full()
    }

    /// Adds `message`, or drops it whole if it does not fit. It does not allocate.
    pub fn push(&mut self, message: Message<'_>) {
        if self.has_room()
            && let Some(decoded) = DecodedPatch::read(&message.bytes())
        {
            _ = self.patches.try_push(decoded);
            self.feed.push(DECODED_PATCH_MARK);
        } else if message != DECODED_PATCH_MARK {
            self.feed.push(message);
        }
    }
}

/// The end of a queue that messages go in at.
pub(crate) struct Feed(HeapProd<u8>);

impl Feed {
    /// Adds `message`, or drops it whole if it does not fit.
    pub fn push(&mut self, message: Message<'_>) {
        let bytes = message.bytes();
        if bytes.len() <= Socket::LONGEST_MESSAGE && PREFIX + bytes.len() <= self.0.vacant_len() {
            self.0.push_slice(&(bytes.len() as u16).to_le_bytes());
            self.0.push_slice(&bytes);
        }
    }

    /// The bytes that are waiting.
    pub fn backlog(&self) -> usize {
        self.0.occupied_len()
    }
}

/// The end of a queue that messages come out of.
pub struct Outbox {
    queue: HeapCons<u8>,
    message: Box<[u8]>,
}

impl Outbox {
    /// Removes the oldest message.
    pub fn pop(&mut self) -> Option<Message<'_>> {
        let mut prefix = [0; PREFIX];
        let has_prefix = self.queue.peek_slice(&mut prefix) == PREFIX;
        let length = usize::from(u16::from_le_bytes(prefix));
        // The other end may have been interrupted between the length and the bytes.
        if !has_prefix || self.queue.occupied_len() < PREFIX + length {
            return None;
        }
        self.queue.skip(PREFIX);
        let bytes = &mut self.message[..length];
        self.queue.pop_slice(bytes);
        match *bytes {
            [0xF0, ..] => Some(Message::SysEx(bytes)),
            _ => Message::parse(bytes),
        }
    }
}
