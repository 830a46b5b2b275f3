//! From the bytes of a file to its text.

use std::path::Path;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result, disk};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252.
/// Every line of the result ends in a line feed alone.
pub fn decode(bytes: &[u8]) -> String {
    let text = match encoding_of(bytes) {
        (encoding, body) if encoding == WINDOWS_1252 && is_mostly_utf_8(body) => {
            mended(body).into()
        }
        (encoding, body) => encoding.decode_without_bom_handling(body).0,
    };
    // Some programs add a mark to a file that has one. Old editors end one with Ctrl-Z or padding.
    let text = text.trim_start_matches('\u{FEFF}');
    let text = text.trim_end_matches(['\u{1A}', '\0']);
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.to_owned(),
    }
}

/// As when a letter was added to a file by an editor that does not know UTF-8.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let lead = |chunk: Utf8Chunk<'_>| {
        let letters = chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        letters as isize - chunk.invalid().len() as isize
    };
    bytes.utf8_chunks().map(lead).sum::<isize>() >= 0
}

fn mended(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Whether [`decode`] has to guess a code page.
pub fn is_legacy(bytes: &[u8]) -> bool {
    encoding_of(bytes).0 == WINDOWS_1252
}

/// What `parse` makes of the text of a file of at most `limit` bytes, and a warning if some of its
/// letters had to be guessed. An error says that too, since it may be the cause.
pub fn read<T>(
    path: &Path,
    limit: u64,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<(T, Option<Error>)> {
    parse_with(&disk::read(path, limit)?, path, parse)
}

/// As [`read`], for bytes already in memory.
pub(crate) fn parse_with<T>(
    bytes: &[u8],
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<(T, Option<Error>)> {
    if matches!(bytes, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err(Error::new(path, "is in UTF-32; save it as UTF-8"));
    }
    let (doubt, text) = (doubt(bytes, path), decode(bytes));
    match (parse(&text), doubt) {
        (Ok(parsed), doubt) => Ok((parsed, doubt)),
        // What is no text at all would not be helped by another encoding.
        (Err(error), Some(doubt)) if !text.contains('\0') => {
            Err(error.with(format_args!("the file {}", doubt.cause())))
        }
        (Err(error), _) => Err(error),
    }
}

/// The warning for a file whose letters [`decode`] cannot be sure of, at the first of them.
fn doubt(bytes: &[u8], path: &Path) -> Option<Error> {
    let (encoding, body) = encoding_of(bytes);
    let (before, cause) = if encoding == WINDOWS_1252 {
        let cause = "is not Unicode, so it is read as Windows-1252; \
            if a name looks wrong, save it as UTF-8";
        (body.utf8_chunks().next()?.valid().to_owned(), cause)
    } else {
        let cause = "has bytes that are not in its own encoding; type those letters again";
        let (text, is_damaged) = encoding.decode_without_bom_handling(body);
        let (before, _) = is_damaged.then(|| text.split_once('\u{FFFD}'))??;
        (before.to_owned(), cause)
    };
    let line = before.matches('\n').count() + 1;
    Some(Error::new(path, cause).at(format_args!("line {line}")))
}

fn encoding_of(bytes: &[u8]) -> (&'static Encoding, &[u8]) {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (encoding, &bytes[mark..]),
        (None, [1..=255, 0, ..]) => (UTF_16LE, bytes),
        (None, [0, 1..=255, ..]) => (UTF_16BE, bytes),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, bytes),
        _ => (WINDOWS_1252, bytes),
    }
}
