//! The two facts that dialling needs of each calling code.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::digits::{count, is_set_apart, strip};
use crate::lenient::values::tsv;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) calling_code: u32,
    /// What a caller at home dials before the area code; empty in countries such as Italy.
    pub(super) trunk_prefix: &'static str,
    /// Bit `n` is set if area code and number together can have `n` digits.
    lengths: u32,
}

static PLANS: LazyLock<BTreeMap<u32, Plan>> = LazyLock::new(|| {
    let number = |text: &str| text.parse::<u32>().expect("the table holds numbers");
    let plan = |[code, trunk_prefix, lengths]: [&'static str; 3]| {
        let lengths = lengths.split(' ').map(|len| 1 << number(len)).sum();
        (number(code), Plan { calling_code: number(code), trunk_prefix, lengths })
    };
    tsv::rows(include_str!("plans.tsv")).map(plan).collect()
});

/// No number is dialled without its area code if it has more digits than this.
pub(super) const LONGEST_LOCAL_NUMBER: usize = 8;

impl Plan {
    /// `None` if no country has this calling code today.
    pub(super) fn of(calling_code: u32) -> Option<Self> {
        PLANS.get(&calling_code).copied()
    }

    /// For a code that is no longer given out, such as Inmarsat's 871, E.164's limit is all we know.
    pub(super) fn of_any(calling_code: u32) -> Self {
        const UP_TO_15_DIGITS: u32 = 0xFFFE;
        Self::of(calling_code).unwrap_or(Self {
            calling_code,
            trunk_prefix: "",
            lengths: UP_TO_15_DIGITS,
        })
    }

    pub(super) fn is_possible(self, len: usize) -> bool {
        len < u32::BITS as usize && self.lengths >> len & 1 == 1
    }

    /// Whether a length is neither possible nor that of a part of a number.
    pub(super) fn is_too_long(self, len: usize) -> bool {
        let (shortest, longest) =
            (self.lengths.trailing_zeros() as usize, self.lengths.ilog2() as usize);
        len > longest || (!self.is_possible(len) && len > shortest.max(LONGEST_LOCAL_NUMBER))
    }

    /// `text` without its trunk prefix, if it has one. `more_digits` follow it in another cell.
    pub(super) fn without_trunk_prefix(self, text: &str, more_digits: usize) -> Option<&str> {
        let is_possible = |text: &str| self.is_possible(count(text) + more_digits);
        // A number that starts with 00 is a service of its own, as in Korea and Japan.
        let without_zero = |text| strip(text, "0").filter(|rest| strip(rest, "0").is_none());
        match self.trunk_prefix {
            // People write +34 (0)91 even where nobody dials that zero.
            "" => without_zero(text)
                .filter(|rest| rest.starts_with(')') && is_possible(rest) && !is_possible(text)),
            "0" => without_zero(text),
            prefix if prefix.starts_with('0') => strip(text, prefix).or_else(|| without_zero(text)),
            // A number may itself start with 1 or 8, so the length has to show that it is a prefix.
            prefix => {
                let Some(rest) = strip(text, prefix) else { return without_zero(text) };
                let rest = without_zero(rest)
                    .filter(|_| self.has_belarusian_prefix(text, more_digits))
                    .unwrap_or(rest);
                let is_a_prefix = !is_possible(text)
                    || is_set_apart(rest)
                    || self.has_belarusian_prefix(text, more_digits);
                Some(rest).filter(|rest| is_possible(rest) && is_a_prefix)
            }
        }
    }

    /// Belarus dials 8 0 before an area code and 8 before a service. Eleven digits include
    /// that prefix, unless they start with 820.
    fn has_belarusian_prefix(self, text: &str, more_digits: usize) -> bool {
        const BELARUS: u32 = 375;
        self.calling_code == BELARUS
            && count(text) + more_digits == 11
            && strip(text, "820").is_none()
    }
}
