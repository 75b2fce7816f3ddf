//! CSV for a person to edit in a spreadsheet, and for `fix` to read back.
//!
//! Each fact stands in one column, so that no edit can contradict another, and no cell is one that
//! a spreadsheet would turn into a number or a date.

use cpsp::lenient::guard;
use cpsp::{PopEntry, PopFlags};

use super::Format;
use super::csv::push_cell;
use crate::names::Names;
use crate::show::prepared::ServiceTexts;
use crate::show::text::push_number;

/// Without the byte-order mark, Excel would not read the file as UTF-8.
const HEADER: &str = "\u{feff}index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,services,dun_name\n";

pub(super) struct Sheet<'a> {
    names: &'a Names<'a>,
    services: ServiceTexts<String>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(names: &'a Names<'a>) -> Self {
        Self { names, services: ServiceTexts::new(words) }
    }

    /// The region's name, or its id if it has none. All regions are an empty cell.
    fn push_region(&self, id: u32, out: &mut Vec<u8>) {
        match self.names.regions.name(id).map(str::trim).filter(|name| !name.is_empty()) {
            // Even after a spreadsheet has saved it, such a name has to differ from an id.
            Some(name) if looks_like_a_value(name) => {
                let (first, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
                push_formula(&format!("{}{}", first.escape_unicode(), guard(rest, false)), out);
            }
            Some(name) => push_cell(name, true, out),
            None if id == 0 => {}
            None => push_number(id, out),
        }
    }

    fn push_text(&self, bytes: &[u8], is_digits: bool, out: &mut Vec<u8>) {
        let text = self.names.text(bytes);
        if !text.is_empty() && (is_digits || looks_like_a_value(&text)) {
            push_formula(&guard(&text, true), out);
        } else {
            push_cell(&text, true, out);
        }
    }
}

impl Format for Sheet<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(HEADER.as_bytes());
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        for number in [pop.index, pop.country_code] {
            push_number(number, out);
            out.push(b',');
        }
        self.push_region(pop.region_id, out);
        for (text, is_digits) in
            [(pop.name, false), (pop.area_code, true), (pop.access_number, true)]
        {
            out.push(b',');
            self.push_text(&text, is_digits, out);
        }
        for number in [pop.min_speed, pop.max_speed, pop.reserved] {
            out.push(b',');
            push_number(number, out);
        }
        out.push(b',');
        out.extend_from_slice(self.services.get(pop.flags).as_bytes());
        out.push(b',');
        self.push_text(&pop.dun_name, false, out);
        out.push(b'\n');
    }
}

/// Every bit of the flag, in words.
fn words(bits: u8, services: &[&str]) -> String {
    let flags = PopFlags::from_bits_retain(bits);
    let word = |bit, word| flags.contains(bit).then_some(word);
    let reserved = [word(PopFlags::CUSTOM_1, "custom-1"), word(PopFlags::CUSTOM_2, "custom-2")];
    let mut words: Vec<_> =
        services.iter().copied().chain(reserved.into_iter().flatten()).collect();
    // Deleting "hidden" must not leave an empty cell, which stands for the usual services.
    if words.is_empty() {
        words.push("none");
    }
    words.splice(..0, word(PopFlags::NOT_SIGN_ON, "hidden"));
    words.join(" ")
}

/// Writes `="text"`, which a spreadsheet shows and saves as that text. Nothing in it can end the
/// string or the cell.
fn push_formula(guarded: &str, out: &mut Vec<u8>) {
    let text = guarded.replace('"', r"\u{22}").replace(';', r"\u{3b}");
    out.extend_from_slice(format!("=\"{text}\"").as_bytes());
}

/// Whether a spreadsheet might take it for a number, a date, a time or a truth value, as it does
/// `0800`, `1e3`, `May 5` and `TRUE`.
fn looks_like_a_value(text: &str) -> bool {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    let text = text.trim().to_lowercase();
    let is_part_of_a_value = |word: &str| {
        ["", "e", "t", "a", "p", "am", "pm"].contains(&word)
            || (word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word)))
    };
    let has_no_other_word = || text.split(|c: char| !c.is_alphabetic()).all(is_part_of_a_value);
    ["true", "false"].contains(&&*text) || (text.contains(char::is_numeric) && has_no_other_word())
}
