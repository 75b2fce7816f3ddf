//! The last stage of a scan: finds the lines that trigger warnings, for those who ask.

use super::Scanned;
use super::index::Index;
use super::simd::{Padded, Simd, WORD};
use crate::grammar::token::DIAL_SIGNS;
use crate::model::{Country, Field, PopFlags};
use crate::scan::Purpose;
use crate::scan::record::Span;
use crate::scan::scanned::{Warnings, members};

// One word holds all of a text, with a bit to spare for `any_bit_in_span`.
const _: () = assert!(Field::Name.limit() < WORD);
const _: () = assert!(Field::AccessNumber.limit() < WORD);
const _: () = assert!(Field::DunName.limit() < WORD);

/// If `purpose` wants diagnostics, fills in the [`Warnings`] and the lone line ends of the simple
/// lines. It also unmarks the simple lines whose diagnostics only the grammar can give.
///
/// # Safety
///
/// `lines` must have been decoded from `padded` and `index`, with a record for every simple line,
/// and `padded` must extend at least [`WORD`] bytes past each line.
#[inline(always)]
pub(super) unsafe fn find<S: Simd>(
    simd: S,
    padded: Padded<'_>,
    index: &Index,
    lines: &mut Scanned,
    purpose: Purpose,
) {
    if !purpose.wants_diagnostics() {
        return;
    }
    let last_region = purpose.last_region();
    let (mut found, mut lone_cr_or_lf) = (Warnings::default(), 0);
    for i in members(lines.sets.simple) {
        let [_, country, region, _, _, _, flags, _] = lines.records[i].numbers;
        let [name, _, number, dun_name] = lines.records[i].texts;
        // SAFETY: the caller guarantees that the record is this line's, so each text starts within the
        // line or at its end, and that a word follows the line.
        let (name_word, number_word, dun_word) = unsafe {
            (padded.bytes(name.start), padded.bytes(number.start), padded.bytes(dun_name.start))
        };
        let digits = simd.digits(number_word);
        let undialable = !(digits | simd.any_of(number_word, DIAL_SIGNS));
        let add = |set: &mut u64, applies: bool| *set |= u64::from(applies) << i;

        add(&mut found.unknown_country, !Country::is_id(country));
        add(&mut found.unknown_region, region > last_region);
        add(
            &mut found.reserved_flag_bits,
            flags & !u32::from(PopFlags::RESERVED.complement().bits()) != 0,
        );
        add(&mut found.non_ascii[0], any_bit_in_span(simd.non_ascii(name_word), name));
        add(&mut found.non_ascii[2], any_bit_in_span(simd.non_ascii(dun_word), dun_name));
        if any_bit_in_span(undialable, number) || !any_bit_in_span(digits, number) {
            add(&mut found.bad_access_number, true);
            let odd = undialable & !simd.any_of(number_word, *b"./()");
            add(
                &mut found.odd_access_number,
                any_bit_in_span(odd, number) || !any_bit_in_span(digits, number),
            );
            add(&mut found.non_ascii[1], any_bit_in_span(simd.non_ascii(number_word), number));
        }
        add(&mut lone_cr_or_lf, lines.starts[i + 1] - index.ends[i] == 1);
    }
    for i in members(lines.sets.follows_gap) {
        lone_cr_or_lf |= u64::from(lines.gaps[i].len != 2 * lines.gaps[i].lines) << i;
    }
    let sets = &mut lines.sets;
    found.unknown_country &= !sets.missing_country;
    sets.warnings = found;
    sets.lone_cr_or_lf = lone_cr_or_lf;
    // A line whose diagnostics are wanted one by one is left to the grammar.
    if let Purpose::Diagnostics { .. } = purpose {
        sets.simple &= !sets.by_code().iter().fold(sets.follows_gap, |any, (_, lines)| any | lines);
    }
}

/// Whether `bits` has a bit set for any byte of `text`. Bit 0 stands for its first byte.
#[inline(always)]
fn any_bit_in_span(bits: u64, text: Span) -> bool {
    bits & ((1 << text.len) - 1) != 0
}
