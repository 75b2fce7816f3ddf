//! A number as people write it: groups of digits, with gaps of other characters between them.

fn is_gap(c: char) -> bool {
    !c.is_ascii_digit()
}

pub(super) fn count(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_digit).count()
}

pub(super) fn only_digits(text: &str) -> String {
    text.replace(is_gap, "")
}

/// What follows the digits `prefix`, if `text` starts with them. Gaps among them do not matter.
pub(super) fn strip<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    prefix.chars().try_fold(text, |rest, digit| rest.trim_start_matches(is_gap).strip_prefix(digit))
}

/// Whether a gap stands between `rest` and the digits that were stripped before it.
pub(super) fn is_set_apart(rest: &str) -> bool {
    rest.starts_with(is_gap)
}

/// The first group of digits, and what follows it.
pub(super) fn first_group(text: &str) -> (&str, &str) {
    let start = text.trim_start_matches(is_gap);
    start.split_at(start.find(is_gap).unwrap_or(start.len()))
}

/// What follows the first `len` digits.
pub(super) fn skip(text: &str, len: usize) -> &str {
    (0..len).fold(text, |rest, _| rest.trim_start_matches(is_gap).get(1..).unwrap_or_default())
}

/// Whether the first group of digits is in brackets, as an area code is.
pub(super) fn is_bracketed(text: &str) -> bool {
    let (group, rest) = first_group(text);
    group != "0" && rest.trim_start().starts_with(')')
}

/// `text` with no gap at its ends, and with a space for each gap that a client cannot dial.
pub(super) fn with_dialable_gaps(text: &str) -> String {
    let runs = text
        .trim_matches(is_gap)
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let is_dialable =
        |run: &[u8]| run.iter().all(|byte| byte.is_ascii_digit() || b" -".contains(byte));
    runs.flat_map(|run| if is_dialable(run) { run } else { b" " })
        .map(|&byte| char::from(byte))
        .collect()
}
