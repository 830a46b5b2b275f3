//! MIDI messages as VST3's events, in both directions.

use vmidi::{Channel, Message, Short};
use vst3::Steinberg::Vst::ControllerNumbers_::{kAfterTouch, kCtrlProgramChange, kPitchBend};
use vst3::Steinberg::Vst::DataEvent_::DataTypes_::kMidiSysEx;
use vst3::Steinberg::Vst::Event_::EventTypes_::{
    kDataEvent, kLegacyMIDICCOutEvent, kNoteOffEvent, kNoteOnEvent, kPolyPressureEvent,
};
use vst3::Steinberg::Vst::{
    DataEvent, Event, LegacyMIDICCOutEvent, NoteOffEvent, NoteOnEvent, PolyPressureEvent,
};

const NOTE_ON: u16 = kNoteOnEvent as u16;
const NOTE_OFF: u16 = kNoteOffEvent as u16;
const KEY_PRESSURE: u16 = kPolyPressureEvent as u16;
const DATA: u16 = kDataEvent as u16;
/// It is meant for output, but hosts made with JUCE send Program Change as one.
const LEGACY: u16 = kLegacyMIDICCOutEvent as u16;

const CHANNEL_PRESSURE: u8 = kAfterTouch as u8;
const PITCH_BEND: u8 = kPitchBend as u8;
const PROGRAM_CHANGE: u8 = kCtrlProgramChange as u8;
const NO_NOTE_ID: i32 = -1;

pub fn blank() -> Event {
    // SAFETY: zeros are a valid event.
    unsafe { std::mem::zeroed() }
}

/// The message in `event`. `room` is for a SysEx that lacks its ends, and does not grow.
///
/// # Safety
/// `event` is what the host gave for this block.
pub unsafe fn read<'a>(event: &'a Event, room: &'a mut Vec<u8>) -> Option<Message<'a>> {
    let content = &event.__field0;
    // SAFETY: the type says which field of the union it has.
    let bytes = unsafe {
        match event.r#type {
            DATA => return read_sysex(&content.data, room),
            LEGACY => read_legacy(content.midiCCOut)?,
            NOTE_ON => {
                let note = content.noteOn;
                note_bytes(0x90, note.channel, note.pitch, note.velocity)?
            }
            NOTE_OFF => {
                let note = content.noteOff;
                note_bytes(0x80, note.channel, note.pitch, note.velocity)?
            }
            KEY_PRESSURE => {
                let note = content.polyPressure;
                note_bytes(0xA0, note.channel, note.pitch, note.pressure)?
            }
            _ => return None,
        }
    };
    Some(Short::parse(&bytes)?.into())
}

fn status_of(kind: u8, channel: i16) -> Option<u8> {
    (0..16).contains(&channel).then_some(kind | channel as u8)
}

fn note_bytes(kind: u8, channel: i16, key: i16, level: f32) -> Option<[u8; 3]> {
    let level = (level.clamp(0.0, 1.0) * 127.0).round() as u8;
    Some([status_of(kind, channel)?, key.try_into().ok()?, level])
}

fn read_legacy(event: LegacyMIDICCOutEvent) -> Option<[u8; 3]> {
    let status = |kind| status_of(kind, event.channel.into());
    let value = event.value as u8;
    Some(match event.controlNumber {
        controller @ ..128 => [status(0xB0)?, controller, value],
        PROGRAM_CHANGE => [status(0xC0)?, value, 0],
        CHANNEL_PRESSURE => [status(0xD0)?, value, 0],
        PITCH_BEND => [status(0xE0)?, value, event.value2 as u8],
        _ => return None,
    })
}

/// # Safety
/// As for [`read`].
unsafe fn read_sysex<'a>(data: &'a DataEvent, room: &'a mut Vec<u8>) -> Option<Message<'a>> {
    if data.r#type != kMidiSysEx as u32 || data.bytes.is_null() {
        return None;
    }
    // SAFETY: the host's pointer and its count.
    let bytes = unsafe { std::slice::from_raw_parts(data.bytes, data.size as usize) };
    // Hosts made with JUCE strip the F0 and the F7.
    let is_stripped = bytes.first().is_some_and(|first| *first < 0x80);
    if !is_stripped || bytes.len() + 2 > room.capacity() {
        return Message::parse(bytes);
    }
    room.clear();
    room.push(0xF0);
    room.extend_from_slice(bytes);
    room.push(0xF7);
    Message::parse(room)
}

/// `None` for a system message other than SysEx, which VST3 cannot carry. The event of a SysEx
/// points to its bytes.
pub fn write(frame: usize, message: Message<'_>) -> Option<Event> {
    let mut event = blank();
    event.sampleOffset = frame as i32;
    match message {
        Message::SysEx(bytes) => {
            event.r#type = DATA;
            event.__field0.data = DataEvent {
                size: bytes.len() as u32,
                r#type: kMidiSysEx as u32,
                bytes: bytes.as_ptr(),
            };
        }
        Message::Short(short) => write_short(short, short.channel()?, &mut event),
    }
    Some(event)
}

fn write_short(short: Short, channel: Channel, event: &mut Event) {
    let [status, first, second] = short.to_array();
    let content = &mut event.__field0;
    let level = f32::from(second) / 127.0;
    let legacy = |controlNumber, value: u8, value2: u8| LegacyMIDICCOutEvent {
        controlNumber,
        channel: channel.index() as _,
        value: value as _,
        value2: value2 as _,
    };
    event.r#type = LEGACY;
    match status & 0xF0 {
        0x80 => {
            event.r#type = NOTE_OFF;
            content.noteOff = NoteOffEvent {
                channel: channel.index().into(),
                pitch: first.into(),
                velocity: level,
                noteId: NO_NOTE_ID,
                tuning: 0.0,
            };
        }
        0x90 => {
            event.r#type = NOTE_ON;
            content.noteOn = NoteOnEvent {
                channel: channel.index().into(),
                pitch: first.into(),
                tuning: 0.0,
                velocity: level,
                length: 0,
                noteId: NO_NOTE_ID,
            };
        }
        0xA0 => {
            event.r#type = KEY_PRESSURE;
            content.polyPressure = PolyPressureEvent {
                channel: channel.index().into(),
                pitch: first.into(),
                pressure: level,
                noteId: NO_NOTE_ID,
            };
        }
        0xB0 => content.midiCCOut = legacy(first, second, 0),
        0xC0 => content.midiCCOut = legacy(PROGRAM_CHANGE, first, 0),
        0xD0 => content.midiCCOut = legacy(CHANNEL_PRESSURE, first, 0),
        _ => content.midiCCOut = legacy(PITCH_BEND, first, second),
    }
}
