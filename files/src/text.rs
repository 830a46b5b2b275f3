//! Text as people save and type it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252.
/// Every line of the result ends in a line feed alone.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, body) = encoding_of(bytes);
    let (text, _) = encoding.decode_without_bom_handling(body);
    // Old editors end a file with Ctrl-Z or padding.
    let text = text.trim_end_matches(['\u{1A}', '\0']);
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Whether [`decode`] has to guess a code page.
pub fn is_legacy(bytes: &[u8]) -> bool {
    encoding_of(bytes).0 == WINDOWS_1252
}

fn encoding_of(bytes: &[u8]) -> (&'static Encoding, &[u8]) {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (encoding, &bytes[mark..]),
        (None, [1..=255, 0, ..]) => (UTF_16LE, bytes),
        (None, [0, 1..=255, ..]) => (UTF_16BE, bytes),
        _ if str::from_utf8(bytes).is_ok() => (encoding_rs::UTF_8, bytes),
        _ => (WINDOWS_1252, bytes),
    }
}

/// `text` with its control codes spelled out, so that it is safe on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let spell = |c: char| match c.is_control() {
        true => c.escape_default().to_string(),
        false => c.to_string(),
    };
    text.chars().map(spell).collect()
}

/// Whether two names are the same but for case, spaces, hyphens and underscores.
pub fn same_name(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// The error text for a name that is not among `known`, with the nearest one that is.
///
/// ```
/// # use stomprack_files::text::unknown;
/// let message = unknown("effect", "revreb", ["delay", "reverb"]);
/// assert_eq!(message, "there is no effect `revreb`; the nearest is `reverb`");
/// ```
pub fn unknown<S: AsRef<str>>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> String {
    let typed: String = letters(name).take(100).collect();
    let likeness = |other: &S| {
        let other: String = letters(other.as_ref()).collect();
        let within = other.contains(&typed) || typed.contains(&other);
        strsim::normalized_damerau_levenshtein(&typed, &other) + f64::from(within) / 2.0
    };
    let nearest = known
        .into_iter()
        .min_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    match nearest {
        Some(nearest) => {
            let nearest = nearest.as_ref();
            format!("there is no {kind} `{name}`; the nearest is `{nearest}`")
        }
        None => format!("there is no {kind} `{name}`"),
    }
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars()
        .filter(|c| !c.is_whitespace() && !matches!(c, '_' | '-'))
        .flat_map(char::to_lowercase)
}
