//! The last stage of a scan: marks the lines that draw warnings, for those who ask.

use super::Scanned;
use super::index::Index;
use super::simd::{Block, Simd};
use crate::grammar::token::DIAL_SIGNS;
use crate::model::{Country, PopFlags};
use crate::scan::Purpose;
use crate::scan::record::Span;
use crate::scan::scanned::{Warnings, members};

/// Bit `id` is set for each id of a country. A larger id would fail to compile here.
static COUNTRY_IDS: [u64; 128] = {
    let mut bits = [0; _];
    let mut row = 0;
    while let Some(country) = Country::in_row(row) {
        bits[(country.id() / u64::BITS) as usize] |= 1 << (country.id() % u64::BITS);
        row += 1;
    }
    bits
};

#[inline(always)]
fn is_known_country(id: u32) -> bool {
    COUNTRY_IDS.get((id / u64::BITS) as usize).is_some_and(|bits| bits >> (id % u64::BITS) & 1 == 1)
}

/// # Safety
///
/// `lines` must have been decoded from `block`, which must go on for a word after each of them.
#[inline(always)]
pub(super) unsafe fn mark<S: Simd>(
    simd: S,
    block: Block<'_>,
    index: &Index,
    purpose: Purpose,
    lines: &mut Scanned,
) {
    let Some(last_region) = purpose.last_region() else { return };
    let (mut found, mut lone_end) = (Warnings::default(), 0);
    for i in members(lines.marks.simple) {
        let [_, country, region, _, _, _, flags, _] = lines.records[i].numbers;
        let [name, _, number, dun_name] = lines.records[i].texts;
        // SAFETY: each text of a simple line starts within it, or at its end.
        let (name_word, number_word, dun_word) = unsafe {
            (block.bytes(name.start), block.bytes(number.start), block.bytes(dun_name.start))
        };
        let digits = simd.digits(number_word);
        let undialable = !(digits | simd.any_of(number_word, DIAL_SIGNS));
        let mark = |set: &mut u64, applies: bool| *set |= u64::from(applies) << i;

        mark(&mut found.unknown_country, !is_known_country(country));
        mark(&mut found.unknown_region, region > last_region);
        mark(
            &mut found.reserved_flag_bits,
            flags & !u32::from(PopFlags::RESERVED.complement().bits()) != 0,
        );
        mark(&mut found.non_ascii[0], touches(simd.non_ascii(name_word), name));
        mark(&mut found.non_ascii[2], touches(simd.non_ascii(dun_word), dun_name));
        if touches(undialable, number) || !touches(digits, number) {
            mark(&mut found.bad_access_number, true);
            mark(&mut found.non_ascii[1], touches(simd.non_ascii(number_word), number));
        }
        mark(&mut lone_end, lines.starts[i + 1] - index.ends[i] == 1);
    }
    for i in members(lines.marks.follows_gap) {
        lone_end |= u64::from(lines.gaps[i].len != 2 * lines.gaps[i].lines) << i;
    }
    let marks = &mut lines.marks;
    found.unknown_country &= !marks.missing_country;
    (marks.warnings, marks.lone_end) = (found, lone_end);
    marks.simple &= !marks.saturates;
    if let Purpose::Diagnostics { .. } = purpose {
        marks.simple &=
            !marks.by_code().iter().fold(marks.follows_gap, |any, (_, lines)| any | lines);
    }
}

/// Is one of `bits`, which are for the word that starts with `text`, within it?
#[inline(always)]
fn touches(bits: u64, text: Span) -> bool {
    bits & ((1 << text.len) - 1) != 0
}
