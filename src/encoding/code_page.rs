//! The code pages that Windows uses for text files, and where.

use encoding_rs::{
    BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258,
};

use super::Encoding;
use crate::model::Country;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Script {
    Latin,
    OtherAlphabet,
    /// Two bytes for each character. These pages hold some Greek and Cyrillic too.
    EastAsian,
}

pub(crate) struct CodePage {
    pub(crate) encoding: Encoding,
    pub(super) script: Script,
    /// The ISO codes of its countries.
    countries: &'static str,
}

impl CodePage {
    const fn new(
        encoding: &'static encoding_rs::Encoding,
        script: Script,
        countries: &'static str,
    ) -> Self {
        Self { encoding: Encoding::standard(encoding), script, countries }
    }

    pub(super) fn is_latin(&self) -> bool {
        self.script == Script::Latin
    }

    pub(crate) fn is_east_asian(&self) -> bool {
        self.script == Script::EastAsian
    }
}

/// The first, Windows-1252, is the default for any country that is not listed here. A country that
/// uses two alphabets is listed under two code pages.
pub(crate) static WINDOWS_CODE_PAGES: [CodePage; 14] = [
    CodePage::new(WINDOWS_1252, Script::Latin, ""),
    CodePage::new(WINDOWS_1250, Script::Latin, "AL BA CZ HR HU MD ME PL RO RS SI SK TM XK"),
    CodePage::new(
        WINDOWS_1251,
        Script::OtherAlphabet,
        "AZ BA BG BY KG KZ MD ME MK MN RS RU TJ UA UZ",
    ),
    CodePage::new(WINDOWS_1253, Script::OtherAlphabet, "CY GR"),
    CodePage::new(WINDOWS_1254, Script::Latin, "AZ TR UZ"),
    CodePage::new(WINDOWS_1255, Script::OtherAlphabet, "IL"),
    CodePage::new(
        WINDOWS_1256,
        Script::OtherAlphabet,
        "AE AF BH DZ EG IQ IR JO KW LB LY MA OM PK PS QA SA SD SY TN YE",
    ),
    CodePage::new(WINDOWS_1257, Script::Latin, "EE LT LV"),
    CodePage::new(WINDOWS_1258, Script::Latin, "VN"),
    CodePage::new(WINDOWS_874, Script::OtherAlphabet, "TH"),
    CodePage::new(SHIFT_JIS, Script::EastAsian, "JP"),
    CodePage::new(GBK, Script::EastAsian, "CN SG"),
    CodePage::new(BIG5, Script::EastAsian, "HK MO TW"),
    CodePage::new(EUC_KR, Script::EastAsian, "KP KR"),
];

/// The one or two code pages that Windows uses in a country.
pub(crate) fn code_pages_of(country: Option<Country>) -> Vec<&'static CodePage> {
    let iso_code = country.and_then(Country::iso_code);
    let is_there =
        |page: &&CodePage| page.countries.split(' ').any(|known| Some(known) == iso_code);
    let own: Vec<_> = WINDOWS_CODE_PAGES.iter().filter(is_there).collect();
    if own.is_empty() { vec![&WINDOWS_CODE_PAGES[0]] } else { own }
}

impl Encoding {
    /// Whether this is one of the ANSI code pages that Windows uses for text.
    #[cfg(feature = "lenient")]
    pub(crate) fn is_windows_code_page(self) -> bool {
        WINDOWS_CODE_PAGES.iter().any(|page| page.encoding == self)
    }

    pub(super) fn is_east_asian(self) -> bool {
        WINDOWS_CODE_PAGES.iter().any(|page| page.encoding == self && page.is_east_asian())
    }
}
