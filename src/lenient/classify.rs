//! Decides what kind of row a row is, such as an entry, a header or a title.

use super::cells::Cells;
use super::cells::shape::{
    declared_separator, holds_utf_16, is_blank, is_like_a_speed, is_row_count, is_rule,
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
    /// A terminal's colour codes, which take up no room where it shows the columns.
    Colours,
    TooFewCells,
    /// A separator too many, somewhere.
    TooManyCells,
    /// A separator within this field.
    Split(Field),
}

/// `row` is the text that starts on `line`, and `cells` is what `layout` splits it into.
pub(crate) fn classify(row: &str, line: u64, cells: &Cells, layout: &Layout) -> RowKind {
    let columns = &layout.columns;
    if cells.strict_parse.is_entry() {
        RowKind::Cells
    } else if row.contains("\u{1b}[") {
        RowKind::Misfit(Misfit::Colours)
    } else if declared_separator(row).is_some() {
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
    } else if let Some(field) = split_field(cells, layout) {
        RowKind::Misfit(Misfit::Split(field))
    } else if is_too_wide(cells, layout) {
        RowKind::Misfit(Misfit::TooManyCells)
    } else {
        RowKind::Cells
    }
}

/// Whether a row has more cells than its table allows. With no header, text after a last field of
/// words is only a remark.
fn is_too_wide(cells: &Cells, layout: &Layout) -> bool {
    let columns = &layout.columns;
    let is_remark = || !columns.has_header() && !is_number(cells.get(columns.len() - 1));
    cells.len() > layout.most_cells || (cells.used_len() > columns.len() && !is_remark())
}

/// The field that a separator has split in two, as in `Portland, OR` and `9,600`, where the row has
/// a cell too many and the later values have moved. Any other move is for `shifted_columns` to find.
pub(crate) fn split_field(cells: &Cells, layout: &Layout) -> Option<Field> {
    let columns = &layout.columns;
    if cells.len() <= columns.len() {
        return None;
    }
    let cell = |field| columns.cell(cells, field);
    let next_cell = |field| columns.position(field).map_or("", |column| cells.get(column + 1));
    let have_moved = cells.used_len() > columns.len()
        || is_number(cell(Field::DunName))
        || cell(Field::Reserved).parse().is_ok_and(is_like_a_speed)
        || cell(Field::MinSpeed).len() > MOST_SPEED_DIGITS;

    let area_follows_name =
        columns.position(Field::AreaCode) == columns.position(Field::Name).map(|name| name + 1);
    let is_split = |&field: &Field| match field {
        Field::Name => area_follows_name && cell(Field::AreaCode).contains(char::is_alphabetic),
        speed => are_thousands_and_rest(cell(speed), next_cell(speed)),
    };
    [Field::Name, Field::MinSpeed, Field::MaxSpeed]
        .into_iter()
        .find(is_split)
        .filter(|_| have_moved)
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
        assert_eq!(last_kind("City,Phone,Max\nBend,555-0101,56000,"), RowKind::Cells);
    }

    #[test]
    fn values_show_a_move_in_a_phonebook() {
        for (line, misfit) in [
            ("1,1,0,Portland, OR,503,555-0101,,,,,", Misfit::Split(Field::Name)),
            ("1,1,0,Salem,503,555-0101,9,600,56000,0,40,,", Misfit::Split(Field::MinSpeed)),
            ("1,1,0,Salem,503,555-0101,,,,", Misfit::TooFewCells),
        ] {
            assert_eq!(last_kind(line), RowKind::Misfit(misfit), "{line}");
        }
        assert_eq!(last_kind("1,1,0,Salem,503,555-0101,300,300,0,40,ISP,"), RowKind::Cells);
    }
}
