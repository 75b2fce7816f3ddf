//! Stands in for the vector module in builds that have none: no line is ever proved plain.

use super::InstructionSet;
use super::record::{Lines, Plain};

pub(super) const BATCH_LINES: usize = 0;

pub(super) fn is_available(_: InstructionSet) -> bool {
    false
}

pub(super) fn scan(_: InstructionSet, _: &[u8], _: Plain, _: &mut Lines<1>) {}
