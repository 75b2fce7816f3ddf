//! `fix` on books whose values are legal and odd.

use arbitrary::{Result, Unstructured};
use cpsp::lenient::Fixer;
use cpsp::{Options, PopEntry};

const NUMBERS: &[&str] =
    &["", "", "0", "1", "9", "56", "000", "300", "600", "0009600", "56000", "5550102", "2026"];
const FLAGS: &[&str] = &["", "0", "40", "96", "96", "1", "131"];
const AREA_CODES: &[&str] = &["", "", "541", "02", "5550102", "2026", "00000000000"];
#[rustfmt::skip]
const ACCESS_NUMBERS: &[&str] = &[
    "5", "555-0101", "55-12-3456", "2026-01-31", "9600", " 5 ", "*99#", "--5--", "1-800-CALL-ISP", "", "(2 rows)",
];
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "", "", "Bend", "56", "1", " A", "A ", " ", "1;1;0;a;;5;;;;;", "a\tb\tc", "|a|b|", "name;phone", "Phone", "Country",
    "\"", "\"A", "A\"", "\"A\"", "\"\"", "\"\"\"A\"\"\"", "\"\"\" A \"\"\"", "\"A\\\"B\"", "sep=;", "----", "NULL", "Total", "=1+1", "'=1",
    "a\0b\0c\0d\0e", "555-0101", "OR", "Köln", "ÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖ",
];

pub(super) fn odd_book(u: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    let countries: &[&str] = &["1", "1", "44", "047", "107", "999"];
    let columns = [
        NUMBERS,
        countries,
        NUMBERS,
        TEXTS,
        AREA_CODES,
        ACCESS_NUMBERS,
        NUMBERS,
        NUMBERS,
        NUMBERS,
        FLAGS,
        TEXTS,
    ];
    let mut book = String::new();
    for _ in 0..u.int_in_range(1..=3)? {
        let cells: Result<Vec<_>> =
            columns.iter().map(|values| u.choose(values).copied()).collect();
        book += &(cells?.join(",") + u.choose(&["\r\n", ",\r\n"])?);
    }
    // As Windows-1252 has these letters.
    Ok(book.chars().map(|c| c as u8).collect())
}

/// The values, without the quotes and spaces that `fix` may take off.
pub(super) fn values(pop: PopEntry<'_>) -> (PopEntry<'static>, [Vec<u8>; 4]) {
    let texts = [pop.name, pop.area_code, pop.access_number, pop.dun_name];
    let bare = |text: cpsp::Text<'_>| {
        text.iter().copied().filter(|byte| !b" \"\\".contains(byte)).collect()
    };
    let PopEntry { index, country_code, region_id, min_speed, max_speed, reserved, flags, .. } =
        pop;
    (
        PopEntry {
            index,
            country_code,
            region_id,
            min_speed,
            max_speed,
            reserved,
            flags,
            ..PopEntry::default()
        },
        texts.map(bare),
    )
}

/// `fix` keeps every entry or refuses, and refuses no book in which `check` finds nothing.
pub(super) fn fix_keeps_every_entry(u: &mut Unstructured<'_>) -> Result<()> {
    let (book, mut fixed) = (odd_book(u)?, Vec::new());
    let entries = |bytes| {
        Options::new()
            .keep_hidden(true)
            .parse(bytes)
            .unwrap()
            .iter()
            .map(values)
            .collect::<Vec<_>>()
    };
    match Fixer::new().fix(&book[..], &mut fixed, |_| ()) {
        Ok(_) => assert_eq!(entries(&fixed), entries(&book), "{}", book.escape_ascii()),
        Err(error) => {
            assert!(cpsp::diagnostics(&book).next().is_some(), "{}: {error}", book.escape_ascii())
        }
    }
    Ok(())
}
