//! Recordings of a vMIDI cable: audio files whose samples are words.

use std::path::Path;

use vmidi::{Mode, Receiver, Word};

use super::{Event, MAX_BYTES, Time, check_count};
use crate::audio::{self, Reader, Writer};
use crate::{Error, Result, disk};

/// The longest recording that is written: about 6 hours at 48 kHz, and 4 GiB.
pub const MAX_FRAMES: u64 = 1 << 30;
const SILENCE: [f32; 1024] = [0.0; 1024];

/// Writes `events` as a mono float WAV. Each starts on its frame, or as soon after as the cable is free.
pub fn write(path: &Path, events: &[Event], rate: u32, mode: Mode) -> Result<()> {
    if events
        .iter()
        .any(|event| event.time.frame(rate) > MAX_FRAMES)
    {
        let cause = format_args!("a message comes after the limit of {MAX_FRAMES} frames");
        return Err(disk::unwritable(path, cause));
    }
    if Writer::format_for(path) == audio::Format::Flac {
        let cause = "FLAC cannot hold vMIDI words; end the name in .wav";
        return Err(disk::unwritable(path, cause));
    }
    let lead_in = if mode == Mode::Scaled {
        Mode::GUARD_FRAMES as u64
    } else {
        0
    };
    let mut writer = Writer::create(path, rate, 1)?;
    for event in events {
        let start = event.time.frame(rate).max(lead_in);
        while writer.frames() < start {
            let count = (start - writer.frames()).min(SILENCE.len() as u64);
            writer.write(&SILENCE[..count as usize])?;
        }
        for word in Word::split(event.message()) {
            writer.write(&[word.to_sample(mode)])?;
        }
    }
    // A player that holds its last sample would repeat the last word.
    writer.write(&[0.0])?;
    writer.finish()
}

/// The messages on one channel, from 0, each at the frame of its last word; and warnings.
/// `progress` is told how many frames have been read.
pub fn read(
    mut reader: Reader,
    channel: usize,
    mode: Mode,
    progress: &mut dyn FnMut(u64),
) -> Result<(Vec<Event>, Vec<Error>)> {
    let (path, rate, channels) = (reader.path().to_owned(), reader.rate(), reader.channels());
    if channel >= channels {
        return Err(Error::new(
            path,
            format_args!("has no channel {}, but only {channels}", channel + 1),
        ));
    }
    let mut receiver = Receiver::new(vec![0; MAX_BYTES as usize], mode);
    let (mut events, mut frame, mut first_damage) = (Vec::new(), 0, None);
    while let Some(block) = reader.next_block()? {
        for &sample in block.iter().skip(channel).step_by(channels) {
            let message = receiver.push(sample);
            events.extend(
                message.and_then(|message| Event::new(Time::from_frame(frame, rate), message)),
            );
            if receiver.dropped() > 0 {
                first_damage.get_or_insert(frame);
            }
            frame += 1;
        }
        check_count(&path, events.len())?;
        progress(frame);
    }
    receiver.reset();
    let mut warnings = reader.warnings();
    if let count @ 1.. = receiver.dropped() {
        let cause = format_args!("skipped a damaged message, and {count} in all");
        warnings.push(
            Error::new(&path, cause).at(format_args!("frame {}", first_damage.unwrap_or(frame))),
        );
    }
    Ok((events, warnings))
}
