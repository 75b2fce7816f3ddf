//! The rules for the lines of a phonebook. At most one difference is reported for each field. A harmful
//! one in the field's formatting takes priority over one in its value, which `entry.rs` checks.

use nom::Offset;

use super::entry::{self, Context};
use super::{Difference, Kind, countries};
use crate::grammar::token::{find_bom, is_digits, is_line_end};
use crate::grammar::{self, Findings, MAX_LINE_LEN};
use crate::model::{Code, Field, Position};
use crate::scan::take_line;

/// What stands around a part of a file. `None` is the file's start or end.
#[derive(Clone, Copy)]
pub(super) struct Edges {
    /// The last byte before it that is not a CR.
    pub(super) before: Option<u8>,
    pub(super) after: Option<u8>,
}

impl Edges {
    pub(super) const OF_FILE: Self = Self { before: None, after: None };
}

/// `bytes` are whole lines, the first of which is at `start`. `may_differ` gets the offset at which
/// each line's text ends, and returns false if it knows that the line has no difference.
pub(super) fn differences(
    bytes: &[u8],
    start: Position,
    edges: Edges,
    context: Context,
    mut may_differ: impl FnMut(u64) -> bool,
) -> impl Iterator<Item = Difference> {
    let differences_of = move |line| line_differences(line, context).chain(line.lone_cr());
    let (bom, lines) = lines(bytes, start, edges);
    let lines = lines.take_while(|line| line.text.len() <= MAX_LINE_LEN);
    let lines = lines.filter(move |&line| {
        let is_read = may_differ(line.position.offset + line.text.len() as u64);
        debug_assert!(is_read || differences_of(line).next().is_none(), "a skipped line differs");
        is_read
    });
    bom.into_iter().chain(lines.flat_map(differences_of))
}

/// A line of either file.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) text: &'a [u8],
    position: Position,
    /// Whether this line ends in a lone CR that makes Windows join two lines with text. If several
    /// CRs follow each other, this is true only for the line that ends in the final one.
    is_joined_to_next: bool,
}

impl Line<'_> {
    /// `part` must be a part of the line's text.
    pub(super) fn difference(self, kind: Kind, field: Field, part: &[u8]) -> Difference {
        Difference::new(kind, Some(field), self.position, self.text.offset(part), part.len())
    }

    pub(super) fn lone_cr(self) -> Option<Difference> {
        let difference = || Difference::new(Kind::LoneCr, None, self.position, self.text.len(), 1);
        self.is_joined_to_next.then(difference)
    }
}

/// Returns the difference for a UTF-8 BOM, if there is one, and the lines. A file with a UTF-16 BOM
/// is rejected, so it gives neither.
pub(super) fn lines(
    bytes: &[u8],
    start: Position,
    edges: Edges,
) -> (Option<Difference>, impl Iterator<Item = Line<'_>> + Clone) {
    let (bom, skipped) = match find_bom(bytes).filter(|_| start.offset == 0) {
        Some((Code::Bom, len)) => (Some(Difference::new(Kind::Bom, None, start, 0, len)), len),
        Some(_) => (None, bytes.len()),
        None => (None, 0),
    };
    let mut rest = &bytes[skipped..];
    let mut next = Position { offset: start.offset + skipped as u64, ..start };
    let is_text = |byte: Option<u8>| byte.is_some_and(|byte| !is_line_end(byte));
    let lines = core::iter::from_fn(move || {
        let (text, whole) = take_line(&mut rest)?;
        let position = next;
        next = Position { line: next.line + 1, offset: next.offset + whole.len() as u64 };
        let before = || bytes[..bytes.offset(rest)].iter().rfind(|&&byte| byte != b'\r');
        let is_joined_to_next = is_text(rest.first().copied().or(edges.after))
            && is_text(before().copied().or(edges.before));
        Some(Line { text, position, is_joined_to_next })
    });
    (bom, lines)
}

pub(super) fn without_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] | [rest @ .., b' '] = text {
        text = rest;
    }
    text
}

fn line_differences(line: Line<'_>, context: Context) -> impl Iterator<Item = Difference> {
    let mut found = [None; Field::LINE.len() + 1];
    if line.text.is_empty() {
        return found.into_iter().flatten();
    }
    let mut findings = Findings::default();
    let mut value_differences = [None; Field::LINE.len() + 1];
    if let Some(mut pop) = grammar::line(line.text, u32::MAX, &mut findings) {
        let mut has_bad_area_code = findings.codes().contains(Code::BadAreaCode);
        // The grammar empties an area code with a space beside it, but Windows drops the space.
        let area_code = line.text.split(|&byte| byte == b',').nth(Field::AreaCode as usize);
        if let Some(digits) =
            area_code.map(without_spaces).filter(|it| has_bad_area_code && is_digits(it))
        {
            (pop.area_code, has_bad_area_code) = (digits.into(), false);
        }
        let mut keep = |kind, field: Field| value_differences[field as usize] = Some(kind);
        entry::for_each_difference(&pop, context, &mut keep);
        entry::for_each_fault_of_phone_number(&pop, has_bad_area_code, keep);
    }
    let mut cells = line.text.split(|&byte| byte == b',');
    if let Some(short) = findings.clone().find(|finding| finding.code == Code::TooFewCommas) {
        // A short line differs only if its first field is a number. If it is text, Windows stops
        // reading there, as the specification says.
        let has_index = cells.next().map(without_spaces).is_some_and(is_digits);
        let end = &line.text[line.text.len()..];
        found[0] = has_index.then(|| line.difference(Kind::ShortLine, short.field, end));
    } else if !findings.codes().contains(Code::TooManyCommas) {
        for (place, cell) in cells.enumerate() {
            let field = Field::LINE[place.min(Field::LINE.len() - 1)];
            let start = line.text.offset(cell) as u32;
            let has = |code| findings.clone().any(|it| (it.code, it.start) == (code, start));
            let in_formatting = field_difference(field, cell, has);
            found[place] = in_formatting
                .filter(|kind| kind.is_harmful())
                .or(value_differences[place])
                .or(in_formatting)
                .map(|kind| line.difference(kind, field, cell));
            // After one of these errors, the remaining fields are skipped or read from the wrong
            // column, so stop checking the line.
            let errors =
                [Code::BadIndex, Code::BadNumber, Code::NumberTooLarge, Code::FieldOverflow];
            if errors.into_iter().any(has) {
                break;
            }
        }
    }
    found.into_iter().flatten()
}

/// `has` says whether the grammar reports a code for this `cell`.
fn field_difference(field: Field, cell: &[u8], has: impl Fn(Code) -> bool) -> Option<Kind> {
    let bare = without_spaces(cell);
    let before_nul = || bare.split(|&byte| byte == 0).next().unwrap_or_default();
    let is_lacking = || {
        let id = grammar::token::whole_number(cell).and_then(|number| number.exact());
        !cell.is_empty() && !id.is_some_and(countries::has)
    };
    Some(match field {
        _ if has(Code::TrailingText) => Kind::TrailingText,
        _ if has(Code::FieldOverflow) => Kind::FieldOverflow,
        _ if has(Code::BadIndex) || has(Code::BadNumber) => {
            return is_digits(bare).then_some(Kind::SpaceInNumber);
        }
        _ if has(Code::NumberTooLarge) => Kind::NumberTooLarge,
        Field::CountryCode if is_lacking() => Kind::UnknownCountry,
        _ if bare.is_empty() && !cell.is_empty() => Kind::BlankField,
        // Spaces are not what is wrong with an area code that has another non-digit.
        Field::AreaCode if !is_digits(without_spaces(before_nul())) => return None,
        _ if cell.starts_with(b" ") => Kind::LeadingSpace,
        _ if cell.contains(&0) => Kind::Nul,
        _ if has(Code::DunNameTruncated) => Kind::LongDunName,
        _ if cell.ends_with(b" ") => Kind::TrailingSpace,
        _ => return None,
    })
}
