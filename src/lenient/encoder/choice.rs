//! Chooses a Windows code page for Unicode text, in time linear in the text.

use std::collections::HashMap;

use super::spelling::{composed, spell};
use crate::encoding::{WINDOWS_CODE_PAGES, code_pages_of};
use crate::lenient::Encoding;
use crate::model::Country;

/// Bit `i` stands for `WINDOWS_CODE_PAGES[i]`.
type PageSet = u16;

/// What is known of the texts so far.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    /// The pages that hold every text that was admitted.
    candidates: PageSet,
    has_ideographs: bool,
    /// The pages that hold each character seen, since asking all of them is slow.
    holders: HashMap<char, PageSet>,
}

impl Choice {
    pub(super) fn new() -> Self {
        Self { candidates: PageSet::MAX, has_ideographs: false, holders: HashMap::new() }
    }

    /// The page that holds `text` and all earlier texts: `current` if it does, or else Windows-1252,
    /// the country's own, or any other. If none does, `text` is left out of the choice.
    pub(super) fn admit(
        &mut self,
        text: &str,
        country: Option<Country>,
        current: Encoding,
    ) -> Option<Encoding> {
        const FIRST_EAST_ASIAN: char = '\u{2e80}';
        let (mut candidates, mut has_ideographs) = (self.candidates, self.has_ideographs);
        for c in
            composed(text).chars().filter(|&c| !c.is_ascii() && c != char::REPLACEMENT_CHARACTER)
        {
            candidates &= self.holders_of(c);
            has_ideographs |= c >= FIRST_EAST_ASIAN;
        }
        let holds = |encoding: &Encoding| {
            let place = WINDOWS_CODE_PAGES.iter().position(|page| page.encoding == *encoding);
            place.is_some_and(|place| candidates >> place & 1 == 1)
        };
        let chosen = [current, Encoding::WESTERN].into_iter().find(holds).or_else(|| {
            // Greek beside Cyrillic is no reason to write Chinese.
            let others =
                WINDOWS_CODE_PAGES.iter().filter(|page| has_ideographs || !page.is_east_asian());
            code_pages_of(country).into_iter().chain(others).map(|page| page.encoding).find(holds)
        })?;
        self.candidates = candidates;
        self.has_ideographs = has_ideographs;
        Some(chosen)
    }

    fn holders_of(&mut self, c: char) -> PageSet {
        // No Windows code page reaches past 16 bits, and leaving those out bounds the table.
        if c > '\u{ffff}' {
            return 0;
        }
        *self.holders.entry(c).or_insert_with(|| {
            let holding = (0..)
                .zip(&WINDOWS_CODE_PAGES)
                .filter(|(_, page)| spell(c, page.encoding).is_some());
            holding.map(|(place, _)| 1 << place).sum()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(texts: &[&str], country: u32) -> String {
        let mut choice = Choice::new();
        let admit =
            |page, text: &&str| choice.admit(text, Country::from_id(country), page).unwrap_or(page);
        texts.iter().fold(Encoding::WESTERN, admit).to_string()
    }

    #[test]
    fn own_code_page_is_chosen_after_the_western_one() {
        assert_eq!(chosen(&["Šiauliai ė"], 370), "windows-1257");
        assert_eq!(chosen(&["東京"], 81), "Shift_JIS");
        assert_eq!(chosen(&["東京"], 886), "Big5");
        assert_eq!(chosen(&["Šibenik"], 385), "windows-1252");
    }

    #[test]
    fn text_that_no_page_holds_beside_the_others_has_no_say() {
        assert_eq!(chosen(&["Омск", "Αθήνα", "📞", "Київ"], 1), "windows-1251");
    }
}
