//! Finds out quickly whether any field of many lines is padded.

use memchr::{memchr, memmem};

/// Whether whole lines hold a NUL, a space after a comma, or a space that ends a field.
pub(crate) fn has_padding_or_nul(lines: &[u8]) -> bool {
    let has_pair = |pair: &&[u8; 2]| memmem::find(lines, *pair).is_some();
    lines.ends_with(b" ")
        || memchr(0, lines).is_some()
        || [b", ", b" ,", b" \r", b" \n"].iter().any(has_pair)
}

/// How many bytes at the start hold only line ends and printable ASCII, with no quote and no space
/// beside a comma or before a line end. It may say too few, by less than a chunk.
#[cfg(feature = "lenient")]
pub(crate) fn plain_len(lines: &[u8]) -> usize {
    const CHUNK: usize = 128;
    // With no early exit within a chunk, the compiler vectorises this.
    let is_plain = |chunk: &[u8]| {
        let pairs = chunk[..CHUNK].iter().zip(&chunk[1..=CHUNK]);
        !pairs.fold(false, |any, (&byte, &next)| {
            let is_unusual =
                ((byte as i8) < b' ' as i8) & (byte != b'\r') & (byte != b'\n') | (byte == b'"');
            let is_padded =
                (byte == b' ') & ((next == b',') | (next < b' ')) | (byte == b',') & (next == b' ');
            any | is_unusual | is_padded
        })
    };
    lines.windows(CHUNK + 1).step_by(CHUNK).take_while(|chunk| is_plain(chunk)).count() * CHUNK
}
