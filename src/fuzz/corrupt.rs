//! Turns digits into something that is no number in this format.

use arbitrary::{Result, Unstructured};

use super::format::is_text;
use super::habits::ENCLOSURES;

/// `digits` with something that makes them no number here, though `atoi` and its kin may not mind.
pub(super) fn corrupt(u: &mut Unstructured<'_>, digits: &[u8]) -> Result<Vec<u8>> {
    const BEFORE: &[&[u8]] = &[
        b" ",
        b" ",
        b"\t",
        b"+",
        b"+",
        b"-",
        b"-",
        b"0x",
        b"0b",
        b"#",
        b";",
        b"//",
        b"'",
        b"\0",
        b"\xEF\xBB\xBF",
        b"\xC2\xA0",
    ];
    const AFTER: &[&[u8]] = &[
        b" ", b" ", b"\t", b".", b".0", b".5", b"e3", b"k", b"L", b"_000", b" 000", b"-1", b"\0",
        b"\x1a", b"/", b":",
    ];
    // Also full-width, Arabic and superscript digits.
    const INSTEAD: &[&[u8]] = &[
        b" ",
        b" ",
        b"-",
        b"+",
        b"-0",
        b"\"\"",
        b"NULL",
        b"NaN",
        b"Index",
        b"ff",
        b"\xEF\xBC\x91",
        b"\xD9\xA1",
        b"\xC2\xB2",
        b"\xB2",
    ];
    Ok(match u.int_in_range(0..=8)? {
        0..=2 => [u.choose(BEFORE)?, digits].concat(),
        3 | 4 => [digits, u.choose(AFTER)?].concat(),
        5 => u.choose(INSTEAD)?.to_vec(),
        6 => {
            let (open, close) = *u.choose(ENCLOSURES)?;
            [&[open], digits, &[close]].concat()
        }
        _ => {
            let (head, tail) = digits.split_at(u.choose_index(digits.len() + 1)?);
            let byte =
                Some(u.arbitrary()?).filter(|&byte: &u8| is_text(byte) && !byte.is_ascii_digit());
            [head, &[byte.unwrap_or(b'?')], tail].concat()
        }
    })
}
