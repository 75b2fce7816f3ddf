//! The code pages that Windows uses for text files, and where.

use encoding_rs::{
    BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258,
};

use crate::encoding::Encoding;
use crate::model::Country;

pub(crate) struct CodePage {
    pub(crate) encoding: Encoding,
    /// The ISO codes of its countries.
    countries: &'static str,
}

impl CodePage {
    const fn new(encoding: &'static encoding_rs::Encoding, countries: &'static str) -> Self {
        Self { encoding: Encoding::standard(encoding), countries }
    }
}

/// The first, Windows-1252, is the default for any country that is not listed here. A country that
/// uses two alphabets is listed under two code pages.
pub(crate) static WINDOWS_CODE_PAGES: [CodePage; 14] = [
    CodePage::new(WINDOWS_1252, ""),
    CodePage::new(WINDOWS_1250, "AL BA CZ HR HU MD ME PL RO RS SI SK TM XK"),
    CodePage::new(WINDOWS_1251, "AZ BA BG BY KG KZ MD ME MK MN RS RU TJ UA UZ"),
    CodePage::new(WINDOWS_1253, "CY GR"),
    CodePage::new(WINDOWS_1254, "AZ TR UZ"),
    CodePage::new(WINDOWS_1255, "IL"),
    CodePage::new(WINDOWS_1256, "AE AF BH DZ EG IQ IR JO KW LB LY MA OM PK PS QA SA SD SY TN YE"),
    CodePage::new(WINDOWS_1257, "EE LT LV"),
    CodePage::new(WINDOWS_1258, "VN"),
    CodePage::new(WINDOWS_874, "TH"),
    CodePage::new(SHIFT_JIS, "JP"),
    CodePage::new(GBK, "CN SG"),
    CodePage::new(BIG5, "HK MO TW"),
    CodePage::new(EUC_KR, "KP KR"),
];

/// The one or two code pages that Windows uses in a country.
pub(super) fn code_pages_of(country: Option<Country>) -> Vec<&'static CodePage> {
    let iso_code = country.and_then(Country::iso_code);
    let is_there =
        |page: &&CodePage| page.countries.split(' ').any(|known| Some(known) == iso_code);
    let own: Vec<_> = WINDOWS_CODE_PAGES.iter().filter(is_there).collect();
    if own.is_empty() { vec![&WINDOWS_CODE_PAGES[0]] } else { own }
}

impl Encoding {
    /// Whether this is one of the ANSI code pages that Windows uses for text.
    pub(crate) fn is_windows_code_page(self) -> bool {
        WINDOWS_CODE_PAGES.iter().any(|page| page.encoding == self)
    }
}
