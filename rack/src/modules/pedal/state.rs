//! A Pedal's `state`: the text of a patch file, and then a table `[device]` for all that is no part
//! of a patch.

use std::path::{Path, PathBuf};

use stomprack_dsp::knob::Position;
use stomprack_files::library::{Found, Hold, Library};
use stomprack_files::typed::Document;
use stomprack_files::{Error, Result, midi, patch};
use stomprack_pedal::{PRESETS, Patch, Pedal};
use stomprack_sysex::pedal::{self as wire, Bundle, Message, Sender};
use stomprack_sysex::universal::{self, ALL_DEVICES};

use crate::ModuleSpec;
use crate::modules::PedalState;

/// No name in a patch can hold this, since a name is written on one line.
const DEVICE_HEADING: &str = "\n[device]\n";
/// The patch's version stands for the whole state. This one adds `preset` and `files`.
const VERSION_WITH_PRESETS: &str = "version = 2\n";

/// All that a rack keeps of a Pedal.
#[derive(Default)]
pub struct Saved {
    pub patch: Patch,
    /// The preset that was last recalled or stored, from 0.
    preset: Option<u8>,
    /// Whole messages that restore the volume, the set-up, the bypass and the stored presets.
    messages: Vec<Vec<u8>>,
    /// What went wrong as it was read, without stopping that.
    pub warnings: Vec<String>,
    /// Keeps its files in the library until the pedal has taken over.
    hold: Hold,
}

/// What errors call the state. Its files are found from `folder`.
fn path_in(folder: &Path) -> PathBuf {
    folder.join("state")
}

fn encode(message: Message<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.encode(Sender::EDITOR, &mut bytes);
    bytes
}

fn write_preset(number: u16, preset: &Patch) -> Vec<u8> {
    let mut room = [0; Bundle::MAX_BYTES];
    let bundle = preset
        .to_bundle(&mut room)
        .expect("any patch fits a bundle");
    encode(Message::WritePreset { number, bundle })
}

/// The number and the patch of the preset that `message` writes, if it writes one.
fn preset_in(message: &[u8]) -> Option<(u16, Patch)> {
    match wire::decode(message).ok()? {
        (_, Message::WritePreset { number, bundle }) => Some((number, Patch::from_bundle(bundle))),
        _ => None,
    }
}

impl Saved {
    /// What a playing pedal has that a new one lacks.
    pub fn of_pedal(state: &PedalState, presets: &[Option<Patch>], preset: Option<u8>) -> Self {
        let mut messages = Vec::new();
        if state.volume != Position::MAX {
            let mut bytes = Vec::new();
            let value = state.volume.fine();
            universal::Message::MasterVolume { value }.encode(ALL_DEVICES, &mut bytes);
            messages.push(bytes);
        }
        if state.setup != Default::default() {
            let mut room = [0; Bundle::MAX_BYTES];
            let bundle = state.setup.to_bundle(&mut room);
            let bundle = bundle.expect("any set-up fits a bundle");
            messages.push(encode(Message::Setup { bundle }));
        }
        if state.bypassed {
            let bypass = true.into();
            messages.push(encode(Message::SetGlobalBypass { bypass }));
        }

        let factory = patch::factory_bank();
        for (number, ours) in (0..).zip(presets) {
            if *ours == factory[usize::from(number)] {
                continue;
            }
            messages.push(match ours {
                Some(preset) => write_preset(number, preset),
                None => encode(Message::ErasePreset { number }),
            });
        }
        Self {
            patch: state.patch,
            preset,
            messages,
            ..Self::default()
        }
    }

    /// What a module starts with: its state, or else its `patch`. The files go into `library`.
    pub fn of_module(module: &ModuleSpec, folder: &Path, library: &Library) -> Result<Self> {
        if let Some(text) = &module.state {
            return Self::parse(text, folder, library);
        }
        let name = module.setting("patch");
        if name.is_empty() {
            return Ok(Self::default());
        }
        let loaded = match module.file("patch", folder) {
            Some(file) => patch::open(&file, library)?,
            None => patch::open(name.as_ref(), library)?,
        };
        Ok(Self {
            patch: loaded.patch,
            warnings: loaded.warnings,
            ..Self::default()
        })
    }

    /// Reads a state, whose files are found from `folder` and go into `library`.
    pub fn parse(text: &str, folder: &Path, library: &Library) -> Result<Self> {
        let path = path_in(folder);
        let (patch_text, device_text) = text.split_once(DEVICE_HEADING).unwrap_or((text, ""));
        let loaded = patch::from_toml(patch_text, &path, library)?;
        let mut saved = Self {
            patch: loaded.patch,
            warnings: loaded.warnings,
            ..Self::default()
        };

        // Empty lines stand in for the patch, so that a fault has its line in the whole state.
        let lines_before = patch_text.matches('\n').count() + DEVICE_HEADING.matches('\n').count();
        let device_text = "\n".repeat(lines_before) + device_text;
        let document = Document::parse(&path, &device_text)?;
        let device = document.root();
        device.check_keys("key", &["preset", "files", "sysex"])?;
        if let Some(value) = device.get("preset") {
            saved.preset = Some((value.whole(1, PRESETS)? - 1) as u8);
        }
        if let Some(hex) = device.get("sysex") {
            let events = midi::parse(&path, hex.text()?.as_bytes())?.events;
            saved.messages = events.iter().map(|event| event.bytes().into()).collect();
        }

        // The hold comes first, or the last presets' files could push out the first's.
        saved.hold = library.hold(&saved.patches());
        if let Some(list) = device.get("files") {
            for found in patch::read_files(list, &path, library, &mut saved.warnings)? {
                saved.apply(&found);
            }
            saved.hold = library.hold(&saved.patches());
        }
        saved.warn_of_presets(&path, library);
        Ok(saved)
    }

    fn warn_of_presets(&mut self, path: &Path, library: &Library) {
        let mut faults = library.take_warnings();
        for (number, preset) in self.presets() {
            let mut causes = library.stand_ins(&preset);
            for missing in library.missing([&preset]) {
                // Those with a path were named as they were looked for.
                if missing.path.is_none() {
                    causes.push(format!("`{missing}` is not in the library"));
                }
            }
            for cause in causes {
                faults.push(Error::new(path, cause).at(format_args!("preset {}", number + 1)));
            }
        }
        self.warnings.extend(faults.iter().map(Error::to_string));
    }

    fn presets(&self) -> impl Iterator<Item = (u16, Patch)> {
        self.messages.iter().filter_map(|bytes| preset_in(bytes))
    }

    /// The playing patch, and then the presets that the user has stored.
    pub fn patches(&self) -> Vec<Patch> {
        let presets = self.presets().map(|(_, preset)| preset);
        [self.patch].into_iter().chain(presets).collect()
    }

    /// Points the patch and the presets to a file that has taken another's place.
    pub fn apply(&mut self, found: &Found) {
        self.edit_patches(|patch| _ = found.apply(patch));
    }

    /// Makes the patch and the presets name what they play from `library`.
    pub fn resolve(&mut self, library: &Library) {
        self.edit_patches(|patch| library.resolve(patch));
    }

    fn edit_patches(&mut self, edit: impl Fn(&mut Patch)) {
        edit(&mut self.patch);
        for message in &mut self.messages {
            let Some((number, old)) = preset_in(message) else {
                continue;
            };
            let mut new = old;
            edit(&mut new);
            if new != old {
                *message = write_preset(number, &new);
            }
        }
    }

    /// Gives all but the patch to a pedal that has the factory's presets.
    pub fn restore(&self, pedal: &mut Pedal) {
        for bytes in &self.messages {
            if let Some(message) = vmidi::Message::parse(bytes) {
                pedal.receive(message, &mut ());
            }
        }
        // A state that was typed may recall a preset in its messages instead.
        if self.preset.is_some() {
            pedal.set_preset_number(self.preset);
        }
    }

    /// The text, for a rack in `folder`. It gives the paths that `library` knows.
    pub fn to_text(&self, folder: &Path, library: &Library) -> String {
        let path = path_in(folder);
        let patches = self.patches();
        library.keep_copies(&patches);
        let mut text = patch::to_toml(&self.patch, &path, library);

        let mut device = String::new();
        if let Some(number) = self.preset {
            device += &format!("preset = {}\n", number + 1);
        }
        // SysEx names a file only by its checksum, which is no help where the store lacks it.
        if let Some(list) = patch::list_files(&patches[1..], &path, library) {
            device += &format!("files = {list}\n");
        }
        if !device.is_empty() {
            let (_, after_version) = text.split_once('\n').unwrap_or_default();
            text = format!("{VERSION_WITH_PRESETS}{after_version}");
        }
        if !self.messages.is_empty() {
            device += &format!("sysex = '''\n{}'''\n", self.hex_lines());
        }

        if !device.is_empty() {
            text += DEVICE_HEADING;
            text += &device;
        }
        text
    }

    fn hex_lines(&self) -> String {
        let mut lines = String::new();
        for message in &self.messages {
            lines.extend(message.iter().map(|byte| format!("{byte:02X}")));
            lines.push('\n');
        }
        lines
    }
}

/// `text`, whose files are found from the folder `old`, as it must read in `new`.
pub fn moved(text: &str, old: &Path, new: &Path) -> Option<String> {
    let library = Library::new().without_files();
    let saved = Saved::parse(text, old, &library).ok()?;
    Some(saved.to_text(new, &library))
}
