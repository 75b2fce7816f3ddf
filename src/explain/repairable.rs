//! Whether lenient reading gets more out of a file than a client does, despite a diagnostic.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::site::Site;
use crate::grammar;
use crate::lenient::cells::Padding;
use crate::lenient::layout::Layout;
use crate::lenient::row_parser::read_alone;
use crate::lenient::text::composed;
use crate::model::{Code, Field, PopEntry, Severity};

pub(super) fn is_repairable(site: &Site<'_, '_>) -> bool {
    match site.diagnostic.code {
        Code::LineTooLong | Code::RegionFileTooLarge | Code::MissingCountry => false,
        _ if site.file.has_only_unreadable_lines && !site.is_in_region_file() => false,
        // Lenient reading drops at most this line, while a client drops every later line too.
        code if code.severity() == Severity::Error => true,
        Code::BadAreaCode | Code::BadAccessNumber | Code::DunNameTruncated | Code::TrailingText => {
            gives_a_better_value(site)
        }
        // Lenient reading trims a name, and counts its characters.
        Code::RegionNameTruncated => Field::RegionName
            .holds(composed(Padding::Unicode.trim(&site.text(site.span.clone()))).chars().count()),
        _ => false,
    }
}

/// Whether the stages read the line with no loss, and get another value for the diagnostic's field.
fn gives_a_better_value(site: &Site<'_, '_>) -> bool {
    static STANDARD: LazyLock<Layout> = LazyLock::new(Layout::standard);
    let (Some(strict), _) = grammar::line_alone(site.line) else { return false };
    let field = site.diagnostic.field;
    read_alone(&site.text(0..site.line.len()), &STANDARD).is_some_and(|(lenient, is_whole)| {
        let of_client = site.file.decoder.decode(value_of(field, strict));
        is_whole && *of_client.as_bytes() != *value_of(field, lenient.as_entry())
    })
}

/// Whether `lines` are a phonebook's by their layout, and lenient reading drops every one of them.
pub(super) fn are_all_unreadable<'a>(
    lines: impl Iterator<Item = Cow<'a, str>>,
    layout: &Layout,
) -> bool {
    let mut lines = lines.peekable();
    lines.peek().is_some_and(|line| !line.contains('\0'))
        && layout.is_standard()
        && lines.all(|line| read_alone(&line, layout).is_none())
}

fn value_of(field: Option<Field>, pop: PopEntry<'_>) -> &[u8] {
    match field {
        Some(Field::AreaCode) => pop.area_code.as_bytes(),
        Some(Field::AccessNumber) => pop.access_number.as_bytes(),
        _ => pop.dun_name.as_bytes(),
    }
}
