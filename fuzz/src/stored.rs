//! What Stomprack stores for itself: plugin state, backups and the pedal's flash.

use std::sync::LazyLock;

use stomprack_devices::pedal::Backup;
use stomprack_dsp::AssetKind;
use stomprack_dsp::graph::Memory;
use stomprack_files::library::Library;
use stomprack_firmware::store::Store;
use stomprack_firmware::{BLOCK, Board, Controls, Hardware};
use stomprack_pedal::{Name, Patch};
use stomprack_plugin::{Instance, State};
use stomprack_rack::{ModuleSpec, Rack};

use crate::sound::{self, FACTORY};
use crate::{accepted, file_of, typed};

const STATE_HEADER: usize = 16;
/// Three pages of records, and 136 KiB for uploads.
pub const FLASH_BYTES: usize = 21 * 8_192;
/// What stands between records, in an input of [`flash`] that is no image.
pub const RECORD_GAP: [u8; 2] = [0xFE, 0xED];

/// JSON is taken as a Pedal's state in VCV Rack. The plugin's is also tried with its header mended.
pub fn state(bytes: &[u8]) -> bool {
    if let Ok(text) = str::from_utf8(bytes) {
        return vcv_state(text);
    }
    _ = State::read(bytes);
    let body = bytes.get(STATE_HEADER..).unwrap_or_default();
    let numbers = [1, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    let mended = [b"SRPL", numbers.as_flattened(), body].concat();
    let Ok(state) = State::read(&mended[..]) else {
        return false;
    };
    let saved = state.to_bytes();
    assert_eq!(State::read(&saved[..]).unwrap().to_bytes(), saved);
    // A link would open this computer's MIDI ports.
    if !body.windows(4).any(|tag| tag == b"link") {
        let instance = Instance::new();
        if instance.load(&mended[..]).is_ok() {
            State::read(&instance.save().to_bytes()[..]).unwrap();
            sound::play(&instance.patch(), instance.library());
        }
    }
    true
}

fn vcv_state(text: &str) -> bool {
    let (mut spec, library) = (ModuleSpec::new("it", "pedal").unwrap(), Library::new());
    if stomprack_vcv::state::read(text, &mut spec, &library).is_err() {
        return false;
    }
    let saved = stomprack_vcv::state::write(&spec, &library, Vec::new());
    let mut again = ModuleSpec::new("it", "pedal").unwrap();
    stomprack_vcv::state::read(&saved, &mut again, &library).unwrap();
    assert_eq!(again, spec);
    let mut rack = Rack::default();
    rack.folder = crate::nowhere().into();
    let texts = [spec.setting("patch"), spec.state.as_deref().unwrap_or("")];
    if !texts.into_iter().any(typed::leads_outside) {
        rack.add(spec).unwrap();
        typed::play(&rack);
    }
    true
}

pub fn backup(bytes: &[u8]) -> bool {
    let file = file_of(bytes, ".syx");
    let Some(backup) = accepted(Backup::open(file.path())) else {
        return false;
    };
    backup.save(file.path()).unwrap();
    let again = Backup::open(file.path()).unwrap();
    assert_eq!((&again.assets, again.setup), (&backup.assets, backup.setup));
    assert!(again.presets.keys().eq(backup.presets.keys()));
    FACTORY.with(|library| sound::check_saving(&backup.patch, library));
    let folder = tempfile::tempdir().unwrap();
    for asset in &backup.assets {
        if let Some(path) = accepted(asset.save_in(folder.path())) {
            assert_eq!(path.parent(), Some(folder.path()));
        }
    }
    true
}

/// An image, or else records, each a key and its content, that get sound checksums.
pub fn flash(bytes: &[u8]) -> bool {
    let mut image = Vec::new();
    if bytes.starts_with(b"STOMP") {
        image.extend(bytes);
    }
    image.resize(FLASH_BYTES, 0xFF);
    if !bytes.starts_with(b"STOMP") {
        let (mut store, _) = Store::open(&mut image).unwrap();
        for (key, content) in records(bytes) {
            _ = store.put(key, content);
        }
    }
    power_on(&mut image.clone());
    check_storing(&mut image).is_some()
}

fn records(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (key, content) = rest.split_first_chunk()?;
        let end = content.windows(2).position(|pair| pair == RECORD_GAP);
        rest = end.map_or(&[], |end| &content[end + RECORD_GAP.len()..]);
        Some((
            u16::from_le_bytes(*key),
            &content[..end.unwrap_or(content.len())],
        ))
    })
}

/// What the flash agrees to store is there after a power cut.
fn check_storing(image: &mut Vec<u8>) -> Option<()> {
    let (name, upload) = (Name::truncated("New"), [0x5A; 5_000]);
    let mut patch = Patch::default();
    patch.name = name;
    let (mut store, _) = Store::open(&mut *image).ok()?;
    store.save_preset(7, Some(&patch)).ok()?;
    store.save_asset(AssetKind::Ir, name, &upload, None).ok()?;
    let (mut store, contents) = Store::open(image).unwrap();
    assert!(contents.presets().any(|preset| preset == (7, patch)));
    let read = store.read_asset(AssetKind::Ir, crc32fast::hash(&upload));
    assert_eq!(read.as_deref(), Ok(&upload[..]));
    Some(())
}

struct Untouched;

impl Board for Untouched {
    fn controls(&mut self) -> Controls {
        Controls::default()
    }

    fn show(&mut self, _: [bool; 2]) {}

    fn cycles(&mut self) -> u32 {
        0
    }
}

/// The pedal plays, whatever its flash holds.
fn power_on(flash: &mut Vec<u8>) {
    static CONTENT: LazyLock<Vec<u8>> = LazyLock::new(stomprack_firmware::factory::pack);
    let mut firmware = stomprack_firmware::start(Hardware {
        flash,
        factory: &CONTENT,
        memory: Memory::on_heap(),
        serial: 1,
        resume: true,
        wake_keeper: || {},
        use_fast_heap: |_| {},
    });
    let (mut left, mut right) = ([0.25; BLOCK], [0.25; BLOCK]);
    firmware.player.play(&mut Untouched, &mut left, &mut right);
    sound::assert_finite(&[left, right].concat());
}
