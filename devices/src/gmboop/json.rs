//! JSON (RFC 8259), read in place, since a descriptor arrives on the audio thread.
//!
//! `serde-json-core` also reads without allocating, but refuses much that is valid: surrogate pairs,
//! escapes in keys, and whole numbers that are written as `60.0`.

/// The reader recurses, so nesting has a limit.
const MAX_DEPTH: usize = 64;
const NOT_JSON: &str = "the descriptor is not JSON";
const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];

type Result<T> = std::result::Result<T, &'static str>;

/// The text of one sound value. Asked for what it is not, it gives nothing.
#[derive(Clone, Copy)]
pub(super) struct Json<'a>(&'a str);

impl<'a> Json<'a> {
    const NULL: Self = Self("null");

    pub fn parse(mut text: &'a str) -> Result<Self> {
        let value = take_value(&mut text, MAX_DEPTH)?;
        // A device that sends a C string may count its terminator.
        match text.trim_matches(WHITESPACE).trim_end_matches('\0') {
            "" => Ok(value),
            _ => Err(NOT_JSON),
        }
    }

    /// An object's value for `key`, or null. Of several, the last counts, as in JavaScript.
    pub fn get(self, key: &str) -> Self {
        let mut found = Self::NULL;
        let mut parts = self.parts('{');
        while let (Some(name), Some(value)) = (parts.next(), parts.next()) {
            if name.characters().eq(key.chars()) {
                found = value;
            }
        }
        found
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    /// A list's items.
    pub fn items(self) -> impl Iterator<Item = Self> {
        self.parts('[')
    }

    pub fn flag(self) -> Option<bool> {
        match self.0 {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }

    /// A number, which may be in quotes.
    pub fn number(self) -> Option<f64> {
        self.0.trim_matches('"').parse().ok()
    }

    /// As much of a string as fits in `N` bytes.
    pub fn text<const N: usize>(self) -> heapless::String<N> {
        let mut text = heapless::String::new();
        for character in self.characters() {
            if text.push(character).is_err() {
                break;
            }
        }
        text
    }

    /// A string's characters. Half of a surrogate pair gives U+FFFD.
    fn characters(self) -> impl Iterator<Item = char> {
        let quoted = self
            .0
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        let mut written = quoted.unwrap_or_default().encode_utf16();
        let units = std::iter::from_fn(move || next_unit(&mut written));
        char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    /// The values, keys among them, inside a value that starts with `opening`.
    fn parts(self, opening: char) -> impl Iterator<Item = Self> {
        let mut rest = self.0.strip_prefix(opening).unwrap_or_default();
        std::iter::from_fn(move || {
            let part = take_value(&mut rest, MAX_DEPTH).ok()?;
            // The comma, colon or closing bracket.
            take_mark(&mut rest);
            Some(part)
        })
    }
}

/// The next UTF-16 unit of a string, with any escape undone.
fn next_unit(written: &mut impl Iterator<Item = u16>) -> Option<u16> {
    let unit = written.next()?;
    if unit != u16::from(b'\\') {
        return Some(unit);
    }
    let escaped = written.next()?;
    Some(match u8::try_from(escaped) {
        Ok(b'b') => 0x08,
        Ok(b't') => 0x09,
        Ok(b'n') => 0x0A,
        Ok(b'f') => 0x0C,
        Ok(b'r') => 0x0D,
        Ok(b'u') => {
            let mut code = 0;
            for _ in 0..4 {
                let digit = char::from_u32(written.next()?.into())?.to_digit(16)?;
                code = code << 4 | digit as u16;
            }
            code
        }
        _ => escaped,
    })
}

/// Takes one value from the front of `rest`.
fn take_value<'a>(rest: &mut &'a str, depth_left: usize) -> Result<Json<'a>> {
    let start = rest.trim_start_matches(WHITESPACE);
    *rest = start;
    match take_mark(rest).ok_or(NOT_JSON)? {
        '"' => skip_string(rest)?,
        '[' | '{' if depth_left == 0 => return Err("the descriptor is nested too deeply"),
        '[' => skip_members(rest, ']', depth_left - 1)?,
        '{' => skip_members(rest, '}', depth_left - 1)?,
        _ => {
            let is_in_word =
                |letter: char| letter.is_ascii_alphanumeric() || "+-.".contains(letter);
            *rest = start.trim_start_matches(is_in_word);
            let word = &start[..start.len() - rest.len()];
            if !matches!(word, "true" | "false" | "null") && word.parse::<f64>().is_err() {
                return Err(NOT_JSON);
            }
        }
    }
    Ok(Json(&start[..start.len() - rest.len()]))
}

/// Takes the next character that is not white space.
fn take_mark(rest: &mut &str) -> Option<char> {
    let mut characters = rest.trim_start_matches(WHITESPACE).chars();
    let mark = characters.next();
    *rest = characters.as_str();
    mark
}

/// Passes a string whose opening quote has been taken.
fn skip_string(rest: &mut &str) -> Result<()> {
    let mut characters = rest.chars();
    loop {
        match characters.next().ok_or(NOT_JSON)? {
            '"' => break,
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    *rest = characters.as_str();
    Ok(())
}

/// Passes a list or an object whose opening bracket has been taken.
fn skip_members(rest: &mut &str, closing: char, depth_left: usize) -> Result<()> {
    if let Some(after) = rest.trim_start_matches(WHITESPACE).strip_prefix(closing) {
        *rest = after;
        return Ok(());
    }
    loop {
        if closing == '}' {
            let key = take_value(rest, depth_left)?;
            if !key.0.starts_with('"') || take_mark(rest) != Some(':') {
                return Err(NOT_JSON);
            }
        }
        take_value(rest, depth_left)?;
        match take_mark(rest) {
            Some(',') => {}
            Some(mark) if mark == closing => return Ok(()),
            _ => return Err(NOT_JSON),
        }
    }
}
