//! The MS2000's messages.

use serde_json::Value;
use stomprack_sysex::Error;
use stomprack_sysex::ms2000::{Data, Dump, Field, Global, HEADER_LEN, Message, Program};
use vmidi::Channel;

use super::ms2000_memory::integer;
use crate::messages::json::{self, Fault, Fields, Json, Outcome, Scratch};
use crate::messages::{Object, object};
use crate::text::{self, same_name};

const DUMPS: [(Dump, &str); 4] = [
    (Dump::Current, "current_dump"),
    (Dump::Bank, "bank_dump"),
    (Dump::Global, "global_dump"),
    (Dump::All, "all_dump"),
];

json::messages! {
    Message<'a>, split, join;
    current_request [] (Message::Request(Dump::Current));
    bank_request [] (Message::Request(Dump::Bank));
    global_request [] (Message::Request(Dump::Global));
    all_request [] (Message::Request(Dump::All));
    write_request [program] (Message::WriteRequest { program });
    mode_request [] (Message::ModeRequest);
    mode [mode, reserved] (Message::ModeData { mode, reserved });
    mode_change [mode] (Message::ModeChange { mode });
    parameter_change [number, value] (Message::ParameterChange { number, value });
    write_done [] (Message::WriteDone);
    write_failed [] (Message::WriteFailed);
    load_done [] (Message::LoadDone);
    load_failed [] (Message::LoadFailed);
    bad_format [] (Message::BadFormat);
}

pub(in crate::messages) fn to_json(sysex: &[u8]) -> Result<Object, Error> {
    let (channel, message) = Message::decode(sysex)?;
    let (name, mut fields) = match message {
        Message::Dump(dump, data) => dump_to_json(dump, data, sysex),
        _ => split(&message).ok_or(Error::UnknownCode(sysex[HEADER_LEN - 1]))?,
    };
    if let Message::ParameterChange { number, .. } = message
        && let Some(field) = Field::numbered(number)
    {
        fields.shift_remove("number");
        fields.shift_insert(0, "parameter".into(), field.to_string().into());
    }
    let channel = [("channel".into(), Channel::new(channel).to_json())].into_iter();
    Ok(object("ms2000", &name, channel.chain(fields)))
}

fn dump_to_json(dump: Dump, data: Data<'_>, sysex: &[u8]) -> (String, Object) {
    let memory: Vec<u8> = data.bytes().collect();
    let (programs, rest) = memory.as_chunks();
    let programs = programs.iter().map(|bytes| Program(*bytes).to_json());
    let (offset, mask) = spare_bits(dump);
    let spare = Some(sysex[offset] & mask).filter(|bits| *bits != 0);
    let fields = json::present([
        ("programs", programs.collect()),
        ("global", rest.try_into().ok().map(Global).to_json()),
        ("spare_bits", spare.to_json()),
    ]);
    let name = DUMPS.into_iter().filter(|(kind, _)| *kind == dump);
    (name.map(|(_, name)| name).collect(), fields)
}

/// Where the last group's byte of top bits is, and which of its bits belong to no byte.
fn spare_bits(dump: Dump) -> (usize, u8) {
    let last_group = (dump.message_len() - HEADER_LEN - 1) % 8;
    let offset = dump.message_len() - 1 - last_group;
    (offset, 0x7F << (last_group - 1) & 0x7F)
}

pub(in crate::messages) fn from_json(fields: Fields<'_>) -> Outcome<Vec<u8>> {
    let channel = fields.get::<Option<Channel>>("channel")?;
    let channel = channel.unwrap_or_default().index();
    let (name, fields) = (fields.name("message")?, fields.besides(&["channel"]));
    if let Some((dump, _)) = DUMPS.iter().find(|(_, known)| same_name(name, known)) {
        return dump_from_json(*dump, channel, &fields);
    }
    let message = match fields.find("parameter") {
        Some(_) if same_name(name, "parameter_change") => {
            fields.allow(&["message", "parameter", "value"])?;
            Message::ParameterChange {
                number: number_of(fields.name("parameter")?)?,
                value: fields.get("value")?,
            }
        }
        _ => join(&fields)?,
    };
    let mut bytes = Vec::new();
    message.encode(channel, &mut bytes);
    Ok(bytes)
}

fn number_of(name: &str) -> Outcome<u16> {
    let known = Field::of_program().filter_map(|it| Some((it.to_string(), it.number()?)));
    let found = known.clone().find(|(other, _)| same_name(name, other));
    let unknown = || text::unknown("parameter", name, known.map(|(name, _)| name)).into();
    found.map(|(_, number)| number).ok_or_else(unknown)
}

fn dump_from_json(dump: Dump, channel: u8, fields: &Fields<'_>) -> Outcome<Vec<u8>> {
    let keys = ["message", "programs", "spare_bits", "global"];
    fields.allow(&keys[..3 + usize::from(dump.has_global())])?;
    let programs = fields.get::<Option<Vec<Program>>>("programs")?;
    let programs = programs.unwrap_or_default();
    if programs.len() != dump.programs() {
        let cause = format!(
            "must have {} items, not {}",
            dump.programs(),
            programs.len()
        );
        return Err(Fault::from(cause).within(".programs"));
    }
    let mut memory: Vec<u8> = programs.iter().flat_map(|program| program.0).collect();
    if dump.has_global() {
        memory.extend(fields.get::<Global>("global")?.0);
    }
    let mut bytes = Vec::new();
    Message::Dump(dump, Data::Plain(&memory)).encode(channel, &mut bytes);
    let (offset, mask) = spare_bits(dump);
    bytes[offset] |= fields.get::<Option<u8>>("spare_bits")?.unwrap_or(0) & mask;
    Ok(bytes)
}

impl Json<'_> for i16 {
    fn to_json(&self) -> Value {
        (*self).into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        integer(value, -8192..=8191).map(|number| number as Self)
    }
}
