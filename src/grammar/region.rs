//! The region file of section 2.2: a count, then names between commas and line ends.

use nom::Parser;
use nom::bytes::{take_till, take_while};
use nom::combinator::{all_consuming, opt, verify};
use nom::sequence::{delimited, terminated};

use super::findings::FieldResult;
use super::input::Bytes;
use super::token::{Number, Parsed, comma, is_line_end, number, truncating};
use crate::model::{Code, Field, Text};

/// The most bytes that a region file may have.
pub(crate) const MAX_FILE_LEN: usize = 16 << 20;

pub(crate) fn is_separator(byte: u8) -> bool {
    byte == b',' || is_line_end(byte)
}

/// An unsigned integer that is all of its line, apart from spaces around it. Anything else rejects
/// the phonebook. A count above `u32::MAX` is as harmless as any other that is too high.
pub(crate) fn count(input: Bytes<'_>) -> Parsed<'_, FieldResult<'_, u32>> {
    take_till(is_line_end)
        .map(|Bytes(line)| match padded_number(line) {
            Some(digits) => FieldResult::new(line, digits.exact().unwrap_or(u32::MAX))
                .report_if(Code::PaddedRegionCount, digits.written.len() < line.len()),
            None => FieldResult::new(line, u32::MAX).report_if(Code::BadRegionCount, true),
        })
        .parse_complete(input)
}

/// The digits of a line that has at least one, and otherwise only spaces before and after them.
pub(crate) fn padded_number(line: &[u8]) -> Option<Number<'_>> {
    let spaces = || take_while(|byte| byte == b' ');
    let digits = verify(number(), |digits: &Number<'_>| !digits.written.is_empty());
    let parsed = all_consuming(delimited(spaces(), digits, spaces())).parse_complete(Bytes(line));
    parsed.ok().map(|(_, digits)| digits)
}

/// ASCII text and its comma, if it has one. What is too long for it is dropped, and an empty
/// text is no name.
pub(crate) fn name(input: Bytes<'_>) -> Parsed<'_, FieldResult<'_, Option<Text<'_>>>> {
    let text = terminated(take_till(is_separator), opt(comma())).map(|Bytes(text)| text);
    let (rest, name) = truncating(Field::RegionName, text, input)?;
    let value = Some(Text::new(name.kept)).filter(|name| !name.is_empty());
    let result = FieldResult::new(name.written, value)
        .report_if(Code::EmptyRegionName, value.is_none())
        .report_if(Code::RegionNameTruncated, name.is_too_long())
        .report_if(Code::NonAscii, !name.kept.is_ascii());
    Ok((rest, result))
}
