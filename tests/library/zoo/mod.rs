//! A zoo of parsers that each make one mistake. The fuzz kit has to catch them all by their
//! entries and verdict alone, and must never accuse the parser that makes none.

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
