//! Gathers a file's non-ASCII text and the countries that it is from, and judges its encoding.
//!
//! [`Evidence::verdict`] asks three things in turn: is it all UTF-8; if not, which code page is the
//! rest in; and are the cells that are valid UTF-8 meant as that.

use std::collections::{BTreeMap, BTreeSet};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{ISO_8859_6, WINDOWS_1256};

use super::code_page::CodePage;
use super::decoder::{Decoder, Rule};
use super::spelling::{has_only_unmixed_words, is_damaged_utf_8, is_in_letters, looks_western};
use super::{Encoding, WINDOWS_CODE_PAGES, cells, code_pages_of};
use crate::model::Country;
use crate::scan::has_utf_8_pair;
use crate::utf_8::{is_meant_as_utf_8, is_utf_8};

/// This many bytes of non-ASCII cells, or of their lines, are enough to tell a code page.
const EVIDENCE_LEN: usize = 64 << 10;

/// With this many different texts, the detector needs no country to back it up.
const CONVINCING: usize = 8;

/// A set of distinct cells. It stops growing once their total length reaches [`EVIDENCE_LEN`].
#[derive(Default)]
struct Texts {
    kept: BTreeSet<Box<[u8]>>,
    kept_len: usize,
    /// The number of cells that were not stored because the size limit was reached.
    dropped: usize,
}

impl Texts {
    /// Returns whether `text` is new, and is kept.
    fn add(&mut self, text: &[u8]) -> bool {
        if self.kept.contains(text) {
            return false;
        }
        if self.is_full() {
            self.dropped += 1;
            return false;
        }
        self.kept_len += text.len();
        self.kept.insert(text.into())
    }

    fn is_full(&self) -> bool {
        self.kept_len >= EVIDENCE_LEN
    }

    fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.kept.iter().map(|text| &**text)
    }

    fn len(&self) -> usize {
        self.kept.len()
    }
}

/// A sample of the distinct non-ASCII cells of a book and its region file. Valid and invalid UTF-8
/// have separate size limits, so that many cells of one kind cannot crowd out a later cell of the
/// other.
#[derive(Default)]
pub(super) struct Evidence {
    /// The cells that are valid UTF-8. Some may be code page text that is valid by chance.
    unicode: Texts,
    legacy: Texts,
    /// For each country, the number of its lines that may be code page text.
    countries: BTreeMap<Country, u32>,
    /// The total length of the lines that were added so far.
    bytes_seen: usize,
}

impl Evidence {
    /// Records a line that has non-ASCII text. `country` returns the country of the line's entry,
    /// and is called only if the line counts towards choosing a country.
    pub(super) fn add_line(&mut self, line: &[u8], country: impl FnOnce() -> Option<Country>) {
        let texts = || cells::split(line).map(cells::text_of);
        let mut has_new_text = false;
        for cell in texts().filter(|cell| !cell.is_ascii()) {
            let is_valid = std::str::from_utf8(cell).is_ok();
            has_new_text |= if is_valid { self.unicode.add(cell) } else { self.legacy.add(cell) };
        }
        // Lines that are likely Unicode say nothing about the code page of the others.
        if (has_new_text || !self.is_enough())
            && !texts().all(|cell| cell.is_ascii() || is_utf_8(cell))
            && let Some(country) = country()
        {
            *self.countries.entry(country).or_default() += 1;
        }
        self.bytes_seen += line.len();
    }

    /// Whether `lines` have only cells of a kind whose sample is full. Passing over such lines makes
    /// `check` several times as fast on a large book in a code page.
    pub(super) fn has_no_use_for(&self, lines: &[u8]) -> bool {
        (self.legacy.is_full() && !has_utf_8_pair(lines))
            || (self.unicode.is_full()
                && encoding_rs::Encoding::utf8_valid_up_to(lines) == lines.len())
    }

    /// Whether later lines are unlikely to show another code page. They may still be UTF-8.
    fn is_enough(&self) -> bool {
        self.bytes_seen >= EVIDENCE_LEN
    }

    /// `home` is the country of the text, if its own lines name none.
    pub(super) fn verdict(&self, home: Option<Country>) -> Decoder {
        let commonest = self.countries.iter().max_by_key(|&(_, lines)| lines);
        let country = commonest.map(|(&country, _)| country).or(home);
        let own_page = code_pages_of(country).into_iter().find(|page| self.reads_as_letters(page));

        let is_all_utf_8 = self.legacy.iter().all(is_damaged_utf_8);
        let is_so_by_chance = own_page.is_some() && self.likely_unicode().next().is_none();
        if is_all_utf_8 && !is_so_by_chance {
            return Decoder(Rule::Unicode);
        }
        let code_page = own_page.map_or_else(|| self.best_fit(country), |page| page.encoding);
        let rule = if self.has_utf_8_beside(code_page) { Rule::Mixed } else { Rule::Guessed };
        Decoder(rule(code_page))
    }

    /// As [`Self::verdict`], for a decoder that also has to read a file with a byte-order mark.
    pub(super) fn verdict_beside_bom(&self, home: Option<Country>) -> Decoder {
        let rule = if self.unicode.len() == 0 { Rule::BesideBom } else { Rule::Mixed };
        self.verdict(home).guess().map_or_else(Decoder::default, |page| Decoder(rule(page)))
    }

    fn likely_unicode(&self) -> impl Iterator<Item = &str> {
        let texts = self.unicode.iter().filter_map(|cell| std::str::from_utf8(cell).ok());
        texts.filter(|text| is_meant_as_utf_8(text))
    }

    /// Whether the sampled cells look like words when decoded with `page`. This checks the cells
    /// that are invalid UTF-8. If there are none, it checks the valid ones, since a few short names
    /// can be valid UTF-8 by chance.
    fn reads_as_letters(&self, page: &CodePage) -> bool {
        let is_all_valid = self.legacy.len() == 0;
        // Western text is hardly ever valid UTF-8 by chance.
        if is_all_valid && page.encoding == Encoding::WESTERN {
            return false;
        }
        let cells = if is_all_valid { &self.unicode } else { &self.legacy };
        let words =
            cells.iter().filter(|cell| is_in_letters(&page.encoding.decode(cell), page)).count();
        // For an East Asian code page, it is enough that most cells pass. No other code page is
        // easily confused with it, and real names may mix in ASCII letters.
        words > 0 && (words == cells.len() || (page.is_east_asian() && is_most(words, cells.len())))
    }

    /// Whether to read the cells that are valid UTF-8 as UTF-8, beside text in `code_page`. If not,
    /// they are valid by chance. For Windows-1252 the answer is always yes, since its text is
    /// hardly ever valid by chance.
    fn has_utf_8_beside(&self, code_page: Encoding) -> bool {
        // Of random names in an East Asian page, far fewer than one in ten pass for likely UTF-8.
        const CHANCE_IS_ONE_IN: usize = 10;
        if code_page.is_east_asian() {
            // One character of two bytes is too often valid by chance to count.
            let is_telling =
                |text: &&str| text.len() > "é".len() && code_page.encode(text).is_some();
            let telling = self.likely_unicode().filter(is_telling).count();
            return telling * CHANCE_IS_ONE_IN > self.legacy.len() + self.legacy.dropped;
        }
        code_page == Encoding::WESTERN || 2 * self.likely_unicode().count() > self.unicode.len()
    }

    /// The code page of text that does not clearly fit one of its country's. chardetng makes a
    /// guess. If a Latin code page of the country decodes the text in the same way, that page is
    /// preferred. A non-Latin one can still lose to Windows-1252.
    fn best_fit(&self, country: Option<Country>) -> Encoding {
        let guess = self.ask_detector(country);
        let reads_the_same = |other: Encoding| {
            self.legacy.iter().all(|cell| other.decode(cell) == guess.decode(cell))
        };
        let own = code_pages_of(country).into_iter().find(|page| reads_the_same(page.encoding));
        let is_convincing = self.legacy.len() >= CONVINCING;

        // A Western word that is read in another script keeps its ASCII letters.
        let is_unmixed =
            || self.legacy.iter().all(|cell| has_only_unmixed_words(&guess.decode(cell)));
        if let Some(own) =
            own.filter(|own| own.is_latin() || (own.encoding == guess && is_unmixed()))
        {
            return own.encoding;
        }
        // The country alone must not turn "Zürich" into Japanese.
        let western =
            self.legacy.iter().filter(|cell| looks_western(&Encoding::WESTERN.decode(cell)));
        let is_surely_other_latin = is_convincing
            && WINDOWS_CODE_PAGES
                .iter()
                .any(|page| page.is_latin() && reads_the_same(page.encoding));
        if reads_the_same(Encoding::WESTERN)
            || (is_most(western.count(), self.legacy.len()) && !is_surely_other_latin)
        {
            return Encoding::WESTERN;
        }
        // A name or two cannot tell ISO's Arabic from Windows', which is far commoner.
        if own.is_none() && !is_convincing && guess == Encoding::standard(ISO_8859_6) {
            return Encoding::standard(WINDOWS_1256);
        }
        own.map_or(guess, |own| own.encoding)
    }

    fn ask_detector(&self, country: Option<Country>) -> Encoding {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        for cell in self.legacy.iter() {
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
