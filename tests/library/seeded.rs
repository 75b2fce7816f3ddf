//! The fuzz targets' properties, on seeded input.

use std::collections::BTreeSet;

use arbitrary::Unstructured;
use cpsp::Code;
use cpsp::fuzz::DamagedBook;
use fastrand::Rng;

use crate::common::cases;
use crate::{properties, sampled};

fn noise(count: u64) -> impl Iterator<Item = Vec<u8>> {
    (0..count).map(|seed| {
        let mut random = Rng::with_seed(seed);
        (0..random.usize(..1024)).map(|_| random.u8(..)).collect()
    })
}

fn books(count: u64) -> impl Iterator<Item = DamagedBook> {
    noise(count).map(|data| Unstructured::new(&data).arbitrary().unwrap())
}

/// Generated books and the conformance cases, with a few bytes added.
fn near_books(count: u64) -> impl Iterator<Item = Vec<u8>> {
    let seeds: Vec<_> = cases().into_iter().map(|case| case.phonebook).collect();
    let mut random = Rng::with_seed(1);
    let inputs = books(count)
        .map(|book| book.bytes)
        .filter(|bytes| bytes.len() < 200_000)
        .chain(seeds.into_iter().cycle().take(count as usize));
    inputs.map(move |mut bytes| {
        for _ in 0..random.usize(..4) {
            bytes.insert(
                random.usize(..=bytes.len()),
                *random.choice(b",\r\n0  \0\";\t.\xFF").unwrap(),
            );
        }
        bytes
    })
}

#[test]
fn sources_agree() {
    sampled(near_books(400).chain(noise(50))).for_each(|bytes| properties::sources(&bytes));
}

#[test]
fn vector_path_equals_grammar() {
    if crate::has_vector_path() {
        near_books(400).for_each(|bytes| properties::vector(&bytes));
    }
}

#[test]
fn damaged_books_give_their_result() {
    sampled(noise(2000)).for_each(|data| _ = properties::damaged(&data));
}

#[test]
fn damaged_books_trigger_every_rule() {
    let triggered: BTreeSet<_> =
        books(2000).flat_map(|book| book.diagnostics).map(|found| found.code).collect();
    let of_a_phonebook = Code::ALL.iter().filter(|code| !code.as_str().contains("region"));
    assert_eq!(triggered, of_a_phonebook.copied().collect());
}

#[test]
fn write_then_read_is_the_identity() {
    sampled(noise(1000)).for_each(|data| _ = properties::round_trip(&data));
}

#[test]
fn region_files_give_their_names() {
    sampled(noise(500)).for_each(|data| _ = properties::regions(&data));
}

#[cfg(feature = "lenient")]
mod lenient {
    use cpsp::fuzz::DamagedRegions;

    use super::*;
    use crate::properties::lenient as properties;

    /// Gives `property` each of its settings in turn.
    fn check(property: fn(&[u8], u8), inputs: impl Iterator<Item = Vec<u8>>) {
        sampled((0..32).cycle().zip(inputs)).for_each(|(knob, bytes)| property(&bytes, knob));
    }

    #[test]
    fn fuzz_target_takes_any_input() {
        sampled(noise(500)).for_each(|data| properties::any_property(&data));
    }

    #[test]
    fn reading_loses_nothing_silently() {
        check(properties::any_book_is_accounted_for, near_books(200).chain(noise(300)));
    }

    #[test]
    fn every_diagnostic_is_explained() {
        check(properties::any_diagnostic_is_explained, near_books(150).chain(noise(200)));
    }

    #[test]
    fn book_gives_its_entries_however_it_is_saved() {
        check(properties::saved_book_gives_its_entries, noise(1000));
    }

    #[test]
    fn what_fix_writes_loads_on_windows() {
        check(properties::fixed_book_conforms, near_books(500).chain(noise(200)));
        let region_file =
            |data: Vec<u8>| Unstructured::new(&data).arbitrary::<DamagedRegions>().unwrap().bytes;
        let region_files = noise(600).map(region_file).filter(|bytes| bytes.len() < 10_000);
        check(properties::any_region_file_can_be_written, region_files.chain(noise(200)));
    }

    #[test]
    fn fix_keeps_every_entry_of_a_legal_book_with_odd_values() {
        check(properties::odd_book_keeps_every_entry, noise(4000));
    }

    #[test]
    fn fast_path_and_runs_give_what_the_stages_do() {
        if crate::has_vector_path() {
            let books = |count| near_books(count).filter(|bytes| bytes.len() < 10_000);
            check(properties::fast_path_gives_what_the_stages_do, books(200));
            check(properties::runs_give_what_the_stages_do, books(600));
        }
    }
}
