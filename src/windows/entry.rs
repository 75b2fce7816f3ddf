//! The rules that need only an entry's values: whether a user sees it, and what is dialled for it.

use super::Kind;
use super::countries::{DialsAreaCode, rule_of};
use super::is_utf_8;
use crate::model::{Field, PopEntry};

/// What the rules for one line need to know about the two files.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context {
    /// The count in the region file.
    pub(super) region_count: u32,
    /// How many of those regions have a name.
    pub(super) named_regions: u32,
    /// Whether to test names for UTF-8. It is false if a search of the lines has found none, and if
    /// the caller knows better, as for a file that it has converted from UTF-16.
    pub(super) may_be_utf_8: bool,
}

impl Context {
    /// For a book with no region count to go by.
    pub(super) const NO_REGIONS: Self =
        Self { region_count: u32::MAX, named_regions: u32::MAX, may_be_utf_8: true };
}

/// Whether the usual profile offers the entry. It must support sign-on, which a clear Sign On bit
/// indicates, and either modem or ISDN.
#[inline(always)]
fn is_offered(pop: &PopEntry<'_>) -> bool {
    pop.flags.supports_sign_on() & (pop.flags.supports_modem() | pop.flags.supports_isdn())
}

/// Calls `found` for each difference in the values of `pop`, with its field. An entry that no user
/// is offered has none, and neither has one whose country Windows lacks.
#[inline(always)]
pub(super) fn for_each_difference(
    pop: &PopEntry<'_>,
    context: Context,
    mut found: impl FnMut(Kind, Field),
) {
    let Some(rule) = rule_of(pop.country_code) else { return };
    // Only offered entries are reported. Testing that after a rule has matched, and not with an
    // early return, avoids a branch that is often mispredicted.
    let mut found = |kind, field| {
        if is_offered(pop) {
            found(kind, field);
        }
    };
    if pop.region_id > context.region_count {
        found(Kind::RegionPastCount, Field::RegionId);
    }
    for (field, text) in [(Field::Name, pop.name), (Field::DunName, pop.dun_name)] {
        if context.may_be_utf_8 && is_utf_8(&text) {
            found(Kind::Utf8, field);
        }
    }
    let starts_with_zero =
        || pop.access_number.iter().find(|byte| !b"- ".contains(byte)) == Some(&b'0');
    if let Some(kind) = rule.fault_of_area_code(pop.country_code, &pop.area_code) {
        found(kind, Field::AreaCode);
    }
    if rule == DialsAreaCode::AlwaysAfterZero
        && pop.area_code.is_empty()
        && starts_with_zero()
        && fault_of_number(&pop.access_number).is_none()
    {
        found(Kind::ZeroDialledTwice, Field::AccessNumber);
    }
}

/// As [`for_each_difference`], for the differences that only a line with a warning about its area
/// code or its access number can have.
pub(super) fn for_each_fault_of_phone_number(
    pop: &PopEntry<'_>,
    has_bad_area_code: bool,
    mut found: impl FnMut(Kind, Field),
) {
    if !is_offered(pop) || rule_of(pop.country_code).is_none() {
        return;
    }
    if has_bad_area_code {
        found(Kind::AreaCodeNotDigits, Field::AreaCode);
    }
    if let Some(kind) = fault_of_number(&pop.access_number) {
        found(kind, Field::AccessNumber);
    }
}

/// Why Windows cannot dial an access number as it is written, in any country. Dots and brackets do
/// no harm, and neither does a single letter, such as the `W` that waits for a dial tone.
pub(crate) fn fault_of_number(number: &[u8]) -> Option<Kind> {
    let is_word = |pair: &[u8]| pair.iter().all(u8::is_ascii_alphabetic);
    if !number.iter().any(u8::is_ascii_digit) {
        Some(Kind::NumberWithoutDigits)
    } else if number.contains(&b'+') {
        Some(Kind::PlusInNumber)
    } else {
        number.windows(2).any(is_word).then_some(Kind::WordInNumber)
    }
}

/// Counts entries by whether a user can reach them in the dialler's window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Reach {
    /// The number of entries that have a country, including hidden ones.
    entries: u64,
    hidden: u64,
    /// How many of the entries the usual profile offers.
    offered: u64,
    /// The offered ones whose country or region the window does not list.
    unlisted: u64,
    /// The lowest and the highest id in use that the region file counts, but does not name.
    nameless_regions: Option<(u32, u32)>,
}

impl Reach {
    #[inline(always)]
    pub(super) fn add(&mut self, pop: &PopEntry<'_>, context: Context) {
        // An entry with no country has the code 0, and is skipped whatever its flag says.
        if pop.country_code == 0 {
            return;
        }
        self.entries += 1;
        self.hidden += u64::from(!pop.flags.supports_sign_on());
        self.offered += u64::from(is_offered(pop));
        if rule_of(pop.country_code).is_none() || pop.region_id > context.region_count {
            self.unlisted += u64::from(is_offered(pop));
        } else if pop.region_id > context.named_regions {
            self.add_nameless_regions((pop.region_id, pop.region_id));
        }
    }

    pub(super) fn reachable(&self) -> u64 {
        self.offered - self.unlisted
    }

    pub(super) fn not_offered(&self) -> u64 {
        self.entries - self.offered
    }

    pub(super) fn without_modem_or_isdn(&self) -> u64 {
        self.not_offered() - self.hidden
    }

    pub(super) fn append(&mut self, later: &Self) {
        self.entries += later.entries;
        self.hidden += later.hidden;
        self.offered += later.offered;
        self.unlisted += later.unlisted;
        later.nameless_regions.into_iter().for_each(|ids| self.add_nameless_regions(ids));
    }

    fn add_nameless_regions(&mut self, (lowest, highest): (u32, u32)) {
        let known = self.nameless_regions.unwrap_or((lowest, highest));
        self.nameless_regions = Some((known.0.min(lowest), known.1.max(highest)));
    }

    pub(super) fn has_several_nameless_regions(&self) -> bool {
        self.nameless_regions.is_some_and(|(lowest, highest)| lowest < highest)
    }
}
