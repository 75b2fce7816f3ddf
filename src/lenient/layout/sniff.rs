//! Puts the decisions together, in the order in which each needs the one before.

use std::borrow::Cow;

use super::dialect::{self, aligned_gaps, usual_len};
use super::header;
use super::sample::Sample;
use super::separator::{header_separator, separator_of_a_line, separators};
use super::{Columns, Kind, Layout};
use crate::grammar::MAX_COMMAS;
use crate::lenient::Choices;
use crate::lenient::cells::shape::{declared_separator, holds_a_phone_number, is_row_count};
use crate::lenient::cells::{Cells, Dialect, Quoting};
use crate::model::Field;
use crate::scan::line_texts;

/// The layout at the `start` of a file whose encoding is not known yet. Separators, digits and the
/// known names are ASCII, so any encoding finds the columns.
pub(crate) fn sniff_bytes(start: &[u8], choices: &Choices) -> Layout {
    sniff(line_texts(start).map(String::from_utf8_lossy), 1, b',', choices)
}

/// The layout of the first table in `lines`, the first of which is `first_line` of its file.
/// `separator_so_far` wins a tie; at the top of a file it is the comma.
pub(crate) fn sniff<'a>(
    lines: impl Iterator<Item = Cow<'a, str>> + Clone,
    first_line: u64,
    separator_so_far: u8,
    choices: &Choices,
) -> Layout {
    let sample = Sample::take(lines, first_line, separator_so_far, choices);
    let dialect = dialect::find(&sample);
    let gaps =
        aligned_gaps(&sample).filter(|_| sample.shown_separator.is_none()).unwrap_or_default();
    let split = |row: &str| {
        let mut cells = Cells::default();
        match gaps[..] {
            _ if is_row_count(row) => {}
            [] => cells.split(row, dialect),
            _ => cells.split_aligned(row, &gaps, dialect.padding),
        }
        cells
    };
    let rows: Vec<_> = sample.rows.iter().map(|row| split(&row.text)).collect();

    let usual = usual_len(rows.iter()).unwrap_or(Field::LINE.len());
    let first_entry = rows.iter().position(|cells| cells.by_grammar().is_entry());
    let header = header::find(&rows, usual, choices)
        .filter(|&header| first_entry.is_none_or(|first| header < first));
    let columns = match header {
        Some(header) => Columns::under_header(&rows[header], choices),
        None => Columns::without_header(usual, choices),
    };
    // Entries stand above a header only where a sheet was sorted with it, so that takes more proof.
    let is_entry = |cells: &Cells| {
        cells.are_an_entry(0, columns.position(Field::AccessNumber))
            && (header.is_none() || holds_a_phone_number(cells.as_str()))
    };
    let title_rows =
        rows[..header.unwrap_or(rows.len())].iter().take_while(|cells| !is_entry(cells)).count();
    let kind = if columns.has_every_field { Kind::Phonebook } else { Kind::List };
    Layout {
        kind,
        dialect,
        gaps,
        first_line: sample.rows.get(title_rows).map_or(sample.end, |row| row.line),
        header_line: header.map(|header| sample.rows[header].line),
        has_table: title_rows < rows.len(),
        most_cells: most_cells(kind, &columns, usual_len(rows[title_rows..].iter())),
        columns,
    }
}

/// As many as the header has, or as most rows have: some programs end every row with a separator.
fn most_cells(kind: Kind, columns: &Columns, usual_len: Option<usize>) -> usize {
    let most = columns.len().max(usual_len.unwrap_or(0));
    match kind {
        Kind::Phonebook if !columns.has_header() => usize::MAX,
        Kind::Phonebook if columns.are_in_order() => most.max(MAX_COMMAS + 1),
        _ => most,
    }
}

/// Whether a row that does not suit `layout` starts another table, which has to be sniffed.
pub(crate) fn starts_table(row: &str, cells: &Cells, layout: &Layout, choices: &Choices) -> bool {
    let separators: Vec<_> = separators(layout.dialect.separator).collect();
    declared_separator(row).is_some()
        || (!layout.columns.are_titled(cells)
            && header_separator(row, &separators, choices).is_some())
}

/// The layout for a row that does not suit `layout` and starts no table, if another one suits it:
/// the same columns in another dialect, or a phonebook that was appended to a list.
pub(crate) fn refit(row: &str, layout: &Layout, choices: &Choices) -> Option<Layout> {
    let in_dialect = |separator| {
        let is_framed = layout.dialect.is_framed && separator == layout.dialect.separator;
        [Quoting::Doubled, Quoting::Backslash].map(|quoting| Dialect {
            quoting,
            is_framed,
            ..Dialect::with_separator(separator)
        })
    };
    let suits = |&dialect: &Dialect| layout.suits_in(dialect, row);
    let separators: Vec<_> = separators(layout.dialect.separator).collect();
    if layout.gaps.is_empty()
        && let Some(dialect) = separators.iter().copied().flat_map(in_dialect).find(suits)
    {
        return Some(Layout { dialect, ..layout.clone() });
    }
    // In a table of nearly eleven columns, a stray separator or two would look the same.
    const MOST_STRAY_SEPARATORS: usize = 2;
    if layout.most_cells.saturating_add(MOST_STRAY_SEPARATORS) >= Field::LINE.len() {
        return None;
    }
    let dialect = Dialect::with_separator(separator_of_a_line(row, &separators)?);
    let columns = Columns::without_header(Field::LINE.len(), &choices.values_only());
    let phonebook = Layout { dialect, columns, ..Layout::standard() };
    // A row of the list with empty cells after it is as wide, but uses no more than the list's columns.
    (Cells::of(row, dialect).used_len() > layout.columns.len()).then_some(phonebook)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE: &str = "1,44,0,Leeds,113,496-0123,,,,,";

    fn layout_with(file: &str, choices: &Choices) -> Layout {
        sniff(file.lines().map(Cow::from), 1, b',', choices)
    }

    fn layout(file: &str) -> Layout {
        layout_with(file, &Choices::new())
    }

    /// The table's first line, and the header's.
    fn top(file: &str) -> (u64, Option<u64>) {
        (layout(file).first_line, layout(file).header_line)
    }

    #[test]
    fn kind_is_phonebook_only_with_all_eleven_fields() {
        let header = "Id,Country,State,City,Area,Phone,Min,Max,Reserved,Flags";
        assert_eq!(layout(LINE).kind, Kind::Phonebook);
        assert_eq!(layout(&format!("DUN,{header}")).kind, Kind::Phonebook);
        assert_eq!(layout(header).kind, Kind::List);
        let skipping = Choices::new().skip_column("Reserved");
        assert_eq!(layout_with(&format!("{header},DUN"), &skipping).kind, Kind::Phonebook);
    }

    #[test]
    fn separator_is_that_of_the_table_and_not_of_the_first_row() {
        for (file, separator) in [
            ("Our numbers, by city, for May\nCity;Phone\nSalem;555-0101", b';'),
            ("Liste, neu, Mai\nOrt\tRufnummer\nBonn\t555010", b'\t'),
            ("1,0;44,0;0,0;A;;5;0,0;0,0;0,0;0,0;,,,,", b';'),
            ("1\t44\t0\t\";5;;;;;;;;;\"\t\t5\t\t\t\t\t", b'\t'),
            ("1\t44\t0\tA\t\t5\t\t\t\t\tx;name;phone", b'\t'),
            ("sep=~\nCity~Phone, new, or old\nSalem~5", b'~'),
        ] {
            assert_eq!(layout(file).dialect.separator, separator, "{file}");
        }
    }

    #[test]
    fn backslash_escapes_where_that_makes_the_rows_fit() {
        let quoting = |row: &str| layout(&format!("City,Phone\n{row}")).dialect.quoting;
        assert_eq!(quoting(r#""The \"Hub\"",5"#), Quoting::Backslash);
        assert_eq!(quoting(r#""C:\",5"#), Quoting::Doubled);
    }

    #[test]
    fn outer_bars_are_a_frame_only_in_a_text_table() {
        assert!(layout("| City | Phone |\n| Salem | 5 |").dialect.is_framed);
        assert!(layout("+--+\n|1|44|0|A||5||||0|B|\n+--+").dialect.is_framed);
        assert!(!layout("|44|0|Leeds||5|||||").dialect.is_framed);
    }

    #[test]
    fn rule_in_pieces_aligns_the_columns() {
        assert_eq!(layout("City     Phone\n-------- -----\nSan Jose 55501").gaps, [8]);
        assert_eq!(layout("City     Phone\n----     -----\nBend   5550101").gaps, [6]);
        assert_eq!(layout("Our list\n--- ----\nCity,Phone\nBend,5550101").gaps, [0; 0]);
    }

    #[test]
    fn known_header_is_found_below_any_number_of_titles() {
        let titles = "2026-01-31\nSupport,555-0100\n".repeat(20);
        assert_eq!(top(&format!("{titles}Country,City,Phone\n1,Salem,5")), (41, Some(41)));
    }

    #[test]
    fn entries_above_the_header_are_no_titles() {
        assert_eq!(top("Our list\nBend,555-0102\nCity,Phone\nSalem,555-0101"), (2, Some(3)));
        assert_eq!(top("Updated,2026-01-31\nCity,Phone\nSalem,555-0101"), (2, Some(2)));
    }

    #[test]
    fn header_does_not_depend_on_the_row_below_it() {
        for below in ["----,----", "Oregon,", "Salem,ask us", ""] {
            assert_eq!(top(&format!("City,Phone\n{below}\nBend,555-0102")), (1, Some(1)));
            assert_eq!(top(&format!("Ort,Rufnummer\n{below}\nBend,555-0102")), (1, Some(1)));
        }
    }

    #[test]
    fn damaged_entry_at_the_top_of_a_phonebook_is_no_title() {
        assert_eq!(top(&format!("Our numbers\n7,44,1,Hull\n{LINE}")), (2, None));
    }

    #[test]
    fn sample_of_titles_alone_has_no_table() {
        let layout = layout("Dear all,\nhello");
        assert!(!layout.is_unknown_at(2) && layout.is_unknown_at(3));
    }

    #[test]
    fn sample_ends_where_a_second_table_starts() {
        assert_eq!(top(&format!("{LINE}\nCity,Phone\nSalem,555-0101")), (1, None));
        assert_eq!(layout("City,Phone\nA,5\nCountry,City,Phone\n1,B,6\n1,C,7").most_cells, 2);
    }

    #[test]
    fn width_is_that_of_the_header_or_of_most_rows() {
        assert_eq!(layout("City,Phone\nA,5,\nB,6").most_cells, 2);
        assert_eq!(layout("City,Phone\nA,5\nB,6,\nC,7,").most_cells, 3);
    }

    #[test]
    fn row_that_does_not_suit_may_be_in_another_dialect_or_of_a_phonebook() {
        let list = layout("Country,City,Phone\n1,Salem,5");
        let refitted = |row| refit(row, &list, &Choices::new());
        assert_eq!(refitted("1;Bend;6").map(|next| next.dialect.separator), Some(b';'));
        assert_eq!(refitted(LINE), Some(Layout::standard()));
        assert_eq!(refitted("1,Bend, OR,6"), None);
    }
}
