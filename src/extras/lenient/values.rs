//! Numbers as spreadsheets write them.

use crate::grammar::token::is_digits;

pub(super) fn is_number(cell: &str) -> bool {
    !cell.is_empty() && is_digits(cell.as_bytes())
}

/// The digits of `9600.0` or `9600,00`. Three or more zeros may be thousands, or half of a phone
/// number, unless `is_quantity` and the digits before them rule that out.
pub(crate) fn without_zero_fraction(cell: &str, is_quantity: bool) -> Option<&str> {
    let (whole, fraction) = cell.split_once(['.', ','])?;
    let is_certain = match fraction.len() {
        0 => false,
        1 | 2 => true,
        3 => is_quantity && whole.len() > 3,
        _ => is_quantity,
    };
    (is_certain && is_number(whole) && fraction.bytes().all(|byte| byte == b'0')).then_some(whole)
}

/// Scientific notation, which has lost digits; or, for a quantity, grouped thousands, which in
/// other countries are a fraction.
pub(crate) fn is_ambiguous(cell: &str, is_quantity: bool) -> bool {
    let is_scientific = cell.split_once(['E', 'e']).is_some_and(|(mantissa, exponent)| {
        let has_sign_or_point = exponent.starts_with('+') || mantissa.contains(['.', ',']);
        has_sign_or_point
            && mantissa.splitn(2, ['.', ',']).all(is_number)
            && is_number(exponent.trim_start_matches('+'))
    });
    let mut groups = cell.split([',', '.', '\'', ' ', '\u{a0}', '\u{202f}']);
    let is_grouped = is_quantity
        && !is_number(cell)
        && groups.next().is_some_and(|first| is_number(first) && first.len() <= 3)
        && groups.all(|group| is_number(group) && group.len() == 3);
    is_scientific || is_grouped
}
