//! CSV for a person to edit in a spreadsheet, and for `fix` to read back.
//!
//! Each fact stands in one column, so that no edit can contradict another, and no cell is one that
//! a spreadsheet would run, or turn into a number or a date. The markers that prevent that are
//! ordinary text to a spreadsheet, so they survive any number of saves.

use std::borrow::Cow;

use cpsp::{PopEntry, PopFlags};

use super::Format;
use super::cell::{CellWriter, push_quoted};
use crate::names::Names;
use crate::show::prepared::ServiceTexts;
use crate::show::text::push_number;

/// Without the byte-order mark, Excel would not read the file as UTF-8.
const HEADER: &str = "\u{feff}index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,services,dun_name\n";

pub(super) struct Sheet<'a> {
    names: &'a Names<'a>,
    region_names: Vec<Option<&'a str>>,
    cells: CellWriter,
    services: ServiceTexts<String>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(names: &'a Names<'a>, cells: CellWriter) -> Self {
        let words = |bits, _: &[&str]| PopFlags::from(bits).words().collect::<Vec<_>>().join(" ");
        Self {
            names,
            region_names: names.regions.distinct_names(),
            cells,
            services: ServiceTexts::new(words),
        }
    }

    /// The region's name, or its id if the name does not tell it from the others. All regions are an
    /// empty cell.
    fn push_region(&self, id: u32, out: &mut Vec<u8>) {
        let Some(place) = id.checked_sub(1) else { return };
        match self.region_names.get(place as usize).copied().flatten().map(str::trim) {
            Some(name) if !name.is_empty() => push_quoted(&words_cell(self.cells, name), out),
            _ => push_number(id, out),
        }
    }
}

impl Format for Sheet<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        self.cells.push_header(HEADER, out);
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        for number in [pop.index, pop.country_code] {
            push_number(number, out);
            out.push(self.cells.separator);
        }
        self.push_region(pop.region_id, out);
        out.push(self.cells.separator);
        push_quoted(&words_cell(self.cells, &self.names.text(&pop.name)), out);
        for digits in [pop.area_code, pop.access_number] {
            out.push(self.cells.separator);
            push_quoted(&digits_cell(self.cells, &self.names.text(&digits)), out);
        }
        for number in [pop.min_speed, pop.max_speed, pop.reserved] {
            out.push(self.cells.separator);
            push_number(number, out);
        }
        out.push(self.cells.separator);
        out.extend_from_slice(self.services.get(pop.flags).as_bytes());
        out.push(self.cells.separator);
        push_quoted(&words_cell(self.cells, &self.names.text(&pop.dun_name)), out);
        out.push(b'\n');
    }
}

/// An area code or a phone number, with an apostrophe unless a spreadsheet would keep it as it is.
fn digits_cell(cells: CellWriter, text: &str) -> Cow<'_, str> {
    // A longer number may be shown, and saved, as 1.23E+11.
    const MOST_DIGITS_SHOWN_WHOLE: usize = 8;
    // `fix` drops spaces around a value, but would not see those after the apostrophe.
    let text = text.trim_matches(' ');
    let is_kept = text.len() <= MOST_DIGITS_SHOWN_WHOLE
        && !text.starts_with('0')
        && text.bytes().all(|byte| byte.is_ascii_digit());
    let apostrophes = |text: &str| text.bytes().take_while(|&byte| byte == b'\'').count();
    let cell = cells.escape(text);
    if is_kept || apostrophes(&cell) > apostrophes(text) { cell } else { format!("'{cell}").into() }
}

/// A name, with its first character as an escape if it looks like a value. An apostrophe would not
/// do, since a name may start with one. The escape also tells a region that is named 12 from an id.
fn words_cell(cells: CellWriter, text: &str) -> Cow<'_, str> {
    let cell = cells.escape(text);
    match cell.chars().next() {
        Some(first) if looks_like_a_value(text) && !matches!(first, '\'' | '\\') => {
            format!("{}{}", first.escape_unicode(), &cell[first.len_utf8()..]).into()
        }
        _ => cell,
    }
}

/// Whether a spreadsheet might take it for a number, a date, a time or a truth value, as it does
/// `0800`, `May 5` and `TRUE`. Any text that starts with a digit counts, since `1. Mai` and `5月5日`
/// are dates in their own languages.
fn looks_like_a_value(text: &str) -> bool {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    let text = text.trim().to_lowercase();
    let is_part_of_a_value = |word: &str| {
        ["", "e", "t", "a", "p", "am", "pm"].contains(&word)
            || (word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word)))
    };
    let has_no_other_word = || text.split(|c: char| !c.is_alphabetic()).all(is_part_of_a_value);
    text.starts_with(char::is_numeric)
        || ["true", "false"].contains(&&*text)
        || (text.contains(char::is_numeric) && has_no_other_word())
}
