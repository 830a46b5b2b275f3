//! Keeps text from a file or a device from acting on a terminal or a file system.

use std::borrow::Cow;

/// The most bytes of a message that are shown.
const LONGEST: usize = 1_000;

/// A control code, or one that reverses or breaks the line around it.
fn is_code(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn respelt(text: &str, is_odd: fn(char) -> bool, spell: fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(is_odd) {
        return text.into();
    }
    let mut result = String::new();
    for letter in text.chars() {
        match is_odd(letter) {
            true => result += &spell(letter),
            false => result.push(letter),
        }
    }
    result.into()
}

/// `text` with its control codes spelled out, so that it is one line that is safe on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    respelt(text, is_code, |code| code.escape_default().to_string())
}

/// `text` with every control code but the line feed as `\uXXXX`. Within a string of JSON or TOML
/// that means the same, and it is safe on a terminal.
pub fn escaped(text: &str) -> Cow<'_, str> {
    let is_odd = |letter| letter != '\n' && is_code(letter);
    respelt(text, is_odd, |code| format!("\\u{:04X}", u32::from(code)))
}

/// `text`, without its middle if it is too long to read.
pub(crate) fn shortened(text: String) -> String {
    if text.len() <= LONGEST {
        return text;
    }
    let head = text.floor_char_boundary(LONGEST / 2);
    let tail = text.ceil_char_boundary(text.len() - LONGEST / 2);
    format!("{}…{}", &text[..head], &text[tail..])
}

/// `name` as the stem of a plain, visible file, on any file system.
///
/// ```
/// # use stomprack_files::text::file_stem;
/// assert_eq!(file_stem("../AC/DC?"), "_AC_DC_");
/// assert_eq!(file_stem("nul.1"), "_nul.1");
/// assert_eq!(file_stem(".."), "Untitled");
/// ```
pub fn file_stem(name: &str) -> String {
    let name = name.replace(|it| is_code(it) || r#"/\:*?"<>|"#.contains(it), "_");
    let stem = name.trim_matches([' ', '.']);
    let base = stem.split('.').next().unwrap_or_default().trim_end();
    match base.to_ascii_uppercase().as_bytes() {
        [] => "Untitled".into(),
        // Windows has devices of these names in every folder, whatever the extension.
        b"CON" | b"PRN" | b"AUX" | b"NUL" => format!("_{stem}"),
        [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9'] => format!("_{stem}"),
        _ => stem.into(),
    }
}
