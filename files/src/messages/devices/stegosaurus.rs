//! The Stegosaurus's messages.

use serde_json::Value;
use stomprack_sysex::Error;
use stomprack_sysex::stegosaurus::{Header, Message, Preset, Slot, Switches};

use crate::messages::json::{self, Fields, Json, Outcome, Scratch};
use crate::messages::{Object, object};
use crate::text::same_name;

json::messages! {
    Message, split, join;
    write_slot [preset, slot, trigger, action, switch, channel, data]
        (Message::WriteSlot { preset, slot, content: Slot { trigger, action, switch, channel, data } });
    slot_written [] (Message::SlotWritten);
    read_slot [preset, slot] (Message::ReadSlot { preset, slot });
    slot [preset, slot, trigger, action, switch, channel, data]
        (Message::Slot { preset, slot, content: Slot { trigger, action, switch, channel, data } });
    set_parameter [parameter, value] (Message::SetParameter { parameter, value });
    parameter_set [] (Message::ParameterSet);
    get_parameter [parameter] (Message::GetParameter { parameter });
    parameter [parameter, value] (Message::Parameter { parameter, value });
    get_preset [preset] (Message::GetPreset { preset });
    preset [preset, latching, on, slots]
        (Message::Preset { preset, content: Preset { switches: Switches { latching, on }, slots } });
    refused [code] (Message::Refused { code });
}

json::records! {
    Slot { trigger, action, switch, channel, data }
}

pub(in crate::messages) fn to_json(sysex: &[u8]) -> Result<Object, Error> {
    let header = Header::of(sysex)?;
    let body = &sysex[..sysex.len() - 1];
    let payload = body.get(8..).ok_or(Error::CutShort)?;
    let known = match Message::decode(sysex) {
        Ok((id, message)) => body
            .strip_prefix(&open(id, &message)[..])
            .zip(split(&message)),
        Err(Error::UnknownCode(_)) => None,
        Err(damage) => return Err(damage),
    };
    let (name, fields) = match known {
        Some(([], named)) => named,
        Some((junk, (name, mut fields))) => {
            fields.insert("padding".into(), junk.into());
            (name, fields)
        }
        None => {
            let fields = [
                ("condition", header.condition.into()),
                ("code", header.code.into()),
                ("data", payload.into()),
            ];
            ("other".into(), json::present(fields))
        }
    };
    let id = [("id".into(), header.id.into())].into_iter();
    Ok(object("stegosaurus", &name, id.chain(fields)))
}

pub(in crate::messages) fn from_json(fields: Fields<'_>) -> Outcome<Vec<u8>> {
    let id = fields.get::<Option<u16>>("id")?.unwrap_or(1);
    if same_name(fields.name("message")?, "other") {
        let fields = fields.besides(&["id"]);
        fields.allow(&["message", "condition", "code", "data"])?;
        let header = Header {
            id,
            condition: fields.get("condition")?,
            code: fields.get("code")?,
        };
        let mut bytes = Vec::new();
        header.encode(&fields.get::<Vec<u8>>("data")?, &mut bytes);
        return Ok(bytes);
    }
    let padding = fields.get::<Option<[u8; 4]>>("padding")?;
    let message = join(&fields.besides(&["id", "padding"]))?;
    if padding.is_some() && !matches!(message, Message::Parameter { .. }) {
        return Err("only the message `parameter` has `padding`".into());
    }
    let mut bytes = open(id, &message);
    bytes.extend(padding.into_iter().flatten().chain([0xF7]));
    Ok(bytes)
}

/// The message's bytes without the F7.
fn open(id: u16, message: &Message) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.encode(id, &mut bytes);
    bytes.pop();
    bytes
}
