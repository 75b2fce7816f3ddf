//! A zoo of parsers that each make one mistake. The fuzz kit has to catch them all by their
//! entries and verdict alone, and must never accuse the parser that makes none. Some only rule
//! differently where the specification is silent, and the kit has to tell those from the others.

mod mutants;
mod phonebook;
mod region_file;

use cpsp::fuzz::{
    ConformanceCase, DamagedBook, DamagedRegions, conformance_books, conformance_region_files,
};
use cpsp::{OwnedPopEntry, PopFlags};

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
    let mut free = uncaught(books, phonebook::ALL, |book, mistake| is_misread(book, Some(mistake)));
    free.retain(|mistake| !phonebook::NEED_THE_SUITE.contains(mistake));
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

/// As the runner compares a book: without the reserved bits of the POP Flag.
fn fails(case: &ConformanceCase<DamagedBook>, mistake: phonebook::Mistake) -> bool {
    let masked = |pop: &OwnedPopEntry| OwnedPopEntry {
        flags: PopFlags::from_bits_retain(pop.flags.bits() & 0x6F),
        ..pop.clone()
    };
    let (verdict, entries) = phonebook::Parser(Some(mistake)).read(&case.file.bytes);
    verdict != case.file.verdict.to_string()
        || !entries.iter().map(masked).eq(case.file.entries.iter().map(masked))
}

#[test]
fn the_suite_catches_exactly_the_parsers_that_break_the_specification() {
    let books = conformance_books();
    for &mistake in phonebook::ALL {
        // The specification has no limit on a line, so the suite does not go near ours.
        let is_excused = phonebook::OTHER_RULINGS.contains(&mistake)
            || mistake == phonebook::Mistake::LineLimitOffByOne;
        assert_eq!(books.iter().any(|case| fails(case, mistake)), !is_excused, "{mistake:?}");
    }
    let (_, region_files) = suite();
    for &mistake in region_file::ALL {
        let is_caught = region_files
            .iter()
            .any(|file| region_file::read(&file.bytes, Some(mistake)) != file.names);
        assert_eq!(is_caught, !region_file::OTHER_RULINGS.contains(&mistake), "{mistake:?}");
    }
}

#[test]
fn a_parser_with_another_reading_fails_only_cases_that_name_it() {
    for case in conformance_books() {
        let fails = fails(&case, phonebook::Mistake::OverflowReplacesTheNextField);
        assert!(!fails || case.assumes.contains(&"overflow-moves-fields"), "{}", case.name);
    }
    for (mistake, reading) in [
        (region_file::Mistake::KnowsNoCommas, "commas-separate-names"),
        (region_file::Mistake::AllowsASign, "sign-is-not-numeric"),
    ] {
        for case in conformance_region_files() {
            let fails = region_file::read(&case.file.bytes, Some(mistake)) != case.file.names;
            assert!(!fails || case.assumes.contains(&reading), "{}", case.name);
        }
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
