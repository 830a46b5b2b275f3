//! Recovers the whole programs of a dump that is cut short.

use std::path::Path;

use stomprack_files::midi::{self, Format};
use stomprack_files::text;
use stomprack_sysex::ms2000::{Data, Dump, HEADER_LEN, PROGRAMS};

use super::{Memory, Place};

/// Each dump in a file that lacks its end: what is whole in it, and in words what is missing.
/// It stops after `most`.
pub(super) fn cut_dumps(path: &Path, file: &[u8], most: usize) -> Vec<(Memory, String)> {
    let spelled = from_hex(path, file);
    let runs = spelled.as_deref().unwrap_or(file).split(|it| *it == 0xF0);
    runs.skip(1).filter_map(cut_dump).take(most).collect()
}

/// The bytes that hex text stands for, if that is what `file` is.
fn from_hex(path: &Path, file: &[u8]) -> Option<Vec<u8>> {
    if file.contains(&0xF0) {
        return None;
    }
    let closed = text::decode(file) + "\nF7";
    let parsed = midi::parse(path, closed.as_bytes()).ok()?;
    let bytes = parsed.events.iter().flat_map(|event| event.bytes());
    (parsed.format == Format::HexText).then(|| bytes.copied().collect())
}

/// `run` is what follows an F0, up to the next.
fn cut_dump(run: &[u8]) -> Option<(Memory, String)> {
    // In a MIDI file a length comes first, of up to three bytes.
    let (channel, dump, body) = (0..=3).find_map(|skip| {
        let (header, body) = run.get(skip..)?.split_at_checked(HEADER_LEN - 1)?;
        let (channel, dump) = Dump::started_by(&[&[0xF0], header].concat())?;
        Some((channel, dump, body))
    })?;
    let mut bytes = body.iter().copied().filter(|byte| *byte < 0xF8).peekable();
    let packed: Vec<_> = std::iter::from_fn(|| bytes.next_if(u8::is_ascii)).collect();
    let missing = (dump.message_len() - HEADER_LEN - 1).checked_sub(packed.len())?;
    // A MIDI file may go on with the dump in another event, so there only its own end is a cut.
    let is_in_midi_file = run[0] != 0x42;
    match bytes.next() {
        Some(0xF7) if missing == 0 => return None,
        Some(_) if is_in_midi_file && bytes.next().is_some() => return None,
        _ => {}
    }
    let memory = Memory::of(channel, dump, Data::Packed(&packed));
    let whole = memory.programs.len();
    let mut lost = Vec::new();
    match dump {
        _ if whole == dump.programs() => {}
        Dump::Current => lost.push("its program".into()),
        _ => lost.push(format!("{} to {}", Place(whole), Place(PROGRAMS - 1))),
    }
    lost.extend((dump.has_global() && missing > 0).then(|| "the global settings".into()));
    let loss = match &lost[..] {
        [] => "a dump has no F7, but is otherwise whole".into(),
        _ => format!(
            "a dump is {missing} bytes short: it has {whole} whole programs, and lacks {}",
            lost.join(" and ")
        ),
    };
    Some((memory, loss))
}
