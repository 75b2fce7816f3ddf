//! Counts entries in bounded memory.

use std::collections::BTreeMap;

use cpsp::{PopEntry, PopFlags};

/// A file may have a different country on every line, and memory must not grow with it.
const MOST_KEYS: usize = 4096;

/// Counts for the lowest keys, and one for all others. Which keys those are does not depend on
/// the order in which they come.
#[derive(Default)]
pub(super) struct Histogram {
    by_key: BTreeMap<u32, u64>,
    pub(super) others: u64,
}

impl Histogram {
    fn add(&mut self, key: u32, count: u64) {
        *self.by_key.entry(key).or_default() += count;
        if self.by_key.len() > MOST_KEYS {
            self.others += self.by_key.pop_last().map_or(0, |(_, count)| count);
        }
    }

    fn merge(&mut self, other: Self) {
        self.others += other.others;
        other.by_key.into_iter().for_each(|(key, count)| self.add(key, count));
    }

    /// The keys with their counts, most frequent first.
    pub(super) fn ranked(&self) -> Vec<(u32, u64)> {
        let mut ranked: Vec<_> = self.by_key.iter().map(|(&key, &count)| (key, count)).collect();
        ranked.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        ranked
    }
}

pub(super) struct Counts {
    pub(super) entries: u64,
    pub(super) countries: Histogram,
    pub(super) regions: Histogram,
    by_flags: [u64; 1 << u8::BITS],
}

impl Default for Counts {
    fn default() -> Self {
        Self {
            entries: 0,
            countries: Histogram::default(),
            regions: Histogram::default(),
            by_flags: [0; _],
        }
    }
}

impl Counts {
    pub(super) fn add(&mut self, pop: &PopEntry<'_>) {
        self.entries += 1;
        self.countries.add(pop.country_code, 1);
        self.regions.add(pop.region_id, 1);
        self.by_flags[usize::from(pop.flags.bits())] += 1;
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.entries += other.entries;
        self.countries.merge(other.countries);
        self.regions.merge(other.regions);
        self.by_flags.iter_mut().zip(other.by_flags).for_each(|(count, more)| *count += more);
    }

    /// Each service, with the number of entries that offer it.
    pub(super) fn services(&self) -> impl Iterator<Item = (&'static str, u64)> {
        // The bits of the other services are inverted, so clear ones offer them.
        let with_every_service = PopFlags::SIGN_UP | PopFlags::SURCHARGE;
        with_every_service.services().map(|name| {
            let offers =
                |&bits: &u8| PopFlags::from(bits).services().any(|offered| offered == name);
            (name, (0..=u8::MAX).filter(offers).map(|bits| self.by_flags[usize::from(bits)]).sum())
        })
    }
}
