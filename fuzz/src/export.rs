//! Exports, which come from strangers.

use std::path::Path;

use stomprack_files::export::{Content, Export};
use stomprack_files::library::{Library, Store};
use stomprack_files::patch;
use stomprack_rack::{Rack, SettingKind};

use crate::{accepted, assert_printable, nowhere, sound, typed};

const HEADER: usize = 16;

/// It is also tried with its header mended, or no mutation would get past the checksum.
pub fn export(bytes: &[u8]) -> bool {
    accepted(Export::parse(bytes, nowhere()));
    let body = bytes.get(HEADER..).unwrap_or_default();
    let numbers = [1, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    let mended = [b"SRXP", numbers.as_flattened(), body].concat();
    let Some(export) = accepted(Export::parse(&mended, nowhere())) else {
        return false;
    };
    assert!(export.to_bytes() == mended);
    match export.content {
        Content::Patch => play_patch(&export),
        _ => play_rack(&export),
    }
}

fn play_patch(export: &Export) -> bool {
    let library = Library::new();
    let Some(loaded) = accepted(patch::from_export(export, nowhere(), &library)) else {
        return false;
    };
    for warning in &loaded.warnings {
        assert_printable(warning);
    }
    let missing = library.missing([&loaded.patch]);
    assert!(missing.iter().all(|missing| missing.path.is_none()));
    sound::play(&loaded.patch, &library);
    true
}

fn play_rack(export: &Export) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::at(folder.path().join("store"));
    let Some((rack, warning)) = accepted(Rack::from_export(export, nowhere(), &store)) else {
        return false;
    };
    assert_eq!(warning, None);
    for entry in folder.path().read_dir().unwrap() {
        assert_eq!(entry.unwrap().path(), store.folder());
    }
    for module in rack.modules() {
        for setting in module.kind().settings {
            let path = Path::new(module.setting(setting.key));
            if matches!(setting.kind, SettingKind::File(_) | SettingKind::NewFile) {
                let is_unpacked = path.starts_with(store.folder()) && path.is_file();
                assert!(is_unpacked || path.components().count() <= 1, "{path:?}");
            }
        }
    }
    if rack.modules().len() <= typed::MOST_PLAYED {
        typed::play(&rack);
    }
    true
}
