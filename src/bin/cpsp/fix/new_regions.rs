//! Lists the regions that `fix` adds to an existing region file, so that users can spot a typo.

use std::collections::HashSet;
use std::path::Path;

use cpsp::lenient::{Fixed, Regions};

use crate::input::RegionFile;
use crate::show::text::count;

const MOST_NAMED: usize = 5;

/// The line of the report; `None` if there is no such region. `replaced` is the region file beside
/// the output, which counts if the input has none.
pub(super) fn describe(fixed: &Fixed, replaced: Option<&Path>) -> Option<String> {
    let names = fixed.regions.iter().filter(|name| !name.is_empty());
    let new: Vec<_> = match fixed.regions_in_file {
        Some(old) => fixed.regions.iter().skip(old).filter(|name| !name.is_empty()).collect(),
        None => {
            let file = RegionFile::open(replaced?, None).ok()?;
            let old = Regions::parse(&file.bytes, Some(fixed.encoding), |_| ()).ok()?;
            let old: HashSet<_> = old.iter().collect();
            names.filter(|name| !old.contains(name)).collect()
        }
    };
    let first: Vec<_> = new.iter().take(MOST_NAMED).map(|name| format!("{name:?}")).collect();
    let more = if new.len() > MOST_NAMED { ", ..." } else { "" };
    let added = count(new.len() as u64, "new region");
    (!new.is_empty()).then(|| format!("{added}: {}{more}", first.join(", ")))
}
