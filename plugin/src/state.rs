//! The plugin's saved state. `docs/reference/plugin.md` gives the format.

use std::io::{self, Read};
use std::sync::Arc;

use stomprack_dsp::AssetKind;
use stomprack_dsp::knob::Position;
use stomprack_files::library::Library;
use stomprack_pedal::{Name, PRESETS, Patch, Setup, assets};
use stomprack_sysex::pedal::Bundle;

use crate::snapshot::Sound;

const MAGIC: [u8; 4] = *b"SRPL";
const VERSION: u32 = 1;
const MAX_BYTES: u32 = 1 << 30;

const PATCH: [u8; 4] = *b"ptch";
const SETUP: [u8; 4] = *b"setp";
const CONTROLS: [u8; 4] = *b"ctrl";
const PRESET: [u8; 4] = *b"pset";
const MODEL: [u8; 4] = *b"modl";
const IR: [u8; 4] = *b"cabi";
const LINK: [u8; 4] = *b"link";
const WINDOW: [u8; 4] = *b"wndw";
const NO_PRESET: u8 = 0xFF;

/// Why saved state was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// It is some other program's.
    #[error("the saved state is not Stomprack's")]
    Foreign,
    /// It has this format version.
    #[error("the saved state is from a newer Stomprack (format {0}); update the plugin to open it")]
    Newer(u32),
    /// It has been cut short or changed.
    #[error("the saved state is damaged: {0}")]
    Damaged(&'static str),
    /// The host's stream failed.
    #[error("the saved state could not be read: {0}")]
    Stream(io::Error),
    /// A patch or the set-up in it could not be read.
    #[error("the saved state has a patch that cannot be read: {0}")]
    Patch(#[from] stomprack_sysex::Error),
    /// The model or impulse response of this name could not be read.
    #[error("the saved state has a file that cannot be read: \"{0}\" {1}")]
    Asset(Name, assets::Error),
}

/// Where the link looks for a pedal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// On the host's MIDI input and output.
    Host,
    /// On the MIDI port of this name.
    Port(String),
}

#[derive(Clone, Debug, PartialEq)]
struct Asset {
    kind: AssetKind,
    name: Name,
    stored: Arc<[u8]>,
}

/// All that a project keeps of the plugin, models and impulse responses included.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub(crate) sound: Sound,
    /// Those that differ from the factory's.
    pub(crate) presets: Vec<(u8, Option<Patch>)>,
    pub(crate) link: Option<Route>,
    /// The editor's size in logical pixels, once the user has changed it.
    pub(crate) window: Option<[u16; 2]>,
    assets: Vec<Asset>,
}

impl State {
    /// A new plugin that plays `patch`, whose files are in `library`.
    pub fn playing(patch: &Patch, library: &Library) -> Self {
        let mut state = Self::default();
        state.sound.patch = *patch;
        state.embed(library);
        state
    }

    /// The patch.
    pub fn patch(&self) -> &Patch {
        &self.sound.patch
    }

    /// Takes in every file that the patch and the presets name.
    pub(crate) fn embed(&mut self, library: &Library) {
        let presets = self.presets.iter().filter_map(|(_, patch)| patch.as_ref());
        let patches = [&self.sound.patch].into_iter().chain(presets);
        for slot in patches.flat_map(|patch| &patch.slots) {
            if let Some((kind, wanted)) = slot.asset_kind().zip(slot.asset)
                && let Some(stored) = library.stored(kind, wanted.checksum)
                && !self.assets.iter().any(|known| known.stored == stored)
            {
                let name = wanted.name;
                self.assets.push(Asset { kind, name, stored });
            }
        }
    }

    /// Adds its files to `library`: all of them, or if one is bad, none.
    pub(crate) fn unpack(&self, library: &Library) -> Result<(), StateError> {
        for Asset { kind, name, stored } in &self.assets {
            assets::entry(*kind, name, stored).map_err(|cause| StateError::Asset(*name, cause))?;
        }
        for Asset { kind, name, stored } in &self.assets {
            let added = library.add_stored(*kind, name, stored);
            added.map_err(|cause| StateError::Asset(*name, cause))?;
        }
        Ok(())
    }

    /// The stored form.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut body, room) = (Vec::new(), &mut [0; Bundle::MAX_BYTES]);
        let mut put = |tag: [u8; 4], parts: &[&[u8]]| {
            let length: usize = parts.iter().map(|part| part.len()).sum();
            body.extend(tag.into_iter().chain((length as u32).to_le_bytes()));
            parts.iter().for_each(|part| body.extend_from_slice(part));
        };
        let sound = &self.sound;
        put(PATCH, &[bytes_of(sound.patch.to_bundle(room))]);
        put(SETUP, &[bytes_of(sound.setup.to_bundle(room))]);
        let switches = [sound.effects_off, sound.bypassed, sound.raw_vmidi].map(u8::from);
        let preset = [sound.preset.unwrap_or(NO_PRESET)];
        let volume = sound.volume.fine().to_le_bytes();
        put(CONTROLS, &[&volume, &preset, &switches]);
        for (number, patch) in &self.presets {
            let bundle = patch.map_or(Ok(Bundle::EMPTY), |patch| patch.to_bundle(room));
            put(PRESET, &[&[*number], bytes_of(bundle)]);
        }
        for Asset { kind, name, stored } in &self.assets {
            let tag = if *kind == AssetKind::Model { MODEL } else { IR };
            put(tag, &[&[name.len() as u8], name.as_bytes(), stored]);
        }
        match &self.link {
            Some(Route::Host) => put(LINK, &[]),
            Some(Route::Port(name)) => put(LINK, &[name.as_bytes()]),
            None => {}
        }
        if let Some([width, height]) = self.window {
            put(WINDOW, &[&width.to_le_bytes(), &height.to_le_bytes()]);
        }
        let [version, length, checksum] =
            [VERSION, body.len() as u32, crc32fast::hash(&body)].map(u32::to_le_bytes);
        [&MAGIC[..], &version, &length, &checksum, &body].concat()
    }

    /// The reverse of [`to_bytes`](Self::to_bytes). It reads no further than the state's end.
    pub fn read(mut stream: impl Read) -> Result<Self, StateError> {
        let mut take = |length: u32| {
            let mut bytes = Vec::new();
            let read = stream.by_ref().take(length.into()).read_to_end(&mut bytes);
            match read.map_err(StateError::Stream)? == length as usize {
                true => Ok(bytes),
                false => Err(StateError::Damaged("it ends early")),
            }
        };
        if take(4)? != MAGIC {
            return Err(StateError::Foreign);
        }
        let mut number = || take(4).map(|bytes| bytes.try_into().map_or(0, u32::from_le_bytes));
        match number()? {
            0 => return Err(StateError::Damaged("it has no version")),
            VERSION => {}
            newer => return Err(StateError::Newer(newer)),
        }
        let (length, checksum) = (number()?, number()?);
        if length > MAX_BYTES {
            return Err(StateError::Damaged("it claims to be over 1 GiB"));
        }
        let body = take(length)?;
        if crc32fast::hash(&body) != checksum {
            return Err(StateError::Damaged("its checksum is wrong"));
        }
        Self::from_chunks(&body)
    }

    /// All the bytes of a state that [`read`](Self::read) has left after its `version`.
    pub(crate) fn rest_of_newer(version: u32, stream: impl Read) -> Option<Vec<u8>> {
        let mut bytes = [MAGIC, version.to_le_bytes()].concat();
        let count = stream.take(MAX_BYTES.into()).read_to_end(&mut bytes).ok()?;
        (count < MAX_BYTES as usize).then_some(bytes)
    }

    fn from_chunks(mut rest: &[u8]) -> Result<Self, StateError> {
        let (mut state, mut has_patch) = (Self::default(), false);
        while !rest.is_empty() {
            let (tag, content) = next_chunk(&mut rest).ok_or(BAD_CHUNK)?;
            state.take_chunk(tag, content)?;
            has_patch |= tag == PATCH;
        }
        has_patch
            .then_some(state)
            .ok_or(StateError::Damaged("it has no patch"))
    }

    fn take_chunk(&mut self, tag: [u8; 4], content: &[u8]) -> Result<(), StateError> {
        let sound = &mut self.sound;
        match (tag, content) {
            (PATCH, _) => sound.patch = Patch::from_bundle(Bundle::parse(content)?),
            (SETUP, _) => sound.setup = Setup::from_bundle(Bundle::parse(content)?),
            (CONTROLS, &[low, high, preset, effects_off, bypassed, raw_vmidi]) => {
                sound.volume = Position::from_fine(u16::from_le_bytes([low, high]));
                sound.preset = Some(preset).filter(|preset| usize::from(*preset) < PRESETS);
                [sound.effects_off, sound.bypassed, sound.raw_vmidi] =
                    [effects_off, bypassed, raw_vmidi].map(|byte| byte != 0);
            }
            (PRESET, &[number @ 0..128, ref bundle @ ..]) => {
                let bundle = Bundle::parse(bundle)?;
                let patch = (!bundle.is_empty()).then(|| Patch::from_bundle(bundle));
                self.presets.retain(|(known, _)| *known != number);
                self.presets.push((number, patch));
            }
            (MODEL | IR, &[length, ref rest @ ..]) => {
                let (name, stored) = rest.split_at_checked(length.into()).ok_or(BAD_CHUNK)?;
                self.assets.push(Asset {
                    kind: if tag == IR {
                        AssetKind::Ir
                    } else {
                        AssetKind::Model
                    },
                    name: Name::truncated(&String::from_utf8_lossy(name)),
                    stored: stored.into(),
                });
            }
            (LINK, []) => self.link = Some(Route::Host),
            (LINK, name) => self.link = Some(Route::Port(String::from_utf8_lossy(name).into())),
            (WINDOW, &[a, b, c, d]) => self.window = Some([[a, b], [c, d]].map(u16::from_le_bytes)),
            _ => return Err(BAD_CHUNK),
        }
        Ok(())
    }
}

const BAD_CHUNK: StateError = StateError::Damaged("a part of it makes no sense");

fn next_chunk<'a>(rest: &mut &'a [u8]) -> Option<([u8; 4], &'a [u8])> {
    let tag = rest.split_off(..4)?.try_into().ok()?;
    let length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?);
    Some((tag, rest.split_off(..length as usize)?))
}

fn bytes_of(bundle: Result<Bundle<'_>, stomprack_sysex::Error>) -> &[u8] {
    bundle
        .expect("any patch or set-up fits a bundle")
        .as_bytes()
}
