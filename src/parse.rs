//! The format's grammar as [nom 8](https://docs.rs/nom/8) parsers, to combine with your own.
//!
//! You do not need this module to read a phonebook: [`entries`](crate::entries) gives the same
//! result, faster. Use it when a book, or one of its fields, is part of something else that you
//! parse with nom.
//!
//! ```
//! use nom::Parser;
//! use nom::bytes::complete::tag;
//! use nom::multi::many0;
//! use nom::sequence::delimited;
//!
//! let input = b"[book]\r\n1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,Hidden,113,496-0124,,,,1,\r\n[end]";
//! let book = many0(cpsp::parse::line::<nom::error::Error<_>>);
//! let (_, lines) = delimited(tag("[book]\r\n"), book, tag("[end]")).parse(&input[..]).unwrap();
//! let names: Vec<_> = lines.iter().flatten().map(|pop| pop.name).collect();
//! assert_eq!(names, ["Leeds"]);
//! ```
//!
//! The book ends at `[end]` because that line is not an entry, and so stops the reading. If the text
//! after your book could have 10 commas or more, cut the book out first, and parse that slice.
//!
//! # Errors
//!
//! What stops the reading is an `Err::Error`, so `many0` ends there with the entries so far. What
//! rejects the file is an `Err::Failure`. The input is taken to be complete, so there is never an
//! `Err::Incomplete`.
//!
//! The parsers work with any error type that has nom's `FromExternalError` for
//! [`cpsp::Error`](Error), as `nom::error::Error` and `()` do. Those two discard it. Your own type
//! can keep it, to tell the cause of a rejection or a stop. `many0` discards the error of a stop,
//! so to get it, call [`line()`] once more on the input that is left.
//!
//! The error's place counts from the start of the input that the failing parser was given, so its
//! line is always 1. That input is the first argument of `from_external_error`: use nom's `Offset`
//! on it to find the place in your own text.
//!
//! ```
//! use nom::error::{ErrorKind, FromExternalError, ParseError};
//!
//! #[derive(Debug)]
//! struct Cause(Option<cpsp::Error>);
//!
//! impl<I> ParseError<I> for Cause {
//!     fn from_error_kind(_: I, _: ErrorKind) -> Self { Self(None) }
//!     fn append(_: I, _: ErrorKind, earlier: Self) -> Self { earlier }
//! }
//!
//! impl<I> FromExternalError<I, cpsp::Error> for Cause {
//!     fn from_external_error(_: I, _: ErrorKind, error: cpsp::Error) -> Self { Self(Some(error)) }
//! }
//!
//! let result = cpsp::parse::line(b"1,+44,0,Leeds,113,496-0123,,,,,");
//! let Err(nom::Err::Failure(Cause(Some(error)))) = result else { panic!() };
//! assert_eq!((error.diagnostic().code, error.diagnostic().column), (cpsp::Code::BadNumber, 3));
//! ```
//!
//! # Single fields
//!
//! Each field's parser takes the comma that ends the field, and never crosses a line end. If that
//! comma is missing, it gives an `Err::Error`. The exception is a text that is longer than its
//! field allows: it ends at the limit, as if a comma stood there.
//!
//! ```
//! let (rest, flags) = cpsp::parse::pop_flag::<()>(b"96,ISP").unwrap();
//! assert!(flags.has_surcharge() && rest == b"ISP");
//! ```
//!
//! A field's parser judges only its own text. Only [`line()`] counts the commas, skips entries, and
//! stops after a text that overflows.
//!
//! # Limits
//!
//! - A number above `u32::MAX` is an `Err::Failure`, except in the POP Flag. That keeps only its low
//!   byte, however large it is.
//! - A field of more than 65,536 bytes is an `Err::Failure`, and so is such a line in [`line()`].
//!
//! ```
//! use cpsp::parse::{max_speed, pop_flag, pop_name};
//!
//! assert_eq!(max_speed::<()>(b"4294967296,"), Err(nom::Err::Failure(())));
//! assert_eq!(pop_flag::<()>(b"258,").unwrap().1.bits(), 2);
//! assert_eq!(pop_name::<()>(&[b'x'; 65_537]), Err(nom::Err::Failure(())));
//! ```

// For maintainers: this is the public face of `grammar`. It must not state a rule of its own.

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{Err, IResult, Offset};

use crate::cascade::Fate;
use crate::grammar::{self, Bytes, Finding, Findings, MAX_LINE_LEN, fields};
use crate::model::{Code, Effect, Error, Field, PopEntry, PopFlags, Position, Text};
use crate::scan::split_line;

/// One line and its line end. `many0(line)` reads a whole book, as [`entries`](crate::entries) does.
///
/// | the line | the result |
/// |---|---|
/// | has an entry | `Ok(Some(entry))` |
/// | is empty, has no country, or is hidden by the Sign On bit | `Ok(None)` |
/// | has a text that overflows its field | `Ok`, as for any other entry, and then `Err::Error` on the next call |
/// | stops the reading, or the input has ended | `Err::Error` |
/// | rejects the file | `Err::Failure` |
///
/// The input that is left after `many0(line)` is empty only if the book was read to its end. After
/// an overflow it starts at the text that is too long. That rest has too few commas to be a line,
/// which is the error that the next call gives.
///
/// A byte-order mark is not skipped: like any other text in the index, it stops the reading.
///
/// # Errors
///
/// As in the table.
pub fn line<'a, E>(input: &'a [u8]) -> IResult<&'a [u8], Option<PopEntry<'a>>, E>
where
    E: ParseError<&'a [u8]> + FromExternalError<&'a [u8], Error>,
{
    let (text, line_end) = split_line(input);
    let rest = &input[text.len() + line_end.len()..];
    match (text, line_end) {
        ([], []) => return Err(Err::Error(E::from_error_kind(input, ErrorKind::Eof))),
        ([], _) => return Ok((rest, None)),
        _ => {}
    }
    let mut findings = Findings::default();
    let entry = grammar::line_of_any_len(text, &mut findings);
    let Fate { skip, end } = Fate::of(&findings, false);
    let delivered = entry.filter(|_| skip.is_none());
    match (entry, end) {
        (_, None) => Ok((rest, delivered)),
        (None, Some(cause)) => Err(error(input, cause)),
        // The reading stops after this entry, so the next call has to fail.
        (Some(_), Some(cause)) => Ok((&input[cause.start as usize..], delivered)),
    }
}

/// The error for a finding that leaves no value. Its place counts from the start of `input`.
fn error<'a, E: FromExternalError<&'a [u8], Error>>(input: &'a [u8], cause: Finding) -> Err<E> {
    let error = Error::new(cause.place(Position::START));
    let error = E::from_external_error(input, ErrorKind::Verify, error);
    if cause.code.effect() == Effect::Rejects { Err::Failure(error) } else { Err::Error(error) }
}

/// Runs the grammar's `parser` for `field` on the start of `input`.
fn one_field<'a, T, E: FromExternalError<&'a [u8], Error>>(
    field: Field,
    parser: impl FnOnce(Bytes<'a>) -> fields::Read<'a, T>,
    input: &'a [u8],
) -> IResult<&'a [u8], T, E> {
    let fail =
        |code, at: usize| Err(error(input, Finding { code, field, start: at as u32, len: 0 }));
    // Search only up to this field's end. Finding the line's end for each field would take
    // quadratic time on a long line.
    let most = &input[..input.len().min(MAX_LINE_LEN + 1)];
    let len = memchr::memchr3(b',', b'\r', b'\n', most).unwrap_or(most.len());
    if len > MAX_LINE_LEN {
        return fail(Code::LineTooLong, MAX_LINE_LEN);
    }
    let cell = &input[..len + usize::from(input.get(len) == Some(&b','))];
    let Ok((Bytes(rest), result)) = parser(Bytes(cell)) else {
        return fail(Code::TooFewCommas, len);
    };
    match result.findings(field, cell).find(Finding::is_fatal_field) {
        Some(cause) => Err(error(input, cause)),
        None => Ok((&input[cell.offset(rest)..], result.value)),
    }
}

/// Declares the public parser of each field, from the grammar's.
macro_rules! field_parsers {
    ($($(#[$doc:meta])* $name:ident -> $value:ty: $field:ident, $parser:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name<'a, E>(input: &'a [u8]) -> IResult<&'a [u8], $value, E>
        where
            E: ParseError<&'a [u8]> + FromExternalError<&'a [u8], Error>,
        {
            one_field(Field::$field, $parser, input)
        }
    )*};
}

field_parsers! {
    /// POP Index: digits, or nothing for 0. Any other text stops the reading, so it is an `Err::Error`.
    pop_index -> u32: Index, fields::pop_index;
    /// Country Code: digits. Any other text is an `Err::Failure`. An empty field gives 0, though
    /// [`line()`] skips such an entry.
    country_code -> u32: CountryCode, fields::country_code;
    /// Region Id: digits, or nothing for 0. Any other text is an `Err::Failure`.
    region_id -> u32: RegionId, |input| fields::region_id(u32::MAX, input);
    /// POP Name. Of a longer text it takes 31 bytes, and leaves the rest as the next field.
    pop_name -> Text<'a>: Name, fields::pop_name;
    /// Area Code, which is empty if it holds anything but digits. Of a longer text it takes 11
    /// bytes, and leaves the rest as the next field.
    area_code -> Text<'a>: AreaCode, fields::area_code;
    /// Access Number, even if it cannot be dialled. Of a longer text it takes 41 bytes, and leaves
    /// the rest as the next field.
    access_number -> Text<'a>: AccessNumber, fields::access_number;
    /// Minimum Analog Speed: digits, or nothing for 0. Any other text is an `Err::Failure`.
    min_speed -> u32: MinSpeed, fields::min_speed;
    /// Maximum Analog Speed: digits, or nothing for 0. Any other text is an `Err::Failure`.
    max_speed -> u32: MaxSpeed, fields::max_speed;
    /// Reserved Flag: digits, or nothing for 0. Any other text is an `Err::Failure`.
    reserved_flag -> u32: Reserved, fields::reserved_flag;
    /// POP Flag: digits, or nothing for 0. Any other text is an `Err::Failure`. It also gives flags
    /// with the Sign On bit, though [`line()`] skips such an entry.
    pop_flag -> PopFlags: Flags, fields::pop_flag;
    /// Dialup Networking Name, cut to 50 bytes. Its comma is optional, and the line end is left.
    dun_name -> Text<'a>: DunName, fields::dun_name_and_comma;
}
