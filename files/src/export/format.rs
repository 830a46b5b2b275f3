//! The bytes of an export. `docs/reference/exports.md` gives the format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use stomprack_dsp::AssetKind;
use stomprack_pedal::{Name, assets};

use super::{Content, Export, MAX_BYTES, MAX_FILES, Part, may_be_included};
use crate::text::file_stem;
use crate::{Error, Kind, Result, disk};

pub const MAGIC: [u8; 4] = *b"SRXP";
const VERSION: u32 = 1;
/// The magic, the version, and the length and the CRC-32 of the chunks.
const HEADER_BYTES: usize = 16;

const PATCH: [u8; 4] = *b"ptch";
const RACK: [u8; 4] = *b"rack";
const MODEL: [u8; 4] = *b"modl";
const IR: [u8; 4] = *b"cabi";
const FILE: [u8; 4] = *b"file";

/// Whether `path` is an export of a rack. Only its first bytes are read.
pub fn holds_rack(path: &Path) -> bool {
    let mut head = [0; HEADER_BYTES + RACK.len()];
    let read_head = |mut file: File| file.read_exact(&mut head);
    let is_read = path.is_file() && File::open(path).and_then(read_head).is_ok();
    is_read && head.starts_with(&MAGIC) && head.ends_with(&RACK)
}

fn put_chunk(bytes: &mut Vec<u8>, tag: [u8; 4], pieces: &[&[u8]]) {
    let length: usize = pieces.iter().map(|piece| piece.len()).sum();
    bytes.extend(tag);
    bytes.extend((length as u32).to_le_bytes());
    for piece in pieces {
        bytes.extend_from_slice(piece);
    }
}

fn take_word(rest: &mut &[u8]) -> Option<[u8; 4]> {
    rest.split_off(..4)?.try_into().ok()
}

fn take_number(rest: &mut &[u8]) -> Option<u32> {
    take_word(rest).map(u32::from_le_bytes)
}

fn take_chunk<'a>(rest: &mut &'a [u8]) -> Option<([u8; 4], &'a [u8])> {
    let tag = take_word(rest)?;
    let length = take_number(rest)?;
    Some((tag, rest.split_off(..length as usize)?))
}

fn damaged(path: &Path, how: &str) -> Error {
    Error::new(path, format_args!("is damaged: {how}"))
}

fn bad_chunk(path: &Path) -> Error {
    damaged(path, "a part of it makes no sense")
}

/// What follows the header, once the header has vouched for it.
fn chunks_of<'a>(mut bytes: &'a [u8], path: &Path) -> Result<&'a [u8]> {
    if take_word(&mut bytes) != Some(MAGIC) {
        return Err(Error::new(path, "is not a Stomprack export"));
    }
    let ends_early = || damaged(path, "it ends early");
    match take_number(&mut bytes).ok_or_else(ends_early)? {
        0 => return Err(damaged(path, "it has no version")),
        VERSION => {}
        newer => {
            let cause = format!(
                "this export is version {newer} and needs a newer Stomprack; this one reads version {VERSION}"
            );
            return Err(Error::new(path, cause));
        }
    }
    let length = take_number(&mut bytes).ok_or_else(ends_early)?;
    let checksum = take_number(&mut bytes).ok_or_else(ends_early)?;
    // Some ways of sending a file pad it, so what follows the chunks is ignored.
    let chunks = bytes.get(..length as usize).ok_or_else(ends_early)?;
    if crc32fast::hash(chunks) != checksum {
        return Err(damaged(path, "its checksum is wrong"));
    }
    Ok(chunks)
}

fn read_part(tag: [u8; 4], content: &[u8], path: &Path) -> Result<Part> {
    let kind = match tag {
        MODEL => Some(AssetKind::Model),
        IR => Some(AssetKind::Ir),
        FILE => None,
        _ => return Err(bad_chunk(path)),
    };
    let (name, bytes) = content
        .split_first()
        .and_then(|(length, rest)| rest.split_at_checked(usize::from(*length)))
        .ok_or_else(|| bad_chunk(path))?;
    let name = str::from_utf8(name).map_err(|_| bad_chunk(path))?;
    let is_allowed = match kind {
        Some(_) => name.len() <= Name::MAX_BYTES,
        // It becomes a file on this computer, so it may lead nowhere else, and may not be a program.
        None => file_stem(name) == name && may_be_included(Kind::by_name(name.as_ref())),
    };
    if !is_allowed {
        let cause = format!("holds a file whose name is not allowed: `{name}`");
        return Err(Error::new(path, cause));
    }
    if let Some(kind) = kind {
        assets::entry(kind, name, bytes).map_err(|cause| Error::new(path, cause).at(name))?;
    }
    Ok(Part {
        kind,
        name: name.into(),
        bytes: bytes.into(),
    })
}

impl Export {
    /// Reads an export, and checks all of it but its text.
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&disk::read(path, MAX_BYTES)?, path)
    }

    /// As [`read`](Self::read), for bytes in memory. `path` is for errors.
    pub fn parse(bytes: &[u8], path: &Path) -> Result<Self> {
        let mut chunks = chunks_of(bytes, path)?;
        let (tag, text) = take_chunk(&mut chunks).ok_or_else(|| bad_chunk(path))?;
        let mut export = match tag {
            PATCH => Self::new(Content::Patch),
            RACK => Self::new(Content::Rack),
            _ => return Err(damaged(path, "it holds no patch or rack")),
        };
        export.text = String::from_utf8(text.into()).map_err(|_| bad_chunk(path))?;
        while !chunks.is_empty() {
            if export.parts.len() == MAX_FILES {
                let cause = format!("is over the limit of {MAX_FILES} files");
                return Err(Error::new(path, cause));
            }
            let (tag, content) = take_chunk(&mut chunks).ok_or_else(|| bad_chunk(path))?;
            export.parts.push(read_part(tag, content, path)?);
        }
        Ok(export)
    }

    /// The reverse of [`parse`](Self::parse).
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; HEADER_BYTES];
        let tag = match self.content {
            Content::Patch => PATCH,
            Content::Rack => RACK,
        };
        put_chunk(&mut bytes, tag, &[self.text.as_bytes()]);
        for part in &self.parts {
            let tag = match part.kind {
                Some(AssetKind::Model) => MODEL,
                Some(AssetKind::Ir) => IR,
                None => FILE,
            };
            let name = part.name.as_bytes();
            put_chunk(&mut bytes, tag, &[&[name.len() as u8], name, &part.bytes]);
        }
        let (header, chunks) = bytes.split_at_mut(HEADER_BYTES);
        let numbers = [VERSION, chunks.len() as u32, crc32fast::hash(chunks)];
        let [version, length, checksum] = numbers.map(u32::to_le_bytes);
        header.copy_from_slice([MAGIC, version, length, checksum].as_flattened());
        bytes
    }

    /// Writes it, whole or not at all. It refuses what could not be read back.
    pub fn write(&self, path: &Path) -> Result<()> {
        let bytes = self.to_bytes();
        if bytes.len() as u64 > MAX_BYTES || self.parts.len() > MAX_FILES {
            let mebibytes = MAX_BYTES >> 20;
            let cause =
                format!("it would be over the limit of {mebibytes} MiB or {MAX_FILES} files");
            return Err(disk::unwritable(path, cause));
        }
        disk::write(path, &bytes)
    }
}
