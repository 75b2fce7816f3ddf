//! The rules that need only an entry's values: whether a user sees it, and what is dialled for it.

use super::Kind;
use super::countries::{DialsAreaCode, rule_of};
use super::utf_8::is_utf_8;
use crate::model::{Field, PopEntry};

/// What the rules for one line need to know about the two files.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context {
    /// The count in the region file.
    pub(super) region_count: u32,
    /// How many of those regions have a name.
    pub(super) named_regions: u32,
    /// Whether the text is UTF-8 only because the caller has transcoded it.
    pub(super) was_utf_16: bool,
}

impl Context {
    /// For a book with no region count to go by.
    pub(super) const NO_REGIONS: Self =
        Self { region_count: u32::MAX, named_regions: u32::MAX, was_utf_16: false };
}

/// Whether the usual profile offers the entry: it asks for the Sign On bit clear, and modem or ISDN.
#[inline(always)]
fn is_offered(pop: &PopEntry<'_>) -> bool {
    pop.flags.supports_sign_on() && (pop.flags.supports_modem() || pop.flags.supports_isdn())
}

/// Calls `found` for each difference in the values of `pop`, with its field. An entry that no user
/// is offered has none, and neither has one whose country Windows lacks.
#[inline(always)]
pub(super) fn for_each_difference(
    pop: &PopEntry<'_>,
    context: Context,
    mut found: impl FnMut(Kind, Field),
) {
    let Some(rule) = rule_of(pop.country_code).filter(|_| is_offered(pop)) else { return };
    if pop.region_id > context.region_count {
        found(Kind::RegionPastCount, Field::RegionId);
    }
    for (field, text) in [(Field::Name, pop.name), (Field::DunName, pop.dun_name)] {
        if is_utf_8(&text) && !context.was_utf_16 {
            found(Kind::Utf8, field);
        }
    }
    let starts_with_zero =
        || pop.access_number.iter().find(|byte| !b"- ".contains(byte)) == Some(&b'0');
    if rule == DialsAreaCode::Never && !pop.area_code.is_empty() {
        found(Kind::AreaCodeNotDialled, Field::AreaCode);
    }
    if rule == DialsAreaCode::AlwaysAfterZero && pop.area_code.is_empty() && starts_with_zero() {
        found(Kind::ZeroDialledTwice, Field::AccessNumber);
    }
}

/// Counts entries by whether a user can reach them in the dialler's window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Reach {
    pub(super) reachable: u64,
    pub(super) hidden: u64,
    pub(super) without_modem_or_isdn: u64,
    /// The lowest and the highest id in use that the region file counts, but does not name.
    nameless_regions: Option<(u32, u32)>,
}

impl Reach {
    #[inline(always)]
    pub(super) fn add(&mut self, pop: &PopEntry<'_>, context: Context) {
        // An entry with no country has the code 0, and is skipped whatever its flag says.
        let (has_country, is_hidden) = (pop.country_code != 0, !pop.flags.supports_sign_on());
        let is_listed =
            rule_of(pop.country_code).is_some() && pop.region_id <= context.region_count;
        self.reachable += u64::from(is_listed && is_offered(pop));
        self.hidden += u64::from(has_country && is_hidden);
        self.without_modem_or_isdn += u64::from(has_country && !is_hidden && !is_offered(pop));
        if pop.region_id > context.named_regions && is_listed {
            self.add_nameless_regions((pop.region_id, pop.region_id));
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn append(&mut self, later: &Self) {
        self.reachable += later.reachable;
        self.hidden += later.hidden;
        self.without_modem_or_isdn += later.without_modem_or_isdn;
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
