//! Stands in for the vector module in builds that have none: a scan finds no line.

use super::scanned::Scanned;
use super::{InstructionSet, Purpose};

pub(super) const BATCH_LINES: usize = 0;

pub(super) fn is_available(_: InstructionSet) -> bool {
    false
}

pub(super) fn scan(_: InstructionSet, _: &[u8], _: Purpose, _: &mut Scanned<1>) {}
