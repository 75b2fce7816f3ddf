//! Small draws from fuzzer input. Exhausted input always gives the harmless choice.
//!
//! The generators state the format's limits and separators themselves: taking them from the
//! grammar would make a mistake there invisible.

use arbitrary::{Result, Unstructured};

pub(super) fn one_in(u: &mut Unstructured<'_>, chances: u8) -> Result<bool> {
    Ok(u.int_in_range(1..=chances)? == chances)
}

/// A length up to `limit`, often right at it.
pub(super) fn len(u: &mut Unstructured<'_>, limit: usize) -> Result<usize> {
    match u.int_in_range(0..=7)? {
        7 => Ok(limit),
        6 => u.int_in_range(0..=limit),
        short => Ok(limit.min(short * 2)),
    }
}

pub(super) fn is_text(byte: u8) -> bool {
    !b",\r\n".contains(&byte)
}

/// `len` bytes that any text field can hold; mostly letters.
pub(super) fn text(u: &mut Unstructured<'_>, len: usize) -> Result<Vec<u8>> {
    if one_in(u, 8)? {
        return (0..len)
            .map(|_| u.arbitrary().map(|byte| if is_text(byte) { byte } else { b' ' }))
            .collect();
    }
    cycled(u, b"Abcdefghij Klmnopqrstuvwxyz", len)
}

pub(super) fn digits(u: &mut Unstructured<'_>, len: usize) -> Result<Vec<u8>> {
    cycled(u, b"0123456789", len)
}

/// `len` bytes of `alphabet`, for one byte of input.
pub(super) fn cycled(u: &mut Unstructured<'_>, alphabet: &[u8], len: usize) -> Result<Vec<u8>> {
    Ok(alphabet.iter().cycle().skip(u.choose_index(alphabet.len())?).take(len).copied().collect())
}

/// A byte that is neither a digit nor a separator.
pub(super) fn non_digit(u: &mut Unstructured<'_>) -> Result<u8> {
    let byte = if u.arbitrary()? { u.arbitrary()? } else { *u.choose(b" -+./:x")? };
    Ok(if is_text(byte) && !byte.is_ascii_digit() { byte } else { b'?' })
}

/// A number of any count of digits.
pub(super) fn number(u: &mut Unstructured<'_>) -> Result<u32> {
    match u.int_in_range(0..=15)? {
        15 => Ok(u32::MAX),
        14 => u.arbitrary(),
        13 => u.int_in_range(0..=99_999_999),
        10..=12 => u.arbitrary::<u16>().map(u32::from),
        _ => u.arbitrary::<u8>().map(u32::from),
    }
}

/// A line end of any kind that does not pair up with the one just before it.
pub(super) fn line_end(
    u: &mut Unstructured<'_>,
    just_before: &'static [u8],
) -> Result<&'static [u8]> {
    let drawn = *u.choose::<&[u8]>(&[b"\r\n", b"\n\r", b"\n", b"\r"])?;
    Ok(if just_before.len() == 1 && just_before[0] != drawn[0] { just_before } else { drawn })
}

/// Nothing, a UTF-8 mark, or rarely a UTF-16 one.
pub(super) fn mark(u: &mut Unstructured<'_>) -> Result<&'static [u8]> {
    Ok(match u.int_in_range(0..=63)? {
        63 => b"\xFF\xFE",
        62 => b"\xFE\xFF",
        58.. => b"\xEF\xBB\xBF",
        _ => b"",
    })
}
