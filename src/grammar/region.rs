//! The region file: a count, then names between commas and line ends.

use nom::Parser;
use nom::bytes::complete::{take_till, take_while};
use nom::combinator::opt;
use nom::sequence::preceded;

use super::token::{Parsed, comma, is_line_end, line_end_len};
use crate::model::Field;

/// The most bytes that a region file may have.
pub(crate) const MAX_FILE_LEN: usize = 16 << 20;

/// The first non-empty line; empty only if there is none.
pub(crate) fn count_line(input: &[u8]) -> Parsed<'_, &[u8]> {
    preceded(take_while(is_line_end), take_till(is_line_end)).parse_complete(input)
}

pub(crate) fn is_separator(byte: u8) -> bool {
    byte == b',' || is_line_end(byte)
}

/// The text before a separator.
pub(crate) struct Piece<'a> {
    pub(crate) text: &'a [u8],
    pub(crate) ends_line: bool,
}

/// A piece and its separator. A comma just before a line end is part of that line end.
pub(crate) fn piece(input: &[u8]) -> Parsed<'_, Piece<'_>> {
    let (input, (text, _)) = (take_till(is_separator), opt(comma)).parse_complete(input)?;
    let line_end = line_end_len(input);
    Ok((&input[line_end..], Piece { text, ends_line: line_end > 0 }))
}

/// The name in a piece, cut at its limit. An empty piece is no name.
pub(crate) fn name(piece: &[u8]) -> Option<&[u8]> {
    piece.chunks(Field::RegionName.limit()).next()
}
