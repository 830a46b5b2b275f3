//! The limits that JSON is held to before it is parsed.

/// Well within what `serde_json` and the stack can take.
const MAX_DEPTH: usize = 64;

/// Refuses JSON that is nested too deeply, or has over `most` values, each of which takes dozens of
/// bytes once parsed.
pub(crate) fn check_size(text: &str, most: usize) -> Result<(), String> {
    let (mut values, mut depth, mut bytes) = (0, 0_usize, text.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => skip_string(&mut bytes),
            b',' => values += 1,
            b'[' | b'{' => (values, depth) = (values + 1, depth + 1),
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if values > most {
            return Err(format!("holds over {most} values, which is the limit"));
        }
        if depth > MAX_DEPTH {
            return Err(format!("is nested over the limit of {MAX_DEPTH} levels"));
        }
    }
    Ok(())
}

fn skip_string(bytes: &mut impl Iterator<Item = u8>) {
    while bytes.find(|byte| matches!(byte, b'"' | b'\\')) == Some(b'\\') {
        bytes.next();
    }
}
