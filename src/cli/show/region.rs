use std::borrow::Cow;

use super::text::printable;
use crate::extras::lenient::Regions;

/// A Region Id as people see it: its name, "(all)", or the bare id if it has no name.
pub(in crate::cli) fn region_label(regions: &Regions, id: u32) -> Cow<'_, str> {
    match regions.name(id) {
        Some(name) => printable(name),
        None if id == 0 => "(all)".into(),
        None => format!("#{id}").into(),
    }
}
