//! The mistakes that make a line break a rule, most of them recognised by a stage of lenient reading.
//!
//! [`find`] tries the likely ones for a code, in order. Each gives `None` if it is not the cause.

use memchr::memchr_iter;

use super::site::{Site, count_commas};
use super::{Explanation, FileKind};
use crate::grammar;
use crate::grammar::token::{is_digits, is_number};
use crate::lenient::cells::SEPARATORS;
use crate::lenient::cells::shape::{
    declared_separator, holds_utf_16, is_blank, is_row_count, is_rule,
};
use crate::lenient::cells::{Cells, Dialect, Padding, Quoting, unwrapped};
use crate::lenient::classify::split_field;
use crate::lenient::layout::{Layout, is_known_header, refit};
use crate::lenient::region_file::describe_high_count;
use crate::lenient::values::number;
use crate::lenient::{Choices, NoteKind};
use crate::model::{Code, Field};

type Found<'a> = Option<Explanation<'a>>;

/// For lines that must stay as they are, because lenient reading needs them.
const KEEP_AND_CONVERT: &str = "keep it, since it shows the columns, and convert the file";

pub(super) fn find<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let code = site.diagnostic.code;
    if site.line.is_empty() {
        return None;
    }
    if site.is_in_region_file() {
        return match code {
            Code::BadRegionCount => swapped_files(site)
                .or_else(|| nul_in_count(site))
                .or_else(|| spelling(site))
                .or_else(|| region_rows(site)),
            Code::RegionCountMismatch => high_count(site),
            _ => None,
        };
    }
    if let Some(kind) = site.file.file_kind {
        return Some(other_file(site, kind));
    }
    if let Some(found) = appended_utf_16(site) {
        return Some(found);
    }
    match code {
        Code::TooFewCommas | Code::TooManyCommas | Code::BadIndex | Code::BadNumber => {
            let line = site.text(0..site.line.len());
            let dialect = dialect_of(site, &line);
            let cells = Cells::of(&line, dialect);
            filler(site, &line)
                .or_else(|| separator(site, &cells, dialect))
                .or_else(|| no_entry(site, &cells))
                .or_else(|| whole_row_in_quotes(site, &line))
                .or_else(|| moved_fields(site))
                .or_else(|| extra_cells(site, &cells))
                .or_else(|| spelling(site))
        }
        Code::FieldOverflow | Code::TrailingText | Code::NotSignOn | Code::ReservedFlagBits => {
            moved_fields(site)
        }
        Code::UnknownCountry => deletion_line(site).or_else(|| moved_fields(site)),
        Code::BadAreaCode => moved_fields(site).or_else(|| quotes(site)),
        Code::BadAccessNumber => moved_fields(site)
            .or_else(|| number_in_next_field(site))
            .or_else(|| quotes(site))
            .or_else(|| {
                ambiguous(site).filter(|_| number::is_scientific(&site.text(site.span.clone())))
            }),
        _ => None,
    }
}

fn other_file<'a>(site: &Site<'a, '_>, kind: FileKind) -> Explanation<'a> {
    let (cause, message, remedy) = kind.describe();
    Explanation { is_mendable: false, ..site.blame_line(cause, message, remedy) }
}

/// The table's dialect, or the line's own if it is from an appended book with another separator.
fn dialect_of(site: &Site<'_, '_>, line: &str) -> Dialect {
    let table = site.file.table;
    let phonebook = Layout { dialect: table.dialect, ..Layout::standard() };
    if table.has_own_columns || phonebook.suits_in(table.dialect, line) {
        return table.dialect;
    }
    refit(line, &phonebook, &Choices::new()).map_or(table.dialect, |layout| layout.dialect)
}

/// The line is UTF-16, or the NUL that UTF-16 has after a CR or an LF.
fn appended_utf_16<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let is_in_line_end = site.line == b"\0" && matches!(site.before, [] | [.., 0, b'\r' | b'\n']);
    (is_in_line_end || holds_utf_16(site.line)).then(|| {
        let message = "the line is UTF-16, which was appended to a file that is not";
        let remedy = "add the line again as ANSI text; in PowerShell use Add-Content, not >>";
        Explanation { is_mendable: false, ..site.blame_line(Code::Utf16.as_str(), message, remedy) }
    })
}

/// The line holds no values.
fn filler<'a>(site: &Site<'a, '_>, line: &str) -> Found<'a> {
    let (kind, message, remedy) = match line {
        "\u{1a}" => {
            (NoteKind::CtrlZ, "the line is a Ctrl-Z, the end-of-file mark of DOS", "delete it")
        }
        _ if declared_separator(line).is_some() => {
            (NoteKind::Separator, "the line is a spreadsheet's sep= line", KEEP_AND_CONVERT)
        }
        _ if is_rule(line) => {
            (NoteKind::Rule, "the line is a rule that draws a table", KEEP_AND_CONVERT)
        }
        _ if is_row_count(line) => {
            (NoteKind::RowCount, "the line is a database's count of rows", "delete it")
        }
        _ if !is_blank(line) => return None,
        _ if line.contains('\0') => {
            (NoteKind::NulPadding, "the line is NUL bytes that pad the file", "delete them")
        }
        _ => (NoteKind::EmptyRow, "the line holds only spaces or separators", "delete it"),
    };
    Some(site.blame_line(kind.as_str(), message, remedy))
}

fn separator<'a>(site: &Site<'a, '_>, cells: &Cells, dialect: Dialect) -> Found<'a> {
    let table = site.file.table;
    let is_in_table = site.diagnostic.line >= table.first_line;
    if table.is_aligned && is_in_table {
        let message = "the fields are aligned with spaces, not separated by commas";
        return Some(site.blame_line("separator", message, "convert the file"));
    }
    // With no header, a few semicolons are more likely part of a sentence.
    let separates_fields =
        is_in_table && (table.header_line.is_some() || 2 * cells.len() > Field::LINE.len());
    let name = match dialect.separator {
        _ if !separates_fields => return None,
        b';' => "semicolons",
        b'\t' => "tabs",
        b'|' => "bars",
        _ => return None,
    };
    let first = memchr::memchr(dialect.separator, site.line)?;
    let remedy =
        if table.header_line.is_some() { "convert the file" } else { "separate them with commas" };
    Some(site.blame(
        "separator",
        first..first + 1,
        format!("the fields are separated by {name}, not commas"),
        remedy,
    ))
}

/// The line is a header or a title, or a row of the table that a header starts.
fn no_entry<'a>(site: &Site<'a, '_>, cells: &Cells) -> Found<'a> {
    let (line, table) = (site.diagnostic.line, site.file.table);
    if table.header_line == Some(line) || is_known_header(cells, &Choices::new()) {
        return Some(site.blame_line(
            "header-row",
            "the line is a header row, which a phonebook does not have",
            KEEP_AND_CONVERT,
        ));
    }
    if table.has_own_columns && line >= table.first_line {
        let message = "the line has the columns of its header, not those of a phonebook";
        return Some(site.blame_line("own-columns", message, "convert the file"));
    }
    // Further down, words are as likely the rest of a broken line.
    const LINES_NEAR_TOP: u64 = 10;
    let is_remark = line <= LINES_NEAR_TOP
        && site.diagnostic.code != Code::BadNumber
        && !cells.are_an_entry(0, Some(Field::AccessNumber as usize));
    (line < table.first_line || is_remark).then(|| {
        site.blame_line("title-row", "the line is a title or a remark, not an entry", "delete it")
    })
}

fn whole_row_in_quotes<'a>(site: &Site<'a, '_>, line: &str) -> Found<'a> {
    unwrapped(line)
        .map(|_| site.blame_line("quotes", "the whole line is in quotes", "remove the quotes"))
}

/// An overlong field or a stray comma has put values in their neighbours' places.
fn moved_fields<'a>(site: &Site<'a, '_>) -> Found<'a> {
    if let Some(stray) = stray_comma(site) {
        // A symptom before the comma has another cause.
        return Some(stray).filter(|stray| site.span.start >= stray.span.start);
    }
    // A value that an overflow has moved has too few commas before it.
    let commas_before = count_commas(&site.line[..site.span.start]);
    overflow(site, site.diagnostic.field.filter(|&field| commas_before < field as usize)?)
}

fn stray_comma<'a>(site: &Site<'a, '_>) -> Found<'a> {
    if count_commas(site.line) < grammar::MAX_COMMAS {
        return None;
    }
    let as_a_client = Dialect { quoting: Quoting::None, ..Dialect::CSV };
    let cells = Cells::of(&site.text(0..site.line.len()), as_a_client);
    let field = split_field(&cells, &Layout::standard())?;
    let (cause, has, remedy) = match field {
        Field::Name => (
            "comma-in-name",
            "a comma inside",
            "remove the comma from the name; quotes do not protect it",
        ),
        _ => ("thousands-separator", "a thousands separator", "write the digits without the comma"),
    };
    let end_of = |cell: usize| memchr_iter(b',', site.line).nth(cell);
    let span = end_of(field as usize - 1)? + 1..end_of(field as usize + 1)?;
    let message =
        format!("{field} {} has {has}, which moves the later fields", site.quoted(span.clone()));
    Some(site.blame(cause, span, message, remedy))
}

fn overflow<'a>(site: &Site<'a, '_>, landed_in: Field) -> Found<'a> {
    let (_, mut findings) = grammar::line_alone(site.line);
    let overflow = findings.find(|finding| finding.code == Code::FieldOverflow)?;
    let field = overflow.field;
    let message = format!(
        "{field} is too long ({} bytes, limit {}), which moves {} into {landed_in}",
        overflow.len,
        field.limit(),
        site.quoted(site.span.clone())
    );
    let span = overflow.start as usize..(overflow.start + overflow.len) as usize;
    Some(site.blame(Code::FieldOverflow.as_str(), span, message, Code::FieldOverflow.remedy()))
}

fn extra_cells<'a>(site: &Site<'a, '_>, cells: &Cells) -> Found<'a> {
    let (cause, message, remedy) = match site.diagnostic.code {
        Code::TooManyCommas if cells.had_quotes && cells.len() <= Field::LINE.len() + 1 => (
            "quotes",
            "a value in quotes has a comma inside, and quotes do not protect it",
            "remove the comma and the quotes",
        ),
        Code::TooManyCommas if cells.used_len() <= Field::LINE.len() => (
            "empty-columns",
            "the line has empty columns after its last field",
            "remove the commas at its end",
        ),
        _ => return None,
    };
    Some(site.blame(cause, site.span.clone(), message, remedy))
}

/// A number is there, but not as bare digits.
fn spelling<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let (span, field) = (site.span.clone(), site.diagnostic.field?);
    let text = site.text(span.clone());
    let trimmed = Padding::Unicode.trim(&text);
    let (kind, has, remedy) = match trimmed {
        _ if matches!(site.diagnostic.code, Code::TooFewCommas | Code::TooManyCommas) => {
            return None;
        }
        _ if text.starts_with('\u{feff}') => {
            let message = match span.start {
                0 => "the line starts with a byte-order mark, as if two files were joined",
                _ => "a byte-order mark stands before the value",
            };
            return Some(site.blame(Code::Bom.as_str(), span, message, "delete the mark"));
        }
        _ if is_digits(trimmed.as_bytes()) => {
            let follows_comma = text.starts_with(' ') && span.start > 0;
            let place = if follows_comma { "a space after the comma" } else { "a space beside it" };
            (NoteKind::Spaces, place, "remove the spaces around the values")
        }
        _ if trimmed.starts_with('"') => return quotes(site),
        _ if number::ascii_form(trimmed).is_some_and(|ascii| is_number(&ascii)) => {
            (NoteKind::NumberCharacters, "characters that are not ASCII", "type the digits again")
        }
        _ => match number::digits(trimmed, field) {
            Ok((_, kind @ NoteKind::ZeroFraction)) => {
                (kind, "a decimal point", "write the whole number")
            }
            Ok((_, kind)) => (kind, "a sign, a unit or spacing", site.diagnostic.remedy()),
            Err(kind) => return ambiguous(site).filter(|_| kind == NoteKind::AmbiguousNumber),
        },
    };
    Some(site.blame(
        kind.as_str(),
        span.clone(),
        format!("{field} {} has {has}", site.quoted(span)),
        remedy,
    ))
}

fn quotes<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let field = site
        .diagnostic
        .field
        .filter(|_| site.line[site.span.clone()].trim_ascii_start().starts_with(b"\""))?;
    let message = format!("{field} is in quotes, which a phonebook does not have");
    Some(site.blame("quotes", site.span.clone(), message, "remove the quotes"))
}

fn ambiguous<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let (field, value) = (site.diagnostic.field?, site.quoted(site.span.clone()));
    let message = format!("{field} {value} was reformatted, probably by a spreadsheet");
    Some(site.blame("ambiguous-number", site.span.clone(), message, "write the plain digits again"))
}

/// Access Number is empty and the next field looks like it, as in an example of the specification.
fn number_in_next_field<'a>(site: &Site<'a, '_>) -> Found<'a> {
    const FEWEST_DIGITS_OF_A_MOVED_NUMBER: usize = 7;
    let start = site.span.end + 1;
    let mut later_fields = site.line.get(start..)?.split(|&byte| byte == b',');
    let next = later_fields.next()?;
    let has_spare_comma = memchr::memchr_iter(b',', site.line).count() > grammar::MIN_COMMAS;
    // If the maximum speed is set and the line has no extra comma, the field really is the minimum
    // speed.
    if !has_spare_comma && later_fields.next().is_some_and(|max_speed| !max_speed.is_empty()) {
        return None;
    }
    let remedy = match has_spare_comma {
        true => "there seems to be one comma too many before the number; remove it",
        false => "move the comma that stands before the number to after it",
    };
    let span = Some(start..start + next.len())
        .filter(|span| site.span.is_empty() && span.len() >= FEWEST_DIGITS_OF_A_MOVED_NUMBER)?;
    let message = format!(
        "Access Number is empty, and {} stands in the field after it",
        site.quoted(span.clone())
    );
    Some(site.blame("extra-comma", span, message, remedy))
}

/// Phone Book Administrator deletes an entry with a line of its index, and then only zeros and
/// empty fields.
fn deletion_line<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let pop = grammar::line_alone(site.line).0?;
    let mut values = site.line.split(|&byte| byte == b',').skip(1);
    (pop.name == "0" && values.all(|value| matches!(value, b"" | b"0"))).then(|| {
        let message = format!("the line is no entry, but deletes the one with the index {}", pop.index);
        let remedy = "this file is an update for Phone Book Administrator, and not a book; leave it as it is, and give the whole book instead";
        site.blame_line("deletion-line", &message, remedy)
    })
}

/// Explains a region count that is greater than the number of names. Lowering the count would
/// remove the only sign that a name was deleted.
fn high_count<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let count = grammar::region::padded_number(site.line)?.exact()?;
    let names = crate::region_names(site.from_start).ok()?.count();
    let remedy = "put a deleted name back in its place; lower the count only if none is missing, and no entry has a higher region id";
    (count as usize > names && !site.from_start.is_empty()).then(|| {
        site.blame(
            site.diagnostic.code.as_str(),
            site.span.clone(),
            describe_high_count(count, names),
            remedy,
        )
    })
}

fn swapped_files<'a>(site: &Site<'a, '_>) -> Found<'a> {
    grammar::line_alone(site.line).0?;
    let found = site.blame_line(
        "phonebook-file",
        "this is a phonebook, not a region file",
        "give the .pbr file for the regions",
    );
    Some(Explanation { is_mendable: false, ..found })
}

fn nul_in_count<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let message = "the count has a NUL byte, as it has in UTF-16";
    let remedy = "save the file as ANSI text; if both files are UTF-16, name the encoding";
    let found = site.blame_line(Code::Utf16.as_str(), message, remedy);
    site.line.contains(&0).then_some(Explanation { is_mendable: false, ..found })
}

fn region_rows<'a>(site: &Site<'a, '_>) -> Found<'a> {
    let line = site.text(0..site.line.len());
    SEPARATORS.iter().find_map(|&separator| {
        crate::lenient::region_file::pair(&line, Dialect::with_separator(separator))
    })?;
    let message =
        "the line is an id and a name, where a region file has a count and then only names";
    Some(site.blame_line(
        NoteKind::RegionIds.as_str(),
        message,
        "to keep the ids, convert the file",
    ))
}
