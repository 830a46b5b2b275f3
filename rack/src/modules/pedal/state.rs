//! A Pedal's `state`: the text of a patch file, and then, in a table `[device]`, the SysEx that
//! restores what is no part of a patch.

use std::path::{Path, PathBuf};

use stomprack_dsp::knob::Position;
use stomprack_files::library::Library;
use stomprack_files::midi::{self, Event};
use stomprack_files::typed::Document;
use stomprack_files::{Result, patch};
use stomprack_pedal::Patch;
use stomprack_sysex::pedal::{Bundle, Message, Sender};
use stomprack_sysex::universal::{self, ALL_DEVICES};

use crate::module::Setup;
use crate::modules::PedalState;

const DEVICE: &str = "\n[device]\n";

#[derive(Default)]
pub struct Saved {
    pub patch: Patch,
    pub device: Vec<Event>,
    pub warnings: Vec<String>,
}

/// What errors call the state. Its models are found from `folder`.
fn path_in(folder: &Path) -> PathBuf {
    folder.join("state")
}

fn split(text: &str) -> (&str, &str) {
    text.split_once(DEVICE).unwrap_or((text, ""))
}

/// What a module starts with.
pub fn of(setup: &Setup<'_>, library: &Library) -> Result<Saved> {
    let (path, name) = (path_in(setup.folder), setup.spec.setting("patch"));
    let (loaded, device) = match (setup.spec.state.as_deref().map(split), setup.path("patch")) {
        (Some((text, device)), _) => (
            patch::from_toml(text, &path, library)?,
            read_device(device, &path)?,
        ),
        (None, Some(file)) if file.exists() || file.extension().is_some() => {
            (patch::open(&file, library)?, Vec::new())
        }
        (None, Some(_)) => (patch::open(name.as_ref(), library)?, Vec::new()),
        (None, None) => return Ok(Saved::default()),
    };
    Ok(Saved {
        patch: loaded.patch,
        device,
        warnings: loaded.warnings,
    })
}

fn read_device(text: &str, path: &Path) -> Result<Vec<Event>> {
    let document = Document::parse(path, text)?;
    let table = document.root();
    table.check_keys("key", &["sysex"])?;
    match table.get("sysex") {
        Some(hex) => Ok(midi::parse(path, hex.text()?.as_bytes())?.events),
        None => Ok(Vec::new()),
    }
}

/// `presets` are those that differ from the factory's, by number.
pub fn spell<'a>(
    state: &PedalState,
    presets: impl Iterator<Item = (u16, &'a Option<Patch>)>,
    folder: &Path,
    library: &Library,
) -> String {
    let (mut messages, mut room) = (Vec::new(), [0; Bundle::MAX_BYTES]);
    if state.volume != Position::MAX {
        let value = state.volume.fine();
        universal::Message::MasterVolume { value }.encode(ALL_DEVICES, &mut messages);
    }
    let mut add = |message: Message<'_>| message.encode(Sender::EDITOR, &mut messages);
    if state.setup != Default::default()
        && let Ok(bundle) = state.setup.to_bundle(&mut room)
    {
        add(Message::Setup { bundle });
    }
    if state.bypassed {
        add(Message::SetGlobalBypass {
            bypass: true.into(),
        });
    }
    for (number, preset) in presets {
        match preset.and_then(|preset| preset.to_bundle(&mut room).ok()) {
            Some(bundle) => add(Message::WritePreset { number, bundle }),
            None => add(Message::ErasePreset { number }),
        }
    }
    let spell = |byte: &u8| format!("{byte:02X}{}", if *byte == 0xF7 { "\n" } else { "" });
    let lines: String = messages.iter().map(spell).collect();
    let text = patch::to_toml(&state.patch, &path_in(folder), library);
    if lines.is_empty() {
        text
    } else {
        format!("{text}{DEVICE}sysex = '''\n{lines}'''\n")
    }
}

/// `text`, whose models are found from the folder `old`, as it must read in `new`.
pub fn moved(text: &str, old: &Path, new: &Path) -> Option<String> {
    let ((patch, device), library) = (split(text), Library::new());
    let loaded = patch::from_toml(patch, &path_in(old), &library).ok()?;
    let patch = patch::to_toml(&loaded.patch, &path_in(new), &library);
    Some(if device.is_empty() {
        patch
    } else {
        format!("{patch}{DEVICE}{device}")
    })
}
