//! A differential fuzzer for somebody else's parser: here, a toy that gets a rule wrong.
//!
//! With cargo-fuzz, the loop below becomes `fuzz_target!(|book: DamagedBook| ...)`.

use arbitrary::Unstructured;
use cpsp::fuzz::DamagedBook;

/// Returns the access numbers. It skips every bad line, where the format often stops or rejects.
fn toy_parser(bytes: &[u8]) -> Vec<&[u8]> {
    let lines = bytes.split(|byte| b"\r\n".contains(byte));
    let rows = lines.map(|line| line.split(|&byte| byte == b',').collect::<Vec<_>>());
    rows.filter(|row| matches!(row.len(), 11 | 12) && !row[1].is_empty())
        .filter(|row| row[9].last().is_none_or(|digit| digit % 2 == 0))
        .map(|row| row[5])
        .collect()
}

fn is_wrong_on(book: &DamagedBook) -> bool {
    let expected: Vec<&[u8]> = book.entries.iter().map(|pop| &pop.access_number[..]).collect();
    toy_parser(&book.bytes) != expected
}

fn find_difference() -> Option<DamagedBook> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..10_000).find_map(|_| {
        let noise: Vec<u8> = (0..150).map(|_| random.u8(..)).collect();
        Unstructured::new(&noise)
            .arbitrary()
            .ok()
            .filter(|book: &DamagedBook| !book.depends_on_rulings() && is_wrong_on(book))
    })
}

fn main() {
    let book = find_difference().expect("the toy parser is wrong");
    let small = book.shrink(is_wrong_on);
    println!("The toy parser is wrong on a book of {} bytes.", book.bytes.len());
    println!("Shrunk, it reads {} entries from {small:#?}", toy_parser(&small.bytes).len());
}

#[test]
fn catches_the_toy_parser() {
    assert!(find_difference().is_some());
}
