//! The messages that MIDI itself defines: short ones and universal SysEx.

use serde_json::Value;
use stomprack_sysex::Error;
use stomprack_sysex::universal::{self, ALL_DEVICES, Maker, Message};
use vmidi::{Channel, Short};

use super::json::{self, Fields, Hex, Json, Outcome, Scratch};
use super::{Object, object};
use crate::text::same_name;

const NON_REAL_TIME: u8 = 0x7E;
const REAL_TIME: u8 = 0x7F;

json::messages! {
    Short, split_short, join_short;
    note_off [channel, key, velocity] (Short::NoteOff { channel, key, velocity });
    note_on [channel, key, velocity] (Short::NoteOn { channel, key, velocity });
    key_pressure [channel, key, pressure] (Short::KeyPressure { channel, key, pressure });
    control_change [channel, controller, value] (Short::ControlChange { channel, controller, value });
    program_change [channel, program] (Short::ProgramChange { channel, program });
    channel_pressure [channel, pressure] (Short::ChannelPressure { channel, pressure });
    pitch_bend [channel, value] (Short::PitchBend { channel, value });
    quarter_frame [piece, value] (Short::QuarterFrame { piece, value });
    song_position [position] (Short::SongPosition(position));
    song_select [song] (Short::SongSelect(song));
    tune_request [] (Short::TuneRequest);
    clock [] (Short::Clock);
    start [] (Short::Start);
    continue [] (Short::Continue);
    stop [] (Short::Stop);
    active_sensing [] (Short::ActiveSensing);
    reset [] (Short::Reset);
}

json::messages! {
    Message, split_universal, join_universal;
    device_inquiry [] (Message::DeviceInquiry);
    device_identity [maker, family, member, version] (Message::DeviceIdentity { maker, family, member, version });
    general_midi_on [] (Message::GeneralMidiOn);
    general_midi_off [] (Message::GeneralMidiOff);
    general_midi_2_on [] (Message::GeneralMidi2On);
    master_volume [value] (Message::MasterVolume { value });
    master_balance [value] (Message::MasterBalance { value });
    master_fine_tuning [value] (Message::MasterFineTuning { value });
    master_coarse_tuning [value] (Message::MasterCoarseTuning { value });
    time_code [rate, hours, minutes, seconds, frames] (Message::TimeCode { rate, hours, minutes, seconds, frames });
    machine_control [command] (Message::MachineControl { command });
}

pub(super) fn short_to_json(short: Short) -> Object {
    match split_short(&short) {
        Some((name, fields)) => object("midi", &name, fields),
        None => object(
            "unknown",
            "status",
            [("hex", Hex(short.bytes().to_vec()).to_json())],
        ),
    }
}

pub(super) fn short_from_json(fields: Fields<'_>) -> Outcome<Vec<u8>> {
    let short = join_short(&fields)?;
    if matches!(short, Short::QuarterFrame { piece, value } if piece > 7 || value > 15) {
        return Err("`piece` must be from 0 to 7, and `value` from 0 to 15".into());
    }
    Ok(short.bytes().to_vec())
}

pub(super) fn universal_to_json(sysex: &[u8]) -> Result<Object, Error> {
    let known = match universal::decode(sysex) {
        Ok((_, message)) => split_universal(&message),
        // There are many more universal messages, and real devices lengthen some of these.
        Err(Error::UnknownCode(_) | Error::LeftOver(_)) => None,
        Err(error) => return Err(error),
    };
    let &[_, kind, device_id, sub_id, ref data @ .., _] = sysex else {
        return Err(Error::CutShort);
    };
    let (name, fields) = known.unwrap_or_else(|| {
        let fields = [
            ("real_time", (kind == REAL_TIME).into()),
            ("sub_id", sub_id.into()),
            ("data", data.into()),
        ];
        ("other".into(), json::present(fields))
    });
    Ok(object(
        "universal",
        &name,
        [("device_id".into(), device_id.into())]
            .into_iter()
            .chain(fields),
    ))
}

pub(super) fn universal_from_json(fields: Fields<'_>) -> Outcome<Vec<u8>> {
    let fields = fields.besides(&["device_id"]);
    let device_id = fields
        .get::<Option<u8>>("device_id")?
        .unwrap_or(ALL_DEVICES);
    if same_name(fields.name("message")?, "other") {
        fields.allow(&["message", "real_time", "sub_id", "data"])?;
        let kind = if fields.get("real_time")? {
            REAL_TIME
        } else {
            NON_REAL_TIME
        };
        let head = vec![0xF0, kind, device_id, fields.get("sub_id")?];
        return Ok([head, fields.get("data")?, vec![0xF7]].concat());
    }
    let (message, mut bytes) = (join_universal(&fields)?, Vec::new());
    message.encode(device_id, &mut bytes);
    match message {
        _ if universal::decode(&bytes) == Ok((device_id, message)) => Ok(bytes),
        Message::TimeCode { .. } => {
            Err("`rate` must be from 0 to 3, and `hours` from 0 to 31".into())
        }
        _ => Err("`command` must be from 1 to 63".into()),
    }
}

/// From 1 to 16, as people count.
impl Json<'_> for Channel {
    fn to_json(&self) -> Value {
        self.number().into()
    }

    fn from_json(value: &Value, _: &Scratch) -> Outcome<Self> {
        json::whole(value, 1..=16).map(|number| Self::new(number as u8 - 1))
    }
}

impl Json<'_> for Maker {
    fn to_json(&self) -> Value {
        match self {
            Self::Short(id) => id.to_json(),
            Self::Extended(id) => id.to_json(),
        }
    }

    fn from_json(value: &Value, scratch: &Scratch) -> Outcome<Self> {
        match value {
            Value::Array(_) => Json::from_json(value, scratch).map(Self::Extended),
            _ => json::whole(value, 1..=0x7F).map(|id| Self::Short(id as u8)),
        }
    }
}
