//! Tells which readings of the specification a case assumes. `docs/fuzzing.md` explains each name.

use crate::fuzz::format::{MAX_COMMAS, MIN_COMMAS};
use crate::fuzz::{DamagedBook, reread};
use crate::model::{Code, Verdict};

pub(super) fn of_book(text: &str, book: &DamagedBook) -> Vec<&'static str> {
    let last_line = text.rsplit(['\r', '\n']).next().unwrap_or_default();
    let is_rejected = matches!(book.verdict, Verdict::Rejected(_));
    names_of([
        ("lf-cr", has_lf_cr(text)),
        ("last-line-end-optional", last_line.matches(',').count() == MIN_COMMAS && !is_rejected),
        ("overflow-moves-fields", text.split(['\r', '\n']).any(overflow_displaces_something)),
    ])
}

pub(super) fn of_region_file(text: &str) -> Vec<&'static str> {
    let (count, names) = text.split_once(['\r', '\n']).unwrap_or((text, ""));
    let is_signed = count.starts_with(['+', '-']) && count.parse::<i64>().is_ok();
    names_of([
        ("lf-cr", has_lf_cr(text)),
        ("commas-separate-names", names.contains(',')),
        ("sign-is-not-numeric", is_signed),
    ])
}

fn names_of<const N: usize>(readings: [(&'static str, bool); N]) -> Vec<&'static str> {
    readings.into_iter().filter_map(|(name, is_assumed)| is_assumed.then_some(name)).collect()
}

fn has_lf_cr(text: &str) -> bool {
    text.contains("\n\r")
}

/// If only empty fields follow an overflow, it is all the same whether the rest moves or replaces them.
fn overflow_displaces_something(line: &str) -> bool {
    let faults = reread::line(line.as_bytes()).faults;
    let mut overflows = faults.iter().filter(|(code, ..)| *code == Code::FieldOverflow);
    overflows.next().is_some_and(|(.., cell)| {
        line[cell.end..].contains(|c| c != ',')
            || overflows.next().is_some()
            || line.matches(',').count() == MAX_COMMAS
    })
}
