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
    script: Script,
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

/// The first is that of every country that is not named.
pub(crate) static WINDOWS_CODE_PAGES: [CodePage; 14] = [
    CodePage::new(WINDOWS_1252, Script::Latin, ""),
    CodePage::new(WINDOWS_1250, Script::Latin, "AL BA CZ HR HU ME PL RO SI SK TM XK"),
    CodePage::new(WINDOWS_1251, Script::OtherAlphabet, "BG BY KG KZ MK MN RS RU TJ UA"),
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

pub(crate) fn code_page_of(country: Option<Country>) -> &'static CodePage {
    let iso_code = country.and_then(Country::iso_code);
    let is_there =
        |page: &&CodePage| page.countries.split(' ').any(|known| Some(known) == iso_code);
    WINDOWS_CODE_PAGES.iter().find(is_there).unwrap_or(&WINDOWS_CODE_PAGES[0])
}
