//! The instrument's side: which reply each request gets.

use super::descriptor::Descriptor;
use super::{Capabilities, Entry, Handshake, Identity, Instruments, Message, Strings};

/// Which version a device answers with. Block 1's request is the same in both, so it must pick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    /// Blocks 1, 5, 6 and 7.
    #[default]
    Version1,
    /// The handshake and a JSON descriptor, which today's host needs to configure itself.
    Version2,
}

/// All that is said about one channel.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instrument {
    /// Block 6, from which block 5 also derives.
    pub capabilities: Capabilities,
    /// Block 7, if the instrument has strings.
    pub strings: Option<Strings>,
}

/// A device as it is now. Make one on the stack when a request arrives.
///
/// ```
/// use stomprack_sysex::gmboop::{Device, Instrument, Message, Protocol};
///
/// let device = Device {
///     protocol: Protocol::Version1,
///     id: 7,
///     name: "Robot",
///     firmware: [1, 0, 0],
///     instruments: &[Instrument::default()],
/// };
/// let request = Message::decode(&[0xF0, 0x7D, 0x00, 0x01, 0x00, 0xF7]).unwrap();
/// let mut reply = Vec::new();
/// device.answer(&request).unwrap().encode(&mut reply);
/// assert_eq!(reply.len(), 52);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Device<'a> {
    /// The version to answer with.
    pub protocol: Protocol,
    /// Unique to the unit. Keep it below 2³¹, since version 1 hosts lose the top bit.
    pub id: u32,
    /// Version 1 sends the first 32 characters, with `?` for those that are not printable ASCII.
    pub name: &'a str,
    /// Major, minor and patch.
    pub firmware: [u8; 3],
    /// One to sixteen, each on a channel of its own.
    pub instruments: &'a [Instrument],
}

impl Device<'_> {
    /// The reply to `request`. The protocol has no error message, so a request for something that
    /// the device lacks gets none; nor does a reply, which makes a MIDI loop harmless.
    pub fn answer(&self, request: &Message) -> Option<Message> {
        use Protocol::{Version1, Version2};
        Some(match (request, self.protocol) {
            (Message::IdentityRequest, Version1) => Message::Identity(self.identity()),
            (Message::IdentityRequest, Version2) => Message::Handshake(self.handshake()),
            (Message::InstrumentsRequest, _) => Message::Instruments(self.entries()),
            (Message::CapabilitiesRequest { channel }, _) => {
                Message::Capabilities(self.on(*channel)?.capabilities.clone())
            }
            (Message::StringsRequest { channel }, _) => Message::Strings(Strings {
                channel: *channel,
                ..self.on(*channel)?.strings.clone()?
            }),
            (Message::DescriptorRequest { index }, Version2) => {
                Descriptor::of(self).chunk(*index)?
            }
            _ => return None,
        })
    }

    /// What to send after the instruments have changed. Version 1 has no such message.
    pub fn change_notice(&self) -> Option<Message> {
        const INSTRUMENTS_CHANGED: u8 = 0x02;
        (self.protocol == Protocol::Version2).then(|| Message::Changed {
            revision: Descriptor::of(self).revision,
            flags: INSTRUMENTS_CHANGED,
        })
    }

    fn on(&self, channel: u8) -> Option<&Instrument> {
        let mut instruments = self.instruments.iter();
        instruments.find(|instrument| instrument.capabilities.channel == channel)
    }

    fn identity(&self) -> Identity {
        let printable = |c| if matches!(c, ' '..='~') { c } else { '?' };
        let has_strings = self.instruments.iter().any(|one| one.strings.is_some());
        let strings = if has_strings { Identity::STRINGS } else { 0 };
        Identity {
            version: 1,
            id: self.id,
            name: self.name.chars().map(printable).take(32).collect(),
            firmware: self.firmware,
            features: Identity::INSTRUMENTS | Identity::CAPABILITIES | strings,
        }
    }

    fn handshake(&self) -> Handshake {
        let descriptor = Descriptor::of(self);
        Handshake {
            id: self.id,
            firmware: self.firmware,
            descriptor_size: descriptor.len() as u32,
            revision: descriptor.revision,
            // Without the promise of notices a host also polls, which is right whether or not
            // the caller sends them.
            flags: 0,
        }
    }

    fn entries(&self) -> Instruments {
        let entry = |Instrument { capabilities, .. }: &Instrument| Entry {
            channel: capabilities.channel,
            program: capabilities.program,
            kind: capabilities.kind,
        };
        Instruments {
            version: 1,
            instruments: self.instruments.iter().take(16).map(entry).collect(),
        }
    }
}
