//! Gathers a file's non-ASCII text and the countries that it is from, and judges its encoding.

use std::collections::{BTreeMap, BTreeSet};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{ISO_8859_6, WINDOWS_1256};

use super::code_page::CodePage;
use super::decoder::{Decoder, Rule};
use super::spelling::{
    has_one_script, is_damaged_utf_8, is_in_letters, is_likely_unicode, looks_western,
};
use super::{Encoding, SEPARATORS, WINDOWS_CODE_PAGES, code_pages_of};
use crate::model::Country;
use crate::scan::line_texts;

/// This many bytes of lines with non-ASCII text are enough, and this many of a region file's names.
const ENOUGH: usize = 64 << 10;

/// With this many different texts, the detector needs no country to back it up.
const CONVINCING: usize = 8;

pub(crate) struct Evidence {
    /// The sample's non-ASCII cells that are valid UTF-8, each once.
    unicode: BTreeSet<String>,
    /// The sample's cells that are not valid UTF-8, each once.
    legacy: BTreeSet<Vec<u8>>,
    /// How many lines that may be in a code page each country has.
    countries: BTreeMap<Country, u32>,
    /// For text whose line names no country.
    home: Option<Country>,
    /// The bytes of the lines so far.
    seen: usize,
}

impl Evidence {
    pub(crate) fn new(home: Option<Country>) -> Self {
        Self {
            unicode: BTreeSet::new(),
            legacy: BTreeSet::new(),
            countries: BTreeMap::new(),
            home,
            seen: 0,
        }
    }

    /// Takes a line of a book that holds non-ASCII text, and the country of its entry.
    pub(crate) fn add_line(&mut self, line: &[u8], country: Option<Country>) {
        self.seen += line.len();
        cells(line).for_each(|cell| self.add_cell(cell));
        // Lines that are surely Unicode say nothing about the code page of the others.
        if let Some(country) = country.filter(|_| !cells(line).all(is_surely_unicode)) {
            *self.countries.entry(country).or_default() += 1;
        }
    }

    /// Takes a region file.
    pub(crate) fn add_region_file(&mut self, file: &[u8]) {
        let mut seen = 0;
        for name in line_texts(file).flat_map(cells).filter(|name| !name.is_ascii()) {
            seen += name.len();
            if seen > ENOUGH {
                return;
            }
            self.add_cell(name);
        }
    }

    pub(crate) fn is_enough(&self) -> bool {
        self.seen >= ENOUGH
    }

    fn add_cell(&mut self, cell: &[u8]) {
        match std::str::from_utf8(cell) {
            _ if cell.is_ascii() => false,
            Ok(text) => self.unicode.insert(text.to_owned()),
            Err(_) => self.legacy.insert(cell.to_owned()),
        };
    }

    pub(crate) fn verdict(&self) -> Decoder {
        let commonest = self.countries.iter().max_by_key(|&(_, lines)| lines);
        let country = commonest.map(|(&country, _)| country).or(self.home);
        let own_page = code_pages_of(country).into_iter().find(|page| self.reads_as_letters(page));
        let likely_unicode = self.unicode.iter().filter(|text| is_likely_unicode(text)).count();

        let is_all_utf_8 = self.legacy.iter().all(|cell| is_damaged_utf_8(cell));
        if is_all_utf_8 && (own_page.is_none() || likely_unicode > 0) {
            return Decoder(Rule::Unicode);
        }
        let code_page =
            own_page.map_or_else(|| self.foreign_code_page(country), |page| page.encoding);
        Decoder(if self.has_utf_8_beside(code_page) {
            Rule::Mixed(code_page)
        } else {
            Rule::Guessed(code_page)
        })
    }

    /// Whether the cells are words in `page`: those that are no UTF-8, or else all of them, since
    /// a few short names may well be valid UTF-8 by chance.
    fn reads_as_letters(&self, page: &CodePage) -> bool {
        let cells: Vec<&[u8]> = match self.legacy.is_empty() {
            true if page.encoding == Encoding::WESTERN => return false,
            true => self.unicode.iter().map(String::as_bytes).collect(),
            false => self.legacy.iter().map(Vec::as_slice).collect(),
        };
        let words =
            cells.iter().filter(|cell| is_in_letters(&page.encoding.decode(cell), page)).count();
        // An East Asian page has no near twin, and its names may hold ASCII letters.
        words > 0 && (words == cells.len() || (page.is_east_asian() && is_most(words, cells.len())))
    }

    /// Whether UTF-8 lines were joined to those in `code_page`. If not, the cells that are valid
    /// UTF-8 are so by chance.
    fn has_utf_8_beside(&self, code_page: Encoding) -> bool {
        // Of random names in an East Asian page, far fewer than one in ten pass for likely UTF-8.
        const CHANCE_IS_ONE_IN: usize = 10;
        let likely = self.unicode.iter().filter(|text| is_likely_unicode(text));
        if code_page.is_east_asian() {
            let held =
                likely.filter(|text| text.len() > "é".len() && code_page.encode(text).is_some());
            return held.count() * CHANCE_IS_ONE_IN > self.legacy.len();
        }
        code_page == Encoding::WESTERN || 2 * likely.count() > self.unicode.len()
    }

    /// For text that is not plainly in a code page of its country.
    fn foreign_code_page(&self, country: Option<Country>) -> Encoding {
        let guess = self.ask_detector(country);
        let reads_the_same = |other: Encoding| {
            self.legacy.iter().all(|cell| other.decode(cell) == guess.decode(cell))
        };
        let own = code_pages_of(country).into_iter().find(|page| reads_the_same(page.encoding));
        let has_one_script = || self.legacy.iter().all(|cell| has_one_script(&guess.decode(cell)));
        let is_latin =
            WINDOWS_CODE_PAGES.iter().any(|page| page.is_latin() && reads_the_same(page.encoding));
        let is_convincing = self.legacy.len() >= CONVINCING;
        let western =
            self.legacy.iter().filter(|cell| looks_western(&Encoding::WESTERN.decode(cell)));
        match own {
            Some(own) if own.is_latin() || (own.encoding == guess && has_one_script()) => {
                own.encoding
            }
            _ if reads_the_same(Encoding::WESTERN) => Encoding::WESTERN,
            // The country alone must not turn "Zürich" into Japanese.
            _ if is_most(western.count(), self.legacy.len()) && !(is_latin && is_convincing) => {
                Encoding::WESTERN
            }
            Some(own) => own.encoding,
            // A name or two cannot tell it from Windows' Arabic, which is far commoner.
            None if guess == Encoding::standard(ISO_8859_6) && !is_convincing => {
                Encoding::standard(WINDOWS_1256)
            }
            None => guess,
        }
    }

    fn ask_detector(&self, country: Option<Country>) -> Encoding {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        for cell in &self.legacy {
            detector.feed(b" ", false);
            detector.feed(cell, false);
        }
        detector.feed(b" ", true);
        let domain = country.and_then(Country::iso_code).map(str::to_ascii_lowercase);
        Encoding::standard(
            detector.guess(domain.as_deref().map(str::as_bytes), Utf8Detection::Deny),
        )
    }
}

/// More than three quarters: enough to outvote a few odd names, and too many for chance.
fn is_most(some: usize, all: usize) -> bool {
    4 * some > 3 * all
}

fn is_surely_unicode(cell: &[u8]) -> bool {
    cell.is_ascii() || std::str::from_utf8(cell).is_ok_and(is_likely_unicode)
}

/// A rough split, since the dialect is not known yet. A bar may be the second byte of a
/// character, so it counts only after ASCII or before a digit.
fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut pieces = Some(line);
    std::iter::from_fn(move || {
        let rest = pieces?;
        let is_separator = |&i: &usize| match rest[i] {
            b'|' => {
                i == 0 || rest[i - 1].is_ascii() || rest.get(i + 1).is_some_and(u8::is_ascii_digit)
            }
            byte => SEPARATORS.contains(&byte),
        };
        let end = (0..rest.len()).find(is_separator).unwrap_or(rest.len());
        pieces = rest.get(end + 1..);
        let cell = rest[..end].trim_ascii();
        Some(cell.strip_prefix(b"\"").and_then(|cell| cell.strip_suffix(b"\"")).unwrap_or(cell))
    })
}
