//! Splits a line into cells before its encoding is known, since each cell may be in its own.

use super::SEPARATORS;

/// The cells of `bytes`, each with the separator or line end that follows it.
///
/// In an East Asian code page, a bar may be the second byte of a character. Splitting after it
/// still leaves that character whole.
pub(super) fn split(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| SEPARATORS.contains(byte) || b"\r\n".contains(byte))
}

/// A cell from [`split`], without its separator, padding and quotes.
pub(super) fn text_of(cell: &[u8]) -> &[u8] {
    let text = match cell {
        // This bar may be half of a character.
        [.., 0x80..=0xFF, b'|'] if std::str::from_utf8(cell).is_err() => cell,
        [text @ .., last] if SEPARATORS.contains(last) => text,
        _ => cell,
    };
    let text = text.trim_ascii();
    text.strip_prefix(b"\"").and_then(|text| text.strip_suffix(b"\"")).unwrap_or(text)
}
