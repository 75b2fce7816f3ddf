//! Searches many lines at once for the pairs of bytes that make a field need a closer look.

/// Whether `lines` may hold a NUL, a space after a comma, or a space that ends a field. A space
/// before a control character counts too.
pub(crate) fn has_padding_or_nul(lines: &[u8]) -> bool {
    matches!(lines.last(), Some(b' ' | 0))
        || has_pair(lines, |byte, next| (byte == 0) | is_padding(byte, next))
}

/// Whether `bytes` may hold a UTF-8 character: a possible lead byte, and then a continuation byte.
pub(crate) fn has_utf_8_pair(bytes: &[u8]) -> bool {
    !bytes.is_ascii() && has_pair(bytes, |byte, next| (byte >= 0xC2) & (next & 0xC0 == 0x80))
}

/// With no early exit, the compiler vectorises this.
#[inline(always)]
fn has_pair(bytes: &[u8], matches: impl Fn(u8, u8) -> bool) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs.fold(0, |any, (&byte, &next)| any | u8::from(matches(byte, next))) != 0
}

/// Whether one of the two is a space beside a comma, or before a line end or another control character.
#[inline(always)]
fn is_padding(byte: u8, next: u8) -> bool {
    (byte == b' ') & ((next == b',') | (next < b' ')) | (byte == b',') & (next == b' ')
}

/// Returns the length of a prefix that is ASCII with no quote, no byte below a space except line
/// ends, and no space beside a comma or before a line end. It may be up to one chunk shorter than
/// the longest such prefix.
#[cfg(feature = "lenient")]
pub(crate) fn clean_ascii_len(lines: &[u8]) -> usize {
    const CHUNK: usize = 128;
    let is_unusual =
        |byte: u8| ((byte as i8) < b' ' as i8) & (byte != b'\r') & (byte != b'\n') | (byte == b'"');
    let is_clean = |chunk: &&[u8]| {
        !has_pair(&chunk[..=CHUNK], |byte, next| is_unusual(byte) | is_padding(byte, next))
    };
    lines.windows(CHUNK + 1).step_by(CHUNK).take_while(is_clean).count() * CHUNK
}
