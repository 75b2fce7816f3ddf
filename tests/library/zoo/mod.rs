//! A zoo of parsers that each make one mistake. The fuzz kit has to catch them all by their
//! entries and verdict alone, and must never accuse the parser that makes none. Some only rule
//! differently where the specification is silent, and the kit has to tell those from the others.

mod phonebook;
mod region_file;

use cpsp::fuzz::{DamagedBook, DamagedRegions};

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
