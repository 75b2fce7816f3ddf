//! Checks whether a repaired row has values in the wrong fields.
//!
//! Each repair is harmless by itself. But a line whose values have moved may need just such a
//! repair, as `555-0102` in the area code does, and would then lose the symptom by which `check`
//! showed the mistake. So an entry that was changed has to be plausible.

use super::cells::shape::{LONGEST_AREA_CODE, SHORTEST_PHONE_NUMBER, digit_count, is_like_a_speed};
use super::cells::{Cells, Padding, StrictParse};
use super::layout::{Kind, Layout};
use super::note::{Note, NoteKind};
use super::values::is_too_long;
use crate::grammar::token::is_number;
use crate::model::{Field, PopEntry, Text};

/// A row, and what the stages made of it.
pub(crate) struct Repaired<'a> {
    /// As the file has it, decoded.
    pub(crate) row: &'a str,
    pub(crate) cells: &'a Cells,
    pub(crate) layout: &'a Layout,
    pub(crate) notes: &'a [Note],
    pub(crate) entry: PopEntry<'a>,
    /// The POP Flag with all its bits.
    pub(crate) flag: u32,
}

/// Why an entry is not plausible.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shift {
    pub(crate) field: Field,
    pub(crate) value: String,
    /// What seems to have moved, in words that follow the field and its value.
    pub(crate) cause: &'static str,
}

/// Why the values of a repaired row seem to have moved. `None` if its entry is plausible, if the
/// line is valid, if only its file's form was changed, or if the row has a loss already, which stops
/// `fix` as well.
pub(crate) fn find_shift(repaired: &Repaired<'_>) -> Option<Shift> {
    let has_loss = || repaired.notes.iter().any(|note| note.kind.is_loss());
    let is_valid = || repaired.cells.strict_parse == StrictParse::Valid;
    implausible(repaired).filter(|_| !is_valid() && !has_loss() && !keeps_its_values(repaired))
}

/// Whether the row is a phonebook's line of which only the whole file's form was changed, such as
/// its encoding, separator or quotes.
fn keeps_its_values(Repaired { row, cells, layout, notes, entry, .. }: &Repaired<'_>) -> bool {
    use NoteKind::*;
    let mut later_cells = row.split(char::from(layout.dialect.separator)).skip(1);
    let is_all_spaced = later_cells.all(|cell| cell.is_empty() || cell.starts_with(' '));
    // In a line that the grammar accepts, a space is the sign of a move only in the area code, or if
    // the number is missing. A sheet escapes a space in the area code, which then gets another note.
    let has_only_harmless_spaces = || {
        let area_code = row.split(',').nth(Field::AreaCode as usize).unwrap_or_default();
        let is_bare =
            cells.strict_parse.is_entry() && Padding::Unicode.trim(area_code) == area_code;
        (is_bare || layout.columns.is_sheet) && entry.access_number.iter().any(u8::is_ascii_digit)
    };
    let is_form = |note: &Note| match note.kind {
        Bom | Utf16 | AssumedEncoding | CtrlZ | NulPadding => true,
        Separator | Rule | Quotes | FormulaGuard | RowNumbers | FurtherColumn => true,
        Spaces => is_all_spaced || has_only_harmless_spaces(),
        Services | RegionName | RegionNameCase => layout.columns.is_sheet,
        _ => false,
    };
    layout.kind == Kind::Phonebook && !layout.columns.is_by_position && notes.iter().all(is_form)
}

fn implausible(Repaired { entry, layout, cells, flag, .. }: &Repaired<'_>) -> Option<Shift> {
    let &PopEntry { area_code, access_number: number, min_speed, max_speed, reserved, .. } = entry;
    let shift =
        |field, value: &dyn ToString, cause| Some(Shift { field, value: value.to_string(), cause });

    if area_code.len() > LONGEST_AREA_CODE {
        return shift(
            Field::AreaCode,
            &area_code,
            "is too long for one, and seems to be the number",
        );
    }
    if max_speed != 0 && min_speed > max_speed {
        return shift(
            Field::MinSpeed,
            &min_speed,
            "is above the maximum, and seems to be another field's",
        );
    }
    if is_like_a_speed(reserved) {
        return shift(Field::Reserved, &reserved, "seems to be a speed");
    }
    if *flag > u8::MAX.into() && (is_a_round_speed(*flag) || *flag > u16::MAX.into()) {
        return shift(Field::Flags, flag, "seems to be a speed or a number");
    }
    if entry.dun_name.first().is_some_and(u8::is_ascii_digit) && is_number(text(entry.dun_name)) {
        return shift(
            Field::DunName,
            &entry.dun_name,
            "is a bare number, and seems to be the flag",
        );
    }
    // Under a header a row may be short, and a speed that moves left passes for a local number.
    let columns = &layout.columns;
    let number_cell = || columns.cell(cells, Field::AccessNumber);
    let is_after_number = |field| columns.position(field) > columns.position(Field::AccessNumber);
    if cells.len() < columns.len()
        && [Field::MinSpeed, Field::MaxSpeed].into_iter().any(is_after_number)
        && number_cell().parse().is_ok_and(is_a_round_speed)
    {
        let cause = "seems to be a speed, in a row that lacks a cell";
        return shift(Field::AccessNumber, &number_cell(), cause);
    }
    // The other checks do not apply to a list, since `dial` has validated its number.
    if layout.kind == Kind::List {
        return None;
    }

    // The tests above miss a move by one place if the number is short, or no speeds follow it.
    let is_no_number = || number.is_empty() || text(number).parse().is_ok_and(is_a_round_speed);
    if area_code.len() >= SHORTEST_PHONE_NUMBER && is_no_number() {
        return shift(Field::AreaCode, &area_code, "seems to be the number, since none follows it");
    }
    // A sheet cannot show that its book's line had a spare comma, so both are judged as if it had.
    let has_spare_cell =
        cells.len() > columns.len() || columns.is_sheet || cells.strict_parse.is_entry();
    let has_hole = area_code.is_empty() || number.is_empty();
    let speed_len = min_speed.checked_ilog10().map_or(0, |log| log as usize + 1);
    let is_more_like_the_number = || {
        speed_len >= SHORTEST_PHONE_NUMBER
            && (speed_len > digit_count(text(number)) || !is_a_round_speed(min_speed))
    };
    if has_spare_cell && has_hole && max_speed == 0 && is_more_like_the_number() {
        return shift(Field::MinSpeed, &min_speed, "seems to be the number");
    }

    if columns.is_by_position
        && is_too_long(entry.country()?.calling_code(), text(area_code), text(number))
    {
        let cause = "is too long for its country, so the columns seem not to be the format's";
        return shift(Field::AccessNumber, &format!("{area_code} {number}").trim(), cause);
    }
    None
}

/// The stages hand on UTF-8.
fn text(text: Text<'_>) -> &str {
    text.to_str().unwrap_or_default()
}

/// As every speed of a modem or of ISDN is.
fn is_a_round_speed(value: u32) -> bool {
    value.is_multiple_of(100) && value <= 256_000
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The field that seems to have shifted in a phonebook's `line`, if it had these notes.
    fn shifted_field(line: &str, kinds: &[NoteKind], layout: &Layout) -> Option<Field> {
        let notes: Vec<_> = kinds.iter().map(|&kind| Note::new(kind, 1, None, "")).collect();
        let bare = line.replace(", ", ",");
        let entry = PopEntry::parse(bare.as_bytes()).unwrap();
        // The space makes the line invalid, as one that needs a repair is.
        let mut cells = Cells::default();
        layout.split(&format!(" {line}"), false, &mut cells);
        find_shift(&Repaired { row: line, cells: &cells, layout, notes: &notes, entry, flag: 0 })
            .map(|it| it.field)
    }

    const IMPLAUSIBLE: [(&str, Field); 9] = [
        ("1,1,0,A,5550102,9600,56000,0,40,,", Field::AreaCode),
        ("1,1,0,A,541,5550102,56000,9600,0,0,", Field::MinSpeed),
        ("1,1,0,A,541,5550102,0,9600,56000,0,", Field::Reserved),
        ("1,1,0,A,541,5550102,0,0,0,0,40", Field::DunName),
        ("1,49,0,A,555010,9600,56000,0,40,,", Field::AreaCode),
        ("1,49,0,A,555010,,,,,,", Field::AreaCode),
        ("1,1,0,A,,541,5550102,,,,,", Field::MinSpeed),
        ("1,49,0,A,,33203,55501,,,,,", Field::MinSpeed),
        ("1,1,0,A,541,,5550102,,,,,", Field::MinSpeed),
    ];

    #[test]
    fn changed_line_has_to_be_plausible() {
        let changed = |line| shifted_field(line, &[NoteKind::ZeroFraction], &Layout::standard());
        for (line, field) in IMPLAUSIBLE {
            assert_eq!(changed(line), Some(field), "{line}");
        }
        for line in [
            "1,49,0,A,033203,55501,56000,0,99,40,V92,",
            "1,1,0,A,,5550102,9600,9600,,,,",
            "1,49,0,A,,55501,56000,,,,,",
        ] {
            assert_eq!(changed(line), None, "{line}");
        }
    }

    #[test]
    fn line_passes_if_only_the_form_of_its_file_is_undone() {
        let layout = Layout::standard();
        for (line, field) in IMPLAUSIBLE {
            assert_eq!(shifted_field(line, &[], &layout), None);
            assert_eq!(
                shifted_field(line, &[NoteKind::Separator, NoteKind::Quotes], &layout),
                None
            );
            assert_eq!(shifted_field(&line.replace(',', ", "), &[NoteKind::Spaces], &layout), None);
            assert_eq!(
                shifted_field(&line.replacen(',', ", ", 1), &[NoteKind::Spaces], &layout),
                Some(field)
            );
        }
    }

    #[test]
    fn row_of_a_list_is_judged_even_without_a_note() {
        let list = Layout { kind: Kind::List, ..Layout::standard() };
        assert_eq!(shifted_field(IMPLAUSIBLE[1].0, &[], &list), Some(Field::MinSpeed));
    }

    #[test]
    fn length_of_the_number_counts_only_for_columns_by_position() {
        let (mut layout, zip_code) = (Layout::standard(), "1,1,0,A,97301,503-555-0101,,,,,");
        assert_eq!(shifted_field(zip_code, &[NoteKind::CountryName], &layout), None);
        layout.columns.is_by_position = true;
        assert_eq!(shifted_field(zip_code, &[], &layout), Some(Field::AccessNumber));
        assert_eq!(shifted_field("1,44,0,A,0113,496-0123 #12345,,,,,", &[], &layout), None);
    }
}
