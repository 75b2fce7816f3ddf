//! What the differences of a book add up to, and whether it passes.

use super::entry::Reach;
use super::{Difference, Kind, whole_book_differences};
use crate::cascade::Tally;
use crate::model::{Code, Severity};

/// For each kind, in the order of [`Kind::ALL`], its first place and how many there are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Counts([Option<(Difference, u64)>; Kind::ALL.len()]);

impl Counts {
    pub(super) fn add(&mut self, first: Difference, times: u64) {
        self.0[first.kind as usize].get_or_insert((first, 0)).1 += times;
    }

    fn iter(&self) -> impl Iterator<Item = (Difference, u64)> {
        self.0.iter().flatten().copied()
    }
}

impl Default for Counts {
    fn default() -> Self {
        Self([None; _])
    }
}

impl FromIterator<Difference> for Counts {
    fn from_iter<I: IntoIterator<Item = Difference>>(differences: I) -> Self {
        let mut counts = Self::default();
        differences.into_iter().for_each(|found| counts.add(found, 1));
        counts
    }
}

/// What a [`Checker`](super::Checker) has found in one block, to be [appended](Report::append) to
/// a report.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BlockReport {
    pub(super) tally: Tally,
    pub(super) counts: Counts,
    pub(super) reach: Reach,
}

impl BlockReport {
    /// The block's diagnostics, as [`Block::tally`](crate::Block::tally) counts them.
    #[must_use]
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// For each kind of difference in the block, its first place and how many there are.
    pub fn differences(&self) -> impl Iterator<Item = (Difference, u64)> {
        self.counts.iter()
    }
}

/// Whether a phonebook is fit to ship, and what a user will see of it. [`check`](super::check)
/// makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// The lines of the phonebook so far. Its counts include the region file's differences.
    pub(super) so_far: BlockReport,
    pub(super) has_region_file: bool,
    /// An error that the tally lacks: one in the region file, or UTF-16 that was transcoded.
    pub(super) has_other_error: bool,
}

impl Report {
    /// Whether users see and dial every entry as it is written: neither file has an error or a
    /// [harmful](Kind::is_harmful) difference. This is what `cpsp check` asks.
    #[must_use]
    pub fn is_usable(&self) -> bool {
        let is_error = |code: &&Code| code.severity() == Severity::Error;
        !self.has_other_error
            && Code::ALL.iter().filter(is_error).all(|&code| self.tally().count(code) == 0)
            && self.differences().all(|(first, _)| !first.kind.is_harmful())
    }

    /// Whether the book is [usable](Self::is_usable), and has no harmless difference either. This is
    /// what `cpsp check --windows` asks.
    #[must_use]
    pub fn passes(&self) -> bool {
        self.is_usable() && self.differences().next().is_none()
    }

    /// How many entries a user can reach in the dialler's window; `None` unless the book
    /// [passes](Self::passes). Those that are hidden, or offer neither modem nor ISDN, do not count.
    #[must_use]
    pub fn shown(&self) -> Option<u64> {
        self.passes().then(|| self.reachable())
    }

    /// As [`Self::shown`], for any book. If that does not pass, Windows may show fewer entries than
    /// this, or none.
    #[must_use]
    pub fn reachable(&self) -> u64 {
        if self.tally().ensure_not_rejected().is_ok() { self.so_far.reach.reachable() } else { 0 }
    }

    /// How many entries are not hidden, but offer neither modem nor ISDN.
    #[must_use]
    pub fn without_modem_or_isdn(&self) -> u64 {
        if self.tally().ensure_not_rejected().is_ok() {
            self.so_far.reach.without_modem_or_isdn()
        } else {
            0
        }
    }

    /// The diagnostics of the phonebook, without those of its region file.
    #[must_use]
    pub fn tally(&self) -> &Tally {
        &self.so_far.tally
    }

    /// For each kind of difference in either file, its first place and how many there are.
    pub fn differences(&self) -> impl Iterator<Item = (Difference, u64)> {
        self.so_far.differences().chain(self.of_whole_book().map(|found| (found, 1)))
    }

    /// Those of the differences that are in no line, such as a missing region file.
    pub fn of_whole_book(&self) -> impl Iterator<Item = Difference> {
        whole_book_differences(&self.tally().summary(), &self.so_far.reach, self.has_region_file)
    }

    /// Adds the next block of the phonebook.
    pub fn append(&mut self, block: &BlockReport) {
        let BlockReport { tally, counts, reach } = &mut self.so_far;
        if !tally.is_decided() {
            reach.append(&block.reach);
        }
        if !tally.is_cut_short() {
            block.differences().for_each(|(first, times)| counts.add(first, times));
        }
        tally.append(&block.tally);
    }
}
