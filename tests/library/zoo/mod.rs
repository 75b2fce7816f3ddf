//! A zoo of parsers that each make one mistake. The fuzz kit has to catch them all by their
//! entries and verdict alone, and must never accuse the parser that makes none. Some only rule
//! differently where the specification is silent, and the kit has to tell those from the others.

mod mutants;
mod phonebook;
mod region_file;

use cpsp::fuzz::{DamagedBook, DamagedRegions, conformance_books, conformance_region_files};

use crate::kit::drawn;

const BOOKS: u64 = 20_000;

/// Declares the mistakes, and `ALL` of them.
macro_rules! mistakes {
    ($($mistake:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Mistake {
            $($mistake,)*
        }

        pub(super) const ALL: &[Mistake] = &[$(Mistake::$mistake),*];
    };
}
use mistakes;

fn is_misread(book: &DamagedBook, mistake: Option<phonebook::Mistake>) -> bool {
    let (verdict, entries) = phonebook::Parser(mistake).read(&book.bytes);
    verdict != book.verdict.to_string() || entries != book.entries
}

#[test]
fn every_wrong_phonebook_parser_is_caught_and_its_book_shrunk() {
    let (mut free, mut shrunk_lens) = (phonebook::ALL.to_vec(), Vec::new());
    for book in drawn::<DamagedBook>(BOOKS, 1024) {
        assert!(!is_misread(&book, None), "{book:#?}");
        for mistake in free.extract_if(.., |&mut mistake| is_misread(&book, Some(mistake))) {
            let small = book.shrink(|candidate| is_misread(candidate, Some(mistake)));
            assert!(is_misread(&small, Some(mistake)) && !is_misread(&small, None), "{small:#?}");
            assert_eq!(small.depends_on_rulings(), book.depends_on_rulings());
            shrunk_lens.push(small.bytes.len());
        }
    }
    assert_eq!(free, []);
    shrunk_lens.sort_unstable();
    assert!(shrunk_lens[shrunk_lens.len() / 2] <= 30, "{shrunk_lens:?}");
}

#[test]
fn every_wrong_region_parser_is_caught() {
    let mut free = region_file::ALL.to_vec();
    for file in drawn::<DamagedRegions>(BOOKS, 1024) {
        assert!(region_file::read(&file.bytes, None) == file.names, "{file:#?}");
        free.retain(|&mistake| region_file::read(&file.bytes, Some(mistake)) == file.names);
    }
    assert_eq!(free, []);
}

/// Returns the mistakes that none of `files` shows.
fn uncaught<T, M: Copy>(
    files: impl Iterator<Item = T>,
    all: &[M],
    is_misread: impl Fn(&T, M) -> bool,
) -> Vec<M> {
    let (mut free, mut count) = (all.to_vec(), 0);
    for file in files {
        free.retain(|&mistake| !is_misread(&file, mistake));
        count += 1;
    }
    assert!(count >= BOOKS / 5, "{count}");
    free
}

#[test]
fn books_without_rulings_catch_exactly_the_parsers_that_break_the_specification() {
    let books = drawn::<DamagedBook>(BOOKS, 1024).filter(|book| !book.depends_on_rulings());
    let free = uncaught(books, phonebook::ALL, |book, mistake| is_misread(book, Some(mistake)));
    assert_eq!(free, phonebook::OTHER_RULINGS);

    let files = drawn::<DamagedRegions>(BOOKS, 1024).filter(|file| !file.depends_on_rulings());
    let free = uncaught(files, region_file::ALL, |file, mistake| {
        region_file::read(&file.bytes, Some(mistake)) != file.names
    });
    assert_eq!(free, region_file::OTHER_RULINGS);
}

/// The names of the mutants that read all of these files right.
fn unnoticed_mutants(books: &[DamagedBook], region_files: &[DamagedRegions]) -> Vec<String> {
    let is_noticed = |rules: &mutants::Rules| {
        books.iter().any(|book| rules.misreads_book(book))
            || region_files.iter().any(|file| rules.misreads_region_file(file))
    };
    assert!(!is_noticed(&mutants::Rules::of_the_specification()));
    let all = mutants::all();
    assert!(all.len() > 300, "{}", all.len());
    all.into_iter().filter(|(_, rules)| !is_noticed(rules)).map(|(name, _)| name).collect()
}

fn suite() -> (Vec<DamagedBook>, Vec<DamagedRegions>) {
    (
        conformance_books().into_iter().map(|case| case.file).collect(),
        conformance_region_files().into_iter().map(|case| case.file).collect(),
    )
}

#[test]
fn the_suite_catches_every_mutant() {
    let (books, region_files) = suite();
    assert_eq!(unnoticed_mutants(&books, &region_files), [""; 0]);
}

#[test]
fn the_suite_catches_the_parsers_that_break_the_specification_on_a_small_file() {
    use phonebook::Mistake::*;

    let (books, region_files) = suite();
    let need_a_large_file = [
        LineBufferOf1024,
        LineLimitOffByOne,
        FileBufferOf64KiB,
        CountsEntriesInAByte,
        HoldsAtMost1024Entries,
    ];
    for &mistake in phonebook::ALL {
        let is_caught = books.iter().any(|book| is_misread(book, Some(mistake)));
        let is_excused =
            phonebook::OTHER_RULINGS.contains(&mistake) || need_a_large_file.contains(&mistake);
        assert_eq!(is_caught, !is_excused, "{mistake:?}");
    }
    for &mistake in region_file::ALL {
        let is_caught = region_files
            .iter()
            .any(|file| region_file::read(&file.bytes, Some(mistake)) != file.names);
        let is_excused = region_file::OTHER_RULINGS.contains(&mistake)
            || mistake == region_file::Mistake::HoldsAtMost255Names;
        assert_eq!(is_caught, !is_excused, "{mistake:?}");
    }
}

#[test]
fn five_thousand_draws_leave_at_most_two_mutants() {
    let books: Vec<_> =
        drawn(5000, 1024).filter(|it: &DamagedBook| !it.depends_on_rulings()).collect();
    let files: Vec<_> =
        drawn(5000, 1024).filter(|it: &DamagedRegions| !it.depends_on_rulings()).collect();
    let unnoticed = unnoticed_mutants(&books, &files);
    assert!(unnoticed.len() <= 2, "{} {unnoticed:#?}", unnoticed.len());
}
