//! Searches many lines at once for the pairs of bytes that make a field need a closer look.

/// Whether `lines` may hold a NUL, a space after a comma, or a space that ends a field. A space
/// before a control character counts too.
pub(crate) fn has_padding_or_nul(lines: &[u8]) -> bool {
    let later = |by| lines.get(by..).unwrap_or_default();
    // `a ^ b` is 0 if two bytes are equal, so `min` acts as "or" and `|` as "and". `least` becomes 0
    // at a NUL, or at a space with such a neighbour. This form vectorises better than comparisons.
    let triples = lines.iter().zip(later(1)).zip(later(2));
    let least = triples.fold(u8::MAX, |least, ((&before, &byte), &after)| {
        let neighbour = (before ^ b',').min(after ^ b',').min(after & !0x1F);
        least.min(byte).min((byte ^ b' ') | neighbour)
    });
    // The fold tests only bytes with a neighbour on each side, so test the first and the last here.
    least == 0 || [lines.first(), lines.last()].into_iter().any(|end| matches!(end, Some(b' ' | 0)))
}

/// Whether `bytes` may hold a UTF-8 character: a possible lead byte, and then a continuation byte.
pub(crate) fn has_utf_8_pair(bytes: &[u8]) -> bool {
    let is_continuation = |byte: u8| (byte as i8) < 0xC0_u8 as i8;
    // Most code pages have their letters above the continuation bytes, 0x80 to 0xBF. So first search
    // for one of those alone, which is four times as fast as searching for a pair.
    let has_continuation = bytes.iter().fold(0, |any, &byte| any | u8::from(is_continuation(byte)));
    has_continuation != 0 && has_pair(bytes, |byte, next| (byte >= 0xC2) & is_continuation(next))
}

/// Whether any two adjacent bytes satisfy `matches`. It folds over all pairs instead of calling
/// `any`, because the compiler does not vectorise a loop that can exit early.
#[inline(always)]
fn has_pair(bytes: &[u8], matches: impl Fn(u8, u8) -> bool) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs.fold(0, |any, (&byte, &next)| any | u8::from(matches(byte, next))) != 0
}

/// Returns the length of a prefix that is ASCII with no quote, no byte below a space except line
/// ends, and no space beside a comma or before a line end. It may be up to one chunk shorter than
/// the longest such prefix.
#[cfg(feature = "lenient")]
pub(crate) fn clean_ascii_len(lines: &[u8]) -> usize {
    const CHUNK: usize = 128;
    let is_unusual =
        |byte: u8| ((byte as i8) < b' ' as i8) & (byte != b'\r') & (byte != b'\n') | (byte == b'"');
    let is_padding = |byte: u8, next: u8| {
        (byte == b' ') & ((next == b',') | (next < b' ')) | (byte == b',') & (next == b' ')
    };
    let is_clean = |chunk: &&[u8]| {
        !has_pair(&chunk[..=CHUNK], |byte, next| is_unusual(byte) | is_padding(byte, next))
    };
    lines.windows(CHUNK + 1).step_by(CHUNK).take_while(is_clean).count() * CHUNK
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padding_and_nul_are_found_at_any_place() {
        for odd in [", ", " ,", " \r", " \n", "\0"] {
            for (before, after) in [(0, 0), (0, 70), (70, 0), (15, 1), (31, 40)] {
                let lines = ["x".repeat(before), odd.into(), "x".repeat(after)].concat();
                assert!(has_padding_or_nul(lines.as_bytes()), "{lines:?}");
            }
        }
        assert!(!has_padding_or_nul(b"1,1,0,A & B (North),,555 0101,,,,,\r\n"));
    }
}
