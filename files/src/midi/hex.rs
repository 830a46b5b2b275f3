//! Bytes as people write them in hexadecimal.

/// `F0 7D F7`.
pub(crate) fn spell(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789ABCDEF"[usize::from(nibble)]);
    let spaced = |byte: &u8| [' ', digit(byte >> 4), digit(byte & 15)];
    bytes.iter().flat_map(spaced).skip(1).collect()
}

/// The bytes on one line, and as errors the words that are not hexadecimal.
///
/// It takes `F0 7D`, `f07d`, `0xF0, 0x7D`, `$F0` and `F0h`, comments after `#`, `;` or `//`, and the
/// lines of a hex viewer.
pub(crate) fn scan(line: &str) -> impl Iterator<Item = Result<u8, &str>> {
    let code = without_margins(line)
        .split(['#', ';'])
        .next()
        .and_then(|code| code.split("//").next());
    let is_gap = |c: char| c.is_whitespace() || ",:-[]{}\"\u{FEFF}\u{200B}".contains(c);
    code.unwrap_or_default().split(is_gap).flat_map(|word| {
        let (digits, fault) = match digits(word) {
            Some(digits) => (digits, None),
            None => ("", (!word.is_empty()).then_some(Err(word))),
        };
        let value = |pair: &[u8]| {
            pair.iter().fold(0, |sum, &digit| {
                sum << 4 | char::from(digit).to_digit(16).unwrap_or(0)
            })
        };
        digits
            .as_bytes()
            .chunks(2)
            .map(move |pair| Ok(value(pair) as u8))
            .chain(fault)
    })
}

/// Leaves out the offset and the column of characters that `hexdump -C` and `xxd` print.
fn without_margins(line: &str) -> &str {
    let (first, rest) = line.trim().split_once(' ').unwrap_or_default();
    let is_offset = |word: &str| word.len() >= 2 && word.bytes().all(|c| c.is_ascii_hexdigit());
    match (first.strip_suffix(':'), rest.split_once('|')) {
        (Some(offset), _) if offset.len() == 8 && is_offset(offset) => {
            let is_xxd = rest.find(' ').is_some_and(|width| width == 4) || rest.starts_with("f7  ");
            rest.split_once("  ")
                .filter(|_| is_xxd)
                .map_or(rest, |(bytes, _)| bytes)
        }
        (Some(offset), _) if offset.len() >= 4 && is_offset(offset) => rest,
        (None, Some((bytes, _))) if is_offset(first) && rest.ends_with('|') => bytes,
        _ => line,
    }
}

fn digits(word: &str) -> Option<&str> {
    let prefixed = ["0x", "0X", "$"]
        .iter()
        .find_map(|prefix| word.strip_prefix(prefix));
    let digits = prefixed.or(word.strip_suffix(['h', 'H'])).unwrap_or(word);
    let is_whole_bytes =
        digits.len() == 1 || (!digits.is_empty() && digits.len().is_multiple_of(2));
    (is_whole_bytes && digits.bytes().all(|digit| digit.is_ascii_hexdigit())).then_some(digits)
}
