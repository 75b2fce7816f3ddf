//! The public nom parsers against the cascade.

use cpsp::parse::{self, line};
use cpsp::{Code, PopEntry, Verdict};
use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::multi::many0;
use nom::{Err, IResult, Offset, Parser};

/// The input of the parser that failed, and why it did.
#[derive(Debug)]
struct Cause<'a>(&'a [u8], Option<cpsp::Error>);

impl<'a> ParseError<&'a [u8]> for Cause<'a> {
    fn from_error_kind(input: &'a [u8], _: ErrorKind) -> Self {
        Self(input, None)
    }

    fn append(_: &'a [u8], _: ErrorKind, earlier: Self) -> Self {
        earlier
    }
}

impl<'a> FromExternalError<&'a [u8], cpsp::Error> for Cause<'a> {
    fn from_external_error(input: &'a [u8], _: ErrorKind, error: cpsp::Error) -> Self {
        Self(input, Some(error))
    }
}

pub(super) fn many_lines_give_the_entries(bytes: &[u8]) {
    if cpsp::diagnostics(bytes).next().is_some_and(|it| matches!(it.code, Code::Bom | Code::Utf16))
    {
        return;
    }
    match (
        many0(line::<Cause<'_>>).parse(bytes),
        cpsp::Options::new().allow_stop(true).parse(bytes),
    ) {
        (Ok((rest, lines)), Ok(book)) => {
            assert!(lines.into_iter().flatten().eq(book), "{}", bytes.escape_ascii());
            assert_eq!(rest.is_empty(), book.summary().verdict == Verdict::Complete);
        }
        (Err(Err::Failure(Cause(at, Some(error)))), Err(expected)) => {
            let (found, expected) = (error.diagnostic(), expected.diagnostic());
            let offset = bytes.offset(at) as u64 + found.offset;
            assert_eq!(
                (found.code, found.field, offset),
                (expected.code, expected.field, expected.offset)
            );
        }
        different => panic!("{}: {different:?}", bytes.escape_ascii()),
    }
    if let Ok((_, Some(pop))) = line::<()>(bytes) {
        assert_eq!(field_by_field(bytes).unwrap().1, pop);
    }
}

fn field_by_field(input: &[u8]) -> IResult<&[u8], PopEntry<'_>> {
    use parse::*;
    let (rest, (index, country_code, region_id)) =
        (pop_index, country_code, region_id).parse(input)?;
    let (rest, (name, area_code, access_number)) =
        (pop_name, area_code, access_number).parse(rest)?;
    let (rest, (min_speed, max_speed, reserved, flags, dun_name)) =
        (min_speed, max_speed, reserved_flag, pop_flag, dun_name).parse(rest)?;
    Ok((
        rest,
        PopEntry {
            index,
            country_code,
            region_id,
            name,
            area_code,
            access_number,
            min_speed,
            max_speed,
            reserved,
            flags,
            dun_name,
        },
    ))
}
