//! A patch as the SysEx that loads it.

use std::path::Path;

use stomprack_dsp::graph::SlotIndex;
use stomprack_pedal::{Message, Patch};
use stomprack_sysex::pedal::{self as wire, Bundle, Code, MAX_MESSAGE_BYTES, Sender};

use super::Loaded;
use crate::library::Library;
use crate::midi::MidiFile;
use crate::{Error, Result};

/// The messages that load `patch`: a LOAD_PATCH, which any pedal takes, and then a LOAD_FULL_PATCH
/// if that leaves something out.
pub fn to_sysex(patch: &Patch) -> Vec<Vec<u8>> {
    let mut room = vec![0; Bundle::MAX_BYTES];
    let plain = Message::LoadPatch {
        patch: patch.to_dump(),
    };
    let bundle = patch.to_bundle(&mut room).ok();
    let full = bundle.filter(|_| !patch.is_plain());
    let full = full.map(|bundle| Message::LoadFullPatch { bundle });
    let encode = |message: Message<'_>| {
        let mut room = [0; MAX_MESSAGE_BYTES];
        Some(message.encode_into(Sender::EDITOR, &mut room)?.to_vec())
    };
    [plain].into_iter().chain(full).filter_map(encode).collect()
}

/// The patch that a pedal would have after the messages of `file`, one of which must be a dump.
pub fn from_messages(file: &MidiFile, path: &Path, library: &Library) -> Result<Loaded> {
    if file.is_damaged
        && let Some(damage) = file.warnings.last()
    {
        return Err(damage.clone());
    }
    let mut loaded = Loaded::new(Patch::default());
    loaded.warnings = file.warnings.iter().map(Error::to_string).collect();
    let mut has_dump = false;
    for (number, event) in (1..).zip(&file.events) {
        let is_dump = wire::header(event.bytes()).is_ok_and(|(_, code)| is_dump(code));
        match wire::decode(event.bytes()) {
            Ok((_, message)) => _ = loaded.patch.apply(&message),
            Err(cause) if is_dump => {
                return Err(Error::new(path, cause).at(format_args!("message {number}")));
            }
            Err(_) => {}
        }
        has_dump |= is_dump;
    }
    if !has_dump {
        return Err(Error::new(
            path,
            "holds no patch dump; `stomprack decode` shows what it holds",
        ));
    }
    let _hold = library.hold([&loaded.patch]);
    loaded.warn_of_missing(path, library);
    for (index, slot) in SlotIndex::all().zip(&loaded.patch.slots) {
        if let (id @ 1.., None) = (slot.effect(), slot.info()) {
            let cause = format!("effect type {id} is unknown, and plays as an empty slot");
            let fault = Error::new(path, cause).at(format_args!("slot {index}"));
            loaded.warnings.push(fault.to_string());
        }
    }
    Ok(loaded)
}

fn is_dump(code: Code) -> bool {
    [
        Code::PATCH_DUMP,
        Code::LOAD_PATCH,
        Code::FULL_PATCH,
        Code::LOAD_FULL_PATCH,
    ]
    .contains(&code)
}
