//! The mistakes that make a line break a rule, each recognised by its shape.

use std::ops::Range;

use memchr::memchr_iter;

use super::site::Site;
use crate::extras::lenient::parts::{self, Cells, Columns, ExtraComma};
use crate::grammar::token::is_digits;
use crate::grammar::{self, Findings};
use crate::model::{Code, Field};

/// A title stands within this many lines of the top.
const TITLE_LINES: u64 = 10;

/// The one root cause that lenient reading cannot get past.
pub(super) const SWAPPED_FILES: &str = "phonebook-file";

pub(super) struct RootCause {
    pub(super) cause: &'static str,
    pub(super) message: String,
    pub(super) remedy: &'static str,
    pub(super) span: Range<usize>,
}

pub(super) fn find(site: &Site<'_>) -> Option<RootCause> {
    if site.is_in_region_file() {
        return (site.diagnostic.code == Code::BadRegionCount)
            .then(|| swapped_files(site).or_else(|| spelling(site)))
            .flatten();
    }
    match site.diagnostic.code {
        Code::TooFewCommas | Code::TooManyCommas | Code::BadIndex | Code::BadNumber => {
            let mut cells = Cells::new(site.encoding);
            cells.split(site.line, b',', true);
            no_entry(site, &cells)
                .or_else(|| moved_fields(site))
                .or_else(|| extra_cells(site, &cells))
                .or_else(|| spelling(site))
        }
        Code::FieldOverflow | Code::TrailingText | Code::NotSignOn | Code::ReservedFlagBits => {
            moved_fields(site)
        }
        Code::BadAreaCode => moved_fields(site).or_else(|| quotes(site)),
        Code::BadAccessNumber => moved_fields(site)
            .or_else(|| number_in_next_field(site))
            .or_else(|| quotes(site))
            .or_else(|| scientific(site)),
        _ => None,
    }
}

fn root(
    cause: &'static str,
    span: Range<usize>,
    message: impl Into<String>,
    remedy: &'static str,
) -> Option<RootCause> {
    Some(RootCause { cause, message: message.into(), remedy, span })
}

/// The line is something other than a comma-separated entry.
fn no_entry(site: &Site<'_>, cells: &Cells) -> Option<RootCause> {
    let (line, whole) = (site.line, 0..site.line.len());
    if line == b"\x1a" {
        return root(
            "ctrl-z",
            whole,
            "the line is a Ctrl-Z, the end-of-file mark of DOS",
            "delete it",
        );
    }
    if parts::declared_separator(line).is_some() {
        return root(
            "separator",
            whole,
            "the line is a spreadsheet's sep= line",
            "delete it, and separate the fields with commas",
        );
    }
    if parts::is_empty_row(line) {
        return root("empty-row", whole, "the line holds only spaces or separators", "delete it");
    }
    for (separator, name) in [(b';', "semicolons"), (b'\t', "tabs"), (b'|', "bars")] {
        let mut found = memchr_iter(separator, line);
        if let Some(first) = found.next().filter(|_| found.count() + 1 >= cells.len().max(5)) {
            let message = format!("the fields are separated by {name}, not commas");
            return root("separator", first..first + 1, message, "separate them with commas");
        }
    }
    let is_near_top = site.diagnostic.line <= TITLE_LINES;
    let has_only_words = cells.len() >= Field::LINE.len() - 1
        && cells.iter().take(6).all(|cell| cell.contains(char::is_alphabetic));
    if Columns::from_header(cells).is_some() || has_only_words {
        return root(
            "header-row",
            whole,
            "the line is a header row, which a phonebook does not have",
            "delete it",
        );
    }
    if is_near_top && site.diagnostic.code != Code::BadNumber && parts::is_title(cells) {
        return root(
            "title-row",
            whole,
            "the line is a title or a remark, not an entry",
            "delete it",
        );
    }
    None
}

/// An overlong field or a stray comma has put values in their neighbours' places.
fn moved_fields(site: &Site<'_>) -> Option<RootCause> {
    let found = site.diagnostic;
    let mut cells = Cells::new(site.encoding);
    cells.split(site.line, b',', false);
    if let Some(comma) = parts::extra_comma(&cells, &Columns::positional()) {
        let ends: Vec<_> = memchr_iter(b',', site.line).take(Field::LINE.len()).collect();
        let field = comma.field();
        let span = ends[field as usize - 1] + 1..ends[field as usize + 1];
        let value = site.quoted(span.clone());
        return match comma {
            _ if site.span.start < span.start => None,
            ExtraComma::InName => {
                let message =
                    format!("{field} {value} has a comma inside, which moves the later fields");
                root(
                    "comma-in-name",
                    span,
                    message,
                    "remove the comma from the name; quotes do not protect it",
                )
            }
            ExtraComma::Thousands(_) => {
                let message = format!(
                    "{field} {value} has a thousands separator, which moves the later fields"
                );
                root("thousands-separator", span, message, "write the digits without the comma")
            }
        };
    }
    let mut findings = Findings::new();
    grammar::line(site.line, None, &mut findings);
    let overflow =
        findings.as_slice().iter().find(|finding| finding.code == Code::FieldOverflow)?;
    let (field, landed_in) = (overflow.field, found.field?);
    let message = format!(
        "{field} is too long ({} bytes, limit {}), which moves {} into {landed_in}",
        overflow.len,
        field.limit(),
        site.quoted(site.span.clone())
    );
    let span = overflow.start as usize..(overflow.start + overflow.len) as usize;
    root(Code::FieldOverflow.as_str(), span, message, Code::FieldOverflow.remedy())
        .filter(|_| landed_in > field)
}

fn extra_cells(site: &Site<'_>, cells: &Cells) -> Option<RootCause> {
    if site.diagnostic.code != Code::TooManyCommas {
        return None;
    }
    let span = site.span.clone();
    if cells.len() <= Field::LINE.len() + 1 {
        return root(
            "quotes",
            span,
            "a value in quotes has a comma inside, and quotes do not protect it",
            "remove the comma and the quotes",
        );
    }
    let are_empty = cells.iter().skip(Field::LINE.len()).all(str::is_empty);
    root(
        "empty-columns",
        span,
        "the line has empty columns after its last field",
        "remove the commas at its end",
    )
    .filter(|_| are_empty)
}

/// A number is there, but not as bare digits.
fn spelling(site: &Site<'_>) -> Option<RootCause> {
    let (span, field) = (site.span.clone(), site.diagnostic.field?);
    let (text, value) = (site.text(span.clone()), site.quoted(span.clone()));
    let trimmed = text.trim_matches(parts::is_padding);
    match trimmed {
        _ if matches!(site.diagnostic.code, Code::TooFewCommas | Code::TooManyCommas) => None,
        _ if text.starts_with('\u{feff}') => root(
            Code::Bom.as_str(),
            span,
            "the line starts with a byte-order mark, as if two files were joined",
            "delete the mark",
        ),
        _ if is_digits(trimmed.as_bytes()) => {
            let place = if text.starts_with(' ') && span.start > 0 {
                "a space after the comma"
            } else {
                "a space beside it"
            };
            root(
                "spaces",
                span,
                format!("{field} {value} has {place}"),
                "remove the spaces around the values",
            )
        }
        _ if trimmed.starts_with('"') => quotes(site),
        _ if parts::without_zero_fraction(trimmed, true).is_some() => root(
            "zero-fraction",
            span,
            format!("{field} {value} has a decimal point"),
            "write the whole number",
        ),
        _ if parts::is_ambiguous(trimmed, true) => ambiguous(site),
        _ => None,
    }
}

fn quotes(site: &Site<'_>) -> Option<RootCause> {
    let message =
        format!("{} is in quotes, which a phonebook does not have", site.diagnostic.field?);
    let is_quoted = site.line[site.span.clone()].trim_ascii_start().starts_with(b"\"");
    root("quotes", site.span.clone(), message, "remove the quotes").filter(|_| is_quoted)
}

fn scientific(site: &Site<'_>) -> Option<RootCause> {
    ambiguous(site).filter(|_| parts::is_ambiguous(&site.text(site.span.clone()), false))
}

fn ambiguous(site: &Site<'_>) -> Option<RootCause> {
    let message = format!(
        "{} {} was reformatted, probably by a spreadsheet",
        site.diagnostic.field?,
        site.quoted(site.span.clone())
    );
    root("ambiguous-number", site.span.clone(), message, "write the plain digits again")
}

/// As in the misprinted example of the specification.
fn number_in_next_field(site: &Site<'_>) -> Option<RootCause> {
    const SHORTEST_PHONE_NUMBER: usize = 7;
    let start = site.span.end + 1;
    let span = start..start + grammar::token::cell(site.line.get(start..)?).len();
    let message = format!(
        "Access Number is empty, and {} stands in the field after it",
        site.quoted(span.clone())
    );
    let is_likely = site.span.is_empty() && span.len() >= SHORTEST_PHONE_NUMBER;
    root(
        "extra-comma",
        span,
        message,
        "there seems to be one comma too many before the number; remove it",
    )
    .filter(|_| is_likely)
}

fn swapped_files(site: &Site<'_>) -> Option<RootCause> {
    grammar::line(site.line, None, &mut Findings::new())?;
    root(
        SWAPPED_FILES,
        site.span.clone(),
        "this is a phonebook, not a region file",
        "give --regions the .pbr file",
    )
}
