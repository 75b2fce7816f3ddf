//! CSV for a person to edit in a spreadsheet, and for `fix` to read back.
//!
//! A row holds what the file says, and not what a client reads, so `fix` makes the same of the sheet
//! as of the book. Each fact stands in one column, so that no edit can contradict another. No cell
//! is one that a spreadsheet would run, or turn into a number or a date. The markers that prevent
//! that are ordinary text to a spreadsheet, so they survive any number of saves.

use std::borrow::Cow;

use cpsp::lenient::Regions;
use cpsp::{PopEntry, PopFlags};

use super::cell::{CellWriter, push_quoted};
use crate::show::prepared::ServiceTexts;
use crate::show::text::push_number;

/// Without the byte-order mark, Excel would not read the file as UTF-8.
const HEADER: &str = "\u{feff}index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,services,dun_name\n";

/// The values of one row.
pub(super) struct Row<'a> {
    pub(super) index: u32,
    /// `None` if the line has none.
    pub(super) country_code: Option<u32>,
    pub(super) region_id: u32,
    /// The name, the area code, the number and the dial-up name.
    pub(super) texts: [Cow<'a, str>; 4],
    /// The two speeds and the reserved flag.
    pub(super) numbers: [u32; 3],
    /// The POP Flag with all its bits.
    pub(super) flag: u32,
}

impl<'a> Row<'a> {
    /// The row of an entry whose texts are UTF-8.
    pub(super) fn of_entry(pop: &PopEntry<'a>, flag: u32) -> Self {
        let texts = [pop.name, pop.area_code, pop.access_number, pop.dun_name];
        Self {
            index: pop.index,
            country_code: Some(pop.country_code),
            region_id: pop.region_id,
            texts: texts.map(|text| String::from_utf8_lossy(text.as_bytes())),
            numbers: [pop.min_speed, pop.max_speed, pop.reserved],
            flag,
        }
    }
}

pub(super) struct Sheet<'a> {
    region_names: Vec<Option<&'a str>>,
    cells: CellWriter,
    services: ServiceTexts<String>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(regions: &'a Regions, cells: CellWriter) -> Self {
        let words = |bits, _: &[&str]| PopFlags::from(bits).words().collect::<Vec<_>>().join(" ");
        Self { region_names: regions.distinct_names(), cells, services: ServiceTexts::new(words) }
    }

    pub(super) fn header(&self) -> Vec<u8> {
        let mut header = Vec::new();
        self.cells.push_header(HEADER, &mut header);
        header
    }

    pub(super) fn push_row(&self, row: &Row<'_>, out: &mut Vec<u8>) {
        let (cells, [name, area_code, number, dun_name]) = (self.cells, &row.texts);
        push_number(row.index, out);
        out.push(cells.separator);
        row.country_code.inspect(|&code| push_number(code, out));
        out.push(cells.separator);
        self.push_region(row.region_id, out);
        let area_code = with_last_escaped(digits_cell(cells, area_code), |last| last == ' ');
        for cell in [words_cell(cells, name), area_code, digits_cell(cells, number)] {
            out.push(cells.separator);
            push_quoted(&cell, out);
        }
        for number in row.numbers {
            out.push(cells.separator);
            push_number(number, out);
        }
        out.push(cells.separator);
        out.extend_from_slice(self.services.get(PopFlags::from(row.flag as u8)).as_bytes());
        if let high_bits @ 1.. = row.flag & !u32::from(u8::MAX) {
            out.extend_from_slice(format!(" custom-{high_bits}").as_bytes());
        }
        out.push(cells.separator);
        push_quoted(&words_cell(cells, dun_name), out);
        out.push(b'\n');
    }

    /// The region's name, or its id if the name does not tell it from the others. All regions are an
    /// empty cell.
    fn push_region(&self, id: u32, out: &mut Vec<u8>) {
        let Some(place) = id.checked_sub(1) else { return };
        match self.region_names.get(place as usize).copied().flatten() {
            Some(name) => push_quoted(&words_cell(self.cells, name), out),
            None => push_number(id, out),
        }
    }
}

/// An area code or a phone number, with the apostrophe that marks it as text.
fn digits_cell(cells: CellWriter, text: &str) -> Cow<'_, str> {
    let apostrophes = |text: &str| text.bytes().take_while(|&byte| byte == b'\'').count();
    let cell = cells.escape(text);
    let is_marked = text.is_empty() || apostrophes(&cell) > apostrophes(text);
    if is_marked { cell } else { format!("'{cell}").into() }
}

/// A name, with its first character as an escape if it looks like a value. An apostrophe would not
/// do, since a name may start with one. The escape also tells a region that is named 12 from an id.
/// A no-break space at either end is escaped too, or `fix` would take it for padding.
fn words_cell(cells: CellWriter, text: &str) -> Cow<'_, str> {
    let is_odd_space = |c: char| c.is_whitespace() && c != ' ';
    let cell = with_last_escaped(cells.escape(text), is_odd_space);
    match cell.chars().next() {
        Some(first)
            if is_odd_space(first)
                || (looks_like_a_value(text) && !matches!(first, '\'' | '\\')) =>
        {
            format!("{}{}", first.escape_unicode(), &cell[first.len_utf8()..]).into()
        }
        _ => cell,
    }
}

fn with_last_escaped(cell: Cow<'_, str>, applies: impl Fn(char) -> bool) -> Cow<'_, str> {
    match cell.char_indices().last() {
        Some((at, last)) if applies(last) => {
            format!("{}{}", &cell[..at], last.escape_unicode()).into()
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
