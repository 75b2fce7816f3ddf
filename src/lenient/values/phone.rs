//! The parts of a phone number, as people write them.

use crate::grammar::token::is_number;
use crate::model::Country;

/// `Canada`, `CA`, or a name beside its code, as in `Canada (+1)` or `44 - United Kingdom`.
pub(super) fn named_country(cell: &str) -> Option<Country> {
    let is_code = |c: char| c.is_ascii_digit() || " +-()[]:/".contains(c);
    let country = Country::from_name(cell.trim_matches(is_code))?;
    let code: String = cell.chars().filter(char::is_ascii_digit).collect();
    let agrees = |code: u32| code == country.id() || code == country.calling_code();
    (code.is_empty() || code.parse().is_ok_and(agrees)).then_some(country)
}

/// What is in the brackets that `text` starts with, if that is a number, and what follows them.
pub(super) fn bracketed(text: &str) -> Option<(&str, &str)> {
    let (inside, rest) = text.strip_prefix('(')?.split_once(')')?;
    let digits = inside.trim().trim_start_matches('+');
    is_number(digits).then(|| (digits, after_gap(rest)))
}

/// The calling code of `+1 (503) 555-0101` or `+4755501010`, and the rest of the number.
pub(super) fn international(number: &str) -> Option<(u32, &str)> {
    let (code, rest) = match number.strip_prefix('+') {
        Some(digits) => {
            // No calling code is the start of another.
            let digits = digits.trim_start();
            let is_code =
                |id: u32| Country::from_id(id).is_some_and(|country| country.calling_code() == id);
            let mut splits = (1..=3).filter_map(|len| digits.split_at_checked(len));
            splits.find(|(code, _)| is_number(code) && code.parse().is_ok_and(is_code))?
        }
        None => bracketed(number).filter(|_| number.starts_with("(+"))?,
    };
    // In `+44 (0)113`, the 0 is for callers at home.
    let rest = after_gap(rest);
    Some((code.parse().ok()?, rest.strip_prefix("(0)").map_or(rest, after_gap)))
}

/// `number` without the area code at its start, if a gap sets that apart.
pub(super) fn without_area_code<'a>(number: &'a str, area_code: &str) -> &'a str {
    let rest = number.strip_prefix(area_code.trim_start_matches('0'));
    rest.filter(|rest| after_gap(rest) != *rest).map_or(number, after_gap)
}

fn after_gap(text: &str) -> &str {
    text.trim_start_matches([' ', '-', '.'])
}
