//! Windows 10's table of countries, and how it dials in each. `tests/data/windows-countries.tsv` has
//! the rules as they were observed, `outdated-dialling.tsv` has those that are no longer right, and a
//! test holds this file to both.

use super::Kind;

/// When Windows dials an entry's area code, for a caller in the entry's own country.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DialsAreaCode {
    Never,
    /// Only for a caller in another area, and then after the trunk prefix if there is one.
    FromOtherAreas,
    /// As [`Self::FromOtherAreas`], but the country has since changed or dropped its trunk prefix, or
    /// a local call now needs the whole number.
    ByOutdatedRule,
    Always,
    /// It dials the 0 even for an entry that has no area code.
    AlwaysAfterZero,
}

impl DialsAreaCode {
    /// Why an entry must not have `area_code`, in the country with this rule and `id`.
    #[inline(always)]
    pub(crate) fn fault_of_area_code(self, id: u32, area_code: &[u8]) -> Option<Kind> {
        const SOUTH_AFRICA: u32 = 27;
        match (self, id, area_code) {
            (_, _, []) => None,
            (Self::Never, ..) => Some(Kind::AreaCodeNotDialled),
            // Only local calls have changed there, and no caller is within a service code such as 861.
            (_, SOUTH_AFRICA, [b'8', _, _] | [b'0', b'8', _, _]) => None,
            (Self::ByOutdatedRule, ..) => Some(Kind::OutdatedDialling),
            (Self::FromOtherAreas | Self::Always | Self::AlwaysAfterZero, ..) => None,
        }
    }
}

const IDS: [(DialsAreaCode, &[u16]); 5] = [
    (
        DialsAreaCode::Never,
        &[
            30, 34, 45, 47, 65, 95, 216, 220, 221, 222, 223, 224, 225, 226, 227, 228, 229, 230,
            231, 233, 235, 236, 237, 238, 239, 240, 241, 242, 243, 245, 246, 247, 248, 250, 252,
            253, 257, 258, 261, 265, 266, 268, 269, 290, 297, 298, 299, 350, 352, 356, 357, 376,
            377, 420, 423, 471, 500, 501, 502, 503, 504, 506, 507, 508, 509, 597, 670, 672, 674,
            675, 676, 677, 678, 679, 680, 681, 682, 683, 684, 685, 686, 687, 688, 689, 690, 691,
            800, 850, 852, 853, 856, 960, 965, 968, 973, 974, 975, 977, 2691, 6721,
        ],
    ),
    (
        DialsAreaCode::FromOtherAreas,
        &[
            1, 7, 20, 31, 36, 43, 44, 46, 49, 51, 53, 54, 55, 58, 60, 61, 62, 63, 64, 81, 82, 84,
            86, 90, 91, 92, 93, 94, 98, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112,
            113, 115, 116, 117, 118, 121, 122, 123, 124, 125, 218, 234, 249, 251, 254, 255, 256,
            260, 263, 264, 291, 353, 355, 358, 359, 374, 381, 382, 385, 386, 387, 389, 421, 441,
            442, 443, 444, 591, 593, 595, 598, 692, 705, 855, 880, 886, 961, 962, 963, 966, 967,
            970, 971, 972, 976, 993, 996, 5399, 6101, 6102, 6701, 6702, 6703, 6704,
        ],
    ),
    (
        DialsAreaCode::ByOutdatedRule,
        &[
            27, 40, 48, 52, 56, 57, 212, 232, 244, 267, 354, 370, 371, 372, 373, 375, 380, 505,
            592, 673, 964, 992, 994, 995, 998, 5991, 5992, 5993, 5994,
        ],
    ),
    (DialsAreaCode::Always, &[39, 351, 378, 379, 870, 871, 872, 873, 874]),
    (DialsAreaCode::AlwaysAfterZero, &[32, 33, 41, 66, 213, 262, 590, 594, 596]),
];

/// The rule of the country with this id; `None` if Windows 10 lacks the id, and so drops its entries.
#[inline(always)]
pub(crate) fn rule_of(id: u32) -> Option<DialsAreaCode> {
    /// Indexed by id, since `check` asks for every line. A larger id would fail to compile here.
    static RULES: [Option<DialsAreaCode>; 6722] = {
        let (mut rules, mut groups) = ([None; _], IDS.as_slice());
        while let [(rule, ids), later_groups @ ..] = groups {
            let mut ids = *ids;
            while let [id, later_ids @ ..] = ids {
                rules[*id as usize] = Some(*rule);
                ids = later_ids;
            }
            groups = later_groups;
        }
        rules
    };
    *RULES.get(id as usize)?
}

/// The rule of the countries that have this calling code; `None` if Windows 10 has none of them.
#[cfg(feature = "lenient")]
pub(crate) fn rule_of_calling_code(calling_code: u32) -> Option<DialsAreaCode> {
    let mut sharing = crate::Country::all().filter(|it| it.calling_code() == calling_code);
    rule_of(calling_code).or_else(|| sharing.find_map(|country| rule_of(country.id())))
}

/// Whether Windows 10 has this id.
pub(crate) fn has(id: u32) -> bool {
    rule_of(id).is_some()
}

/// Whether Windows 10 has this id, and Windows XP does not.
#[cfg(feature = "lenient")]
pub(crate) fn is_newer_than_xp(id: u32) -> bool {
    matches!(id, 125 | 382 | 441..=444 | 471 | 970 | 5991..=5994 | 6102 | 6701..=6704 | 6721)
}
