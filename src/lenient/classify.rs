//! Stage 4: what one row is, by the layout of its table.

use super::cells::Cells;
use super::cells::shape::{
    declared_separator, digit_count, holds_utf_16, is_blank, is_like_a_phone_number, is_row_count,
    is_rule,
};
use super::layout::Layout;
use crate::grammar::token::is_number;
use crate::model::Field;

/// The highest dial-up speed, 128000 on ISDN, has this many digits.
const MOST_SPEED_DIGITS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowKind {
    Blank,
    /// A spreadsheet's `sep=;`.
    Declaration,
    Rule,
    Title,
    Header,
    /// A database's `(2 rows)`.
    RowCount,
    /// Values that stand where the layout says.
    Cells,
    Misfit(Misfit),
}

/// Why the cells of a row cannot be trusted to be in their columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    /// UTF-16 in a file that is not.
    Utf16,
    TooFewCells,
    /// A separator too many, somewhere.
    TooManyCells,
    /// A separator in the name, as in `Portland, OR`.
    SplitName,
    /// A separator in this speed, as in `9,600`.
    SplitSpeed(Field),
}

/// `row` is the text that starts on `line`, and `cells` is what `layout` splits it into.
pub(crate) fn classify(row: &str, line: u64, cells: &Cells, layout: &Layout) -> RowKind {
    let columns = &layout.columns;
    if declared_separator(row).is_some() {
        RowKind::Declaration
    } else if is_blank(row) || (cells.len() > 0 && cells.iter().all(|cell| cell.trim().is_empty()))
    {
        RowKind::Blank
    } else if is_rule(row) {
        RowKind::Rule
    } else if holds_utf_16(row.as_bytes()) {
        RowKind::Misfit(Misfit::Utf16)
    } else if line < layout.first_line {
        RowKind::Title
    } else if Some(line) == layout.header_line || columns.are_titled(cells) {
        RowKind::Header
    } else if is_row_count(row) {
        RowKind::RowCount
    } else if cells.len() < columns.fewest_cells {
        RowKind::Misfit(Misfit::TooFewCells)
    } else {
        moved_fields(cells, layout).map_or(RowKind::Cells, RowKind::Misfit)
    }
}

/// Looks for the separator that has given a row more cells than there are columns. Empty cells at
/// the end are often harmless, so with those it needs evidence that values have moved.
pub(crate) fn moved_fields(cells: &Cells, layout: &Layout) -> Option<Misfit> {
    let column_count = layout.columns.len();
    if cells.len() <= column_count {
        return None;
    }
    let cell = |field| layout.cell(cells, field);
    let next_cell =
        |field| layout.columns.position(field).map_or("", |column| cells.get(column + 1));

    let has_extra_text = cells.used_len() > column_count;
    // A move puts the flag in the dial-up name, and a speed in the Reserved Flag.
    let ends_wrongly =
        has_extra_text || is_number(cell(Field::DunName)) || is_like_a_speed(cell(Field::Reserved));
    let has_phone_for_speed = cell(Field::MinSpeed).len() > MOST_SPEED_DIGITS;
    let area_follows_name = layout.columns.position(Field::AreaCode)
        == layout.columns.position(Field::Name).map(|name| name + 1);
    let has_word_for_area =
        area_follows_name && cell(Field::AreaCode).contains(char::is_alphabetic);
    if has_word_for_area && (ends_wrongly || has_phone_for_speed) {
        return Some(Misfit::SplitName);
    }
    let is_split = |&speed: &Field| are_thousands_and_rest(cell(speed), next_cell(speed));
    if ends_wrongly
        && let Some(speed) = [Field::MinSpeed, Field::MaxSpeed].into_iter().find(is_split)
    {
        return Some(Misfit::SplitSpeed(speed));
    }

    // With no header, text after a last field of words is only a remark.
    let is_remark = !layout.columns.has_header() && !is_number(cells.get(column_count - 1));
    // Where most rows have a separator too many, the width alone does not show it.
    let (number, next) = (cell(Field::AccessNumber), next_cell(Field::AccessNumber));
    let has_moved_number = layout.columns.has_header()
        && is_like_a_phone_number(next)
        && digit_count(next) > digit_count(number).max(MOST_SPEED_DIGITS);
    (cells.len() > layout.most_cells || has_moved_number || (has_extra_text && !is_remark))
        .then_some(Misfit::TooManyCells)
}

/// The slowest modems have three digits, and no real Reserved Flag has.
fn is_like_a_speed(reserved: &str) -> bool {
    reserved.trim_start_matches('0').len() >= "300".len()
}

/// As `9` and `600` are.
fn are_thousands_and_rest(thousands: &str, rest: &str) -> bool {
    is_number(thousands)
        && !thousands.starts_with('0')
        && thousands.len() <= 3
        && is_number(rest)
        && rest.len() == 3
}

#[cfg(test)]
mod tests {
    use std::borrow::Cow;

    use super::*;
    use crate::lenient::Choices;
    use crate::lenient::layout::sniff;

    fn kinds(file: &str) -> Vec<RowKind> {
        let layout = sniff(file.lines().map(Cow::from), 1, b',', &Choices::new());
        let kind = |(line, row)| {
            let mut cells = Cells::default();
            layout.split(row, false, &mut cells);
            classify(row, line, &cells, &layout)
        };
        (1..).zip(file.lines()).map(kind).collect()
    }

    fn last_kind(file: &str) -> RowKind {
        kinds(file).pop().unwrap()
    }

    #[test]
    fn each_row_of_a_database_report() {
        use RowKind::*;
        let report = "Our list\n city | phone\n------+------\n Bend | 55501\n\n(1 row)";
        assert_eq!(kinds(report), [Title, Header, Rule, Cells, Blank, RowCount]);
    }

    #[test]
    fn row_that_is_wider_than_the_others_has_moved_even_if_it_ends_empty() {
        let moved = RowKind::Misfit(Misfit::TooManyCells);
        assert_eq!(last_kind("Phone,City,DUN\n555-0101,Bend,\n555-0102,Washington, DC,"), moved);
        assert_eq!(last_kind("City,Area,Phone,DUN\nWashington,,202,555-0102,"), moved);
        assert_eq!(last_kind("City,Phone,Max\nBend,555-0101,56000,"), RowKind::Cells);
    }

    #[test]
    fn values_show_a_move_in_a_phonebook() {
        for (line, misfit) in [
            ("1,1,0,Portland, OR,503,555-0101,,,,,", Misfit::SplitName),
            ("1,1,0,Salem,503,555-0101,9,600,56000,0,40,", Misfit::SplitSpeed(Field::MinSpeed)),
            ("1,1,0,Salem,503,555-0101,,,,", Misfit::TooFewCells),
        ] {
            assert_eq!(last_kind(line), RowKind::Misfit(misfit), "{line}");
        }
        assert_eq!(last_kind("1,1,0,Salem,503,555-0101,300,300,0,40,ISP,"), RowKind::Cells);
    }
}
