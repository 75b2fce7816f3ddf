//! Tells Unicode by the start of a file.

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::{Encoding, SEPARATORS};
use crate::grammar::{self, Findings};
use crate::scan::{find_line_end, split_line};

/// Enough of a file's start to tell what kind of file it is.
pub(crate) const SIGNATURE_SAMPLE_LEN: usize = 4096;

impl Encoding {
    /// Detects the encoding from the start of a file, by its BOM, or by the pattern of NULs in
    /// UTF-16 that has no BOM.
    pub(crate) fn from_signature(file: &[u8]) -> Option<Self> {
        let sample = &file[..file.len().min(SIGNATURE_SAMPLE_LEN)];
        let by_bom = encoding_rs::Encoding::for_bom(sample).map(|(by_bom, _)| by_bom);
        by_bom.or_else(|| utf_16_without_bom(sample)).map(Self::standard)
    }
}

/// Whether the sample has a line of 8-bit cells before its first NUL. UTF-16 after that was
/// appended, as PowerShell's `>>` does.
fn starts_as_8_bit_text(sample: &[u8]) -> bool {
    let start = &sample[..memchr::memchr(0, sample).unwrap_or(sample.len())];
    let has_control = start.iter().any(|&byte| byte < b' ' && !b"\t\r\n".contains(&byte));
    let separators = start.iter().filter(|byte| SEPARATORS.contains(byte)).count();
    !has_control && separators > 1 && find_line_end(start).is_some()
}

/// In any language, a phonebook is full of digits, separators and line ends, and UTF-16 pairs each
/// of those with a NUL.
fn utf_16_without_bom(sample: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    // If the first line parses as an entry or a region count, the file is not UTF-16, which would
    // put a NUL among its digits.
    let (line, _) = split_line(sample);
    let is_entry = || grammar::line_of_any_len(line, &mut Findings::default()).is_some();
    if starts_as_8_bit_text(sample) || is_entry() || grammar::region::padded_number(line).is_some()
    {
        return None;
    }
    let units = || sample.as_chunks().0.iter().filter(|&&unit| unit != [0, 0]);
    let ascii_units = |value: fn([u8; 2]) -> u16| {
        units().filter(|&&unit| matches!(value(unit), 0x09 | 0x0A | 0x0D | 0x20..=0x7E)).count()
    };
    let (little, big) = (ascii_units(u16::from_le_bytes), ascii_units(u16::from_be_bytes));
    let (most, order) = if little >= big { (little, UTF_16LE) } else { (big, UTF_16BE) };
    // NUL padding after 8-bit text makes one such unit, so one is not enough.
    let has_much_ascii = most >= 2 && most >= units().count() / 8;
    // A binary file has about as many in one byte order as in the other.
    let has_one_order = most > 4 * little.min(big);
    (has_much_ascii && has_one_order).then_some(order)
}
