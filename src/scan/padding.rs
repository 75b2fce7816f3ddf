//! Finds out quickly whether any field of a block is padded.

use memchr::{memchr, memmem};

/// Whether whole lines hold a NUL, a space after a comma, or a space that ends a field.
pub(crate) fn has_padding_or_nul(lines: &[u8]) -> bool {
    let has_pair = |pair: &&[u8; 2]| memmem::find(lines, *pair).is_some();
    lines.ends_with(b" ")
        || memchr(0, lines).is_some()
        || [b", ", b" ,", b" \r", b" \n"].iter().any(has_pair)
}
