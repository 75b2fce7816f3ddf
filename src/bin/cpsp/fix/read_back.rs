//! Reads the new phonebook as `check` will, before it replaces anything.

use std::ops::ControlFlow;

use cpsp::windows::{Checker, Report};
use cpsp::{Options, Regions};

use super::staged::Staged;
use crate::args::all_threads;
use crate::failure::Failure;

/// With no `region_file`, every region id is counted as unknown.
pub(super) fn check(phonebook: &mut Staged, region_file: Option<&[u8]>) -> Result<Report, Failure> {
    let regions = region_file.and_then(|bytes| Regions::parse(bytes).ok()).unwrap_or_default();
    let options = Options::new().region_count(Some(regions.len() as u32));
    let checker = Checker::new(region_file);
    let mut report = checker.start_report();
    phonebook.read_back(|file| {
        options.blocks(file).for_each_block(
            all_threads(),
            |block, found| *found = checker.check_block(block),
            |_, found| {
                report.append(found);
                ControlFlow::<()>::Continue(())
            },
        )
    })?;
    Ok(report)
}
