//! The region file of section 2.2: a count, then names between commas and line ends.

use nom::Parser;
use nom::bytes::take_till;
use nom::combinator::opt;
use nom::sequence::terminated;

use super::fields::saturated;
use super::findings::Judged;
use super::input::Bytes;
use super::token::{Parsed, comma, is_line_end, truncating, whole_number};
use crate::model::{Code, Field, Text};

/// The most bytes that a region file may have.
pub(crate) const MAX_FILE_LEN: usize = 16 << 20;

pub(crate) fn is_separator(byte: u8) -> bool {
    byte == b',' || is_line_end(byte)
}

/// An unsigned integer that is all of its line. Anything else rejects the phonebook.
pub(crate) fn count(input: Bytes<'_>) -> Parsed<'_, Judged<'_, u32>> {
    take_till(is_line_end)
        .map(|Bytes(line)| match whole_number(line) {
            Some(digits) => saturated(digits),
            None => Judged::new(line, u32::MAX).draws(Code::BadRegionCount, true),
        })
        .parse_complete(input)
}

/// ASCII text and its comma, if it has one. What is too long for it is dropped, and an empty
/// text is no name.
pub(crate) fn name(input: Bytes<'_>) -> Parsed<'_, Judged<'_, Option<Text<'_>>>> {
    let text = terminated(take_till(is_separator), opt(comma())).map(|Bytes(text)| text);
    let (rest, name) = truncating(Field::RegionName, text, input)?;
    let value = Some(Text::new(name.kept)).filter(|name| !name.is_empty());
    let judged = Judged::new(name.written, value)
        .draws(Code::EmptyRegionName, value.is_none())
        .draws(Code::RegionNameTruncated, name.is_too_long())
        .draws(Code::NonAscii, !name.kept.is_ascii());
    Ok((rest, judged))
}
