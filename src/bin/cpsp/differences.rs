//! Counts the places that Windows reads differently, in constant memory.

use cpsp::windows::{Difference, Kind};

/// For each kind, in the order of [`Kind::ALL`], its first place and how many there are.
#[derive(Clone, Default)]
pub(crate) struct Differences([Option<(Difference, u64)>; Kind::ALL.len()]);

impl Differences {
    /// Adds those of a later part of the files.
    pub(crate) fn append(&mut self, later: &Self) {
        later.iter().for_each(|(first, times)| self.add(first, times));
    }

    fn add(&mut self, first: Difference, times: u64) {
        self.0[first.kind as usize].get_or_insert((first, 0)).1 += times;
    }

    /// The first place of each kind that occurs, and its count.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Difference, u64)> {
        self.0.iter().flatten().copied()
    }

    pub(crate) fn total(&self) -> u64 {
        self.iter().map(|(_, times)| times).sum()
    }
}

impl Extend<Difference> for Differences {
    fn extend<I: IntoIterator<Item = Difference>>(&mut self, differences: I) {
        differences.into_iter().for_each(|found| self.add(found, 1));
    }
}

impl FromIterator<Difference> for Differences {
    fn from_iter<I: IntoIterator<Item = Difference>>(differences: I) -> Self {
        let mut all = Self::default();
        all.extend(differences);
        all
    }
}
