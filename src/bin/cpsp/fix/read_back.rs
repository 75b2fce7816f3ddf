//! Reads the new phonebook as `check` will, before it replaces anything.

use std::ops::ControlFlow;

use cpsp::{Options, Regions, Tally, windows};

use super::staged::Staged;
use crate::args::all_threads;
use crate::differences::Differences;
use crate::failure::Failure;

#[derive(Default)]
pub(super) struct ReadBack {
    pub(super) tally: Tally,
    /// Those in the lines of the phonebook.
    pub(super) differences: Differences,
}

impl ReadBack {
    pub(super) fn new(phonebook: &mut Staged, region_file: &[u8]) -> Result<Self, Failure> {
        let options = Options::new().regions(&Regions::parse(region_file).unwrap_or_default());
        let mut total = Self::default();
        phonebook.read_back(|file| {
            options.blocks(file).for_each_block(
                all_threads(),
                |block, part: &mut Self| {
                    part.tally = block.tally();
                    part.differences = windows::in_block(block, &part.tally).collect();
                },
                |_, part| {
                    total.tally.append(&part.tally);
                    total.differences.append(&part.differences);
                    ControlFlow::<()>::Continue(())
                },
            )
        })?;
        Ok(total)
    }
}
