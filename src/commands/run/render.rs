//! A rack into a file.

use std::path::Path;

use stomprack_files::audio::{self, MAX_TAIL_SECONDS, Options, Reader};
use stomprack_files::{Error, midi};
use stomprack_rack::{Offline, RATE, Rack};

use super::{Flags, context, show};
use crate::console;

const SECONDS: f64 = 10.0;
const TAIL_SECONDS: f64 = 2.0;

pub fn render(rack: &Rack, flags: &Flags, out: &Path) -> anyhow::Result<()> {
    let input = flags.recording.as_deref().map(Reader::open).transpose()?;
    let file = flags.midi.as_deref().map(midi::read).transpose()?;
    file.iter()
        .flat_map(|file| &file.warnings)
        .for_each(console::warn);
    flags
        .midi_out
        .as_deref()
        .map(midi::Format::for_output)
        .transpose()?;
    for (flag, kind) in [(&flags.recording, "audio_in"), (&flags.midi, "midi_in")] {
        if let Some(path) = flag.as_ref().filter(|_| {
            !rack
                .modules()
                .iter()
                .any(|module| module.kind().key == kind)
        }) {
            console::warn(format_args!(
                "{}: the rack has no `{kind}` module",
                path.display()
            ));
        }
    }
    let events = file.map(|file| file.events).unwrap_or_default();
    let mut offline = Offline::new(rack, context(false), &events, flags.midi_out.is_some());
    show(offline.take_notices())?;

    let mut options = Options::default();
    (options.tail, options.length) = (Some(TAIL_SECONDS), flags.seconds);
    options.block = flags.block.unwrap_or(options.block);
    let last_event = events
        .last()
        .map(|event| event.time.seconds() + TAIL_SECONDS);
    if input.is_none() && flags.seconds.is_none() && last_event > Some(MAX_TAIL_SECONDS) {
        let cause = format!("goes on past the limit of {MAX_TAIL_SECONDS} s; give --seconds");
        return Err(Error::new(flags.midi.as_deref().unwrap_or(out), cause).into());
    }
    let frames = (flags.seconds.or(last_event).unwrap_or(SECONDS) * f64::from(RATE)).round() as u64;
    let bar = console::progress(
        "Playing",
        input.as_ref().map_or(Some(frames), Reader::expected_frames),
    );
    let progress = &mut |frames| bar.set_position(frames);
    let played = match input {
        Some(input) => {
            audio::stream(input, &mut offline, out, options, progress).map(|report| report.warnings)
        }
        None => offline
            .write(out, frames, options.block, progress)
            .map(|()| Vec::new()),
    };
    bar.finish_and_clear();
    played?.iter().for_each(console::warn);
    let (sent, notices) = offline.finish();
    if let Some(path) = &flags.midi_out {
        midi::write(path, &sent, RATE)?
            .iter()
            .for_each(console::warn);
    }
    show(notices)
}
