//! What a row or a cell looks like, whatever the table around it.

use std::ops::RangeInclusive;

use super::SEPARATORS;
use crate::grammar::token::is_number;
use crate::lenient::note::{NoteKind, Notes};

const CTRL_Z: char = '\u{1a}';

/// In digits. A year or a count has fewer.
pub(crate) const SHORTEST_PHONE_NUMBER: usize = 5;

/// In digits. A longer one is a number that has slipped into its column.
pub(crate) const LONGEST_AREA_CODE: usize = 6;

/// `row` without what DOS and fixed-size records leave at the end of a file.
pub(crate) fn without_filler<'a>(row: &'a str, notes: &mut Notes) -> &'a str {
    let text = row.trim_end_matches(['\0', CTRL_Z]);
    let filler = &row.as_bytes()[text.len()..];
    notes.change_if(filler.contains(&0), NoteKind::NulPadding);
    notes.change_if(filler.contains(&(CTRL_Z as u8)), NoteKind::CtrlZ);
    // Where two files were joined, the first one's padding stands before the next row.
    notes.change_if(text.starts_with('\0'), NoteKind::NulPadding);
    text.trim_start_matches('\0')
}

/// Nothing but separators, quotes, spaces and what pads a file.
pub(crate) fn is_blank(row: impl AsRef<[u8]>) -> bool {
    row.as_ref().iter().all(|byte| SEPARATORS.contains(byte) || b" \"\x1a\0".contains(byte))
}

/// A line that is drawn across a table, such as `----,--`, `|:--|`, `+--+` or `====`.
pub(crate) fn is_rule(row: &str) -> bool {
    let is_stroke = |c| matches!(c, '-' | '=' | '_' | '\u{2500}'..='\u{257f}');
    row.chars().all(|c| is_stroke(c) || ",;\t|+: \"".contains(c)) && row.contains(is_stroke)
}

/// The last line of a database's output, such as `(2 rows)` or `2 rows in set (0.01 sec)`.
pub(crate) fn is_row_count(row: &str) -> bool {
    let after_count = || {
        let count = row.trim_ascii_start().trim_start_matches('(');
        let digits = count.bytes().take_while(u8::is_ascii_digit).count();
        let noun = count[digits..].strip_prefix(' ').filter(|_| digits > 0)?;
        let plural = noun.strip_prefix("row").or_else(|| noun.strip_prefix("record"))?;
        Some(plural.strip_prefix("(s)").unwrap_or(plural).trim_start_matches('s'))
    };
    let endings = [")", " affected", " in set", " selected"];
    after_count().is_some_and(|rest| endings.iter().any(|ending| rest.starts_with(ending)))
}

/// The separator that a `sep=;` line declares.
pub(crate) fn declared_separator(row: &str) -> Option<u8> {
    let (keyword, rest) = row.strip_prefix('"').unwrap_or(row).split_at_checked("sep=".len())?;
    let (separator, padding) = rest.split_at_checked(1)?;
    let is_declaration = keyword.eq_ignore_ascii_case("sep=") && is_blank(padding);
    separator.bytes().next().filter(|&separator| is_declaration && separator != b'"')
}

/// Whether a line of 8-bit text holds UTF-16, which has a NUL beside each ASCII character.
pub(crate) fn holds_utf_16(line: &[u8]) -> bool {
    const CONVINCING_UNITS: usize = 4;
    let is_ascii_unit = |unit: &[u8]| matches!(unit, [b'\t' | b' '..=b'~', 0]);
    memchr::memchr(0, line).is_some()
        && line.windows(2 * CONVINCING_UNITS).any(|units| units.chunks(2).all(is_ascii_unit))
}

/// Digits, and no letter: a number in any notation.
pub(crate) fn is_numeric(cell: &str) -> bool {
    is_number(cell) || cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic)
}

/// Three groups of digits with a year at one end, such as `2026-01-31` or `31.1.2026 12:00`.
pub(crate) fn is_date(cell: &str) -> bool {
    let day = cell.split_once(' ').filter(|(_, time)| time.contains(':')).map_or(cell, |cut| cut.0);
    let mut groups = day.split(['-', '.', '/']).map(str::len);
    let lens: [usize; 4] = std::array::from_fn(|_| groups.next().unwrap_or_default());
    matches!(lens, [4, 1..=2, 1..=2, 0] | [1..=2, 1..=2, 4, 0]) && is_numeric(day)
}

pub(crate) fn is_like_a_phone_number(cell: &str) -> bool {
    is_numeric(cell)
        && digit_count(cell) >= SHORTEST_PHONE_NUMBER
        && !is_date(cell)
        && !cell.contains(':')
}

/// Whether a phone number stands anywhere in `text`: as a cell, with any of the usual separators, or
/// among words, where it takes more digits to tell it from a speed or a postcode.
pub(crate) fn holds_a_phone_number(text: &str) -> bool {
    const AMONG_WORDS: RangeInclusive<usize> = 7..=15;
    let is_in_words = |cell: &str| {
        let runs = cell.split(|c: char| !c.is_numeric() && !" -./():".contains(c));
        runs.map(|run| run.trim_matches(|c: char| !c.is_numeric()))
            .any(|run| is_like_a_phone_number(run) && AMONG_WORDS.contains(&digit_count(run)))
    };
    text.split(SEPARATORS.map(char::from))
        .map(|cell| cell.trim_matches([' ', '"']))
        .any(|cell| is_like_a_phone_number(cell) || is_in_words(cell))
}

/// Whether a Reserved Flag looks like a speed. Speeds are at least 100, and real flags are lower.
pub(crate) fn is_like_a_speed(reserved: u32) -> bool {
    reserved >= 100
}

pub(crate) fn digit_count(cell: &str) -> usize {
    cell.chars().filter(|c| c.is_numeric()).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_tells(test: fn(&str) -> bool, such: &[&str], others: &[&str]) {
        such.iter().for_each(|text| assert!(test(text), "{text}"));
        others.iter().for_each(|text| assert!(!test(text), "{text}"));
    }

    #[test]
    fn row_count_may_be_indented() {
        assert_tells(is_row_count, &[" 2 rows affected", " (2 rows)"], &[" 2 Rowsley"]);
    }

    #[test]
    fn rules() {
        let rules = ["----,----", "|:--|--:|", "+--+--+", "====", "--- ----", "-\t-", "├──┼──┤"];
        assert_tells(is_rule, &rules, &["|||", "--- Oregon ---", "-,5"]);
    }

    #[test]
    fn row_counts() {
        let counts =
            ["(1 row)", "(12 rows affected)", "2 rows in set (0.00 sec)", "3 row(s) selected."];
        assert_tells(is_row_count, &counts, &["2 Rowland,555", "5 rows,555-0101", "(rows)"]);
    }

    #[test]
    fn phone_numbers_in_a_row() {
        let rows = ["Bonn;555010", "Help: call (503) 555-0100.", "Salem,503-555-0101 x12"];
        let others = ["Exported 2026-01-31 12:00 by IT", "Up to 56000 bps,2026", "OR 97301"];
        assert_tells(holds_a_phone_number, &rows, &others);
    }

    #[test]
    fn phone_numbers() {
        let numbers = ["555-0101", "+1 (503) 555.0101", "01.23.45.67.89"];
        let others = ["2026", "2026-01-31", "31.1.2026 12:00", "12:00:00", "V.90 56000"];
        assert_tells(is_like_a_phone_number, &numbers, &others);
    }
}
