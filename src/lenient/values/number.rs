//! Numbers as people and spreadsheets write them: one small function for each notation.

use std::borrow::Cow;

use crate::grammar::token::is_number;
use crate::lenient::NoteKind;
use crate::model::Field;

/// The digits of a cell that holds more than digits, with the note for how they were written.
/// Without them, the note says why not.
pub(crate) fn digits(cell: &str, field: Field) -> Result<(Cow<'_, str>, NoteKind), NoteKind> {
    if let Some(whole) = without_zero_fraction(cell, true) {
        return Ok((whole.into(), NoteKind::ZeroFraction));
    }
    let is_speed = matches!(field, Field::MinSpeed | Field::MaxSpeed);
    let notation = signed(cell)
        .map(String::from)
        .or_else(|| grouped(cell))
        .or_else(|| scientific(cell, is_speed))
        .or_else(|| with_unit(cell).filter(|_| is_speed));
    match notation {
        Some(digits) => Ok((digits.into(), NoteKind::NumberNotation)),
        None if is_scientific(cell) || is_fraction_or_thousands(cell) => {
            Err(NoteKind::AmbiguousNumber)
        }
        None => Err(NoteKind::BadNumber),
    }
}

/// `cell` without what pasting and Asian keyboards put into a number, if the rest is ASCII.
pub(crate) fn ascii_form(cell: &str) -> Option<String> {
    const ZEROS: [u32; 5] = [0x660, 0x6F0, 0x966, 0x9E6, 0xE50];
    let ascii = cell.chars().filter_map(|c| match c {
        '\u{ad}'
        | '\u{61c}'
        | '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}'
        | '\u{feff}' => None,
        '\u{2010}'..='\u{2015}'
        | '\u{2043}'
        | '\u{2212}'
        | '\u{30fc}'
        | '\u{fe58}'
        | '\u{fe63}'
        | '\u{ff70}' => Some('-'),
        '\u{2019}' => Some('\''),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xFEE0),
        _ if !c.is_ascii() && c.is_whitespace() => Some(' '),
        _ => ZEROS
            .iter()
            .find_map(|&zero| char::from_digit(u32::from(c).checked_sub(zero)?, 10))
            .or(Some(c)),
    });
    Some(ascii.collect::<String>().trim().to_owned()).filter(|ascii| ascii.is_ascii())
}

/// `9600.0` or `9600,00`. Three or more zeros may be thousands, or half of a phone number, unless
/// `is_quantity` and the digits before them rule that out.
pub(crate) fn without_zero_fraction(cell: &str, is_quantity: bool) -> Option<&str> {
    let (whole, fraction) = cell.split_once(['.', ','])?;
    let is_certain = match fraction.len() {
        0 => false,
        1 | 2 => true,
        3 => is_quantity && (whole.len() > 3 || whole == "0"),
        _ => is_quantity,
    };
    (is_certain && is_number(whole) && fraction.bytes().all(|byte| byte == b'0')).then_some(whole)
}

/// The digits of `(503)` or `(+44)`.
pub(super) fn bracketed(cell: &str) -> Option<&str> {
    let inside = cell.strip_prefix('(')?.strip_suffix(')')?;
    Some(inside.trim().trim_start_matches('+')).filter(|digits| is_number(digits))
}

/// The bits in `56` or `33.6` kilobits. `None` for 1,000 and more, which are bits already.
pub(super) fn kilobits(cell: &str) -> Option<String> {
    let whole: u32 = cell.split(['.', ',']).next()?.parse().ok()?;
    let is_ambiguous = !is_number(cell) && is_fraction_or_thousands(cell);
    shifted(cell, 3)
        .filter(|bits| whole < 1000 && !is_ambiguous && bits.contains(|digit| digit != '0'))
}

/// `+44`.
fn signed(cell: &str) -> Option<&str> {
    Some(cell.strip_prefix('+')?.trim_start()).filter(|digits| is_number(digits))
}

/// `56 000`, `56'000`, `1,000,000` or `56,000.00`: thousands that cannot be a fraction.
fn grouped(cell: &str) -> Option<String> {
    let mark = cell.chars().find(|c| !c.is_ascii_digit()).filter(|mark| " ',._".contains(*mark))?;
    let (whole, fraction) =
        cell.split_once(|c| c != mark && (c == '.' || c == ',')).unwrap_or((cell, ""));
    let is_certain =
        !".,".contains(mark) || !fraction.is_empty() || whole.matches(mark).count() > 1;
    (is_certain && is_in_groups(whole, mark) && fraction.bytes().all(|byte| byte == b'0'))
        .then(|| whole.replace(mark, ""))
}

fn is_in_groups(whole: &str, mark: char) -> bool {
    let mut groups = whole.split(mark);
    groups.next().is_some_and(|first| is_number(first) && first.len() <= 3)
        && groups.all(|group| is_number(group) && group.len() == 3)
}

/// `9,600` and `56.000` mean different things in different countries.
fn is_fraction_or_thousands(cell: &str) -> bool {
    is_in_groups(cell, ',') || is_in_groups(cell, '.')
}

/// `5.6e4`. Unless it `may_be_round`, it must spell every digit: a spreadsheet drops the last ones.
fn scientific(cell: &str, may_be_round: bool) -> Option<String> {
    let (mantissa, exponent) = cell.split_once(['E', 'e'])?;
    let places = exponent.parse::<u8>().ok().filter(|&places| places < 10)?.into();
    let spelt = mantissa.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
    shifted(mantissa, places).filter(|_| may_be_round || spelt >= places)
}

/// Scientific notation, whether or not it has lost digits.
pub(crate) fn is_scientific(cell: &str) -> bool {
    cell.split_once(['E', 'e']).is_some_and(|(mantissa, exponent)| {
        let has_sign_or_point = exponent.starts_with('+') || mantissa.contains(['.', ',']);
        has_sign_or_point
            && mantissa.splitn(2, ['.', ',']).all(is_number)
            && is_number(exponent.trim_start_matches('+'))
    })
}

/// `56k`, `28.8 Kbps` or `9600 baud`.
fn with_unit(cell: &str) -> Option<String> {
    let (amount, unit) = cell.split_at(cell.find(|c: char| c.is_ascii_alphabetic())?);
    let (amount, unit) = (amount.trim_end(), unit.to_ascii_lowercase());
    let (places, unit) = unit.strip_prefix('k').map_or((0, &*unit), |unit| (3, unit));
    let is_bits =
        ["", "b", "bps", "b/s", "bit", "bits", "bit/s", "bits/s", "baud", "bd"].contains(&unit);
    let amount = grouped(amount).unwrap_or_else(|| amount.to_owned());
    shifted(&amount, places)
        .filter(|_| is_bits && (is_number(&amount) || !is_fraction_or_thousands(&amount)))
}

/// A decimal number times ten to the power of `places`, if that is whole.
fn shifted(decimal: &str, places: usize) -> Option<String> {
    let (whole, fraction) = decimal.split_once(['.', ',']).unwrap_or((decimal, "0"));
    let significant = fraction.trim_end_matches('0');
    (is_number(whole) && is_number(fraction) && significant.len() <= places)
        .then(|| format!("{whole}{significant:0<places$}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn speeds() {
        let speed = |cell: &str| {
            let ascii = ascii_form(cell).unwrap();
            let read = if is_number(&ascii) {
                Ok(ascii.clone())
            } else {
                digits(&ascii, Field::MaxSpeed).map(|(digits, _)| digits.into_owned())
            };
            read.unwrap_or_else(|refusal| refusal.to_string())
        };
        for cell in [
            "56 000",
            "56\u{202f}000",
            "56’000",
            "56k",
            "56 Kbps",
            "56,0K",
            "5.6e4",
            "5,60E+04",
            "56,000.00",
            "56.000,0",
            "56000 baud",
            "56 000 bit/s",
            "５６Ｋ",
            "٥٦٠٠٠",
            "+56000",
        ] {
            assert_eq!(speed(cell), "56000", "{cell}");
        }
        assert_eq!(speed("1,000,000"), "1000000");
        assert_eq!(["9,600", "56.000", "1.23456E+02"].map(speed), ["ambiguous-number"; 3]);
        assert_eq!(
            ["fast", "-1", "56.5", "1.200k", "56 kB/h", "V.90"].map(speed),
            ["bad-number"; 6]
        );
    }

    #[test]
    fn kilobits_are_only_small_numbers() {
        let bits = ["56", "33,6", "9.60", "0", "56000", "56.000", "56k"].map(kilobits);
        assert_eq!(
            bits.each_ref().map(Option::as_deref),
            [Some("56000"), Some("33600"), Some("9600"), None, None, None, None]
        );
    }
}
