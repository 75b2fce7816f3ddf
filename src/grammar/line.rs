//! A whole line: its length, its commas, and its fields in order.

use memchr::memchr_iter;

use super::fields::{
    access_number, area_code, country_code, dun_name, last_comma, max_speed, min_speed, pop_flag,
    pop_index, pop_name, region_id, reserved_flag,
};
use super::findings::Findings;
use super::input::Bytes;
use crate::model::{Code, Field, PopEntry};

/// The most bytes that a line may have, without its line end.
pub(crate) const MAX_LINE_LEN: usize = 65_536;

/// A comma stands between the fields, and one more may follow the last.
pub(crate) const MIN_COMMAS: usize = Field::LINE.len() - 1;
pub(crate) const MAX_COMMAS: usize = MIN_COMMAS + 1;

/// Parses a line without its line end, and fills `findings` anew. Returns the entry, unless a
/// number holds other text or is too large, or the line has the wrong number of commas. `last_region` is the highest
/// Region Id that is known.
#[inline(always)]
pub(crate) fn line<'a>(
    line: &'a [u8],
    last_region: u32,
    findings: &mut Findings,
) -> Option<PopEntry<'a>> {
    let entry = fields(line, last_region, findings).ok();
    // If all eleven fields parsed normally, the line has the right number of commas, so we need not
    // count them.
    let may_have_wrong_count = entry.is_none()
        || findings.codes().contains(Code::FieldOverflow)
        || findings.has_fatal_field();
    if may_have_wrong_count && let Some(wrong_count) = check_comma_count(line) {
        *findings = wrong_count;
        return None;
    }
    entry.filter(|_| !findings.has_fatal_field())
}

/// As [`line`], for a caller that has no region file and no place for the findings.
#[cfg(any(feature = "lenient", feature = "arbitrary"))]
pub(crate) fn line_alone(text: &[u8]) -> (Option<PopEntry<'_>>, Findings) {
    let mut findings = Findings::default();
    (line(text, u32::MAX, &mut findings), findings)
}

/// As [`line`], for a caller that has no region file, and has not checked the line's length.
#[inline(always)]
pub(crate) fn line_of_any_len<'a>(text: &'a [u8], findings: &mut Findings) -> Option<PopEntry<'a>> {
    if text.len() > MAX_LINE_LEN {
        *findings = overlong_line(&text[..MAX_LINE_LEN]);
        return None;
    }
    line(text, u32::MAX, findings)
}

/// Fails only if the line has the wrong number of commas.
#[inline(always)]
fn fields<'a>(
    line: &'a [u8],
    last_region: u32,
    findings: &mut Findings,
) -> Result<PopEntry<'a>, nom::Err<()>> {
    let mut found = findings.start_line(line);
    let (rest, index) = found.keep(pop_index(Bytes(line))?);
    let (rest, country_code) = found.keep(country_code(rest)?);
    let (rest, region_id) = found.keep(region_id(last_region, rest)?);
    let (rest, name) = found.keep(pop_name(rest)?);
    let (rest, area_code) = found.keep(area_code(rest)?);
    let (rest, access_number) = found.keep(access_number(rest)?);
    let (rest, min_speed) = found.keep(min_speed(rest)?);
    let (rest, max_speed) = found.keep(max_speed(rest)?);
    let (rest, reserved) = found.keep(reserved_flag(rest)?);
    let (rest, flags) = found.keep(pop_flag(rest)?);
    let (rest, dun_name) = found.keep(dun_name(rest)?);
    // What an overflow pushes off the end is part of that overflow.
    if !found.has(Code::FieldOverflow) {
        found.keep(last_comma(rest)?);
    }
    Ok(PopEntry {
        index,
        country_code,
        region_id,
        name,
        area_code,
        access_number,
        min_speed,
        max_speed,
        reserved,
        flags,
        dun_name,
    })
}

/// Returns the finding for a line that is too long. `prefix` is its first [`MAX_LINE_LEN`] bytes.
pub(crate) fn overlong_line(prefix: &[u8]) -> Findings {
    let commas = memchr_iter(b',', prefix).count();
    Findings::only(Code::LineTooLong, commas, prefix, &prefix[prefix.len()..])
}

/// Returns a finding if the line does not have 10 or 11 commas. That replaces every other finding.
#[cold]
fn check_comma_count(line: &[u8]) -> Option<Findings> {
    let commas = memchr_iter(b',', line).count();
    let (code, start) = match commas {
        ..MIN_COMMAS => (Code::TooFewCommas, line.len()),
        _ => (Code::TooManyCommas, memchr_iter(b',', line).nth(MAX_COMMAS)?),
    };
    Some(Findings::only(code, commas, line, &line[start..]))
}
