//! The fields of `docs/reference/sysex.md`, written apart from the codec that is under test.

/// An unsigned number in `length` bytes of 7 bits, least significant first.
pub fn put_number(value: u32, length: usize) -> Vec<u8> {
    let byte = |place| (value >> (7 * place)) as u8 & 0x7F;
    (0..length).map(byte).collect()
}

pub fn number(bytes: &[u8]) -> u32 {
    let bytes = bytes.iter().rev();
    bytes.fold(0, |value, byte| value << 7 | u32::from(*byte))
}

pub fn put_text(text: &str) -> Vec<u8> {
    let mut bytes = vec![text.len() as u8];
    for group in text.as_bytes().chunks(7) {
        bytes.push((0..).zip(group).map(|(at, byte)| byte >> 7 << at).sum());
        bytes.extend(group.iter().map(|byte| byte & 0x7F));
    }
    bytes
}

/// The text that fills `bytes` exactly.
pub fn text(bytes: &[u8]) -> Option<String> {
    let (length, packed) = bytes.split_first()?;
    let mut text = Vec::new();
    for group in packed.chunks(8) {
        let whole = |(at, byte): (u8, &u8)| byte | group[0] >> at << 7;
        text.extend((0..).zip(&group[1..]).map(whole));
    }
    let length = usize::from(*length);
    (packed.len() == length + length.div_ceil(7)).then(|| String::from_utf8(text).ok())?
}

pub fn put_bundle(records: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = vec![1];
    for record in records {
        bytes.extend(put_number(record.len() as u32, 2).iter().chain(record));
    }
    bytes
}

/// The records of the bundle that fills `bytes` exactly.
pub fn bundle(bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let (mut rest, mut records) = (bytes.strip_prefix(&[1])?, Vec::new());
    while !rest.is_empty() {
        let length = number(rest.split_off(..2)?);
        records.push(rest.split_off(..length as usize)?);
    }
    Some(records)
}
