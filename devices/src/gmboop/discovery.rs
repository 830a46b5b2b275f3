//! Which question comes next, and what the answers add up to.

use std::fmt;

use stomprack_files::text::printable;
use stomprack_sysex::gmboop::{Capabilities, Entry, Identity, Message, Name, Strings};

use super::descriptor;

/// The longest descriptor that is read.
const MAX_DESCRIPTOR: usize = 64 << 10;

/// A name as the device gave it. The protocol's own [`Name`] holds only 32 bytes.
pub type FullName = heapless::String<255>;

/// What block 1 says in either version. It prints as a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Greeting {
    /// 1 or 2.
    pub protocol: u8,
    /// Unique to the unit.
    pub id: u32,
    /// In version 2 it comes with the descriptor.
    pub full_name: FullName,
    /// The start of that.
    pub name: Name,
    /// Major, minor and patch.
    pub firmware: [u8; 3],
}

impl Greeting {
    pub(crate) fn of(message: &Message) -> Option<Self> {
        let (protocol, id, name, firmware) = match message {
            Message::Identity(block) => (1, block.id, block.name.as_str(), block.firmware),
            Message::Handshake(block) => (2, block.id, "", block.firmware),
            _ => return None,
        };
        let letters = name.chars().take_while(|letter| *letter != '\0');
        Some(Self {
            protocol,
            id,
            full_name: letters.clone().collect(),
            name: letters.collect(),
            firmware,
        })
    }

    fn rename(&mut self, full_name: FullName) {
        let end = full_name.floor_char_boundary(self.name.capacity());
        self.name = full_name[..end].chars().collect();
        self.full_name = full_name;
    }
}

impl fmt::Display for Greeting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (protocol, id, [major, minor, patch]) = (self.protocol, self.id, self.firmware);
        let name = Some(&*self.full_name).filter(|name| !name.is_empty());
        let name = printable(name.unwrap_or("unnamed"));
        write!(
            out,
            "{name} {major}.{minor}.{patch} (GMBoop {protocol}, id {id:08X})"
        )
    }
}

/// What is known of one instrument.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Block 6. What the device did not say is at its default, which limits nothing.
    pub capabilities: Capabilities,
    /// The name, of which `capabilities` has only the start.
    pub full_name: FullName,
    /// Whether the device gave the notes.
    pub knows_notes: bool,
    /// Whether it gave the controllers.
    pub knows_controllers: bool,
    /// Block 7.
    pub strings: Option<Strings>,
}

impl From<Entry> for Found {
    fn from(entry: Entry) -> Self {
        let mut found = Self::default();
        found.capabilities.channel = entry.channel;
        found.capabilities.program = entry.program;
        found.capabilities.kind = entry.kind;
        found
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DiscoveryState {
    Identity,
    Instruments,
    /// Of the instrument at this index.
    Capabilities(usize),
    Strings(usize),
    Descriptor(u16),
    Done,
}

/// One device being discovered. It asks only for what the device advertises, and knows no clock:
/// its caller says when to give up. Only [`new`](Self::new) allocates.
#[derive(Debug)]
pub struct Discovery {
    state: DiscoveryState,
    greeting: Option<Greeting>,
    features: u32,
    instruments: Vec<Found>,
    descriptor: String,
    fault: Option<&'static str>,
}

impl Default for Discovery {
    fn default() -> Self {
        Self::new()
    }
}

impl Discovery {
    /// A discovery that has asked nothing yet.
    pub fn new() -> Self {
        Self {
            state: DiscoveryState::Identity,
            greeting: None,
            features: 0,
            instruments: Vec::with_capacity(16),
            descriptor: String::with_capacity(MAX_DESCRIPTOR),
            fault: None,
        }
    }

    /// Forgets everything.
    pub fn restart(&mut self) {
        self.state = DiscoveryState::Identity;
        self.greeting = None;
        self.fault = None;
        self.instruments.clear();
        self.descriptor.clear();
    }

    /// Who answered.
    pub fn greeting(&self) -> Option<&Greeting> {
        self.greeting.as_ref()
    }

    /// The instruments so far, each on a channel of its own.
    pub fn instruments(&self) -> &[Found] {
        &self.instruments
    }

    /// What was wrong with a descriptor that came whole.
    pub fn fault(&self) -> Option<&'static str> {
        self.fault
    }

    /// What to ask now, or `None` when all is known.
    pub fn request(&self) -> Option<Message> {
        let channel = |index: usize| self.instruments[index].capabilities.channel;
        Some(match self.state {
            DiscoveryState::Identity => Message::IdentityRequest,
            DiscoveryState::Instruments => Message::InstrumentsRequest,
            DiscoveryState::Capabilities(index) => Message::CapabilitiesRequest {
                channel: channel(index),
            },
            DiscoveryState::Strings(index) => Message::StringsRequest {
                channel: channel(index),
            },
            DiscoveryState::Descriptor(index) => Message::DescriptorRequest { index },
            DiscoveryState::Done => return None,
        })
    }

    /// Takes any message, and says whether it answered the [`request`](Self::request).
    pub fn hear(&mut self, message: Message) -> bool {
        let greeting = Greeting::of(&message);
        let is_on = |index: usize, channel| self.instruments[index].capabilities.channel == channel;
        self.state = match (self.state, message) {
            (DiscoveryState::Identity, Message::Identity(identity)) => {
                (self.greeting, self.features) = (greeting, identity.features);
                match self.has(Identity::INSTRUMENTS) {
                    true => DiscoveryState::Instruments,
                    false => self.first_instrument(),
                }
            }
            (DiscoveryState::Identity, Message::Handshake(handshake)) => {
                (self.greeting, self.features) = (greeting, 0);
                match handshake.descriptor_size {
                    0 => self.first_instrument(),
                    _ => DiscoveryState::Descriptor(0),
                }
            }
            (DiscoveryState::Instruments, Message::Instruments(list)) => {
                for entry in list.instruments {
                    add(&mut self.instruments, entry.into());
                }
                self.first_instrument()
            }
            (DiscoveryState::Capabilities(index), Message::Capabilities(block))
                if is_on(index, block.channel) =>
            {
                self.take_capabilities(index, block, "")
            }
            (DiscoveryState::Capabilities(index), Message::LongCapabilities(block, rest))
                if is_on(index, block.channel) =>
            {
                self.take_capabilities(index, block, &rest)
            }
            (
                DiscoveryState::Strings(index),
                Message::Strings(block) | Message::DetailedStrings(block, _),
            ) if is_on(index, block.channel) => {
                self.instruments[index].strings = Some(block);
                self.instrument(index + 1)
            }
            (DiscoveryState::Descriptor(wanted), Message::Descriptor { total, index, text })
                if index == wanted =>
            {
                self.add_piece(&text, index + 1, total)
            }
            _ => return false,
        };
        true
    }

    /// Goes on without the answer to the request. Without block 1 there is no going on.
    pub fn give_up(&mut self) {
        self.state = match self.state {
            DiscoveryState::Instruments | DiscoveryState::Descriptor(_) => self.first_instrument(),
            DiscoveryState::Capabilities(index) | DiscoveryState::Strings(index) => {
                self.instrument(index + 1)
            }
            state => state,
        }
    }

    fn take_capabilities(
        &mut self,
        index: usize,
        block: Capabilities,
        rest_of_name: &str,
    ) -> DiscoveryState {
        let has_strings = block.kind.has_strings() && self.has(Identity::STRINGS);
        let found = &mut self.instruments[index];
        found.full_name = block.name.chars().chain(rest_of_name.chars()).collect();
        found.capabilities = block;
        found.knows_notes = true;
        found.knows_controllers = true;
        if has_strings {
            return DiscoveryState::Strings(index);
        }
        self.instrument(index + 1)
    }

    fn has(&self, feature: u32) -> bool {
        self.features & feature != 0
    }

    /// A device that lists no instrument has one, on the first channel.
    fn first_instrument(&mut self) -> DiscoveryState {
        if self.instruments.is_empty() {
            self.instruments.push(Found::default());
        }
        self.instrument(0)
    }

    fn instrument(&self, index: usize) -> DiscoveryState {
        match index < self.instruments.len() && self.has(Identity::CAPABILITIES) {
            true => DiscoveryState::Capabilities(index),
            false => DiscoveryState::Done,
        }
    }

    fn add_piece(&mut self, text: &str, next: u16, total: u16) -> DiscoveryState {
        if self.descriptor.len() + text.len() > MAX_DESCRIPTOR {
            self.fault = Some("the descriptor is over 64 KiB");
            return self.first_instrument();
        }
        self.descriptor.push_str(text);
        if next < total {
            return DiscoveryState::Descriptor(next);
        }
        let name = descriptor::read(&self.descriptor, |found| add(&mut self.instruments, found));
        match (name, &mut self.greeting) {
            (Ok(name), Some(greeting)) => greeting.rename(name),
            (outcome, _) => self.fault = outcome.err(),
        }
        self.first_instrument()
    }
}

/// Leaves out an instrument whose channel is taken or does not exist, so there are at most 16.
fn add(instruments: &mut Vec<Found>, new: Found) {
    let channel = new.capabilities.channel;
    if channel < 16
        && instruments
            .iter()
            .all(|known| known.capabilities.channel != channel)
    {
        instruments.push(new);
    }
}
