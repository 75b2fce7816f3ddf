//! Gathers a file's non-ASCII text and the countries that it is from, and judges its encoding.

use std::collections::{BTreeMap, BTreeSet};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{ISO_8859_6, WINDOWS_1256};

use super::decoder::{Decoder, Rule};
use super::{Encoding, SEPARATORS, WINDOWS_CODE_PAGES, code_page_of};
use crate::model::Country;
use crate::scan::line_texts;

/// So many bytes of lines with non-ASCII text are enough, and so many of a region file's names.
const ENOUGH: usize = 64 << 10;

/// With this many different texts, the detector needs no country to back it up.
const CONVINCING: usize = 8;

pub(crate) struct Evidence {
    /// The different cells that are valid UTF-8, and those that are not.
    unicode: BTreeSet<String>,
    others: BTreeSet<Vec<u8>>,
    /// How many lines with one of the others each country has.
    countries: BTreeMap<Country, u32>,
    /// For text whose line names no country.
    home: Option<Country>,
    seen: usize,
}

impl Evidence {
    pub(crate) fn new(home: Option<Country>) -> Self {
        let (unicode, others, countries) = Default::default();
        Self { unicode, others, countries, home, seen: 0 }
    }

    /// Takes a line of a book that holds non-ASCII text, and the country of its entry.
    pub(crate) fn add_line(&mut self, line: &[u8], country: Option<Country>) {
        self.seen += line.len();
        cells(line).for_each(|cell| self.add_cell(cell));
        if let (Err(_), Some(country)) = (std::str::from_utf8(line), country) {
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
            Err(_) => self.others.insert(cell.to_owned()),
        };
    }

    pub(crate) fn verdict(&self) -> Decoder {
        if self.others.iter().all(|cell| is_damaged_utf_8(cell)) {
            return Decoder(Rule::Unicode);
        }
        let code_page = self.code_page();
        // A short name in an Asian code page may be valid UTF-8 by chance, but then it is made of
        // letters that the page has no use for.
        let is_joined = code_page == Encoding::WESTERN
            || self.unicode.iter().all(|text| code_page.encode(text).is_some())
                && !self.unicode.is_empty()
            || self.unicode.iter().map(String::len).sum::<usize>()
                > 16.max(self.others.iter().map(Vec::len).sum::<usize>() / 2);
        Decoder(if is_joined { Rule::Mixed(code_page) } else { Rule::Guessed(code_page) })
    }

    fn code_page(&self) -> Encoding {
        let commonest =
            self.countries.iter().max_by_key(|&(_, lines)| lines).map(|(&country, _)| country);
        let country = commonest.or(self.home);
        let (own, guess) = (code_page_of(country), self.ask_detector(country));
        let reads_the_same = |other: Encoding| {
            self.others.iter().all(|cell| other.decode(cell) == guess.decode(cell))
        };
        let is_latin =
            WINDOWS_CODE_PAGES.iter().any(|page| page.is_latin() && reads_the_same(page.encoding));
        let western = self
            .others
            .iter()
            .filter(|cell| looks_western(&Encoding::WESTERN.decode(cell)))
            .count();
        match guess {
            _ if own.is_latin() && reads_the_same(own.encoding) => own.encoding,
            _ if guess == own.encoding
                && self.others.iter().all(|cell| has_one_script(&guess.decode(cell))) =>
            {
                guess
            }
            _ if reads_the_same(Encoding::WESTERN) => Encoding::WESTERN,
            // The country alone must not turn "Zürich" into Japanese.
            _ if western * 4 > self.others.len() * 3
                && !(is_latin && self.others.len() >= CONVINCING) =>
            {
                Encoding::WESTERN
            }
            _ if reads_the_same(own.encoding) => own.encoding,
            // A name or two cannot tell it from Windows' Arabic, which is far commoner.
            _ if guess == Encoding::standard(ISO_8859_6) && self.others.len() < CONVINCING => {
                Encoding::standard(WINDOWS_1256)
            }
            _ => guess,
        }
    }

    fn ask_detector(&self, country: Option<Country>) -> Encoding {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        for cell in &self.others {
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

/// A rough split, since the dialect is not known yet. A bar may be the second byte of a
/// character, so it counts only where a digit or a second bar shows it to be a separator.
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

/// Whole UTF-8 sequences outnumber the stray bytes, which text in a code page almost never manages.
pub(super) fn is_damaged_utf_8(bytes: &[u8]) -> bool {
    let whole =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    let stray = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
    whole.count() > stray.count()
}

/// No word mixes ASCII letters with other text, as Western words do in a foreign code page.
fn has_one_script(text: &str) -> bool {
    text.split([' ', '-'])
        .all(|word| word.is_ascii() || !word.contains(|c: char| c.is_ascii_alphabetic()))
}

/// Western words are mostly ASCII, with an accented letter here and there.
fn looks_western(text: &str) -> bool {
    const SIGNS: &str = "\u{a0}‘’“”„«»–—·•°ºª©®™€£…´";
    text.split([' ', '-', '\u{a0}']).all(|word| {
        let ascii = word.bytes().filter(u8::is_ascii_alphanumeric).count();
        let others = || word.chars().filter(|c| !c.is_ascii());
        let is_known = |c: char| c.is_alphabetic() && !"ƒˆµ".contains(c) || SIGNS.contains(c);
        let has_a_run = word.split(|c: char| c.is_ascii()).any(|run| run.chars().count() > 3);
        others().all(is_known) && !has_a_run && others().count() <= ascii.max(1)
    })
}
