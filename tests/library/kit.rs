//! What the fuzz kit can reach, and how it shows a failure.

use std::collections::BTreeSet;

use arbitrary::{Arbitrary, Unstructured};
use cpsp::OwnedPopEntry;
use cpsp::fuzz::{DamagedBook, DamagedRegions, RegionList, ValidBook};

/// Values from seeded noise of up to `most` bytes.
pub(crate) fn drawn<T: for<'a> Arbitrary<'a>>(count: u64, most: usize) -> impl Iterator<Item = T> {
    (0..count).map(move |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let noise: Vec<u8> = (0..random.usize(..=most)).map(|_| random.u8(..)).collect();
        Unstructured::new(&noise).arbitrary().unwrap()
    })
}

/// The lengths and the bytes that texts have.
fn spread<'a>(texts: impl Iterator<Item = &'a Vec<u8>> + Clone) -> (usize, usize) {
    let lengths: BTreeSet<_> = texts.clone().map(Vec::len).collect();
    (lengths.len(), texts.flatten().collect::<BTreeSet<_>>().len())
}

fn assert_every_value_is_reached(mut pops: Vec<OwnedPopEntry>) {
    pops.dedup();
    assert_eq!(spread(pops.iter().map(|pop| &pop.name)), (32, 253));
    assert_eq!(spread(pops.iter().map(|pop| &pop.area_code)), (12, 10));
    assert_eq!(spread(pops.iter().map(|pop| &pop.access_number)), (42, 253));
    assert_eq!(spread(pops.iter().map(|pop| &pop.dun_name)), (51, 253));
    assert!((b'0'..=b'9').all(|digit| pops.iter().any(|pop| pop.access_number == [digit])));
    assert_eq!(pops.iter().map(|pop| pop.flags).collect::<BTreeSet<_>>().len(), 128);
    assert!(
        [0, 255, 256, 65_536, 1 << 31, u32::MAX]
            .iter()
            .all(|&edge| pops.iter().any(|pop| pop.index == edge))
    );
}

#[test]
fn every_value_that_a_field_may_hold_is_reached() {
    assert_every_value_is_reached(
        drawn(12_000, 1024).flat_map(|book: DamagedBook| book.entries).collect(),
    );
    assert_every_value_is_reached(
        drawn(6000, 1024).flat_map(|book: ValidBook| book.entries).collect(),
    );
    let damaged =
        drawn(2000, 1024).filter_map(|file: DamagedRegions| file.names).flatten().collect();
    for mut names in
        [damaged, drawn(2000, 1024).flat_map(|list: RegionList| list.names).collect::<Vec<_>>()]
    {
        names.dedup();
        assert_eq!(spread(names.iter()), (31, 253));
    }
}

#[test]
fn short_inputs_give_long_books_that_show_briefly() {
    fn longest<T: for<'a> Arbitrary<'a> + std::fmt::Debug>(len: impl Fn(&T) -> usize) {
        let longest = drawn::<T>(4000, 100).max_by_key(&len).unwrap();
        let shown = format!("{longest:?}");
        assert!(
            len(&longest) > 256
                && shown.len() < 4000
                && shown.contains('×')
                && !shown.contains("[4"),
            "{shown}"
        );
    }
    longest(|book: &DamagedBook| book.entries.len());
    longest(|book: &DamagedBook| book.bytes.len());
    longest(|book: &ValidBook| book.entries.len());
    longest(|list: &RegionList| list.names.len());
    longest(|file: &DamagedRegions| file.names.as_ref().map_or(0, Vec::len));
}

#[test]
fn shrinking_is_bounded_where_a_book_has_to_stay_long() {
    let is_long = |book: &DamagedBook| book.bytes.len() >= 64 << 10;
    let long = drawn::<DamagedBook>(4000, 1024).find(is_long).unwrap();
    let mut calls = 0;
    let small = long.shrink(|candidate| {
        calls += 1;
        is_long(candidate)
    });
    assert!(calls <= 2000 && is_long(&small) && small.bytes.len() < 65 << 10, "{calls}");
    assert_eq!(cpsp::diagnostics(&small.bytes).collect::<Vec<_>>(), small.diagnostics);
}
