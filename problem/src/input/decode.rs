//! From the bytes of a file to its text.

/// Decodes UTF-8, UTF-16 or UTF-32. What cannot be decoded becomes U+FFFD, which is harmless in a
/// comment and refused elsewhere.
pub(super) fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    // Without a byte-order mark, the zero half of the first character shows the encoding.
    let text: String = match bytes {
        [_, _, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(bytes, u16::from_be_bytes),
        _ => return String::from_utf8_lossy(bytes),
    };
    text.into()
}

const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    (characters.map(|c| c.unwrap_or(UNKNOWN)))
        .chain(rest.first().map(|_| UNKNOWN))
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().map(|&bytes| char::from_u32(unit(bytes)));
    (characters.map(|c| c.unwrap_or(UNKNOWN)))
        .chain(rest.first().map(|_| UNKNOWN))
        .collect()
}
