//! Whether lenient reading gets more out of a file than a client does, despite a diagnostic.

use std::sync::LazyLock;

use super::site::Site;
use crate::grammar;
use crate::lenient::cells::{Cells, Padding};
use crate::lenient::classify::{RowKind, classify};
use crate::lenient::gate::{Repaired, doubt};
use crate::lenient::layout::Layout;
use crate::lenient::note::Notes;
use crate::lenient::values::{RegionColumn, Values};
use crate::model::{Code, Field, OwnedPopEntry, PopEntry, Severity};

pub(super) fn is_mendable(site: &Site<'_, '_>) -> bool {
    match site.diagnostic.code {
        Code::LineTooLong | Code::RegionFileTooLarge | Code::MissingCountry => false,
        // Lenient reading loses at most this line, and a client the later ones too.
        code if code.severity() == Severity::Error => true,
        Code::BadAreaCode | Code::BadAccessNumber | Code::DunNameTruncated | Code::TrailingText => {
            gives_a_better_value(site)
        }
        // Lenient reading trims a name, and counts its characters.
        Code::RegionNameTruncated => Field::RegionName
            .holds(Padding::Unicode.trim(&site.text(site.span.clone())).chars().count()),
        _ => false,
    }
}

/// Whether the stages read the line with no loss, and get another value for the diagnostic's field.
fn gives_a_better_value(site: &Site<'_, '_>) -> bool {
    static STANDARD: LazyLock<Layout> = LazyLock::new(Layout::standard);
    let (Some(strict), _) = grammar::line_alone(site.line) else { return false };
    let (row, mut cells, mut notes) =
        (site.text(0..site.line.len()), Cells::default(), Notes::default());
    STANDARD.split(&row, false, &mut cells);
    let mut lenient = OwnedPopEntry::default();
    let is_read = classify(&row, site.diagnostic.line, &cells, &STANDARD) == RowKind::Cells
        && Values::new(&cells, &STANDARD, &mut notes)
            .read(&mut RegionColumn::default(), &mut lenient, &mut String::new())
            .is_ok();
    let field = site.diagnostic.field;
    let entry = lenient.as_entry();
    is_read
        && !notes.has_loss()
        && doubt(&Repaired {
            row: &row,
            cells: &cells,
            layout: &STANDARD,
            notes: notes.as_slice(),
            entry,
        })
        .is_none()
        && *site.file.decoder.decode(value_of(field, strict)).as_bytes() != *value_of(field, entry)
}

fn value_of(field: Option<Field>, pop: PopEntry<'_>) -> &[u8] {
    match field {
        Some(Field::AreaCode) => pop.area_code.as_bytes(),
        Some(Field::AccessNumber) => pop.access_number.as_bytes(),
        _ => pop.dun_name.as_bytes(),
    }
}
