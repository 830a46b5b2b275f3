//! Text as people save and type it.

mod encoding;
mod safe;

pub(crate) use encoding::parse_with;
pub use encoding::{decode, is_legacy, read};
pub(crate) use safe::shortened;
pub use safe::{escaped, file_stem, printable};

/// Whether two names are the same but for case, width, spaces, hyphens and underscores.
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
    // An East Asian keyboard may type ASCII's full-width twins.
    let narrow = |letter| match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        _ => letter,
    };
    name.chars()
        .map(narrow)
        .filter(|c| !c.is_whitespace() && !matches!(c, '_' | '-'))
        .flat_map(char::to_lowercase)
}
