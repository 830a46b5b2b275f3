//! GMBoop's messages.

use serde_json::Value;
use stomprack_sysex::Error;
use stomprack_sysex::gmboop::{
    Capabilities, Entry, Handshake, Identity, Instruments, Message, Name, RestOfName,
    StringDetails, Strings,
};

use crate::messages::json::{self, Fields, Json, Outcome, Scratch};
use crate::messages::{Object, object};
use crate::text::same_name;

json::messages! {
    Message, split, join;
    identity_request [] (Message::IdentityRequest);
    identity [version, id, name, firmware, features] (Message::Identity(Identity { version, id, name, firmware, features }));
    handshake [id, firmware, descriptor_size, revision, flags] (Message::Handshake(Handshake { id, firmware, descriptor_size, revision, flags }));
    instruments_request [] (Message::InstrumentsRequest);
    instruments [version, instruments] (Message::Instruments(Instruments { version, instruments }));
    capabilities_request [channel] (Message::CapabilitiesRequest { channel });
    capabilities [version, channel, name, program, kind, subtype, discrete, lowest, highest, polyphony, notes, controllers]
        (Message::Capabilities(Capabilities { version, channel, name, program, kind, subtype, discrete, lowest, highest, polyphony, notes, controllers }));
    strings_request [channel] (Message::StringsRequest { channel });
    strings [version, channel, tuning, frets, fretless, capo, selects_by_controller, string_controller, fret_controller]
        (Message::Strings(Strings { version, channel, tuning, frets, fretless, capo, selects_by_controller, string_controller, fret_controller }));
    descriptor_request [index] (Message::DescriptorRequest { index });
    descriptor [total, index, text] (Message::Descriptor { total, index, text });
    changed [revision, flags] (Message::Changed { revision, flags });
}

json::records! {
    Entry { channel, program, kind }
    StringDetails { string_values, fret_values, selection_mode, string_order, frets_per_string, string_map }
}

pub(in crate::messages) fn to_json(sysex: &[u8]) -> Result<Object, Error> {
    let message = Message::decode(sysex)?;
    // Named fields would lose a flag that is neither 0 nor 1, or bits past a number's 32nd.
    let is_exact = encode(&message) == sysex;
    let (mut message, extension) = without_extension(message);
    let is_numbered = renumber(&mut message, |index| (index < 16).then(|| index + 1));
    let known = split(&message).filter(|_| is_exact && is_numbered);
    let (name, mut fields) = known.ok_or(Error::UnknownCode(sysex[3]))?;
    fields.extend(extension);
    Ok(object("gmboop", &name, fields))
}

/// The plain form of a block, and the fields that its longer form adds or replaces.
fn without_extension(message: Message) -> (Message, Object) {
    match message {
        Message::LongCapabilities(block, rest) => {
            let name = json::present([("name", format!("{}{rest}", block.name).into())]);
            (Message::Capabilities(block), name)
        }
        Message::DetailedStrings(block, details) => {
            let details = json::present([("details", details.to_json())]);
            (Message::Strings(block), details)
        }
        plain => (plain, Object::new()),
    }
}

pub(in crate::messages) fn from_json(fields: Fields<'_>) -> Outcome<Vec<u8>> {
    let kind = fields.name("message")?;
    let mut plain = fields.unclaimed();
    let mut rest_of_name = RestOfName::new();
    if same_name(kind, "capabilities") {
        let name: heapless::String<127> = fields.get("name")?;
        let (start, rest) = name.split_at(name.len().min(Name::new().capacity()));
        plain.insert("name".into(), start.into());
        rest_of_name = rest.chars().collect();
    }
    let mut details = None;
    if same_name(kind, "strings") {
        details = fields.get::<Option<StringDetails>>("details")?;
        plain.retain(|key, _| !same_name(key, "details"));
    }

    let mut message = join(&Fields::new(&plain, &Scratch::new()))?;
    let to_index = |number| (1..=16).contains(&number).then(|| number - 1);
    if !renumber(&mut message, to_index) {
        return Err("`channel` must be from 1 to 16".into());
    }
    let message = match (message, details) {
        (Message::Handshake(handshake), _) if handshake.descriptor_size >= 1 << 21 => {
            return Err("`descriptor_size` must be below 2097152".into());
        }
        (Message::Capabilities(block), _) => Message::LongCapabilities(block, rest_of_name),
        (Message::Strings(block), Some(details)) => {
            let count = block.tuning.len();
            if details.frets_per_string.len() != count || details.string_map.len() != count {
                return Err("the lists in `details` must be as long as `tuning`".into());
            }
            Message::DetailedStrings(block, details)
        }
        (other, _) => other,
    };
    Ok(encode(&message))
}

fn encode(message: &Message) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.encode(&mut bytes);
    bytes
}

/// Channels count from 0 on the wire and from 1 in JSON. Says whether all could be changed.
fn renumber(message: &mut Message, change: fn(u8) -> Option<u8>) -> bool {
    let apply = |channel: &mut u8| change(*channel).map(|new| *channel = new).is_some();
    match message {
        Message::Instruments(list) => {
            let mut entries = list.instruments.iter_mut();
            entries.all(|entry| apply(&mut entry.channel))
        }
        Message::CapabilitiesRequest { channel }
        | Message::StringsRequest { channel }
        | Message::Capabilities(Capabilities { channel, .. })
        | Message::Strings(Strings { channel, .. }) => apply(channel),
        _ => true,
    }
}

impl<const N: usize> Json<'_> for heapless::String<N> {
    fn to_json(&self) -> Value {
        self.as_str().into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        let text = value.as_str().filter(|text| text.is_ascii());
        text.and_then(|text| text.try_into().ok())
            .ok_or_else(|| json::expected(&format!("text of at most {N} ASCII characters"), value))
    }
}

impl<'a, T: Json<'a>, const N: usize> Json<'a> for heapless::Vec<T, N> {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }

    fn from_json(value: &'a Value, scratch: &'a Scratch) -> Outcome<Self> {
        match Vec::from_json(value, scratch)? {
            items if items.len() <= N => Ok(items.into_iter().collect()),
            items => Err(format!("must have at most {N} items, not {}", items.len()).into()),
        }
    }
}
