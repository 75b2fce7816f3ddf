//! Searches for line ends.
//!
//! [`take_line`] is the one way to cut a whole slice into lines. [`Framer`](super::Framer) and
//! lenient reading's `Lines` differ from it because their input may end within a line.

use memchr::memchr2;

use crate::grammar::token::{is_line_end, line_end_len};

pub(crate) fn find_line_end(bytes: &[u8]) -> Option<usize> {
    memchr2(b'\r', b'\n', bytes)
}

/// The first line, and its line end. Both are empty only if `bytes` is.
pub(crate) fn split_line(bytes: &[u8]) -> (&[u8], &[u8]) {
    let (line, rest) = bytes.split_at(find_line_end(bytes).unwrap_or(bytes.len()));
    (line, &rest[..line_end_len(rest)])
}

/// Takes the first line off `bytes`, and gives it without and with its line end.
pub(crate) fn take_line<'a>(bytes: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    let (text, line_end) = split_line(bytes);
    let whole = bytes.split_off(..text.len() + line_end.len())?;
    (!whole.is_empty()).then_some((text, whole))
}

/// The lines of `bytes` without their line ends, empty ones too.
#[cfg(feature = "lenient")]
pub(crate) fn line_texts(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    core::iter::from_fn(move || take_line(&mut bytes).map(|(text, _)| text))
}

/// The start of the first non-empty line after the byte at `from`, or the end of `bytes`.
pub(crate) fn next_line_start(bytes: &[u8], from: usize) -> usize {
    let rest = bytes.get(from..).unwrap_or_default();
    let rest = &rest[find_line_end(rest).unwrap_or(rest.len())..];
    bytes.len() - rest.len() + rest.iter().take_while(|&&byte| is_line_end(byte)).count()
}

/// The last place in `bytes` that is certain to follow a non-empty line and its whole line end.
#[cfg(feature = "std")]
pub(crate) fn last_line_start(bytes: &[u8]) -> Option<usize> {
    // The last byte may be half of a line end.
    let settled = bytes.split_last()?.1;
    let line_end = memchr::memrchr2(b'\r', b'\n', settled)?;
    let end = settled[..line_end].iter().rposition(|&byte| !is_line_end(byte))? + 1;
    Some(end + line_end_len(&bytes[end..]))
}

/// How many line ends there are, and whether one of them is a CR or LF alone.
#[cfg(feature = "alloc")]
pub(crate) fn count_line_ends(mut bytes: &[u8]) -> (u64, bool) {
    // Nearly every file has one kind throughout, and the compiler vectorises the proof of that.
    let is_always_paired = |first: u8, second: u8| {
        let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
        let unpaired =
            pairs.fold(0, |any, (&a, &b)| any | (u8::from(a == first) ^ u8::from(b == second)));
        unpaired == 0 && bytes.first() != Some(&second) && bytes.last() != Some(&first)
    };
    let count = |byte| memchr::memchr_iter(byte, bytes).count() as u64;
    match *split_line(bytes).1 {
        [first, second] if is_always_paired(first, second) => return (count(first), false),
        [only] if count(crate::grammar::token::partner(only)) == 0 => return (count(only), true),
        _ => {}
    }
    let (mut line_ends, mut has_lone) = (0, false);
    while let Some((text, whole)) = take_line(&mut bytes) {
        line_ends += u64::from(whole.len() > text.len());
        has_lone |= whole.len() == text.len() + 1;
    }
    (line_ends, has_lone)
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn line_ends_pair_up_from_the_left() {
        let mut bytes = &b"a\r\n\n\rb\r\rc"[..];
        assert_eq!(count_line_ends(bytes), (4, true));
        let lines: Vec<_> =
            core::iter::from_fn(|| take_line(&mut bytes)).map(|(_, whole)| whole).collect();
        assert_eq!(lines, [&b"a\r\n"[..], b"\n\r", b"b\r", b"\r", b"c"]);
    }
}
