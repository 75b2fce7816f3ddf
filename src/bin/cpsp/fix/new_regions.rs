//! Lists the regions that `fix` adds to an existing region file, so that users can spot a typo.

use cpsp::lenient::Fixed;

use crate::show::text::count;

const MOST_NAMED: usize = 5;

/// The line of the report; `None` if there is no such region.
pub(super) fn describe(fixed: &Fixed) -> Option<String> {
    let added = fixed.regions.iter().skip(fixed.regions_in_file?);
    let new: Vec<_> = added.filter(|name| !name.is_empty()).collect();
    let first: Vec<_> = new.iter().take(MOST_NAMED).map(|name| format!("{name:?}")).collect();
    let more = if new.len() > MOST_NAMED { ", ..." } else { "" };
    let added = count(new.len() as u64, "new region");
    (!new.is_empty()).then(|| format!("{added}: {}{more}", first.join(", ")))
}
