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

#[test]
#[cfg(feature = "lenient")]
fn lenient_reading_loses_nothing_silently() {
    for (knob, mut data) in sampled((0..=255).cycle().zip(near_books(1000).chain(noise(2000)))) {
        data.push(knob);
        properties::lenient(&data);
    }
}

#[test]
#[cfg(feature = "lenient")]
fn what_fix_writes_loads_on_windows() {
    const OF_A_REGION_FILE: u8 = 0;
    const OF_A_BOOK: u8 = 5;
    let region_file = |data: Vec<u8>| {
        Unstructured::new(&data).arbitrary::<cpsp::fuzz::DamagedRegions>().unwrap().bytes
    };
    let region_files = noise(600).map(region_file).filter(|bytes| bytes.len() < 10_000);
    let inputs = near_books(400).map(|bytes| (bytes, OF_A_BOOK));
    for (mut data, knob) in
        sampled(inputs.chain(region_files.map(|bytes| (bytes, OF_A_REGION_FILE))))
    {
        data.push(knob);
        properties::lenient(&data);
    }
}

#[test]
#[cfg(feature = "lenient")]
fn fix_keeps_every_entry_of_a_legal_book_with_odd_values() {
    const OF_ODD_BOOKS: u8 = 6;
    for mut data in sampled(noise(4000)) {
        data.push(OF_ODD_BOOKS);
        properties::lenient(&data);
    }
}

#[test]
#[cfg(feature = "lenient")]
fn runs_of_valid_lines_are_copied_as_the_stages_would() {
    const OF_RUNS: u8 = 128 + 4;
    if crate::has_vector_path() {
        for mut data in sampled(near_books(600).filter(|bytes| bytes.len() < 10_000)) {
            data.push(OF_RUNS);
            properties::lenient(&data);
        }
    }
}
