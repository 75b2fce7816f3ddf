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

#[test]
fn every_wrong_phonebook_parser_is_caught() {
    let mut free = phonebook::ALL.to_vec();
    for book in drawn::<DamagedBook>(BOOKS, 1024) {
        let expected = (&*book.verdict.to_string(), book.entries.clone());
        assert!(phonebook::Parser(None).read(&book.bytes) == expected, "{book:#?}");
        free.retain(|&mistake| phonebook::Parser(Some(mistake)).read(&book.bytes) == expected);
    }
    assert_eq!(free, []);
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
