//! Chooses a Windows code page for Unicode text, in time linear in the text.

use std::collections::HashMap;

use super::code_page::{WINDOWS_CODE_PAGES, code_pages_of};
use super::spelling::spell;
use crate::encoding::Encoding;
use crate::lenient::text::composed;
use crate::model::Country;

/// Bit `i` stands for `WINDOWS_CODE_PAGES[i]`.
type PageSet = u16;

/// For each page, the pages that write some text with the same bytes, itself included. The set is
/// empty if the page does not hold the text.
#[derive(Clone, Copy, Debug)]
struct SameBytes([PageSet; WINDOWS_CODE_PAGES.len()]);

impl SameBytes {
    const OF_ASCII: Self = Self([PageSet::MAX; _]);

    fn of(c: char) -> Self {
        let bytes = WINDOWS_CODE_PAGES.each_ref().map(|page| spell(c, page.encoding));
        Self(bytes.each_ref().map(|own| pages_where(|other| own.is_some() && bytes[other] == *own)))
    }

    /// Combines the sets of two texts into those of a text that has the characters of both.
    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|page| self.0[page] & other.0[page]))
    }

    fn holders(self) -> PageSet {
        pages_where(|page| self.0[page] != 0)
    }

    /// The pages whose bytes one of the `readers` shows as the text.
    fn readable_in(self, readers: PageSet) -> PageSet {
        let of_readers = self.0.iter().enumerate().filter(|(page, _)| readers >> page & 1 == 1);
        of_readers.fold(0, |all, (_, same)| all | same)
    }
}

fn pages_where(test: impl Fn(usize) -> bool) -> PageSet {
    (0..WINDOWS_CODE_PAGES.len()).filter(|&page| test(page)).map(|page| 1 << page).sum()
}

fn only(encoding: Encoding) -> PageSet {
    pages_where(|page| WINDOWS_CODE_PAGES[page].encoding == encoding)
}

/// The pages that may be chosen. The East Asian ones also hold dashes, some accents, Greek and
/// Cyrillic, but are only for text that needs them.
fn allowed(is_east_asian: bool) -> PageSet {
    pages_where(|page| is_east_asian || !WINDOWS_CODE_PAGES[page].encoding.is_double_byte())
}

/// Tracks which code pages can encode all the texts so far.
#[derive(Clone, Debug)]
pub(crate) struct CodePageSelector {
    /// The input's own page, which stays for as long as it holds the texts.
    of_input: Option<Encoding>,
    chosen: Encoding,
    /// For all the texts that were admitted.
    admitted: SameBytes,
    /// The pages in which each text is shown right in its own country, if that country's page holds it.
    readable_at_home: PageSet,
    /// Whether any text has an East Asian character.
    has_east_asian: bool,
    /// A cache of [`SameBytes::of`], which is slow because it encodes the character in every page.
    by_character: HashMap<char, SameBytes>,
    /// A cache of each country's code pages.
    by_country: HashMap<Country, PageSet>,
}

impl CodePageSelector {
    pub(crate) fn new(of_input: Option<Encoding>) -> Self {
        Self {
            of_input: of_input.filter(|&page| page != Encoding::WESTERN),
            chosen: of_input.unwrap_or(Encoding::WESTERN),
            admitted: SameBytes::OF_ASCII,
            readable_at_home: PageSet::MAX,
            has_east_asian: false,
            by_character: HashMap::new(),
            by_country: HashMap::new(),
        }
    }

    /// The page that holds `text` and all earlier texts. If none does, `text` is left out of the choice.
    ///
    /// It prefers the pages that every text's own country reads right: `Š` has another byte in
    /// Lithuania's page than in Windows-1252. Among equals, Windows-1252 comes first, then the last
    /// choice, then the country's own.
    pub(crate) fn admit(&mut self, text: &str, country: Option<Country>) -> Option<Encoding> {
        const FIRST_EAST_ASIAN: char = '\u{2e80}';
        let (mut of_text, mut is_east_asian) = (SameBytes::OF_ASCII, false);
        for c in
            composed(text).chars().filter(|&c| !c.is_ascii() && c != char::REPLACEMENT_CHARACTER)
        {
            // No Windows code page reaches past 16 bits, and leaving those out bounds the cache.
            u16::try_from(c).ok()?;
            of_text = of_text.and(*self.by_character.entry(c).or_insert_with(|| SameBytes::of(c)));
            is_east_asian |= c >= FIRST_EAST_ASIAN;
        }
        let at_home =
            country.map(|it| of_text.readable_in(self.pages_of(it) & allowed(is_east_asian)));
        let readable = self.readable_at_home & at_home.filter(|&pages| pages != 0).unwrap_or(!0);
        let (admitted, has_east_asian) =
            (self.admitted.and(of_text), self.has_east_asian || is_east_asian);
        let holders = admitted.holders();

        let first_of = |pages: PageSet| {
            let pages = pages & allowed(has_east_asian);
            let own = code_pages_of(country)
                .into_iter()
                .chain(&WINDOWS_CODE_PAGES)
                .map(|page| page.encoding);
            [Encoding::WESTERN, self.chosen]
                .into_iter()
                .chain(own)
                .find(|&page| pages & only(page) != 0)
        };
        let kept = self.of_input.filter(|&page| holders & only(page) != 0);
        let preferred = Some(holders & readable).filter(|&pages| pages != 0);
        self.chosen = kept.or_else(|| first_of(preferred?)).or_else(|| first_of(holders))?;
        self.admitted = admitted;
        self.readable_at_home = readable;
        self.has_east_asian = has_east_asian;
        Some(self.chosen)
    }

    /// Whether Windows-1252 holds the texts so far, and every page that holds them too has the same bytes.
    pub(crate) fn is_western_in_any_country(&self) -> bool {
        let (western, holders) =
            (only(Encoding::WESTERN), self.admitted.holders() & allowed(self.has_east_asian));
        holders & western != 0 && holders & !self.admitted.readable_in(western) == 0
    }

    fn pages_of(&mut self, country: Country) -> PageSet {
        let find = || code_pages_of(Some(country)).iter().map(|page| only(page.encoding)).sum();
        *self.by_country.entry(country).or_insert_with(find)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(texts: &[&str], country: u32) -> String {
        chosen_for(texts.iter().map(|&text| (text, country)))
    }

    fn chosen_for<'a>(texts: impl IntoIterator<Item = (&'a str, u32)>) -> String {
        let mut choice = CodePageSelector::new(None);
        let admit = |page, (text, id)| choice.admit(text, Country::from_id(id)).unwrap_or(page);
        texts.into_iter().fold(Encoding::WESTERN, admit).to_string()
    }

    #[test]
    fn western_page_gives_way_to_one_that_has_the_letters_elsewhere() {
        assert_eq!(chosen(&["Šiauliai"], 370), "windows-1257");
        assert_eq!(chosen(&["Võru", "Pärnu"], 372), "windows-1252");
        assert_eq!(chosen(&["Zürich"], 7), "windows-1252");
        let lithuanian = ("Šiauliai", 370);
        // Windows-1257 has the same ü, lacks ç, and has æ elsewhere.
        for (other, page) in
            [(("Zürich", 41), 1257), (("Besançon", 33), 1252), (("Næstved", 45), 1252)]
        {
            assert_eq!(chosen_for([lithuanian, other]), format!("windows-{page}"));
            assert_eq!(chosen_for([other, lithuanian]), format!("windows-{page}"));
        }
    }

    /// A wrong `false` would not change what `fix` writes, and only make it read every row twice. So
    /// no test of its output would notice.
    #[test]
    fn country_is_not_needed_if_every_page_has_the_western_bytes() {
        for (text, is_western) in [("", true), ("Köln", true), ("Šiauliai", false), ("Омск", false)]
        {
            let mut choice = CodePageSelector::new(None);
            choice.admit(text, None);
            assert_eq!(choice.is_western_in_any_country(), is_western, "{text}");
        }
    }

    #[test]
    fn own_code_page_is_chosen_after_the_western_one() {
        assert_eq!(chosen(&["Šiauliai ė"], 370), "windows-1257");
        assert_eq!(chosen(&["東京"], 81), "Shift_JIS");
        assert_eq!(chosen(&["東京"], 886), "Big5");
        assert_eq!(chosen(&["Šibenik"], 385), "windows-1252");
    }

    #[test]
    fn east_asian_page_is_only_for_east_asian_text() {
        for country in [65, 81, 82, 86, 852] {
            assert_eq!(
                chosen(&["Changi – ISDN", "King’s Road", "Lüliang"], country),
                "windows-1252"
            );
            assert_eq!(chosen(&["Омск"], country), "windows-1251");
        }
        assert_eq!(chosen(&["Changi – ISDN", "樟宜"], 65), "GBK");
        assert_eq!(chosen_for([("Changi – ISDN", 65), ("Šiauliai", 370)]), "windows-1257");
    }

    #[test]
    fn text_that_no_page_holds_beside_the_others_has_no_say() {
        assert_eq!(chosen(&["Омск", "Αθήνα", "📞", "Київ"], 1), "windows-1251");
    }
}
