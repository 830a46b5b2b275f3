//! Writes a Standard MIDI File of format 0, in which a tick is a frame.

use vmidi::Message;

use super::Event;
use super::smf::DEFAULT_TEMPO;
use super::smf_event::{END_OF_TRACK, ESCAPE, META, TEMPO};

const MAX_NUMBER: u64 = (1 << 28) - 1;
const MAX_DIVISION: u32 = 0x7FFF;
/// About eight months at 48 kHz.
const MAX_TICK: u64 = 1 << 40;
const TEXT: u8 = 0x01;

pub(super) fn encode(events: &[Event], rate: u32) -> Result<Vec<u8>, &'static str> {
    let (rate, division, tempo) = timing(rate);
    let mut timed: Vec<_> = events
        .iter()
        .map(|event| (event.time.frame(rate), event))
        .collect();
    timed.sort_by_key(|(tick, _)| *tick);

    let mut track = [&[0, META, TEMPO, 3], &tempo.to_be_bytes()[1..]].concat();
    let mut now = 0;
    for (tick, event) in timed {
        if tick > MAX_TICK || event.bytes().len() as u64 > MAX_NUMBER {
            return Err("a message is too late or too long for a MIDI file");
        }
        put_wait(&mut track, tick - now);
        put_event(&mut track, event);
        now = tick;
    }
    track.extend([0, META, END_OF_TRACK, 0]);

    let length = u32::try_from(track.len()).map_err(|_| "a MIDI file holds at most 4 GiB")?;
    let header = b"MThd\0\0\0\x06\0\0\0\x01";
    Ok([
        &header[..],
        &division.to_be_bytes(),
        b"MTrk",
        &length.to_be_bytes(),
        &track,
    ]
    .concat())
}

/// Ticks a second, ticks in a quarter note and its microseconds: 120 BPM, or as near as can be exact.
fn timing(rate: u32) -> (u32, u16, u32) {
    let common = greatest_common_divisor(rate, 1_000_000);
    let (ticks, microseconds) = (rate / common, 1_000_000 / common);
    if !(1..=MAX_DIVISION).contains(&ticks) {
        return timing(48_000);
    }
    let scale = (DEFAULT_TEMPO / microseconds).clamp(1, MAX_DIVISION / ticks);
    (rate, (ticks * scale) as u16, microseconds * scale)
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}

/// Empty text events bridge a wait that one number cannot hold.
fn put_wait(track: &mut Vec<u8>, mut ticks: u64) {
    while ticks > MAX_NUMBER {
        put_number(track, MAX_NUMBER);
        track.extend([META, TEXT, 0]);
        ticks -= MAX_NUMBER;
    }
    put_number(track, ticks);
}

fn put_event(track: &mut Vec<u8>, event: &Event) {
    let (status, data) = match event.message() {
        Message::Short(short) if short.channel().is_some() => return track.extend(event.bytes()),
        Message::Short(_) => (ESCAPE, event.bytes()),
        Message::SysEx(bytes) => (0xF0, &bytes[1..]),
    };
    track.push(status);
    put_number(track, data.len() as u64);
    track.extend(data);
}

fn put_number(track: &mut Vec<u8>, number: u64) {
    let leading = [21, 14, 7].into_iter().filter(|shift| number >> shift != 0);
    track.extend(leading.map(|shift| (number >> shift) as u8 | 0x80));
    track.push(number as u8 & 0x7F);
}
